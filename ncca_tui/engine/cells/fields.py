"""States that are made of several fields, such as a car and its speed."""

import itertools
import math
import re
from collections.abc import Sequence
from typing import NamedTuple


class Field(NamedTuple):
    name: str
    size: int
    names: tuple[str, ...] = ()
    """What its values are called, if anything."""

    def label(self, value: int) -> str:
        return self.names[value] if self.names else str(value)


def factors_by_field(weights: Sequence[int], radices: Sequence[int]) -> list[int] | None:
    """Write a weight for each state as that of the first plus multiples of the fields, if it is."""
    units = [math.prod(radices[:at]) for at in range(len(radices))]
    pairs = zip(units, radices, strict=True)
    factors = [weights[unit] - weights[0] if size > 1 else 0 for unit, size in pairs]
    parts = (
        [factor * value for value in range(size)]
        for factor, size in zip(factors, radices, strict=True)
    )
    sums = map(sum, itertools.product(*list(parts)[::-1], weights[:1]))
    return factors if list(sums) == list(weights) else None


def values_of(state: int, fields: Sequence[Field]) -> list[int]:
    """Split a state's number into its fields. The first is the lowest digit."""
    values = []
    for field in fields:
        state, value = divmod(state, field.size)
        values.append(value)
    return values


def number_of(values: Sequence[int], fields: Sequence[Field]) -> int:
    number = 0
    for value, field in zip(values[::-1], fields[::-1], strict=True):
        number = number * field.size + value
    return number


def _words(fields: Sequence[Field]) -> dict[str, tuple[int, int]]:
    """Give each word that says one field's value, with the places of that field and value."""
    words: dict[str, list[tuple[int, int]]] = {}
    for at, field in enumerate(fields):
        for value in range(field.size):
            spellings = {f"{field.name}={value}", f"{field.name}={field.label(value)}"}
            if field.names:
                spellings.add(field.names[value])
            elif field.size == 2 and value:
                spellings.add(field.name)
            for word in spellings:
                words.setdefault(word, []).append((at, value))
    return {word: meanings[0] for word, meanings in words.items() if len(meanings) == 1}


def captions_of(fields: Sequence[Field], count: int) -> tuple[str, ...]:
    """Describe each state by its fields.

    >>> captions_of([Field("car", 2), Field("v", 3)], 6)
    ('empty', 'car v=0', 'v=1', 'car v=1', 'v=2', 'car v=2')
    """
    known = _words(fields)

    def word(field: Field, value: int) -> str:
        short = field.names[value] if field.names else field.name if field.size == 2 else ""
        if field.size == 2 and not (field.names or value):
            return ""
        return short if short in known else f"{field.name}={field.label(value)}"

    def caption(state: int) -> str:
        if not state and not fields[0].names:
            return "empty"
        pairs = list(zip(fields, values_of(state, fields), strict=True))
        return " ".join(filter(None, (word(*pair) for pair in (pairs if state else pairs[:1]))))

    return tuple(map(caption, range(count)))


def state_called(text: str, fields: Sequence[Field]) -> int | None:
    """Find the state for words such as `car v=2` or `car+v=2`. A field that is left out is 0."""
    known = _words(fields)
    words = re.split(r"[ +,]+", re.sub(r" *= *", "=", text.strip()))
    if not set(words) <= known.keys():
        return 0 if text == "empty" else None
    given = dict(map(known.__getitem__, words))
    if len(given) < len(words):
        return None
    return number_of([given.get(at, 0) for at in range(len(fields))], fields)
