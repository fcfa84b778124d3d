"""Particles drawn over a space-time diagram: all by their speed, or one by its world line."""

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.particles.tracking import Particles, WorldLine
from ncca_tui.engine.running.history import History
from ncca_tui.engine.space.neighborhood import Offset
from ncca_tui.render.look import Look
from ncca_tui.render.painter import Painter
from ncca_tui.render.palette import blend, ramp
from ncca_tui.render.wording import terms

if TYPE_CHECKING:
    from ncca_tui.engine.particles.account import Account

_FASTEST = 5
_CACHED_ROWS = 256
_RESTING = "#6b7285"
# By darkness of the theme: the slowest and the fastest.
_RIGHT = {True: ("#e69f00", "#fff2a8"), False: ("#e69f00", "#8a2e00")}
_LEFT = {True: ("#3f7fe0", "#b5ecff"), False: ("#56b4e9", "#14306a")}
_DIRECTIONS = (
    "#e69f00",
    "#56b4e9",
    "#009e73",
    "#cc79a7",
    "#f0e442",
    "#0072b2",
    "#b39ddb",
    "#a6761d",
)
_FOLLOWED = {True: "#ff7a45", False: "#d52e00"}


def _listing(painter: Painter, seen: set[int]) -> Painter:
    """Its legend names only the jumps that have been drawn."""
    painter.listed = seen
    return painter


def _transfers(account: "Account", history: History, time: int) -> dict[Offset, Array]:
    made = account.transfers(history.snapshot(time))
    return {jump: history.frame.inside(counts) for jump, counts in made.items()}


class Speeds:
    """Each cell in the colour of the jump that its fastest particle makes next."""

    def __init__(self, particles: Particles, account: "Account", history: History) -> None:
        self._particles = particles
        self._account = account
        self._history = history
        reach = particles.rule.schedule.reach
        self._jumps = range(-min(reach.right, _FASTEST), min(reach.left, _FASTEST) + 1)
        self._seen = {0}
        self.row_at = lru_cache(_CACHED_ROWS)(self._row_at)

    def _row_at(self, time: int) -> Array:
        ring = self._history[time]
        jumps = self._jumps
        speeds = np.zeros(ring.shape, int)
        made = _transfers(self._account, self._history, time)
        for (jump,) in sorted(made, key=lambda jump: (abs(jump[0]), jump)):
            speeds[made[(jump,)] > 0] = np.clip(jump, jumps[0], jumps[-1])
        row = np.where(self._particles.heights[ring] > 0, speeds - jumps[0] + 1, 0).astype(np.int8)
        self._seen.update(np.unique(row).tolist())
        return row

    def painter(self, plain: Painter, look: Look, as_glyphs: bool) -> Painter:
        jumps = self._jumps
        reach = self._particles.rule.schedule.reach
        left = blend(_LEFT[look.dark], -jumps[0])
        right = blend(_RIGHT[look.dark], jumps[-1])
        colors = [ramp(2, look)[0], *left[::-1], _RESTING, *right]
        labels = ["empty", *(f"{jump:+}" if jump else "still" for jump in jumps)]
        if reach.right > _FASTEST:
            labels[1] = f"≤{labels[1]}"
        if reach.left > _FASTEST:
            labels[-1] = f"≥{labels[-1]}"
        glyphs = [".", *("edcb<|>2345"[jump + _FASTEST] for jump in jumps)]
        colors = ramp(len(colors), look) if look.colors == 16 else colors
        return _listing(Painter(colors, glyphs, labels, look, as_glyphs), self._seen)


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


class Transfers:
    """On a grid: each cell in the colour of the jump that most of its particles make next."""

    def __init__(self, account: "Account", history: History) -> None:
        self._history = history
        self._account = account
        self._jumps: list[Offset] = sorted(self._account.sampled_jumps)[: len(_DIRECTIONS)]
        states = history.rule.states
        self._at_rest = np.array([2 if height else 1 for height in states.heights()], np.int8)
        self._at_rest[states.lightest] = 0
        self._seen = {0}
        self.row_at = lru_cache(4)(self._row_at)

    def _row_at(self, time: int) -> Array:
        kinds = self._at_rest[self._history[time]]
        most = np.zeros(kinds.shape, int)
        made = _transfers(self._account, self._history, time)
        for jump, counts in made.items():
            kinds[counts > most] = 3 + (
                self._jumps.index(jump) if jump in self._jumps else len(self._jumps)
            )
            most = np.maximum(most, counts)
        self._seen.update(np.unique(kinds).tolist())
        return kinds

    def painter(self, plain: Painter, look: Look, as_glyphs: bool) -> Painter:
        count = len(self._jumps)
        colors = [
            ramp(2, look)[0],
            blend((ramp(2, look)[0], _RESTING), 3)[1],
            _RESTING,
            *_DIRECTIONS[:count],
            _FOLLOWED[look.dark],
        ]
        colors = ramp(len(colors), look) if look.colors == 16 else colors
        labels = ["empty", "weightless", "still", *map(terms.jump, self._jumps), "other"]
        glyphs = [".", "#", "o", *map(terms.arrow, self._jumps), "*"]
        return _listing(Painter(colors, glyphs, labels, look, as_glyphs), self._seen)


Overlay = Speeds | Followed | Transfers
