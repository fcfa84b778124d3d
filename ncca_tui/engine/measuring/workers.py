"""Who does the work of many runs: what it asks of any workers, and processes on this machine."""

import multiprocessing
import os
import signal
import threading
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
    # ctrl+c and a hang-up are left to the main process, so that the rows are kept.
    for name in {"SIGINT", "SIGHUP"} & vars(signal).keys():
        signal.signal(getattr(signal, name), signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    keep_freed_blocks()


def _end_with_parent() -> None:
    """Leave no worker behind, even where the main process is killed outright."""
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


@contextmanager
def _hang_up_held_back() -> Iterator[None]:
    """Shield the helper that a pool starts, whose death by a hang-up would print a traceback."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGHUP})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def processes(jobs: int) -> Iterator[Workers]:
    # Forking is unsafe beside threads.
    context = multiprocessing.get_context("spawn")
    others = set(multiprocessing.active_children())
    with _hang_up_held_back():
        pool = ProcessPoolExecutor(jobs, context, _prepare_worker)
    try:
        yield _Processes(pool, jobs)
    except BrokenExecutor:
        advice = "in a script, put the call under 'if __name__ == \"__main__\":'"
        raise LimitError(f"a worker process died, perhaps for lack of memory; {advice}") from None
    except BaseException:
        # A task may have hours to go.
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
