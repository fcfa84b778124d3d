"""Reading the rows of a `table:`."""

from collections.abc import Callable

from ncca_tui.engine.automaton.written import ANY, KEEP, OPEN, Pattern
from ncca_tui.engine.base.errors import InputError, NccaError, located, quoted
from ncca_tui.engine.bodies.pattern_audit import audit
from ncca_tui.engine.bodies.patterns import Patterns
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.cells import row_reader
from ncca_tui.engine.loading.yaml_nodes import Node
from ncca_tui.engine.space.neighborhood import Neighborhood

_MOST_WARNINGS = 20


def read_table(
    node: Node, default: Node | None, states: States, neighborhood: Neighborhood
) -> tuple[Patterns, list[str]]:
    """Read a table, with a warning for each row that can never match."""
    read = row_reader(states, wildcard=True)
    n = len(neighborhood)
    rows: dict[Pattern, int] = {}
    lines: dict[Pattern, int] = {}
    for key, value in node.pairs("the table") if node.value else ():
        try:
            is_default = key.is_text and str(key.value).lower() == "default"
            if is_default and states.find("default") is None:
                if default is not None:
                    raise InputError(
                        f"the key 'default' is repeated; it is on line {default.line} too"
                    )
                default = value
                continue
            pattern = _pattern(key, read, states)
            if len(pattern) != n:
                raise InputError(f"this row has {len(pattern)} cells, but the neighborhood has {n}")
            if pattern in rows:
                raise InputError(f"this row is repeated; it is on line {lines[pattern]} too")
            rows[pattern] = _result(value, states, neighborhood)
            lines[pattern] = key.line
        except NccaError as error:
            error.line = key.line
            raise
    with located(line=default.line if default else None):
        fallback = None if default is None else _default(default, states, neighborhood)
    table = Patterns(len(states), neighborhood, rows, fallback)
    dead, gap = audit(table)
    if gap is not None and fallback is None:
        word = " ".join(states.labels[state] for state in gap)
        raise node.error(
            f"no row matches {quoted(word)}; add one, or a default such as 'default: keep'"
        )
    warnings = [
        f"line {lines[pattern]}: this row can never match, because earlier rows cover it"
        for pattern in dead[:_MOST_WARNINGS]
    ]
    return table, warnings


def _pattern(key: Node, read: Callable[[str], list[int]], states: States) -> Pattern:
    if key.is_text:
        return tuple(read(key.text("a row")))
    cells = [cell.text("a cell") for cell in key.items("a row")]
    return tuple(ANY if cell == "_" else states.position(cell) for cell in cells)


def _result(node: Node, states: States, neighborhood: Neighborhood) -> int:
    text = node.text("the result")
    if text == "?" and states.find(text) is None:
        return OPEN
    if text.lower() != "keep" or states.find(text) is not None:
        return states.position(text)
    if neighborhood.centre is None:
        raise InputError("'keep' needs the cell itself, offset 0, in the neighborhood")
    return KEEP


def _default(node: Node, states: States, neighborhood: Neighborhood) -> int:
    if node.text("the default") == "keep" and states.find("keep") is not None:
        raise InputError("'keep' is ambiguous, because a state has that name; rename the state")
    return _result(node, states, neighborhood)
