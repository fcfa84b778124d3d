"""Rule texts that give a whole table: `184`, `43944,n=4,l=2`, `lut:10111000` and `hex:b8`."""

import math
import re

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.numbering import named_by_number
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.formats.digits import (
    TypedDigits,
    number_if_table,
    read_digits,
    wolfram_body,
)
from ncca_tui.engine.loading.options import Options, require_known
from ncca_tui.engine.loading.text import integer
from ncca_tui.engine.space.neighborhood import Neighborhood
from ncca_tui.engine.space.shapes import shape_named

FORM = re.compile(
    r"(?:rule|w)? *(?P<number>[0-9][0-9\s,_'’.]*)|(?P<base>lut|hex) *:(?P<digits>.*)",
    re.IGNORECASE | re.DOTALL,
)
MEANINGS = {"q": "states", "n": "inputs", "l": "left", "on": "shape"}


def read_text(head: str, options: Options) -> Rule:
    """Read a Wolfram number, or the digits of a table.

    >>> rule = read_text("43944", {"n": "4", "l": "2"})
    >>> rule.name, rule.neighborhood.as_list()
    ('Rule 43944,n=4,l=2', [-2, -1, 0, 1])
    """
    match = FORM.fullmatch(head)
    assert match
    if match["number"] is not None:
        shape = RuleShape(require_known(options, MEANINGS, "a numbered rule"))
        return named_by_number(_of_number(match["number"], shape))
    options = require_known(options, MEANINGS | {"order": "high or low"}, "a table")
    shape = RuleShape(options)
    is_hex = match["base"].lower() == "hex"
    digits = _bits_of(match["digits"], shape.q) if is_hex else match["digits"]
    return named_by_number(_of_digits(digits, shape, options.get("order", "high").lower()))


def _bits_of(text: str, q: int) -> str:
    if q != 2:
        raise InputError("hex: is for two states; lut: takes more")
    digits = read_digits(re.sub(r"(?i)\A *0x", "", text), 16)[::-1]
    return "".join(f"{digit:04b}" for digit in digits.tolist())


class RuleShape:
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
        self._named_shape = shape_named(options["on"]) if "on" in options else None
        self.n = len(self._named_shape) if self._named_shape else sizes.get("n")
        if self._named_shape and (self._left is not None or sizes.get("n", self.n) != self.n):
            raise InputError(f"on= fixes the {self.n} inputs, so leave n and l out")

    def neighborhood(self, usual: int = 3) -> Neighborhood:
        if self._named_shape:
            return self._named_shape
        n = self.n or usual
        left = (n - 1) // 2 if self._left is None else self._left
        if left >= n:
            raise InputError(f"l must be less than n, which is {n}")
        limits.INPUTS.enforce(n)
        return Neighborhood.window(left, n - 1 - left)


def _of_digits(digits: str, shape: RuleShape, order: str) -> Rule:
    if order not in ("high", "low"):
        raise InputError(f"the order is high or low, not {quoted(order)}")
    q = shape.q
    table = read_digits(digits, q)
    inputs = round(math.log(max(len(table), 1), q)) if q > 1 else 1
    neighborhood = shape.neighborhood(max(1, inputs))
    n = len(neighborhood)
    if len(table) != q**n:
        need = f"{q}^{n}" if shape.n else f"a power of q={q}"
        raise InputError(f"the lookup has {len(table):,} digits, which is not {need}")
    body = TypedDigits(q, n, table) if order == "high" else Lookup(q, n, table[::-1])
    return Rule(shape.states, neighborhood, body)


def _of_number(number: str, shape: RuleShape) -> Rule:
    other = number_if_table(number, shape.q, shape.n)
    if other:
        digits = quoted("lut:" + "".join(number.split()))
        raise InputError(
            f"this may be a Wolfram number, or the digits of rule {quoted(other)[1:-1]}; "
            f"write the number without leading zeros, or {digits} for the digits"
        )
    neighborhood = shape.neighborhood()
    return Rule(shape.states, neighborhood, wolfram_body(number, shape.q, len(neighborhood)))
