"""The smallest labelling with distinct values in a lattice of conservation laws.

It bisects on the greatest value. Each probe walks a staircase basis of the whole lattice in
lexicographic order, so it finds the first labelling within its bound or shows that there is none. A
probe can be exponential in the number of laws; if one runs out of budget, the result is valid but
not proved smallest.
"""

import itertools
from collections.abc import Iterator, Sequence

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.relabel.integer_solutions import Vector, echelon

Labels = tuple[int, ...]


class _OutOfBudgetError(Exception):
    pass


def smallest_labelling(
    laws: Sequence[Labels],
    q: int,
    progress: Progress = silent,
    budget: int = limits.LABELLING_STEPS.most,
) -> tuple[Labels, bool]:
    """Find distinct values in the lattice of these laws and the constants, and tell if they are
    proved smallest: least value 0, then the least greatest value, then first by state order.

    No two states may agree in all the laws. The search can be exponential, hence the budget.

    >>> smallest_labelling([(0, 3, 1)], 3)
    ((0, 3, 1), True)
    """
    best = _some_labelling(laws, q)
    if len(laws) <= 1:
        # The only other candidates are its multiples and its reflection.
        return min(best, tuple(max(best) - value for value in best)), True
    search = _Search(laws, q, progress, budget)
    least = q - 1
    most = max(best)
    proved = True
    # The floor is tried first: it is the usual answer, and the quickest to refute.
    top = least
    while least <= most:
        try:
            found = search.first_within(top)
        except _OutOfBudgetError:
            found = None
            proved = False
        if found is None:
            least = top + 1
        else:
            best = found
            most = max(found) - 1
        top = (least + most) // 2
    return best, proved


def _some_labelling(laws: Sequence[Labels], q: int) -> Labels:
    """Add each law in turn, with the least factor that merges no states already told apart."""
    labels: Labels = (0,) * q
    for law in laws:
        pairs = set(zip(labels, law, strict=True))
        taken = {label for label, weight in pairs if not weight}
        moved = [(label, weight) for label, weight in pairs if weight]
        for factor in (sign * size for size in itertools.count() for sign in (1, -1)):
            values = {label + factor * weight for label, weight in moved}
            if len(values) == len(moved) and taken.isdisjoint(values):
                break
        labels = tuple(a + factor * b for a, b in zip(labels, law, strict=True))
    least = min(labels)
    return tuple(label - least for label in labels)


class _Search:
    """Depth-first over a staircase basis, which visits labellings in lexicographic order."""

    def __init__(self, laws: Sequence[Labels], q: int, progress: Progress, budget: int) -> None:
        vectors = [{state: w for state, w in enumerate(law) if w} for law in ((1,) * q, *laws)]
        self.rows = echelon(vectors)
        last_row = {state: depth for depth, row in enumerate(self.rows) for state in row}
        self.settled: list[Vector] = [
            {state: weight for state, weight in row.items() if last_row[state] == depth}
            for depth, row in enumerate(self.rows)
        ]
        self.q = q
        self.progress = progress
        self.budget = budget
        self.spent = 0

    def first_within(self, top: int) -> Labels | None:
        labels = [0] * self.q
        used: set[int] = set()
        # Later probes get less, so that the whole bisection stays within a few budgets.
        self.deadline = max(self.budget, self.spent + self.budget // 16)
        stack = [self._choices(0, top, labels, used)]
        while stack:
            if not next(stack[-1], False):
                stack.pop()
            elif len(stack) == len(self.rows):
                return tuple(labels)
            else:
                stack.append(self._choices(len(stack), top, labels, used))
        return None

    def _choices(self, depth: int, top: int, labels: list[int], used: set[int]) -> Iterator[bool]:
        """Apply each workable multiple of one row in turn, and undo it afterwards."""
        row = self.rows[depth]
        settled = self.settled[depth]
        lows = []
        highs = []
        for state, weight in settled.items():
            start, end = sorted((-labels[state] * weight, (top - labels[state]) * weight))
            lows.append(-(-start // weight**2))
            highs.append(end // weight**2)
        self._spend(len(settled))
        for factor in range(max(lows), min(highs) + 1):
            self._spend(len(settled))
            values = {labels[state] + factor * weight for state, weight in settled.items()}
            if len(values) < len(settled) or not used.isdisjoint(values):
                continue
            self._spend(len(row))
            for state, weight in row.items():
                labels[state] += factor * weight
            used |= values
            yield True
            used -= values
            for state, weight in row.items():
                labels[state] -= factor * weight

    def _spend(self, cost: int) -> None:
        if self.spent >> 13 != (self.spent + cost) >> 13:
            self.progress("Searching for the smallest labelling", None)
        self.spent += cost
        if self.spent > self.deadline:
            raise _OutOfBudgetError
