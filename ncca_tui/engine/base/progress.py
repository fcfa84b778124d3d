"""The one callback through which long work reports and is stopped."""

from collections.abc import Callable

Progress = Callable[[str, float | None], None]
"""Called with what is being done and the share finished, if known. It cancels by raising."""


def silent(stage: str, done: float | None) -> None:
    """Ignore the progress of work that nobody watches."""
