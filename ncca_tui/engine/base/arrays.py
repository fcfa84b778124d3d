"""Array types, and words over q symbols as base-q numbers."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ncca_tui.engine.base.errors import InputError

Array = np.ndarray[Any, np.dtype[Any]]

Cells = Array
"""States as their positions in a rule's list. The last axes are space; any others are a batch."""

WORDS_AT_ONCE = 2**20


def unsigned_type(most: int) -> np.dtype[Any]:
    """Choose the narrowest type for 0…most, or Python integers past 64 bits."""
    return np.min_scalar_type(most) if most < 2**64 else np.dtype(object)


def signed_type(most: int) -> np.dtype[Any]:
    """Choose the narrowest type for -most…most, or Python integers past 64 bits."""
    return np.min_scalar_type(-most - 1) if most < 2**63 else np.dtype(object)


def cell_type(q: int) -> np.dtype[Any]:
    return unsigned_type(q - 1)


def checked_cells(cells: Any, q: int, dimension: int) -> Cells:
    try:
        given = np.asarray(cells)
    except ValueError:
        raise InputError("the rows of cells are not all the same length") from None
    if given.ndim < dimension or not all(given.shape[-dimension:]):
        raise InputError(f"the cells must form a grid with {dimension} axes, like the rule")
    kind = given.dtype.kind
    if kind not in "biu" or given.max(initial=0) >= q or (kind == "i" and (given < 0).any()):
        raise InputError(f"a cell must be a position among the states, from 0 to {q - 1}")
    return given.astype(cell_type(q), copy=False)


def word_number(word: Iterable[int], q: int) -> int:
    """Return the number that a word spells, first symbol highest.

    >>> word_number([1, 0, 2], 3)
    11
    """
    number = 0
    for symbol in word:
        number = number * q + int(symbol)
    return number


def word_numbers(columns: Sequence[Cells], q: int) -> Array:
    """Apply `word_number` to many words at once, given as one array for each place."""
    if not columns:
        return np.zeros((), np.uint8)
    numbers = columns[0].astype(unsigned_type(max(q, q ** len(columns) - 1)))
    for column in columns[1:]:
        numbers = numbers * q + column
    return numbers


def spell(number: int, q: int, length: int) -> tuple[int, ...]:
    """Return the word of this length that spells a number.

    >>> spell(11, 3, 4)
    (0, 1, 0, 2)
    """
    symbols = []
    for _ in range(length):
        number, symbol = divmod(number, q)
        symbols.append(symbol)
    return tuple(reversed(symbols))


def spell_all(numbers: Array, q: int, length: int) -> Cells:
    """Apply `spell` to many numbers at once. The words run along a new last axis."""
    words = np.empty((*numbers.shape, length), cell_type(q))
    rest = numbers.astype(np.int64)
    for place in reversed(range(length)):
        rest, words[..., place] = np.divmod(rest, q)
    return words


def all_words(q: int, length: int) -> Cells:
    """List every word of this length, one a row, in counting order."""
    return spell_all(np.arange(q**length), q, length)


def word_chunks(
    q: int, length: int, most: int = WORDS_AT_ONCE
) -> Iterator[tuple[int, tuple[int, ...], list[Cells]]]:
    """Go through all words in counting order, a bounded number at a time.

    Yields the first word's number, the chunk's shape, and for each place an array that
    broadcasts to that shape. Places stay unbroadcast so that work on few of them is cheap.
    """
    free = 0
    while q > 1 and free < length and q ** (free + 1) <= most:
        free += 1
    symbols = np.arange(q, dtype=cell_type(q))
    tail = [symbols.reshape(q, *[1] * (free - 1 - place)) for place in range(free)]
    shape = (q,) * free or (1,)
    for index, head in enumerate(itertools.product(range(q), repeat=length - free)):
        yield index * q**free, shape, [symbols[symbol : symbol + 1] for symbol in head] + tail


def frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array


def first_where(mask: Array, columns: Sequence[Array]) -> list[int]:
    """Pick each column's entry at the first place where the mask holds."""
    shape = np.broadcast_shapes(mask.shape, *{column.shape for column in columns})
    place = np.unravel_index(np.argmax(np.broadcast_to(mask, shape)), shape)
    return [int(np.broadcast_to(column, shape)[place]) for column in columns]
