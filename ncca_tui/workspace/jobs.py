"""Long work on a thread of its own, so that the keys stay live."""

import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from typing import Any, Generic, TypeVar

from ncca_tui.engine.automaton.errors import LimitError, NccaError
from ncca_tui.engine.automaton.progress import Progress

Result = TypeVar("Result")


class _StoppedError(Exception):
    pass


class Job(Generic[Result]):
    """The thread only sets these attributes. The app reads them, and does all the drawing."""

    def __init__(self, work: Callable[[Progress], Result]) -> None:
        self.stage = "Working"
        self.done: float | None = None
        self.result: Result | None = None
        self.error: NccaError | None = None
        self.stopped = False
        self.ended: Future[None] = Future()
        self.ended.set_running_or_notify_cancel()
        # A daemon, so that a step that is slow to notice a stop cannot hold up the exit.
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    @property
    def running(self) -> bool:
        return not (self.ended.done() or self.stopped)

    def stop(self) -> None:
        self.stopped = self.stopped or not self.ended.done()

    def _report(self, stage: str, done: float | None) -> None:
        if self.stopped:
            raise _StoppedError
        self.stage, self.done = stage, done

    def _run(self, work: Callable[[Progress], Result]) -> None:
        try:
            self.result = work(self._report)
        except _StoppedError:
            pass
        except NccaError as error:
            self.error = error
        except MemoryError:
            self.error = LimitError("there is not enough memory for this")
        except Exception as fault:
            self.ended.set_exception(fault)
            return
        self.ended.set_result(None)


def drop(jobs: dict[Hashable, Job[Any]], name: Hashable) -> None:
    """Stop and forget a job, so that it starts afresh when it is next needed."""
    if job := jobs.pop(name, None):
        job.stop()


def drop_unfinished(jobs: dict[Hashable, Job[Any]], name: Hashable) -> None:
    if (job := jobs.get(name)) and (job.running or job.stopped):
        drop(jobs, name)
