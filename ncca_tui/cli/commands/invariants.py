"""`ncca invariants`."""

from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.output import YES, Output
from ncca_tui.engine.relabel.invariants import invariants
from ncca_tui.render.wording.invariants import describe_invariants, formula


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    parser.add_argument(
        "--range",
        metavar="B",
        type=arguments.whole_number,
        default=2,
        help="the longest block of cells (default 2)",
    )


def execute(options: Namespace, output: Output) -> int:
    basis = invariants(arguments.load_rule(options, output), options.range, output.progress)
    if output.as_json:
        laws = [
            {
                "range": law.range,
                "terms": [{"coefficient": factor, "pattern": cells} for factor, cells in law.terms],
                "text": formula(law),
            }
            for law in basis
        ]
        output.json({"dimension": len(basis), "basis": laws})
    else:
        page = output.page()
        describe_invariants(page, basis, options.range)
        output.show(page.lines)
    return YES
