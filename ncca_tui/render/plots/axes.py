"""The ticks and labels around a plot in a terminal."""

from collections.abc import Mapping, Sequence

from ncca_tui.render.text import Line, Span, printable, shorten, width_of

LINES_AROUND = 3


def number(value: float) -> str:
    return f"{value + 0:.10g}"


def framed(
    rows: Sequence[Line],
    width: int,
    labels: tuple[str, str],
    x_ticks: Mapping[int, str],
    y_ticks: Mapping[int, str],
    gutter: int,
) -> list[Line]:
    """Put axes on the left of rows so wide and under them. Ticks go by column and by row."""
    x_label, y_label = map(printable, labels)
    lines = [[Span(shorten(y_label, gutter + 1 + width), "muted")]]
    for at, row in enumerate(rows):
        edge = y_ticks.get(at, "").rjust(gutter) + ("┤" if at in y_ticks else "│")
        lines.append([Span(edge, "muted"), *row])
    axis = "".join("┬" if column in x_ticks else "─" for column in range(width))
    name = f" {shorten(x_label, width // 3)} "
    # The axis carries its own name, which saves a line.
    begins = _widest_gap(sorted(x_ticks), width, width_of(name))
    before = f"{' ' * gutter}└{axis[:begins]}"
    after = axis[begins + width_of(name) :]
    lines.append([Span(before, "muted"), Span(name), Span(after, "muted")])
    numbers = ""
    for column, text in sorted(x_ticks.items()):
        begins = min(gutter + 1 + column - len(text) // 2, gutter + 1 + width - len(text))
        if begins > len(numbers) or not numbers:
            numbers = numbers.ljust(begins) + text
    return [*lines, [Span(numbers, "muted")]]


def _widest_gap(columns: Sequence[int], width: int, needed: int) -> int:
    """Find where a name begins that lies between the last ticks with room, or else at the end."""
    gaps = zip([-1, *columns], [*columns, width], strict=True)
    roomy = [(left + right + 1 - needed) // 2 for left, right in gaps if right - left > needed]
    return roomy[-1] if roomy else max(0, width - needed)
