"""Phrases that several results share."""

import itertools
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ncca_tui.engine.automaton.boundary import Boundary, End, name_of
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import LocalRule
from ncca_tui.engine.base.errors import brief_number
from ncca_tui.engine.base.limits import readable
from ncca_tui.engine.cells.fields import factors_by_field
from ncca_tui.engine.cells.start import size_text
from ncca_tui.engine.cells.states import States
from ncca_tui.render.text import plural

if TYPE_CHECKING:
    from ncca_tui.engine.conservation.evidence import Witness

VERDICT_WORDS = {True: "conserves", False: "does not conserve", None: "undecided"}


def shape(rule: Rule) -> str:
    return f"{rule.dimension}D, {plural(rule.q, 'state')}, {plural(rule.n, 'input')}"


def entries(rule: Rule) -> str:
    count = rule.schedule.entries
    return readable(count) if count < 10**12 or not rule.uniform else f"{rule.q}^{rule.n}"


def names(states: States) -> tuple[str, ...]:
    """Name each state in one word, as it can be typed: `car+v=2` if it has fields."""
    if states.fields:
        return tuple(caption.replace(" ", "+") for caption in states.captions)
    return states.labels


def typed_states(states: States) -> str:
    """Say what may be typed for a cell."""
    if states.fields:
        named = names(states)
        return f"such as {named[0]} or {named[-1]} ({states.brief()})"
    return f"from {states.brief()}"


def field_sum(states: States, weights: Sequence[int]) -> str | None:
    """Write a weight for each state as a sum of multiples of the fields, if they are one."""
    factors = factors_by_field(weights, states.radices) if states.fields else None
    if factors is None or weights[0]:
        return None
    return combination(zip(factors, (field.name for field in states.fields), strict=True))


def weights(states: States) -> str:
    """Give their formula, or list the states that count, if the weights are not the numbers."""
    pairs = zip(names(states), states.own_weights or (), strict=False)
    sign = ": " if states.fields else "="
    listed = listing((f"{name}{sign}{weight}" for name, weight in pairs if weight), 8)
    return field_sum(states, states.own_weights or states.values or ()) or listed or "none"


def settings(rule: Rule) -> str:
    return ", ".join(f"{name}={brief_number(value)}" for name, value in rule.parameters.items())


def titled(rule: Rule) -> str:
    return f"{rule.name} ({settings(rule)})" if rule.parameters else rule.name


def balance(came_in: int, left: int) -> str:
    return f"net {came_in:,} in, {left:,} out"


def boundary(rule: Rule) -> str:
    """Say what lies beyond each end."""

    def beyond(end: End) -> str:
        states = listing((rule.states.captions[at] for at in dict.fromkeys(end.states)), 4, "or")
        by = listing(dict.fromkeys(name for name, _ in end.draws))
        return f"{states} by {by}" if by else states

    texts = list(map(beyond, rule.boundary))
    if len(texts) == 2 * rule.dimension and len(set(texts)) == 1:
        return f"{texts[0]} all around"
    return "; ".join(map("{}: {}".format, map(name_of, rule.boundary), texts))


def torus(shape: tuple[int, ...], boundary: Boundary = ()) -> str:
    if boundary:
        return f"lattice of {size_text(shape)} cells with ends"
    if len(shape) == 1:
        return f"ring of {plural(shape[0], 'cell')}"
    return f"{size_text(shape)} torus"


def whole_periods(tile: tuple[int, ...], has_ends: bool = False) -> str:
    """Name the lattices that hold whole periods of marks which repeat after this tile."""
    if len(tile) == 1:
        return f"{'lines' if has_ends else 'rings'} whose length is a multiple of {tile[0]}"
    return f"{'grids' if has_ends else 'tori'} whose sizes are multiples of {size_text(tile)}"


def note_on_marks(rule: Rule) -> str:
    """Say on which tori a search for laws holds, if the marks leave some out."""
    tile = rule.schedule.stagger_with_marks[1:]
    if tile == rule.schedule.tile:
        return ""
    return f"The marks repeat, so this is about {whole_periods(tile)}."


