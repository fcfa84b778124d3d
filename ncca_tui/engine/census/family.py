"""The census of one shape: every conserving rule with q states and n inputs."""

import itertools
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.arrays import Array, Cells
from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.errors import InputError
from ncca_tui.engine.automaton.limits import readable
from ncca_tui.engine.automaton.memory import usable_bytes
from ncca_tui.engine.automaton.neighborhood import Neighborhood
from ncca_tui.engine.automaton.numbering import named_by_number
from ncca_tui.engine.automaton.progress import Progress, silent
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.states import States
from ncca_tui.engine.census.coupling import Coupling
from ncca_tui.engine.census.diagram import Diagram
from ncca_tui.engine.census.fluxes import Fluxes
from ncca_tui.engine.census.reversibility import check_reversible, pass_short_rings
from ncca_tui.engine.census.symmetry import are_canonical

MEMORY = 3 * 2**30
_BATCH_ENTRIES = 2**21
_SAMPLES_AT_ONCE = 8
# Up to here a count takes a blink. Seeded samples depend on it, so it must not change.
_SAMPLED_BY_INDEX = 128


class Batch(NamedTuple):
    end: int
    """Every rule before this index has been examined."""
    indexes: Array
    tables: Cells


@dataclass(eq=False)
class Census:
    """The conserving rules on the states 0…q-1 with n adjacent inputs, in a fixed order.

    Parameters
    ----------
    q, n : int
    classes : bool
        Keep the canonical member of each class under mirror and conjugation.
    reversible : bool
        Keep the one-to-one rules. Either filter has to look at every rule.
    memory : int
        The bytes that a count may take.

    Raises
    ------
    LimitError
        If the shape is too large, or a count passes its budget.

    Examples
    --------
    >>> family = Census(2, 3)
    >>> family.count(), sorted(rule.name for rule in family)
    (5, ['Rule 170', 'Rule 184', 'Rule 204', 'Rule 226', 'Rule 240'])
    """

    q: int
    n: int
    classes: bool = field(default=False, kw_only=True)
    reversible: bool = field(default=False, kw_only=True)
    memory: int = field(default=MEMORY, kw_only=True, repr=False)
    """The bytes that a count may take."""

    def __post_init__(self) -> None:
        if not all(isinstance(size, Integral) and size >= 1 for size in (self.q, self.n)):
            raise InputError("a census needs at least one state and one input")
        self._states = States.counting(self.q)
        self._window = Neighborhood.window((self.n - 1) // 2, self.n // 2)
        limits.CENSUS_ENTRIES.enforce(self.q**self.n)
        self._fluxes = Fluxes(self.q, self.n)
        self._diagram: Diagram | None = None

    def filtered(self, classes: bool, reversible: bool) -> "Census":
        """The same shape with other filters. A count that is done is not done again."""
        other = replace(self, classes=classes, reversible=reversible)
        other._diagram = self._diagram
        return other

    @property
    def countable(self) -> bool:
        """Whether a count would be tried. It may still run out of memory."""
        return self._fluxes.words <= limits.COUNTED_WORDS.most

    def count(self, progress: Progress = silent) -> int:
        if not (self.classes or self.reversible):
            return self._counted(progress).count
        return sum(len(batch.indexes) for batch in self._whole_scan(progress))

    def require_index(self, index: int, progress: Progress = silent) -> None:
        count = self._counted(progress).count
        if not 0 <= index < count:
            raise InputError(f"the index must be from 0 to {count - 1:,}, not {readable(index)}")

    def rule(self, index: int, progress: Progress = silent) -> Rule:
        """The rule with this index, from 0, in the whole family: filters do not renumber."""
        self.require_index(index, progress)
        return self.rules([index])[0]

    def rules(self, indexes: Sequence[int]) -> list[Rule]:
        return list(map(self._rule_of, self._counted(silent).tables(np.array(indexes, object))))

    def __iter__(self) -> Iterator[Rule]:
        return (self._rule_of(table) for batch in self.scan(silent) for table in batch.tables)

    def sample(self, count: int = 1, seed: int = 0, progress: Progress = silent) -> list[Rule]:
        """Independent and exactly uniform; a longer sample begins with the shorter one."""
        return [
            self._rule_of(table) for batch in self.draw(count, seed, progress) for table in batch
        ]

    def _rule_of(self, table: Cells) -> Rule:
        return named_by_number(Rule(self._states, self._window, Lookup(self.q, self.n, table)))

    def _counted(self, progress: Progress) -> Diagram:
        if self._diagram is None:
            limits.COUNTED_WORDS.enforce(self._fluxes.words, "this shape can still be sampled")
            self._diagram = Diagram(self._fluxes, min(self.memory, usable_bytes()), progress)
        return self._diagram

    def scan(self, progress: Progress, first: int = 0) -> Iterator[Batch]:
        """The rules that pass the filters, from an index on."""
        diagram = self._counted(progress)
        most = _BATCH_ENTRIES // self.q**self.n
        while first < diagram.count:
            progress(f"Examining rule {first:,} of {diagram.count:,}", first / diagram.count)
            # Small batches at first, so that the head of a list comes at once.
            indexes = np.arange(first, min(first + min(most, first + 64), diagram.count))
            tables = diagram.tables(indexes)
            kept = self._passing(tables)
            first += len(indexes)
            yield Batch(first, indexes[kept], tables[kept])

    def _whole_scan(self, progress: Progress) -> Iterator[Batch]:
        limits.SCANNED_RULES.enforce(self._counted(progress).count, "a list can still be streamed")
        return self.scan(progress)

    def _passing(self, tables: Cells) -> Array:
        rows = np.arange(len(tables))
        if self.reversible:
            rows = pass_short_rings(tables, self.q, self.n)
            rows = rows[np.array([self._is_reversible(table) for table in tables[rows]], bool)]
        return rows[are_canonical(tables[rows], self.q, self.n)] if self.classes else rows

    def _is_reversible(self, table: Cells) -> bool:
        answer = check_reversible(self._rule_of(table)).reversible
        assert answer is not None, "every shape that can be counted is small enough"
        return answer

    def draw(self, count: int, seed: int, progress: Progress) -> Iterator[Cells]:
        """The tables of a sample, a batch at a time."""
        if min(count, seed) < 0:
            raise InputError("the size of a sample and its seed must be 0 or more")
        batches = self._random_batches(seed, progress)
        while count > 0:
            tables = next(batches)
            if self.classes and not self.reversible:
                tables = tables[self._passing(tables)]
            yield tables[:count]
            count -= len(tables)

    def _random_batches(self, seed: int, progress: Progress) -> Iterator[Cells]:
        if self.n > 2 and self.q**self.n > _SAMPLED_BY_INDEX and not self.reversible:
            limits.SAMPLED_WORDS.enforce(self._fluxes.words)
            coupling = Coupling(self._fluxes)
            for turn in itertools.count():
                yield coupling.tables(_SAMPLES_AT_ONCE, (seed, turn), progress)
        diagram = self._counted(progress)
        chance = random.Random(seed)
        pool = None
        if self.reversible:
            pool = np.concatenate([batch.indexes for batch in self._whole_scan(progress)])
        size = diagram.count if pool is None else len(pool)
        while True:
            picks = [chance.randrange(size) for _ in range(64)]
            yield diagram.tables(np.array(picks, object) if pool is None else pool[picks])
