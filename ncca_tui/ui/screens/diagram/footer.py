"""What the lines under the diagram say of its colours, its start and its total."""

from collections.abc import Mapping

from ncca_tui.engine.cells.start import Start, size_text
from ncca_tui.engine.running.history import History
from ncca_tui.render.text import Line, Span, fit, line_width
from ncca_tui.render.view import View
from ncca_tui.render.wording import terms


def legend_line(view: View, start: Start, width: int, shown: int, counterexample: str) -> Line:
    """Name the colours of a picture `shown` columns wide, and its start or counterexample."""
    notes = [f"{size_text(view.shape)} cells" if view.shape != (1,) else "1 cell"]
    notes[0] += " with ends" * bool(view.history.rule.boundary)
    if (view.left or view.columns_in(shown) < view.shape[-1]) and not counterexample:
        notes[0] += f", shown from column {view.left}"
    if counterexample:
        notes.append(counterexample)
    elif start.cells is None:
        occupancy = f"occupancy {start.share(view.history.rule.states):.2g}"
        notes += [
            occupancy if start.total is None else f"total {start.total}",
            f"seed {start.seed}",
        ]
    about = [Span(f"  {', '.join(notes)} ", "muted")] if width >= 60 else []
    # Naming every state matters more, where that is possible at all.
    fits = view.painter.names_all
    if fits(width) and not fits(width - line_width(about)) and not counterexample:
        about = []
    room = width - line_width(about)
    return [*fit(view.painter.legend(room), room), *about]


def watch_balances(history: History) -> Mapping[int, tuple[int, int] | None]:
    """Give, for each time of a new run with ends, what has come in and what has left."""
    if not history.rule.boundary:
        return {}
    from ncca_tui.engine.measuring.currents.ledger import balances_of, keeps_ledger

    return balances_of(history) if keeps_ledger(history.rule) else {}


def total_item(
    history: History, time: int, copies: int, conserves: bool, balance: tuple[int, int] | None
) -> Line:
    """Give the total of one of so many copies, and its change since the start."""
    states = history.rule.states
    now = states.total(history[time]) // copies
    change = now - states.total(history.start) // copies
    note = Span(f" ({change:+})", "no" if change else "muted")
    if balance:
        note = Span(f" ({terms.balance(*balance)})", "muted")
    elif history.rule.boundary and conserves:
        note = note._replace(role="muted")
    elif not change and conserves:
        note = Span(" (unchanged)", "muted")
    total = Span(f"total {now}{' in each copy' * (copies > 1)}")
    return [total, note] if time else [total]
