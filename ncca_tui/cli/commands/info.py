from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments, rule_lists
from ncca_tui.cli.output import YES, Output
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.summary import Summary
from ncca_tui.render.wording import terms


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the rule")
    parser.epilog = rule_lists.EPILOG


def execute(options: Namespace, output: Output) -> int:
    def answer(rule: Rule) -> rule_lists.Answer:
        summary = Summary(rule, output.progress)
        text = f"{rule.name}: {terms.shape(rule)}" + ", reversible" * bool(summary.reversibility)
        return rule_lists.Answer(YES, text, summary.as_json())

    if options.rule == "-":
        return rule_lists.answer_each(options, output, answer, ("name",))
    return _save_and_describe(options, output, arguments.load_rule(options, output))


def report(options: Namespace, output: Output, rule: Rule) -> int:
    """End a command that built a rule."""
    for warning in rule.warnings:
        output.warn(warning)
    return _save_and_describe(options, output, rule)


def _save_and_describe(options: Namespace, output: Output, rule: Rule) -> int:
    arguments.save_rule(options, output, rule)
    return output.result(Summary(rule, output.progress))
