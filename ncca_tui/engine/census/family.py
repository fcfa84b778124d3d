"""The census of one shape: every conserving rule with q states on one neighbourhood."""

import itertools
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.numbering import named_by_number
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.base.errors import InputError, NotApplicableError
from ncca_tui.engine.base.limits import readable
from ncca_tui.engine.base.memory import usable_bytes
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.census.coupling import Coupling
from ncca_tui.engine.census.diagram import Diagram
from ncca_tui.engine.census.echelon import echelon
from ncca_tui.engine.census.fluxes import Fluxes
from ncca_tui.engine.census.polytope import Polytope
from ncca_tui.engine.census.pruning import candidates
from ncca_tui.engine.census.symmetry import Symmetry, are_canonical, class_group
from ncca_tui.engine.rewriting.reversibility import reversible_rows
from ncca_tui.engine.space.neighborhood import Neighborhood
from ncca_tui.engine.space.shapes import shape_named, symmetries

MEMORY = 3 * 2**30
DEFAULT_SEED = 0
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
    """The conserving rules on the states 0…q-1 and one neighbourhood, in a fixed order.

    Parameters
    ----------
    q : int
    n : int, optional
        The number of adjacent inputs on a line.
    on : str, optional
        In place of `n`, a shape such as "von-neumann", or compass points such as "C.N.E".
    symmetric : bool
        Keep the rules that the shape's rotations leave unchanged. They have their own indexes.
    classes : bool
        Keep the canonical member of each class under the shape's symmetries and conjugation.
    reversible : bool
        Keep the one-to-one rules. It is for a line.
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
    n: int = 0
    on: str | None = field(default=None, kw_only=True)
    symmetric: bool = field(default=False, kw_only=True)
    classes: bool = field(default=False, kw_only=True)
    reversible: bool = field(default=False, kw_only=True)
    memory: int = field(default=MEMORY, kw_only=True, repr=False)

    def __post_init__(self) -> None:
        shape = None if self.on is None else shape_named(str(self.on))
        if shape and self.n not in (0, len(shape)):
            cause = f"this shape has {len(shape)} inputs, not {self.n}"
            raise InputError(f"{cause}; leave their number out")
        self.n = len(shape) if shape else self.n
        if not all(isinstance(size, Integral) and size >= 1 for size in (self.q, self.n)):
            raise InputError("a census needs at least one state, and one input or a shape")
        if self.symmetric and not shape:
            raise InputError("'symmetric' is about the rotations of a shape, and a line has none")
        if self.reversible and shape:
            raise NotApplicableError("reversibility can be decided only on a line", "dimension")
        self._states = States.counting(self.q)
        self.neighborhood = shape or Neighborhood.window((self.n - 1) // 2, self.n // 2)
        (limits.SHAPE_ENTRIES if shape else limits.CENSUS_ENTRIES).enforce(self.q**self.n)
        self._fluxes = Fluxes(self.q, self.n)
        self._diagram: Diagram | Polytope | None = None
        self._reversibles: Cells | None = None

    def filtered(self, classes: bool, reversible: bool) -> "Census":
        """Copy the census with other filters, keeping any count that is done."""
        other = replace(self, classes=classes, reversible=reversible)
        other._diagram = self._diagram
        return other

    @property
    def countable(self) -> bool:
        """Tell whether a count would be tried. It may still run out of memory."""
        return bool(self.on) or self._fluxes.words <= limits.COUNTED_WORDS.most

    def count(self, progress: Progress = silent) -> int:
        if self.reversible:
            return len(self._reversible_tables(progress))
        if not self.classes:
            return self._counted(progress).count
        # Burnside's lemma: the classes are the mean number of rules that a symmetry keeps.
        group = class_group(self.neighborhood)
        others = [self._fixed_by([symmetry], progress).count for symmetry in group[1:]]
        return (self._counted(progress).count + sum(others)) // len(group)

    def require_index(self, index: int, progress: Progress = silent) -> None:
        count = self._counted(progress).count
        if not count:
            raise InputError("this family has no rule, so it has no index")
        if not 0 <= index < count:
            raise InputError(f"the index must be from 0 to {count - 1:,}, not {readable(index)}")

    def rule(self, index: int, progress: Progress = silent) -> Rule:
        """Give the rule with this index, from 0, in the whole family: filters do not renumber."""
        self.require_index(index, progress)
        return self.rules([index])[0]

    def rules(self, indexes: Sequence[int]) -> list[Rule]:
        return list(map(self.rule_of, self._counted(silent).tables(np.array(indexes, object))))

    def __iter__(self) -> Iterator[Rule]:
        return (self.rule_of(table) for tables in self.tables(silent) for table in tables)

    def tables(self, progress: Progress) -> Iterator[Cells]:
        """Yield the tables that pass the filters, in order, a batch at a time."""
        if self.reversible:
            return iter([self._reversible_tables(progress)])
        return (batch.tables for batch in self.scan(progress))

    def sample(
        self, count: int = 1, seed: int = DEFAULT_SEED, progress: Progress = silent
    ) -> list[Rule]:
        """Draw independent, exactly uniform rules. A longer sample begins with the shorter one."""
        batches = self.draw(count, seed, progress)
        return [self.rule_of(table) for batch in batches for table in batch]

    def rule_of(self, table: Cells) -> Rule:
        return named_by_number(Rule(self._states, self.neighborhood, Lookup(self.q, self.n, table)))

    def _require_countable(self) -> None:
        if not self.on:
            limits.COUNTED_WORDS.enforce(self._fluxes.words, "this shape can still be sampled")

    def _counted(self, progress: Progress) -> Diagram | Polytope:
        if self._diagram is None and self.on:
            self._diagram = self._fixed_by([], progress)
        if self._diagram is None:
            self._require_countable()
            self._diagram = Diagram(self._fluxes, min(self.memory, usable_bytes()), progress)
        return self._diagram

    def _fixed_by(self, kept: list[Symmetry], progress: Progress) -> Polytope:
        """Count and index the rules of the family that these symmetries leave unchanged."""
        self._require_countable()
        if self.symmetric:
            kept = [*kept, *map(Symmetry, symmetries(self.neighborhood, reflections=False))]
        progress("Finding the unknowns", None)
        form = echelon(self.q, self.neighborhood, kept)
        return Polytope(form, self.q, min(self.memory, usable_bytes()), progress)

    def _reversible_tables(self, progress: Progress) -> Cells:
        if self._reversibles is None:
            limits.COUNTED_WORDS.enforce(self._fluxes.words)
            tables = candidates(self._fluxes, progress)
            answers = reversible_rows(tables, self.rule_of(tables[0]), progress)
            assert None not in answers, "every shape that can be counted is small enough"
            tables = tables[np.array(answers, bool)]
            self._reversibles = tables[self._passing(tables)]
        return self._reversibles

    def scan(self, progress: Progress, first: int = 0) -> Iterator[Batch]:
        """Yield the rules from an index on; with `classes`, only the canonical ones."""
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

    def _passing(self, tables: Cells) -> Array:
        if self.classes:
            return np.flatnonzero(are_canonical(tables, self.q, class_group(self.neighborhood)))
        return np.arange(len(tables))

    def draw(self, count: int, seed: int, progress: Progress) -> Iterator[Cells]:
        """Yield the tables of a sample, a batch at a time."""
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
        if self.n > 2 and self.q**self.n > _SAMPLED_BY_INDEX and not (self.reversible or self.on):
            limits.SAMPLED_WORDS.enforce(self._fluxes.words)
            coupling = Coupling(self._fluxes)
            for turn in itertools.count():
                yield coupling.tables(_SAMPLES_AT_ONCE, (seed, turn), progress)
        chance = random.Random(seed)
        pool = self._reversible_tables(progress) if self.reversible else None
        size = self._counted(progress).count if pool is None else len(pool)
        if not size:
            raise NotApplicableError("this family has no rule to sample")
        while True:
            picks = [chance.randrange(size) for _ in range(64)]
            if pool is None:
                yield self._counted(progress).tables(np.array(picks, object))
            else:
                yield pool[picks]


@dataclass(frozen=True)
class Count(Result):
    JSON_KEYS = ("count",)

    family: Census
    count: int
