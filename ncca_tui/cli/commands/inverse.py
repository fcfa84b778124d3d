from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.commands import info
from ncca_tui.cli.output import Output
from ncca_tui.engine.rewriting.inverse import NotReversibleError, inverse


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the inverse")


def execute(options: Namespace, output: Output) -> int:
    rule = arguments.load_rule(options, output)
    try:
        return info.report(options, output, inverse(rule, output.progress))
    except NotReversibleError as error:
        return output.result(error, False)
