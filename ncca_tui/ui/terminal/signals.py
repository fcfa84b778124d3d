"""The signals of the terminal, while the app has handed it over."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def signals_for_others() -> Iterator[None]:
    """ctrl+c and ctrl+\\ are then meant for another program, and ctrl+z stops both."""
    # Unlike an ignored signal, a handled one has its usual effect again in a child.
    wanted = {"SIGINT": lambda *_: None, "SIGQUIT": lambda *_: None, "SIGTSTP": signal.SIG_DFL}
    before = {
        number: signal.signal(number, handler)  # type: ignore[arg-type]
        for name, handler in wanted.items()
        if (number := getattr(signal, name, None))
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def stop_until_resumed() -> None:
    """Stop as ctrl+z would. With no shell to resume the job, the system lets it run on."""
    if hasattr(signal, "SIGTSTP"):
        os.killpg(0, signal.SIGTSTP)
