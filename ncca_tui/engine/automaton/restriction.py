"""A rule on a closed subset of its states."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ncca_tui.engine.automaton.arrays import Cells, cell_type, first_where
from ncca_tui.engine.automaton.derived import Derived
from ncca_tui.engine.automaton.errors import InputError
from ncca_tui.engine.automaton.progress import Progress, silent
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start


class Restricted(Derived):
    construction = "restriction"

    def __init__(self, origin: Rule, kept: Sequence[int]) -> None:
        super().__init__(len(kept), origin.n, origin)
        self._kept = np.array(kept, cell_type(origin.q))
        self.new_position = np.full(origin.q, -1, np.int16)
        self.new_position[self._kept] = np.arange(len(kept))

    def options(self) -> dict[str, int | list[int]]:
        return {"positions": self._kept.tolist()}

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        old_inputs = [self._kept[cells] for cells in inputs]
        old_results = self.origin.body.apply(old_inputs)
        results: Cells = self.new_position[old_results]
        if results.min() < 0:
            *word, result = (
                self.origin.states.labels[column]
                for column in first_where(results < 0, [*old_inputs, old_results])
            )
            raise InputError(f"these states are not closed: {' '.join(word)} gives {result}")
        return results.astype(cell_type(self.q))


def restrict(rule: Rule, kept: Sequence[int], progress: Progress = silent) -> Rule:
    """The rule on the states at these positions. Every neighbourhood of them is tried."""
    rule.require_uniform("keeping a subset of the states")
    states = rule.states.subset(kept)
    body = Restricted(rule, kept)
    body.table(progress)
    initial = rule.initial
    if initial.cells is not None:
        cells = body.new_position[initial.cells]
        fits = cells.min() >= 0
        initial = replace(initial, cells=cells.astype(cell_type(body.q))) if fits else Start()
    colors = rule.colors and tuple(rule.colors[position] for position in kept)
    name = f"{rule.name} on {states.brief()}"
    return replace(rule, name=name, states=states, local=body, colors=colors, initial=initial)
