"""The motion of a conserving rule's particles, as a short list of patterns and jumps.

The particles that leave a cell are its outermost ones. Those that jump at least d cells right are
the flux d boundaries on, less the particles between, kept within what the cell holds.

This holds because particles keep their order. For each jump and count, the matching words are
covered greedily by patterns, at O(n·q^n) a pattern: the list is exact, but may not be the shortest.
"""

from dataclasses import dataclass

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.states import State
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.conservation.flux import Flux
from ncca_tui.engine.conservation.verdict import require_conserving
from ncca_tui.engine.particles.covering import cover


@dataclass(frozen=True)
class Move:
    """Where `pattern` matches, `count` particles of the cell at offset 0 jump `jump` cells right.

    Moves with the same jump may both match, and then they agree: they count once.
    """

    pattern: dict[int, tuple[State, ...]]
    """The states allowed at each offset that matters."""
    count: int
    jump: int


def motion(rule: Rule, progress: Progress = silent) -> list[Move]:
    """Moves that reproduce a conserving one-dimensional rule exactly. Other particles stay."""
    rule.require_uniform_1d("particle motion")
    require_conserving(rule, "particle motion", progress)
    flux = Flux(rule)
    limits.PARTICLES.enforce(max(rule.states.heights()))
    limits.DESCRIBED_ENTRIES.enforce(flux.entries * rule.q)
    if rule.q == 1:
        return []
    moves = []
    for jump in (*range(1, flux.left + 1), *range(-1, -flux.right - 1, -1)):
        first, counts = _jumping(flux, jump)
        outermost_first = sorted(range(counts.ndim), key=lambda axis: -abs(axis + first))
        for count in np.unique(counts[counts > 0]).tolist():
            for box in cover(counts == count, outermost_first, progress):
                pattern = {
                    offset: tuple(rule.states[state] for state in np.flatnonzero(allowed).tolist())
                    for offset, allowed in enumerate(box, start=first)
                    if not allowed.all()
                }
                moves.append(Move(pattern, count, jump))
                limits.MOVES.enforce(len(moves))
    return moves


def _jumping(flux: Flux, jump: int) -> tuple[int, Array]:
    """How many particles jump exactly so far, with one axis for each offset from the first."""
    heights = np.array(flux.rule.states.heights())
    sign = 1 if jump > 0 else -1
    first = jump - flux.left
    table = flux.table.astype(np.int64).reshape((flux.rule.q,) * flux.length)

    def at(offset: int) -> Array:
        return heights.reshape(-1, *[1] * (first + flux.length - offset))

    # The boundaries before and after the cell at `jump`, in the order that a particle meets them.
    into, beyond = (table[..., None], table[None])[::sign]
    between = sum(at(offset) for offset in range(sign, jump, sign))
    arriving = np.clip(sign * into - between, 0, at(0))
    passing = np.clip(sign * beyond - between - at(jump), 0, at(0))
    return first, np.asarray(arriving - passing)


def jump_lengths(flux: Flux) -> list[int]:
    """The jumps that some particle makes, where particles keep their order."""
    possible = (*range(-flux.right, 0), *range(1, flux.left + 1))
    return [jump for jump in possible if _jumping(flux, jump)[1].any()]
