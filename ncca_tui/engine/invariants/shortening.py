"""Sums of pattern counts, and rewriting them with fewer terms for people to read."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.cells.fields import factors_by_field
from ncca_tui.engine.cells.states import States


class Pattern(NamedTuple):
    """A box of cells in row-major order, where ANY matches all. With none, it matches anywhere."""

    box: tuple[int, ...]
    cells: tuple[int, ...]

    @classmethod
    def in_row(cls, *cells: int) -> "Pattern":
        return cls((len(cells),), cells)


class Key(NamedTuple):
    where: tuple[int, ...]
    """The time and the place in the stagger at which the box begins, or nothing for all."""
    pattern: Pattern

    @property
    def rank(self) -> tuple[object, ...]:
        return not self.pattern.cells, len(self.pattern.cells), self.pattern, self.where


Counts = dict[Key, int]
"""A factor for each count."""

_MOST_TERMS = 40


def shortened_by_fields(basis: list[Counts], states: States, progress: Progress) -> list[Counts]:
    """Shorten a basis, counting the fields of any first members that are linear in those."""
    linear = list(itertools.takewhile(lambda counts: _is_linear(counts, states), basis))
    units: dict[tuple[int, ...], int] = {
        (math.prod(states.radices[:at]),): at for at in range(len(states.radices))
    }
    by_field = [
        {key: k for key, k in each.items() if key.pattern.cells in units} for each in linear
    ]
    spelled_out = []
    for counts in shortened(by_field, len(states), progress):
        full: Counts = defaultdict(int)
        for (where, (box, cells)), factor in counts.items():
            for state, value in enumerate(states.field_values(states.fields[units[cells]].name)):
                full[Key(where, Pattern(box, (state,)))] += factor * value
        spelled_out.append({key: factor for key, factor in full.items() if factor})
    return spelled_out + shortened(basis, len(states), progress)[len(linear) :]


def _is_linear(counts: Counts, states: States) -> bool:
    if not states.fields or any(len(key.pattern.cells) != 1 for key in counts):
        return False
    weights: dict[object, list[int]] = defaultdict(lambda: [0] * len(states))
    for (where, pattern), factor in counts.items():
        weights[where][pattern.cells[0]] = factor
    return all(factors_by_field(own, states.radices) for own in weights.values())


def shortened(basis: list[Counts], q: int, progress: Progress) -> list[Counts]:
    """Find a shorter basis of the same space, with the same ranges in the same order.

    A sum may gain multiples of the earlier sums and of identities such as #1 = #10 + #11.
    """
    done: list[Counts] = []
    earlier: dict[Key, list[Counts]] = defaultdict(list)
    for counts in basis:
        progress("Shortening the invariants", len(done) / len(basis))
        longest = max(len(key.pattern.cells) for key in counts)
        while len(counts) <= _MOST_TERMS:
            best = min(_rewritten(counts, earlier, q, longest), key=_size, default=counts)
            if _size(best) >= _size(counts):
                break
            counts = best
        ordered = sorted(counts, key=lambda key: key.rank)
        divisor = math.gcd(*counts.values()) * (1 if counts[ordered[0]] > 0 else -1)
        done.append({key: counts[key] // divisor for key in ordered})
        for key in ordered if len(ordered) <= _MOST_TERMS else ():
            earlier[key].append(done[-1])
    return done


def _size(counts: Counts) -> tuple[int, int]:
    return len(counts), sum(map(abs, counts.values()))


def _rewritten(
    counts: Counts, earlier: Mapping[Key, list[Counts]], q: int, longest: int
) -> Iterator[Counts]:
    for key, factor in counts.items():
        for other in (*earlier.get(key, ()), *_identities(key, q, longest)):
            if key in other and len(other) <= _MOST_TERMS and factor % other[key] == 0:
                times = factor // other[key]
                new = dict(counts)
                for term, entry in other.items():
                    new[term] = new.get(term, 0) - times * entry
                yield {term: entry for term, entry in new.items() if entry}


def _identities(key: Key, q: int, longest: int) -> Iterator[Counts]:
    """Yield sums that are 0 on every ring, since some state follows and precedes a pattern."""
    where, (box, cells) = key
    if q >= _MOST_TERMS or len(box) != 1:
        return

    def count(*states: int) -> Key:
        return Key(where, Pattern.in_row(*states))

    for stem in (cells, cells[:-1]):
        if 0 < len(stem) < longest:
            yield {count(*stem): -1} | {count(*stem, state): 1 for state in range(q)}
    for stem in () if where else (cells, cells[1:]):
        if 0 < len(stem) < longest:
            yield {count(*stem): -1} | {count(state, *stem): 1 for state in range(q)}
