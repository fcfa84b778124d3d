"""A no that explains itself: a few particles in the open, and the rule at work on them."""

import itertools
from collections.abc import Mapping

import numpy as np

from ncca_tui.engine.automaton.schedule import CELL, Input
from ncca_tui.engine.bodies.formulas.working import Working
from ncca_tui.engine.conservation.evidence import Witness
from ncca_tui.engine.conservation.examples.scene import is_used
from ncca_tui.engine.conservation.suspects import Suspect, suspect_of
from ncca_tui.engine.space.neighborhood import Offset, moved, opposite
from ncca_tui.render.page import Page
from ncca_tui.render.rings import draw_step
from ncca_tui.render.text import Span, shorten
from ncca_tui.render.wording import terms

_COUNTS = {1: "one", 2: "two", 3: "three", 4: "four"}
_MOST_FORMULAS = 8
_MOST_VALUES = 14
_MOST_INPUTS = 27


def _particles(scene: Witness) -> int:
    states = scene.rule.states
    if states.fields_are_particles:
        return states.total(scene.cells)
    return int(np.count_nonzero(scene.cells != states.empty))


def _has_piles(scene: Witness) -> bool:
    """Tell whether some cell holds several particles, which were not tried one by one."""
    states = scene.rule.states
    if states.fields_are_particles or not states.weighed:
        return False
    weights = states.weights()
    held = (weights[state] - weights[states.empty] for state in np.unique(scene.cells).tolist())
    return any(abs(count) > 1 for count in held)


def scene_sentence(scene: Witness) -> str:
    count = _particles(scene)
    change = scene.sum_after - scene.sum_before
    states = scene.rule.states
    weights = scene.claim.weights or ()
    is_count = set(weights) == {0, 1} or (
        states.fields_are_particles and weights == states.weights()
    )
    is_count &= not scene.claim.modulus
    cell, cells = (" cell", " cells") if _has_piles(scene) else ("", "")
    effect = f"the sum {'grows' if change > 0 else 'falls'} by {abs(change)}"
    if scene.claim.on_average:
        effect = f"the sum changes by {float(scene.mean_change):+.4g} on average"
    elif is_count:
        verb = "is" if abs(change) == 1 else "are"
        effect = (
            f"{_COUNTS.get(abs(change), abs(change))} {verb} {'made' if change > 0 else 'lost'}"
        )
    if count == 0:
        return f"With all {scene.cells.size} cells empty, {effect}."
    if count == 1:
        return f"From one{cell} alone in the open, {effect}."
    if count == 2:
        return f"Each of these two{cells} is kept alone; together, {effect}."
    these = f"these {_COUNTS.get(count, count)}{cells}"
    return f"Without any one of {these} all is kept; together, {effect}."


def describe_scene(page: Page, scene: Witness, brief: bool = False, subject: str = "") -> None:
    schedule = scene.rule.schedule
    suspect = suspect_of(scene)
    cell = suspect.cell
    phase = f" That is in phase {scene.phase}." * (schedule.period > 1)
    if not brief:
        page.heading(f"What goes wrong{subject}")
    page.text(scene_sentence(scene) + phase)
    kept = _surroundings(scene, cell)
    drawn = {name: scene.draws[name] for name, layer in scene.snapshot.draws.items() if layer.any()}
    draws = {name: scene.draws[name] for name in scene.snapshot.draws}
    notes = (f"sum {scene.sum_before}", f"sum {scene.sum_after}")
    marked = None if scene.claim.on_average else cell
    snapshot = scene.snapshot._replace(draws=draws)
    draw_step(page, scene.rule, snapshot, notes, kept, marked, list(drawn))
    if marked is None:
        page.text("That is only one of the draws.", "muted")
    page.text("" if brief else terms.when_marked(scene), "muted")
    if marked is None or (brief and len(suspect.fields) != 1):
        return
    # A line has its cells numbered. On a grid they count from the corner that is drawn.
    corner = [each[0] for each in kept]

    def name(place: Offset) -> str:
        return str(place[0] if len(place) == 1 else moved(place, opposite(tuple(corner))))

    cells = [scene.clash.first, scene.clash.second] if scene.clash else [cell]
    if scene.clash:
        both = " and ".join(map(name, cells))
        page.text(f"The particles in cells {both} both end on cell {name(cell)}.")
    _describe_work(page, scene, suspect, {name(each): each for each in cells}, brief)


def _surroundings(scene: Witness, cell: Offset) -> list[list[int]]:
    """Choose the places to draw: all where something is or happens, and one more each way."""
    empty = scene.rule.states.empty
    after = scene.next_cells
    marks = scene.rule.schedule.marks
    noise = {name: layer for name, layer in scene.snapshot.draws.items() if name not in marks}
    is_shown = is_used(scene.snapshot._replace(draws=noise), empty) | (after != empty)
    places = np.vstack((np.argwhere(is_shown), cell))
    ends = zip(places.min(axis=0), places.max(axis=0), after.shape, strict=True)
    return [list(range(max(0, low - 1), min(size, high + 2))) for low, high, size in ends]


def _describe_workings(page: Page, workings: list[Working], lead: Span, brief: bool) -> None:
    """Give each formula with its result, and then what was read around each cell."""
    for _, group in itertools.groupby(workings, key=lambda each: each.cell):
        together = list(group)
        for working in together:
            text = f"{working.label}: {shorten(working.text, 200)}  gives {working.result}"
            page.text(text, "strong", lead)
            lead = Span(" " * len(lead.text))
        inputs = [value for each in together for value in each.inputs]
        definitions = [value for each in together for value in each.definitions]
        values = terms.listing(dict.fromkeys(inputs + definitions), _MOST_VALUES)
        rest = "; other inputs are 0" * any(each.skips_zeros for each in together)
        page.text(f"with {values}{rest}" if values and not brief else "", "", lead)


def _describe_work(
    page: Page, scene: Witness, suspect: Suspect, cells: Mapping[str, Offset], brief: bool
) -> None:
    schedule, snapshot, _, fields = suspect
    layers = {CELL: snapshot.cells, **snapshot.draws}
    for name, cell in cells.items():
        local = schedule.local_rule_at(snapshot.time, cell)
        lead = Span(f"In cell {name}  ", "muted")

        def value_of(each: Input, cell: Offset = cell) -> int:
            layer = layers.get(each.layer)
            return (
                0
                if layer is None
                else int(layer[tuple(np.mod(moved(each.offset, cell), layer.shape))])
            )

        if hasattr(local.body, "workings"):
            position = (snapshot.time, *cell)
            workings = local.body.workings(value_of, position)
            workings.sort(key=lambda each: each.label not in fields)
            _describe_workings(page, workings[: 1 if brief else _MOST_FORMULAS], lead, brief)
        elif len(local.inputs) <= _MOST_INPUTS and not local.draws:
            word = list(map(value_of, local.inputs))
            entry = (
                terms.word(scene.rule.states, part)
                for part in (word, [local.body.result_for(word)])
            )
            page.text(f"the rule's entry is {' → '.join(entry)}", "", lead)
    is_formula = bool(local.body.statement and local.body.statement.noun == "formula")
    if is_formula and scene.claim.weights and _particles(scene) > 1 and not (brief or fields):
        ways = "say what crosses with 'flux', or where each goes with 'move'"
        page.text(f"If it only moves particles, {ways}.", "muted")
