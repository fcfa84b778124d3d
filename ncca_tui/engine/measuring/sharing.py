"""Doing tasks here, in several processes or on a cluster, with the same results in any case."""

import itertools
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from dataclasses import dataclass
from typing import TypeVar

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.measuring.cluster import cluster
from ncca_tui.engine.measuring.workers import processes

Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class Sharing:
    jobs: int = 1
    cluster: str | None = None

    def __post_init__(self) -> None:
        if self.jobs < 1:
            raise InputError(f"there must be at least 1 job, not {self.jobs}")
        limits.JOBS.enforce(self.jobs)
        if self.cluster is not None and self.jobs > 1:
            raise InputError("a cluster has its own workers, so it does not go with jobs")

    @property
    def is_here(self) -> bool:
        return self.jobs == 1 and self.cluster is None

    def outcomes(
        self,
        tasks: Iterable[Callable[[], Outcome]],
        report: Callable[[], None],
        warn: Callable[[str], None],
    ) -> Iterator[Outcome]:
        """Yield what the tasks give, in their order. `report` is called now and then."""
        if self.is_here:
            for task in tasks:
                report()
                yield task()
            return
        pending: deque[Future[Outcome]] = deque()
        rest = iter(tasks)
        with processes(self.jobs) if self.cluster is None else cluster(self.cluster, warn) as team:
            while True:
                # A few tasks ahead keep the workers busy, and billions of them out of memory.
                room = 4 * max(1, team.threads()) - len(pending)
                pending.extend(map(team.submit, itertools.islice(rest, max(0, room))))
                if not pending:
                    return
                report()
                if wait([pending[0]], timeout=0.2).done:
                    yield team.result(pending.popleft())
