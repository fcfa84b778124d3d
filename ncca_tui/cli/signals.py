"""A hang-up or a request to terminate stops a command as ctrl+c does, so that its work is given."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_ENDING = [getattr(signal, name) for name in ("SIGHUP", "SIGTERM") if hasattr(signal, name)]


class Terminated(KeyboardInterrupt):
    def __init__(self, number: int) -> None:
        self.number = number


@contextmanager
def _handled(numbers: list[int], handler: Callable[[int, Any], None]) -> Iterator[None]:
    """Handle some signals for a while. One that is ignored, as under nohup, stays ignored."""
    is_main = threading.current_thread() is threading.main_thread()
    heeded = [each for each in numbers if is_main and signal.getsignal(each) != signal.SIG_IGN]
    before = {number: signal.signal(number, handler) for number in heeded}
    try:
        yield
    finally:
        for number, own in before.items():
            signal.signal(number, own)


@contextmanager
def ending_as_on_interrupt() -> Iterator[None]:
    received: list[int] = []

    def stop(number: int, _: object) -> None:
        # Shells and batch systems send these twice, and the second must not cut the saving short.
        if not received:
            received.append(number)
            raise Terminated(number)

    with _handled(_ENDING, stop):
        yield


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold back all these signals until the end of this block, so that no record is cut in two."""
    caught: list[int] = []
    with _handled([signal.SIGINT, *_ENDING], lambda number, _: caught.append(number)):
        yield
    if caught:
        signal.raise_signal(caught[0])
