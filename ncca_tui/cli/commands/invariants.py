from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.output import Output
from ncca_tui.engine.invariants.invariant import invariants
from ncca_tui.render.wording.basis import Basis


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_number(parser, "--range", "B", "the longest block of cells", default=2)


def execute(options: Namespace, output: Output) -> int:
    basis = invariants(arguments.load_rule(options, output), options.range, output.progress)
    return output.result(Basis(basis, options.range))
