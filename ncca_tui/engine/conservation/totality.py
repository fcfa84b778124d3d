"""Proving that a body always gives a state. A large formula was only sampled when it was read."""

import numpy as np

from ncca_tui.engine.automaton.body import QUICK_TABLE, Body
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.terms.graph import Terms


def require_total(body: Body, progress: Progress) -> None:
    """Raise the error of the body, or of one that it is made from, if it can fail."""
    if body.has_table:
        return
    if body.entries > QUICK_TABLE and body.expressible:
        prove_total(body, progress)
    elif body.origins:
        for origin in body.origins:
            require_total(origin, progress)
    else:
        body.table(progress)


def prove_total(body: Body, progress: Progress) -> None:
    """Ask the solver for inputs on which an expressible body fails, and raise that failure."""
    from ncca_tui.engine.solving.satisfying import satisfy

    terms = Terms()
    places = range(len(body.input_sizes))
    inputs = body.variables(terms, places)
    failure = body.express_failure(terms, inputs)
    word = satisfy(terms, failure, "Proving that the rule stays in its states", progress)
    if word is not None:
        body.compute([np.array([word.get(place, 0)]) for place in places])
        raise AssertionError("the solver's failing word did not fail")
