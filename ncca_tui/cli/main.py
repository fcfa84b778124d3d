"""Choosing the command, and turning every failure into a message and an exit status."""

import argparse
import gc
import importlib
import os
import sys
from collections.abc import Sequence

from ncca_tui import __version__
from ncca_tui.cli.output import BAD_INPUT, UNDECIDED, Output, complain, status_of_error
from ncca_tui.cli.streams import prepare_streams, silence
from ncca_tui.engine.automaton import budget
from ncca_tui.engine.automaton.errors import NccaError

COMMANDS = {
    "list": "list the bundled rules and your own",
    "info": "describe a rule",
    "run": "run a rule and draw its diagram",
    "check": "decide whether a rule conserves its total",
    "relabel": "find numbers for the states that make a rule conserve",
    "complete": "fill the gaps between the states of a conserving rule",
    "simulate": "run a rule inside a conserving one",
    "embed": "search for an encoding that runs one rule inside another",
    "invariants": "find the conserved quantities that read several cells",
    "flow": "plot the steady flow of a conserving rule against density",
    "flux": "write the flux of a conserving rule as a table or a polynomial",
    "census": "count, list or sample the conserving rules of one shape",
    "survey": "measure and rank the rules of a family or a list",
    "repair": "find the nearest conserving rule, or fill open entries",
    "inverse": "find the rule that undoes a reversible one",
    "compose": "make one rule of two that step in turn",
    "convert": "write a rule as YAML or as a Golly rule file",
    "rescale": "group a rule's cells into blocks and its steps into runs",
}
_RULES_HELP = """\
A rule is a file, a bundled name (moreira-example), an elementary rule (184),
a Wolfram number (43944,q=2,n=4,l=2), lut:10111000,q=2 or B3/S23.

Exit status: 0 yes or done, 1 no, 2 bad input or not applicable, 3 undecided
or past a limit. 'ncca COMMAND --help' describes a command."""
_MAY_START_WITH_MINUS = (
    "--init",
    "--states",
    "--values",
    "--weights",
    "--background",
    "--encoding",
)
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(arguments: Sequence[str] | None = None) -> int:
    # Nothing here uses BLAS, whose threads would only slow the start on a large shared machine.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing and drawing make many objects and few cycles, so collecting seldom saves time.
    gc.set_threshold(200_000)
    prepare_streams()
    try:
        try:
            return _dispatch(_attach_values(sys.argv[1:] if arguments is None else arguments))
        finally:
            sys.stdout.flush()
    except NccaError as error:
        complain(str(error))
        return status_of_error(error)
    except MemoryError:
        complain("there is not enough memory for this")
        return UNDECIDED
    except KeyboardInterrupt:
        complain("interrupted")
        return _INTERRUPTED
    except OSError as error:
        silence(sys.stdout)
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        complain(f"{error.filename or 'standard output'}: {error.strerror}")
        return BAD_INPUT


def _attach_values(arguments: Sequence[str]) -> list[str]:
    """Join `--init -1,0` into one word, which argparse would otherwise take for two options."""
    joined: list[str] = []
    for argument in arguments:
        if joined and joined[-1] in _MAY_START_WITH_MINUS and not argument.startswith("--"):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


def _dispatch(arguments: list[str]) -> int:
    name = next((word for word in arguments if word not in ("--json", "--ascii")), "")
    if name in COMMANDS:
        arguments.remove(name)
        summary = COMMANDS[name]
        parser = argparse.ArgumentParser(
            f"ncca {name}", description=f"{summary[0].upper()}{summary[1:]}."
        )
        parser.add_argument("--json", action="store_true", help="print one JSON object")
    else:
        name = "explore"
        parser = _app_parser()
    parser.add_argument("--ascii", action="store_true", help="draw with ASCII characters only")
    command = importlib.import_module(f"ncca_tui.cli.commands.{name}")
    command.configure(parser)
    options, extra = parser.parse_known_args(arguments)
    if extra:
        parser.error(_unrecognised(options, extra, name))
    seconds = getattr(options, "seconds", None)
    with budget.allowing(seconds), Output(getattr(options, "json", False), options.ascii) as output:
        return int(command.execute(options, output))


def _unrecognised(options: argparse.Namespace, extra: list[str], name: str) -> str:
    from ncca_tui.engine.automaton.errors import quoted, suggestion
    from ncca_tui.render.text import printable

    if name == "explore" and options.rule and not extra[0].startswith("-"):
        return printable(
            f"unknown command {quoted(options.rule)}{suggestion(options.rule, COMMANDS)}"
        )
    return printable(f"unrecognized arguments: {' '.join(extra)}")


def _app_parser() -> argparse.ArgumentParser:
    commands = "\n".join(f"  {name:12}{summary}" for name, summary in COMMANDS.items())
    parser = argparse.ArgumentParser(
        "ncca",
        usage="ncca [RULE] [options]\n       ncca COMMAND ...",
        description="Explore number-conserving cellular automata. With no command, the app opens.",
        epilog=f"commands:\n{commands}\n\n{_RULES_HELP}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"ncca {__version__}")
    return parser
