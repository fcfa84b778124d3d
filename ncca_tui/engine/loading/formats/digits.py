"""The `wolfram:` and `lookup:` bodies: a whole table written as one number or as digits."""

import re
from collections.abc import Sequence

import numpy as np

from ncca_tui.engine.automaton.body import Body, Lookup
from ncca_tui.engine.automaton.wolfram import number_of_table, table_of_number
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells, cell_type
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.loading.text import digits_of

_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"


class TypedDigits(Lookup):
    """A table that was typed digit by digit, which half of the literature does backwards."""

    def misreadings(self) -> Sequence[tuple[str, Body]]:
        backwards = self.table()[::-1]
        digits = f" (lut:{write_digits(backwards, self.q)})" if self.entries <= 32 else ""
        advice = "digits are read highest neighbourhood first, unless a text says order=low"
        sentence = f"With its digits reversed{digits} it would; {advice}."
        return [(sentence, Lookup(self.q, self.n, backwards))]


def number_if_table(text: str, q: int, n: int | None) -> str | None:
    """Give the Wolfram number that a padded number has when read as a table, if it can be one.

    >>> [number_if_table(text, 2, 3) for text in ("00000110", "0110", "00000001")]
    ['6', None, None]
    """
    digits = re.sub(r"[\s_]+", "", text)
    lengths = [q**n] if n and n < 32 else [q**inputs for inputs in range(3, 32)]
    if len(digits) not in lengths or not set(digits) <= set(_DIGITS[: min(q, 10)]):
        return None
    number = number_of_table(read_digits(digits, q), q)
    return None if number == (digits.lstrip("0") or "0") else number


def wolfram_body(text: str, q: int, n: int) -> Lookup:
    # A long number may be broken over lines or set in groups of any length.
    digits = digits_of(re.sub(r"[\s\\]+", "", text))
    if digits is None:
        raise InputError(f"a Wolfram number is a whole number of 0 or more, not {quoted(text)}")
    limits.TABLE_ENTRIES.enforce(q**n, "a formula or a table of patterns can be larger")
    return Lookup(q, n, table_of_number(digits, q, q**n))


def read_digits(text: str, q: int) -> Cells:
    """Read the table that a lookup string spells, highest neighbourhood first.

    >>> read_digits("1011 1000", 2).tolist()
    [0, 0, 0, 1, 1, 1, 0, 1]
    """
    digits: Cells
    if q > len(_DIGITS):
        items: list[str] | str = text.replace(",", " ").split()
        number = {str(digit): digit for digit in range(q)}
        digits = np.array([number.get(item.lstrip("0") or "0", q) for item in items], np.uint16)
    else:
        items = re.sub(r"[\s_,]+", "", text)
        value = np.full(256, q, np.uint8)
        for alphabet in (_DIGITS, _DIGITS.upper()):
            value[list(alphabet.encode())] = range(len(_DIGITS))
        digits = value[np.frombuffer(items.encode("ascii", "replace"), np.uint8)]
    if (digits >= q).any():
        place = int((digits >= q).argmax())
        raise InputError(f"{quoted(items[place])}, digit {place + 1}, is not a digit in base {q}")
    return digits[::-1].astype(cell_type(q))


def lookup_body(text: str, q: int, n: int) -> Lookup:
    limits.TABLE_ENTRIES.enforce(q**n, "a formula or a table of patterns can be larger")
    table = read_digits(text, q)
    if len(table) != q**n:
        raise InputError(
            f"the lookup has {len(table):,} digits, but {q} states and {n} inputs need {q**n:,}"
        )
    return TypedDigits(q, n, table)


def write_digits(table: Cells, q: int) -> str:
    if q > len(_DIGITS):
        return " ".join(map(str, table[::-1].tolist()))
    return np.frombuffer(_DIGITS.encode(), np.uint8)[table[::-1]].tobytes().decode()
