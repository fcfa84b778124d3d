"""Long work on a thread of its own, so that the keys stay live."""

import contextvars
import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from typing import Any, Generic, Self, TypeVar

from ncca_tui.engine.base.errors import LimitError, NccaError
from ncca_tui.engine.base.progress import Progress

Result = TypeVar("Result")


class _StoppedError(Exception):
    pass


class Job(Generic[Result]):
    """The thread only sets these attributes. The app reads them, and does all the drawing."""

    def __init__(self, work: Callable[[Progress], Result]) -> None:
        self._work = work
        self.stage = "Working"
        self.done: float | None = None
        self.result: Result | None = None
        self.error: NccaError | None = None
        self.started = False
        self.stopped = False
        self.ended: Future[None] = Future()
        self.ended.set_running_or_notify_cancel()

    def start(self) -> Self:
        self.started = True
        # A daemon, so that a step that is slow to notice a stop cannot hold up the exit.
        threading.Thread(
            target=contextvars.copy_context().run, args=[self._run], daemon=True
        ).start()
        return self

    @property
    def running(self) -> bool:
        return not (self.ended.done() or self.stopped)

    def stop(self) -> None:
        self.stopped = self.stopped or not self.ended.done()

    def _report(self, stage: str, done: float | None) -> None:
        if self.stopped:
            raise _StoppedError
        self.stage = stage
        self.done = done

    def _run(self) -> None:
        try:
            self.result = self._work(self._report)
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


class Jobs(dict[Hashable, Job[Any]]):
    """Jobs by name. One that is dropped starts afresh when it is next needed."""

    def drop(self, *names: Hashable) -> None:
        for name in names:
            if name in self:
                self.pop(name).stop()

    def drop_unfinished(self) -> None:
        self.drop(*[name for name, job in self.items() if job.running or job.stopped])
