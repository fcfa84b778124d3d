"""The conserved quantities of a one-dimensional rule that read blocks of several cells.

Apart from constants and differences that cancel around a ring, every such quantity is, in just one
way, a sum of counts of patterns that begin and end with a state other than the empty one.

Random sums of the equations are solved modulo a prime, which can only give too many solutions.
Each solution is then put through the exact test in integers. So the basis is exact.

Range B has U = (q - 1)·q^(B-1) unknowns. Each prime costs O(U) passes over the q^(B+n-1) words, and
O(U³) to solve.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, signed_type, word_number
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.cells.states import State, States
from ncca_tui.engine.relabel.modular import null_space, primes, whole_numbers
from ncca_tui.engine.relabel.shortening import Counts, Pattern, shortened

_SPARE_EQUATIONS = 6


@dataclass(frozen=True, eq=False)
class Invariant(Result):
    """A sum of multiples of pattern counts that no step changes."""

    states: States
    counts: Counts

    @property
    def range(self) -> int:
        return max(map(len, self.counts))

    @property
    def terms(self) -> list[tuple[int, tuple[State, ...]]]:
        """Pair each coefficient with its pattern."""
        show = self.states.__getitem__
        return [(factor, tuple(map(show, pattern))) for pattern, factor in self.counts.items()]

    def as_json(self) -> dict[str, Any]:
        terms = [{"coefficient": factor, "pattern": cells} for factor, cells in self.terms]
        return {"range": self.range, "terms": terms}

    def parts(self, ring: Cells) -> list[int]:
        """Evaluate each term on a ring."""
        if self.range == 1:
            cells = np.bincount(ring.ravel(), minlength=len(self.states)).tolist()
            return [factor * cells[state] for (state,), factor in self.counts.items()]
        around = np.resize(ring, ring.size + self.range)

        def count(pattern: Pattern) -> int:
            hits = [around[at : at + ring.size] == state for at, state in enumerate(pattern)]
            return int(np.logical_and.reduce(hits).sum())

        return [factor * count(pattern) for pattern, factor in self.counts.items()]

    def __call__(self, ring: Sequence[Any]) -> int:
        """Evaluate the sum on a ring of states."""
        return sum(self.parts(np.array([self.states.position(state) for state in ring])))


def counting(states: States, weights: Sequence[int]) -> Invariant:
    """Write the total by these weights as such a sum, whether or not it is conserved."""
    counts: Counts = {(state,): weight for state, weight in enumerate(weights) if weight}
    return Invariant(states, counts or {(0,): 0})


def invariants(rule: Rule, range: int, progress: Progress = silent) -> list[Invariant]:
    """Find an exact basis of the conserved sums over up to `range` cells, shortest first."""
    rule.require_uniform_1d("the search for invariants")
    if range < 1:
        raise InputError(f"the range must be at least 1, not {range}")
    if rule.q == 1:
        return []
    limits.INPUTS.enforce(range)
    limits.UNKNOWNS.enforce((rule.q - 1) * rule.q ** (range - 1))
    limits.INVARIANT_WORDS.enforce(rule.q ** (range + rule.neighborhood.extent[0] - 1))
    basis = _Equations(rule.boxed(), range, progress).solve()
    return [Invariant(rule.states, counts) for counts in shortened(basis, rule.q, progress)]


class _Equations:
    """On each word of `size` + n - 1 cells, one block of `size` cells becomes another."""

    def __init__(self, rule: Rule, size: int, progress: Progress) -> None:
        q = rule.q
        self._q = q
        self._size = size
        self._length = size + rule.n - 1
        self._progress = progress
        words = np.arange(q**self._length)
        table = rule.body.table(progress)
        self._before = words // q ** (rule.n - 1)
        self._after = np.zeros_like(words)
        for place in reversed(range(size)):
            self._after = self._after * q + table[words // q**place % table.size]
        self._patterns = [
            pattern
            for cells in range(1, size + 1)
            for pattern in itertools.product(range(q), repeat=cells)
            if rule.states.empty not in (pattern[0], pattern[-1])
        ]

    def solve(self) -> list[Counts]:
        random = np.random.default_rng(0)
        known = None
        residues = np.zeros(0, object)
        modulus = 1
        for prime in primes():
            free, solutions = null_space(self._random_sums(random), prime, self._progress)
            if free != known:
                known = free
                residues = np.zeros(solutions.shape, object)
                modulus = 1
            # Coefficients too large for one prime show once enough primes are combined.
            residues += (solutions - residues) * pow(modulus, -1, prime) % prime * modulus
            modulus *= prime
            basis = [
                {self._patterns[at]: factor for at, factor in whole_numbers(row, modulus).items()}
                for row in residues
            ]
            if all(map(self._is_conserved, basis)):
                return basis
        raise AssertionError("only finitely many primes are unlucky")

    def _random_sums(self, random: np.random.Generator) -> Array:
        """Measure how each count changes along random circulations on the de Bruijn graph."""
        q = self._q
        blocks = q**self._size
        count = len(self._patterns) + _SPARE_EQUATIONS
        changes = np.empty((count, blocks), np.int64)
        for done, row in enumerate(changes):
            self._progress("Collecting equations", done / count)
            weights = random.integers(2**16, size=self._after.size)
            excess = weights.reshape(-1, q).sum(axis=1) - weights.reshape(q, -1).sum(axis=0)
            while excess.size > 1:
                weights[: excess.size] += excess
                excess = excess.reshape(-1, q).sum(axis=1)
            row[:] = np.bincount(self._after, weights, blocks)
            row -= weights.reshape(blocks, -1).sum(axis=1)
        return np.column_stack([changes[:, self._blocks(p)].sum(axis=1) for p in self._patterns])

    def _blocks(self, pattern: Pattern) -> slice:
        """Select the blocks that begin with a pattern."""
        number = word_number(pattern, self._q)
        each = self._q ** (self._size - len(pattern))
        return slice(number * each, (number + 1) * each)

    def _is_conserved(self, counts: Counts) -> bool:
        """Tell whether the gain on every word is a difference between its two ends."""
        self._progress("Checking each invariant", None)
        q = self._q
        most = 4 * self._length * sum(map(abs, counts.values()))
        weights = np.zeros(q**self._size, signed_type(most))
        for pattern, factor in counts.items():
            weights[self._blocks(pattern)] += factor
        gain = weights[self._after] - weights[self._before]
        level = np.zeros(1, weights.dtype)
        for cells in range(1, self._length):
            level = np.repeat(level, q) + gain[: q**cells]
        return bool((np.repeat(level, q) + gain == np.tile(level, q)).all())
