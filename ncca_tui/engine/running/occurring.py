"""Steps that can occur in a run.

The exact tests let every cell have any mark, and any draw whose chance was not worked out to be 0.
That is safe for a yes. A no, or an equation, needs the marks as their formulas make them, and no
draw whose chance may be only a rounding error.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Schedule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.automaton.sources import Noise
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError

_SAMPLED_PERIODS = 256


def marks_at(schedule: Schedule, shape: tuple[int, ...], time: int) -> dict[str, Cells] | None:
    """Give the marks of a torus, or None if a formula fails there, as it may on a tiny one."""
    places = list(map(range, shape))
    with suppress(InputError):
        return {name: mark.bits(places, shape, time) for name, mark in schedule.marks.items()}
    return None


def with_real_draws(schedule: Schedule, batch: Snapshot, marks: dict[str, Cells]) -> Snapshot:
    """Put these marks on every torus of a batch, and replace each doubtful draw."""
    draws = dict(batch.draws)
    for name in schedule.noise:
        source = schedule.sources[name]
        if isinstance(source, Noise):
            sure = source.sure_values
            replacements = [value if value in sure else sure[0] for value in range(source.size)]
            draws[name] = np.array(replacements, np.uint8).take(draws[name])
        else:
            draws[name] = np.broadcast_to(marks[name], batch.cells.shape)
    return batch._replace(draws=draws)


def as_they_can_occur(rule: Rule, batches: Iterable[Snapshot]) -> Iterator[Snapshot]:
    """Turn any batches into like ones that can occur, in the same phases."""
    schedule = rule.schedule
    if schedule.every_draw_occurs:
        yield from batches
        return
    random = np.random.default_rng(0)
    for batch in batches:
        sizes = np.array(batch.cells.shape[1:])
        widths = [(0, 0), *((0, more) for more in -sizes % schedule.stagger_with_marks[1:])]
        cells = np.pad(batch.cells, widths, constant_values=rule.states.empty)
        draws = {name: np.pad(layer, widths) for name, layer in batch.draws.items()}
        time = batch.time + schedule.period * int(random.integers(_SAMPLED_PERIODS))
        marks = marks_at(schedule, cells.shape[1:], time)
        if marks is not None:
            yield with_real_draws(schedule, Snapshot(cells, time, draws), marks)
