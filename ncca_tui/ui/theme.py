"""The app's colours, and what becomes of them on terminals that have few or none."""

from functools import lru_cache

from rich.segment import Segment
from rich.style import Style
from textual.app import App
from textual.color import Color
from textual.filter import LineFilter
from textual.theme import Theme

from ncca_tui.render.look import Look
from ncca_tui.render.text import Role, to_ascii

_NAMES = ("paper", "bar", "ink", "muted", "accent", "yes", "no", "unsure")
# By (dark, only sixteen colours). Yes and no differ in hue for colour-blind eyes too.
_COLORS = {
    (True, False): "11141b 262c3a dde2ec 939db2 7cc4f4 5fd7af ff9466 f0d062",
    (False, False): "ffffff dfe4ee 1d2330 5b6578 14569c 00705a b03a00 7d5f00",
    (True, True): "000000 0000aa ffffff aaaaaa 55ffff 55ff55 ff5555 ffff55",
    (False, True): "ffffff aaaaaa 000000 555555 0000aa 00aa00 aa0000 aa5500",
}


def colors_of(look: Look) -> dict[str, str]:
    colors = _COLORS[look.dark, look.colors == 16].split()
    return {name: f"#{color}" for name, color in zip(_NAMES, colors, strict=True)}


def textual_theme(look: Look) -> Theme:
    colors = colors_of(look)
    return Theme(
        name="ncca-dark" if look.dark else "ncca-light",
        primary=colors["accent"],
        accent=colors["accent"],
        success=colors["yes"],
        error=colors["no"],
        warning=colors["unsure"],
        foreground=colors["ink"],
        background=colors["paper"],
        surface=colors["paper"],
        panel=colors["bar"],
        dark=look.dark,
    )


def registered_theme(app: App[None], look: Look) -> str:
    theme = textual_theme(look)
    app.register_theme(theme)
    return theme.name


@lru_cache(maxsize=4096)
def style_of(look: Look, ground: str, role: Role, fg: str | None, bg: str | None) -> Style:
    """Return the style of a span on the ground "paper" or "bar"."""
    bold = role in ("strong", "heading", "yes", "no", "unsure", "key", "selected")
    if not look.colors:
        return Style(bold=bold, reverse=role == "selected")
    colors = colors_of(look)
    if role == "selected":
        return Style(color=colors["paper"], bgcolor=colors["accent"], bold=True)
    ink = colors["accent"] if role in ("key", "heading") else colors.get(role, colors["ink"])
    return Style(color=fg or ink, bgcolor=bg or colors[ground], bold=bold)


class AsciiOnly(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(to_ascii(text), style, control) for text, style, control in segments]


class Colorless(LineFilter):
    """Textual's own answer to NO_COLOR is shades of grey, which are still colours."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(text, _without_color(style), control) for text, style, control in segments]


@lru_cache(maxsize=1024)
def _without_color(style: Style | None) -> Style:
    if style is None:
        return Style(bold=False)
    return Style(bold=bool(style.bold), underline=style.underline, reverse=style.reverse)
