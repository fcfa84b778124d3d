"""The evidence for a run whose total changed."""

from contextlib import suppress

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.evidence import Witness
from ncca_tui.engine.conservation.examples.shrinking import cut_down
from ncca_tui.engine.conservation.verdict import check
from ncca_tui.engine.measuring.points.measurement import Point
from ncca_tui.engine.measuring.points.trials import Trial
from ncca_tui.engine.running.run import Run
from ncca_tui.engine.running.runs import advance


def witness_of(rule: Rule, point: Point, progress: Progress) -> Witness | None:
    """Take the step of the leak again, and cut it down. With ends, find a step on a torus."""
    assert point.findings.leak
    number, time = point.findings.leak
    rule, _ = point.first_run(rule)
    if rule.boundary:
        with suppress(LimitError):
            return check(rule.on_torus(), progress).witness
        return None
    seed = point.seeds[number]
    cells = advance(rule, Trial(point.setup, seed).first_cells(), time, progress, seed)
    step = Run(rule, cells, seed).snapshot(cells, time)
    claim = Claim.of(rule)
    return Witness(claim, cut_down(claim, step, progress), shortest=False)
