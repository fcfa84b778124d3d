"""Asking z3 for values that make a term other than 0."""

from collections.abc import Hashable
from functools import partial

from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.solving.smtlib import Script
from ncca_tui.engine.solving.watching import BudgetError, report, watched
from ncca_tui.engine.terms.graph import Term, Terms

_FIRST_TURN_SECONDS = 2.0


def satisfy(terms: Terms, root: Term, stage: str, progress: Progress) -> dict[Hashable, int] | None:
    """Find values for the variables, prove with None that there are none, or raise `BudgetError`.

    Neither encoding is always the quicker, so they take turns, each time for longer.
    """
    if terms.constant(root) is not None:
        return {} if terms.constant(root) else None
    require_small(terms)
    bit_vectors = _suits_bit_vectors(terms, root)
    seconds = _FIRST_TURN_SECONDS
    with budget.one_answer():
        while True:
            for encoding, share in ((bit_vectors, 1.0), (not bit_vectors, 0.5)):
                report(progress, stage)
                script = Script(terms, root, encoding)
                answer = ask(script, seconds * share, stage, progress)
                if isinstance(answer, dict):
                    return script.values(answer)
                if answer is False:
                    return None
            seconds = min(4 * seconds, budget.seconds_allowed())


def require_small(terms: Terms) -> None:
    if len(terms.operations) > limits.SOLVER_TERMS.most:
        raise BudgetError(limits.SOLVER_TERMS.error("more").cause)


def _suits_bit_vectors(terms: Terms, root: Term) -> bool:
    """Tell whether a term multiplies or divides by unknowns, or mostly tests for single states."""
    tests = 0
    sums = 0
    for term in terms.needed_for([root]):
        kind, arguments, _ = terms.operations[term]
        if kind in ("*", "//", "%") and terms.constant(arguments[1]) is None:
            if not any(map(terms.is_bit, arguments)):
                return True
        elif arguments and terms.operations[arguments[0]].kind == "variable":
            tests += kind == "=="
            sums += kind != "==" and not terms.is_bit(arguments[0])
    return tests > 2 * sums


def ask(
    script: Script, seconds: float, stage: str, progress: Progress
) -> dict[str, int] | bool | None:
    """Return the constants of a model, False if there is none, or None if time ran out."""
    import z3

    # A context is for one thread, and the app may ask two questions at once.
    context = z3.Context()
    solver = z3.SolverFor("QF_FD", context) if script.bit_vectors else z3.Solver(ctx=context)
    solver.set(timeout=max(1, int(1000 * min(seconds, budget.seconds_left()))), ctrl_c=False)

    def solve() -> dict[str, int] | bool | None:
        solver.from_string(script.text)
        status = solver.check()
        if status != z3.sat:
            return False if status == z3.unsat else None
        model = solver.model()
        constants = {name.name(): model[name] for name in model.decls() if not name.arity()}
        return {
            name: int(z3.is_true(value)) if z3.is_bool(value) else value.as_long()
            for name, value in constants.items()
        }

    on_progress = partial(report, progress, stage)
    return watched(solve, context.interrupt, z3.Z3_get_estimated_alloc_size, on_progress)
