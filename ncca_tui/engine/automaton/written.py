"""A body as the keys of a rule file. These are plain values; the formats turn them into text."""

from typing import Any, NamedTuple

Keys = dict[str, Any]
"""Each value is a number, a text, a list, more keys, a rule, or one of the types below."""

Pattern = tuple[int, ...]
ANY = -1
"""Stands for `_` in a pattern."""
OPEN = -2
"""As a result: left for `repair` to fill."""
KEEP = -1
"""The result that leaves the centre cell as it is."""


class Rows(NamedTuple):
    """Patterns and their results, of which the first match wins."""

    results: tuple[tuple[Pattern, int], ...]
    default: int | None


class Change(NamedTuple):
    """One entry with another result. A tuple of these is a value too."""

    body: int
    """Bodies count from 0, in the order of their first phase and place."""
    inputs: tuple[int, ...]
    """The cells as positions among the states, and then the drawn bits."""
    result: int


class Section(NamedTuple):
    """The lines of a rule in Golly's format."""

    lines: tuple[str, ...]


class Verbatim(NamedTuple):
    """A value as a file gave it: a text, or items, which in a mapping alternate key and value."""

    value: "str | tuple[Verbatim, ...]"
    is_mapping: bool = False
