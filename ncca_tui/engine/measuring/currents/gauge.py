"""What all ways of counting motion give."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.space.lattice import Margins


class Motion(NamedTuple):
    """Sums over some steps, for each member of a batch."""

    moved: Array
    """By axis: what crossed the cuts between cells, added up over those cuts."""
    inward: Array
    """By axis and end: what came in there, less what left."""
    made: Array
    """By step: the change of the sum inside that nothing carried in or out."""
    is_unknown: Array
    """Whether the steps do not show what moved."""

    @classmethod
    def none(cls, steps: tuple[int, ...], dimension: int) -> "Motion":
        """Take the shape of the batch, and then the number of steps."""
        batch = steps[:-1]
        return cls(
            np.zeros((*batch, dimension), np.int64),
            np.zeros((*batch, dimension, 2), np.int64),
            np.zeros(steps, np.int64),
            np.zeros(batch, bool),
        )


class Gauge(ABC):
    """One way to count the motion in a step, or in a substep."""

    is_stated = False
    """Whether it goes by what the rule says, and so needs no conservation."""
    reach = 0
    """How many cells beyond an end it reads, if a step's own do not suffice."""

    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self._space = tuple(range(-rule.dimension, 0))

    def read(self, before: Snapshot, losses: Array, margins: Margins) -> Motion:
        """Take steps of one phase, with what each cell inside the margins lost in each."""
        motion = Motion.none(losses.shape[: self._space[0]], len(self._space))
        self._count(motion, before, losses, margins)
        return motion

    @abstractmethod
    def _count(self, motion: Motion, before: Snapshot, losses: Array, margins: Margins) -> None:
        """Fill the sums in."""

    def _gains(self, losses: Array) -> Array:
        return -np.asarray(losses.sum(self._space, np.int64))


def inner_cuts(size: int, has_ends: bool) -> int:
    """Count the cuts between the cells of an axis. A single cell has the one before it."""
    return max(1, size - has_ends)
