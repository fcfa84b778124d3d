"""Number-conserving cellular automata. docs/python.md describes the API.

>>> import ncca_tui
>>> ncca_tui.check(184).conserving
True

Only the names exported here are stable; the subpackages are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ncca_tui.api import *  # noqa: F403

__version__ = "0.3.0"


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that a command imports only the analysis that it runs.
    if name == "__all__" or not name.startswith("_"):
        api = import_module("ncca_tui.api")
        if name == "__all__" or name in api.__all__:
            return getattr(api, name)
    raise AttributeError(f"module 'ncca_tui' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__getattr__("__all__"), "__version__"]
