from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ncca_tui.cli import arguments, runs
from ncca_tui.cli.arguments import add_number
from ncca_tui.cli.output import YES, JsonList, Output
from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.adjusting import quantities_of
from ncca_tui.engine.loading.registry import RULE_SUFFIXES
from ncca_tui.engine.running.runs import run_from
from ncca_tui.render.coloring import Coloring, lanes_of
from ncca_tui.render.export.runs import PICTURE_SUFFIXES, SUFFIXES, Run, export_run, require_format
from ncca_tui.render.text import Span, printable
from ncca_tui.render.wording import terms

if TYPE_CHECKING:
    from ncca_tui.engine.measuring.currents.ledger import Balance, Ledger

_ROWS_AT_ONCE = 512


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    add = parser.add_argument
    add_number(parser, "--steps", "T", "how many steps", default=31)
    runs.add_start(parser)
    arguments.add_quantity(parser, "give this sum at each time, in place of the rule's own")
    add("--last", action="store_true", help="keep only the final configuration")
    formats = ", ".join(SUFFIXES)
    arguments.add_output(parser, f"the run as {formats}, or the rule and start as .yaml")
    add_number(parser, "--scale", "P", "pixels to a cell in a picture")
    add("--field", metavar="NAME", help="colour the cells by this field alone")
    add("--legend", action="store_true", help="name the states beside a picture")
    add("--axes", action="store_true", help="give a picture axes and a title")


def execute(options: Namespace, output: Output) -> int:
    rule = arguments.load_rule(options, output)
    target = options.output
    saves_rule = target and target.suffix.lower() in RULE_SUFFIXES
    if target and not saves_rule:
        require_format(target, rule, options.legend or options.axes)
    elif options.legend or options.axes:
        raise InputError("--legend and --axes are for a picture, which -o names")
    draws = target.suffix.lower() in PICTURE_SUFFIXES if target else not output.as_json
    with located("--field"):
        coloring = Coloring(rule, options.field)
    if coloring.field and not draws:
        raise InputError("--field is for the terminal and for pictures; data keeps whole states")
    start = runs.given_start(options, rule) or rule.initial
    sizes = (options.width, options.height, options.density, options.seed)
    noisy = bool(rule.schedule.sources)
    start = start.adjusted(
        *sizes, keep_cells=options.init is not None, noisy=noisy, total=options.total
    )
    with located("--quantity"):
        quantities = quantities_of(rule, options.quantity or ())
    ledger = _ledger(rule, start.seed) if options.steps and (output.as_json or not target) else None
    watcher = ledger.note if ledger else None
    rows, warnings = run_from(rule, start, options.steps, options.last, output.progress, watcher)
    balance = ledger.balance() if ledger else None
    for warning in warnings:
        output.warn(warning)
    if saves_rule:
        cells = start.build_on(rule.states, rows.shape[1:], rule.schedule.tile)
        kept = Start(cells, seed=start.seed if rule.is_random else 0, snug=True)
        arguments.save_rule(options, output, replace(rule, initial=kept))
    elif target:
        first_time = options.steps + 1 - len(rows)
        run = Run(
            rule, rows, first_time, legend=options.legend, axes=options.axes, field=options.field
        )
        with output.saving(target):
            for warning in export_run(run, target, options.force, options.scale, output.progress):
                output.warn(warning)
    if output.as_json:
        # Row by row, since a long run as Python lists would take many times its own memory.
        listed = JsonList(output, "rows")
        for row in rows:
            listed.extend([rule.states.show(row).tolist()])
        more: dict[str, object] = balance._asdict() if balance else {}
        if quantities:
            more["quantities"] = _sums(rule, quantities, rows, options.steps, start.seed)
        listed.close(totals=_totals(rule, rows), **more)
    elif not target:
        _draw(output, coloring, rows, options.steps, balance)
        for name, sums in _sums(rule, quantities, rows, options.steps, start.seed).items():
            output.show([[Span(f"{printable(name)}: {_course(sums)}", "muted")]])
    return YES


def _ledger(rule: Rule, seed: int) -> "Ledger | None":
    if not rule.boundary:
        return None
    from ncca_tui.engine.measuring.currents.ledger import Ledger, keeps_ledger

    return Ledger(rule, seed) if keeps_ledger(rule) else None


def _sums(
    rule: Rule, quantities: Mapping[str, Quantity], rows: Cells, steps: int, seed: int
) -> dict[str, list[int]]:
    if not quantities:
        return {}
    from ncca_tui.engine.measuring.sums import Summing
    from ncca_tui.engine.running import run as running

    run = running.Run(rule, rows[0], seed)
    summing = Summing(rule, quantities.values(), seed)
    sums = [
        summing(run.snapshot(cells, time) if rule.boundary else Snapshot(cells, time))
        for time, cells in enumerate(rows, start=steps + 1 - len(rows))
    ]
    return dict(zip(quantities, map(list, zip(*sums, strict=True)), strict=True))


def _course(sums: list[int]) -> str:
    if len(set(sums)) > 1:
        return f"{sums[0]} → {sums[-1]}, between {min(sums)} and {max(sums)}"
    return f"{sums[0]}" + " throughout" * (len(sums) > 1)


def _totals(rule: Rule, rows: Cells) -> list[int] | None:
    return [rule.states.total(row) for row in rows] if rule.states.weighed else None


def _draw(
    output: Output, coloring: Coloring, rows: Cells, steps: int, balance: "Balance | None"
) -> None:
    rule = coloring.rule
    painter = coloring.painter(output.look, not output.is_terminal).with_marks(coloring.marks)
    first = steps + 1 - len(rows)

    def pictures(top: int, count: int) -> Array:
        return coloring.marked_run(coloring.indexes(rows[top : top + count]), first + top, painter)

    if rule.dimension == 1 or (rows.shape[1:-1] == (lanes_of(rule),) and first < steps):
        for lane in np.ndindex(rows.shape[1:-1]):
            if lane:
                output.show([[Span(f"row {lane[0]}", "muted")]])
            for top in range(0, len(rows), _ROWS_AT_ONCE):
                output.show(painter.draw(pictures(top, _ROWS_AT_ONCE)[:, *lane]))
    else:
        middle = tuple(size // 2 for size in rows.shape[1:-2])
        where = f", slice {', '.join(map(str, middle))}" if middle else ""
        for time in dict.fromkeys((first, steps)):
            output.show([[Span(f"t={time}{where}", "muted")]])
            output.show(painter.draw(pictures(time - first, 1)[0][middle]))
    summary = f"t={first}..{steps}" if first < steps else f"t={steps}"
    summary += f" on a {terms.torus(rows.shape[1:], rule.boundary)}"
    totals = _totals(rule, rows)
    if totals:
        summary += f"; total {_course(totals)}"
    if balance:
        summary += f"; {terms.balance(*balance)}"
    output.show([*painter.legend_lines(output.width), [Span(summary, "muted")]])
