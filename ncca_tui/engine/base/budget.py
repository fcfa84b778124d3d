"""The time that a solver may take. All the solver calls behind one answer share it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ncca_tui.engine.base.errors import InputError

DEFAULT_SECONDS = 60.0

_seconds: ContextVar[float] = ContextVar("seconds", default=DEFAULT_SECONDS)
_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


@contextmanager
def allowing(seconds: float | None) -> Iterator[None]:
    """Give each answer in this block so many seconds. None changes nothing."""
    if seconds is not None and not 0 <= seconds <= 10**6:
        raise InputError(f"the seconds must be between 0 and a million, not {seconds:g}")
    token = _seconds.set(_seconds.get() if seconds is None else seconds)
    try:
        yield
    finally:
        _seconds.reset(token)


@contextmanager
def one_answer() -> Iterator[None]:
    """Start the clock, unless this is part of a larger answer."""
    token = _deadline.set(_deadline.get() or time.monotonic() + _seconds.get())
    try:
        yield
    finally:
        _deadline.reset(token)


def seconds_allowed() -> float:
    return _seconds.get()


def seconds_left() -> float:
    deadline = _deadline.get()
    return _seconds.get() if deadline is None else max(0.0, deadline - time.monotonic())


def share_spent() -> float:
    return max(0, 1 - seconds_left() / _seconds.get()) if _seconds.get() else 1.0
