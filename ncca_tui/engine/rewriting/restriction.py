"""A rule on a closed subset of its states."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ncca_tui.engine.automaton.amounts import Amount, Remapped
from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.automaton.rule import Model, Rule
from ncca_tui.engine.automaton.schedule import Input
from ncca_tui.engine.base.arrays import Array, Cells, cell_type, first_where
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.conservation.totality import prove_total
from ncca_tui.engine.space.neighborhood import Offset
from ncca_tui.engine.terms.building import among, mapped
from ncca_tui.engine.terms.graph import Term, Terms

CONSTRUCTION = "restriction"
_MOST_CELLS_LISTED = 50


class Restricted(Body):
    """Another body on some of its states. It fails where that one leaves them."""

    def __init__(self, inner: Body, states: States, kept: Sequence[int]) -> None:
        super().__init__(len(kept), inner.n, inner.draw_sizes)
        self.words_at_once = inner.words_at_once
        self._inner = inner
        self._labels = states.labels
        self._kept = np.array(kept, cell_type(inner.q))
        self._new_positions = _new_positions(inner.q, kept)

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        old_cells = [self._kept[cells] for cells in inputs[: self.n]]
        old_results = self._inner.apply([*old_cells, *inputs[self.n :]])
        results: Cells = self._new_positions[old_results]
        if results.min() < 0:
            *word, result = first_where(results < 0, [*old_cells, old_results])
            cells = " ".join(self._labels[state] for state in word)
            if len(word) > _MOST_CELLS_LISTED:
                cells = f"a neighborhood of {len(word)} cells"
            gives = "can give" if self.draw_sizes else "gives"
            raise InputError(f"these states are not closed: {cells} {gives} {self._labels[result]}")
        return results.astype(cell_type(self.q))

    @property
    def expressible(self) -> bool:
        return self._inner.expressible

    def _old_inputs(self, terms: Terms, inputs: Sequence[Term]) -> list[Term]:
        old_positions = dict(enumerate(self._kept.tolist()))
        cells = [mapped(terms, term, old_positions) for term in inputs[: self.n]]
        return [*cells, *inputs[self.n :]]

    def express(self, terms: Terms, inputs: Sequence[Term], values: Sequence[int]) -> Term:
        old_values = [values[max(position, 0)] for position in self._new_positions.tolist()]
        return self._inner.express(terms, self._old_inputs(terms, inputs), old_values)

    def express_failure(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        old_inputs = self._old_inputs(terms, inputs)
        result = self._inner.express(terms, old_inputs, range(self._inner.q))
        leaves = terms.negation(among(terms, result, self._kept.tolist()))
        fails = terms.truth(self._inner.express_failure(terms, old_inputs))
        return terms.apply("max", fails, leaves)


class RestrictedQuantity(Quantity):
    """Another quantity on some of its states."""

    def __init__(self, inner: Quantity, q: int, kept: Sequence[int]) -> None:
        self.weights = inner.weights and tuple(inner.weights[state] for state in kept)
        self.largest = inner.largest
        self.offsets = inner.offsets
        self.period = inner.period
        self.tile = inner.tile
        self._inner = inner
        self._kept = np.array(kept, cell_type(q))

    def shares(self, cells: Cells, time: int) -> Array:
        return self._inner.shares(self._kept[cells], time)

    def share_at(self, time: int, cell: Offset) -> tuple[list[Input], Amount]:
        inputs, share = self._inner.share_at(time, cell)
        return inputs, Remapped(share, [self._kept.tolist()] * len(inputs))


def _new_positions(q: int, kept: Sequence[int]) -> Cells:
    """Give each old state its place among those that are kept, or -1."""
    positions = np.full(q, -1, np.int16)
    positions[list(kept)] = np.arange(len(kept))
    return positions


def restrict(rule: Rule, kept: Sequence[int], progress: Progress = silent) -> Rule:
    """Keep the states at these positions, once it is proved that no body leaves them."""
    states = rule.states.subset(kept)
    bodies = [Restricted(local.body, rule.states, kept) for local in rule.schedule.local_rules]
    schedule = rule.schedule.with_bodies(bodies)
    for local in schedule.local_rules:
        if local.body.tabulable or not local.body.expressible:
            local.body.table(progress)
        else:
            prove_total(local.body, progress)
    recipe = {"construction": CONSTRUCTION, "positions": list(kept), "from": rule}
    new_positions = _new_positions(rule.q, kept)
    for state in {state for end in rule.boundary for state in end.states} - set(kept):
        raise InputError(f"these states lack {rule.states.captions[state]}, which the boundary has")
    boundary = tuple(
        end._replace(states=tuple(new_positions[list(end.states)].tolist()))
        for end in rule.boundary
    )
    observables = {name: each.restricted(kept) for name, each in rule.observables.items()}
    quantities = {
        name: RestrictedQuantity(each, rule.q, kept) for name, each in rule.quantities.items()
    }
    return replace(
        rule,
        boundary=boundary,
        name=f"{rule.name} on {states.brief()}",
        states=states,
        local=schedule,
        colors=rule.colors and tuple(rule.colors[position] for position in kept),
        initial=_restricted_start(
            rule.initial.with_empty(rule.states, kept[states.empty]), new_positions
        ),
        model=Model.derived(recipe, states, schedule, boundary, quantities, observables),
    )


def _restricted_start(start: Start, new_positions: Cells) -> Start:
    """Renumber the cells of a start, or drop it if it holds a state that is gone."""
    kept = tuple(
        (int(new_positions[at]), share) for at, share in start.mix if new_positions[at] >= 0
    )
    start = replace(start, mix=kept)
    if start.cells is None:
        return start
    cells = new_positions[start.cells]
    fill = None if start.fill is None else int(new_positions[start.fill])
    if cells.min() < 0 or fill == -1:
        return Start()
    return replace(start, cells=cells.astype(cell_type(new_positions.max() + 1)), fill=fill)