def when_marked(witness: "Witness") -> str:
    if not witness.rule.schedule.marks:
        return ""
    return f"The marks are those of a {torus(witness.cells.shape)} at t={witness.snapshot.time}."


def whose_jumps(rule: Rule) -> str:
    """Tell jumps and weight apart, for a `move` in which they go opposite ways."""
    if all(body.statement is None for body in rule.bodies):
        return ""
    from ncca_tui.engine.particles.stated import uncounted_movers

    movers = listing((names(rule.states)[state] for state in uncounted_movers(rule)), 6, "or")
    return movers and (
        f"The jumps are those of the cells in state {movers}, which the rule moves. "
        "Where one weighs less than an empty cell, the weight and its flux go the other way."
    )


def when(rule: Rule, phase: int | None, place: tuple[int, ...]) -> str:
    """Name the phase and the place in the tile, as far as the rule has any."""
    words = [f"phase {phase}"] * (rule.schedule.period > 1 and phase is not None)
    words += [f"at {','.join(map(str, place))}"] * (max(rule.schedule.tile) > 1)
    return " ".join(words)


def uses(rule: Rule, local: LocalRule) -> str:
    """Say when and where a local rule applies."""
    indexes = (index for index, other in np.ndenumerate(rule.schedule.grid) if other is local)
    return listing((when(rule, index[0], index[1:]) for index in indexes), 3)


def drawn_bits(local: LocalRule) -> str:
    """List the random bits by name and offset, giving a run of neighbours by its ends."""
    parts = []
    for name, bits in itertools.groupby(local.draws, key=lambda bit: bit[0]):
        offsets = [offset for _, offset in bits]
        first = offsets[0][0]
        if len(offsets) > 2 and offsets == [(first + step,) for step in range(len(offsets))]:
            parts.append(f"{name}[{first}..{offsets[-1][0]}]")
        else:
            parts += [f"{name}{list(offset)}" for offset in offsets]
    return " ".join(parts)


def jump(offset: tuple[int, ...]) -> str:
    """Word a jump's length and direction.

    >>> jump((-2,)), jump((1, 1))
    ('2 left', '↘ (1, 1)')
    """
    if len(offset) == 1:
        return f"{abs(offset[0])} {'right' if offset[0] > 0 else 'left'}"
    return f"{arrow(offset)} {offset}" if len(offset) == 2 else str(offset)


def arrow(offset: tuple[int, ...]) -> str:
    """Choose the arrow for a jump's direction within a slice."""
    down, right = ((step > 0) - (step < 0) for step in offset[-2:])
    return "↖↑↗←·→↙↓↘"[3 * down + right + 4]


def word(states: States, cells: Iterable[int]) -> str:
    """Name the cells, with `_` for a negative position, which stands for any state."""
    named = names(states)
    return " ".join("_" if cell < 0 else named[cell] for cell in cells)


def listing(items: Iterable[object], most: int = 12, last: str = "and") -> str:
    """Join items as in a sentence, and count those past `most`.

    >>> listing("abc"), listing(range(9), most=3)
    ('a, b and c', '0, 1, 2 and 6 more')
    """
    texts = [str(item) for item in items]
    if len(texts) > most:
        texts = [*texts[:most], f"{len(texts) - most:,} more"]
    return f" {last} ".join(filter(None, (", ".join(texts[:-1]), *texts[-1:])))


def combination(terms: Iterable[tuple[int, str]]) -> str:
    """Write a sum of multiples.

    >>> combination([(3, "b"), (0, "a"), (-1, "c")])
    '3·b - c'
    """
    text = "".join(
        f" {'+' if factor > 0 else '-'} {'' if abs(factor) == 1 else f'{abs(factor)}·'}{name}"
        for factor, name in terms
        if factor
    )
    return (text[3:] if text[1] == "+" else "-" + text[3:]) if text else "0"
