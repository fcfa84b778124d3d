"""What a body may read beside the cells: noise that they draw, and marks that they carry."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from ncca_tui.engine.base.arrays import Cells


@dataclass(frozen=True)
class Noise:
    """Every cell draws 0, 1, 2… at every step, with these chances."""

    chances: tuple[Fraction, ...]

    @classmethod
    def of_bit(cls, chance: Fraction) -> "Noise":
        return cls((1 - chance, chance))

    @property
    def size(self) -> int:
        return len(self.chances)

    @property
    def may_be_rounded(self) -> bool:
        """Whether a chance has so many digits that it may stand for an irrational number."""
        return any(chance.denominator > 10**30 for chance in self.chances)

    @property
    def stand_ins(self) -> list[int]:
        """For each value, itself if it can be drawn, and otherwise the first that can."""
        first = next(value for value, chance in enumerate(self.chances) if chance)
        return [value if chance else first for value, chance in enumerate(self.chances)]

    def as_json(self) -> float | list[float]:
        return float(self.chances[1]) if self.size == 2 else list(map(float, self.chances))


@dataclass(frozen=True)
class Mark:
    """A bit on every cell, which follows from position and time. To a verdict it is noise."""

    text: str = field(compare=False)
    meaning: Hashable
    """What is equal for two marks that are worked out alike."""
    varies_in_time: bool
    bits: Callable[[Sequence[range], tuple[int, ...], int], Cells] = field(compare=False)
    """Gives the bits at some places along each axis, on a lattice of some shape, at some time."""

    size = 2
    stand_ins = (0, 1)


Source = Noise | Mark
