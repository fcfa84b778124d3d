from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.commands import info
from ncca_tui.cli.output import Output
from ncca_tui.engine.rewriting.rescaling import rescale
from ncca_tui.engine.simulation.simulation import DEFAULT_SHIFT


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_number(parser, "m", "M", "cells in a block")
    arguments.add_number(parser, "n", "N", "steps at a time")
    arguments.add_number(parser, "k", "K", "blocks to shift left", nargs="?", default=DEFAULT_SHIFT)
    arguments.add_output(parser, "the rescaled rule")


def execute(options: Namespace, output: Output) -> int:
    rule = rescale(arguments.load_rule(options, output), options.m, options.n, options.k)
    return info.report(options, output, rule)
