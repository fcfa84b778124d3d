"""A rule drawn by what its cells are doing, where its numbers say nothing."""

from ncca_tui.engine.automaton.body import Appearance
from ncca_tui.render.look import Look
from ncca_tui.render.painter import Painter
from ncca_tui.render.palette import ramp

_GLYPHS = ".+xw01"
_COLORS = {
    True: ("#1c2230", "#2c4a5e", "#5a3a48", "#8d93a3", "#3f7fe0", "#fbe45c"),
    False: ("#eceff4", "#c3dcea", "#ecc9cf", "#8d93a3", "#e69f00", "#14487a"),
}


def activity_painter(appearance: Appearance, look: Look, as_glyphs: bool) -> Painter:
    colors = ramp(len(appearance.labels), look) if look.colors == 16 else _COLORS[look.dark]
    return Painter(colors, _GLYPHS, appearance.labels, look, as_glyphs)
