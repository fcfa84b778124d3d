"""A colour for each state.

Numbered states go up a ramp of steadily changing lightness, and named ones take the colours of
Okabe and Ito. Both stay distinct with the common kinds of colour blindness. A state has the same
hue on a dark screen as on a light one and on paper.
"""

from collections.abc import Sequence

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.cells.glyphs import ranks
from ncca_tui.engine.cells.states import States
from ncca_tui.render.levels import Levels, usual_levels
from ncca_tui.render.look import TRUECOLOR, Look

_BACKGROUND = {True: "#1c2230", False: "#eceff4"}
_SINGLE = {True: "#7cc4f4", False: "#14487a"}
_RAMP = {
    True: ("#3b5bb5", "#2f9fc4", "#7fd0a0", "#fbe45c"),
    False: ("#22307e", "#1f7fa8", "#4fae7c", "#e0b020"),
}
_NAMED = ("#56b4e9", "#e69f00", "#009e73", "#f0e442", "#cc79a7", "#0072b2", "#d55e00", "#999999")
_CURVES = {
    True: ("#7cc4f4", "#e69f00", "#3fcf9f", "#e08fbd", "#f0e442", "#ff7a45", "#b39ddb"),
    False: ("#0072b2", "#b86e00", "#00805e", "#b0508a", "#7d7500", "#d0401a", "#5e48a8"),
}
_HEAT = ("#2a1a5e", "#3b5bb5", "#2f9fc4", "#7fd0a0", "#fbe45c")
_MARKS = ("#e0413a", "#b45fd9", "#a6761d", "#8d93a3")
MOST_MARKS = len(_MARKS)
# The sixteen terminal colours, by the values from which Rich picks exactly them.
_SIXTEEN = {
    True: "000000 55ffff ffff55 5555ff ff55ff ffffff aa0000 00aa00 "
    "aa5500 00aaaa aa00aa 55ff55 ff5555 aaaaaa 0000aa 555555",
    False: "ffffff 0000aa aa5500 00aaaa aa00aa 000000 ff5555 00aa00 "
    "5555ff aa0000 ff55ff 55ff55 555555 55ffff ffff55 aaaaaa",
}


def channels_of(colors: Sequence[str]) -> Array:
    return np.array([list(bytes.fromhex(color[1:])) for color in colors])


def blend(anchors: Sequence[str], count: int) -> list[str]:
    """Space `count` colours evenly along a path through the anchors."""
    places = np.linspace(0, len(anchors) - 1, count)
    mixed = [np.interp(places, range(len(anchors)), channel) for channel in channels_of(anchors).T]
    return ["#" + bytes(color).hex() for color in np.rint(mixed).astype(np.uint8).T.tolist()]


def ramp(count: int, look: Look) -> list[str]:
    """Choose colours for `count` ordered levels, the first of which is the background."""
    if look.colors == 16:
        background, *others = (f"#{color}" for color in _SIXTEEN[look.dark].split())
        return [background, *(others[level % len(others)] for level in range(count - 1))]
    rest = [_SINGLE[look.dark]] if count == 2 else blend(_RAMP[look.dark], count - 1)
    return [_BACKGROUND[look.dark], *rest]


def categories(count: int, look: Look) -> list[str]:
    """Choose colours for `count` unordered kinds, the first of which is the background."""
    if look.colors == 16 or not 2 < count <= len(_NAMED) + 1:
        return ramp(count, look)
    return [_BACKGROUND[look.dark], *_NAMED[: count - 1]]


def series_colors(look: Look) -> list[str]:
    """Choose colours for curves, which are thin and so need contrast."""
    return ramp(8, look)[1:] if look.colors == 16 else list(_CURVES[look.dark])


def heat_colors() -> list[str]:
    return blend(_HEAT, 16)


def level_colors(levels: Levels, look: Look) -> list[str]:
    """Colour the levels. Those that 256 colours would blur are given the very same one."""
    colors = (ramp if levels.ordered else categories)(len(levels.labels), look)
    if look.colors != 256:
        return colors
    first: dict[int, str] = {}
    return [first.setdefault(terminal_color(color, look), color) for color in colors]


def marked_colors(colors: Sequence[str], background: int, mark: int, look: Look) -> list[str]:
    """Give the background a mark's colour, and the other colours a tinge of it."""
    if look.colors == 16:
        spare = [color for color in ramp(16, look) if color not in colors]
        tinged = list(colors)
        tinged[background] = spare[mark] if mark < len(spare) else _MARKS[mark]
        return tinged
    tinged = [blend((color, _MARKS[mark]), 4)[1] for color in colors]
    tinged[background] = blend((colors[background], _MARKS[mark]), 4)[2]
    return tinged


def state_colors(rule: Rule, look: Look) -> list[str]:
    """Choose the rule's own colours if the terminal can keep them apart, or else the palette's."""
    default = _default_colors(rule.states, look)
    if not rule.colors:
        return default
    chosen = [own or fallback for own, fallback in zip(rule.colors, default, strict=True)]
    return chosen if shown_count(chosen, look) == len(set(chosen)) else default


def _default_colors(states: States, look: Look) -> list[str]:
    if states.fields:
        levels = usual_levels(states)
        by_level = level_colors(levels, look)
        return [by_level[level] for level in levels.of_state]
    values = states.values
    order = ranks(states)
    if values and min(values) < 0 and 0 in values:
        # With charges of both signs, it is 0 that reads as the background.
        zero = order[values.index(0)]
        order = [0 if rank == zero else rank + (rank < zero) for rank in order]
    by_rank = (ramp if values else categories)(len(states), look)
    return [by_rank[rank] for rank in order]


def on_white(colors: Sequence[str]) -> list[str]:
    """Put the colours of a light look on pure white. Two of them are black on white."""
    ink = {_BACKGROUND[False]: "#ffffff", _SINGLE[False]: "#000000"}
    return [ink.get(color, color) for color in colors]


def print_colors(rule: Rule, look: Look) -> list[str]:
    own = rule.colors or (None,) * rule.q
    pairs = zip(own, on_white(state_colors(rule, look)), strict=True)
    return [chosen or color for chosen, color in pairs]


def shown_count(colors: Sequence[str], look: Look) -> int:
    """Count the different colours that the terminal makes of these."""
    if look.colors in (0, TRUECOLOR):
        return len(set(colors))
    return len({terminal_color(color, look) for color in set(colors)})


def most_unlike(colors: Sequence[str], count: int) -> list[int]:
    """Pick up to `count` places: the first, and then each time the colour farthest from those."""
    channels = channels_of(colors)
    distances = np.full(len(colors), np.inf)
    picked = []
    for _ in range(min(count, len(colors))):
        place = int(distances.argmax())
        picked.append(place)
        distances = np.minimum(distances, np.square(channels - channels[place]).sum(axis=1))
        distances[place] = -1
    return picked


def terminal_color(color: str, look: Look) -> int:
    """Give the number of the nearest of the terminal's 16 or 256 colours."""
    from rich.color import Color, ColorSystem

    system = ColorSystem.STANDARD if look.colors == 16 else ColorSystem.EIGHT_BIT
    return Color.parse(color).downgrade(system).number or 0
