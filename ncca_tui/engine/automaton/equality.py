"""Comparing rules by what they do, whatever order their states and offsets are listed in."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.schedule import LocalRule, Schedule
from ncca_tui.engine.automaton.written import Keys
from ncca_tui.engine.base.arrays import Array, all_words
from ncca_tui.engine.base.errors import NccaError
from ncca_tui.engine.cells.states import States

_PROBED_CELLS = 2**14


class Behaviour:
    """A schedule with its states sorted, and the inputs of each body in row-major order."""

    def __init__(
        self, states: States, schedule: Schedule, written: Callable[[], Keys | None]
    ) -> None:
        self._states = states
        self._schedule = schedule
        self._written = written
        self._local_rules: list[LocalRule] = schedule.grid.ravel().tolist()
        order = sorted(range(len(states)), key=states.__getitem__)
        self._positions = np.array(order, np.uint16)
        self._ranks = np.argsort(self._positions).astype(np.uint16)
        self._frame = (
            tuple((states[at], states.weighed and states.weights()[at]) for at in order),
            states.weighed,
            schedule.grid.shape,
            frozenset((name, schedule.sources[name]) for name in schedule.noise),
            tuple(
                (frozenset(local.neighborhood.offsets), local.draws) for local in self._local_rules
            ),
        )

    def _results(self, local: LocalRule, ranks: list[Array], bits: list[Array]) -> Array:
        column = dict(zip(sorted(local.neighborhood.offsets), ranks, strict=True))
        inputs = [self._positions[column[offset]] for offset in local.neighborhood.offsets]
        return np.asarray(self._ranks[local.body.apply(inputs + bits)])

    def __eq__(self, other: Any) -> bool:
        if self._frame != other._frame:
            return False
        if not self._schedule.tabulable:
            return self._same_definition(other)
        pairs = dict.fromkeys(zip(self._local_rules, other._local_rules, strict=True))
        return all(self._same_results(mine, other, theirs) for mine, theirs in pairs)

    def _same_results(self, mine: LocalRule, other: "Behaviour", theirs: LocalRule) -> bool:
        n = mine.body.n
        for *_, inputs in mine.body.input_chunks(2**20):
            given = (inputs[:n], inputs[n:])
            if (self._results(mine, *given) != other._results(theirs, *given)).any():
                return False
        return True

    def _same_definition(self, other: "Behaviour") -> bool:
        if list(self._states) != list(other._states):
            return False
        if self._schedule.neighborhood != other._schedule.neighborhood:
            return False
        written = self._written()
        return written is not None and written == other._written()

    def __hash__(self) -> int:
        """Hash the whole of a small first table, or a fixed sample of a large one."""
        local = self._local_rules[0]
        body = local.body
        if body.entries * body.n <= _PROBED_CELLS:
            words = all_words(body.q, body.n)
        else:
            size = (_PROBED_CELLS // body.n + 1, body.n)
            words = np.random.default_rng(0).integers(body.q, size=size)
        with suppress(NccaError):
            results = self._results(
                local, list(words.T), [np.zeros(1, np.uint8)] * len(body.draw_sizes)
            )
            return hash((self._frame, np.broadcast_to(results, len(words)).tobytes()))
        return hash(self._frame)
