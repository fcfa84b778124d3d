"""A sum of multiples of pattern counts, which may differ from time to time and place to place."""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ncca_tui.engine.automaton.quantity import Quantity, Total
from ncca_tui.engine.automaton.written import ANY
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.invariants.formulas import condition_for, formula_of
from ncca_tui.engine.invariants.pattern_sums import Factors, PatternSum
from ncca_tui.engine.invariants.shortening import Counts, Key, Pattern


class Part(NamedTuple):
    condition: str
    """A formula for the times and places at which these count. It is empty if all do."""
    factors: Factors
    positions: list[tuple[int, ...]]


@dataclass(frozen=True, eq=False)
class Invariant(Result):
    states: States
    counts: Counts
    stagger: tuple[int, ...]
    """The period and the tile."""

    @property
    def dimension(self) -> int:
        return len(self.stagger) - 1

    @property
    def box(self) -> tuple[int, ...]:
        boxes = [key.pattern.box for key in self.counts if key.pattern.box]
        return tuple(map(max, zip((1,) * self.dimension, *boxes, strict=True)))

    @property
    def range(self) -> int | list[int]:
        return self.box[0] if self.dimension == 1 else list(self.box)

    @property
    def staggers(self) -> bool:
        return any(key.where for key in self.counts)

    @cached_property
    def _by_position(self) -> dict[tuple[int, ...], Factors]:
        positions = list(np.ndindex(self.stagger if self.staggers else (1,) * len(self.stagger)))
        found: dict[tuple[int, ...], Factors] = {position: {} for position in positions}
        for (where, pattern), factor in self.counts.items():
            for factors in [found[where]] if where else found.values():
                factors[pattern] = factors.get(pattern, 0) + factor
        return {at: {p: k for p, k in factors.items() if k} for at, factors in found.items()}

    @cached_property
    def parts(self) -> list[Part]:
        """Gather the times and places at which it counts alike."""
        alike = defaultdict(list)
        for position, factors in self._by_position.items():
            alike[frozenset(factors.items())].append(position)
        return [
            Part(
                condition_for(positions, self.stagger) if self.staggers else "",
                self._by_position[positions[0]],
                positions,
            )
            for factors, positions in alike.items()
            if factors
        ]

    @cached_property
    def quantity(self) -> Quantity:
        if self.staggers or max(self.box) > 1:
            return PatternSum(len(self.states), self.box, self._by_position)
        weights = {key.pattern.cells[0]: factor for key, factor in self.counts.items()}
        return Total(tuple(weights.get(state, 0) for state in range(len(self.states))))

    @property
    def formula(self) -> str:
        """Write one cell's share in the language of rule files."""
        return formula_of([part[:2] for part in self.parts], self.states)

    def _shown(self, pattern: Pattern) -> Any:
        cells = [None if cell == ANY else self.states[cell] for cell in pattern.cells]
        is_flat = len(pattern.box) < 2
        return tuple(cells) if is_flat else np.array(cells, object).reshape(pattern.box).tolist()

    @property
    def terms(self) -> list[tuple[int, Any]]:
        """Pair each coefficient with its pattern, part by part."""
        pairs = itertools.chain.from_iterable(part.factors.items() for part in self.parts)
        return [(factor, self._shown(pattern)) for pattern, factor in pairs]

    def as_json(self) -> dict[str, Any]:
        terms = [
            {"coefficient": factor, "pattern": self._shown(pattern)}
            | ({"where": part.condition} if part.condition else {})
            for part in self.parts
            for pattern, factor in part.factors.items()
        ]
        return {"range": self.range, "terms": terms}

    def term_sums(self, torus: Cells, apart: int) -> list[int]:
        """Evaluate the first few terms of a sum that does not stagger, and the rest together."""
        if max(self.box) == 1:
            cells = np.bincount(torus.ravel(), minlength=len(self.states)).tolist()
            sums = [factor * cells[key.pattern.cells[0]] for key, factor in self.counts.items()]
            return [*sums[:apart], sum(sums[apart:])] if sums[apart:] else sums
        terms = list(self.counts.items())
        first = [Invariant(self.states, dict([term]), self.stagger) for term in terms[:apart]]
        sums = [int(each.quantity.sums(torus[None], 0)[0]) for each in (*first, self)]
        return [*sums[:-1], sums[-1] - sum(sums[:-1])] if terms[apart:] else sums[:-1]

    def __call__(self, cells: Sequence[Any], time: int = 0) -> int:
        """Evaluate the sum on a ring or torus of states."""
        given = np.array(cells, object)
        tile = self.quantity.tile or (1,) * self.dimension
        if given.ndim != self.dimension or np.mod(given.shape, tile).any():
            raise InputError(f"this sum needs {self.dimension}D cells that hold its whole tiles")
        torus = np.array(list(map(self.states.position, given.flat)), np.uint16)
        return int(self.quantity.sums(torus.reshape(1, *given.shape), time)[0])


def counting(states: States, weights: Sequence[int], dimension: int) -> Invariant:
    """Write the total by these weights as such a sum, whether or not it is conserved."""
    used = [state for state, weight in enumerate(weights) if weight] or [0]
    counts = {Key((), Pattern((1,) * dimension, (state,))): weights[state] for state in used}
    return Invariant(states, counts, (1,) * (1 + dimension))
