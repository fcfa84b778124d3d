"""`ncca repair`."""

from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.output import YES, Output
from ncca_tui.engine.automaton.numbering import rule_text
from ncca_tui.engine.repair.repair import repair
from ncca_tui.render.wording.repair import describe_changes, describe_repair


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the repaired rule")
    parser.epilog = 'In a table, the result "?" leaves an entry open for repair to fill.'


def execute(options: Namespace, output: Output) -> int:
    result = repair(arguments.load_rule(options, output, whole=False), output.progress)
    arguments.save_rule(options, output, result.rule)
    if output.as_json:
        found = {key: getattr(result, key) for key in ("changes", "smallest", "entries")}
        output.json(found | {"rule": rule_text(result.rule)})
    else:
        page = output.page()
        describe_repair(page, result)
        describe_changes(page, result)
        output.show(page.lines)
    return YES
