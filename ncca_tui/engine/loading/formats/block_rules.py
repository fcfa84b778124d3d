"""Rules on 2×2 blocks, which both Margolus strings and Golly's tables state."""

import numpy as np

from ncca_tui.engine.automaton.rule import Model, Rule
from ncca_tui.engine.automaton.written import Verbatim
from ncca_tui.engine.base.arrays import Cells, all_words
from ncca_tui.engine.bodies.blocks import block_schedule
from ncca_tui.engine.cells.states import States


def block_rule(q: int, table: Cells) -> Rule:
    """Build the rule with this result for each block, and the keys by which a file states it."""
    blocks = all_words(q, 4)
    listed = (table != blocks).any(axis=1)
    listed[0] |= not listed.any()
    cells = np.hstack((blocks, table))[listed].reshape(-1, 4).tolist()
    rows = tuple(Verbatim("{} {} / {} {}".format(*block)) for block in cells)
    keys = {"states": Verbatim(str(q)), "blocks": Verbatim(rows, is_mapping=True)}
    states = States.counting(q)
    schedule = block_schedule(table, q, 2)
    model = Model(keys, states, schedule, parameters={}, document=None, place=None)
    return Rule(states, schedule.neighborhood, schedule, model=model)
