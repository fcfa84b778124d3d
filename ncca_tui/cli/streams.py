"""Standard streams as shells and batch systems hand them over: closed, or of a stale size."""

import io
import os
import sys
from contextlib import suppress
from typing import TextIO


def prepare_streams() -> None:
    # In this order each takes back its own descriptor, so that no file of ours can get it.
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            nowhere = open(os.devnull, mode)  # noqa: SIM115
            setattr(sys, name, nowhere)
            setattr(sys, f"__{name}__", nowhere)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    with suppress(OSError, ValueError):
        if min(os.get_terminal_size(sys.stdout.fileno())) > 0:
            # Libraries trust these over the terminal, though nothing updates them on a resize.
            os.environ.pop("COLUMNS", None)
            os.environ.pop("LINES", None)


def silence(stream: TextIO) -> None:
    """Point a stream at nothing, so that Python's flush on exit cannot fail a second time."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
