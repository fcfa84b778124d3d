"""The signals of the terminal, while the app has handed it over."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def signals_for_others() -> Iterator[None]:
    """Leave ctrl+c and ctrl+\\ to another program, and let ctrl+z stop both it and the app."""
    # Unlike an ignored signal, a handled one has its usual effect again in a child.
    wanted: dict[str, Any] = dict.fromkeys(("SIGINT", "SIGQUIT"), lambda *_: None)
    wanted["SIGTSTP"] = signal.SIG_DFL
    known = {getattr(signal, name): wanted[name] for name in wanted if hasattr(signal, name)}
    before = {number: signal.signal(number, handler) for number, handler in known.items()}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def stop_until_resumed() -> None:
    """Stop as ctrl+z would. With no shell to resume the job, the system lets it run on."""
    if hasattr(signal, "SIGTSTP"):
        os.killpg(0, signal.SIGTSTP)
