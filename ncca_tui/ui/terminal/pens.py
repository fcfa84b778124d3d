"""The terminal's current colours and effects, and the shortest code that changes them."""

import re
from functools import lru_cache
from typing import NamedTuple

RESET = "\x1b[0m"
_CODE = re.compile(r"[34]8;5;[0-9]+|[34]8;2;[0-9]+;[0-9]+;[0-9]+|[0-9]+")


class Pen(NamedTuple):
    effects: str = ""
    ink: str = "39"
    paper: str = "49"


@lru_cache(maxsize=4096)
def pen_of(parameters: str) -> Pen:
    """Read a style code as a whole pen, since Textual resets after every segment.

    >>> pen_of("1;38;5;4;107")
    Pen(effects=';1', ink='38;5;4', paper='107')
    """
    pen = Pen()
    for code in _CODE.findall(parameters):
        if code[1:] and code[0] in "39":
            pen = pen._replace(ink=code)
        elif code[1:] and code.startswith(("4", "10")):
            pen = pen._replace(paper=code)
        elif code != "0":
            pen = pen._replace(effects=f"{pen.effects};{code}")
    return pen


@lru_cache(maxsize=8192)
def change_of_pen(old: Pen | None, new: Pen, is_blank: bool) -> tuple[str, Pen]:
    """Return the code that changes the pen, and the pen after it. Plain spaces need no ink."""
    old = old or Pen()
    codes = []
    if old.effects != new.effects:
        codes.append(f"0{new.effects}")
        old = Pen(new.effects)
    if is_blank and not new.effects:
        new = new._replace(ink=old.ink)
    codes += [code for code, before in zip(new[1:], old[1:], strict=True) if code != before]
    return f"\x1b[{';'.join(codes)}m" if codes else "", new
