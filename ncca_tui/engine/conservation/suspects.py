"""Where a scene goes wrong: in which substep, in which cell, and in whose formula."""

import itertools
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.schedule import CELL, Schedule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.automaton.substeps import substeps_of
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.bodies.formulas.statement import Assignment
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.evidence import Witness
from ncca_tui.engine.space.lattice import neighbors_at
from ncca_tui.engine.space.neighborhood import Offset

_MOST_APART = 8


class Suspect(NamedTuple):
    schedule: Schedule
    snapshot: Snapshot
    """The substep with which the sum goes wrong for good, and what it begins from."""
    cell: Offset
    fields: list[str]
    """Where each field has a formula of its own, those whose totals change in that substep."""


def suspect_of(scene: Witness) -> Suspect:
    schedule, snapshot = _failing_part(scene)
    cell = scene.clash.target if scene.clash else _faulty_cell(scene.claim, scene.snapshot)
    statement = schedule.statement_at(snapshot.time)
    if not isinstance(statement, Assignment) or statement.text is not None:
        return Suspect(schedule, snapshot, cell, [])
    next_cells = schedule.step(snapshot)
    changed = {}
    for name, _, _ in statement.parts:
        values = np.array(statement.states.field_values(name))
        before, after = values[snapshot.cells], values[next_cells]
        if before.sum() != after.sum():
            changed[name] = _blame(statement, name, before, after)
    if len(changed) == 1:
        (blame,) = changed.values()
        if blame[cell] < blame.max():
            cell = tuple(map(int, np.unravel_index(blame.argmax(), blame.shape)))
    return Suspect(schedule, snapshot, cell, list(changed))


def _blame(statement: Assignment, field: str, before: Array, after: Array) -> Array:
    """Tell how far each cell's new value of a field is from the old one where its formula looks."""
    offsets = {each.offset for each in statement.inputs_of[field] if each.layer == CELL}
    source = offsets.pop() if len(offsets) == 1 else statement.origin
    gain = after - neighbors_at(before, source)
    return np.asarray(gain * np.sign(gain.sum()))


def _failing_part(scene: Witness) -> tuple[Schedule, Snapshot]:
    snapshot = scene.snapshot
    failing = scene.rule.schedule, snapshot
    modulus = scene.claim.modulus
    for part in substeps_of(scene.rule.schedule):
        (total,) = scene.claim.quantity.sums(snapshot.cells[None], snapshot.time).tolist()
        change = total - scene.sum_before
        if not (change % modulus if modulus else change):
            failing = part, snapshot
        snapshot = snapshot._replace(cells=part.step(snapshot))
    return failing


def _faulty_cell(claim: Claim, scene: Snapshot) -> Offset:
    """Find the cell that owes the most of the change to all the particles acting together."""
    empty = claim.rule.states.empty
    particles = np.flatnonzero(scene.cells != empty)[-_MOST_APART:]
    is_kept = np.array(list(itertools.product((1, 0), repeat=len(particles))), bool)
    batch = scene.part(None).part([0] * len(is_kept))
    for cells, kept in zip(batch.cells, is_kept, strict=True):
        cells.flat[particles[~kept]] = empty
    after = claim.quantity.shares(claim.rule.schedule.step(batch), scene.time + 1)
    gains = (after - claim.quantity.shares(batch.cells, scene.time)).astype(object)
    together = np.tensordot((-1) ** (~is_kept).sum(axis=1), gains, 1)
    blame = (together * (-1 if gains[0].sum() < 0 else 1)).ravel().tolist()
    return tuple(map(int, np.unravel_index(blame.index(max(blame)), scene.cells.shape)))
