"""Which states a cell can never leave for each other.

Two states are joined when some step takes a cell from one to the other. A cell stays in its class
for ever, so walls, defects and lights form classes of their own.
"""

from contextlib import suppress

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import LocalRule
from ncca_tui.engine.base import budget
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.running.samples import quick_trials
from ncca_tui.engine.terms.building import mapped
from ncca_tui.engine.terms.graph import Terms


def state_classes(rule: Rule, progress: Progress) -> Array:
    """Give each state the first state of its class.

    Trials find most changes, and the table or the solver finds the rest. Where neither can, a
    change that no trial met is taken not to occur.
    """
    classes = np.arange(rule.q)
    for snapshot in quick_trials(rule):
        _join(classes, snapshot.cells, rule.schedule.step(snapshot))
    join_the_rest = _join_by_solver if rule.schedule.suits_solver else _join_by_table
    with budget.one_answer(), suppress(LimitError):
        for local in rule.schedule.local_rules:
            if local.neighborhood.centre is None:
                # Such a cell forgets its state, so every state leads to the same results.
                classes[:] = 0
            if classes.any():
                join_the_rest(classes, local, progress)
    return classes


def _join(classes: Array, before: Cells, after: Cells) -> None:
    """Merge, in place, the classes of the states at equal places of two arrays."""
    pairs = classes[before] * len(classes) + classes[after]
    for pair in np.unique(pairs).tolist():
        lesser, greater = sorted(classes[list(divmod(pair, len(classes)))])
        classes[classes == greater] = lesser


def _join_by_table(classes: Array, local: LocalRule, progress: Progress) -> None:
    body = local.body
    table = body.table(progress).reshape(body.q ** (local.neighborhood.centre or 0), body.q, -1)
    for state in range(body.q):
        _join(classes, np.array(state), np.unique(table[:, state]))


def _join_by_solver(classes: Array, local: LocalRule, progress: Progress) -> None:
    from ncca_tui.engine.solving.satisfying import satisfy

    body = local.body
    centre = local.neighborhood.centre or 0
    while classes.any():
        terms = Terms()
        inputs = body.variables(terms, range(len(body.input_sizes)))
        before = mapped(terms, inputs[centre], dict(enumerate(classes.tolist())))
        after = body.express(terms, inputs, classes.tolist())
        found = satisfy(terms, terms.apply("!=", before, after), "Looking for walls", progress)
        if found is None:
            return
        word = [found.get(at, 0) for at in range(len(inputs))]
        _join(classes, np.array(word[centre]), np.array(body.result_for(word)))
