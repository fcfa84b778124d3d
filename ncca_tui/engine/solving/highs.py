"""One call of HiGHS. Run as a program, it reads a problem and writes what it finds as it goes."""

import pickle
import sys
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

import numpy as np

from ncca_tui.engine.base.arrays import Array

Status = Literal["optimal", "infeasible", "unfinished"]
Report = Callable[[Status, Array | None], None]


class Problem(NamedTuple):
    unknowns: list[tuple[Array, Array, Array]]
    """Groups of whole unknowns: their least values, greatest values and costs."""
    rows: list[tuple[Array, Array, Array, Array, Array]]
    """Groups of sparse rows: their bounds, where each begins, its unknowns and their factors."""
    gap: float


def solve(problem: Problem, seconds: float, report: Report) -> None:
    """Report each better solution as it is found, and last of all how the search ended."""
    import highspy

    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.silent()
    for option, value in {"threads": 1, "time_limit": seconds, "mip_rel_gap": problem.gap}.items():
        solver.setOptionValue(option, value)
    for low, high, cost in problem.unknowns:
        count = len(low)
        numbers = solver.getNumCol() + np.arange(count, dtype=np.int32)
        solver.addVars(count, low, high)
        solver.changeColsCost(count, numbers, cost)
        solver.changeColsIntegrality(count, numbers, np.ones(count, np.uint8))
    for low, high, starts, unknowns, factors in problem.rows:
        solver.addRows(len(low), low, high, len(unknowns), starts, unknowns, factors)
    improved = solver.cbMipImprovingSolution
    improved.subscribe(lambda event: report("unfinished", _whole(event.data_out.mip_solution)))
    solver.run()
    status = solver.getModelStatus()
    if status == highspy.HighsModelStatus.kInfeasible:
        report("infeasible", None)
    elif status in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kModelEmpty):
        report("optimal", _whole(solver.getSolution().col_value))
    elif solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
        report("unfinished", _whole(solver.getSolution().col_value))


def _whole(values: Any) -> Array:
    return np.asarray(np.rint(values), np.int64)


def _write(status: Status, values: Array | None) -> None:
    pickle.dump((status, values), sys.stdout.buffer)
    sys.stdout.buffer.flush()


if __name__ == "__main__":
    fields, seconds = pickle.load(sys.stdin.buffer)
    solve(Problem(*fields), seconds, _write)
