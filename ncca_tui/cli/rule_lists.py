"""Commands that take `-`: one rule a line in, and one result a line out."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ncca_tui.cli import arguments
from ncca_tui.cli.output import YES, Output, status_of_error
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, NccaError
from ncca_tui.engine.loading.text import decoded_lines, tidy
from ncca_tui.render.text import Span, printable

EPILOG = "With - for RULE, it reads one rule a line and prints one result a line."


class Answer(NamedTuple):
    status: int
    text: str
    json: dict[str, Any]


def listed_names(output: Output) -> Iterator[tuple[int, str]]:
    """Yield each rule text on standard input, with the number of its line."""
    found = False
    for number, line in enumerate(decoded_lines(sys.stdin.buffer), start=1):
        name = tidy(line.partition(" #")[0])
        if name and not name.startswith("#"):
            found = True
            yield number, name
    if not found:
        output.warn("standard input held no rule, so nothing was checked")


def answer_each(
    options: Namespace, output: Output, answer: Callable[[Rule], Answer], null_keys: tuple[str, ...]
) -> int:
    """Answer each line and return the highest status. A bad line gets null for these keys."""
    if options.output:
        raise InputError("-o needs a single rule, not '-'")
    worst = YES
    for number, name in listed_names(output):
        try:
            found = answer(arguments.load_rule(options, output, name))
        except NccaError as error:
            output.note(f"line {number}: {error}")
            nulls = dict.fromkeys(null_keys) | {"error": str(error)}
            found = Answer(status_of_error(error), f"error: {error.cause}", nulls)
        if output.as_json:
            output.json({"rule": name, **found.json})
        else:
            output.show([[Span(printable(name), "strong"), Span(printable(f"  {found.text}"))]])
        sys.stdout.flush()
        worst = max(worst, found.status)
    return worst
