"""Another conserving rule to try in place of the current one."""

import random
from dataclasses import replace

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.census.family import Census
from ncca_tui.engine.census.neighbors import Neighbors
from ncca_tui.engine.census.symmetry import with_table


def mutated(rule: Rule, start: Cells, seed: int, progress: Progress) -> Rule:
    """Pick a random neighbour; if possible, one whose run from `start` soon differs."""
    found = Neighbors(rule, progress)
    if not found.moves:
        raise InputError("no change to the flux of one word keeps this rule within its states")
    return found.after(*random.Random(seed).choice(found.shown_by(start) or found.moves))


def random_like(rule: Rule, seed: int, progress: Progress) -> Rule:
    """Draw a conserving rule on 0…q-1 with the same window, other than this one if possible."""
    rule.require_uniform_1d("a random conserving rule")
    rule = replace(rule.boxed(), states=States.counting(rule.q))
    tables = [drawn.body.table() for drawn in Census(rule.q, rule.n).sample(8, seed, progress)]
    others = (table for table in tables if (table != rule.body.table()).any())
    return with_table(rule, next(others, tables[0]), "random")
