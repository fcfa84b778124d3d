from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.output import YES, Output
from ncca_tui.engine.conservation.verdict import require_conserving
from ncca_tui.engine.particles.flux import Flux
from ncca_tui.render.export.tables import FLUX_FORMATS, flux_format, flux_text


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser)
    arguments.add_output(parser, "the flux as .csv, .txt (SymPy) or .tex")
    formats = "table (the default) is CSV; sympy and latex are for two states"
    parser.add_argument("--format", choices=FLUX_FORMATS.values(), help=formats)
    parser.epilog = "The flux crosses the boundary between x[0] and x[1], to the right."


def execute(options: Namespace, output: Output) -> int:
    form = options.format or (flux_format(options.output) if options.output else "table")
    rule = arguments.load_rule(options, output)
    rule.require_uniform_1d("the flux")
    require_conserving(rule, "the flux", output.progress)
    text = flux_text(Flux(rule), form)
    arguments.save_text(options, output, text)
    if output.as_json:
        output.json({"format": form, "text": text})
    elif not options.output:
        output.write(text)
    return YES
