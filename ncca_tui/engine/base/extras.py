"""Telling the user how to get a library that comes with an extra."""

import importlib.util
import shlex
import sys

from ncca_tui.engine.base.errors import InputError


def require_library(name: str, extra: str, work: str) -> None:
    """Refuse without the library, and say how to install it into this very Python."""
    if importlib.util.find_spec(name):
        return
    python = shlex.quote(sys.executable)
    install = f"{python} -m pip install --prefer-binary"
    if not importlib.util.find_spec("pip"):
        install = f"uv pip install --python {python}"
    raise InputError(f"{work} needs {name}, from the extra '{extra}'; run: {install} {name}")
