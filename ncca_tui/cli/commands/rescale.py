"""`ncca rescale`."""

from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.commands import info
from ncca_tui.cli.output import Output
from ncca_tui.engine.simulation.rescaling import rescale


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    add = parser.add_argument
    whole = arguments.whole_number
    add("m", metavar="M", type=whole, help="cells in a block")
    add("n", metavar="N", type=whole, help="steps at a time")
    add("k", metavar="K", type=whole, nargs="?", default=0, help="blocks to shift left (default 0)")
    arguments.add_output(parser, "the rescaled rule")


def execute(options: Namespace, output: Output) -> int:
    rule = rescale(arguments.load_rule(options, output), options.m, options.n, options.k)
    return info.report(options, output, rule)
