"""Rule texts that give a whole table: `184`, `43944,n=4,l=2` and `lut:10111000`."""

import math
import re

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.errors import InputError, quoted
from ncca_tui.engine.automaton.neighborhood import Neighborhood
from ncca_tui.engine.automaton.numbering import named_by_number
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.shapes import shape_named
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
_MEANINGS = {"q": "states", "n": "inputs", "l": "left", "on": "shape"}


def read_text(head: str, options: Options) -> Rule:
    """
    >>> rule = read_text("43944", {"n": "4", "l": "2"})
    >>> rule.name, rule.neighborhood.as_list()
    ('Rule 43944,n=4,l=2', [-2, -1, 0, 1])
    """
    match = FORM.fullmatch(head)
    assert match
    frame = TextFrame(require_known(options, _MEANINGS, "a numbered rule"))
    if match["number"] is None:
        return named_by_number(_of_digits(match["digits"], frame))
    return named_by_number(_of_number(match["number"], frame))


class TextFrame:
    """The states and the neighbourhood that the options of a rule text give."""

    def __init__(self, options: Options) -> None:
        sizes = {
            key: integer(options[key], key, least=int(key != "l"))
            for key in "qnl"
            if key in options
        }
        self.q = sizes.get("q", 2)
        self.states = States.counting(self.q)
        self._left = sizes.get("l")
        self._shape = shape_named(options["on"]) if "on" in options else None
        self.n = len(self._shape) if self._shape else sizes.get("n")
        if self._shape and (self._left is not None or sizes.get("n", self.n) != self.n):
            raise InputError(f"on= fixes the {self.n} inputs, so leave n and l out")

    def neighborhood(self, usual: int = 3) -> Neighborhood:
        if self._shape:
            return self._shape
        n = self.n or usual
        left = (n - 1) // 2 if self._left is None else self._left
        if left >= n:
            raise InputError(f"l must be less than n, which is {n}")
        limits.INPUTS.enforce(n)
        return Neighborhood.window(left, n - 1 - left)


def _of_digits(digits: str, frame: TextFrame) -> Rule:
    q = frame.q
    table = read_digits(digits, q)
    neighborhood = frame.neighborhood(
        max(1, round(math.log(max(len(table), 1), q))) if q > 1 else 1
    )
    n = len(neighborhood)
    if len(table) != q**n:
        need = f"{q}^{n}" if frame.n else f"a power of q={q}"
        raise InputError(f"the lookup has {len(table):,} digits, which is not {need}")
    return Rule(frame.states, neighborhood, TypedDigits(q, n, table))


def _of_number(number: str, frame: TextFrame) -> Rule:
    other = other_reading(number, frame.q, frame.n)
    if other:
        digits = quoted("lut:" + "".join(number.split()))
        raise InputError(
            f"this may be a Wolfram number, or the digits of rule {quoted(other)[1:-1]}; "
            f"write the number without leading zeros, or {digits} for the digits"
        )
    neighborhood = frame.neighborhood()
    return Rule(frame.states, neighborhood, wolfram_body(number, frame.q, len(neighborhood)))
