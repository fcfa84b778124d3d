"""The flux and the flow curve as files."""

import csv
import io
import json
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import all_words
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.states import State
from ncca_tui.engine.measuring.flow import Curve
from ncca_tui.engine.particles.flux import Flux
from ncca_tui.engine.particles.polynomial import latex, polynomial
from ncca_tui.render.export import figures
from ncca_tui.render.text import printable
from ncca_tui.render.wording import terms
from ncca_tui.storage import files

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


def flow_csv(curve: Curve) -> str:
    """Write a curve as CSV, with further columns only where they say something."""
    columns: dict[str, Iterable[object]] = {
        "density": curve.density,
        "flow": curve.flow,
        "method": ["closed" if closed else "average" for closed in curve.closed],
        "period": curve.period,
    }
    if curve.noisy or curve.shape[1:]:
        columns["error"] = curve.error
    if set(curve.start) != {"random"}:
        columns["start"] = curve.start
    for axis in range(len(curve.shape) if curve.shape[1:] else 0):
        columns[f"current {axis}"] = [current[axis] for current in curve.current]
        columns[f"error {axis}"] = [errors and errors[axis] for errors in curve.errors]
    if not all(curve.closed):
        columns |= {"error": curve.error, "settled": map(json.dumps, curve.settled)}
    return csv_text([columns, *zip(*columns.values(), strict=True)])


def require_flow_format(path: Path) -> None:
    if path.suffix.lower() in figures.SUFFIXES:
        figures.require_matplotlib()
    elif path.suffix.lower() != ".csv":
        raise InputError("a flow curve goes into .csv, .pdf, .svg or .png", place=str(path))


def export_flow(curve: Curve, rule: Rule, path: Path, overwrite: bool) -> list[str]:
    """Write the curve as points or as a figure, and give any warnings."""
    require_flow_format(path)
    with files.writing(path, overwrite) as file:
        if path.suffix.lower() == ".csv":
            file.write(flow_csv(curve).encode())
            return []
        return figures.write_flow(file, path.suffix.lower(), curve, terms.titled(rule))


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
