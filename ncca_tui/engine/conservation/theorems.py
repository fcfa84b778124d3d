"""Theorems 1 and 2 of Moreira's paper, term by term.

They are slower than `check` and give the same verdict. In Theorem 2 the sub-matrix sits in the
bottom right corner; the printed "bottom left" would reject even the identity.

A rule conserves exactly when, on every neighbourhood, f is the first cell plus a signed sum of f on
padded parts of it; these terms cancel over a torus. On a box of n cells there are fewer than 4n
terms, each reading n cells, so the cost is O(n²·q^n).
"""

import itertools
from dataclasses import dataclass

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import cell_type, first_where, signed_type, word_chunks
from ncca_tui.engine.base.errors import NotApplicableError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.cells.states import State

Term = tuple[int, tuple[int, int, int, int]]
"""A sign, and the top, left, bottom and right of a sub-matrix, counted from 1."""


@dataclass(frozen=True)
class TheoremTest(Result):
    """The paper's equation, tried on every neighbourhood."""

    theorem: int
    background: State
    neighborhood: tuple[State, ...] | None = None
    """The first neighbourhood, in row-major order, where the two sides differ."""
    sides: tuple[int, int] | None = None

    JSON_KEYS = ("theorem", "background", "holds", "neighborhood", "sides")

    @property
    def holds(self) -> bool:
        return self.neighborhood is None

    def __bool__(self) -> bool:
        return self.holds


def _terms(m: int, n: int) -> list[Term]:
    """List the sums of Theorem 2 for m rows and n columns. One row gives Theorem 1's."""
    terms: list[Term] = []
    for i in range(1, m):
        terms += [(1, (2, 1, i + 1, n)), (-1, (1, 1, i, n))]
    for j in range(1, n):
        terms += [(1, (1, 2, m, j + 1)), (-1, (1, 1, m, j))]
    for i, j in itertools.product(range(1, m), range(1, n)):
        terms += [(1, (1, 2, i, j + 1)), (1, (2, 1, i + 1, j))]
        terms += [(-1, (1, 1, i, j)), (-1, (2, 2, i + 1, j + 1))]
    return terms


def check_theorem(
    rule: Rule, background: State | None = None, progress: Progress = silent
) -> TheoremTest:
    """Try Theorem 1 (one dimension) or Theorem 2 (two), padding with any state as `a`."""
    if rule.dimension > 2:
        raise NotApplicableError(
            "the paper states its equation for one and two dimensions only", lacks="dimension"
        )
    states = rule.states
    rule.require_uniform("the paper's equation")
    numbers = rule.states.weights()
    a = states.empty if background is None else states.position(background)
    body = rule.boxed().body
    body.table(progress)
    m, n = (1, *rule.neighborhood.extent)[-2:]
    terms = _terms(m, n) if rule.q > 1 else []
    values = np.array(numbers, signed_type((len(terms) + 2) * max(map(abs, numbers))))
    padding = np.array([a], cell_type(rule.q))
    for start, _, x in word_chunks(rule.q, m * n):
        progress(f"Trying Theorem {rule.dimension}", start / body.entries)
        left_side = values[body.apply(x)]
        right_side = values[x[0]]
        for sign, (top, left, bottom, right) in terms:
            matrix = [padding] * (m * n)
            for i, j in itertools.product(range(top - 1, bottom), range(left - 1, right)):
                matrix[(i + m - bottom) * n + j + n - right] = x[i * n + j]
            right_side = right_side + sign * values[body.apply(matrix)]
        if (left_side != right_side).any():
            *word, found, wanted = first_where(left_side != right_side, [*x, left_side, right_side])
            failing = tuple(states[position] for position in word)
            return TheoremTest(rule.dimension, states[a], failing, (found, wanted))
    return TheoremTest(rule.dimension, states[a])
