"""Configurations as text: `0 1 1 0` or `0110`, with `/` between rows and `//` between layers."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.written import ANY
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells, cell_type
from ncca_tui.engine.base.errors import InputError, located, quoted
from ncca_tui.engine.cells.states import State, States
from ncca_tui.engine.loading.text import plain_layout, tidy, words
from ncca_tui.engine.loading.yaml_nodes import Node, parse_yaml

# A spreadsheet's error, such as #DIV/0! or #N/A, is a bad cell and not a comment.
_COMMENT = re.compile(r"(?m)^ *#(?![A-Z/0]+[!?]|N/A).*\n?")
_FLOAT = re.compile(r"[+-]?[0-9]{1,20}(\.0{1,2}|\.0{4,30}|(\.[0-9]{1,30})?[eE][+-]?[0-9]{1,2})")
_EMPTY_FIELD = re.compile(r"[,;] *[,;] *[^\s,;]")
_APART = re.compile(r"\w *[,;] *\w|(?<!\S)\w +\w|\w +\w(?!\S)")
_GROUP = re.compile(r"(?<![^\s,;])0[0-9]")
_LONG_NUMBER = re.compile(r"(?<![^\s,;])[1-9][0-9]+(?![^\s,;])")


class AmbiguousDigitsError(InputError):
    """Digits among separate cells may be one number or several cells."""


def row_reader(states: States, wildcard: bool = False) -> Callable[[str], list[int]]:
    """Make a function that turns one row of text into the positions of its states."""
    numbers = [str(value) for value in states.values or ()]
    known = {text: position for position, text in enumerate(numbers)}
    known |= {label: position for position, label in enumerate(states.labels)}
    if wildcard:
        known["_"] = ANY
    run_together = _can_run_together(states)

    def read(text: str) -> list[int]:
        if text in known:
            return [known[text]]
        row = []
        for word in words(text):
            if word in known:
                row.append(known[word])
            elif run_together and all(character in known for character in word):
                row += [known[character] for character in word]
            elif run_together and word.isdecimal() and not states.names:
                row.append(states.position(next(digit for digit in word if digit not in known)))
            else:
                row.append(states.position(bare_cell(word)))
        return row

    return read


def _can_run_together(states: States) -> bool:
    numbers = [str(value) for value in states.values or ()]
    return any(
        spellings and all(len(text) == 1 for text in spellings)
        for spellings in (states.labels, numbers)
    )


def _require_one_spelling(text: str, states: States, lines: list[str]) -> None:
    """Refuse a number such as 10 among cells that stand apart, where it would become 1 and 0."""
    # A group such as 0110 cannot be a number, and shows that the others are not.
    if not _can_run_together(states) or not _APART.search(text) or _GROUP.search(text):
        return
    for number in _LONG_NUMBER.finditer(text):
        if states.find(number[0]) is None:
            raise AmbiguousDigitsError(
                f"{quoted(number[0])} is not one of the states {states.brief()}; "
                "if it is several cells, separate them like the others",
                line=_line_of(number[0], lines),
            )


def bare_cell(word: str) -> str:
    """Strip the quotes, or the .0 or .000e+00, that spreadsheets and numpy.savetxt add."""
    word = re.sub(r'\A"(.*)"\Z', r"\1", word)
    is_whole = _FLOAT.fullmatch(word) and Fraction(word).denominator == 1
    return str(Fraction(word)) if is_whole else word


def is_nested_lists(text: str, states: States) -> bool:
    return tidy(text).startswith("[") and not any(label[0] == "[" for label in states.labels)


def is_comment(line: str, states: States) -> bool:
    return bool(_COMMENT.match(line)) and not any(label[0] == "#" for label in states.labels)


def parse_cells(text: str, states: States, dimension: int, strict: bool = True) -> Cells:
    """Read a configuration from text. Lines count as rows, and JSON lists are understood too.

    >>> parse_cells("01/10", States.counting(2), 2).tolist()
    [[0, 1], [1, 0]]
    """
    lines = plain_layout(text).split("\n")
    text = tidy("\n".join(lines))
    if is_nested_lists(text, states):
        return cells_of_node(parse_yaml(text), states, dimension)
    if not any(label.startswith("#") for label in states.labels):
        text = _COMMENT.sub("", text)
    text = re.sub(r"(?m)^[ ,;]+$", "", text).strip()
    gap = _EMPTY_FIELD.search(text)
    if gap:
        raise InputError("a cell is missing between two commas", line=_line_of(gap[0], lines))
    slash = "" if any("/" in label for label in states.labels) else "/"
    if dimension == 1 and slash and slash in text:
        raise InputError("'/' separates rows, but this rule is one-dimensional")
    read = row_reader(states)
    if slash:
        text = re.sub(r" *(/+) *\n?", lambda breaks: "\n" * len(breaks[1]), text).strip()
    text = re.sub(r" +\n", "\n", text)
    if strict:
        _require_one_spelling(text, states, lines)

    def split(part: str, depth: int) -> Any:
        if depth == 1:
            rows = []
            for line in part.split("\n"):
                try:
                    rows += read(line.strip())
                except InputError as error:
                    error.line = _line_of(line.strip(), lines)
                    raise
            return rows
        return [split(piece, depth - 1) for piece in re.split("\n" * (depth - 1) + "+", part)]

    return _array(split(text, dimension), states)


def _line_of(part: str, lines: list[str]) -> int | None:
    """Find the number of the first line that holds a part, if there are several lines."""
    holding = (number for number, line in enumerate(lines, start=1) if part in tidy(line))
    return next(holding, None) if lines[1:] else None


def cells_of_node(node: Node, states: States, dimension: int, strict: bool = True) -> Cells:
    """Read a configuration from a YAML text, or from lists nested once for each axis."""
    if node.is_text:
        try:
            return parse_cells(node.prose("the cells"), states, dimension, strict)
        except InputError as error:
            error.line = node.line
            raise

    def nested(part: Node, depth: int) -> Any:
        if depth == 0:
            return states.position(part.text(f"a cell of this {dimension}-dimensional rule"))
        if depth == 1 and part.is_text:
            if strict:
                with located(line=part.line):
                    _require_one_spelling(part.text("a row"), states, [])
            row = row_reader(states)(part.text("a row"))
            if len(row) > 1:
                return row
        return [nested(item, depth - 1) for item in part.items("each row of cells")]

    return _array(nested(node, dimension), states)


def cells_of_lists(cells: Sequence[Any] | Cells, states: States, dimension: int) -> Cells:
    given = np.array(cells, dtype=None if isinstance(cells, np.ndarray) else object)
    if given.ndim != dimension:
        raise InputError(f"the cells must form a full grid with {dimension} axes, like the rule")
    flat: list[State] = given.ravel().tolist()
    try:
        position = {state: states.position(_whole(state)) for state in set(flat)}
    except TypeError:
        raise InputError("the rows of cells are not all the same length") from None
    return _array([position[state] for state in flat], states).reshape(given.shape)


def _whole(state: Any) -> Any:
    return int(state) if isinstance(state, bool | float) and state % 1 == 0 else state


def _array(nested: list[Any], states: States) -> Cells:
    try:
        cells = np.array(nested, cell_type(len(states)))
    except ValueError:
        sizes = sorted({len(row) for row in nested})
        detail = f": they have from {sizes[0]} to {sizes[-1]} cells" if len(sizes) > 1 else ""
        raise InputError(f"the rows of cells are not all the same length{detail}") from None
    if not cells.size:
        raise InputError("there are no cells")
    limits.CELLS.enforce(cells.size)
    return cells


def cells_text(cells: Cells, states: States) -> str:
    """Write the text that `parse_cells` reads back, provided that no name holds a separator.

    >>> cells_text(np.array([[0, 1], [1, 0]]), States.counting(2))
    '01/10'
    """
    if cells.ndim > 1:
        return ("/" * (cells.ndim - 1)).join(cells_text(part, states) for part in cells)
    compact = not states.names and all(len(label) == 1 for label in states.labels)
    return ("" if compact else " ").join([states.labels[state] for state in cells.tolist()])


def has_plain_labels(states: States) -> bool:
    """Tell whether every state can be written in a row of text without quotes or brackets."""
    return all(re.fullmatch(r"[\w.+-]+", label) for label in states.labels)
