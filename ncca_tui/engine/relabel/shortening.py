"""Rewriting sums of pattern counts with fewer terms, for people to read."""

import math
from collections.abc import Iterator

from ncca_tui.engine.base.progress import Progress

Pattern = tuple[int, ...]
Counts = dict[Pattern, int]
"""A coefficient for each pattern's count."""

_MOST_TERMS = 40


def shortened(basis: list[Counts], q: int, progress: Progress) -> list[Counts]:
    """Find a shorter basis of the same space, with the same ranges in the same order.

    A sum may gain multiples of the earlier sums and of identities such as #1 = #10 + #11.
    """
    done: list[Counts] = []
    for counts in basis:
        progress("Shortening the invariants", len(done) / len(basis))
        longest = max(map(len, counts))
        while len(counts) <= _MOST_TERMS:
            best = min(_rewritten(counts, done, q, longest), key=_size, default=counts)
            if _size(best) >= _size(counts):
                break
            counts = best
        ordered = sorted(counts, key=lambda pattern: (len(pattern), pattern))
        divisor = math.gcd(*counts.values()) * (1 if counts[ordered[0]] > 0 else -1)
        done.append({pattern: counts[pattern] // divisor for pattern in ordered})
    return done


def _size(counts: Counts) -> tuple[int, int]:
    return len(counts), sum(map(abs, counts.values()))


def _rewritten(counts: Counts, earlier: list[Counts], q: int, longest: int) -> Iterator[Counts]:
    for pattern, factor in counts.items():
        for other in (*earlier, *_identities(pattern, q, longest)):
            if pattern in other and len(other) <= _MOST_TERMS and factor % other[pattern] == 0:
                times = factor // other[pattern]
                new = dict(counts)
                for term, entry in other.items():
                    new[term] = new.get(term, 0) - times * entry
                yield {term: entry for term, entry in new.items() if entry}


def _identities(pattern: Pattern, q: int, longest: int) -> Iterator[Counts]:
    """Yield sums that are 0 on every ring, since some state follows and precedes a pattern."""
    if q >= _MOST_TERMS:
        return
    for stem in (pattern, pattern[:-1]):
        if 0 < len(stem) < longest:
            yield {stem: -1} | {(*stem, state): 1 for state in range(q)}
    for stem in (pattern, pattern[1:]):
        if 0 < len(stem) < longest:
            yield {stem: -1} | {(state, *stem): 1 for state in range(q)}
