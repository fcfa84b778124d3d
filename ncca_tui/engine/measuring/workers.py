"""Who does the work of many runs: what it asks of any workers, and processes on this machine."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Protocol

from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.memory import keep_freed_blocks

Task = Callable[[], Any]


class Workers(Protocol):
    def threads(self) -> int:
        """Say how many tasks can run at once just now."""

    def submit(self, task: Task) -> Future[Any]:
        """Hand over a task, which must be one that pickles."""

    def result(self, future: Future[Any]) -> Any:
        """Give the result of a task that has ended, or raise what went wrong."""


@dataclass(frozen=True)
class _Processes:
    pool: ProcessPoolExecutor
    jobs: int

    def threads(self) -> int:
        return self.jobs

    def submit(self, task: Task) -> Future[Any]:
        try:
            return self.pool.submit(task)
        except OSError as error:
            raise LimitError(f"{self.jobs} processes could not start: {error.strerror}") from None

    def result(self, future: Future[Any]) -> Any:
        return future.result()


def _prepare_worker() -> None:
    # ctrl+c is left to the main process, so that the rows are kept.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    keep_freed_blocks()


@contextmanager
def processes(jobs: int) -> Iterator[Workers]:
    # Forking is unsafe beside threads.
    context = multiprocessing.get_context("spawn")
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, context, _prepare_worker)
    try:
        yield _Processes(pool, jobs)
    except BrokenExecutor:
        advice = "in a script, put the call under 'if __name__ == \"__main__\":'"
        raise LimitError(f"a worker process died, perhaps for lack of memory; {advice}") from None
    except (KeyboardInterrupt, GeneratorExit):
        # A task may have hours to go.
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
