"""Bodies that a construction made from another rule. Each can be saved as that recipe."""

from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.written import Keys
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.space.neighborhood import Neighborhood


class Derived(Body):
    construction: ClassVar[str]

    def __init__(self, q: int, n: int, origin: Rule) -> None:
        super().__init__(q, n)
        self.origin = origin

    def options(self) -> dict[str, int | list[int]]:
        """Give what the construction needs besides the original rule."""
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
