"""A survey as a stream of rows: what to measure, who does the work, and which rows to keep."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

from ncca_tui.engine.automaton.numbering import table_texts
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.census.family import Census
from ncca_tui.engine.measuring.sharing import Sharing
from ncca_tui.engine.measuring.survey.measures import MEASURES, Row, measure_named, measured
from ncca_tui.engine.measuring.survey.stack import Stack, stack_size


@dataclass(frozen=True)
class Plan:
    measures: tuple[str, ...] = tuple(MEASURES)
    sort: str | None = None
    top: int | None = None
    seed: int = 0
    sharing: Sharing = field(default_factory=Sharing)

    @classmethod
    def of(
        cls,
        measures: Sequence[str] | None,
        sort: str | None,
        top: int | None,
        seed: int,
        sharing: Sharing,
    ) -> "Plan":
        """Check a plan. With only `top` the first measure sorts, and what sorts is measured."""
        names = [measure_named(name) for name in (MEASURES if measures is None else measures)]
        if not names or seed < 0 or (top is not None and top < 1):
            raise InputError("a survey needs a measure, a seed from 0 and a top from 1")
        by = measure_named(sort) if sort is not None else names[0] if top else None
        return cls(tuple(dict.fromkeys([*names, by] if by else names)), by, top, seed, sharing)


def family_size(family: Census, sample: int | None, progress: Progress) -> int:
    return family.count(progress) if sample is None else sample


def family_stacks(
    family: Census, sample: int | None, seed: int, progress: Progress
) -> Iterator[Stack]:
    # Listing is quick, and its own reports would only flicker between those of the survey.
    for tables in family.tables(silent) if sample is None else family.draw(sample, seed, progress):
        if not len(tables):
            continue
        like = family.rule_of(tables[0])
        size = stack_size(like)
        for first in range(0, len(tables), size):
            some = tables[first : first + size]
            yield Stack(like, some, table_texts(some, family.q, family.neighborhood))


def surveyed(
    stacks: Iterable[Stack],
    plan: Plan,
    total: int | None,
    progress: Progress,
    warn: Callable[[str], None],
) -> Iterator[list[Row]]:
    """Yield the rows in the order of the rules, however the work is shared."""
    done = 0

    def report() -> None:
        progress(f"Measured {done:,} rules", done / total if total else None)

    tasks = (partial(measured, stack, plan.measures, plan.seed) for stack in stacks)
    for rows in plan.sharing.outcomes(tasks, report, warn):
        done += len(rows)
        yield rows


class Ranking:
    """The greatest first, and among equals the earliest. It holds at most twice the top."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._rows: list[Row] = []

    def add(self, rows: list[Row]) -> None:
        self._rows += rows
        if self._plan.top and len(self._rows) > 2 * self._plan.top:
            self._rows = self.rows()

    def rows(self) -> list[Row]:
        by = self._plan.sort
        if by is None:
            return self._rows
        return sorted(self._rows, key=lambda row: (row[by] is None, -(row[by] or 0)))[
            : self._plan.top
        ]
