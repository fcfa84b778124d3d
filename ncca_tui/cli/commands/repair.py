from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.output import Output
from ncca_tui.engine.repair.repair import repair


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the repaired rule")
    parser.epilog = 'In a table, the result "?" leaves an entry open for repair to fill.'


def execute(options: Namespace, output: Output) -> int:
    result = repair(arguments.load_rule(options, output, whole=False), output.progress)
    arguments.save_rule(options, output, result.rule)
    return output.result(result)
