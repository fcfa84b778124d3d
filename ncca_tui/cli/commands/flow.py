from argparse import ArgumentParser, Namespace
from dataclasses import replace

from ncca_tui.cli import arguments, reports, runs
from ncca_tui.cli.output import YES, Output
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.measuring.flow.curve import FlowPlan, given_cells
from ncca_tui.engine.measuring.flow.overlays import growing_overlays, subjects_of
from ncca_tui.render.reports import FlowReport
from ncca_tui.storage.point_store import PointStore


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser, count="+")
    runs.add_sweep(parser, "a parameter or width")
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
    reports.add_report(parser)


def execute(options: Namespace, output: Output) -> int:
    sweeps = runs.sweeps(options)
    rules = [_rule_and_plan(name, options, output) for name in options.rule]
    shared = set.intersection(*(set(rule.parameters) for _, rule, _ in rules))
    styling = reports.styling_of(options, {"density", "width", *shared})
    kept = None
    try:
        for overlay in growing_overlays(subjects_of(rules, sweeps), output.progress):
            if not overlay.curves[-1].is_preview:
                kept = overlay
        kept = replace(overlay, finished=True)
    finally:
        # After an interruption or a failure too, the curves that are done are given.
        if kept:
            reports.deliver(options, output, FlowReport(kept), styling)
        if kept and not kept.finished:
            output.warn("stopped early; these are the points that were done")
    return YES


def _rule_and_plan(name: str, options: Namespace, output: Output) -> tuple[str, Rule, FlowPlan]:
    rule = arguments.load_rule(options, output, name)
    plan = FlowPlan(
        options.width,
        options.height,
        options.seed,
        options.points,
        options.steps,
        options.start,
        store=PointStore(options.fresh),
    )
    start = runs.given_start(options, rule)
    if start is None:
        return name, rule, plan
    for warning in start.warnings:
        output.warn(warning)
    return name, rule, replace(plan, cells=given_cells(rule, start, plan))
