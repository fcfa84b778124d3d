"""The tori on which flow is measured: one for each density, from empty to full."""

from typing import Literal, get_args

import numpy as np

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.arrays import Array, Cells, cell_type
from ncca_tui.engine.automaton.errors import InputError, quoted
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Moment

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
        levels = [[_settled(rule, level, branch == "jam")] for level in levels]
    top = len(levels) - 1
    limits.FLOW_PLACES.enforce(size * top)
    totals = np.unique(np.rint(np.linspace(0, size * top, points)).astype(int))
    rows = np.array([_levels(branch, size, top, total, random) for total in totals.tolist()])
    cells = np.array([level[0] for level in levels], cell_type(len(states)))[rows]
    for rank, level in enumerate(levels):
        if level[1:]:
            cells[rows == rank] = random.choice(level, np.count_nonzero(rows == rank))
    return np.array(sorted(cells, key=states.total))


def _settled(rule: Rule, states: list[int], packed: bool) -> int:
    """Which of these equally heavy states prevails in time, alone on a ring or in a full one."""
    schedule = rule.schedule
    if not states[1:]:
        return states[0]
    size = 2 * schedule.reach.extent[0] * schedule.tile[0]
    ring = np.full(size, states[0] if packed else rule.states.lightest, cell_type(rule.q))
    ring[0] = states[0]
    draws = dict.fromkeys(schedule.noise, np.zeros(size, np.uint8))
    for time in range(len(states) * schedule.period):
        ring = schedule.step(Moment(ring, time, draws))
    return max(states, key=lambda state: np.count_nonzero(ring == state))


def _levels(branch: str, size: int, top: int, total: int, random: np.random.Generator) -> Array:
    if branch == "spread":
        return np.diff(-(-np.arange(size + 1) * total // size))
    if branch == "jam":
        return np.clip(total - top * np.arange(size), 0, top)
    return random.multivariate_hypergeometric([top] * size, total)
