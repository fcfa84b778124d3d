"""The torus that particles are put on: its fixed cells, and the states that fill the rest."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.particles.state_classes import state_classes
from ncca_tui.engine.running.plane import first_cells

Levels = list[list[int]]
"""States in groups of equal weight, the lightest first."""


@dataclass(frozen=True, eq=False)
class Ground:
    cells: Cells
    """The state of each fixed cell, and the lightest of `levels` in all the others."""
    levels: Levels
    """What a cell that is not fixed may hold."""
    fixed_levels: dict[int, Levels] = field(default_factory=dict)
    """For each state of a fixed cell, the states of its class."""
    scattered: tuple[int, ...] = ()
    """States among `levels` that no ordinary cell can reach, and that no start has placed."""
    cropped: bool = False
    """Whether the torus is too small for all the fixed cells of the rule's start."""

    mix: tuple[tuple[int, Fraction], ...] = ()
    """If there is one, the upper of two levels is filled in just these shares."""

    @classmethod
    def bare(cls, states: States, shape: tuple[int, ...], used: Iterable[int]) -> "Ground":
        """Make a ground with no fixed cell, to be filled with the states that are `used`."""
        levels = levels_of(states, used)
        road = states.lightest if states.lightest in levels[0] else levels[0][0]
        return cls(np.full(shape, road, cell_type(len(states))), [[road], *levels[1:]])

    def pin(self) -> int | None:
        """Give the place of the first fixed cell, if this is a ring that has one."""
        places = np.flatnonzero(np.isin(self.cells, list(self.fixed_levels)))
        return int(places[0]) if places.size and self.cells.ndim == 1 else None

    def fixed_counts(self) -> dict[int, int]:
        """Count the fixed cells in each state."""
        return {state: int(np.count_nonzero(self.cells == state)) for state in self.fixed_levels}


def levels_of(states: States, positions: Iterable[int]) -> Levels:
    """Group some states by weight."""
    weights = states.weights()
    groups: dict[int, list[int]] = {}
    for position in positions:
        groups.setdefault(weights[position], []).append(position)
    return [groups[weight] for weight in sorted(groups)]


def ground_of(rule: Rule, shape: tuple[int, ...], resize: bool, progress: Progress) -> Ground:
    """Keep the mix and the fixed cells of the rule's own start, if it has any.

    The torus is then the start's own, unless `resize` insists on this shape.
    """
    ground = _with_fixed_cells(rule, shape, resize, progress)
    usable = {state for level in ground.levels for state in level}
    mix = tuple(part for part in rule.initial.mix if part[0] in usable)
    if not mix:
        return ground
    return replace(ground, levels=[ground.levels[0], [state for state, _ in mix]], mix=mix)


def _with_fixed_cells(
    rule: Rule, shape: tuple[int, ...], resize: bool, progress: Progress
) -> Ground:
    classes = state_classes(rule, progress)
    if not classes.any():
        return Ground.bare(rule.states, shape, range(rule.q))
    levels = {
        first: levels_of(rule.states, np.flatnonzero(classes == first).tolist())
        for first in np.unique(classes).tolist()
    }
    if not rule.initial.is_stated:
        return _without_start(rule.states, shape, classes, levels)
    own = first_cells(rule.initial, rule, (shape[0], shape[-1]))
    by_size = [first for first, _ in Counter(classes[own].ravel().tolist()).most_common()]
    # The road is the commonest class that can hold particles at all.
    road = next((first for first in by_size if len(levels[first]) > 1), None)
    if road is None:
        return _without_start(rule.states, shape, classes, levels)
    used = np.flatnonzero(classes == road).tolist()
    if by_size == [road]:
        return Ground.bare(rule.states, shape, used)
    cells = own
    if resize:
        sized = rule.initial.adjusted(shape[-1], shape[0] if rule.dimension > 1 else None)
        cells = first_cells(sized, rule, (1, 1))
    is_fixed = classes[cells] != road
    bare = Ground.bare(rule.states, cells.shape, used)
    lost = np.count_nonzero(classes[own] != road) - np.count_nonzero(is_fixed)
    return Ground(
        np.where(is_fixed, cells, bare.cells),
        bare.levels,
        {state: levels[classes[state]] for state in np.unique(cells[is_fixed]).tolist()},
        cropped=bool(rule.initial.cells is not None and lost > 0),
    )


def _without_start(
    states: States, shape: tuple[int, ...], classes: Array, levels: dict[int, Levels]
) -> Ground:
    """Use the class with the most weights, and other states only for the weights that it lacks."""
    road = max(levels, key=lambda first: (len(levels[first]), first == classes[states.lightest]))
    weights = states.weights()
    covered = {weights[level[0]] for level in levels[road]}
    others = [state for state, weight in enumerate(weights) if weight not in covered]
    ground = Ground.bare(
        states, shape, sorted([*np.flatnonzero(classes == road).tolist(), *others])
    )
    return replace(ground, scattered=tuple(others))
