"""An exact basis of all that a rule conserves within a scope.

Too few equations, or an unlucky prime, can only leave too many solutions. So each is given the
exact test, and a failure adds an equation. If none is left, there is no invariant.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.arrays import Cells, all_words, cell_type
from ncca_tui.engine.base.errors import InputError, LimitError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.cells.start import size_text
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.deciders import decide
from ncca_tui.engine.conservation.evidence import Undecided, Witness
from ncca_tui.engine.invariants.invariant import Invariant
from ncca_tui.engine.invariants.modular import echelon, primes, reduce, whole_numbers
from ncca_tui.engine.invariants.peeling import Solutions, peel
from ncca_tui.engine.invariants.shortening import Counts, shortened_by_fields
from ncca_tui.engine.invariants.sparse import Rows
from ncca_tui.engine.invariants.windows import Scope, Windows
from ncca_tui.engine.running.occurring import as_they_can_occur
from ncca_tui.engine.running.samples import quick_trials

Sizes = int | Sequence[int]
_MOST_SURROUNDED = 2**17
_RANDOM_TORI = 64
Residues = list[dict[int, int]]


def scope_of(
    rule: Rule, window: Sizes, tile: Sizes | None = None, period: int | None = None
) -> Scope:
    """Check a scope. One number holds for every axis, and the stagger is by default the rule's."""

    def sizes(given: Sizes, what: str) -> tuple[int, ...]:
        found = (given,) * rule.dimension if isinstance(given, int) else tuple(given)
        if len(found) != rule.dimension:
            raise InputError(f"the {what} {size_text(found)} does not fit a {rule.dimension}D rule")
        if min(found) < 1:
            raise InputError(f"the {what} must be at least 1, not {min(found)}")
        return found

    if period is not None and period < 1:
        raise InputError(f"the period must be at least 1, not {period}")
    own_tile = rule.schedule.tile if tile is None else sizes(tile, "tile")
    return Scope(sizes(window, "range"), own_tile, period or rule.schedule.period)


def unknowns_in(rule: Rule, scope: Scope) -> int:
    """Bound the windows to try, at each time and place at which they differ."""
    cells = math.prod(scope.window)
    windows = rule.q ** min(cells, 128)
    windows -= windows // rule.q * (rule.dimension == 1)
    return int(windows * math.prod(map(math.lcm, rule.schedule.grid.shape, scope.stagger)))


def _require_feasible(rule: Rule, scope: Scope) -> None:
    def fits(window: tuple[int, ...]) -> bool:
        count = unknowns_in(rule, scope._replace(window=window))
        torus = math.prod(
            2 * side + reach - 2
            for side, reach in zip(window, rule.schedule.reach.extent, strict=True)
        )
        return count <= limits.UNKNOWNS.most and count * torus <= limits.INVARIANT_CELLS.most

    limits.INPUTS.enforce(math.prod(scope.window))
    if fits(scope.window):
        return
    window = [min(side, 32) for side in scope.window]
    while not fits(tuple(window)) and max(window) > 1:
        window[window.index(max(window))] -= 1
    advice = (
        f"the largest range that fits is {size_text(tuple(window))}" if fits(tuple(window)) else ""
    )
    limits.UNKNOWNS.enforce(unknowns_in(rule, scope), advice)
    raise limits.INVARIANT_CELLS.error("more", advice)


def invariants(rule: Rule, scope: Scope, progress: Progress = silent) -> list[Invariant]:
    """Find an exact basis of the conserved sums, shortest first."""
    rule.require_whole()
    if rule.q == 1:
        return []
    _require_feasible(rule, scope)
    with budget.one_answer():
        return _Search(rule, scope, progress).basis()


