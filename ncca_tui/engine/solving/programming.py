"""Integer programs, solved by HiGHS. It computes in floating point, so check what it gives."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ncca_tui.engine.automaton import budget
from ncca_tui.engine.automaton.arrays import Array
from ncca_tui.engine.automaton.memory import resident_bytes
from ncca_tui.engine.automaton.progress import Progress
from ncca_tui.engine.solving.watching import out_of_time, report, watched

# Time for HiGHS to notice its own limit, and hand over the best that it has.
_GRACE_SECONDS = 1.0


class Solution(NamedTuple):
    values: Array
    optimal: bool


class IntegerProgram:
    def __init__(self) -> None:
        import highspy

        self._solver = highspy.Highs()  # type: ignore[no-untyped-call]
        self._solver.silent()
        self._solver.setOptionValue("threads", 1)

    def add_unknowns(
        self, count: int, low: ArrayLike, high: ArrayLike, cost: ArrayLike = 0, whole: bool = True
    ) -> Array:
        """Their numbers."""
        solver = self._solver
        numbers = solver.getNumCol() + np.arange(count, dtype=np.int32)
        solver.addVars(count, np.full(count, low, float), np.full(count, high, float))
        solver.changeColsCost(count, numbers, np.full(count, cost, float))
        solver.changeColsIntegrality(count, numbers, np.full(count, whole, np.uint8))
        return numbers

    def add_rows(
        self, unknowns: Array, factors: ArrayLike, low: ArrayLike, high: ArrayLike
    ) -> None:
        """For each row of unknowns, bounds on the sum of their multiples."""
        count = len(unknowns)
        multiples = np.broadcast_to(factors, unknowns.shape).astype(float)
        used = multiples != 0
        lengths = used.sum(axis=1)
        starts = (np.cumsum(lengths) - lengths).astype(np.int32)
        bounds = (np.full(count, low, float), np.full(count, high, float))
        self._solver.addRows(
            count,
            *bounds,
            int(lengths.sum()),
            starts,
            unknowns[used].astype(np.int32),
            multiples[used],
        )

    def minimise(self, stage: str, progress: Progress, gap: float = 0.0) -> Solution | None:
        """The best solution found in time, or None if there is none. Else a `BudgetError`.

        With a `gap`, it stops once the cost is within that share of the least.
        """
        import highspy

        solver = self._solver
        report(progress, stage)
        solver.setOptionValue("time_limit", budget.seconds_left())
        solver.setOptionValue("mip_rel_gap", gap)
        solver.HandleUserInterrupt = True
        before = resident_bytes()
        with budget.extended(_GRACE_SECONDS):
            watched(
                solver.run,
                solver.cancelSolve,
                lambda: resident_bytes() - before,
                partial(report, progress, stage),
            )
        status = solver.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        is_optimal = status in (
            highspy.HighsModelStatus.kOptimal,
            highspy.HighsModelStatus.kModelEmpty,
        )
        if (
            not is_optimal
            and solver.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible
        ):
            raise out_of_time()
        return Solution(np.rint(solver.getSolution().col_value).astype(np.int64), is_optimal)
