from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.output import Output
from ncca_tui.engine.base.errors import located
from ncca_tui.engine.invariants.search import invariants, scope_of
from ncca_tui.engine.loading.text import sizes
from ncca_tui.render.wording.laws.basis import Basis


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    add = parser.add_argument
    add("--range", metavar="B", default="2", help="the largest block of cells, or RxC (default 2)")
    add("--tile", metavar="N", help="let it repeat after N cells, or RxC (default the rule's own)")
    arguments.add_number(parser, "--period", "T", "and after T steps (default the rule's own)")


def execute(options: Namespace, output: Output) -> int:
    rule = arguments.load_rule(options, output)
    with located("--range"):
        window = sizes(options.range, "the range")
    with located("--tile"):
        tile = None if options.tile is None else sizes(options.tile, "the tile")
    scope = scope_of(rule, window, tile, options.period)
    return output.result(Basis(invariants(rule, scope, output.progress), scope, rule))
