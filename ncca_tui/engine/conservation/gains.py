"""The local amounts whose sum over a torus is what one step adds to a quantity."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ncca_tui.engine.automaton.amounts import Amount, Computed, OfCell
from ncca_tui.engine.automaton.body import OfResult
from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.automaton.schedule import CELL, Input, Schedule
from ncca_tui.engine.automaton.sources import Noise, Source
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, signed_type
from ncca_tui.engine.space.neighborhood import Offset, moved
from ncca_tui.engine.terms.graph import Term, Terms

_VALUES_AT_ONCE = 2**18


class GainPart(NamedTuple):
    """An amount that the cells at one place of the tile each add to the change of a sum."""

    place: Offset
    inputs: list[Input]
    amount: Amount


def gain_parts(quantity: Quantity, schedule: Schedule, phase: int, later: int) -> list[GainPart]:
    """Give the parts for a step, after which the quantity is taken at the time `later`."""
    places = list(schedule.at(phase))
    if weights := quantity.weights:
        # A constant cancels, and smaller numbers are easier for the solver.
        after = [weight - weights[0] for weight in weights]
        before = OfCell([-weight for weight in after])
        own = [Input((0,) * len(schedule.tile), CELL)]
        return [GainPart(place, own, before) for place, _ in places] + [
            GainPart(place, local.inputs, OfResult(local.body, after)) for place, local in places
        ]
    parts = []
    for place, _ in places:
        inputs, share = quantity.share_at(phase, place)
        stepped = _AfterStep(*quantity.share_at(later, place), schedule, phase, place)
        parts += [
            GainPart(place, inputs, _Negated(share)),
            GainPart(place, stepped.inputs, stepped),
        ]
    return parts


class _Negated(Computed):
    def __init__(self, amount: Amount) -> None:
        super().__init__(amount.input_sizes, amount.largest)
        self._amount = amount

    def compute(self, inputs: Sequence[Cells]) -> Array:
        return -self._amount.compute(inputs).astype(signed_type(2 * self.largest))

    def express(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        return terms.apply("-", terms.number(0), self._amount.express(terms, inputs))


class _AfterStep(Computed):
    """A share of the cells that a step gives, as an amount of those before it."""

    def __init__(
        self, cells: list[Input], share: Amount, schedule: Schedule, phase: int, place: Offset
    ) -> None:
        self._share = share
        self._reads = []
        sizes: dict[Input, int] = {}
        for cell, _ in cells:
            local = schedule.local_rule_at(phase, moved(place, cell))
            own = [Input(moved(offset, cell), layer) for offset, layer in local.inputs]
            sizes.update(zip(own, local.body.input_sizes, strict=True))
            self._reads.append((local.body, own))
        self.inputs = sorted(sizes)
        super().__init__(tuple(sizes[each] for each in self.inputs), share.largest)
        self.expressible = all(body.expressible for body, _ in self._reads)

    def compute(self, inputs: Sequence[Cells]) -> Array:
        given = dict(zip(self.inputs, inputs, strict=True))
        return self._share.compute(
            [body.apply([given[at] for at in own]) for body, own in self._reads]
        )

    def express(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        given = dict(zip(self.inputs, inputs, strict=True))
        results = (
            (body.express(terms, [given[at] for at in own], range(body.q)), body.q)
            for body, own in self._reads
        )
        return self._share.express(terms, [terms.within(term, 0, q - 1) for term, q in results])


def averaged(
    parts: Sequence[GainPart], sources: Mapping[str, Source]
) -> tuple[list[GainPart], int]:
    """Average parts over their noise. They are whole once multiplied by the number that follows."""
    chances = [
        {
            at: noise.chances
            for at, each in enumerate(part.inputs)
            if isinstance(noise := sources.get(each.layer), Noise)
        }
        for part in parts
    ]
    scale = math.lcm(*(math.prod(map(_denominator, own.values())) for own in chances))
    return [
        GainPart(
            part.place,
            [each for at, each in enumerate(part.inputs) if at not in own],
            _Averaged(part.amount, own, scale),
        )
        for part, own in zip(parts, chances, strict=True)
    ], scale


def _denominator(chances: Sequence[Fraction]) -> int:
    return math.lcm(*(chance.denominator for chance in chances))


class _Averaged(Computed):
    def __init__(
        self, amount: Amount, chances: Mapping[int, Sequence[Fraction]], scale: int
    ) -> None:
        limits.AVERAGED_DRAWS.enforce(math.prod(map(len, chances.values())))
        sizes = (size for at, size in enumerate(amount.input_sizes) if at not in chances)
        super().__init__(tuple(sizes), amount.largest * scale)
        self.expressible = amount.expressible
        self._amount = amount
        self._cases = []
        for values in np.ndindex(*map(len, chances.values())):
            drawn = dict(zip(chances, values, strict=True))
            weight = scale * math.prod(chances[at][value] for at, value in drawn.items())
            self._cases += [(int(weight), drawn)] * bool(weight)
        self.cost = len(self._cases)

    def _filled(self, inputs: Sequence[Any], drawn: Mapping[int, Any]) -> list[Any]:
        rest = iter(inputs)
        return [
            drawn[at] if at in drawn else next(rest) for at in range(len(self._amount.input_sizes))
        ]

    def compute(self, inputs: Sequence[Cells]) -> Array:
        kind = signed_type(2 * self.largest + max(weight for weight, _ in self._cases))
        shape = np.broadcast_shapes((1,), *(each.shape for each in inputs))
        at_once = max(1, _VALUES_AT_ONCE // math.prod(shape))
        total = np.zeros(shape, kind)
        for first in range(0, len(self._cases), at_once):
            weights, draws = zip(*self._cases[first : first + at_once], strict=True)
            column = (len(weights), *[1] * len(shape))
            arrays = {
                at: np.array([each[at] for each in draws], np.uint8).reshape(column)
                for at in draws[0]
            }
            values = self._amount.compute(self._filled(inputs, arrays)).astype(kind)
            total += (values * np.array(weights, kind).reshape(column)).sum(axis=0, dtype=kind)
        return total

    def express(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        parts = []
        for weight, drawn in self._cases:
            numbers = {at: terms.number(value) for at, value in drawn.items()}
            value = self._amount.express(terms, self._filled(inputs, numbers))
            parts.append(terms.apply("*", value, terms.number(weight)))
            limits.SOLVER_TERMS.enforce(len(terms.operations))
        return terms.fold("+", parts)
