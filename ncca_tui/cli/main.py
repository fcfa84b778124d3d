"""Choosing the command, and turning every failure into a message and an exit status."""

import argparse
import atexit
import gc
import importlib
import os
import re
import signal
import sys
from collections.abc import Sequence
from types import ModuleType

from ncca_tui import __version__
from ncca_tui.cli.examples import EXAMPLES
from ncca_tui.cli.output import BAD_INPUT, FAULT, UNDECIDED, YES, Output, complain, status_of_error
from ncca_tui.cli.signals import Terminated, ending_as_on_interrupt
from ncca_tui.cli.streams import prepare_streams, silence
from ncca_tui.engine.base import budget
from ncca_tui.engine.base.errors import NccaError, described, quoted, suggestion
from ncca_tui.render.text import printable

COMMANDS = {
    "list": "list the bundled rules and your own",
    "new": "start a model of your own from a commented template",
    "info": "describe a rule",
    "run": "run a rule and draw its diagram",
    "check": "decide whether a rule conserves its total",
    "relabel": "find numbers for the states that make a rule conserve",
    "complete": "fill the gaps between the states of a conserving rule",
    "simulate": "run a rule inside a conserving one",
    "embed": "search for an encoding that runs one rule inside another",
    "invariants": "find the conserved quantities that read several cells",
    "flow": "plot the steady flow of a conserving rule against density",
    "measure": "measure currents and any observable, also over swept parameters",
    "flux": "write the flux of a conserving rule as a table or a polynomial",
    "census": "count, list or sample the conserving rules of one shape",
    "survey": "measure and rank the rules of a family or a list",
    "repair": "find the nearest conserving rule, or fill open entries",
    "inverse": "find the rule that undoes a reversible one",
    "compose": "make one rule of two that step in turn",
    "convert": "write a rule as YAML or as a Golly rule file",
    "autocomplete": "print the script that completes commands in a shell",
    "rescale": "group a rule's cells into blocks and its steps into runs",
}
_RULES_HELP = """\
A rule is a file, a bundled name (moreira-example), an elementary rule (184),
a Wolfram number (43944,q=2,n=4,l=2), lut:10111000,q=2 or B3/S23.

Exit status: 0 yes or done, 1 no, 2 bad input or not applicable, 3 undecided
or past a limit, 4 an unexpected error. 'ncca help COMMAND' describes a command."""
_MINUS_ALLOWED = (
    "--init",
    "--states",
    "--values",
    "--weights",
    "--background",
    "--encoding",
    "--boundary",
    "--quantity",
)
_BY_SIGNAL = 128
_PIPE_CLOSED = 141


def main(arguments: Sequence[str] | None = None) -> int:
    # Only long searches for invariants use BLAS, whose threads would slow every start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing and drawing make many objects and few cycles, so collecting seldom saves time.
    gc.set_threshold(200_000)
    # The last collection would only go through all modules, just before the process ends.
    atexit.register(gc.freeze)
    try:
        prepare_streams()
        with ending_as_on_interrupt():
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
    except KeyboardInterrupt as stop:
        complain("interrupted")
        return _BY_SIGNAL + (stop.number if isinstance(stop, Terminated) else signal.SIGINT)
    except OSError as error:
        if error.strerror is None:
            return _report_fault(error)
        silence(sys.stdout)
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        complain(f"{error.filename or 'standard output'}: {error.strerror}")
        return BAD_INPUT
    except BaseException as error:
        # argparse exits by itself, with 0 or 2.
        if isinstance(error, SystemExit) and error.code in (YES, BAD_INPUT):
            raise
        return _report_fault(error)


def _report_fault(error: BaseException) -> int:
    """Report an error that nobody foresaw. Left to Python it would exit with 1, which means no."""
    import traceback

    complain(f"unexpected error: {described(error)}")
    if os.environ.get("NCCA_TRACEBACK"):
        for line in "".join(traceback.format_exception(error)).splitlines():
            complain(line)
    else:
        complain("this is no answer; set NCCA_TRACEBACK=1 to see where it arose")
    return FAULT


