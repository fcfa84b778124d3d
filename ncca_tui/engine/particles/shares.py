"""Bookkeeping that gives each step of any conserving rule, though no particle need move that way.

Hide a cell's inputs one position at a time. What its result loses when a position is hidden is the
share that it takes from there. In a conserving rule the shares taken from a cell add up to all that
it held, so moving them gives the step exactly. Shares in opposite directions are netted.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ncca_tui.engine.automaton.amounts import Amount
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Input
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.particles.account import Account, Departure
from ncca_tui.engine.particles.calculators import Calculator, Value
from ncca_tui.engine.space.neighborhood import Offset, moved, opposite


def share(
    calculator: Calculator,
    amount: Amount,
    cell: Offset,
    inputs: Sequence[Input],
    offset: Offset,
    rank: Callable[[Offset], Offset] = tuple,
) -> Value:
    """Work out what an amount loses when this offset is hidden, once all earlier ones are."""
    if all(each.offset != offset for each in inputs):
        return calculator.number(0)
    with_it = calculator.value(amount, cell, inputs, lambda own: rank(own) >= rank(offset))
    without = calculator.value(amount, cell, inputs, lambda own: rank(own) > rank(offset))
    return calculator.apply("-", with_it, without)


@dataclass(frozen=True)
class HidingOrder:
    """Positions are sorted along these axes, each forwards or backwards."""

    axes: tuple[int, ...]
    signs: tuple[int, ...]

    def rank(self, offset: Offset) -> Offset:
        return tuple(offset[axis] * self.signs[axis] for axis in self.axes)


class Shares(Account):
    name = "shares"

    def __init__(self, rule: Rule, order: HidingOrder) -> None:
        super().__init__(rule)
        offsets = list(filter(any, rule.schedule.reach.offsets))
        self._jumps = sorted({*offsets, *map(opposite, offsets)})
        self._ranks = {offset: order.rank(offset) for offset in (self._origin, *self._jumps)}

    def possible_jumps(self, phase: int, place: Offset, progress: Progress) -> Iterator[Offset]:
        return iter(self._jumps)

    def count(self, departure: Departure, calculator: Calculator) -> Value:
        def taken(cell: Offset, offset: Offset) -> Value:
            local = self.rule.schedule.local_rule_at(departure.phase, moved(departure.place, cell))
            amount = self._results[local.body]
            return share(calculator, amount, cell, local.inputs, offset, self._ranks.__getitem__)

        jump = departure.jump
        net = calculator.apply("-", taken(jump, opposite(jump)), taken(self._origin, jump))
        return calculator.apply("max", net, calculator.number(0))

    def clumsiness(self) -> tuple[int, int]:
        """Count, on the sample, the cells that send more than they hold and the kinds of jump."""
        relays = sum(
            int(np.count_nonzero(sum(made.values()) > self._held.compute([snapshot.cells])))
            for snapshot, made in self.sample
        )
        return relays, len(self.sampled_jumps)


def plainest_shares(rule: Rule) -> Shares:
    """Try the orders along the axes. Any of them gives a true account."""
    axes = tuple(range(rule.dimension))
    signs = itertools.product((1, -1) if len(axes) <= 3 else (1,), repeat=len(axes))
    orders = itertools.product(dict.fromkeys((axes, axes[::-1])), signs)
    return min((Shares(rule, HidingOrder(*order)) for order in orders), key=Shares.clumsiness)
