"""Patterns drawn in dots and stars: Plaintext (.cells) and Life 1.05."""

import re

from ncca_tui.engine.automaton.errors import InputError, quoted
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.loading.formats.golly.placing import Run, from_origin, start_of_runs
from ncca_tui.engine.loading.text import plain_layout

_BLOCK = re.compile(r"#P(?: +([+-]?[0-9]{1,18}) +([+-]?[0-9]{1,18}))?", re.IGNORECASE)


def _live_runs(line: str, row: int, left: int, number: int) -> list[Run]:
    if stray := re.search(r"[^.Oo*]", line):
        raise InputError(
            f"{quoted(stray[0])} is neither a dead cell (.) nor a live one (O or *)", line=number
        )
    return [
        Run(row, left + run.start(), len(run[0]), 1, number) for run in re.finditer(r"[^.]+", line)
    ]


def read_plaintext(text: str, rule: Rule) -> Start:
    lines = enumerate(map(str.strip, plain_layout(text).rstrip().split("\n")), start=1)
    rows = [(number, line) for number, line in lines if not line.startswith("!")]
    if not any(line for _, line in rows):
        raise InputError("there is no pattern here")
    runs = [
        run for row, (number, line) in enumerate(rows) for run in _live_runs(line, row, 0, number)
    ]
    return start_of_runs(runs, rule, max(len(line) for _, line in rows), len(rows))


def read_life_105(text: str, rule: Rule) -> Start:
    runs: list[Run] = []
    row = left = 0
    for number, line in enumerate(map(str.strip, plain_layout(text).split("\n")), start=1):
        if line[:2].upper() == "#P":
            block = _BLOCK.fullmatch(line)
            if not block:
                raise InputError("a block begins with #P and its x and y", line=number)
            left = int(block[1] or 0)
            row = int(block[2] or 0)
        elif line and not line.startswith("#"):
            runs += _live_runs(line, row, left, number)
            row += 1
    return start_of_runs(from_origin(runs), rule)


def rule_of_life_105(text: str) -> str | None:
    found = re.search(r"(?mi)^ *#(?:N *$|R +(\S+))", plain_layout(text))
    return found and (found[1] or "B3/S23")
