"""Many rules of one shape, stepped in one array."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.arrays import Cells, unsigned_type, word_numbers

_MOST_RULES = 64
_CACHED_CELLS = 2**16
_MOST_ENTRIES = 2**18


@dataclass(frozen=True, eq=False)
class Stack:
    """Tables on the states and neighbourhood of one rule; without tables, that rule alone."""

    like: Rule
    tables: Cells | None
    names: list[str]

    def __len__(self) -> int:
        return len(self.names)

    def rules(self) -> list[Rule]:
        like = self.like
        if self.tables is None:
            return [like]
        return [replace(like, local=Lookup(like.q, like.n, table)) for table in self.tables]

    def step(self, snapshot: Snapshot) -> Cells:
        """Step cells whose first axis runs over the rules."""
        if self.tables is None:
            return self.like.schedule.step(snapshot)
        cells = snapshot.cells
        at_once = max(1, _CACHED_CELLS // cells[0].size)
        if at_once >= len(cells):
            return self._step_part(cells, self.tables)
        parts = (slice(first, first + at_once) for first in range(0, len(cells), at_once))
        return np.concatenate([self._step_part(cells[part], self.tables[part]) for part in parts])

    def _step_part(self, cells: Cells, tables: Cells) -> Cells:
        words = word_numbers(self.like.neighborhood.gather(cells), self.like.q)
        firsts = np.arange(0, tables.size, tables.shape[1], dtype=unsigned_type(tables.size))
        entries = words + firsts.reshape(-1, *[1] * (cells.ndim - 1))
        return np.asarray(tables.ravel().take(entries, mode="clip"))


def stack_size(rule: Rule) -> int:
    """Tell how many tables like this one go together, or 0 if it must step alone."""
    # A start may hold walls, and signed weights may move the zero of the current.
    if not rule.uniform or rule.initial.is_stated or rule.states.own_weights:
        return 0
    return min(_MOST_RULES, _MOST_ENTRIES // rule.body.entries)


def stacks_of(named: Iterable[tuple[str, Rule]]) -> Iterator[Stack]:
    """Stack the rules that follow one another and have the same shape."""
    waiting: list[tuple[str, Rule]] = []
    for name, rule in named:
        if waiting:
            first = waiting[0][1]
            fits = (first.states, first.neighborhood) == (rule.states, rule.neighborhood)
            if not fits or len(waiting) >= min(stack_size(first), stack_size(rule)):
                yield _stacked(waiting)
                waiting = []
        waiting.append((name, rule))
    if waiting:
        yield _stacked(waiting)


def _stacked(named: list[tuple[str, Rule]]) -> Stack:
    first = named[0][1]
    tables = np.stack([rule.body.table() for _, rule in named]) if stack_size(first) else None
    return Stack(first, tables, [name for name, _ in named])
