"""`ncca relabel`."""

from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.output import STATUS_OF_ANSWER, Output
from ncca_tui.engine.relabel.decision import relabel
from ncca_tui.render.wording.relabel import describe_relabelling


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the relabelled rule")


def execute(options: Namespace, output: Output) -> int:
    result = relabel(arguments.load_rule(options, output), output.progress)
    if result.rule:
        arguments.save_rule(options, output, result.rule)
    elif options.output:
        output.note(f"there is no relabelled rule, so {options.output} was not written")
    if output.as_json:
        keys = ("relabelable", "labels", "smallest", "laws", "forced_equal", "method")
        output.json({key: getattr(result, key) for key in keys})
    else:
        page = output.page()
        describe_relabelling(page, result)
        output.show(page.lines)
    return STATUS_OF_ANSWER[result.relabelable]
