"""`ncca check`."""

import sys
from argparse import ArgumentParser, Namespace
from typing import Any

from ncca_tui.cli import arguments
from ncca_tui.cli.output import STATUS_OF_ANSWER, YES, Output, status_of_error
from ncca_tui.engine.automaton.errors import InputError, NccaError
from ncca_tui.engine.conservation.verdict import Verdict, check
from ncca_tui.engine.loading.text import decoded_lines, tidy
from ncca_tui.render.text import Span, printable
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
    parser.epilog = "With - for RULE, it reads one rule a line and prints one result a line."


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
    if options.output or options.theorem or options.background is not None:
        raise InputError("-o, --theorem and --background need a single rule, not '-'")
    worst = YES
    checked = 0
    result: dict[str, Any]
    for number, line in enumerate(decoded_lines(sys.stdin.buffer), start=1):
        name = tidy(line.partition(" #")[0])
        if not name or name.startswith("#"):
            continue
        try:
            verdict = check(
                arguments.load_rule(options, output, name), output.progress, options.mod
            )
        except NccaError as error:
            output.note(f"line {number}: {error}")
            status = status_of_error(error)
            text = f"error: {error.cause}"
            result = {"conserving": None, "method": None, "witness": None, "error": str(error)}
        else:
            status = STATUS_OF_ANSWER[verdict.conserving]
            text = wording.verdict_line(verdict)
            result = _as_json(verdict, output) if output.as_json else {}
        if output.as_json:
            output.json({"rule": name, **result})
        else:
            output.show([[Span(printable(name), "strong"), Span(printable(f"  {text}"))]])
        sys.stdout.flush()
        worst = max(worst, status)
        checked += 1
    if not checked:
        output.note("warning: standard input held no rule, so nothing was checked")
    return worst
