"""`ncca simulate`."""

from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.output import YES, Output
from ncca_tui.engine.conservation.verdict import check
from ncca_tui.engine.simulation.hosts import simulate
from ncca_tui.render.wording.simulation import describe_encoding, describe_host


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the host")
    parser.add_argument(
        "--host",
        choices=("split", "universal"),
        default="split",
        help="split (the default) is Theorem 4; universal is one fixed rule for every guest",
    )


def execute(options: Namespace, output: Output) -> int:
    result = simulate(arguments.load_rule(options, output), options.host, output.progress)
    arguments.save_rule(options, output, result.host)
    if output.as_json:
        output.json({key: getattr(result, key) for key in ("m", "n", "k", "encoding")})
    else:
        page = output.page()
        describe_host(page, result, check(result.host, output.progress))
        describe_encoding(page, result)
        output.show(page.lines)
    return YES
