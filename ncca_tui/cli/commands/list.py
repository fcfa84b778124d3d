import os
from argparse import ArgumentParser, Namespace
from typing import Any

from ncca_tui.cli.output import YES, Output
from ncca_tui.engine.base.errors import InputError, NccaError
from ncca_tui.render.text import Span, printable, shorten
from ncca_tui.render.wording import terms
from ncca_tui.storage import files, library, rule_files


def configure(parser: ArgumentParser) -> None:
    instead = "list this folder instead"
    parser.add_argument("folder", metavar="FOLDER", nargs="?", type=files.expand, help=instead)


def execute(options: Namespace, output: Output) -> int:
    if options.folder is None:
        entries = [entry for entry in library.all_entries() if entry.shelf != "here"]
    elif os.path.isdir(options.folder):
        entries = library.entries_in(options.folder, "here")
    else:
        raise InputError("no such folder", place=str(options.folder))
    rules = list(map(_summary, entries))
    if output.as_json:
        output.json({"rules": rules})
        return YES
    room = min(32, max((len(rule["id"]) for rule in rules), default=0))
    for rule in rules:
        stem = Span(f"{printable(rule['id']):{room}}  ", "key")
        if rule["error"]:
            output.show([[stem, Span(printable(f"broken: {rule['error']}"), "no")]])
        else:
            name = shorten(printable(rule["name"]), 32)
            output.show([[stem, Span(f"{name:32}  "), Span(rule["shape"], "muted")]])
    return YES


def _summary(entry: library.Entry) -> dict[str, Any]:
    summary = {"id": entry.id, "name": entry.id, "shape": None, "error": None}
    try:
        rule = rule_files.load_file(entry.path)
    except NccaError as error:
        return summary | {"error": str(error)}
    return summary | {"name": rule.name, "shape": terms.shape(rule)}
