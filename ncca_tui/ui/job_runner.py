"""The part of the app that starts jobs and follows them."""

import asyncio
import concurrent.futures
from collections.abc import Callable, Hashable
from inspect import isawaitable
from typing import Any

from textual.app import App

from ncca_tui.engine.automaton.progress import Progress
from ncca_tui.render.text import Role
from ncca_tui.workspace.jobs import Job, Result

_GLANCE_SECONDS = 0.03
_HOLD_SECONDS = 0.3
_REPORT_SECONDS = 0.1


class WorkingApp(App[None]):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._stoppable: set[Job[Any]] = set()

    def repaint(self) -> None:
        raise NotImplementedError

    def say(self, text: str, role: Role = "") -> None:
        raise NotImplementedError

    def job(
        self, jobs: dict[Hashable, Job[Any]], name: Hashable, work: Callable[[Progress], Result]
    ) -> Job[Result]:
        """The job of this name, which is started if there is none."""
        if name not in jobs:
            jobs[name] = self.start(work)
        return jobs[name]

    def start(
        self,
        work: Callable[[Progress], Result],
        then: Callable[[Result], Any] | None = None,
        announce: bool = False,
        background: bool = False,
    ) -> Job[Result]:
        """Run work on a thread, and pass its result to `then`.

        `announce` is for work whose progress and errors no screen shows. Work in the `background`
        is not waited for, nor stopped by esc.
        """
        job = Job(work) if background else self.launch(work)
        if not background:
            # Most answers are instant, and should appear without a flash of "working" first.
            concurrent.futures.wait([job.ended], _GLANCE_SECONDS)
        self.follow(job, then, announce)
        return job

    def launch(self, work: Callable[[Progress], Result]) -> Job[Result]:
        """Start work that esc stops. The caller follows it."""
        self._stoppable.add(job := Job(work))
        return job

    async def see_through(
        self, job: Job[Result], then: Callable[[Result], Any], announce: bool = False
    ) -> None:
        """Follow a job, holding back the next keys for a moment: they are meant for its result."""
        await asyncio.wait([asyncio.wrap_future(job.ended)], timeout=_HOLD_SECONDS)
        if job.running:
            self.follow(job, then, announce)
        else:
            await self._follow(job, then, announce)

    def follow(
        self, job: Job[Result], then: Callable[[Result], Any] | None = None, announce: bool = False
    ) -> None:
        async def later() -> None:
            # From Python 3.12 on, a worker starts inside this call, which may be part of a repaint.
            await asyncio.sleep(0)
            await self._follow(job, then, announce)

        work: Any = later
        self.run_worker(work)

    async def _follow(
        self, job: Job[Result], then: Callable[[Result], Any] | None, announce: bool
    ) -> None:
        ended = asyncio.wrap_future(job.ended)
        while job.running:
            await asyncio.wait([ended], timeout=_REPORT_SECONDS)
            if announce:
                self.say(f"{job.stage}… esc stops" if job.running else "")
            self.repaint()
        self._stoppable.discard(job)
        if job.stopped:
            return
        job.ended.result()
        if job.error and announce:
            self.say(str(job.error), "no")
        if job.result is not None and then and isawaitable(outcome := then(job.result)):
            await outcome
        self.repaint()

    def stop_jobs(self) -> bool:
        running = [job for job in self._stoppable if job.running]
        for job in running:
            job.stop()
        return bool(running)
