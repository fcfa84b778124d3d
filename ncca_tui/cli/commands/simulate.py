from argparse import ArgumentParser, Namespace
from typing import get_args

from ncca_tui.cli import arguments
from ncca_tui.cli.output import Output
from ncca_tui.engine.simulation.hosts import DEFAULT_HOST, Host, simulate


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the host")
    hosts = "split is Theorem 4; universal is one fixed rule for every guest (default %(default)s)"
    parser.add_argument("--host", choices=get_args(Host), default=DEFAULT_HOST, help=hosts)


def execute(options: Namespace, output: Output) -> int:
    result = simulate(arguments.load_rule(options, output), options.host, output.progress)
    arguments.save_rule(options, output, result.host)
    return output.result(result)
