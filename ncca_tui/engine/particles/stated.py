"""The moves that a rule states itself, as a flux does."""

from collections.abc import Iterator

from ncca_tui.engine.automaton.neighborhood import Offset
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.particles.account import Account, Departure
from ncca_tui.engine.particles.calculators import Calculator, Value
from ncca_tui.engine.particles.state_classes import state_classes


class Stated(Account):
    name = "stated"

    def possible_jumps(self, phase: int, place: Offset, progress: Progress) -> Iterator[Offset]:
        return iter(sorted(self.rule.schedule.local_rule_at(phase, place).body.departures))

    def count(self, departure: Departure, calculator: Calculator) -> Value:
        local = self.rule.schedule.local_rule_at(departure.phase, departure.place)
        return calculator.value(local.body.departures[departure.jump], self._origin, local.inputs)


def states_its_moves(rule: Rule, progress: Progress) -> bool:
    """Tell whether every body states what leaves a cell, in the units of the total."""
    # In a tile, two neighbours may disagree about the bond between them.
    if max(rule.schedule.tile) > 1 or not all(body.departures for body in rule.bodies):
        return False
    numbers = rule.bodies[0].numbers
    excess = [
        weight - number for weight, number in zip(rule.states.weights(), numbers, strict=True)
    ]
    if len(set(excess)) == 1:
        return True
    # A wall may weigh what it likes, since no cell becomes one.
    firsts = state_classes(rule, progress).tolist()
    return all(excess[state] == excess[first] for state, first in enumerate(firsts))
