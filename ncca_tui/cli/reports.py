"""What `flow` and `measure` share: the options of their figures, and how they give a result."""

from argparse import ArgumentParser, Namespace
from collections.abc import Collection

from ncca_tui.cli import arguments
from ncca_tui.cli.output import Output
from ncca_tui.cli.signals import uninterrupted
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.render.export import figures, measured
from ncca_tui.render.plots.styling import Styling, read_size, styled
from ncca_tui.render.reports import Report
from ncca_tui.render.wording.measurement import stored_sentence


def add_report(parser: ArgumentParser) -> None:
    parser.add_argument("--fresh", action="store_true", help="do not use stored points")
    parser.add_argument("--csv", action="store_true", help="print the points as CSV")
    arguments.add_output(parser, "the points as .csv, or a figure as .pdf, .svg or .png")
    add = parser.add_argument_group("plots").add_argument
    add("--log", metavar="x|y|xy", help="make these axes logarithmic")
    add("--theory", metavar="FORMULA", action="append", help="draw this formula as a line")
    add("--xlabel", metavar="TEXT", help="the label of the horizontal axis")
    add("--ylabel", metavar="TEXT", help="the label of the vertical axis")
    add("--title", metavar="TEXT", help="the title of a figure, or '' for none")
    add("--size", metavar="WxH", help="the size of a figure in inches")
    add("--style", metavar="NAME", help="a matplotlib style, or a file with one")


def styling_of(options: Namespace, names: Collection[str]) -> Styling:
    """Read the options, and refuse now what would fail after the work. `names` are for theories."""
    if options.output:
        measured.require_format(options.output)
    is_figure = options.output and measured.is_figure(options.output)
    for name in ("title", "size", "style"):
        if getattr(options, name) is not None and not is_figure:
            raise InputError(f"--{name} is for a figure, which -o names: .pdf, .svg or .png")
    with located("--size"):
        size = None if options.size is None else read_size(options.size)
    if options.style is not None:
        with located("--style"):
            figures.require_style(options.style)
    labels = (options.title, options.xlabel, options.ylabel)
    with located("--log"):
        styling = Styling(
            *labels, options.log or "", tuple(options.theory or ()), size, options.style
        )
    styling.require_known(names)
    return styling


def deliver(
    options: Namespace, output: Output, report: Report, styling: Styling, plot: str | None = None
) -> None:
    with uninterrupted():
        try:
            with located("--plot"):
                pictures = report.pictures(plot)
        except InputError as error:
            # The names are known only now, and the work should not be lost over one.
            output.warn(str(error))
            pictures = report.pictures()
        pictures, notes = styled(pictures, styling)
        if report.stored:
            output.note(f"{stored_sentence(report.stored)} --fresh measures again.")
        # The file comes first, since printing fails once a pipe or a terminal has gone.
        if options.output:
            with output.saving(options.output):
                target = (options.output, options.force)
                notes += measured.export_plot(
                    *target, report.csv, pictures, report.title(), styling
                )
        for note in notes:
            output.warn(note)
        if output.as_json:
            output.json(report.as_json())
        elif options.csv:
            output.write(report.csv())
        else:
            page = output.page()
            report.describe(page, pictures)
            output.show(page.lines)
