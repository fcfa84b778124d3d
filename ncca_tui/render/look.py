"""What a terminal can show."""

import os
import sys
from collections.abc import Mapping
from typing import NamedTuple, TextIO

TRUECOLOR = 2**24
# SSH passes TERM on, but seldom COLORTERM.
_TRUECOLOR_TERMS = {"alacritty", "contour", "direct", "foot", "ghostty", "kitty", "rio", "wezterm"}


class Look(NamedTuple):
    colors: int = TRUECOLOR
    """0, 16, 256 or TRUECOLOR."""
    ascii: bool = False
    dark: bool = True


def detect_look(
    stream: TextIO, ascii_only: bool = False, env: Mapping[str, str] = os.environ
) -> Look:
    utf8 = "utf" in (stream.encoding or "").lower() and _locale_is_utf8(env)
    # Terminals that set this end it with the number of their background colour.
    dark = env.get("COLORFGBG", "").rpartition(";")[2] not in ("7", "15")
    return Look(color_count(env) if stream.isatty() else 0, ascii_only or not utf8, dark)


def color_count(env: Mapping[str, str]) -> int:
    term = env.get("TERM", "")
    if env.get("NO_COLOR") or term == "dumb":
        return 0
    if env.get("COLORTERM", "").lower() in ("truecolor", "24bit") or "WT_SESSION" in env:
        return TRUECOLOR
    if not _TRUECOLOR_TERMS.isdisjoint(term.split("-")):
        return TRUECOLOR
    return 256 if "256color" in term else 16


def _locale_is_utf8(env: Mapping[str, str]) -> bool:
    names = ["LC_ALL", "LC_CTYPE", "LANG"]
    if sys.flags.utf8_mode and env.get("LC_CTYPE") == "C.UTF-8":
        # Python put that there itself, on meeting a locale that it could not use.
        names.remove("LC_CTYPE")
    return "utf" in next(filter(None, map(env.get, names)), "utf").lower()
