"""A start from typed cells, or from a file in whichever format it has."""

import re
from dataclasses import replace
from pathlib import Path

from ncca_tui.engine.automaton.errors import InputError, located
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.loading import files
from ncca_tui.engine.loading.sheets import read_sheet

_OTHER_FORMATS = {"#life 1.05": "Life 1.05", "[m2]": "Macrocell", "#mcell": "MCell"}


def read_start(text: str, rule: Rule) -> Start:
    """A start from typed cells, or from `@FILE`."""
    if not text.startswith("@") or rule.states.find(text[0]) is not None:
        return _read(text, "", rule)
    path = files.expand(text[1:].strip())
    with located(str(path)):
        start = _read(files.read_text(path), path.suffix.lower(), rule)
    return _with_place(start, path)


def _with_place(start: Start, path: Path) -> Start:
    return replace(start, warnings=tuple(f"{path}: {warning}" for warning in start.warnings))


def _read(text: str, suffix: str, rule: Rule) -> Start:
    from ncca_tui.engine.loading.golly.life_106 import read_life_106
    from ncca_tui.engine.loading.golly.rle import has_rle_header, read_rle

    opening = re.sub(r"\s+", " ", text.lstrip()[:40].casefold())
    for mark, name in _OTHER_FORMATS.items():
        if opening.startswith(mark):
            raise InputError(f"this is a {name} pattern; open it in Golly, and save it as RLE")
    if opening.startswith("#life 1.06"):
        return read_life_106(text, rule)
    if suffix == ".rle" or has_rle_header(text):
        return read_rle(text, rule)
    if suffix in (".lif", ".life"):
        return read_life_106(text, rule)
    return read_sheet(text, rule.states, rule.dimension)
