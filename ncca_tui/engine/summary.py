"""What a rule is, and how it behaves as far as that is quick to tell."""

from contextlib import suppress
from dataclasses import asdict
from typing import Any

from ncca_tui.engine.automaton.boundary import END_NAMES
from ncca_tui.engine.automaton.numbering import rule_text, wolfram_number
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.sources import Mark, Noise
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.conservation.trend import trend
from ncca_tui.engine.loading.formats.notations.map_strings import map_text
from ncca_tui.engine.particles.motion import Move, moves_on_line
from ncca_tui.engine.rewriting.inverse import inverse
from ncca_tui.engine.rewriting.reversibility import can_be_reversed, check_reversible


class Summary(Result):
    """An analysis that does not apply to the rule, or is past a limit, is None."""

    def __init__(self, rule: Rule, progress: Progress) -> None:
        self.rule = rule
        self.wolfram = wolfram_number(rule)
        self.map = map_text(rule)
        on_line = rule.dimension == 1 and rule.uniform
        self.reversibility = check_reversible(rule, progress) if can_be_reversed(rule) else None
        self.inverse: Rule | None = None
        if self.reversibility:
            with suppress(LimitError):
                self.inverse = inverse(rule, progress)
        self.trend = trend(rule, progress) if on_line and rule.states.weighed else None
        self.moves: list[Move] | None = None
        if self.trend is not None and self.trend.never_increases and self.trend.never_decreases:
            with suppress(LimitError):
                self.moves = moves_on_line(rule, progress)

    def as_json(self) -> dict[str, Any]:
        rule = self.rule
        sources = rule.schedule.sources.items()
        return {
            "name": rule.name,
            "description": rule.description,
            "source": rule.source,
            "dimension": rule.dimension,
            "states": list(rule.states),
            "names": rule.states.names,
            "neighborhood": rule.neighborhood.as_list(),
            "wolfram": self.wolfram,
            "map": self.map,
            "weights": rule.weights,
            "parameters": rule.parameters,
            "noise": {name: each.as_json() for name, each in sources if isinstance(each, Noise)},
            "phases": rule.schedule.period,
            "tile": rule.schedule.tile,
            "reversible": None if self.reversibility is None else self.reversibility.reversible,
            "inverse": None if self.inverse is None else rule_text(self.inverse),
            "never_increases": None if self.trend is None else self.trend.never_increases,
            "never_decreases": None if self.trend is None else self.trend.never_decreases,
            "moves": None if self.moves is None else list(map(asdict, self.moves)),
            "marks": {name: each.text for name, each in sources if isinstance(each, Mark)},
            "fields": {each.name: each.names or each.size for each in rule.states.fields},
            "boundary": {
                END_NAMES.get(end.axis, ("first", "last"))[end.side]: [
                    rule.states[state] for state in dict.fromkeys(end.states)
                ]
                for end in rule.boundary
            },
            "quantities": list(rule.quantities),
        }
