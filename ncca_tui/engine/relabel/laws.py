"""The conservation laws of a rule: the weights on its states whose sum never changes.

Each configuration gives one equation: its weight before a step equals its weight after. Small
and random configurations supply most of them. Each law that survives then goes through the exact
test, and a failure supplies one more equation. So the q^n equations of Theorem 5 are never
written down, and every equation comes with a configuration that shows it.

The cost is one exact test for each law tried. There are fewer than q laws, and each failure leaves
one fewer. Laws that no decider can prove are marked as sampled.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

import numpy as np

from ncca_tui.engine.automaton.body import QUICK_TABLE
from ncca_tui.engine.automaton.quantity import Total
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import budget
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.deciders import decide
from ncca_tui.engine.conservation.evidence import Method, Undecided, Witness
from ncca_tui.engine.conservation.examples.search import (
    configurations,
    numbered_snapshots,
    tiled_shapes,
)
from ncca_tui.engine.relabel.integer_solutions import Vector, dense, echelon, impose
from ncca_tui.engine.running.occurring import as_they_can_occur
from ncca_tui.engine.running.samples import quick_trials, random_snapshots

_SMALL_TORI = 1000
_COUNTS_AT_ONCE = 2**20


@dataclass(frozen=True, eq=False)
class Equation:
    """How many more cells of each state there are one step after a snapshot."""

    change: Vector
    snapshot: Snapshot


@dataclass(frozen=True, eq=False)
class Laws:
    basis: tuple[tuple[int, ...], ...]
    """A basis of all integer solutions that give the empty state the weight 0."""
    equations: tuple[Equation, ...]
    method: Method
    """How the basis is known to be conserved. The equations are exact in any case."""
    obstacle: Undecided | None = None
    """What kept a law from being decided."""


class _System:
    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self.basis = [{state: 1} for state in range(rule.q) if state != rule.states.empty]
        self.equations: list[Equation] = []
        self.obstacle: Undecided | None = None

    def learn_from(self, snapshots: Snapshot, progress: Progress) -> None:
        q = self.rule.q
        at_once = max(1, _COUNTS_AT_ONCE // q)
        for start in range(0, len(snapshots.cells), at_once):
            progress("Collecting equations", None)
            batch = snapshots.part(slice(start, start + at_once))
            changes = _counts(self.rule.schedule.step(batch), q) - _counts(batch.cells, q)
            seen = set()
            for index in np.flatnonzero(changes.any(axis=1)):
                if not self.basis:
                    break
                key = changes[index].tobytes()
                if key in seen:
                    continue
                seen.add(key)
                progress("Collecting equations", None)
                states = np.flatnonzero(changes[index])
                change = dict(zip(states.tolist(), changes[index, states].tolist(), strict=True))
                smaller = impose(self.basis, change)
                if len(smaller) < len(self.basis):
                    self.basis = smaller
                    self.equations.append(Equation(change, batch.part([index]).part(0)))


def _counts(tori: Cells, q: int) -> Cells:
    bins = tori.reshape(len(tori), -1) + q * np.arange(len(tori))[:, None]
    return np.bincount(bins.ravel(), minlength=q * len(tori)).reshape(-1, q)


def _small_snapshots(rule: Rule) -> Iterator[Snapshot]:
    for tiles in range(1, 10):
        for shape in itertools.islice(tiled_shapes(rule, tiles), 8):
            count = configurations(rule, shape)
            if count <= max(_SMALL_TORI, rule.q):
                yield from numbered_snapshots(rule, shape, np.arange(count))


def find_laws(rule: Rule, progress: Progress = silent) -> Laws:
    """Find all laws modulo constants, at about one exact check for each."""
    system = _System(rule)
    trials = quick_trials(rule) if rule.schedule.entries > QUICK_TABLE else ()
    for snapshots in as_they_can_occur(rule, itertools.chain(_small_snapshots(rule), trials)):
        if not system.basis:
            break
        system.learn_from(snapshots, progress)
    with budget.one_answer():
        method = _remove_false_laws(system, progress)
    basis = tuple(dense(law, rule.q) for law in echelon(system.basis))
    return Laws(basis, tuple(system.equations), method, system.obstacle)


def _remove_false_laws(system: _System, progress: Progress) -> Method:
    """Drop the laws that fail the exact test, and return the weakest method behind the rest."""
    rule = system.rule
    methods: dict[tuple[int, ...], Method] = {}
    while True:
        laws = [dense(law, rule.q) for law in system.basis]
        untried = next((law for law in laws if law not in methods), None)
        if untried is None:
            return max(map(methods.__getitem__, laws), key=get_args(Method).index, default="exact")
        evidence = decide(Claim(rule, Total(untried)), progress, smallest=False)
        if isinstance(evidence, Witness):
            system.learn_from(evidence.snapshot.part(None), progress)
        elif isinstance(evidence, Undecided):
            system.obstacle = evidence
            for snapshots in as_they_can_occur(rule, random_snapshots(rule)):
                system.learn_from(snapshots, progress)
            return "sampled" if system.basis else "exact"
        else:
            methods[untried] = evidence.method
