import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from ncca_tui.cli import rule_lists, runs
from ncca_tui.cli.arguments import add_number
from ncca_tui.cli.commands import census
from ncca_tui.cli.output import YES, JsonList, Output, status_of_error
from ncca_tui.cli.signals import uninterrupted
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, NccaError
from ncca_tui.engine.loading.text import integer, words
from ncca_tui.engine.measuring.survey import ranking
from ncca_tui.engine.measuring.survey.measures import MEASURES, UNSETTLED, Row
from ncca_tui.engine.measuring.survey.ranking import Plan, Ranking
from ncca_tui.engine.measuring.survey.stack import stacks_of
from ncca_tui.render.export.tables import csv_text, spreadsheet_safe
from ncca_tui.render.text import printable
from ncca_tui.storage import rule_files


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("q", metavar="Q", help="states, or - for one rule a line on standard input")
    census.add_family(parser)
    add_number(parser, "--sample", "K", "measure K uniformly random rules")
    add("--measure", metavar="A,B", help=f"some of {', '.join(MEASURES)} (default all)")
    add("--sort", metavar="A", help="put the greatest in this measure first")
    add_number(parser, "--top", "K", "keep only the K greatest")
    add_number(parser, "--seed", "S", "seed of the sample and the starts", default=Plan.seed)
    runs.add_sharing(parser)
    add("--csv", action="store_true", help="print CSV")


def execute(options: Namespace, output: Output) -> int:
    measures = None if options.measure is None else words(options.measure)
    plan = Plan.of(measures, options.sort, options.top, options.seed, runs.sharing(options))
    statuses = [YES]
    if options.q == "-":
        of_family = (options.n, options.on, options.sample)
        if of_family != (None,) * 3 or options.symmetric or options.classes or options.reversible:
            raise InputError(
                "with -, the rules are those on standard input: no shape, filter or sample"
            )
        stacks = stacks_of(_listed(output, statuses))
        total = None
    else:
        family = census.family_of(options, integer(options.q, "Q"))
        total = ranking.family_size(family, options.sample, output.progress)
        if not total:
            output.warn("there is no rule to measure")
        stacks = ranking.family_stacks(family, options.sample, plan.seed, output.progress)
    table = _Table(output, plan, options.csv)
    best = Ranking(plan)
    finished = False
    try:
        for rows in ranking.surveyed(stacks, plan, total, output.progress, output.warn):
            (best.add if plan.sort else table.write)(rows)
        finished = True
    finally:
        # After an interruption or a failure too, what was measured is printed.
        table.write(best.rows())
        table.close(finished)
    return max(statuses)


def _listed(output: Output, statuses: list[int]) -> Iterator[tuple[str, Rule]]:
    for number, name in rule_lists.listed_names(output):
        try:
            rule = rule_files.load(name)
            rule.require_whole()
        except NccaError as error:
            output.note(f"line {number}: {error}")
            statuses[0] = max(statuses[0], status_of_error(error))
        else:
            yield name, rule


class _Table:
    """Rows as they come, as text, as CSV or inside one JSON object."""

    def __init__(self, output: Output, plan: Plan, as_csv: bool) -> None:
        self._output = output
        self._measures = plan.measures
        self._text = self._csv if as_csv else self._columns
        self._json = JsonList(output, "rules")
        self._begun = False
        self._has_rough_flow = False

    def write(self, rows: list[Row]) -> None:
        if rows:
            with uninterrupted():
                if self._output.as_json:
                    self._json.extend(rows)
                else:
                    self._output.write(self._text(rows))
                self._begun = True
                sys.stdout.flush()

    def close(self, finished: bool) -> None:
        if self._output.as_json and (finished or self._begun):
            self._json.close(finished=finished)
        if self._has_rough_flow:
            self._output.note(
                "a flow with ~ had not settled in these short runs; 'flow' runs longer"
            )

    def _csv(self, rows: list[Row]) -> str:
        names = [*self._measures, *[UNSETTLED] * ("flow" in self._measures)]
        lines: list[list[int | str]] = [] if self._begun else [["rule", *names]]
        for row in rows:
            row = {UNSETTLED: None if row.get("flow") is None else False} | row
            lines.append([spreadsheet_safe(row["rule"]), *map(_csv_cell, map(row.get, names))])
        return csv_text(lines)

    def _columns(self, rows: list[Row]) -> str:
        names = self._measures
        lines = [] if self._begun else [[*names, "rule"]]
        for row in rows:
            cells = {name: _text_cell(row[name]) for name in names}
            if UNSETTLED in row:
                cells["flow"] = f"~{cells['flow']}"
                self._has_rough_flow = True
            lines.append([*cells.values(), printable(row["rule"])])
        widths = [max(7, len(name)) for name in names] + [0]
        return "".join("  ".join(map(str.rjust, line, widths)) + "\n" for line in lines)


def _csv_cell(value: object) -> str:
    return "" if value is None else json.dumps(value)


def _text_cell(value: object) -> str:
    if value is None or isinstance(value, bool):
        return {None: "-", True: "yes", False: "no"}[value]
    return f"{value:.3f}" if isinstance(value, float) else str(value)