def _attach_values(arguments: Sequence[str]) -> list[str]:
    """Join `--init -1,0` into one word, which argparse would otherwise take for two options."""
    joined: list[str] = []
    for argument in arguments:
        if joined and joined[-1] in _MINUS_ALLOWED and not argument.startswith("--"):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


def _dispatch(arguments: list[str]) -> int:
    name = _first_word(arguments)
    if name in ("help", "--help", "-h"):
        arguments.remove(name)
        _parser_for_help(_first_word(arguments)).print_help()
        return YES
    if name in COMMANDS:
        arguments.remove(name)
    else:
        name = "explore"
    parser = _parser(name)
    options, extra = parser.parse_known_args(arguments)
    if extra:
        parser.error(printable(_unrecognised(parser, options, extra, name)))
    seconds = getattr(options, "seconds", None)
    with budget.allowing(seconds), Output(getattr(options, "json", False), options.ascii) as output:
        status = int(_command(name).execute(options, output))
    return output.failure_to_save or status


def _first_word(arguments: list[str]) -> str:
    return next((word for word in arguments if word not in ("--json", "--ascii")), "")


def _command(name: str) -> ModuleType:
    return importlib.import_module(f"ncca_tui.cli.commands.{name}")


def _parser_for_help(topic: str) -> argparse.ArgumentParser:
    if topic in COMMANDS:
        return _parser(topic)
    if topic and topic != "help" and not topic.startswith("-"):
        _app_parser().error(printable(_unknown_command(topic)))
    return _parser("explore")


def _parser(name: str) -> argparse.ArgumentParser:
    parser = _command_parser(name) if name in COMMANDS else _app_parser()
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.add_argument("--ascii", action="store_true", help="draw with ASCII characters only")
    parser.set_defaults(flags_by_command=_flags_by_command)
    _command(name).configure(parser)
    examples = "\n  ".join(("examples:", *EXAMPLES[name]))
    parser.epilog = f"{parser.epilog}\n\n{examples}" if parser.epilog else examples
    return parser


def _flags_by_command() -> dict[str, list[str]]:
    """List the long options of each command, and last under * those of the app."""
    helps = {name: _parser(name) for name in COMMANDS} | {"*": _parser("explore")}
    pattern = re.compile(r"(?m)^  (?:-\w(?: \S+)?, )?(--[\w-]+)")
    return {name: pattern.findall(parser.format_help()) for name, parser in helps.items()}


def _unknown_command(word: str) -> str:
    return f"unknown command {quoted(word)}{suggestion(word, [*COMMANDS, 'help'])}"


def _unrecognised(
    parser: argparse.ArgumentParser, options: argparse.Namespace, extra: list[str], name: str
) -> str:
    """Say what is wrong with the words left over, and how one like `p=0.3` should be written."""
    cause = f"unrecognized arguments: {' '.join(extra)}"
    key, equals, value = extra[0].partition("=")
    if equals and key.isidentifier():
        if f"[--{key} " in " ".join(parser.format_usage().split()):
            return f"{cause}; did you mean --{key} {value}?"
        if hasattr(options, "set"):
            settings = ",".join(word for word in extra if "=" in word and word[0] != "-")
            joined = f"join any option to its rule, as in RULE,{settings}"
            return f"{cause}; set a parameter with --set {settings}, or {joined}"
    if name == "explore" and options.rule and not extra[0].startswith("-"):
        return _unknown_command(options.rule)
    return cause


def _command_parser(name: str) -> argparse.ArgumentParser:
    summary = f"{COMMANDS[name][0].upper()}{COMMANDS[name][1:]}."
    parser = argparse.ArgumentParser(f"ncca {name}", description=summary)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    return parser


def _app_parser() -> argparse.ArgumentParser:
    commands = "\n".join(f"  {name:14}{summary}" for name, summary in COMMANDS.items())
    parser = argparse.ArgumentParser(
        "ncca",
        usage="ncca [RULE] [options]\n       ncca COMMAND ...\n       ncca help [COMMAND]",
        description="Explore number-conserving cellular automata. With no command, the app opens.",
        epilog=f"commands:\n{commands}\n\n{_RULES_HELP}",
    )
    parser.add_argument("--version", action="version", version=f"ncca {__version__}")
    return parser
