"""Searching for an encoding by which one rule runs inside another.

The search drops an encoding only when some ring refutes it, and accepts one only after the exact
test, so both answers are exact within the bounds. For each m, n and shift there are up to Q^(m·q)
encodings of q guest states in Q host states, hence the budget.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, all_words, cell_type, word_numbers
from ncca_tui.engine.base.errors import InputError, LimitError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.rewriting.rescaling import blocks_reached
from ncca_tui.engine.simulation.simulation import Simulation
from ncca_tui.engine.simulation.subautomaton import verify

DEFAULT_MAX_BLOCK = 4
DEFAULT_MAX_STEPS = 4
_CANDIDATES_AT_ONCE = 2**15
_TRIAL_LENGTHS = (1, 2, 3, 5, 8, 13, 21)


@dataclass(frozen=True, eq=False)
class Embedding(Result):
    """What a search found. A no holds for the bounds searched, and for every shift."""

    JSON_KEYS = ("max_block", "max_steps", "stopped_at")

    guest: Rule
    host: Rule
    max_block: int
    max_steps: int
    simulation: Simulation | None = None
    stopped_at: tuple[int, int] | None = None
    """The m and n at which the budget ran out. Everything before them was searched."""

    @property
    def found(self) -> bool | None:
        return None if self.stopped_at else self.simulation is not None

    def __bool__(self) -> bool:
        return self.found is True

    def as_json(self) -> dict[str, Any]:
        found = {key: getattr(self.simulation, key, None) for key in Simulation.JSON_KEYS}
        return {"found": self.found} | found | super().as_json()


def embed(
    guest: Rule, host: Rule, max_block: int, max_steps: int, progress: Progress = silent
) -> Embedding:
    """Find the encoding with the least m, then the least n, then the smallest shift.

    Blocks are assigned one guest state at a time. Short rings weed out the partial encodings, and
    a whole one must pass the exact test.
    """
    guest.require_uniform_1d("embedding")
    host.require_uniform_1d("embedding")
    if max_block < 1 or max_steps < 1:
        raise InputError("the largest block and the most steps must be at least 1")
    search = _Search(guest, host, progress)
    for m in range(1, (max_block if host.q > 1 else 1) + 1):
        for n in range(1, max_steps + 1 if host.q**m >= guest.q else 0):
            try:
                simulation = search.first(m, n)
            except LimitError:
                return Embedding(guest, host, max_block, max_steps, stopped_at=(m, n))
            if simulation:
                return Embedding(guest, host, max_block, max_steps, simulation)
    return Embedding(guest, host, max_block, max_steps)


def _inputs_that_matter(rule: Rule, progress: Progress) -> list[int]:
    table = rule.body.table(progress)
    return [
        offset
        for place, (offset,) in enumerate(rule.neighborhood.offsets if rule.q > 1 else ())
        if np.ptp(table.reshape(rule.q**place, rule.q, -1), axis=1).any()
    ]


class _Search:
    def __init__(self, guest: Rule, host: Rule, progress: Progress) -> None:
        self.guest = guest
        self.host = host
        self.progress = progress
        self.needed = _inputs_that_matter(guest, progress)
        self.budget = limits.EMBEDDING_READS.most
        self.stage = ""

    def first(self, m: int, n: int) -> Simulation | None:
        if self.host.q**m > limits.EMBEDDING_BLOCKS.most:
            raise LimitError("too many blocks")
        self.stage = f"Searching blocks of {m}, {n} steps"
        self._spend(0)
        blocks = all_words(self.host.q, m)
        left, right = blocks_reached(self.host, m, n)
        # Any other shift puts an input that matters out of the host's reach.
        needed = self.needed
        shifts = range(max(needed) - right, min(needed) + left + 1) if needed else [0]
        for k in sorted(shifts, key=abs):
            for chosen in self._extend(np.zeros((1, 0), np.int32), blocks, n, k):
                simulation = Simulation(self.guest, self.host, blocks[chosen], n, k)
                self._spend(0)
                if verify(simulation, self.progress):
                    return simulation
        return None

    def _spend(self, reads: int) -> None:
        self.progress(self.stage, None)
        # Even the smallest piece of work takes some time.
        self.budget -= max(reads, 20_000)
        if self.budget < 0:
            raise LimitError("out of budget")

    def _extend(self, partial: Array, blocks: Cells, n: int, k: int) -> Iterator[Array]:
        """Yield the whole encodings, as block numbers, that continue these and pass the trials."""
        stack = [(partial, 0)]
        while stack:
            partial, start = stack.pop()
            if partial.shape[1] == self.guest.q:
                yield from partial
                continue
            end = min(start + _CANDIDATES_AT_ONCE, len(partial) * len(blocks))
            if end < len(partial) * len(blocks):
                stack.append((partial, end))
            parent, block = np.divmod(np.arange(start, end, dtype=np.int64), len(blocks))
            longer = np.column_stack((partial[parent], block.astype(np.int32)))
            longer = longer[(longer[:, :-1] != longer[:, -1:]).all(axis=1)]
            for ring in self._trial_rings(longer.shape[1]):
                if len(longer):
                    longer = longer[self._consistent(longer, ring, blocks, n, k)]
            if len(longer):
                stack.append((longer, 0))

    def _trial_rings(self, assigned: int) -> Iterator[Cells]:
        random = np.random.default_rng(assigned)
        for length in _TRIAL_LENGTHS[: 1 if assigned == 1 else None]:
            ring = random.integers(assigned, size=length).astype(cell_type(self.guest.q))
            ring[0] = assigned - 1
            yield ring

    def _consistent(self, encodings: Array, ring: Cells, blocks: Cells, n: int, k: int) -> Array:
        cells = blocks[encodings[:, ring]].reshape(len(encodings), -1)
        for _ in range(n):
            self._spend(cells.size * self.host.n)
            cells = self.host.step(cells)
        places = list(np.moveaxis(cells.reshape(len(encodings), ring.size, -1), -1, 0))
        found = np.roll(word_numbers(places, self.host.q), -k, axis=1)
        # A state with no block yet must at least get the same one wherever it appears.
        states = np.concatenate((np.arange(encodings.shape[1]), self.guest.step(ring)))
        known = np.concatenate((encodings, found), axis=1)
        _, first, which = np.unique(states, return_index=True, return_inverse=True)
        return np.asarray((known == known[:, first[which]]).all(axis=1))
