"""What a picture of a run shows: the states or one field, and over them the marks."""

import numpy as np

from ncca_tui.engine.automaton.body import Appearance
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Draws
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.base.errors import InputError
from ncca_tui.render.levels import Levels, field_levels, usual_levels
from ncca_tui.render.look import Look
from ncca_tui.render.painter import Painter
from ncca_tui.render.palette import MOST_MARKS, level_colors, on_white, print_colors, ramp

_MOST_LANES = 4
_ACTIVITY_GLYPHS = ".+xw01"
_ACTIVITY_COLORS = {
    True: ("#1c2230", "#2c4a5e", "#5a3a48", "#8d93a3", "#3f7fe0", "#fbe45c"),
    False: ("#eceff4", "#c3dcea", "#ecc9cf", "#8d93a3", "#e69f00", "#14487a"),
}


def activity_painter(appearance: Appearance, look: Look, as_glyphs: bool) -> Painter:
    """Draw a rule by what its cells are doing, where its numbers say nothing."""
    colors = (
        ramp(len(appearance.labels), look) if look.colors == 16 else _ACTIVITY_COLORS[look.dark]
    )
    return Painter(colors, _ACTIVITY_GLYPHS, appearance.labels, look, as_glyphs)


def lanes_of(rule: Rule) -> int:
    """Count the rows of a rule that asks for so few that each deserves a space-time diagram."""
    height = rule.initial.height or 0
    return height if rule.dimension == 2 and height <= _MOST_LANES else 0


class Coloring:
    """Turns cells into the indexes that its painter draws."""

    def __init__(self, rule: Rule, field: str | None = None) -> None:
        self.rule = rule
        self.field = field
        self.levels: Levels | None = None
        """None where each state stands for itself."""
        if field is not None:
            self.levels = field_levels(rule.states, field)
        elif rule.states.fields and not rule.colors:
            self.levels = usual_levels(rule.states)
        self._of_state = np.array(self.levels.of_state) if self.levels else None
        self.marks = dict(list(rule.schedule.marks.items())[:MOST_MARKS])

    @property
    def subject(self) -> str:
        return self.levels.subject if self.levels else "state"

    def next(self) -> "Coloring":
        """Go on to the next field, and after the last back to the usual colours."""
        if not self.rule.states.fields:
            raise InputError("This rule has no fields to colour by; vdr and fhp are two that do")
        usual = Coloring(self.rule).subject
        choices = [None, *(each.name for each in self.rule.states.fields if each.name != usual)]
        return Coloring(self.rule, choices[(choices.index(self.field) + 1) % len(choices)])

    def painter(self, look: Look, as_glyphs: bool = False) -> Painter:
        """Make a painter that knows nothing of the marks yet."""
        if not self.levels:
            return Painter.for_rule(self.rule, look, as_glyphs)
        levels = self.levels
        return Painter(level_colors(levels, look), levels.glyphs, levels.labels, look, as_glyphs)

    def print_painter(self, look: Look) -> Painter:
        """Make the same for white paper, with plain names."""
        painter = self.painter(look)
        if self.levels:
            painter.colors = on_white(painter.colors)
        else:
            painter.colors = print_colors(self.rule, look)
            painter.labels = self.rule.states.captions
        return painter

    def indexes(self, cells: Cells) -> Array:
        return cells if self._of_state is None else self._of_state[cells]

    def marked_run(self, pictures: Array, first: int, painter: Painter) -> Array:
        """Add the marks to the indexes of whole configurations, from the time `first` on."""
        if not self.marks:
            return pictures
        shape = pictures.shape[1:]
        places = list(map(range, shape))

        def bits(time: int) -> Draws:
            return {name: mark.bits(places, shape, time) for name, mark in self.marks.items()}

        timed = enumerate(pictures, start=first)
        return np.stack([painter.marked(picture, bits(time)) for time, picture in timed])
