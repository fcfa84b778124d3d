"""Starting jobs and following them. Drawing only asks for a job, which starts afterwards."""

import asyncio
import concurrent.futures
from collections.abc import Callable, Hashable
from inspect import isawaitable
from typing import Any

from textual.app import App

from ncca_tui.engine.base.progress import Progress
from ncca_tui.render.text import Role
from ncca_tui.ui.app_keys import app_key
from ncca_tui.workspace.jobs import Job, Jobs, Result

_GLANCE_SECONDS = 0.03
_HOLD_SECONDS = 0.3
_REPORT_SECONDS = 0.1
# A thread would take half the interpreter from the frame that asked for it.
_FRAME_FIRST_SECONDS = 0.1

Then = Callable[[Result], Any]


class JobRunner:
    def __init__(
        self, app: App[None], repaint: Callable[[], None], say: Callable[[str, Role], None]
    ) -> None:
        self._app = app
        self._repaint = repaint
        self._say = say
        self._stoppable: set[Job[Any]] = set()
        self._requested: dict[Job[Any], bool] = {}
        self.held = True
        """While set, jobs that are requested do not start."""

    def request(
        self,
        jobs: Jobs,
        name: Hashable,
        work: Callable[[Progress], Result],
        background: bool = False,
    ) -> Job[Result]:
        """Return the named job. One in the `background` is not awaited, nor stopped by a key."""
        if name not in jobs:
            jobs[name] = Job(work)
            self._requested[jobs[name]] = background
            self._app.call_next(self._repaint_if_requested)
        return jobs[name]

    def _repaint_if_requested(self) -> None:
        if self._requested and not self.held:
            self._repaint()

    def start_requested(self) -> bool:
        """Start the requested jobs, wait a moment for quick ones, and say whether any ended."""
        if self.held:
            return False
        requested = self._requested
        self._requested = {}
        awaited = [job for job, background in requested.items() if not background]
        for job in awaited:
            self._stoppable.add(job.start())
        ended = concurrent.futures.wait([job.ended for job in awaited], _GLANCE_SECONDS).done
        for job, background in requested.items():
            self.follow(job, starts_later=background)
        return bool(ended)

    def launch(self, work: Callable[[Progress], Result]) -> Job[Result]:
        """Start work that a key can stop. The caller follows it."""
        job = Job(work).start()
        self._stoppable.add(job)
        return job

    async def see_through(
        self, job: Job[Result], then: Then[Result], announce: bool = False
    ) -> None:
        """Follow a job, holding back the next keys for a moment: they are meant for its result."""
        await asyncio.wait([asyncio.wrap_future(job.ended)], timeout=_HOLD_SECONDS)
        if job.running:
            self.follow(job, then, announce)
        else:
            await self._follow(job, then, announce)

    def follow(
        self,
        job: Job[Result],
        then: Then[Result] | None = None,
        announce: bool = False,
        starts_later: bool = False,
    ) -> None:
        """Pass the result to `then`. `announce` is for progress and errors that no screen shows."""

        async def later() -> None:
            # From Python 3.12 on, a worker starts inside this call, which may be part of a repaint.
            await asyncio.sleep(_FRAME_FIRST_SECONDS if starts_later else 0)
            if starts_later:
                job.start()
            await self._follow(job, then, announce)

        work: Any = later
        self._app.run_worker(work)

    async def _follow(self, job: Job[Result], then: Then[Result] | None, announce: bool) -> None:
        ended = asyncio.wrap_future(job.ended)
        while job.running:
            await asyncio.wait([ended], timeout=_REPORT_SECONDS)
            if announce:
                self._say(f"{job.stage}… {app_key('escape')} stops" if job.running else "", "")
            self._repaint()
        self._stoppable.discard(job)
        if job.stopped:
            return
        job.ended.result()
        if job.error and announce:
            self._say(str(job.error), "no")
        outcome = then(job.result) if then and job.result is not None else None
        if isawaitable(outcome):
            await outcome
        self._repaint()

    def stop_all(self) -> bool:
        running = [job for job in self._stoppable if job.running]
        for job in running:
            job.stop()
        return bool(running)
