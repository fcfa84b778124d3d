"""Stepping a two-state rule on 64 cells at a time.

The torus gets a margin of copied cells and is packed into one row of bits, so that each neighbour
lies a fixed distance away. Errors creep in from the ends, but they need several steps to cross
the margin, and by then it is renewed.
"""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.running.bitrows import InArrays, InInteger
from ncca_tui.engine.running.circuit import Circuit
from ncca_tui.engine.space.lattice import with_margins

_MOST_INPUTS = 13
_FEWEST_STEPS = 16
_FEW_WORDS = 96
# Rough nanoseconds, only for choosing between ways that give the same result.
_CALL = 500
_WORD_OPERATION = 0.4
_REPACKING = 60_000
_REPACKED_CELL = 0.4


@lru_cache(maxsize=16)
def _circuit(body: Body, centre: int | None) -> Circuit:
    return Circuit(body.table(), body.n, centre)


def bit_stepper(rule: Rule, shape: tuple[int, ...], steps: int) -> "BitStepper | None":
    """Make a stepper for cells of this shape, if one would be quicker than the table."""
    if rule.q != 2 or rule.n > _MOST_INPUTS or steps < _FEWEST_STEPS:
        return None
    circuit = _circuit(rule.body, rule.neighborhood.centre)
    operations = len(circuit.gates) + 3 * rule.neighborhood.extent[-1]

    def cost(span: int) -> float:
        cells = math.prod(_padded(rule, shape, span)[1])
        stepping = operations * (_CALL + cells / 64 * _WORD_OPERATION)
        return stepping + (_REPACKING + cells * _REPACKED_CELL) / span

    span = min((1, 2, 4, 8, 16, 32, 64, 128), key=cost)
    by_table = (4 * rule.n + 12) * _CALL + math.prod(shape) * (1.5 + rule.n / 4)
    return BitStepper(rule, shape, span) if cost(span) < by_table else None


def _padded(rule: Rule, shape: tuple[int, ...], span: int) -> tuple[list[int], list[int]]:
    """Work out the margin before each axis that lasts `span` steps, and the whole sizes."""
    bounds = [(0, 0)] * (len(shape) - rule.dimension) + list(rule.neighborhood.bounds)
    sizes = [size + span * (high - low) for size, (low, high) in zip(shape, bounds, strict=True)]
    sizes[-1] += -sizes[-1] % 64
    return [-span * low for low, _ in bounds], sizes


class BitStepper:
    def __init__(self, rule: Rule, shape: tuple[int, ...], span: int) -> None:
        self._span = span
        margins, self._sizes = _padded(rule, shape, span)
        sides = list(zip(margins, shape, self._sizes, strict=True))
        self._inner = tuple(slice(before, before + size) for before, size, _ in sides)
        self._padding = [(before, whole - before - size) for before, size, whole in sides]
        strides = [math.prod(self._sizes[axis:][1:]) for axis in range(-rule.dimension, 0)]
        distances = [int(np.dot(offset, strides)) for offset in rule.neighborhood.offsets]
        words = math.prod(self._sizes) // 64
        kind = InInteger if words <= _FEW_WORDS else InArrays
        self._row = kind(_circuit(rule.body, rule.neighborhood.centre), distances, words)

    def run(self, cells: Cells, steps: int, every: bool) -> Iterator[tuple[int, Cells]]:
        """Yield now and then a number of steps, with their configurations or only the last."""
        for first in range(0, steps, self._span):
            padded = with_margins(cells, self._padding)
            self._row.load(np.packbits(padded.ravel(), bitorder="little").tobytes())
            count = min(self._span, steps - first)
            kept = []
            for done in range(1, count + 1):
                self._row.step()
                if every or done == count:
                    kept.append(self._row.packed())
            bits = np.unpackbits(np.frombuffer(b"".join(kept), np.uint8), bitorder="little")
            rows = bits.reshape(-1, *self._sizes)[(slice(None), *self._inner)]
            cells = rows[-1]
            yield count, rows
