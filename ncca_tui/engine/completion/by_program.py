"""Completion in any dimension, on the same neighbourhood, as an integer program.

The unknowns are the exchanges between cells, which are far fewer than the entries. They must give
the old entries, keep the new ones in 0…M, and be small, so that new states move little.
"""

from collections.abc import Sequence

import numpy as np

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.conservation.exchanges import exchanges
from ncca_tui.engine.solving.programming import IntegerProgram
from ncca_tui.engine.solving.watching import BudgetError

_GOOD_ENOUGH = 0.2


def program_completed(rule: Rule, heights: Sequence[int], progress: Progress) -> Lookup:
    top = max(heights)
    limits.PROGRAM_ENTRIES.enforce((top + 1) ** rule.n)
    form = exchanges(top + 1, rule.neighborhood)
    low = np.zeros(len(form.words), int)
    high = low + top
    old = np.ravel_multi_index(np.ix_(*[heights] * rule.n), (top + 1,) * rule.n).ravel()
    low[old] = np.take(heights, rule.body.table(progress))
    high[old] = low[old]
    program = IntegerProgram(gap=_GOOD_ENOUGH)
    forward, backward = (program.add_unknowns(form.count, 0, np.inf, cost=1) for _ in range(2))
    unknowns = np.hstack((forward[form.unknowns], backward[form.unknowns]))
    factors = np.hstack((form.factors, -form.factors))
    program.add_rows(unknowns, factors, low - form.centres, high - form.centres)
    try:
        solution = program.minimise("Solving the integer program", progress)
    except BudgetError as error:
        raise BudgetError(f"no completion was found: {error.cause}") from None
    if solution is not None:
        table = form.centres + form.gains(solution.values[forward] - solution.values[backward])
        if ((low <= table) & (table <= high)).all():
            return Lookup(top + 1, rule.n, table)
    raise LimitError("no completion was found on this neighbourhood")
