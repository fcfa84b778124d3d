from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.commands import info
from ncca_tui.cli.output import Output
from ncca_tui.engine.rewriting.composition import compose


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser, "first")
    parser.add_argument("second", metavar="SECOND", help="the rule that steps after it")
    arguments.add_output(parser, "the composed rule")
    parser.epilog = "Options that adjust a rule apply to both."


def execute(options: Namespace, output: Output) -> int:
    first = arguments.load_rule(options, output, options.first)
    second = arguments.load_rule(options, output, options.second)
    return info.report(options, output, compose(first, second))
