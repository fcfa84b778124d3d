"""Styled lines of text, and making any text safe to put on a terminal."""

import itertools
import unicodedata
from functools import cache, lru_cache
from typing import Literal, NamedTuple

Role = Literal["", "strong", "muted", "heading", "yes", "no", "unsure", "key", "selected"]


class Span(NamedTuple):
    """Text with a role for the theme to colour, or with colours of its own."""

    text: str
    role: Role = ""
    fg: str | None = None
    bg: str | None = None


Line = list[Span]

_STAND_INS = dict(
    zip(
        "✓✗·•…→←↑↓▸▶‖−–—×≤≥ρ★●○◆│─█▀▄▌▐░▒▓▏▕▔▁▊▎↵▾±▲△■□◇↖↗↙↘",
        '+x.*~><^v>>|---x<>p**o*|-#"_||.:%||-_||<v~^A#Ho\\//\\',
        strict=True,
    )
)


def printable(text: str) -> str:
    r"""Spell out control characters, so that they cannot steer a terminal.

    >>> printable("a\x1b[2J\nb")
    'a\\x1b[2J b'
    """
    return text if text.isprintable() else "".join(map(_visible, text))


def _visible(character: str) -> str:
    if character.isprintable():
        return character
    return " " if character.isspace() else character.encode("unicode_escape").decode()


def to_ascii(text: str) -> str:
    """Give the nearest ASCII text of the same width.

    >>> to_ascii("✓ Fukś → 界")
    '+ Fuks > ??'
    """
    return text if text.isascii() else "".join(map(_stand_in, text))


@cache
def _stand_in(character: str) -> str:
    base = unicodedata.normalize("NFKD", character)[0]
    if character in _STAND_INS or (base.isascii() and width_of(character) == 1):
        return _STAND_INS.get(character, base)
    if "\u2500" <= character <= "\u257f":
        name = unicodedata.name(character)
        return "-" if name.endswith("HORIZONTAL") and " AND " not in name else "+"
    return ("#" if "\u2580" <= character <= "\u259f" else "?") * width_of(character)


@lru_cache(maxsize=4096)
def width_of(text: str) -> int:
    """Count the terminal columns that a text takes."""
    if text.isascii() or all(
        c < "\u0300" or "\u2010" <= c <= "\u2319" or "\u2800" <= c <= "\u28ff" or c in _STAND_INS
        for c in text
    ):
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def line_width(line: Line) -> int:
    return sum(width_of(span.text) for span in line)


def shorten(text: str, width: int) -> str:
    """Cut a text that is too wide, and end it with an ellipsis."""
    if width_of(text) <= width:
        return text
    text = text[: max(width - 1, 0)]
    while text and width_of(text) >= width:
        text = text[:-1]
    return text + "…" if width > 0 else text


def fit(line: Line, width: int) -> Line:
    """Cut or pad a line to exactly this width."""
    fitted: Line = []
    for span in line:
        if width_of(span.text) > width:
            span = span._replace(text=shorten(span.text, width))
            return [*fitted, span, Span(" " * (width - width_of(span.text)))]
        fitted.append(span)
        width -= width_of(span.text)
    return [*fitted, Span(" " * width)]


def beside(left: list[Line], width: int, right: list[Line], gap: int = 2) -> list[Line]:
    """Put two blocks of lines side by side, the first this wide."""
    height = max(len(left), len(right))
    left, right = (block + [[]] * (height - len(block)) for block in (left, right))
    return [[*fit(a, width), Span(" " * gap), *b] for a, b in zip(left, right, strict=True)]


def abreast(blocks: list[list[Line]], width: int, gap: int) -> list[Line]:
    """Put blocks of this width side by side, each after a gap."""
    return [
        [span for line in lines for span in (Span(" " * gap), *fit(line or [], width))]
        for lines in itertools.zip_longest(*blocks)
    ]


def in_rows(blocks: list[list[Line]], width: int, room: int) -> list[Line]:
    """Put as many blocks of this width abreast as fit, with a blank line between rows."""
    count = max(1, (room + 2) // (width + 2))
    lines: list[Line] = []
    for first in range(0, len(blocks), count):
        row = blocks[first]
        for index, block in enumerate(blocks[first + 1 : first + count], start=1):
            row = beside(row, index * (width + 2) - 2, block)
        lines += [[], *row] if first else row
    return lines


def facts(items: list[Line], width: int) -> Line:
    """Join short items into one line, leaving out those that do not fit."""
    line: Line = []
    for item in filter(None, items):
        longer = [*line, Span("  "), *item] if line else item
        if line_width(longer) <= width or not line:
            line = longer
    return line


def plural(count: int, noun: str) -> str:
    """Write a count with its noun.

    >>> plural(1, "cell"), plural(1200, "cell")
    ('1 cell', '1,200 cells')
    """
    return f"{count:,} {noun}{'s' * (count != 1)}"


def overwrite(line: Line, column: int, new: Span) -> Line:
    """Replace one character in a line of single-width characters."""
    for index, span in enumerate(line):
        if column < len(span.text):
            before = span._replace(text=span.text[:column])
            after = span._replace(text=span.text[column + 1 :])
            return [*line[:index], before, new, after, *line[index + 1 :]]
        column -= len(span.text)
    return line
