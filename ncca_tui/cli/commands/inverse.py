"""`ncca inverse`."""

from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.commands import info
from ncca_tui.cli.output import NO, Output
from ncca_tui.engine.rewriting.inverse import NotReversibleError, inverse
from ncca_tui.render.wording.census import reversibility_line


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the inverse")


def execute(options: Namespace, output: Output) -> int:
    try:
        return info.report(
            options, output, inverse(arguments.load_rule(options, output), output.progress)
        )
    except NotReversibleError as error:
        if output.as_json:
            output.json({"reversible": False, "collision": error.collision})
        else:
            page = output.page()
            page.answer(
                False, "It has no inverse.", f"Reversible: {reversibility_line(error.found)}."
            )
            output.show(page.lines)
        return NO
