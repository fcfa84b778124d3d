"""`ncca flow`."""

from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.output import YES, Output
from ncca_tui.engine.conservation.flow import POINTS, WIDTH, flow
from ncca_tui.render.export.tables import flow_csv, require_csv
from ncca_tui.render.wording.flow import describe_flow

_PLOT_LINES = 22


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the points as CSV")
    add = parser.add_argument
    whole = arguments.whole_number
    add("--width", metavar="W", type=whole, default=WIDTH, help=f"cells a ring (default {WIDTH})")
    add("--seed", metavar="S", type=whole, default=0, help="seed of the random rings")
    add("--points", metavar="P", type=whole, default=POINTS, help=f"densities (default {POINTS})")
    add("--steps", metavar="T", type=whole, help="the longest run (default twice the width)")
    add("--csv", action="store_true", help="print the points as CSV")


def execute(options: Namespace, output: Output) -> int:
    if options.output:
        require_csv(options.output)
    sizes = (options.width, options.seed, options.points, options.steps)
    curve = flow(arguments.load_rule(options, output), *sizes, output.progress)
    arguments.save_text(options, output, flow_csv(curve))
    if output.as_json:
        keys = ("density", "flow", "closed", "period", "width", "seed", "steps")
        output.json({key: getattr(curve, key) for key in keys})
    elif options.csv:
        output.write(flow_csv(curve))
    else:
        page = output.page()
        describe_flow(page, curve, _PLOT_LINES)
        output.show(page.lines)
    return YES
