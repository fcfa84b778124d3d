"""The tori on which flow is measured: one for each density, from empty to full."""

from typing import Literal, get_args

import numpy as np

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.arrays import Array, Cells, cell_type
from ncca_tui.engine.automaton.errors import InputError, quoted
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Moment
from ncca_tui.engine.conservation.particles import Particles

Branch = Literal["random", "spread", "jam"]
BRANCHES: tuple[Branch, ...] = get_args(Branch)


def branches_named(text: str) -> tuple[str, ...]:
    names = BRANCHES if text == "all" else tuple(dict.fromkeys(text.replace(" ", "").split(",")))
    for name in names:
        if name not in BRANCHES:
            raise InputError(f"a start is {', '.join(BRANCHES)} or all, not {quoted(name)}")
    return names


def flow_starts(rule: Rule, size: int, points: int, branch: str, seed: int) -> Cells:
    """Rows of `size` cells. A cell's level is the rank of its weight among the weights."""
    random = np.random.default_rng(seed)
    states = rule.states
    weights = states.weights()
    levels = [
        [at for at, weight in enumerate(weights) if weight == level]
        for level in sorted(set(weights))
    ]
    # States that weigh as little as the empty one are walls and the like, which a road lacks.
    levels[0] = [states.lightest]
    if rule.dimension == 1 and branch != "random":
        # As in traffic papers: an even start is at full speed, and a jam is at rest.
        which = -1 if branch == "spread" else 0
        levels = [[_by_speed(rule, level)[which]] for level in levels]
    top = len(levels) - 1
    limits.FLOW_PLACES.enforce(size * top)
    totals = np.unique(np.rint(np.linspace(0, size * top, points)).astype(int))
    rows = np.array([_levels(branch, size, top, total, random) for total in totals.tolist()])
    cells = np.array([level[0] for level in levels], cell_type(len(states)))[rows]
    for rank, level in enumerate(levels):
        if level[1:]:
            cells[rows == rank] = random.choice(level, np.count_nonzero(rows == rank))
    return np.array(sorted(cells, key=states.total))


def _by_speed(rule: Rule, states: list[int]) -> list[int]:
    """These states, in the order of how far each moves in one step on an empty ring."""
    schedule = rule.schedule

    def speed(state: int) -> int:
        size = 2 * schedule.reach.extent[0] * schedule.tile[0]
        ring = np.full(size, rule.states.lightest, cell_type(rule.q))
        ring[0] = state
        draws = dict.fromkeys(schedule.noise, np.zeros(size, np.uint8))
        return abs(int(Particles(rule).speeds(Moment(ring, 0, draws))[0]))

    return sorted(states, key=speed) if states[1:] else states


def _levels(branch: str, size: int, top: int, total: int, random: np.random.Generator) -> Array:
    if branch == "spread":
        return np.diff(-(-np.arange(size + 1) * total // size))
    if branch == "jam":
        return np.clip(total - top * np.arange(size), 0, top)
    return random.multivariate_hypergeometric([top] * size, total)
