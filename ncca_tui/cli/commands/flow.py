from argparse import ArgumentParser, Namespace
from dataclasses import replace

from ncca_tui.cli import arguments
from ncca_tui.cli.output import YES, Output
from ncca_tui.engine.base.errors import located
from ncca_tui.engine.measuring.flow import FlowPlan, flow, given_cells
from ncca_tui.render.export.tables import export_flow, flow_csv, require_flow_format
from ncca_tui.storage.start_files import read_start


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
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
        require_flow_format(options.output)
    rule = arguments.load_rule(options, output)
    plan = FlowPlan(
        options.width, options.height, options.seed, options.points, options.steps, options.start
    )
    if options.init is not None:
        with located("--init"):
            start = read_start(options.init, rule)
        for warning in start.warnings:
            output.warn(warning)
        plan = replace(plan, cells=given_cells(rule, start, plan))
    curve = flow(rule, plan, output.progress)
    if options.output:
        for warning in export_flow(curve, rule, options.output, options.force):
            output.warn(warning)
        output.note(f"saved {options.output}")
    if options.csv and not output.as_json:
        output.write(flow_csv(curve))
        return YES
    return output.result(curve)
