"""The suffix by which one of Golly's rule strings bounds the grid, as in B3/S23:T30,20."""

import re
from typing import NamedTuple

from ncca_tui.engine.base.errors import InputError, quoted

_SUFFIX = re.compile(
    r"(?P<kind>[TPKCS]?)(?P<width>[0-9]{0,10})(?P<across>[*+-][*+0-9-]*)?"
    r"(?:,(?P<height>[0-9]{0,10})(?P<down>[*+-][*+0-9-]*)?)?"
)
_OTHER_KINDS = {
    "K": "a Klein bottle",
    "C": "a cross-surface",
    "S": "a sphere",
}


class Grid(NamedTuple):
    """An axis without a size is endless."""

    width: int | None = None
    height: int | None = None
    has_edges: bool = False


def split_grid(text: str) -> tuple[str, str]:
    """Split a rule text into the rule and its grid suffix.

    >>> split_grid("B3/S23:T8,8"), split_grid("notes:today")
    (('B3/S23', 'T8,8'), ('notes:today', ''))
    """
    match = re.fullmatch(r"(.*\S) *: *([TPKCS] *[0-9][0-9 ,*+-]*)", text, re.IGNORECASE | re.DOTALL)
    return (match[1], match[2]) if match else (text, "")


def grid_of(suffix: str) -> Grid:
    """Read a plain torus or a plane with dead edges, and refuse other grids.

    >>> tuple(grid_of("T30,20")), tuple(grid_of("p8")), tuple(grid_of("T0,20"))
    ((30, 20, False), (8, 8, True), (None, 20, False))
    """
    match = _SUFFIX.fullmatch(suffix.replace(" ", "").upper())
    written = quoted(f":{suffix}")
    if not match or (suffix and not match["kind"]):
        raise InputError(f"{written} is not one of Golly's grids, such as :T30,20")
    width = int(match["width"] or 0)
    height = int(match["height"] or width)
    shifts = [shift for shift in (match["across"], match["down"]) if shift]
    if match["kind"] in _OTHER_KINDS and (width or height):
        kind = _OTHER_KINDS[match["kind"]]
    elif any(shift.strip("+-0") for shift in shifts):
        kind = "a torus with shifted or twisted edges"
    else:
        return Grid(width or None, height or None, match["kind"] == "P")
    raise InputError(f"the grid {written} is {kind}, and ncca runs only plain tori and planes")
