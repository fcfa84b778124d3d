"""Patterns in the Life 1.06 format: the x and y of each live cell, one pair a line."""

import re

from ncca_tui.engine.automaton.errors import InputError, quoted
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.loading.formats.golly.placing import Run, from_origin, start_of_runs
from ncca_tui.engine.loading.text import plain_layout, tidy

_PAIR = re.compile(r"([+-]?[0-9]{1,18})[ ,]+([+-]?[0-9]{1,18})")


def read_life_106(text: str, rule: Rule) -> Start:
    live: list[Run] = []
    for number, line in enumerate(map(tidy, plain_layout(text).split("\n")), start=1):
        if not line or line.startswith("#"):
            continue
        pair = _PAIR.fullmatch(line)
        if not pair:
            raise InputError(f"{quoted(line)} should be the x and y of a live cell", line=number)
        live.append(Run(int(pair[2]), int(pair[1]), 1, 1, number))
    return start_of_runs(from_origin(live), rule)
