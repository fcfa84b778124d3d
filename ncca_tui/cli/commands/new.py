from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.output import YES, Output
from ncca_tui.engine.base.errors import InputError
from ncca_tui.storage import rule_files, templates


def configure(parser: ArgumentParser) -> None:
    names = f"one of {', '.join(templates.NAMES)}; without it, they are listed"
    parser.add_argument("template", metavar="TEMPLATE", nargs="?", help=names)
    arguments.add_output(parser, "it as .yaml; without this, it is printed")


def execute(options: Namespace, output: Output) -> int:
    if options.template is None:
        if options.output:
            raise InputError(f"name the template to save: {', '.join(templates.NAMES)}")
        _list(output)
        return YES
    text = templates.text_of(options.template)
    if options.output and not rule_files.is_yaml(options.output):
        raise InputError("a template is YAML; end the name with .yaml", place=str(options.output))
    arguments.require_writable(options)
    arguments.save_text(options, output, text)
    if output.as_json:
        file = str(options.output) if options.output and not output.failure_to_save else None
        output.json({"template": options.template, "text": text, "file": file})
    elif not options.output:
        output.write(text)
    return YES


def _list(output: Output) -> None:
    listed = list(templates.summaries().items())
    if output.as_json:
        output.json({"templates": [{"name": name, "description": text} for name, text in listed]})
        return
    page = output.page()
    page.fields(listed, "key")
    page.blank()
    page.text("'ncca new traffic -o my.yaml' writes one, and 'ncca my.yaml' opens it.", "muted")
    output.show(page.lines)
