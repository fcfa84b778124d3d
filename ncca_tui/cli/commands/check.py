from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments, rule_lists
from ncca_tui.cli.output import STATUS_OF_ANSWER, Output
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.conservation.verdict import Verdict, check
from ncca_tui.engine.loading.adjusting import quantities_of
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
    arguments.add_quantity(parser, "check this sum over the cells, in place of the rule's own")
    parser.add_argument("--on-average", action="store_true", help="ask only about the mean change")
    parser.epilog = rule_lists.EPILOG


def execute(options: Namespace, output: Output) -> int:
    if options.rule == "-":
        return _check_lines(options, output)
    rule = arguments.load_rule(options, output)
    if options.mod is not None and (options.theorem or options.background is not None):
        raise InputError(
            "the paper's equation is not modulo anything, so it does not go with --mod"
        )
    verdict = _verdict(rule, options, output)
    test = None
    if options.theorem or options.background is not None:
        from ncca_tui.engine.conservation.theorems import check_theorem

        test = check_theorem(rule, options.background, output.progress)
    arguments.save_rule(options, output, rule)
    if output.as_json:
        result = verdict.as_json(output.progress)
        if test is not None:
            result["theorem"] = test.as_json()
        output.json(result)
    else:
        output.words(verdict)
        if test is not None:
            output.write("\n")
            output.words(test)
    return STATUS_OF_ANSWER[verdict.conserving]


def _verdict(rule: Rule, options: Namespace, output: Output) -> Verdict:
    if not (options.quantity or rule.quantities):
        return check(rule, output.progress, options.mod, on_average=options.on_average)
    from ncca_tui.engine.conservation.quantities import check_quantities

    with located("--quantity"):
        asked = quantities_of(rule, options.quantity) if options.quantity else None
    with_total = options.weights is not None
    return check_quantities(
        rule, output.progress, options.mod, asked, options.on_average, with_total
    )


def _line(verdict: Verdict) -> str:
    text = wording.verdict_line(verdict)
    lost = [name for name, each in verdict.quantities.items() if not each]
    return f"{text} ({', '.join(lost)})" if lost else text


def _check_lines(options: Namespace, output: Output) -> int:
    if options.theorem or options.background is not None:
        raise InputError("--theorem and --background need a single rule, not '-'")

    def answer(rule: Rule) -> rule_lists.Answer:
        verdict = _verdict(rule, options, output)
        result = verdict.as_json(output.progress) if output.as_json else {}
        return rule_lists.Answer(STATUS_OF_ANSWER[verdict.conserving], _line(verdict), result)

    return rule_lists.answer_each(options, output, answer, ("conserving", "method", "witness"))
