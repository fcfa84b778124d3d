"""The rows of a pattern table that never match, and the neighbourhoods that no row matches."""

from contextlib import suppress

import numpy as np

from ncca_tui.engine.automaton.written import ANY, Pattern
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import spell
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.bodies.patterns import Patterns, index_of

_AUDIT_BY_TABLE = 2**22


def audit(table: Patterns) -> tuple[list[Pattern], Pattern | None]:
    """Find the rows that never match, and a neighbourhood that no row matches."""
    small = table.entries <= _AUDIT_BY_TABLE and table.q > 1
    return _audit_by_table(table) if small else _audit_by_search(table)


def _audit_by_table(table: Patterns) -> tuple[list[Pattern], Pattern | None]:
    matched = np.zeros((table.q,) * table.n, bool)
    dead = []
    for pattern in table.rows:
        index = index_of(pattern)
        if matched[index].all():
            dead.append(pattern)
        matched[index] = True
    return dead, None if matched.all() else spell(int(matched.argmin()), table.q, table.n)


def _audit_by_search(table: Patterns) -> tuple[list[Pattern], Pattern | None]:
    """Audit without a table. The question is NP-hard, so the search has a budget."""
    rows = [{i: s for i, s in enumerate(row) if s != ANY} for row in table.rows]
    search = _GapSearch(table.q)
    gap = None
    dead = []
    try:
        found = search.unmatched({}, rows) if table.default is None else None
        if found is not None:
            gap = tuple(found.get(place, 0) for place in range(table.n))
    except TimeoutError:
        raise InputError("this table is too large to check for gaps; give it a default") from None
    with suppress(TimeoutError):
        for index, pattern in enumerate(table.rows):
            if search.unmatched(rows[index], rows[:index]) is None:
                dead.append(pattern)
    return dead, gap


class _GapSearch:
    def __init__(self, q: int) -> None:
        self.q = q
        self.budget = limits.GAP_SEARCH_STEPS.most

    def unmatched(self, fixed: dict[int, int], rows: list[dict[int, int]]) -> dict[int, int] | None:
        """Fix more cells, such that no row matches whatever the others are."""
        stack = [(fixed, rows)]
        while stack:
            fixed, rows = stack.pop()
            self.budget -= len(fixed) + sum(map(len, rows))
            if self.budget < 0:
                raise TimeoutError
            rows = [row for row in rows if all(fixed.get(i, s) == s for i, s in row.items())]
            if not rows:
                return fixed
            open_places = min((row.keys() - fixed.keys() for row in rows), key=len)
            if open_places:
                place = min(open_places)
                named = {row[place] for row in rows if place in row}
                # All the states that no row names here behave alike, so one stands for them.
                other = next(([state] for state in range(self.q) if state not in named), [])
                stack += [(fixed | {place: state}, rows) for state in (*named, *other)]
        return None
