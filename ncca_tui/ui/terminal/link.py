"""How far the terminal is behind, so that frames are dropped and never queued."""

import itertools
import os
import time
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import NamedTuple, TextIO

_BYTES_IN_FLIGHT = 6000
_UNANSWERED_REQUESTS = 3
_REPEAT_SECONDS = 0.2
_RETRY_SECONDS = 30
_SILENT_SECONDS = 1
_LOST_SECONDS = 5
_SLOWEST_BYTES_A_SECOND = 12_000
_TAGS = range(2, 20)
_SLOW_WRITE_SECONDS = 0.1
_SLOW_BYTES_A_SECOND = 10**6


class _Request(NamedTuple):
    tag: int
    queued: int
    time: float


class Link:
    """Two things tell that output is backing up.

    On a slow line, writes block. Over SSH they do not, because the server buffers megabytes. So
    there the terminal is asked for its cursor position after each frame, and its answer says that
    the frame has arrived. Each request is made from another column, so an answer says which
    request it is for, and that all earlier ones are done with.
    """

    def __init__(
        self, env: Mapping[str, str] = os.environ, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._clock = clock
        self.remote = any(name in env for name in ("SSH_CONNECTION", "SSH_TTY", "SSH_CLIENT"))
        self.slow = self.remote
        self.on_hangup: Callable[[], None] = lambda: None
        self.send: Callable[[str], None] = lambda codes: None
        # Each counter has one writing thread, so no lock is needed.
        self._queued = self._written = self._arrived = 0
        self._requests: deque[_Request] = deque()
        self._tags = itertools.cycle(_TAGS)
        self._last_answer: float | None = None

    def note_queued(self, text: str) -> None:
        self._queued += len(text)

    def note_written(self, text: str, seconds: float) -> None:
        self._written += len(text)
        if seconds > _SLOW_WRITE_SECONDS and 1000 < len(text) < seconds * _SLOW_BYTES_A_SECOND:
            self.slow = True

    def request(self) -> str:
        """What to send after a frame. A terminal that does not answer is seldom asked."""
        pending = list(self._requests)
        if not self.remote:
            return ""
        if len(pending) >= _UNANSWERED_REQUESTS and not self._answering:
            if self._clock() - pending[-1].time < _RETRY_SECONDS:
                return ""
            self._requests.clear()
        return self._new_request()

    def reminder(self) -> str:
        """What to send in place of a frame, in case the answer that is awaited was lost."""
        pending = list(self._requests)
        due = pending and self._answering and self._clock() - pending[-1].time > _REPEAT_SECONDS
        return self._new_request() if due and len(pending) < len(_TAGS) else ""

    def _new_request(self) -> str:
        tag = next(self._tags)
        self._requests.append(_Request(tag, self._queued, self._clock()))
        return f"\x1b7\x1b[{tag}G\x1b[6n\x1b8"

    def note_report(self, column: int) -> None:
        tags = [request.tag for request in list(self._requests)]
        settled = tags.index(column) + 1 if column in tags else 1
        with suppress(IndexError):
            for _ in range(settled):
                self._arrived = self._requests.popleft().queued
                self._last_answer = self._clock()

    def _overdue(self, patience: float) -> bool:
        """Whether the oldest request has waited longer than even a slow line would explain."""
        for oldest in list(self._requests)[:1]:
            waited = self._clock() - max(oldest.time, self._last_answer or 0)
            ahead = oldest.queued - self._arrived if self._last_answer is not None else 0
            return waited > patience + ahead / _SLOWEST_BYTES_A_SECOND
        return False

    @property
    def _answering(self) -> bool:
        return self._last_answer is not None and not self._overdue(_SILENT_SECONDS)

    @property
    def answer_may_come(self) -> bool:
        return bool(self._requests) and not self._overdue(_LOST_SECONDS)

    def forget_requests(self) -> None:
        self._requests.clear()
        self._arrived = self._queued

    @property
    def busy(self) -> bool:
        in_flight = self._queued - self._arrived if self._requests and self._answering else 0
        return self._written < self._queued or in_flight > _BYTES_IN_FLIGHT


class Wire:
    """The terminal as a file that times its writes, and survives the terminal going away."""

    def __init__(self, file: TextIO, link: Link) -> None:
        self._file = file
        self._link = link

    def write(self, text: str) -> None:
        began = time.monotonic()
        try:
            self._file.write(text)
            self._file.flush()
        except OSError:
            self._link.on_hangup()
        self._link.note_written(text, time.monotonic() - began)

    def flush(self) -> None:
        """Every write is flushed already."""

    def fileno(self) -> int:
        return self._file.fileno()
