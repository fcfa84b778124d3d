from argparse import ArgumentParser, Namespace
from dataclasses import replace

from ncca_tui.cli import arguments, runs
from ncca_tui.cli.arguments import add_number
from ncca_tui.cli.output import YES, Output
from ncca_tui.cli.signals import uninterrupted
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.measuring.points.measurement import Measurement
from ncca_tui.engine.measuring.points.plan import Plan, growing_measurements
from ncca_tui.engine.measuring.points.setups import StartOptions
from ncca_tui.render.export import measured
from ncca_tui.render.plots.of_measurement import pictures_of
from ncca_tui.render.wording.measurement import describe_measurement


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    add = parser.add_argument
    runs.add_sweep(parser, "a parameter, density or width")
    arguments.add_quantity(parser, "measure this sum too, in place of the rule's own quantities")
    add("--profile", action="store_true", help="give the mean weight at each cell")
    add_number(parser, "--runs", "R", "independent runs at each point", default=Plan.runs)
    add_number(parser, "--warmup", "W", "steps before the measuring begins")
    add_number(parser, "--steps", "T", "steps that are measured")
    runs.add_start(parser)
    runs.add_sharing(parser)
    add("--plot", metavar="NAME", help="draw only this, such as current, density or profile")
    add("--csv", action="store_true", help="print the points as CSV")
    arguments.add_output(parser, "the points as .csv, or a figure as .pdf, .svg or .png")


def execute(options: Namespace, output: Output) -> int:
    sweeps = runs.sweeps(options)
    if options.output:
        measured.require_format(options.output)
        if measured.is_figure(options.output) and not (options.profile or 1 <= len(sweeps) <= 2):
            raise InputError("a figure needs one or two sweeps, or --profile")
    rule = arguments.load_rule(options, output)
    sizes = (options.width, options.height, options.density, options.seed)
    plan = Plan(
        sweeps,
        tuple(options.quantity or ()),
        options.profile,
        options.runs,
        options.warmup,
        options.steps,
        StartOptions(runs.given_start(options, rule), *sizes),
        runs.sharing(options),
    )
    growing = growing_measurements(rule, plan, output.progress, output.warn)
    result = next(growing)
    for warning in result.warnings:
        output.warn(warning)
    try:
        for result in growing:  # noqa: B007
            pass
    finally:
        # After an interruption or a failure too, the points that are done are given.
        if result.points:
            with uninterrupted():
                _deliver(options, output, replace(result, stopped=not result.finished))
    return YES


def _deliver(options: Namespace, output: Output, result: Measurement) -> None:
    try:
        with located("--plot"):
            pictures = pictures_of(result, options.plot)
    except InputError as error:
        # The names are known only now, and the work should not be lost over one.
        output.warn(str(error))
        options.plot = None
        pictures = pictures_of(result)
    # The file comes first, since printing fails once a pipe or a terminal has gone.
    if options.output:
        title = measured.title_of(result.rule, (sweep.name for sweep in result.sweeps))
        runs.save_points(options, output, measured.measurement_csv(result), pictures, title)
    if output.as_json:
        output.json(result.as_json())
    elif options.csv:
        output.write(measured.measurement_csv(result))
        if result.witness:
            output.warn("the total leaks, so it has no current; without --csv it shows where")
    else:
        page = output.page()
        describe_measurement(page, result, options.plot)
        output.show(page.lines)
