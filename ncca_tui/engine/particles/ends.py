"""Whether particles can enter or leave through each end of a rule that conserves inside.

A yes comes from a step in which some do. A no is a proof that no jump crosses that end, whatever
the cells inside hold. With neither, the answer is None.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple, cast

import numpy as np

from ncca_tui.engine.automaton.amounts import Amount, Remapped
from ncca_tui.engine.automaton.boundary import End, name_of
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import CELL, Input
from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.particles.account import Account, Departure
from ncca_tui.engine.particles.calculators import Calculator, Value
from ncca_tui.engine.particles.motion import account_of, account_of_whole_steps
from ncca_tui.engine.running.chance import Chance, Luck
from ncca_tui.engine.running.run import Run
from ncca_tui.engine.running.samples import of_all_densities
from ncca_tui.engine.space.lattice import whole_tiles
from ncca_tui.engine.space.neighborhood import Offset, moved

_SAMPLED_CELLS = 2**14
_MOST_TRIALS = 256


class Passage(NamedTuple):
    enter: bool | None
    leave: bool | None


def passages(rule: Rule, progress: Progress) -> dict[str, Passage]:
    """Give the answers for each end, by its name."""
    seconds = min(limits.ENDS_SECONDS.most, budget.seconds_allowed())
    answers: dict[tuple[End, int], bool | None] = {}
    with budget.allowing(seconds), budget.one_answer(), suppress(LimitError):
        account = account_of(rule, progress)
        answers |= dict.fromkeys(_crossings_seen(account), True)
        account = account_of_whole_steps(account)
        for end in rule.boundary:
            for way in (1, -1):
                if (end, way) not in answers and not _may_cross(account, end, way, progress):
                    answers[end, way] = False
    inward = {0: 1, 1: -1}
    return {
        name_of(end): Passage(*(answers.get((end, way * inward[end.side])) for way in (1, -1)))
        for end in rule.boundary
    }


def _crossings_seen(account: Account) -> set[tuple[End, int]]:
    """Step random lattices, and note each end with the ways along its axis that it was crossed."""
    rule = account.rule
    sides = [2 * side for side in rule.schedule.reach.extent]
    shape = whole_tiles(sides, rule.schedule.stagger_with_marks[1:])
    limits.SCENE_CELLS.enforce(int(np.prod(shape, dtype=object)))
    count = int(np.clip(_SAMPLED_CELLS // np.prod(shape), 2, _MOST_TRIALS))
    cells = of_all_densities(rule, (count, *shape), np.random.default_rng(0))
    lucks = [Luck(seed, rule.schedule.sources).evened() for seed in range(count)]
    run = Run(rule, cells, Chance(rule, lucks))
    seen = set()
    for time in range(rule.schedule.period):
        transfers = account.transfers(run.snapshot(cells, time))
        for end in rule.boundary:
            net = _net_crossing(transfers, end, run.frame.places(shape), shape)
            seen |= {(end, way) for way in (1, -1) if np.any(way * net > 0)}
    return seen


def _net_crossing(
    transfers: dict[Offset, Array], end: End, places: list[range], shape: tuple[int, ...]
) -> Array:
    """Count for each lattice what goes in or out at an end, in the direction of its axis."""
    sources = np.stack(np.meshgrid(*places, indexing="ij"), axis=-1)
    face = end.side * shape[end.axis]
    net = np.zeros(1, np.int64)
    for jump, counts in transfers.items():
        both = np.array([sources, sources + jump])
        touches_inside = ((both >= 0) & (both < shape)).all(axis=-1).any(axis=0)
        before, after = (both[..., end.axis] >= face).astype(int)
        net = net + (counts * (after - before) * touches_inside).reshape(len(counts), -1).sum(1)
    return net


def _may_cross(account: Account, end: End, way: int, progress: Progress) -> bool:
    """Tell whether any jump may cross an end this way. The end lies between two whole tiles."""
    side = account.rule.schedule.tile[end.axis]
    states = _states_beyond(account.rule, end)

    def count(place: int, departure: Departure, calculator: Calculator) -> Value:
        def is_beyond(offset: Offset) -> bool:
            return (place + offset[end.axis] >= 0) == end.side

        return account.count(departure, _WithEnd(calculator, is_beyond, states))

    for departure in account.departures(range(account.rule.schedule.period), progress):
        step = departure.jump[end.axis]
        for place in range(min(0, -step), max(0, -step)) if step * way > 0 else ():
            is_in_place = place % side == departure.place[end.axis]
            if is_in_place and account.can_occur(partial(count, place), departure, progress):
                return True
    return False


def _states_beyond(rule: Rule, end: End) -> set[int]:
    """Collect the states of an end, and of those that have its corners."""
    states: set[int] = set()
    for each in rule.boundary:
        if each == end or each.axis > end.axis:
            sources = [rule.schedule.sources[name] for name, _ in each.draws]
            table = np.reshape(each.states, [source.size for source in sources])
            possible = [[*source.stand_ins, *source.doubtful] for source in sources]
            states.update(np.ravel(table[np.ix_(*possible)]).tolist())
    return states


class _WithEnd(Calculator):
    """Another calculator, for which the cells beyond an end have only some states."""

    def __init__(
        self, inner: Calculator, is_beyond: Callable[[Offset], bool], states: set[int]
    ) -> None:
        super().__init__(inner.filler)
        self._inner = inner
        self._is_beyond = is_beyond
        self._states = states

    def number(self, value: int) -> Value:
        return self._inner.number(value)

    def apply(self, kind: str, left: Value, right: Value) -> Value:
        return self._inner.apply(kind, left, right)

    def _value(self, amount: Amount, cell: Offset, inputs: tuple[Input | int, ...]) -> Value:
        meanings = []
        for each, size in zip(inputs, amount.input_sizes, strict=True):
            is_cell = isinstance(each, Input) and each.layer == CELL
            is_beyond = is_cell and self._is_beyond(moved(cell, cast(Input, each).offset))
            allowed = self._states if is_beyond else range(size)
            meanings.append([state if state in allowed else min(allowed) for state in range(size)])
        return self._inner._value(Remapped(amount, meanings), cell, inputs)
