"""`ncca` and `ncca RULE`: the app."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ncca_tui.cli import arguments
from ncca_tui.cli.output import FAULT, YES, Output
from ncca_tui.engine.base.errors import InputError


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser, count="?")
    motion = "how a diagram moves; by default it sweeps over SSH and on slow links"
    parser.add_argument("--draw", choices=("scroll", "sweep"), help=motion)
    parser.add_argument("--theme", choices=("dark", "light"), help="the colours of the app")


def execute(options: Namespace, output: Output) -> int:
    from ncca_tui.workspace.document import BrokenFileError, Document

    has_terminal = sys.stdin.isatty() and output.is_terminal
    document: Document | Path | None = None
    if arguments.adjusts(options):
        if options.rule is None:
            raise InputError("--set, --states, --values and --weights need a rule")
        document = Document(arguments.load_rule(options, output))
    elif options.rule is not None:
        try:
            document = Document.named(options.rule)
        except BrokenFileError as broken:
            if not has_terminal:
                raise broken.error from None
            document = broken.path
    if not has_terminal:
        raise InputError(
            "the app needs a terminal (over SSH, use ssh -t); 'ncca --help' lists the commands"
        )
    from ncca_tui.ui.launch import run_app

    dark = output.look.dark if options.theme is None else options.theme == "dark"
    return YES if run_app(document, output.look._replace(dark=dark), options.draw) else FAULT
