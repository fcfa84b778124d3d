"""Rule texts that give a whole table: `184`, `43944,n=4,l=2` and `lut:10111000`."""

import math
import re

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.errors import InputError, quoted
from ncca_tui.engine.automaton.neighborhood import Neighborhood
from ncca_tui.engine.automaton.numbering import named_by_number
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.states import States
from ncca_tui.engine.loading.formats.digits import (
    TypedDigits,
    other_reading,
    read_digits,
    wolfram_body,
)
from ncca_tui.engine.loading.options import Options, require_known
from ncca_tui.engine.loading.text import integer

FORM = re.compile(
    r"(?:rule|w)? *(?P<number>[0-9][0-9\s,_'’.]*)|lut *:(?P<digits>.*)", re.IGNORECASE | re.DOTALL
)
_MEANINGS = {"q": "states", "n": "inputs", "l": "left"}


def read_text(head: str, options: Options) -> Rule:
    """
    >>> rule = read_text("43944", {"n": "4", "l": "2"})
    >>> rule.name, rule.neighborhood.as_list()
    ('Rule 43944,n=4,l=2', [-2, -1, 0, 1])
    """
    match = FORM.fullmatch(head)
    assert match
    sizes = {
        key: integer(value, key, least=0 if key == "l" else 1)
        for key, value in require_known(options, _MEANINGS, "a numbered rule").items()
    }
    states = States.counting(sizes.get("q", 2))
    if match["number"] is None:
        return named_by_number(_of_digits(match["digits"], states, sizes))
    return named_by_number(_of_number(match["number"], states, sizes))


def _of_digits(digits: str, states: States, sizes: dict[str, int]) -> Rule:
    q = len(states)
    table = read_digits(digits, q)
    n = sizes.get("n", max(1, round(math.log(max(len(table), 1), q))) if q > 1 else 1)
    window = _window(n, sizes)
    if len(table) != q**n:
        need = f"{q}^{n}" if "n" in sizes else f"a power of q={q}"
        raise InputError(f"the lookup has {len(table):,} digits, which is not {need}")
    return Rule(states, window, TypedDigits(q, n, table))


def _of_number(number: str, states: States, sizes: dict[str, int]) -> Rule:
    other = other_reading(number, len(states), sizes.get("n"))
    if other:
        digits = quoted("lut:" + "".join(number.split()))
        raise InputError(
            f"this may be a Wolfram number, or the digits of rule {quoted(other)[1:-1]}; "
            f"write the number without leading zeros, or {digits} for the digits"
        )
    window = _window(sizes.get("n", 3), sizes)
    return Rule(states, window, wolfram_body(number, len(states), len(window)))


def _window(n: int, sizes: dict[str, int]) -> Neighborhood:
    left = sizes.get("l", (n - 1) // 2)
    if left >= n:
        raise InputError(f"l must be less than n, which is {n}")
    limits.INPUTS.enforce(n)
    return Neighborhood.window(left, n - 1 - left)
