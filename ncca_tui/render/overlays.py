"""Particles drawn over a space-time diagram: all by their speed, or one by its world line."""

from functools import lru_cache

import numpy as np

from ncca_tui.engine.automaton.arrays import Array
from ncca_tui.engine.automaton.history import History
from ncca_tui.engine.conservation.particles import Particles, WorldLine
from ncca_tui.render.look import Look
from ncca_tui.render.painter import Painter
from ncca_tui.render.palette import blend, ramp

_FASTEST = 4
_CACHED_ROWS = 256
_RESTING = "#6b7285"
# By darkness of the theme: the slowest and the fastest.
_RIGHT = {True: ("#e69f00", "#fff2a8"), False: ("#e69f00", "#8a2e00")}
_LEFT = {True: ("#3f7fe0", "#b5ecff"), False: ("#56b4e9", "#14306a")}
_FOLLOWED = {True: "#ff7a45", False: "#d52e00"}


class Speeds:
    """Each cell in the colour of the jump that its fastest particle makes next."""

    def __init__(self, particles: Particles, history: History) -> None:
        self._particles = particles
        self._history = history
        flux = particles.flux
        self._jumps = range(-min(flux.right, _FASTEST), min(flux.left, _FASTEST) + 1)
        self.row_at = lru_cache(_CACHED_ROWS)(self._row_at)

    def _row_at(self, time: int) -> Array:
        ring = self._history[time]
        jumps = self._jumps
        speeds = np.clip(self._particles.speeds(ring), jumps[0], jumps[-1])
        return np.where(self._particles.heights[ring] > 0, speeds - jumps[0] + 1, 0).astype(np.int8)

    def painter(self, plain: Painter, look: Look, as_glyphs: bool) -> Painter:
        jumps = self._jumps
        flux = self._particles.flux
        left = blend(_LEFT[look.dark], -jumps[0])
        right = blend(_RIGHT[look.dark], jumps[-1])
        colors = [ramp(2, look)[0], *left[::-1], _RESTING, *right]
        labels = ["empty", *(f"{jump:+}" if jump else "still" for jump in jumps)]
        if flux.right > _FASTEST:
            labels[1] = f"≤{labels[1]}"
        if flux.left > _FASTEST:
            labels[-1] = f"≥{labels[-1]}"
        glyphs = [".", *("dcb<|>234"[jump + _FASTEST] for jump in jumps)]
        colors = ramp(len(colors), look) if look.colors == 16 else colors
        return Painter(colors, glyphs, labels, look, as_glyphs)


class Followed:
    """One particle in a strong colour, among faded cells."""

    def __init__(self, line: WorldLine, history: History) -> None:
        self.line = line
        self._history = history

    def row_at(self, time: int) -> Array:
        row = self._history[time].astype(np.int16)
        row[self.line.cell(time)] = self._history.rule.q
        return row

    def painter(self, plain: Painter, look: Look, as_glyphs: bool) -> Painter:
        faded = [blend((ramp(2, look)[0], color), 3)[1] for color in plain.colors]
        colors = [*faded, _FOLLOWED[look.dark]]
        colors = ramp(len(colors), look) if look.colors == 16 else colors
        return Painter(colors, [*plain.glyphs, "@"], [*plain.labels, "followed"], look, as_glyphs)


Overlay = Speeds | Followed
