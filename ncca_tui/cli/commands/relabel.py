from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments, rule_lists
from ncca_tui.cli.output import STATUS_OF_ANSWER, Output
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.relabel.decision import Relabelling, relabel
from ncca_tui.render.wording.laws.relabel import relabelling_line


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the relabelled rule")
    parser.epilog = rule_lists.EPILOG


def execute(options: Namespace, output: Output) -> int:
    def answer(rule: Rule) -> rule_lists.Answer:
        found = relabel(rule, output.progress)
        status = STATUS_OF_ANSWER[found.relabelable]
        return rule_lists.Answer(status, relabelling_line(found), found.as_json())

    if options.rule == "-":
        return rule_lists.answer_each(options, output, answer, Relabelling.JSON_KEYS)
    result = relabel(arguments.load_rule(options, output), output.progress)
    if result.rule:
        arguments.save_rule(options, output, result.rule)
    elif options.output:
        output.note(f"there is no relabelled rule, so {options.output} was not written")
    return output.result(result, result.relabelable)
