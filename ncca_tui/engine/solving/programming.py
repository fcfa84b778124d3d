"""Integer programs, solved by HiGHS. It computes in floating point, so check what it gives.

A long search gets a process of its own. Its memory can then be told from that of other work, and
it can be stopped at any point without losing the best solution so far.
"""

import os
import pickle
import subprocess
import sys
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ncca_tui.engine.base import budget
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.memory import resident_bytes
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.solving import highs
from ncca_tui.engine.solving.watching import BudgetError, out_of_time, report, watched

# A small program is usually solved before a process has started, so it gets a short try here.
_SMALL_PROGRAM = 2000
_SHORT_TRY_SECONDS = 0.5


class Solution(NamedTuple):
    values: Array
    obstacle: str | None
    """What stopped the search, if this is not known to be the best."""


class IntegerProgram:
    def __init__(self, gap: float = 0.0) -> None:
        """Begin a program that is solved once its cost is within the share `gap` of the least."""
        self._problem = highs.Problem([], [], gap)
        self._count = 0
        self._status: highs.Status = "unfinished"
        self._best: Array | None = None

    def add_unknowns(
        self, count: int, low: ArrayLike, high: ArrayLike, cost: ArrayLike = 0
    ) -> Array:
        """Add whole unknowns, and give their numbers."""
        least, greatest, costs = (np.full(count, each, float) for each in (low, high, cost))
        self._problem.unknowns.append((least, greatest, costs))
        self._count += count
        return np.arange(self._count - count, self._count, dtype=np.int32)

    def add_rows(
        self, unknowns: Array, factors: ArrayLike, low: ArrayLike, high: ArrayLike
    ) -> None:
        """Bound, for each row of unknowns, the sum of their multiples."""
        multiples = np.broadcast_to(factors, unknowns.shape).astype(float)
        used = multiples != 0
        lengths = used.sum(axis=1)
        starts = (np.cumsum(lengths) - lengths).astype(np.int32)
        bounds = (np.full(len(unknowns), low, float), np.full(len(unknowns), high, float))
        entries = (unknowns[used].astype(np.int32), multiples[used])
        self._problem.rows.append((*bounds, starts, *entries))

    def minimise(self, stage: str, progress: Progress) -> Solution | None:
        """Give the best solution within the budget, or None if there is none at all.

        If the budget ends before either is known, raise a `BudgetError`.
        """
        report(progress, stage)
        if self._count <= _SMALL_PROGRAM:
            highs.solve(self._problem, min(_SHORT_TRY_SECONDS, budget.seconds_left()), self._note)
        try:
            if self._status == "unfinished":
                self._solve_apart(stage, progress)
        except BudgetError as error:
            if self._best is None:
                raise
            return Solution(self._best, error.cause)
        return None if self._best is None else Solution(self._best, None)

    def _note(self, status: highs.Status, values: Array | None) -> None:
        """Keep a solution unless an earlier try had a better one."""
        self._status = status
        if values is None or self._best is None or self._cost(values) <= self._cost(self._best):
            self._best = values

    def _cost(self, values: Array) -> float:
        return float(np.concatenate([cost for *_, cost in self._problem.unknowns]) @ values)

    def _solve_apart(self, stage: str, progress: Progress) -> None:
        report(progress, stage)
        seconds = budget.seconds_left()
        # Apart from the terminal, ctrl+c misses it. If we are killed, its time limit ends it.
        child = subprocess.Popen(
            [sys.executable, "-P", "-m", highs.__name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            start_new_session=True,
        )

        def converse() -> None:
            assert child.stdin
            assert child.stdout
            with suppress(EOFError, OSError, pickle.UnpicklingError):
                with child.stdin:
                    pickle.dump((tuple(self._problem), seconds), child.stdin)
                while True:
                    self._note(*pickle.load(child.stdout))

        with child:
            memory = partial(resident_bytes, child.pid)
            watched(converse, child.kill, memory, partial(report, progress, stage))
        if child.returncode:
            raise BudgetError("the solver's process died, perhaps for lack of memory")
        if self._status == "unfinished":
            raise out_of_time()
