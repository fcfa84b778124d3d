"""The conservation laws of a rule: the weights on its states whose sum never changes.

Each configuration gives one equation: its weight before a step equals its weight after. Small
and random configurations supply most of them. Each law that survives then goes through the exact
test, and a failure supplies one more equation. So the q^n equations of Theorem 5 are never
written down, and every equation comes with a configuration that shows it.

The cost is one exact test, O(n·q^n), for each law tried. There are fewer than q laws, and each
failure leaves one fewer. A rule too large for a table gets no such test: its laws are proved by its
construction, or else marked as sampled.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ncca_tui.engine.automaton.arrays import Cells, all_words
from ncca_tui.engine.automaton.progress import Progress, silent
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.conservation.deciders import conserves
from ncca_tui.engine.conservation.evidence import Method
from ncca_tui.engine.conservation.patterns import failing_torus
from ncca_tui.engine.conservation.search import random_tori, shapes_with
from ncca_tui.engine.relabel.lattice import Vector, dense, echelon, impose

_SMALL_TORI = 1000
_COUNTS_AT_ONCE = 2**20


@dataclass(frozen=True, eq=False)
class Equation:
    """How many more cells of each state there are one step after `cells`."""

    change: Vector
    cells: Cells


@dataclass(frozen=True, eq=False)
class Laws:
    basis: tuple[tuple[int, ...], ...]
    """A basis of all integer solutions that give the background state the weight 0."""
    equations: tuple[Equation, ...]
    method: Method
    """How the basis is known to be conserved. The equations are exact in any case."""


class _System:
    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self.basis = [{state: 1} for state in range(rule.q) if state != rule.states.background]
        self.equations: list[Equation] = []

    def learn_from(self, tori: Cells, progress: Progress) -> None:
        q = self.rule.q
        at_once = max(1, _COUNTS_AT_ONCE // q)
        for start in range(0, len(tori), at_once):
            progress("Collecting equations", None)
            batch = tori[start : start + at_once]
            changes = _counts(self.rule.step(batch), q) - _counts(batch, q)
            seen = set()
            for index in np.flatnonzero(changes.any(axis=1)):
                if not self.basis:
                    break
                key = changes[index].tobytes()
                if key in seen:
                    continue
                seen.add(key)
                states = np.flatnonzero(changes[index])
                change = dict(zip(states.tolist(), changes[index, states].tolist(), strict=True))
                self._add(Equation(change, batch[index].copy()))

    def _add(self, equation: Equation) -> None:
        smaller = impose(self.basis, equation.change)
        if len(smaller) < len(self.basis):
            self.basis = smaller
            self.equations.append(equation)


def _counts(tori: Cells, q: int) -> Cells:
    bins = tori.reshape(len(tori), -1) + q * np.arange(len(tori))[:, None]
    return np.bincount(bins.ravel(), minlength=q * len(tori)).reshape(-1, q)


def _small_tori(rule: Rule) -> Iterator[Cells]:
    for cells in range(1, 10):
        if cells == 1 or rule.q**cells <= _SMALL_TORI:
            for shape in itertools.islice(shapes_with(cells, rule.dimension), 8):
                yield all_words(rule.q, cells).reshape(-1, *shape)


def find_laws(rule: Rule, progress: Progress = silent) -> Laws:
    """All laws modulo constants. It costs about one exact check for each law."""
    system = _System(rule)
    trials = () if rule.body.tabulable else random_tori(rule)
    for tori in itertools.chain(_small_tori(rule), trials):
        if system.basis:
            system.learn_from(tori, progress)
    method: Method = "exact"
    if rule.body.tabulable:
        _remove_false_laws(system, progress)
    basis = tuple(dense(law, rule.q) for law in echelon(system.basis))
    if basis and not rule.body.tabulable:
        method = "construction" if all(map(rule.body.proof, basis)) else "sampled"
    return Laws(basis, tuple(system.equations), method)


def _remove_false_laws(system: _System, progress: Progress) -> None:
    rule = system.rule
    proved: set[tuple[int, ...]] = set()
    while True:
        for law in system.basis:
            weights = dense(law, rule.q)
            if weights not in proved and not conserves(rule, weights, progress):
                break
            proved.add(weights)
        else:
            return
        torus = failing_torus(rule, weights, progress)
        assert torus is not None
        system.learn_from(torus[None], progress)
