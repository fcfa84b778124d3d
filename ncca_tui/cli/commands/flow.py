from argparse import ArgumentParser, Namespace
from dataclasses import replace

from ncca_tui.cli import arguments, runs
from ncca_tui.cli.output import YES, Output
from ncca_tui.cli.signals import uninterrupted
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.measuring.curves import Curves, growing_overlays, subjects_of
from ncca_tui.engine.measuring.flow import FlowPlan, given_cells
from ncca_tui.render.export import measured
from ncca_tui.render.plots.of_flow import overlay_chart


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser, count="+")
    runs.add_sweep(parser, "a parameter or width")
    arguments.add_output(parser, "the points as .csv, or a figure as .pdf, .svg or .png")
    add = parser.add_argument
    whole = arguments.whole_number
    add("--width", metavar="W", type=whole, help="cells in a row (default 1000, or 64 in 2D)")
    add("--height", metavar="H", type=whole, help="cells along every other axis (default W)")
    add(
        "--seed",
        metavar="S",
        type=whole,
        default=FlowPlan.seed,
        help="seed of the starts and the noise",
    )
    add("--points", metavar="P", type=whole, help="densities (default 101, or 21 in 2D)")
    add("--steps", metavar="T", type=whole, help="the longest run")
    one_of = parser.add_mutually_exclusive_group().add_argument
    one_of("--init", metavar="CELLS", help="measure this one start")
    one_of(
        "--start", default=FlowPlan.start, help="random, spread or jam; several with commas, or all"
    )
    add("--csv", action="store_true", help="print the points as CSV")


def execute(options: Namespace, output: Output) -> int:
    if options.output:
        measured.require_format(options.output)
    sweeps = runs.sweeps(options)
    rules = [_rule_and_plan(name, options, output) for name in options.rule]
    kept = None
    try:
        for overlay in growing_overlays(subjects_of(rules, sweeps), output.progress):
            if not overlay.curves[-1].is_preview:
                kept = overlay
        kept = replace(overlay, finished=True)
    finally:
        # After an interruption or a failure too, the curves that are done are given.
        if kept:
            with uninterrupted():
                _deliver(options, output, kept)
    return YES


def _deliver(options: Namespace, output: Output, overlay: Curves) -> None:
    csv = measured.flow_csv(overlay)
    if options.output:
        title = measured.overlay_title(overlay)
        runs.save_points(options, output, csv, [overlay_chart(overlay)], title)
    result = overlay if overlay.has_several else overlay.curves[0]
    if output.as_json:
        output.json(result.as_json() | {"finished": overlay.finished})
    elif options.csv:
        output.write(csv)
    else:
        output.words(result)
    if not overlay.finished:
        output.warn("stopped early; these are the points that were done")


def _rule_and_plan(name: str, options: Namespace, output: Output) -> tuple[str, Rule, FlowPlan]:
    rule = arguments.load_rule(options, output, name)
    plan = FlowPlan(
        options.width, options.height, options.seed, options.points, options.steps, options.start
    )
    start = runs.given_start(options, rule)
    if start is None:
        return name, rule, plan
    for warning in start.warnings:
        output.warn(warning)
    return name, rule, replace(plan, cells=given_cells(rule, start, plan))
