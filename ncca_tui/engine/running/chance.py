"""The noise and the marks of a run. Those of any step follow from the seed alone, in any order."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Draws
from ncca_tui.engine.automaton.sources import Mark, Noise, Source
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.running.frame import Frame, Shape
from ncca_tui.engine.space.lattice import Margins

_DRAWS_AT_ONCE = 2**15
_DRAWS_OF_ALL_AT_ONCE = 2**22
_CACHED_WORDS = 2**16
_CERTAIN = 2**32


class Luck(NamedTuple):
    """The seed of one member of a batch, which then draws just as it would alone."""

    seed: int
    sources: Mapping[str, Source]
    """It takes its own chances from these."""

    def evened(self) -> "Luck":
        """Make the rare draws as common as the others."""
        sources = {
            name: source.evened() if isinstance(source, Noise) else source
            for name, source in self.sources.items()
        }
        return Luck(self.seed, sources)


class Chance:
    def __init__(self, rule: Rule, seed: int | Sequence[Luck], further: Margins = ()) -> None:
        """Take one seed for all the cells, or the luck of each member along their first axis.

        With `further` cells beyond the ends, the draws are independent of those of the run.
        """
        sources = rule.schedule.sources
        self.frame = Frame(rule, further)
        # The key also keeps these draws apart from those of a random start with the same seed.
        self._stream = (3,) if further else (1,)
        self._has_members = not isinstance(seed, int)
        self._lucks = [Luck(seed, sources)] if isinstance(seed, int) else seed
        layers = self.frame.layers().items()
        self._marks = {
            key: (mark, end)
            for key, (name, end) in layers
            if isinstance(mark := sources[name], Mark)
        }
        self._noise = {
            key: (_thresholds([luck.sources[name] for luck in self._lucks]), end)
            for key, (name, end) in layers
            if key not in self._marks
        }
        self._fixed_marks: dict[tuple[str, Shape], Cells] = {}
        self._generators: list[np.random.PCG64] = []
        self._position = 0
        self._ready: tuple[Shape, range, dict[str, Cells]] = ((), range(0), {})
        """The shape of some cells, some times, and the draws at each of those."""

    def draws(self, shape: Shape, time: int) -> Draws:
        """Give the draws of each of the frame's layers, for cells of this shape."""
        draws = {key: self._bits(key, shape, time) for key in self._marks}
        if self._noise:
            ready_shape, times, _ = self._ready
            if ready_shape != shape or time not in times:
                self._prepare(shape, time)
            _, times, layers = self._ready
            for key, layer in layers.items():
                draws[key] = layer[time - times.start]
        return draws

    def _bits(self, key: str, shape: Shape, time: int) -> Cells:
        mark, end = self._marks[key]
        if mark.varies_in_time or (key, shape) not in self._fixed_marks:
            places = self.frame.places(shape, end)
            bits = mark.bits(places, shape[-len(places) :], time)
            self._fixed_marks[key, shape] = np.broadcast_to(
                bits, shape[: -len(places)] + bits.shape
            )
        return self._fixed_marks[key, shape]

    def _prepare(self, shape: Shape, time: int) -> None:
        """Draw for this time and, on a small lattice, for those around it too."""
        batch = shape[: -len(self.frame.margins)]
        shapes = [
            (*batch, *map(len, self.frame.places(shape, end))) for _, end in self._noise.values()
        ]
        sizes = [math.prod(each[self._has_members :]) for each in shapes]
        at_once = min(_DRAWS_AT_ONCE, _DRAWS_OF_ALL_AT_ONCE // len(self._lucks))
        count = max(1, at_once // sum(sizes))
        times = range(time - time % count, time - time % count + count)
        layers = [np.empty((count, len(self._lucks), size), np.uint8) for size in sizes]
        ends = list(itertools.accumulate(sizes))
        for members, numbers in self._numbers(times, (sum(sizes) + 1) // 2):
            for (thresholds, _), layer, end in zip(self._noise.values(), layers, ends, strict=True):
                own = numbers[..., end - layer.shape[-1] : end]
                _draw(own, thresholds[:, members], layer[:, members])
        shaped = (layer.reshape(count, *own) for layer, own in zip(layers, shapes, strict=True))
        self._ready = (shape, times, dict(zip(self._noise, shaped, strict=True)))

    def _numbers(self, times: range, words: int) -> Iterator[tuple[slice, Array]]:
        """Yield some members, with 32 random bits by time, member and draw."""
        if not self._generators or self._position != times.start * words:
            seeds = (
                np.random.SeedSequence(luck.seed, spawn_key=self._stream) for luck in self._lucks
            )
            self._generators = [np.random.PCG64(seed) for seed in seeds]
            for generator in self._generators:
                generator.advance(times.start * words)
        self._position = times.stop * words
        at_once = max(1, _CACHED_WORDS // (len(times) * words))
        for first in range(0, len(self._generators), at_once):
            members = slice(first, first + at_once)
            raws = [each.random_raw((len(times), 1, words)) for each in self._generators[members]]
            raw = np.concatenate(raws, axis=1) if raws[1:] else raws[0]
            yield members, raw.astype("<u8", copy=False).view("<u4")


def _thresholds(noises: Sequence[Source]) -> Array:
    """Give, for each value from the highest down and each member, the bits below which it is."""

    def threshold(chance: Fraction) -> int:
        if chance in (0, 1):
            return int(chance) * _CERTAIN
        # Rounding never makes it certain.
        return min(max(round(chance * _CERTAIN), 1), _CERTAIN - 1)

    known = {
        noise: list(map(threshold, itertools.accumulate(noise.chances[:0:-1] or [Fraction(0)])))
        for noise in set(noises)
        if isinstance(noise, Noise)
    }
    return np.array([known[noise] for noise in noises if isinstance(noise, Noise)]).T[..., None]


def _draw(numbers: Array, thresholds: Array, values: Cells) -> None:
    """Turn 32 random bits for each cell into its value: the lower they are, the higher it is."""
    for rank, column in enumerate(thresholds):
        below = np.empty_like(values) if rank else values
        np.less(numbers, column.astype(np.uint32), out=below.view(bool))
        if column.max() == _CERTAIN:
            below[:, column[:, 0] == _CERTAIN] = 1
        if rank:
            values += below