class _Search:
    def __init__(self, rule: Rule, scope: Scope, progress: Progress) -> None:
        self._rule = rule
        self._progress = progress
        self._random = np.random.default_rng(0)
        self._windows = Windows(replace(rule, local=rule.schedule.repeated(scope.stagger)), scope)
        self._rows = [self._rows_of(self._first_tori())]
        self._peeling = peel(self._rows[0], self._windows.size, progress)
        self._proved: set[object] = set()

    def _rows_of(self, batches: Iterator[Snapshot]) -> Rows:
        def reported() -> Iterator[Snapshot]:
            for batch in batches:
                for first in range(0, len(batch.cells), 2**14):
                    self._progress("Collecting equations", first / len(batch.cells))
                    yield batch.part(slice(first, first + 2**14))

        return self._windows.rows_of(as_they_can_occur(self._windows.rule, reported()))

    def _first_tori(self) -> Iterator[Snapshot]:
        """Put each window alone, and with all or some of what can lie next to it."""
        windows = self._windows
        rule = self._rule
        patches = windows.words
        if rule.dimension == 1:
            for _ in range(rule.schedule.reach.extent[0] - 1):
                if len(patches) * rule.q <= max(4 * windows.count, 2**10):
                    longer = (
                        patches.repeat(rule.q, axis=0),
                        np.tile(all_words(rule.q, 1), (len(patches), 1)),
                    )
                    patches = np.hstack(longer)
        yield from windows.alone(patches, self._random)
        if rule.dimension > 1 and windows.size <= _MOST_SURROUNDED:
            around = self._sparse_cells((len(patches), *np.add(patches.shape[1:], 2)), 0.1)
            around[(slice(None), *[slice(1, -1)] * rule.dimension)] = patches
            yield from windows.alone(around, self._random)

    def _sparse_cells(self, shape: tuple[int, ...], share: float | Cells) -> Cells:
        cells = self._random.integers(self._rule.q, size=shape, dtype=cell_type(self._rule.q))
        cells[self._random.random(shape, np.float32) > 2 * share] = self._rule.states.empty
        return np.asarray(cells)

    def _random_tori(self, count: int) -> Iterator[Snapshot]:
        """Yield tori of all densities, large enough for a window and all that it depends on."""
        schedule = self._windows.rule.schedule
        room = np.add(self._windows.scope.window, schedule.reach.extent) + self._random.integers(3)
        shape = (count, *(room + -room % schedule.tile))
        for time in range(schedule.period):
            shares = self._random.random((count, *[1] * self._rule.dimension))
            yield self._windows.with_draws(self._sparse_cells(shape, shares), time, self._random)

    def _solutions(self, prime: int) -> Solutions:
        solutions = Solutions(self._peeling, prime, self._progress)
        for rows in self._rows:
            solutions.impose(rows)
        more = quick_trials(self._windows.rule)
        while solutions.dimension and (
            self._learn(solutions, self._rows_of(more)) or len(self._rows) < 3
        ):
            more = self._random_tori(_RANDOM_TORI + 4 * min(solutions.dimension, 2**11))
        limits.INVARIANTS.enforce(solutions.dimension)
        return solutions

    def _learn(self, solutions: Solutions, rows: Rows) -> bool:
        self._rows.append(rows)
        return solutions.impose(self._rows[-1])

    def basis(self) -> list[Invariant]:
        known: Residues = []
        modulus = 1
        for prime in filter(self._peeling.admits, primes()):
            solutions = self._solutions(prime)
            while True:
                residues = self._canonical(solutions)
                is_same = list(map(max, residues)) == list(map(max, known))
                # Factors too large for one prime show once enough primes are combined.
                combined = _combined(known, modulus, residues, prime) if is_same else residues
                product = prime * (modulus if is_same else 1)
                basis = self._lifted(combined, product)
                failure = self._first_failure(basis)
                if failure is None:
                    return basis
                if not self._learn(solutions, self._windows.rows_of(iter([failure.part(None)]))):
                    break
            known = combined
            modulus = product
        raise AssertionError("only finitely many primes are unlucky")

    def _canonical(self, solutions: Solutions) -> Residues:
        """Give the one basis in which each member's longest pattern is in no other, by rank."""
        if not solutions.dimension:
            return []
        order = self._windows.order()
        factors = self._windows.as_patterns(solutions.at(None))
        rows = reduce(np.ascontiguousarray(factors[order[::-1]].T), solutions.prime)
        del factors
        echelon(rows, solutions.prime, lambda: self._progress("Ordering the solutions", None))
        members = []
        for row in rows[:, ::-1]:
            ranks = np.flatnonzero(row)
            entries = row[ranks].astype(np.int64) % solutions.prime
            members.append(dict(zip(ranks.tolist(), entries.tolist(), strict=True)))
        limits.INVARIANT_TERMS.enforce(sum(map(len, members)))
        return sorted(members, key=max)

    def _lifted(self, residues: Residues, modulus: int) -> list[Invariant]:
        order = self._windows.order()
        ranks = {rank for member in residues for rank in member}
        keys = {rank: self._windows.keys_of(int(order[rank])) for rank in ranks}
        basis: list[Counts] = [
            {
                key: factor
                for rank, factor in whole_numbers(member, modulus).items()
                for key in keys[rank]
            }
            for member in residues
        ]
        stagger = self._windows.scope.stagger
        short = shortened_by_fields(basis, self._rule.states, self._progress)
        return [Invariant(self._rule.states, counts, stagger) for counts in short]

    def _first_failure(self, basis: Sequence[Invariant]) -> Snapshot | None:
        for done, law in enumerate(basis):
            self._progress("Proving each invariant", done / len(basis))
            key = frozenset(law.counts.items())
            if key in self._proved:
                continue
            # Copies of a smaller counterexample would not have the marks of their torus.
            rule = self._windows.rule if self._rule.schedule.marks else self._rule
            claim = Claim.about(rule, law.quantity)
            evidence = decide(claim, self._progress, smallest=False)
            if isinstance(evidence, Witness):
                return _whole_tiles(evidence.snapshot, self._windows.rule.schedule.tile)
            if isinstance(evidence, Undecided):
                cause = f"there are at most {len(basis):,} invariants, but one could not be proved"
                raise LimitError(f"{cause}: {evidence.obstacle}")
            self._proved.add(key)
        return None


def _whole_tiles(snapshot: Snapshot, tile: tuple[int, ...]) -> Snapshot:
    copies = np.lcm(snapshot.cells.shape, tile) // snapshot.cells.shape
    draws = {name: np.tile(layer, copies) for name, layer in snapshot.draws.items()}
    return Snapshot(np.tile(snapshot.cells, copies), snapshot.time, draws)


def _combined(known: Residues, modulus: int, residues: Residues, prime: int) -> Residues:
    inverse = pow(modulus, -1, prime)
    return [
        {
            rank: old.get(rank, 0)
            + (new.get(rank, 0) - old.get(rank, 0)) * inverse % prime * modulus
            for rank in old.keys() | new.keys()
        }
        for old, new in zip(known, residues, strict=True)
    ]
