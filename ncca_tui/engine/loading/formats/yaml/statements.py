"""Reading the bodies that are written in formulas: `formula`, `flux` and `move`."""

from collections.abc import Callable
from typing import TypeVar, get_args

from ncca_tui.engine.automaton.schedule import Schedule
from ncca_tui.engine.base.errors import InputError, located, quoted
from ncca_tui.engine.bodies.formulas.formula import schedule_of
from ncca_tui.engine.bodies.formulas.moves import Movement, OnClash
from ncca_tui.engine.bodies.formulas.statement import Assignment, Exchange, Statement
from ncca_tui.engine.loading.formats.yaml.context import Context
from ncca_tui.engine.loading.yaml_nodes import Node

Written = TypeVar("Written")


def read_statement(key: str, node: Node, context: Context) -> Schedule:
    states = context.states()
    scope = context.scope
    given = context.given_neighborhood()
    if given:
        scope.learn_dimension(given.dimension)
        if given.dimension != scope.dimension:
            raise InputError(
                f"this body is {given.dimension}D, and an earlier one {scope.dimension}D"
            )
    _warn_of_dashes(node, context)
    statement: Statement
    if key == "formula":
        statement = Assignment(formulas_by_field(node), scope)
    elif key == "flux":
        statement = Exchange(_by_field(node, _fluxes), scope)
    else:
        statement = _movement(node, context)
    if (
        states.values is None
        and key != "move"
        and scope.used.isdisjoint(name for name in scope.constants if name not in scope.names)
    ):
        raise InputError(
            "a formula needs states with numbers, such as {a: 0, b: 1}, or to use their names"
        )
    # A large formula may fail only later, on a neighbourhood that no sample met.
    statement.place = context.place
    statement.line = node.line
    return schedule_of(statement, given)


def _warn_of_dashes(node: Node, context: Context) -> None:
    """Speak up where a formula on a line of its own may have lost its minus sign to YAML."""
    if node.is_mapping:
        for _, value in node.pairs("a body"):
            _warn_of_dashes(value, context)
    elif node.is_dashed and len(node.value) == 1:
        cause = "the dash begins an item of a list; for a minus sign, leave out the space after it"
        context.scope.warn(node.items("a list")[0].line, cause)


def _by_field(node: Node, read: Callable[[Node], Written]) -> dict[str | None, Written]:
    if not node.is_mapping:
        return {None: read(node)}
    written: dict[str | None, Written] = {}
    for key, value in node.pairs("the fields"):
        name = key.text("a field")
        if name in written:
            raise key.error(f"the field {quoted(name)} is given twice")
        written[name] = read(value)
    if not written:
        raise node.error("no field is given a formula")
    return written


def formulas_by_field(node: Node) -> dict[str | None, str]:
    return _by_field(node, lambda part: part.formula("formula"))


def _fluxes(node: Node) -> list[str]:
    texts = [
        part.formula("a flux") for part in ([node] if node.is_text else node.items("the flux"))
    ]
    if not texts:
        raise InputError("the flux is empty")
    return texts


def _check_empty_state(node: Node, context: Context) -> None:
    """Speak up where the state that looks empty would move as a particle."""
    states = context.states()
    which = "lowest" if states.values else "first"
    cause = f"to a move the {which} state, {states.labels[states.empty]}, is the empty one"
    advice = "number the states from 0, and give signs under 'weights'"
    if "empty" in states.labels and states.labels[states.empty] != "empty":
        raise InputError(f"{cause}; make 'empty' the {which}, and put any signs under 'weights'")
    warning = f"line {node.line}: {cause}, and 0 is a particle; if that is not meant, {advice}"
    if 0 in (states.values or ()) and states[states.empty] != 0:
        context.warnings.append(warning)


def _movement(node: Node, context: Context) -> Movement:
    if not node.is_mapping:
        raise InputError("'move' has the keys by, becomes and clash, as in 'move: {by: 1}'")
    keys = node.fields("a move", ("by", "becomes", "clash"))
    if "by" not in keys:
        raise InputError("a move needs 'by', which is how far each particle goes")
    _check_empty_state(node, context)
    on_clash = None
    if "clash" in keys:
        word = keys["clash"].text("clash").lower()
        on_clash = next((each for each in get_args(OnClash) if each == word), None)
        if on_clash is None:
            raise keys["clash"].error(
                f"on a clash, particles 'stay' or go at 'random', not {quoted(word)}"
            )
    becomes = formulas_by_field(keys["becomes"]) if "becomes" in keys else {}
    with located(line=keys["by"].line if not becomes else None):
        return Movement(keys["by"].formula("by"), becomes, on_clash, context.scope)
