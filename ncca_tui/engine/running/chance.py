"""The noise of a run. The draws of any step follow from the seed alone, in any order."""

import math

import numpy as np

from ncca_tui.engine.automaton.schedule import Draws, Schedule
from ncca_tui.engine.base.arrays import Cells


class Chance:
    def __init__(self, schedule: Schedule, seed: int) -> None:
        self._seed = seed
        # A bit is 1 where 32 random bits are below this. Rounding never makes it certain.
        self._thresholds = {
            name: np.uint32(min(max(round(schedule.probabilities[name] * 2**32), 1), 2**32 - 1))
            for name in schedule.noise
        }
        self._source: np.random.PCG64 | None = None
        self._position = 0

    def draws(self, cells: Cells, time: int) -> Draws:
        if not self._thresholds:
            return {}
        shape = (len(self._thresholds), *cells.shape)
        size = math.prod(shape)
        words = (size + 1) // 2
        if self._source is None or self._position != time * words:
            # The key keeps these draws apart from those of a random start with the same seed.
            self._source = np.random.PCG64(np.random.SeedSequence(self._seed, spawn_key=(1,)))
            self._source.advance(time * words)
        raw = self._source.random_raw(words).astype("<u8", copy=False)
        self._position = (time + 1) * words
        numbers = raw.view("<u4")[:size].reshape(shape)
        pairs = zip(self._thresholds.items(), numbers, strict=True)
        return {name: (own < below).view(np.uint8) for (name, below), own in pairs}
