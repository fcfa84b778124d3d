from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.output import YES, Output


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "it as .yaml, as .rule for Golly, or as .tex", required=True)


def execute(options: Namespace, output: Output) -> int:
    arguments.save_rule(options, output, arguments.load_rule(options, output))
    if output.as_json and not output.failure_to_save:
        output.json({"file": str(options.output)})
    return YES
