"""What remains to be met once some unknowns are fixed: an upper bound for each linear form."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.census.echelon import Echelon

_BOUND = np.int16


def first_bounds(form: Echelon, top: int) -> tuple[Array, Array]:
    """The forms and bounds that keep each entry in 0…top, and a range for each unknown."""
    forms = np.vstack((form.factors, -form.factors))
    bounds = np.concatenate((top - form.constants, form.constants))
    count = forms.shape[1]
    used = form.factors != 0
    ends = (used * np.arange(1, count + 1)).max(axis=1, initial=0)
    sizes = used.sum(axis=1)
    pivots = [np.where(ends == end, sizes, count + 1).argmin() for end in range(1, count + 1)]
    # These entries determine the unknowns. Rounding outwards covers the error of the inverse.
    inverse = np.linalg.inv(form.factors[pivots])
    middle = inverse @ (top / 2 - form.constants[pivots])
    spread = np.abs(inverse).sum(axis=1) * top / 2
    low = np.floor(middle - spread).astype(np.int64)
    high = np.ceil(middle + spread).astype(np.int64)
    if (np.abs(forms) @ np.maximum(np.abs(low), np.abs(high))).max() > limits.SHAPE_NUMBERS.most:
        raise LimitError("this shape is too large to count: its unknowns have too wide a range")
    units = np.eye(count, dtype=np.int64)
    return np.vstack((forms, units, -units)), np.concatenate((bounds, high, -low)).astype(_BOUND)


class _Groups:
    """For each group of rows, their least or their sum. Groups of one size are done together."""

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


class Remainders:
    """The distinct forms among given ones. The unknowns come first, then their negatives."""

    def __init__(self, given: Array) -> None:
        self._count = count = given.shape[1]
        divisors = np.maximum(np.gcd.reduce(given, axis=1), 1)
        self._divided = np.flatnonzero(divisors > 1)
        self._divisors = divisors[self._divided, None].astype(_BOUND)
        self._settled = np.flatnonzero(~given.any(axis=1))
        units = np.eye(count, dtype=np.int64)
        sources: dict[bytes, list[int]] = {unit.tobytes(): [] for unit in (*units, *-units)}
        for row, form in enumerate(given // divisors[:, None]):
            sources.setdefault(form.tobytes(), []).append(row)
        sources.pop(bytes(8 * count), None)
        self.forms = np.frombuffer(b"".join(sources), np.int64).reshape(len(sources), count)
        self._sources = _Groups(list(sources.values()))
        self.words = len(self.forms) // 8 + 1
        # A term is an unknown or its negative, which is also the number of a form, times a size.
        terms = np.hstack((np.maximum(self.forms, 0), np.maximum(-self.forms, 0)))
        numbers = np.arange(2 * count)
        self._sums = _Groups([numbers.repeat(row).tolist() for row in terms])
        self._users = _Groups([np.flatnonzero(column == 1).tolist() for column in terms.T])
        self._negatives = np.roll(numbers, count)

    def after(self, bounds: Array, values: Array) -> Array:
        """The bounds once the first unknown has these values."""
        return np.asarray(bounds - self.forms[:, :1].astype(_BOUND) * values.astype(_BOUND))

    def settle(self, given: Array) -> tuple[Array, Array, Array]:
        """Our bounds from the given ones, which nodes are alive, and how far each unknown moved."""
        alive: Any = (given[self._settled] >= 0).all(axis=0)
        given = given.copy() if self._divided.size else given
        given[self._divided] //= self._divisors
        bounds = self._sources.reduce(np.minimum, given)
        ranges = bounds[: 2 * self._count]
        changing = np.flatnonzero(alive)
        while changing.size and self._count:
            before = ranges.take(changing, axis=1)
            minus_least = before[self._negatives]
            slack = bounds.take(changing, axis=1) + self._sums.reduce(np.add, minus_least)
            tighter = self._users.reduce(np.minimum, slack) - minus_least
            possible = slack.min(axis=0) >= 0
            ranges[:, changing] = tighter
            alive[changing] = possible
            changing = changing[possible & (tighter != before).any(axis=0)]
        np.minimum(bounds, self._sums.reduce(np.add, ranges), out=bounds)
        shifts = -ranges[self._count :]
        bounds -= self._sums.reduce(np.add, np.vstack((shifts, -shifts)))
        bounds *= alive
        return bounds, alive, shifts

    def packed(self, bounds: Array) -> Array:
        """A row of 64-bit words for each node."""
        if np.abs(bounds).max(initial=0) > 127:
            raise LimitError("this shape is too large to count: its unknowns have too wide a range")
        rows = np.zeros((bounds.shape[1], 8 * self.words), np.int8)
        rows[:, : len(bounds)] = bounds.astype(np.int8).T
        return rows.view(np.uint64)

    def unpacked(self, nodes: Array) -> Array:
        return np.ascontiguousarray(nodes.view(np.int8)[:, : len(self.forms)].T).astype(_BOUND)

    def first_widths(self, nodes: Array) -> Array:
        return np.asarray(nodes.view(np.int8)[:, 0], np.int32)
