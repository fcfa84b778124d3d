"""Any picture on a page."""

from collections.abc import Hashable

from ncca_tui.render.page import Page
from ncca_tui.render.plots.curves import chart_lines, key_items
from ncca_tui.render.plots.heat import heat_lines
from ncca_tui.render.plots.pictures import Chart, Picture
from ncca_tui.render.text import Line, Span, line_width

_SMALLEST = (24, 6)


def add_picture(page: Page, picture: Picture, height: int, selected: Hashable = None) -> None:
    """Draw a picture and its key in so many lines, unless those are too few."""
    key = _wrapped(key_items(picture, page.look), page.width) if isinstance(picture, Chart) else []
    height -= len(key)
    if page.width < _SMALLEST[0] or height < _SMALLEST[1]:
        return
    if isinstance(picture, Chart):
        page.lines += chart_lines(picture, page.width, height, page.look, selected)
    else:
        page.lines += heat_lines(picture, page.width, height, page.look, selected)
    page.lines += key


def _wrapped(items: list[Line], width: int) -> list[Line]:
    lines: list[Line] = []
    for item in items:
        if lines and line_width(lines[-1] + item) + 3 <= width:
            lines[-1] += [Span("   "), *item]
        else:
            lines.append(list(item))
    return lines
