"""One-line rule texts: `184`, `43944,n=4,l=2`, `lut:10111000` and `B3/S23`."""

import math
import re

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.errors import InputError, quoted
from ncca_tui.engine.automaton.neighborhood import MOORE, Neighborhood
from ncca_tui.engine.automaton.numbering import named_by_number
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.states import States
from ncca_tui.engine.loading import life
from ncca_tui.engine.loading.digits import TypedDigits, other_reading, read_digits, wolfram_body
from ncca_tui.engine.loading.text import integer

_NUMBER = re.compile(r"(?:rule|w)? *(?P<digits>[0-9][0-9\s,_'’.]*)", re.IGNORECASE)
_LOOKUP = re.compile(r"lut *:(?P<digits>.*)", re.IGNORECASE | re.DOTALL)
_OPTION = re.compile(r"[,; ] *([A-Za-z]+) *=")


def is_notation(text: str) -> bool:
    head = _OPTION.split(text)[0]
    return any(form.fullmatch(head) for form in (_NUMBER, _LOOKUP, life.NOTATION))


def read_notation(text: str) -> Rule:
    """The rule for a text that `is_notation` accepts.

    >>> rule = read_notation("43944,n=4,l=2")
    >>> rule.name, rule.neighborhood.as_list()
    ('Rule 43944,n=4,l=2', [-2, -1, 0, 1])
    """
    head, *rest = _OPTION.split(text)
    head = head.strip(" ,")
    if not (match := _NUMBER.fullmatch(head) or _LOOKUP.fullmatch(head)):
        if rest:
            raise InputError("a Life-like rule takes no options")
        body = life.Life(head, 2, MOORE)
        return Rule(States.counting(2), MOORE, body, body.text)
    options = _options(rest)
    q = options.get("q", 2)
    states = States.counting(q)
    if match.re is _LOOKUP:
        table = read_digits(match["digits"], q)
        n = options.get("n", max(1, round(math.log(max(len(table), 1), q))) if q > 1 else 1)
        window = _window(n, options)
        if len(table) != q**n:
            need = f"{q}^{n}" if "n" in options else f"a power of q={q}"
            raise InputError(f"the lookup has {len(table):,} digits, which is not {need}")
        return named_by_number(Rule(states, window, TypedDigits(q, n, table)))
    if number := other_reading(match["digits"], q, options.get("n")):
        digits = "".join(match["digits"].split())
        raise InputError(
            f"this may be a Wolfram number, or the digits of rule {quoted(number)[1:-1]}; "
            f"write the number without leading zeros, or {quoted('lut:' + digits)} for the digits"
        )
    window = _window(options.get("n", 3), options)
    return named_by_number(Rule(states, window, wolfram_body(match["digits"], q, len(window))))


def _options(parts: list[str]) -> dict[str, int]:
    options: dict[str, int] = {}
    for key, value in zip(map(str.lower, parts[::2]), parts[1::2], strict=True):
        if key not in ("q", "n", "l"):
            raise InputError(
                f"unknown option {quoted(key)}; use q (states), n (inputs) or l (left)"
            )
        if key in options:
            raise InputError(f"the option {key} is given twice")
        options[key] = integer(value.strip(" ,;"), key, least=0 if key == "l" else 1)
    return options


def _window(n: int, options: dict[str, int]) -> Neighborhood:
    left = options.get("l", (n - 1) // 2)
    if left >= n:
        raise InputError(f"l must be less than n, which is {n}")
    limits.INPUTS.enforce(n)
    return Neighborhood.window(left, n - 1 - left)
