"""The one rule type that everything takes and every construction returns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

import numpy as np

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.arrays import Array, Cells, cell_type, frozen
from ncca_tui.engine.automaton.body import Body, Rewired
from ncca_tui.engine.automaton.display import Displayable
from ncca_tui.engine.automaton.errors import InputError, NotApplicableError
from ncca_tui.engine.automaton.likeness import Behaviour
from ncca_tui.engine.automaton.neighborhood import Neighborhood
from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.automaton.states import States
from ncca_tui.engine.automaton.written import Keys


@dataclass(frozen=True, eq=False)
class Rule(Displayable):
    """A cellular automaton: states, a neighbourhood and a local function."""

    states: States
    neighborhood: Neighborhood
    body: Body = field(repr=False)
    name: str = "Unnamed rule"
    description: str = field(default="", repr=False)
    source: str = field(default="", repr=False)
    colors: tuple[str | None, ...] | None = field(default=None, repr=False)
    """One "#rrggbb" for each state, or None where the palette chooses."""
    initial: Start = field(default=Start(), repr=False)
    warnings: tuple[str, ...] = field(default=(), repr=False)
    """What looked like a mistake in the file that this rule was read from."""

    @property
    def q(self) -> int:
        return len(self.states)

    @property
    def n(self) -> int:
        return len(self.neighborhood)

    @property
    def dimension(self) -> int:
        return self.neighborhood.dimension

    @property
    def table(self) -> Array:
        """The results as positions among the states, with one axis for each input. Read-only."""
        limits.TABLE_AXES.enforce(self.n)
        return frozen(self.body.table().reshape((self.q,) * self.n))

    @property
    def number(self) -> int:
        """The Wolfram number: its base-q digit i is the result for the word that spells i."""
        from ncca_tui.engine.automaton.wolfram import integer_of_table

        limits.NUMBERED_ENTRIES.enforce(self.body.entries)
        return integer_of_table(self.body.table(), self.q)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rule):
            return NotImplemented
        return self is other or self._behaviour() == other._behaviour()

    def __hash__(self) -> int:
        return hash(self._behaviour())

    def __repr__(self) -> str:
        return f"<Rule {self.name!r}: {self.dimension}D, q={self.q}, n={self.n}>"

    def _behaviour(self) -> Behaviour:
        return Behaviour(self.states, self.neighborhood, self.body)

    def step(self, cells: Cells | Sequence[Any]) -> Cells:
        """The next ring or torus, as positions among the states; leading axes are a batch."""
        return self.body.step(self.checked(cells), self.neighborhood)

    def checked(self, cells: Cells | Sequence[Any]) -> Cells:
        try:
            given = np.asarray(cells)
        except ValueError:
            raise InputError("the rows of cells are not all the same length") from None
        if given.ndim < self.dimension or not all(given.shape[-self.dimension :]):
            raise InputError(
                f"the cells must form a grid with {self.dimension} axes, like the rule"
            )
        kind = given.dtype.kind
        if (
            kind not in "biu"
            or given.max(initial=0) >= self.q
            or (kind == "i" and (given < 0).any())
        ):
            raise InputError(f"a cell must be a position among the states, from 0 to {self.q - 1}")
        return given.astype(cell_type(self.q), copy=False)

    def with_values(self, values: Iterable[int]) -> "Rule":
        """The same automaton with these numbers on its states."""
        return replace(self, states=self.states.renumbered(values))

    def boxed(self) -> "Rule":
        """The same automaton, reading the full box around its neighbourhood in row-major order."""
        box = self.neighborhood.box()
        if box == self.neighborhood:
            return self
        place = {offset: index for index, offset in enumerate(box.offsets)}
        places = [place[offset] for offset in self.neighborhood.offsets]
        return replace(self, neighborhood=box, body=Rewired(self.body, len(box), places))

    def require_1d(self, work: str) -> None:
        if self.dimension != 1:
            raise NotApplicableError(
                f"{work} is for one-dimensional rules, and this one is {self.dimension}D",
                lacks="dimension",
            )


class Derived(Body):
    """A body that a construction made from another rule. It can be saved as that recipe."""

    construction: ClassVar[str]

    def __init__(self, q: int, n: int, origin: Rule) -> None:
        super().__init__(q, n)
        self.origin = origin

    def options(self) -> dict[str, int | list[int]]:
        """What the construction needs besides the original rule."""
        return {}

    def written(self, states: States) -> Keys:
        recipe = {"construction": self.construction, **self.options(), "from": self.origin}
        return {"derived": recipe}


class DerivedByStep(Derived):
    """A one-dimensional construction that is defined on whole rings."""

    def __init__(self, q: int, window: Neighborhood, origin: Rule) -> None:
        super().__init__(q, len(window), origin)
        self.window = window

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        # On a ring that is exactly one window long, one cell sees exactly these inputs.
        rings = np.stack(np.broadcast_arrays(*inputs), axis=-1)
        return self.compute_step(rings, self.window)[..., self.window.left]
