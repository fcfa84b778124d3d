"""The arguments that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from ncca_tui.cli.output import Output
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.budget import DEFAULT_SECONDS
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.loading import adjusting, boundaries, text
from ncca_tui.render.text import printable
from ncca_tui.storage import files, rule_files

Number = TypeVar("Number", int, float)


def _argument_type(read: Callable[[str, str], Number]) -> Callable[[str], Number]:
    def convert(value: str) -> Number:
        try:
            return read(value, "it")
        except InputError as error:
            raise ArgumentTypeError(printable(error.cause)) from None

    return convert


whole_number = _argument_type(text.integer)
fraction = _argument_type(text.fraction)


def add_rule(parser: ArgumentParser, name: str = "rule", count: str | None = None) -> None:
    add = parser.add_argument
    kinds = "a file, a bundled name, or a text such as 184"
    add(name, metavar=name.upper(), nargs=count, help=kinds)
    add("--states", metavar="0,1,3", help="keep only this closed set of states")
    add("--values", metavar="a=0,b=3", help="give the states these numbers")
    add("--weights", metavar="a=1,b=1", help="what states add to the total; also 0,1,1 or 's > 0'")
    add("--set", metavar="p=0.5", action="append", help="set the rule's parameters")
    add(
        "--boundary", metavar="0", help="the state beyond the ends; also left=1,right=0 or periodic"
    )
    seconds = f"a solver's time for one answer ({DEFAULT_SECONDS:g})"
    add("--seconds", metavar="S", type=fraction, help=seconds)


def add_quantity(parser: ArgumentParser, help: str) -> None:
    parser.add_argument("--quantity", metavar="FORMULA", action="append", help=help)


def add_number(parser: ArgumentParser, name: str, letter: str, help: str, **more: Any) -> None:
    """Add an argument that takes a whole number. Its help names its default, if it has one."""
    help += " (default %(default)s)" if "default" in more else ""
    parser.add_argument(name, metavar=letter, type=whole_number, help=help, **more)


def adjusts(options: Namespace) -> bool:
    given = (options.set, options.states, options.values, options.weights, options.boundary)
    return any(option is not None for option in given)


def add_output(parser: ArgumentParser, what: str, required: bool = False) -> None:
    add = parser.add_argument
    add("-o", "--output", metavar="FILE", type=files.expand, required=required, help=f"save {what}")
    add("--force", action="store_true", help="replace FILE if it exists")


def require_writable(options: Namespace) -> None:
    """Refuse an output file that cannot be written before the work begins, and not after it."""
    target: Path | None = getattr(options, "output", None)
    if target:
        try:
            files.require_writable(target, options.force)
        except files.ExistsError as error:
            error.cause += "; use --force to replace it"
            raise


def load_rule(
    options: Namespace, output: Output, name: str | None = None, whole: bool = True
) -> Rule:
    require_writable(options)
    rule = rule_files.load(options.rule if name is None else name)
    if whole:
        rule.require_whole()
    for warning in rule.warnings:
        output.warn(warning)
    if options.set is not None:
        with located("--set"):
            rule = adjusting.with_parameters(rule, ",".join(options.set))
    if options.states is not None:
        with located("--states"):
            rule = adjusting.with_states(rule, options.states, output.progress)
    if options.values is not None:
        if rule.states.own_weights and options.weights is None:
            output.warn("--values takes the place of the rule's weights; add --weights")
        with located("--values"):
            rule = adjusting.with_values(rule, options.values)
    if options.weights is not None:
        with located("--weights"):
            rule = adjusting.with_weights(rule, options.weights)
    if options.boundary is not None:
        with located("--boundary"):
            rule = boundaries.with_boundary(rule, options.boundary)
    return rule


def save_rule(options: Namespace, output: Output, rule: Rule) -> None:
    if not options.output:
        return
    with output.saving(options.output):
        if options.output.suffix.lower() == ".tex":
            from ncca_tui.render.export.latex import rule_latex

            files.write_text(options.output, rule_latex(rule, output.progress), options.force)
        else:
            rule_files.save(rule, options.output, options.force, output.progress)
            if caveat := rule_files.caveat(rule, options.output):
                output.warn(caveat)


def save_text(options: Namespace, output: Output, text: str) -> None:
    if options.output:
        with output.saving(options.output):
            files.write_text(options.output, text, options.force)
