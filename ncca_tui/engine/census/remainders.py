"""The inequalities that remain once some unknowns are fixed, written so that equal ones show.

Each says form·z ≤ bound. All nodes of a layer share the forms, so a node is a column of bounds.
Say x + y ≤ 3 and x + 2y ≤ 4 with 1 ≤ y ≤ 3. Fixing x = 1 leaves y ≤ 2 and 2y ≤ 3, which merge
into y ≤ 1. Counting y from its least value gives 0 ≤ y ≤ 0, and so does x = 2: one node.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.census.echelon import Echelon

_BOUND = np.int16
_TOO_WIDE = "this shape is too large to count: its unknowns have too wide a range"


def first_bounds(form: Echelon, top: int) -> tuple[Array, Array]:
    """List the forms and bounds that keep each entry in 0…top and each unknown in a range."""
    forms = np.vstack((form.factors, -form.factors))
    bounds = np.concatenate((top - form.constants, form.constants))
    count = forms.shape[1]
    used = form.factors != 0
    last_unknowns = (used * np.arange(1, count + 1)).max(axis=1, initial=0) - 1
    sizes = used.sum(axis=1)
    pivots = [np.where(last_unknowns == at, sizes, count + 1).argmin() for at in range(count)]
    # The shortest entries that end in each unknown fix them all. Rounding outwards covers errors.
    inverse = np.linalg.inv(form.factors[pivots])
    middle = inverse @ (top / 2 - form.constants[pivots])
    spread = np.abs(inverse).sum(axis=1) * top / 2
    low = np.floor(middle - spread).astype(np.int64)
    high = np.ceil(middle + spread).astype(np.int64)
    if (np.abs(forms) @ np.maximum(np.abs(low), np.abs(high))).max() > limits.SHAPE_NUMBERS.most:
        raise LimitError(_TOO_WIDE)
    units = np.eye(count, dtype=np.int64)
    return np.vstack((forms, units, -units)), np.concatenate((bounds, high, -low)).astype(_BOUND)


class _Groups:
    """Groups of rows to reduce to their least or their sum. Those of one size go together."""

    def __init__(self, groups: Sequence[Sequence[int]]) -> None:
        self._count = len(groups)
        by_size = defaultdict(list)
        for number, group in enumerate(groups):
            by_size[len(group)].append(number)
        self._blocks = [
            (np.array(numbers), np.array([groups[number] for number in numbers]).T)
            for size, numbers in by_size.items()
            if size
        ]

    def reduce(self, operation: np.ufunc, rows: Array) -> Array:
        result = np.zeros((self._count, rows.shape[1]), rows.dtype)
        for numbers, members in self._blocks:
            result[numbers] = operation.reduce(rows.take(members, axis=0), dtype=rows.dtype)
        return result


class Normalised(NamedTuple):
    bounds: Array
    alive: Array
    """For each node, False if it is known to have no solution."""
    shifts: Array
    """What was taken off each unknown, to make it start at 0."""


class Remainders:
    """The distinct forms of one layer. The first are the unknowns, and then their negatives."""

    def __init__(self, given: Array) -> None:
        count = given.shape[1]
        self._count = count
        divisors = np.maximum(np.gcd.reduce(given, axis=1), 1)
        self._divided = np.flatnonzero(divisors > 1)
        self._divisors = divisors[self._divided, None].astype(_BOUND)
        self._without_unknowns = np.flatnonzero(~given.any(axis=1))
        units = np.eye(count, dtype=np.int64)
        sources: dict[bytes, list[int]] = {unit.tobytes(): [] for unit in (*units, *-units)}
        for row, form in enumerate(given // divisors[:, None]):
            sources.setdefault(form.tobytes(), []).append(row)
        sources.pop(bytes(8 * count), None)
        self.forms = np.frombuffer(b"".join(sources), np.int64).reshape(len(sources), count)
        self._rows_of_form = _Groups(list(sources.values()))
        self.words = len(self.forms) // 8 + 1
        # A term is an unknown or its negative, so 2x - y is the sum of the terms x, x and -y.
        uses = np.hstack((np.maximum(self.forms, 0), np.maximum(-self.forms, 0)))
        terms = np.arange(2 * count)
        self._terms_of_form = _Groups([terms.repeat(row).tolist() for row in uses])
        self._forms_of_term = _Groups([np.flatnonzero(column == 1).tolist() for column in uses.T])
        self._negative_of_term = np.roll(terms, count)

    def fix_first(self, bounds: Array, values: Array) -> Array:
        """Move the first unknown, with these values, to the side of the bounds."""
        return np.asarray(bounds - self.forms[:, :1].astype(_BOUND) * values.astype(_BOUND))

    def normalise(self, given: Array) -> Normalised:
        """Merge the bounds on the given forms, tighten them, and start each unknown at 0."""
        alive = np.asarray((given[self._without_unknowns] >= 0).all(axis=0))
        given = given.copy() if self._divided.size else given
        given[self._divided] //= self._divisors
        bounds = self._rows_of_form.reduce(np.minimum, given)
        self._tighten_terms(bounds, alive)
        greatest = bounds[: 2 * self._count]
        # A bound that its form cannot reach would only keep equal nodes apart.
        np.minimum(bounds, self._terms_of_form.reduce(np.add, greatest), out=bounds)
        shifts = -greatest[self._count :]
        bounds -= self._terms_of_form.reduce(np.add, np.vstack((shifts, -shifts)))
        bounds *= alive
        return Normalised(bounds, alive, shifts)

    def _tighten_terms(self, bounds: Array, alive: Array) -> None:
        """Lower each term's bound, in place, until none moves, and mark the nodes that fail.

        A form's slack is its bound less its least value. No term of it can rise by more than that.
        """
        greatest = bounds[: 2 * self._count]
        changing = np.flatnonzero(alive)
        while changing.size and self._count:
            before = greatest.take(changing, axis=1)
            least = -before[self._negative_of_term]
            slack = bounds.take(changing, axis=1) - self._terms_of_form.reduce(np.add, least)
            tighter = least + self._forms_of_term.reduce(np.minimum, slack)
            possible = slack.min(axis=0) >= 0
            greatest[:, changing] = tighter
            alive[changing] = possible
            changing = changing[possible & (tighter != before).any(axis=0)]

    def packed(self, bounds: Array) -> Array:
        """Pack each node's bounds, a byte each, into a row of 64-bit words."""
        if np.abs(bounds).max(initial=0) > 127:
            raise LimitError(_TOO_WIDE)
        rows = np.zeros((bounds.shape[1], 8 * self.words), np.int8)
        rows[:, : len(bounds)] = bounds.astype(np.int8).T
        return rows.view(np.uint64)

    def unpacked(self, nodes: Array) -> Array:
        return np.ascontiguousarray(nodes.view(np.int8)[:, : len(self.forms)].T).astype(_BOUND)

    def first_choices(self, nodes: Array) -> Array:
        """Count, for each packed node, the values that the first unknown may take."""
        return np.asarray(nodes.view(np.int8)[:, 0], np.int32) + 1
