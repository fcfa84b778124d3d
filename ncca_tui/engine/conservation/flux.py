"""The exact test on a line: looking for a flux, which is what crosses a boundary in one step.

A rule on n adjacent cells conserves exactly when some J on words of n - 1 cells has

    f(x_1…x_n) = x_centre + J(x_1…x_{n-1}) - J(x_2…x_n).

The J terms cancel around any ring. Conversely, if the rule conserves, the sum of x_centre - f along
a path of the de Bruijn graph depends only on its ends, which defines J. Finding J and comparing
takes one pass over the table: O(q^n).
"""

from collections.abc import Sequence

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import (
    Array,
    Cells,
    unsigned_type,
)
from ncca_tui.engine.base.progress import Progress, silent

_CHUNK = 2**18


def has_flux(rule: Rule, weights: Sequence[int], progress: Progress = silent) -> bool:
    """Tell whether a rule on adjacent cells, in order, conserves these weights."""
    q = rule.q
    table = rule.body.table(progress)
    # Wrapping around does no harm above (n + 1) times the spread, as in the test on patterns.
    least = min(weights)
    kind = unsigned_type((rule.n + 1) * (max(weights) - least))
    heights = np.array([weight - least for weight in weights], kind)
    flux = _walk_from_first_word(rule, table, heights)
    # A chunk is the whole table or has one first cell, so its words' tails are a slice of the flux.
    size = table.size if table.size <= _CHUNK else 1
    while q > 1 and size * q <= min(max(_CHUNK, q), flux.size):
        size *= q
    for start in range(0, table.size, size):
        progress("Checking every neighbourhood", start / table.size)
        tails = flux[start % flux.size :][:size]
        inflow = _gain(rule, table, heights, start, size).reshape(-1, tails.size) + tails
        heads = flux[start // q : start // q + max(size // q, 1)]
        by_last = inflow.reshape(heads.size, -1).T
        # NumPy is slow on short inner rows, so take those a column at a time.
        if any((part != heads).any() for part in (by_last if q < 16 else [by_last])):
            return False
    return True


def _gain(rule: Rule, table: Cells, heights: Array, start: int, size: int) -> Array:
    """Work out f - x_centre on a block whose size is a power of q that divides `start`."""
    gain = heights.take(table[start : start + size])
    run = rule.q**rule.neighborhood.right
    if run >= size:
        return np.asarray(gain - heights[start // run % rule.q])
    centres = np.repeat(heights, run)
    return np.asarray(gain - np.tile(centres, size // centres.size))


def _walk_from_first_word(rule: Rule, table: Cells, heights: Array) -> Array:
    """Find the only candidate for J by feeding each word into a run of blank cells."""
    q = rule.q
    flux = np.zeros(table.size // q, heights.dtype)
    done = 1
    while done < flux.size:
        size = min(done, q ** max(1, int(np.log(_CHUNK) / np.log(q))))
        for start in range(done, done * q, size):
            heads = flux[start // q : start // q + max(size // q, 1)]
            gain = _gain(rule, table, heights, start, size)
            flux[start : start + size] = np.repeat(heads, min(q, size)) - gain
        done *= q
    return flux
