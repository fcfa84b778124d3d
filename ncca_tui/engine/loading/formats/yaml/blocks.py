"""Reading `blocks:`, where each row is a block and what it becomes."""

import numpy as np

from ncca_tui.engine.automaton.schedule import Schedule
from ncca_tui.engine.automaton.written import ANY
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import all_words
from ncca_tui.engine.base.errors import InputError, located, quoted
from ncca_tui.engine.bodies.blocks import block_schedule
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.cells import row_reader
from ncca_tui.engine.loading.yaml_nodes import Node


def read_blocks(node: Node, states: States, warnings: list[str]) -> Schedule:
    """Read rows of which the first match wins. `_` is any state, or in a result keeps the cell."""
    rows = [
        (key.line, _block(key, states), _block(value, states))
        for key, value in node.pairs("the blocks")
    ]
    if not rows:
        raise InputError('there are no blocks; write rows such as "1 0 / 0 0": "0 0 / 0 1"')
    size = len(rows[0][1])
    limits.TABLE_ENTRIES.enforce(size * len(states) ** size)
    table = all_words(len(states), size).reshape(*[len(states)] * size, size)
    matched = np.zeros(table.shape[:-1], bool)
    lines: dict[tuple[int, ...], int] = {}
    for line, before, after in rows:
        if {len(before), len(after)} != {size}:
            raise InputError(f"every block must have {size} cells, like the first", line=line)
        if before in lines:
            raise InputError(
                f"this block is repeated; it is on line {lines[before]} too", line=line
            )
        lines[before] = line
        index = tuple(slice(None) if state == ANY else slice(state, state + 1) for state in before)
        if matched[index].all():
            warnings.append(f"line {line}: this row can never match, because earlier rows cover it")
        for place, state in enumerate(after):
            if state != ANY:
                table[index][..., place][~matched[index]] = state
        matched[index] = True
    return block_schedule(table.reshape(-1, size), len(states), size // 2)


def _block(node: Node, states: States) -> tuple[int, ...]:
    with located(line=node.line):
        text = node.text("a block")
        rows = [row_reader(states, wildcard=True)(row.strip()) for row in text.split("/")]
        if len(rows) > 2 or any(len(row) != 2 for row in rows):
            raise InputError(
                f"a block is 2 cells, or 2 rows of 2 with / between, not {quoted(text)}"
            )
        return tuple(state for row in rows for state in row)
