"""The arguments of the commands that run a rule: starts, sweeps and workers."""

import logging
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from ncca_tui.cli.arguments import add_number, fraction
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import located
from ncca_tui.engine.cells.start import Start
from ncca_tui.storage.start_files import read_start

if TYPE_CHECKING:
    from ncca_tui.engine.measuring.points.sweeps import Sweep
    from ncca_tui.engine.measuring.sharing import Sharing


def add_start(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--init", metavar="CELLS", help="'0 1 1 0' or 0110, with / between rows, or @FILE")
    add_number(parser, "--width", "W", "cells in a row")
    add_number(parser, "--height", "H", "cells along every other axis")
    add("--density", metavar="D", type=fraction, help="occupancy: share of cells not empty")
    add_number(parser, "--total", "N", "the exact total of a random start")
    add_number(parser, "--seed", "S", "seed of a random start, and of the noise")


def given_start(options: Namespace, rule: Rule) -> Start | None:
    with located("--init"):
        return None if options.init is None else read_start(options.init, rule)


def add_sweep(parser: ArgumentParser, what: str) -> None:
    help = f"run {what} through N values from A to B, or through a list as in p=0,0.5"
    parser.add_argument("--sweep", metavar="p=A..B:N", action="append", help=help)


def sweeps(options: Namespace) -> "tuple[Sweep, ...]":
    from ncca_tui.engine.measuring.points.sweeps import read_sweep

    with located("--sweep"):
        return tuple(map(read_sweep, options.sweep or ()))


def add_sharing(parser: ArgumentParser) -> None:
    add_number(parser, "--jobs", "J", "processes that share the work", default=1)
    parser.add_argument("--cluster", metavar="ADDRESS", help="hand the work to this Dask scheduler")


def sharing(options: Namespace) -> "Sharing":
    from ncca_tui.engine.measuring.sharing import Sharing

    if options.cluster is not None:
        # Dask logs a traceback for each failure, which we report in a line of our own.
        logging.disable()
    return Sharing(options.jobs, options.cluster)
