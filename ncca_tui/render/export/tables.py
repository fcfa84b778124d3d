"""Tables as CSV, and the flux as a file."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import all_words
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.states import State
from ncca_tui.engine.particles.flux import Flux
from ncca_tui.engine.particles.polynomial import latex, polynomial
from ncca_tui.render.text import printable

FLUX_FORMATS = {".csv": "table", ".txt": "sympy", ".tex": "latex"}


def spreadsheet_safe(state: State) -> State:
    """Put a ' before a name that a spreadsheet would take for a formula.

    >>> spreadsheet_safe("=1+1"), spreadsheet_safe(-1), spreadsheet_safe("car")
    ("'=1+1", -1, 'car')
    """
    if isinstance(state, int):
        return state
    is_formula = state.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{printable(state)}" if is_formula else printable(state)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def flux_file(flux: Flux, path: Path) -> str:
    return flux_text(flux, flux_format(path))


def flux_format(path: Path) -> str:
    if path.suffix.lower() not in FLUX_FORMATS:
        cause = "the flux goes into .csv as a table, .txt for SymPy or .tex for LaTeX"
        raise InputError(cause, place=str(path))
    return FLUX_FORMATS[path.suffix.lower()]


def flux_text(flux: Flux, form: str) -> str:
    if form != "table":
        return f"{latex(flux) if form == 'latex' else polynomial(flux)}\n"
    limits.DESCRIBED_ENTRIES.enforce(flux.entries * flux.rule.q)
    head = [f"x[{offset}]" for offset in range(1 - flux.left, flux.right + 1)]
    cells = np.array(list(map(spreadsheet_safe, flux.rule.states)), object)
    words = cells[all_words(flux.rule.q, flux.length)].tolist()
    rows = ([*word, amount] for word, amount in zip(words, flux.table.tolist(), strict=True))
    return csv_text([[*head, "flux"], *rows])
