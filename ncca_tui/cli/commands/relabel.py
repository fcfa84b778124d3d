"""`ncca relabel`."""

from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments, rule_lists
from ncca_tui.cli.output import STATUS_OF_ANSWER, Output
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.relabel.decision import relabel
from ncca_tui.render.wording.relabel import describe_relabelling, relabelling_line

_KEYS = ("relabelable", "labels", "smallest", "laws", "forced_equal", "method")


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the relabelled rule")
    parser.epilog = rule_lists.EPILOG


def execute(options: Namespace, output: Output) -> int:
    def answer(rule: Rule) -> rule_lists.Answer:
        found = relabel(rule, output.progress)
        result = {key: getattr(found, key) for key in _KEYS}
        return rule_lists.Answer(
            STATUS_OF_ANSWER[found.relabelable], relabelling_line(found), result
        )

    if options.rule == "-":
        return rule_lists.answer_each(options, output, answer, _KEYS)
    result = relabel(arguments.load_rule(options, output), output.progress)
    if result.rule:
        arguments.save_rule(options, output, result.rule)
    elif options.output:
        output.note(f"there is no relabelled rule, so {options.output} was not written")
    if output.as_json:
        output.json({key: getattr(result, key) for key in _KEYS})
    else:
        page = output.page()
        describe_relabelling(page, result)
        output.show(page.lines)
    return STATUS_OF_ANSWER[result.relabelable]
