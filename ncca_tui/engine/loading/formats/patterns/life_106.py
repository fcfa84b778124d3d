"""Patterns in the Life 1.06 format: the x and y of each live cell, one pair a line."""

import re
from array import array

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.formats.patterns.placing import GridMaker
from ncca_tui.engine.loading.text import numbered_lines, tidy

_PAIR = re.compile(r"([+-]?[0-9]{1,18})[ ,]+([+-]?[0-9]{1,18})")


def read_life_106(text: str, rule: Rule) -> Start:
    maker = GridMaker(rule)
    live = maker.fill
    coordinates = array("q")
    for number, line in numbered_lines(text):
        if not line or line.startswith("#"):
            continue
        pair = _PAIR.fullmatch(tidy(line))
        if not pair:
            raise InputError(f"{quoted(line)} should be the x and y of a live cell", line=number)
        live = maker.position(1, number)
        coordinates.extend((int(pair[2]), int(pair[1])))
    if not coordinates and "#life" not in text.lower():
        raise InputError("there is no pattern here")
    if not coordinates:
        return maker.start(maker.new_grid(1, 1))
    places = np.frombuffer(coordinates, np.int64).reshape(-1, 2)
    places -= places.min(axis=0)
    grid = maker.new_grid(*(places.max(axis=0) + 1).tolist())
    grid[tuple(places.T)] = live
    return maker.start(grid)
