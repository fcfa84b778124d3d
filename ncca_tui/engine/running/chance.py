"""The noise and the marks of a run. Those of any step follow from the seed alone, in any order."""

import itertools
import math
from fractions import Fraction

import numpy as np

from ncca_tui.engine.automaton.schedule import Draws, Schedule
from ncca_tui.engine.automaton.sources import Mark, Noise
from ncca_tui.engine.base.arrays import Array, Cells

_DRAWS_AT_ONCE = 2**15


class Chance:
    def __init__(self, schedule: Schedule, seed: int) -> None:
        self._seed = seed
        self._dimension = len(schedule.tile)
        sources = {name: schedule.sources[name] for name in schedule.noise}
        self._marks = {name: each for name, each in sources.items() if isinstance(each, Mark)}
        self._noise = {name: each for name, each in sources.items() if isinstance(each, Noise)}
        self._fixed_marks: dict[tuple[str, tuple[int, ...]], Cells] = {}
        self._generator: np.random.PCG64 | None = None
        self._position = 0
        self._ready: tuple[tuple[int, ...], range, dict[str, Cells]] = ((), range(0), {})
        """The shape of some cells, some times, and the draws at each of those."""

    def draws(self, cells: Cells, time: int) -> Draws:
        draws = {name: self._bits(name, cells.shape, time) for name in self._marks}
        if self._noise:
            shape, times, _ = self._ready
            if shape != cells.shape or time not in times:
                self._prepare(cells.shape, time)
            _, times, layers = self._ready
            for name, layer in layers.items():
                draws[name] = layer[time - times.start]
        return draws

    def _bits(self, name: str, shape: tuple[int, ...], time: int) -> Cells:
        mark = self._marks[name]
        if mark.varies_in_time or (name, shape) not in self._fixed_marks:
            space = shape[-self._dimension :]
            bits = mark.bits(list(map(range, space)), space, time)
            self._fixed_marks[name, shape] = np.broadcast_to(bits, shape)
        return self._fixed_marks[name, shape]

    def _prepare(self, shape: tuple[int, ...], time: int) -> None:
        """Draw for this time and, on a small lattice, for those around it too."""
        size = len(self._noise) * math.prod(shape)
        words = (size + 1) // 2
        count = max(1, _DRAWS_AT_ONCE // size)
        first = time - time % count
        if self._generator is None or self._position != first * words:
            # The key keeps these draws apart from those of a random start with the same seed.
            self._generator = np.random.PCG64(np.random.SeedSequence(self._seed, spawn_key=(1,)))
            self._generator.advance(first * words)
        raw = self._generator.random_raw(count * words).astype("<u8", copy=False)
        self._position = (first + count) * words
        numbers = raw.view("<u4").reshape(count, -1)[:, :size].reshape(count, -1, *shape)
        layers = {
            name: drawn_values(numbers[:, at], noise)
            for at, (name, noise) in enumerate(self._noise.items())
        }
        self._ready = (shape, range(first, first + count), layers)


def drawn_values(numbers: Array, noise: Noise) -> Cells:
    """Turn 32 random bits for each cell into a value: the lower they are, the higher it is."""
    at_least = list(itertools.accumulate(noise.chances[:0:-1]))
    values: Cells = _below(numbers, at_least[0])
    for chance in at_least[1:]:
        values += _below(numbers, chance)
    return values


def _below(numbers: Array, chance: Fraction) -> Cells:
    if chance in (0, 1):
        return np.full(numbers.shape, int(chance), np.uint8)
    # Rounding never makes it certain.
    threshold = min(max(round(chance * 2**32), 1), 2**32 - 1)
    return (numbers < np.uint32(threshold)).view(np.uint8)
