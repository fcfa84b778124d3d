"""The tori on which flow is measured: one for each density, from empty to full."""

from typing import Literal, get_args

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.cells.scattering import packed_size, spaced_out
from ncca_tui.engine.cells.start import in_proportion
from ncca_tui.engine.measuring.flow.ground import Ground, Levels

Branch = Literal["random", "spread", "jam"]
BRANCHES: tuple[Branch, ...] = get_args(Branch)


def branches_named(text: str) -> tuple[str, ...]:
    """Read a list of branches, such as `spread,jam` or `all`."""
    names = BRANCHES if text == "all" else tuple(dict.fromkeys(text.replace(" ", "").split(",")))
    for name in names:
        if name not in BRANCHES:
            raise InputError(f"a start is {', '.join(BRANCHES)} or all, not {quoted(name)}")
    return names


def flow_starts(rule: Rule, ground: Ground, points: int, branch: str, seed: int) -> Cells:
    """Fill the ground at so many densities. Each cell gets a level, and then a state of it."""
    random = np.random.default_rng(seed)
    places = ground.cells.ravel()
    levels = ground.levels
    if rule.dimension == 1 and branch != "random" and not ground.mix:
        # As in traffic papers: an even start is at full speed, and a jam is at rest.
        levels = [[_prevailing(rule, level, levels[0][0], branch == "jam")] for level in levels]
    choices = {levels[0][0]: levels} | {
        state: _partners(state, own) for state, own in ground.fixed_levels.items()
    }
    tops = np.zeros(places.size, np.int64)
    for state, own in choices.items():
        tops[places == state] = len(own) - 1
    room = int(tops.sum())
    limits.FLOW_PLACES.enforce(room)
    spacing = rule.initial.spacing
    room = room if spacing == 1 else places.size // spacing
    totals = np.unique(np.rint(np.linspace(0, room, points)).astype(int)).tolist()
    ranks = np.array([_spaced_ranks(branch, tops, total, spacing, random) for total in totals])
    cells = np.empty(ranks.shape, cell_type(rule.q))
    for state, own in choices.items():
        here = places == state
        cells[:, here] = np.array([level[0] for level in own])[ranks[:, here]]
        for rank, level in enumerate(own):
            if len(level) > 1:
                chosen = here & (ranks == rank)
                cells[chosen] = random.choice(level, np.count_nonzero(chosen))
    for row, own in zip(cells, ranks if ground.mix else (), strict=False):
        is_mixed = (places == levels[0][0]) & (own == 1)
        row[is_mixed] = random.permutation(in_proportion(ground.mix, int(is_mixed.sum())))
    return np.array(sorted(cells, key=rule.states.total)).reshape(-1, *ground.cells.shape)


def _partners(state: int, levels: Levels) -> Levels:
    """Narrow each level to the states that stand in it where this state stands in its own.

    So a light keeps its colour when a car is put under it.
    """
    own = next(level for level in levels if state in level)
    place = own.index(state)
    return [
        level[place * len(level) // len(own) :][: max(1, len(level) // len(own))]
        for level in levels
    ]


def _prevailing(rule: Rule, states: list[int], road: int, packed: bool) -> int:
    """Find which of these equally heavy states prevails, alone on a ring or in a full one."""
    schedule = rule.schedule
    if len(states) == 1:
        return states[0]
    size = 2 * schedule.reach.extent[0] * schedule.tile[0]
    ring = np.full(size, states[0] if packed else road, cell_type(rule.q))
    ring[0] = states[0]
    draws = dict.fromkeys(schedule.noise, np.zeros(size, np.uint8))
    for time in range(len(states) * schedule.period):
        ring = schedule.step(Snapshot(ring, time, draws))
    return max(states, key=lambda state: np.count_nonzero(ring == state))


def _spaced_ranks(
    branch: str, tops: Array, total: int, spacing: int, random: np.random.Generator
) -> Array:
    """Keep long particles apart. Each then has a cell to itself."""
    if spacing == 1:
        return _ranks(branch, tops, total, random)
    packed = np.ones(packed_size(tops.size, total, spacing), np.int64)
    return np.asarray(
        np.minimum(spaced_out(_ranks(branch, packed, total, random), 0, spacing), tops)
    )


def _ranks(branch: str, tops: Array, total: int, random: np.random.Generator) -> Array:
    """Give each cell a level of at most its top, so that the levels add up to the total."""
    room_before = np.concatenate(([0], np.cumsum(tops)))
    if branch == "spread":
        return np.asarray(np.diff(-(-room_before * total // max(1, room_before[-1]))))
    if branch == "jam":
        return np.asarray(np.clip(total - room_before[:-1], 0, tops))
    return random.multivariate_hypergeometric(tops, total)
