"""Running a solver's blocking call so that it reports, keeps to its budget and can be stopped."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress

Value = TypeVar("Value")
_POLL_SECONDS = 0.05


class BudgetError(LimitError):
    """The solver gave no answer within its budget."""


def out_of_time() -> BudgetError:
    seconds = budget.seconds_allowed()
    return BudgetError(f"the solver's {seconds:g} s ran out; --seconds gives it more")


def report(progress: Progress, stage: str) -> None:
    progress(stage, budget.share_spent())
    if not budget.seconds_left():
        raise out_of_time()


def watched(
    call: Callable[[], Value],
    stop: Callable[[], object],
    memory: Callable[[], int],
    progress: Callable[[], None],
) -> Value:
    """Run the call on a thread of its own, since signals reach only one that is running Python."""
    outcome: Future[Value] = Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    try:
        while not wait([outcome], _POLL_SECONDS).done:
            progress()
            if memory() > limits.SOLVER_BYTES.most:
                most = limits.SOLVER_BYTES.most / 10**9
                raise BudgetError(f"the solver needed over {most:g} GB of memory")
    finally:
        # A request to stop is lost if it comes before the search has begun.
        for _ in range(10):
            if not outcome.done():
                stop()
                wait([outcome], _POLL_SECONDS)
    return outcome.result()
