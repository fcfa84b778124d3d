"""The exact test for a `move`, which asks the solver two small questions in place of one large.

If every particle keeps its weight, the total changes only where two end on one cell.
"""

from collections.abc import Iterator

from ncca_tui.engine.automaton.schedule import CELL, Input
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.bodies.formulas.formula import Formula
from ncca_tui.engine.bodies.formulas.moves import Movement
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.identity import replayed
from ncca_tui.engine.solving.satisfying import satisfy
from ncca_tui.engine.solving.watching import report
from ncca_tui.engine.space.neighborhood import Offset, moved, opposite
from ncca_tui.engine.terms.building import mapped
from ncca_tui.engine.terms.graph import Term, Terms

_STAGE = "Looking for two particles that end on one cell"


def is_about_moves(claim: Claim) -> bool:
    """Tell whether each phase is one `move`, and cells without a particle all weigh the same."""
    schedule = claim.rule.schedule
    weights = claim.weights
    statements = map(schedule.statement_at, range(schedule.period))
    moves = [each for each in statements if isinstance(each, Movement)]
    if weights is None or len(moves) < schedule.period:
        return False
    # The rule's own states lose their fields when they are given other numbers.
    states = moves[0].states
    return not states.fields or len(set(weights[:: states.fields[0].size])) == 1


def failure_of_moves(claim: Claim, progress: Progress) -> Snapshot | bool:
    """Find a step that changes the total. Give False as a proof that none does, or else True."""
    schedule = claim.rule.schedule
    for phase in range(schedule.period):
        for place, _ in schedule.at(phase):
            for terms, question in _questions(claim, phase, place, progress):
                values = satisfy(terms, question, _STAGE, progress)
                if values is not None:
                    # What is lost here may be made up for elsewhere, which this test cannot tell.
                    return replayed(claim, values, phase) or True
    return False


class _Particle:
    """The terms of the particle in one cell, in variables named by their inputs."""

    def __init__(self, terms: Terms, claim: Claim, phase: int, cell: Offset, rival: Offset) -> None:
        """Take for granted that the `rival` cell holds a particle, which cuts a long look short."""
        local = claim.rule.schedule.local_rule_at(phase, cell)
        body = local.body
        assert isinstance(body, Formula)
        assert isinstance(body.statement, Movement)
        keys = [Input(moved(offset, cell), layer) for offset, layer in local.inputs]
        inputs = dict(zip(keys, body.variables(terms, keys), strict=True))
        if rival != cell and Input(rival, CELL) in inputs and body.radices[:1] == (2,):
            _, *others = terms.digits_of(inputs[Input(rival, CELL)], body.radices)
            inputs[Input(rival, CELL)] = terms.packed([terms.number(1), *others], body.radices)
        is_there, becomes, by = body.statement.particle
        roots = [is_there, becomes.number, *by]
        self.is_there, self.next_number, *self.by = body.copy(terms, list(inputs.values()), roots)
        self.position = inputs[Input(cell, CELL)]
        self.statement = body.statement


def _questions(
    claim: Claim, phase: int, place: Offset, progress: Progress
) -> Iterator[tuple[Terms, Term]]:
    """Ask whether the particle at a place can change its weight, or land with an earlier one."""
    assert claim.quantity.weights
    terms = Terms()
    own = _Particle(terms, claim, phase, place, place)
    by_position = dict(enumerate(claim.quantity.weights))
    by_number = dict(zip(own.statement.numbers, claim.quantity.weights, strict=True))
    weights = (mapped(terms, own.position, by_position), mapped(terms, own.next_number, by_number))
    yield terms, terms.apply("min", own.is_there, terms.apply("!=", *weights))
    jumps = own.statement.jumps
    distances = {moved(one, opposite(other)) for one in jumps for other in jumps}
    meetings = []
    for distance in sorted(each for each in distances if each > (0,) * len(place)):
        report(progress, _STAGE)
        earlier = _Particle(terms, claim, phase, moved(place, opposite(distance)), place)
        tests = [
            terms.apply("==", far, terms.apply("+", near, terms.number(apart)))
            for far, near, apart in zip(earlier.by, own.by, distance, strict=True)
        ]
        meetings.append(terms.fold("min", [earlier.is_there, *tests]))
        limits.SOLVER_TERMS.enforce(len(terms.operations))
    yield terms, terms.apply("min", own.is_there, terms.fold("max", meetings, 0))
