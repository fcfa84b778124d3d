"""Cells in lines, as people type them and as spreadsheets save them."""

import re

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.cells import is_comment, is_nested_lists, parse_cells, row_reader
from ncca_tui.engine.loading.formats.sheets.exported import drawn_rows, last_of_run, named_rows
from ncca_tui.engine.loading.text import plain_layout, tidy

_SEPARATOR_LINE = re.compile(r'"?sep=(.?)"?[,; ]*', re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]+,0+(?:[eE][+-]?[0-9]+)?")


def read_sheet(text: str, rule: Rule) -> Start:
    drawn = drawn_rows(text, rule)
    # Digits alone are read as typed numbers, unless they are none.
    if drawn is None or "".join(text.split()).isdigit():
        try:
            return _read_typed(text, rule)
        except InputError:
            drawn = named_rows(text, rule) if drawn is None else drawn
            if drawn is None or rule.dimension > 2:
                raise
    if rule.dimension == 1 and drawn.shape[1] == 1:
        return Start(drawn.ravel(), snug=True)
    if rule.dimension == 1:
        return last_of_run(drawn[-1], rule, len(drawn))
    return Start(drawn, snug=True) if rule.dimension == 2 else _read_typed(text, rule)


def _read_typed(text: str, rule: Rule) -> Start:
    """Read typed cells. Titles are cleared and not removed, so that errors keep their lines."""
    states = rule.states
    dimension = rule.dimension
    if is_nested_lists(text, states):
        return Start(parse_cells(text, states, dimension), snug=True)
    lines = _with_commas(plain_layout(text).split("\n"))
    rows = [
        at for at, line in enumerate(lines) if line.strip(" ,;") and not is_comment(line, states)
    ]
    warnings: list[str] = []
    while rows[1:] and len(warnings) < 2 and _is_title(lines[rows[0]], states):
        title = rows.pop(0)
        warnings.append(
            f"line {title + 1}, {quoted(lines[title].strip(' ,;'))}, is taken for a title"
        )
        lines[title] = ""
    cells = parse_cells("\n".join(lines), states, dimension)
    if dimension == 1 and rows[1:]:
        read = row_reader(states)
        lengths = {at + 1: len(read(tidy(lines[at]))) for at in rows}
        sizes = set(lengths.values())
        if len(sizes) > 1:
            _refuse_ragged_table(lines, lengths)
            warnings.append(
                f"its {len(rows):,} lines are joined into one ring of {cells.size:,} cells"
            )
        elif sizes != {1}:
            cells = cells[-sizes.pop() :]
            warnings += last_of_run(cells, rule, len(rows)).warnings
    return Start(cells, snug=True, warnings=tuple(warnings))


def _with_commas(lines: list[str]) -> list[str]:
    """Clear Excel's `sep=;` line, and put commas for the separator that it names."""
    declared = _SEPARATOR_LINE.fullmatch(lines[0].strip())
    if declared and declared[1] in ("", ","):
        return ["", *lines[1:]]
    if declared:
        return ["", *(line.replace(",", ".").replace(declared[1], ",") for line in lines[1:])]
    for number, line in enumerate(lines, start=1):
        fields = line.strip(" ;").split(";")
        if fields[1:] and all(_DECIMAL_COMMA.fullmatch(field) for field in fields):
            cause = f"{quoted(fields[0])} may be one cell with a decimal comma, or two cells"
            raise InputError(f"{cause}; begin the file with the line 'sep=;' for one", line=number)
    return lines


def _is_title(line: str, states: States) -> bool:
    """Tell whether a line is all words that are no cells. A single bad cell stays an error."""
    read = row_reader(states)
    for field in filter(None, map(str.strip, re.split("[,;]", line))):
        if not any(map(str.isalpha, field)) or field.startswith("#"):
            return False
        try:
            read(field.split()[0])
        except InputError:
            continue
        return False
    return True


def _refuse_ragged_table(lines: list[str], lengths: dict[int, int]) -> None:
    """Refuse CSV rows of unequal length. Typed text may wrap anywhere."""
    first = next(iter(lengths.values()))
    number = next(number for number, length in lengths.items() if length != first)
    if any(re.search("[,;]", lines[row - 1]) for row in lengths):
        cause = f"this row has {lengths[number]:,} cells, and the first has {first:,}"
        raise InputError(cause, line=number)
