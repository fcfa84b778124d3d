"""Seeing the particles of a run on the Diagram screen."""

from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.particles.tracking import Particles, WorldLine
from ncca_tui.render.overlays import Followed, Speeds, Transfers
from ncca_tui.render.text import Line, Span
from ncca_tui.render.view import View


def show_speeds(view: View, particles: Particles) -> None:
    from ncca_tui.engine.particles.motion import account_of

    clear(view)
    account = account_of(particles.rule)
    history = view.history
    is_line = len(view.shape) == 1
    view.overlay = Speeds(particles, account, history) if is_line else Transfers(account, history)


def follow(view: View, particles: Particles, time: int, cell: int) -> None:
    if not particles.heights[view.history[time]].any():
        raise InputError("This ring holds no particle to follow")
    clear(view)
    view.overlay = Followed(WorldLine(particles, view.history, time, cell), view.history)


def followed(view: View) -> WorldLine | None:
    return view.overlay.line if isinstance(view.overlay, Followed) else None


def clear(view: View) -> bool:
    """Go back to the states, and say whether anything else was shown."""
    if isinstance(view.overlay, Followed):
        view.overlay.line.stop()
    shown = view.overlay is not None
    view.overlay = None
    return shown


def keep_in_sight(view: View, time: int, width: int) -> None:
    shown = view.columns_in(width)
    size = view.shape[0]
    line = followed(view)
    if line and shown < size:
        cell = line.cell(time)
        if (cell - view.left) % size >= shown:
            view.left = (cell - shown // 2) % size


def describe(view: View, time: int) -> Line:
    line = followed(view)
    if not line:
        return []
    place = line.place(time)
    speed = f", mean speed {place.travelled / place.steps:+.2f}" if place.steps > 0 else ""
    return [Span(f"particle in cell {place.cell}{speed}")]
