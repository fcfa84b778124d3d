"""`ncca check`."""

from argparse import ArgumentParser, Namespace
from typing import Any

from ncca_tui.cli import arguments, rule_lists
from ncca_tui.cli.output import STATUS_OF_ANSWER, Output
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.conservation.verdict import Verdict, check
from ncca_tui.render.wording import conservation as wording


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the rule")
    parser.add_argument(
        "--theorem", action="store_true", help="also try the paper's Theorem 1 or 2, term by term"
    )
    parser.add_argument(
        "--mod",
        metavar="M",
        type=arguments.whole_number,
        help="ask whether the total is kept modulo M",
    )
    parser.add_argument("--background", metavar="STATE", help="the state a of that theorem")
    parser.epilog = rule_lists.EPILOG


def execute(options: Namespace, output: Output) -> int:
    if options.rule == "-":
        return _check_lines(options, output)
    rule = arguments.load_rule(options, output)
    if options.mod is not None and (options.theorem or options.background is not None):
        raise InputError(
            "the paper's equation is not modulo anything, so it does not go with --mod"
        )
    verdict = check(rule, output.progress, options.mod)
    test = None
    if options.theorem or options.background is not None:
        from ncca_tui.engine.conservation.theorems import check_theorem

        test = check_theorem(rule, options.background, output.progress)
    arguments.save_rule(options, output, rule)
    if output.as_json:
        result = _as_json(verdict, output)
        if test is not None:
            keys = ("theorem", "background", "holds", "neighborhood", "sides")
            result["theorem"] = {key: getattr(test, key) for key in keys}
        output.json(result)
    else:
        page = output.page()
        wording.describe_verdict(page, verdict, output.progress)
        if test is not None:
            wording.describe_theorem(page, test)
        output.show(page.lines)
    return STATUS_OF_ANSWER[verdict.conserving]


def _as_json(verdict: Verdict, output: Output) -> dict[str, Any]:
    result: dict[str, Any] = {"conserving": verdict.conserving, "method": verdict.method}
    result |= {"witness": None, "flux": None, "proof": verdict.proof}
    result["jumps"] = verdict.find_jumps(output.progress)
    if verdict.modulus:
        result["modulus"] = verdict.modulus
    if verdict.hint:
        result["hint"] = verdict.hint
    if witness := verdict.witness:
        keys = ["before", "after", "sum_before", "sum_after", "shortest"]
        if not verdict.rule.uniform or witness.noise:
            keys += ["phase", "noise"]
        return result | {"witness": {key: getattr(witness, key) for key in keys}}
    if flux := verdict.flux:
        table = flux.table.tolist() if flux.listable else None
        return result | {"flux": {"left": flux.left, "right": flux.right, "table": table}}
    return result


def _check_lines(options: Namespace, output: Output) -> int:
    if options.theorem or options.background is not None:
        raise InputError("--theorem and --background need a single rule, not '-'")

    def answer(rule: Rule) -> rule_lists.Answer:
        verdict = check(rule, output.progress, options.mod)
        result = _as_json(verdict, output) if output.as_json else {}
        return rule_lists.Answer(
            STATUS_OF_ANSWER[verdict.conserving], wording.verdict_line(verdict), result
        )

    return rule_lists.answer_each(options, output, answer, ("conserving", "method", "witness"))
