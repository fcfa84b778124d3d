from argparse import ArgumentParser, Namespace
from dataclasses import replace

from ncca_tui.cli import arguments, reports, runs
from ncca_tui.cli.arguments import add_number
from ncca_tui.cli.output import YES, Output
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.measuring.points.plan import Plan, growing_measurements
from ncca_tui.engine.measuring.points.setups import StartOptions, chosen_points
from ncca_tui.engine.measuring.points.subjects import Asked
from ncca_tui.engine.measuring.points.sweeps import read_point
from ncca_tui.engine.measuring.views import views_asked
from ncca_tui.render.export import measured
from ncca_tui.render.plots.of_views import layout_of
from ncca_tui.render.reports import MeasurementReport
from ncca_tui.storage.point_store import PointStore


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    add = parser.add_argument
    runs.add_sweep(parser, "a parameter, density, total or width")
    add("--at", metavar="p=A,q=B", action="append", help="one point, in place of a sweep")
    arguments.add_quantity(parser, "measure this sum too, in place of the rule's own quantities")
    observe = "average this, as in 'x[1] where x[0]', in place of the rule's own observables"
    add("--observe", metavar="FORMULA", action="append", help=observe)
    add("--while", metavar="FORMULA", dest="lasting", help="end a run when no cell meets this")
    add_number(parser, "--runs", "R", "independent runs at each point", default=Plan.runs)
    add_number(parser, "--warmup", "W", "steps before the measuring begins")
    add_number(parser, "--steps", "T", "steps that are measured")
    runs.add_start(parser)
    runs.add_sharing(parser)
    add("--plot", metavar="NAME", help="draw only this, such as current, profile or an observable")
    add = parser.add_argument_group("views of each observable").add_argument
    whole = arguments.whole_number
    add("--profile", action="store_true", help="its mean at each cell")
    add("--along", metavar="row|column", help="on a grid, the profile by row or by column")
    add("--histogram", action="store_true", help="the share of each of its values")
    add("--series", action="store_true", help="its mean at each time")
    add("--every", metavar="N", type=whole, help="the series only at every N-th step")
    add("--correlation", metavar="R", type=whole, help="its correlation up to this distance")
    reports.add_report(parser)


def execute(options: Namespace, output: Output) -> int:
    rule = arguments.load_rule(options, output)
    plan = _plan(options, rule)
    views = plan.asked.views
    names = [
        "width",
        *rule.parameters,
        *(name for view in views for name in layout_of(view).variables),
    ]
    names += [*(sweep.name for sweep in plan.sweeps), *(plan.at[0].settings if plan.at else ())]
    styling = reports.styling_of(options, names)
    is_figure = options.output and measured.is_figure(options.output)
    if is_figure and not (views or 1 <= len(plan.sweeps) <= 2):
        raise InputError("a figure needs one or two sweeps, or a view such as --profile")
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
            report = MeasurementReport(replace(result, stopped=not result.finished))
            reports.deliver(options, output, report, styling, options.plot)
    if options.csv and result.witness:
        output.warn("the total changes in these runs; without --csv it shows where")
    return YES


def _plan(options: Namespace, rule: Rule) -> Plan:
    views = views_asked(
        options.profile,
        options.along,
        options.histogram,
        options.series,
        options.every,
        options.correlation,
    )
    with located("--at"):
        at = chosen_points(rule, list(map(read_point, options.at or ())))
    start = (options.width, options.height, options.density, options.seed, options.total)
    return Plan(
        runs.sweeps(options),
        Asked(tuple(options.quantity or ()), tuple(options.observe or ()), views, options.lasting),
        options.runs,
        options.warmup,
        options.steps,
        StartOptions(runs.given_start(options, rule), *start),
        runs.sharing(options),
        at,
        PointStore(options.fresh),
    )
