"""The rules that the Census screen pages through: all of a shape, a filtered list or samples."""

import threading
from array import array
from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.census.family import Census

_MOST_FOUND = 2_000_000


class Exhibit(NamedTuple):
    caption: str
    rule: Rule


class Gallery:
    """Every rule of a counted family, in order."""

    def __init__(self, family: Census, total: int) -> None:
        self.family = family
        self.total = total

    @property
    def size(self) -> int:
        return self.total

    def wants_work(self, reach: int) -> bool:
        """Say whether `grow` has something to do, if the first `reach` exhibits are wanted."""
        return False

    def grow(self, reach: int, progress: Progress) -> bool:
        return True

    def index_at(self, position: int) -> int:
        return position

    def position_of(self, index: int) -> int:
        return index

    def exhibits(self, positions: range) -> list[Exhibit]:
        indexes = list(map(self.index_at, positions))
        rules = self.family.rules(indexes)
        return [Exhibit(f"#{index:,}", rule) for index, rule in zip(indexes, rules, strict=True)]


class Filtered(Gallery):
    """What a scan has found so far. A scan that was stopped goes on from where it was."""

    def __init__(self, family: Census, total: int) -> None:
        super().__init__(family, total)
        self.scanned = 0
        self._found = array("q")
        self._one_scan = threading.Lock()

    @property
    def size(self) -> int:
        return len(self._found)

    def wants_work(self, reach: int) -> bool:
        return self.scanned < self.total and self.size < max(reach, _MOST_FOUND)

    def grow(self, reach: int, progress: Progress) -> bool:
        with self._one_scan:
            for batch in self.family.scan(progress, self.scanned):
                self._found.frombytes(batch.indexes.astype(np.int64).tobytes())
                self.scanned = batch.end
                if not self.wants_work(reach):
                    break
        return True

    def index_at(self, position: int) -> int:
        return self._found[position]

    def position_of(self, index: int) -> int:
        return bisect_left(self._found, index)


class Listed(Gallery):
    """A short list, made in one go."""

    def __init__(
        self, family: Census, make: Callable[[Progress], tuple[int | None, list[Exhibit]]]
    ) -> None:
        super().__init__(family, 0)
        self._make = make
        self._exhibits: list[Exhibit] | None = None
        self.passing: int | None = None
        """How many of the family's rules pass the filters, once that is known."""

    @property
    def size(self) -> int:
        return len(self._exhibits or ())

    def wants_work(self, reach: int) -> bool:
        return self._exhibits is None

    def grow(self, reach: int, progress: Progress) -> bool:
        self.passing, self._exhibits = self._make(progress)
        return True

    def exhibits(self, positions: range) -> list[Exhibit]:
        return (self._exhibits or [])[positions.start : positions.stop]


class Sampled(Gallery):
    """Random rules, drawn as they are paged to, for a family that has not been counted."""

    def __init__(self, family: Census) -> None:
        super().__init__(family, 0)
        self._drawn: list[Rule] = []
        self._seed = 0
        self._one_draw = threading.Lock()

    @property
    def size(self) -> int:
        return len(self._drawn)

    def wants_work(self, reach: int) -> bool:
        return self.size < reach

    def grow(self, reach: int, progress: Progress) -> bool:
        with self._one_draw:
            while self.wants_work(reach):
                self._drawn += self.family.sample(8, self._seed, progress)
                self._seed += 1
        return True

    def exhibits(self, positions: range) -> list[Exhibit]:
        return [Exhibit(f"sample {place + 1}", self._drawn[place]) for place in positions]
