from argparse import ArgumentParser, Namespace
from typing import get_args

from ncca_tui.cli import arguments
from ncca_tui.cli.output import Output
from ncca_tui.engine.completion.completion import DEFAULT_METHOD, Method, complete


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the completed rule")
    methods = "flux keeps the neighbourhood; surplus is the paper's procedure (default %(default)s)"
    parser.add_argument("--method", choices=get_args(Method), default=DEFAULT_METHOD, help=methods)


def execute(options: Namespace, output: Output) -> int:
    result = complete(arguments.load_rule(options, output), options.method, output.progress)
    arguments.save_rule(options, output, result.rule)
    return output.result(result)
