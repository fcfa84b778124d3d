"""How far the terminal is behind, so that frames are dropped and never queued."""

import itertools
import math
import os
import time
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import NamedTuple, TextIO

_FIRST_WINDOW = 2000
_LEAST_WINDOW = 500
_QUEUED_SECONDS = 0.05
_UNANSWERED_REQUESTS = 3
_REPEAT_SECONDS = 0.2
_STALL_SECONDS = 0.1
_RETRY_SECONDS = 30
_FIRST_ANSWER_SECONDS = 0.5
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
    ahead: int
    """The bytes that were on their way when it was made."""


class Link:
    """Two things tell that output is backing up.

    On a slow line, writes block. Over SSH they do not, because the server buffers megabytes. So
    there the terminal is asked for its cursor position after each frame, and its answer says that
    the frame has arrived. Each request is made from another column, so an answer says which
    request it is for, and that all earlier ones are done with.

    The window is how much may be on its way. It follows the answers' delay, so that it keeps a far
    link full, and a key's result never waits long behind older output.
    """

    def __init__(
        self, env: Mapping[str, str] = os.environ, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._clock = clock
        self.remote = any(name in env for name in ("SSH_CONNECTION", "SSH_TTY", "SSH_CLIENT"))
        self.slow = self.remote
        self.on_hangup: Callable[[], None] = lambda: None
        self.on_room: Callable[[], None] = lambda: None
        """Called from any thread when more may be sent."""
        self.on_resize: Callable[[int, int], None] = lambda width, height: None
        self.behind = False
        """Whether a part of the last frame has not been sent."""
        self._window = _FIRST_WINDOW
        self._round_trip = math.inf
        # Each counter has one writing thread, so no lock is needed.
        self._queued = self._written = self._arrived = 0
        self._requests: deque[_Request] = deque()
        self._tags = itertools.cycle(_TAGS)
        self._last_answer: float | None = None

    def note_queued(self, text: str) -> None:
        self._queued += len(text.encode(errors="replace"))

    def note_written(self, text: str, seconds: float) -> None:
        self._written += len(text.encode(errors="replace"))
        if seconds > _SLOW_WRITE_SECONDS and 1000 < len(text) < seconds * _SLOW_BYTES_A_SECOND:
            self.slow = True
        if self._written == self._queued:
            self.on_room()

    def request(self) -> str:
        """Return the cursor query to send after a frame. A silent terminal seldom gets one."""
        pending = list(self._requests)
        if not self.slow:
            return ""
        if len(pending) >= _UNANSWERED_REQUESTS and not self._answering:
            if self._clock() - pending[-1].time < _RETRY_SECONDS:
                return ""
            self._requests.clear()
        return self._new_request()

    def reminder(self) -> str:
        """Return another cursor query if the awaited answer may have been lost."""
        pending = list(self._requests)
        due = pending and self._answering and self._clock() - pending[-1].time > _REPEAT_SECONDS
        return self._new_request() if due and len(pending) < len(_TAGS) else ""

    def _new_request(self) -> str:
        tag = next(self._tags)
        if not self._requests:
            self._arrived = max(self._arrived, self._queued - self._window)
        ahead = self._queued - self._arrived
        self._requests.append(_Request(tag, self._queued, self._clock(), ahead))
        return f"\x1b7\x1b[{tag}G\x1b[6n\x1b8"

    def note_report(self, column: int) -> None:
        tags = [request.tag for request in list(self._requests)]
        settled = tags.index(column) + 1 if column in tags else 1
        with suppress(IndexError):
            for _ in range(settled):
                request = self._requests.popleft()
                self._arrived = request.queued
                self._last_answer = self._clock()
            self._fit_window(request)
        self.on_room()

    def _fit_window(self, answered: _Request) -> None:
        delay = max(self._clock() - answered.time, 1e-3)
        self._round_trip = min(self._round_trip, delay)
        fitting = int(answered.ahead * (self._round_trip + _QUEUED_SECONDS) / delay)
        if fitting >= answered.ahead:
            # Where nothing queued up, the line's rate is still unknown, so try much more.
            growth = _QUEUED_SECONDS / max(delay - self._round_trip, _QUEUED_SECONDS / 8)
            fitting = max(self._window, int(answered.ahead * growth))
        self._window = max(_LEAST_WINDOW, fitting)

    def _overdue(self, patience: float) -> bool:
        """Say whether the oldest request has waited longer than a slow line would explain."""
        for oldest in list(self._requests)[:1]:
            waited = self._clock() - max(oldest.time, self._last_answer or 0)
            ahead = oldest.queued - self._arrived if self._last_answer is not None else 0
            return waited > patience + ahead / _SLOWEST_BYTES_A_SECOND
        return False

    @property
    def _answering(self) -> bool:
        return self._last_answer is not None and not self._overdue(_SILENT_SECONDS)

    @property
    def stalled(self) -> bool:
        """Say whether answers have stopped for a moment, which a merely slow line does not do."""
        return self._overdue(min(self._round_trip, _SILENT_SECONDS) + _STALL_SECONDS)

    @property
    def answer_may_come(self) -> bool:
        is_expected = self.remote or self._last_answer is not None
        patience = _LOST_SECONDS if is_expected else _REPEAT_SECONDS
        return bool(self._requests) and not self._overdue(patience)

    def forget_requests(self) -> None:
        self._requests.clear()
        self._arrived = self._queued

    @property
    def room(self) -> float:
        """Return how many bytes may be sent now."""
        if self._written < self._queued:
            return 0
        if not self.slow:
            return math.inf
        is_unheard = self.remote and self._last_answer is None
        is_first = is_unheard and not self._overdue(_FIRST_ANSWER_SECONDS)
        if not self._requests or not (self._answering or is_first):
            return self._window
        free = self._window - (self._queued - self._arrived)
        # Slivers would be mostly requests.
        return free if 3 * free >= self._window and len(self._requests) < len(_TAGS) // 2 else 0

    @property
    def busy(self) -> bool:
        return self.behind or not self.room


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
        """Do nothing, since every write is flushed already."""

    def fileno(self) -> int:
        return self._file.fileno()
