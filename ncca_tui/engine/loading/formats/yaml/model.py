"""The keys that name things for a rule's formulas: `parameters`, `noise`, `marks` and `define`."""

import re
from collections.abc import Mapping
from fractions import Fraction

from ncca_tui.engine.automaton.sources import Noise
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, brief_number, located, quoted, suggestion
from ncca_tui.engine.base.rounding import DIGITS, Real
from ncca_tui.engine.bodies.formulas.scope import Scope
from ncca_tui.engine.loading.decimal_commas import doubt_about_commas
from ncca_tui.engine.loading.text import exact_fraction
from ncca_tui.engine.loading.yaml_nodes import Node

_HARMLESS_ERROR = Fraction(1, 10**12)
_AS_IN_FORMAT_2 = re.compile(r"(1 *- *)?[^\W\d]\w*")


def read_parameters(fields: dict[str, Node], settings: Mapping[str, str]) -> Scope:
    """Read the parameters. `settings` replace their values, which later ones then follow."""
    scope = Scope()
    pairs = _pairs(fields, "parameters")
    names = [key.text("a parameter") for key, _ in pairs]
    for name in settings:
        require_parameter(name, names)
    unread = set(names)
    for name, (key, value) in zip(names, pairs, strict=True):
        with located(line=None if name in settings else key.line):
            scope.require_new(name)
            text = settings[name] if name in settings else value.text(name)
            _require_earlier(name, text, unread)
            unread.discard(name)
            number, scope.uses[name] = real_number(text, f"the parameter {name}", scope, key.line)
            scope.parameters[name] = number.value
            scope.reals[name] = number
            scope.needs_format_3 |= not is_plain_number(text)
    return scope


def _require_earlier(name: str, text: str, unread: set[str]) -> None:
    # A word before a bracket is a function, whatever the parameters are called.
    for other in re.findall(r"\b[^\W\d]\w*\b(?! *\()", text):
        if other in unread and not is_plain_number(text):
            which = "itself" if other == name else f"{other}, which is given later"
            raise InputError(f"the parameter {name} uses {which}; it may use only earlier ones")


def read_noise(fields: dict[str, Node], scope: Scope) -> None:
    """Add the noise. A parameter that only it uses changes no body, so it is noted apart."""
    used = scope.used
    scope.used = scope.used_by_noise
    for key, value in _pairs(fields, "noise"):
        with located(line=key.line):
            name = scope.require_new(key.text("the name of a noise"))
            noise = _noise(name, value, scope)
            if noise.error > _HARMLESS_ERROR:
                scope.warn(key.line, f"the chances of {name} depend on digits that were rounded")
            if not noise.sure_values:
                raise InputError(f"the chances of {name} need more than {DIGITS} digits")
            scope.sources[name] = noise
    scope.used = used


def read_names(fields: dict[str, Node], scope: Scope) -> None:
    """Add the noise and the definitions, and the names of the marks."""
    read_noise(fields, scope)
    for key, _ in _pairs(fields, "marks"):
        with located(line=key.line):
            # A mark may use the definitions, which may read it, so it is filled in later.
            scope.sources[scope.require_new(key.text("the name of a mark"))] = Noise.of_bit(
                Fraction(1, 2)
            )
    definitions = _pairs(fields, "define")
    defined = {key.text("a name").partition("(")[0].strip() for key, _ in definitions}
    for key, value in definitions:
        with located(line=key.line):
            scope.define(key.text("a name"), value.formula("a formula"), key.line, defined)


def read_marks(fields: dict[str, Node], scope: Scope, place: str | None) -> None:
    for key, value in _pairs(fields, "marks"):
        from ncca_tui.engine.bodies.formulas.marks import mark_of

        with located(line=key.line):
            name = key.text("the name of a mark")
            scope.sources[name] = mark_of(name, value.formula("a mark"), scope, place, key.line)


def require_parameter(name: str, parameters: "Mapping[str, Fraction] | list[str]") -> None:
    if name not in parameters:
        hint = suggestion(name, parameters) or f"; the rule has {', '.join(parameters) or 'none'}"
        raise InputError(f"there is no parameter {quoted(name)}{hint}")


def is_plain_number(text: str) -> bool:
    try:
        exact_fraction(text, "it")
    except InputError:
        return False
    return True


def real_number(text: str, what: str, scope: Scope, line: int) -> tuple[Real, set[str]]:
    """Read a number or a formula in the parameters so far, and give the names in it too."""
    if is_plain_number(text) or not re.search(r"[^\W\d]|[*(]|\w *[-+]|/.*/|% *\w", text):
        return Real.exactly(exact_fraction(text, what)), set()
    if text in scope.reals:
        return scope.reals[text], {text}
    if text.isidentifier():
        hint = suggestion(text, scope.parameters)
        raise InputError(
            f"{what} must be a number such as 0.3, or a formula in earlier parameters; "
            f"there is no parameter {quoted(text)}{hint}"
        )
    from ncca_tui.engine.bodies.formulas.reals import real_value

    scope.warn(line, doubt_about_commas(text))
    return real_value(text, scope.reals, what)


def proportions(nodes: list[Node], what: str, scope: Scope) -> list[Real]:
    """Read numbers of 0 or more, which are not all 0."""
    numbers = []
    for node in nodes:
        with located(line=node.line):
            number, names = real_number(node.text(what), what, scope, node.line)
            if number.value < 0:
                raise InputError(f"{what} must be 0 or more, not {brief_number(number.value)}")
        scope.use(names)
        numbers.append(number)
    if not any(number.value for number in numbers):
        raise InputError(f"{what} must be above 0 at least once")
    return numbers


def _pairs(fields: dict[str, Node], key: str) -> list[tuple[Node, Node]]:
    return list(fields[key].pairs(f"'{key}'")) if key in fields and fields[key].value else []


def _noise(name: str, node: Node, scope: Scope) -> Noise:
    if node.is_list:
        scope.needs_format_3 = True
        limits.DRAWN_VALUES.enforce(len(node.items(name)))
        scope.warn(node.line, doubt_about_commas(node.source))
        return Noise.in_proportion(proportions(node.items(name), f"a proportion of {name}", scope))
    text = node.text("a probability")
    number, names = real_number(text, f"the probability of {name}", scope, node.line)
    value, low, high = number
    scope.use(names)
    scope.needs_format_3 |= not (is_plain_number(text) or _AS_IN_FORMAT_2.fullmatch(text))
    if not 0 <= value <= 1:
        shown = text if is_plain_number(text) else f"{text} = {number.text}"
        raise InputError(f"the probability of {name} must be between 0 and 1, not {shown}")
    return Noise.in_proportion([Real(1 - value, 1 - high, 1 - low), Real(value, low, high)])
