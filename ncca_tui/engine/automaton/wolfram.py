"""Wolfram numbers of any length.

Python's integers refuse more than 4,300 decimal digits and convert in quadratic time. The
decimal module multiplies and divides long numbers quickly, so halving with it stays near linear.
"""

import decimal
import math
from decimal import Decimal

import numpy as np

from ncca_tui.engine.base.arrays import Array, Cells, cell_type, spell_all
from ncca_tui.engine.base.errors import InputError

_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, traps=[decimal.Inexact])


def _group_length(q: int) -> int:
    """Tell how many base-q digits fit in a machine integer."""
    return int(62 / math.log2(max(q, 2)))


def table_of_number(number: str, q: int, entries: int) -> Cells:
    """Return the table whose entry i is base-q digit i of a decimal number.

    >>> table_of_number("184", 2, 8).tolist()
    [0, 0, 0, 1, 1, 1, 0, 1]
    """
    value = Decimal(number)
    # Only a number of about the right length needs the exact, and costly, comparison.
    if value.adjusted() + 2 > entries * math.log10(q) and value >= _EXACT.power(q, entries):
        top = f"{q**entries - 1}" if entries * math.log10(q) < 20 else f"{q}^{entries} - 1"
        raise InputError(f"the Wolfram number is too large: rules of this shape go up to {top}")
    length = _group_length(q)
    powers = [Decimal(max(q, 2) ** length)]
    while powers[-1] <= value:
        powers.append(_EXACT.multiply(powers[-1], powers[-1]))
    groups = [value]
    for power in reversed(powers[:-1]):
        groups = [half for group in groups for half in _EXACT.divmod(group, power)]
    digits = spell_all(np.array([int(group) for group in groups]), q, length).ravel()[::-1]
    table = np.zeros(entries, cell_type(q))
    table[: len(digits)] = digits[:entries]
    return table


def number_of_table(table: Cells, q: int) -> str:
    """Return the Wolfram number of a table, in decimal.

    >>> number_of_table(np.array([0, 0, 0, 1, 1, 1, 0, 1]), 2)
    '184'
    """
    groups = [Decimal(group) for group in _groups(table[None], q)[0].tolist()]
    power = Decimal(q ** _group_length(q))
    while len(groups) > 1:
        groups += [Decimal(0)] * (len(groups) % 2)
        pairs = zip(groups[::2], groups[1::2], strict=True)
        groups = [_EXACT.fma(high, power, low) for low, high in pairs]
        power = _EXACT.multiply(power, power)
    return str(groups[0])


def integer_of_table(table: Cells, q: int) -> int:
    """Return the same number as an integer."""
    groups: list[int] = _groups(table[None], q)[0].tolist()
    power = q ** _group_length(q)
    while len(groups) > 1:
        groups += [0] * (len(groups) % 2)
        groups = [low + high * power for low, high in zip(groups[::2], groups[1::2], strict=True)]
        power = power * power if groups[1:] else power
    return groups[0]


def numbers_of_tables(tables: Cells, q: int) -> list[str]:
    """Apply `number_of_table` to each row, much sooner where the numbers are short."""
    if tables.shape[1] * math.log10(q) > 600:
        return [number_of_table(table, q) for table in tables]
    numbers = np.zeros(len(tables), object)
    for group in _groups(tables, q).T[::-1]:
        numbers = numbers * q ** _group_length(q) + group.astype(object)
    return list(map(str, numbers))


def _groups(tables: Cells, q: int) -> Array:
    """Pack each row's digits into machine integers, from the least significant."""
    length = _group_length(q)
    padded = np.pad(tables, ((0, 0), (0, -tables.shape[1] % length))).astype(np.int64)
    shape = (len(tables), padded.shape[1] // length, length)
    return np.asarray(padded.reshape(shape) @ q ** np.arange(length, dtype=np.int64))
