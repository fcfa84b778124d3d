"""The answer to a request for walls or open ends."""

from ncca_tui.engine.base.errors import InputError, quoted

ONLY_TORI = "ncca runs only rings and plain tori; a state that never changes makes a wall"


def require_periodic(boundary: str) -> None:
    if boundary.strip().lower() not in ("periodic", "ring", "torus", "wrap", "cyclic"):
        raise InputError(f"there is no boundary {quoted(boundary)}: {ONLY_TORI}")
