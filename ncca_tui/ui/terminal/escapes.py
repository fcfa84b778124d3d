"""Shorter escape codes. Textual resets and restates both colours between any two spans."""

import re
from functools import lru_cache

_RESET = "\x1b[0m"
_COLORS = re.compile(r"(38;(?:5;\d+|2;\d+;\d+;\d+));(48;(?:5;\d+|2;\d+;\d+;\d+))")
_STYLED = re.compile(r"\x1b\[([0-9;]+)m([^\x1b]*)\x1b\[0m")


def without_repeated_colors(output: str) -> str:
    r"""Output that draws the same, where a span names only the colours that change.

    >>> without_repeated_colors("\x1b[38;5;1;48;5;2ma\x1b[0m\x1b[38;5;3;48;5;2mb\x1b[0m")
    '\x1b[38;5;1;48;5;2ma\x1b[38;5;3mb\x1b[0m'
    """
    parts = _STYLED.split(output)
    pieces = []
    before = None
    for between, style, text in zip(parts[::3], parts[1::3], parts[2::3], strict=False):
        if before is None or between:
            pieces.append(f"{_RESET if before else ''}{between}\x1b[{style}m{text}")
        else:
            pieces.append(_change(before, style) + text)
        before = style
    return "".join((*pieces, _RESET if before else "", parts[-1]))


@lru_cache(maxsize=4096)
def _change(before: str, after: str) -> str:
    old = _COLORS.fullmatch(before)
    new = _COLORS.fullmatch(after)
    if not (old and new):
        return f"\x1b[0;{after}m"
    changed = [color for color, was in zip(new.groups(), old.groups(), strict=True) if color != was]
    return f"\x1b[{';'.join(changed)}m" if changed else ""
