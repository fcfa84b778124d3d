"""What a body may read beside the cells: noise that they draw, and marks that they carry."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.rounding import Real


@dataclass(frozen=True)
class Noise:
    """Every cell draws 0, 1, 2… at every step, with these chances."""

    chances: tuple[Fraction, ...]
    error: Fraction = field(default=Fraction(0), compare=False)
    """A bound on how far rounding has moved any of the chances."""
    doubtful: tuple[int, ...] = field(default=(), compare=False)
    """The values whose chance is so near 0 that rounding hides whether they can be drawn."""

    @classmethod
    def of_bit(cls, chance: Fraction) -> "Noise":
        return cls((1 - chance, chance))

    @classmethod
    def in_proportion(cls, numbers: Sequence[Real]) -> "Noise":
        total = sum(each.value for each in numbers)
        error = 2 * sum(each.error for each in numbers) / Fraction(total)
        doubtful = (at for at, each in enumerate(numbers) if each.low <= 0 < each.high)
        return cls(tuple(each.value / total for each in numbers), error, tuple(doubtful))

    @property
    def size(self) -> int:
        return len(self.chances)

    @property
    def stand_ins(self) -> list[int]:
        """For each value, itself if it can be drawn, and otherwise the first that can."""
        first = next(value for value, chance in enumerate(self.chances) if chance)
        return [value if chance else first for value, chance in enumerate(self.chances)]

    @property
    def sure_values(self) -> list[int]:
        """The values that can be drawn beyond any doubt."""
        possible = (value for value, chance in enumerate(self.chances) if chance)
        return [value for value in possible if value not in self.doubtful]

    def evened(self) -> "Noise":
        sure = self.sure_values
        return Noise(tuple(Fraction(value in sure, len(sure)) for value in range(self.size)))

    def as_json(self) -> float | list[float]:
        return float(self.chances[1]) if self.size == 2 else list(map(float, self.chances))


@dataclass(frozen=True)
class Mark:
    """A bit on every cell, which follows from its position and the time."""

    text: str = field(compare=False)
    meaning: Hashable
    """What is equal for two marks that are worked out alike."""
    varies_in_time: bool
    bits: Callable[[Sequence[range], tuple[int, ...], int], Cells] = field(compare=False)
    """Gives the bits at some places along each axis, on a lattice of some shape, at some time."""
    stagger: tuple[int, int, int] | None = field(default=None, compare=False)
    """After how many steps, rows and columns it repeats, if it does."""
    landmarks: frozenset[int] = field(default=frozenset(), compare=False)
    """The numbers in its formula, near which a place or a time may be special."""

    size = 2
    stand_ins = (0, 1)
    doubtful = ()


Source = Noise | Mark
