"""Exporting what the Diagram screen has run."""

from pathlib import Path

import numpy as np

from ncca_tui.engine.base.progress import Progress
from ncca_tui.render.export.runs import PAPER, Run, export_run
from ncca_tui.render.painter import Painter
from ncca_tui.render.view import View
from ncca_tui.ui.actions.asking import ask_path, figure_hint, file_stem
from ncca_tui.ui.shell import Shell


async def ask_export(shell: Shell, view: View, time: int) -> None:
    """Ask for a file, and export the run from the oldest time that is kept to the one shown."""
    history = view.history
    rule = history.rule
    field = view.coloring.field
    times = range(history.first, time + 1)
    rows = [history[snapshot] for snapshot in times]
    shown = view.overlay

    def write(path: Path, overwrite: bool, progress: Progress) -> str | None:
        is_figure = path.suffix.lower() == ".pdf"
        plain = Painter.for_rule(rule, PAPER)
        overlay = (shown.row_at, shown.painter(plain, PAPER, False)) if shown else None
        cells = np.stack(rows)
        run = Run(rule, cells, times[0], view.layer, overlay, is_figure, is_figure, field)
        return "; ".join(export_run(run, path, overwrite, progress=progress)) or None

    kinds = ".png, .svg, .txt, .csv or .npy"
    if rule.dimension > 1:
        kinds = f".gif, .txt, .csv or .npy; t={time} alone as .png, .svg or .rle"
    suffix = ".gif" if rule.dimension > 1 and time else ".png"
    hint = f"t={times[0]}..{time} as {kinds}. " + figure_hint("A .pdf has axes and a legend.")
    await ask_path(shell, "Export the run", hint, file_stem(rule) + suffix, write)
