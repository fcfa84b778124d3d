"""`ncca info`."""

from argparse import ArgumentParser, Namespace
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from ncca_tui.cli import arguments, rule_lists
from ncca_tui.cli.output import YES, Output
from ncca_tui.engine.automaton.numbering import rule_text, wolfram_number
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.conservation.trend import trend
from ncca_tui.engine.loading.formats.notations.map_strings import map_text
from ncca_tui.engine.particles.motion import moves_on_line
from ncca_tui.engine.rewriting.inverse import inverse
from ncca_tui.engine.rewriting.reversibility import check_reversible
from ncca_tui.render.page import Page
from ncca_tui.render.text import Span
from ncca_tui.render.wording import terms
from ncca_tui.render.wording.census import inverse_sentence, reversibility_line
from ncca_tui.render.wording.motion import describe_motion, trend_sentence
from ncca_tui.render.wording.rule import describe_rule

_ONLY_IN_1D = ("reversible", "inverse", "never_increases", "never_decreases", "moves")


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the rule")
    parser.epilog = rule_lists.EPILOG


def execute(options: Namespace, output: Output) -> int:
    def answer(rule: Rule) -> rule_lists.Answer:
        result = _describe(output.page(), rule, output.progress)
        text = f"{rule.name}: {terms.shape(rule)}" + ", reversible" * bool(result["reversible"])
        return rule_lists.Answer(YES, text, result)

    if options.rule == "-":
        return rule_lists.answer_each(options, output, answer, ("name",))
    return report(options, output, arguments.load_rule(options, output))


def report(options: Namespace, output: Output, rule: Rule) -> int:
    arguments.save_rule(options, output, rule)
    page = output.page()
    result = _describe(page, rule, output.progress)
    if output.as_json:
        output.json(result)
    else:
        output.show(page.lines)
    return YES


def _describe(page: Page, rule: Rule, progress: Progress) -> dict[str, Any]:
    """Write what a rule is, and return the same for JSON."""
    wolfram = wolfram_number(rule)
    describe_rule(page, rule, wolfram)
    if for_golly := map_text(rule):
        page.heading("For Golly")
        # Unwrapped, so that it can be copied in one piece.
        page.lines.append([Span(for_golly)])
    behaviour = _add_behaviour(page, rule, progress) if rule.dimension == 1 and rule.uniform else {}
    return {
        "name": rule.name,
        "description": rule.description,
        "source": rule.source,
        "dimension": rule.dimension,
        "states": list(rule.states),
        "names": rule.states.names,
        "neighborhood": rule.neighborhood.as_list(),
        "wolfram": wolfram,
        "map": for_golly,
        "weights": rule.weights,
        "parameters": rule.parameters,
        "noise": {name: float(p) for name, p in rule.schedule.probabilities.items()},
        "phases": rule.schedule.period,
        "tile": rule.schedule.tile,
        **{key: behaviour.get(key) for key in _ONLY_IN_1D},
    }


def _add_behaviour(page: Page, rule: Rule, progress: Progress) -> dict[str, Any]:
    reversibility = check_reversible(rule, progress)
    page.heading("Behaviour")
    page.text(f"Reversible: {reversibility_line(reversibility)}.")
    found: dict[str, Any] = {"reversible": reversibility.reversible}
    if reversibility:
        with suppress(LimitError):
            undoing = inverse(rule, progress)
            page.text(inverse_sentence(undoing))
            found["inverse"] = rule_text(undoing)
    if not rule.states.weighed:
        return found
    ways = trend(rule, progress)
    found |= {"never_increases": ways.never_increases, "never_decreases": ways.never_decreases}
    page.text(trend_sentence(ways))
    if ways.never_increases and ways.never_decreases:
        with suppress(LimitError):
            moves = moves_on_line(rule, progress)
            describe_motion(page, rule.states, moves)
            found["moves"] = list(map(asdict, moves))
    return found
