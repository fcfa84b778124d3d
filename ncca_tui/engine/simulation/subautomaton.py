"""The exact test that an injection makes one rule a sub-automaton of another.

Encoding and then stepping the host must equal stepping the guest and then encoding. At one cell,
both sides depend on only s guest cells, so trying their q^s contents settles every configuration.
Each case costs n host steps on a torus that just holds those cells' blocks.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells, cell_type, spell_all
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.cells.states import State
from ncca_tui.engine.rewriting.rescaling import blocks_reached
from ncca_tui.engine.simulation.simulation import Simulation
from ncca_tui.engine.space.neighborhood import Offset

_BATCH_CELLS = 2**20


@dataclass(frozen=True, eq=False)
class EmbeddingTest(Result):
    """Whether `simulation` is what it claims to be, on every configuration."""

    simulation: Simulation
    cases: int
    cells: Cells | None = None
    """A ring or torus of the guest on which it is not."""

    @property
    def holds(self) -> bool:
        return self.cells is None

    def __bool__(self) -> bool:
        return self.holds

    @property
    def counterexample(self) -> dict[str, Any] | None:
        """Give the guest's configuration, the encoding of its next one, and the host's result."""
        if self.cells is None:
            return None
        simulation = self.simulation
        wanted = simulation.pack(simulation.guest.step(self.cells))
        found = simulation.host_step(simulation.pack(self.cells))
        return {
            "guest": simulation.guest.states.show(self.cells).tolist(),
            "expected": simulation.host.states.show(wanted).tolist(),
            "found": simulation.host.states.show(found).tolist(),
        }

    def as_json(self) -> dict[str, Any]:
        tested = self.simulation.as_json()
        return {"found": self.holds} | tested | {"counterexample": self.counterexample}


def check_embedding(
    guest: Rule,
    host: Rule,
    encoding: Mapping[Any, State | Sequence[State]],
    n: int,
    k: int,
    progress: Progress = silent,
) -> EmbeddingTest:
    """Decide whether an encoding makes `guest` a sub-automaton of the <m, n, k> rescaled `host`."""
    guest.require_uniform("embedding")
    host.require_uniform("embedding")
    blocks = {}
    for name, block in encoding.items():
        cells = [block] if isinstance(block, int | str | np.integer) else block
        blocks[guest.states.position(name)] = tuple(map(host.states.position, cells))
    for position, label in enumerate(guest.states.labels):
        if not blocks.get(position):
            raise InputError(f"the encoding has no block for the state {quoted(label)}")
    if len(set(map(len, blocks.values()))) > 1:
        raise InputError("the blocks of the encoding are not all the same length")
    if len(set(blocks.values())) < len(blocks):
        raise InputError("the encoding is not injective: two states have the same block")
    if n < 1:
        raise InputError(f"n must be at least 1, not {n}")
    rows = np.array([blocks[position] for position in range(guest.q)], cell_type(host.q))
    simulation = Simulation(guest, host, rows, n, k)
    if guest.dimension != host.dimension:
        raise InputError(f"the guest is {guest.dimension}D, but the host is {host.dimension}D")
    if (simulation.m, n, k) != (1, 1, 0):
        guest.require_uniform_1d("rescaling")
    return verify(simulation, progress)


def _cells_read(simulation: Simulation) -> list[Offset]:
    """List the guest cells on which either side's result at the origin can depend."""
    host_side = simulation.host.neighborhood.offsets
    if (simulation.m, simulation.n, simulation.k) != (1, 1, 0):
        left, right = blocks_reached(simulation.host, simulation.m, simulation.n)
        limits.INPUTS.enforce(left + right + 1)
        host_side = tuple((simulation.k + block,) for block in range(-left, right + 1))
    return sorted({*host_side, *simulation.guest.neighborhood.offsets})


def verify(simulation: Simulation, progress: Progress = silent) -> EmbeddingTest:
    """Try every content of the cells that matter, on a torus just large enough to hold them."""
    guest = simulation.guest
    offsets = np.array(_cells_read(simulation), dtype=object)
    shape = tuple(offsets.max(axis=0) - offsets.min(axis=0) + 1)
    size = math.prod(shape) * simulation.m
    limits.CELLS.enforce(size)
    places = tuple((offsets % shape).astype(int).T)
    cases = guest.q ** len(offsets)
    batch = 16
    start = 0
    while start < cases:
        progress("Trying every neighbourhood", start / cases)
        numbers = np.arange(start, min(start + batch, cases))
        tori = np.zeros((len(numbers), *shape), cell_type(guest.q))
        tori[(slice(None), *places)] = spell_all(numbers, guest.q, len(offsets))
        found = simulation.host_step(simulation.pack(tori), progress)
        wrong = (found != simulation.pack(guest.step(tori))).reshape(len(tori), -1).any(axis=1)
        if wrong.any():
            return EmbeddingTest(simulation, cases, tori[wrong.argmax()].copy())
        # Only now, since a counterexample is often at hand even where a yes is out of reach.
        limits.TABLE_ENTRIES.enforce(cases)
        limits.CELL_UPDATES.enforce(cases * size * simulation.n)
        start += batch
        batch = max(1, _BATCH_CELLS // size)
    return EmbeddingTest(simulation, cases)
