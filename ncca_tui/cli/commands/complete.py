"""`ncca complete`."""

from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.output import YES, Output
from ncca_tui.engine.completion.completion import complete
from ncca_tui.render.wording.completion import describe_completion


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the completed rule")
    parser.add_argument(
        "--method",
        choices=("flux", "surplus"),
        default="flux",
        help="flux (the default) keeps the neighbourhood; surplus is the paper's procedure",
    )


def execute(options: Namespace, output: Output) -> int:
    result = complete(arguments.load_rule(options, output), options.method, output.progress)
    arguments.save_rule(options, output, result.rule)
    if output.as_json:
        output.json(
            {
                "states": list(result.rule.states),
                "offset": result.offset,
                "neighborhood": result.rule.neighborhood.as_list(),
                "gaps": result.gaps,
                "check": {"conserving": result.verdict.conserving, "method": result.verdict.method},
            }
        )
    else:
        page = output.page()
        describe_completion(page, result)
        output.show(page.lines)
    return YES
