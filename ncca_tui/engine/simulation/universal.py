"""The fixed conserving rule that runs every one-dimensional rule, and the compiler for it.

It is Theorem 4 applied to the matcher, so it conserves on every configuration.

A block carries the guest's table, as rows of bit tests, and its own state, as signals that the
matcher runs past the rows of the blocks nearby. With b bits to a state, compiling costs one search
for rows in a table of 2^(b·n) entries; `compile_rule` gives the size and time of a block.
"""

import itertools
import math
from dataclasses import replace

import numpy as np

from ncca_tui.engine.automaton.body import Appearance
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.written import Keys
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, spell, spell_all
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.simulation.matcher import Mark, Signal, matcher, state
from ncca_tui.engine.simulation.rows import UNUSED, Row, TooManyRowsError, rows_for
from ncca_tui.engine.simulation.simulation import Simulation
from ncca_tui.engine.simulation.split import Split, pairs

# In rising order of interest: zoomed out, a square shows the last of these that it meets.
_ACTIVITIES = ("table", "passed", "failed", "wiper", "bit 0", "bit 1")


class Universal(Split):
    construction = "universal"

    def written(self, states: States) -> Keys:
        return {"derived": {"construction": self.construction}}

    def appearance(self) -> Appearance:
        """Colour each cell by what it is doing. Both cells of a pair look the same."""
        firsts = [_activity(mark, signal) for mark, signal in itertools.product(Mark, Signal)]
        return Appearance(np.array([*firsts[::-1], 0, *firsts], np.uint8), _ACTIVITIES)


def _activity(mark: Mark, signal: Signal) -> int:
    if signal >= Signal.WIPER_0:
        return _ACTIVITIES.index("wiper")
    if signal != Signal.NONE:
        return _ACTIVITIES.index(f"bit {signal.name[-1]}")
    kind = mark.name.partition("_")[0]
    return {"PASSED": 1, "TAKEN": 1, "FAILED": 2}.get(kind, 0)


def universal_rule() -> Rule:
    body = Universal(matcher())
    description = "One fixed conserving rule that runs every one-dimensional rule."
    return Rule(States.counting(body.q), body.window, body, "Universal rule", description)


def compile_rule(guest: Rule, progress: Progress = silent) -> Simulation:
    """Compile `guest` into blocks of the universal rule.

    With b bits to a state, s cells between the outermost inputs that matter and R rows, a block
    has m = 2(R·b·(s + 1) + max(s, b)) cells, and a guest step takes (s + 1)·m/2 host steps.
    """
    guest.require_uniform_1d("simulation")
    bits = max(1, (guest.q - 1).bit_length())
    offsets, rows = _rows(guest, bits, progress)
    tests = np.array([row.bits for row in rows]).reshape(len(rows), -1, bits)
    tested = list(itertools.compress(offsets, (tests != UNUSED).any(axis=(0, 2)))) or [0]
    # A block first meets the signals of its nearest neighbour, which is the rightmost input.
    arrivals = range(max(tested), min(tested) - 1, -1)
    limits.BLOCK_CELLS.enforce(_block_size(len(rows), bits, len(arrivals)))
    marks = [mark for row in rows for mark in _spell_row(row, bits, offsets, arrivals)]
    clock_at = len(marks)
    marks += [Mark.CLOCK_0] * len(arrivals) + [Mark.BLANK] * (bits - len(arrivals))
    cells = np.tile(np.array([state(mark) for mark in marks]), (guest.q, 1))
    cells[:, clock_at - 1] += Signal.WIPER_1
    state_bits = spell_all(np.arange(guest.q), 2, bits)[:, ::-1]
    cells[:, clock_at : clock_at + bits] += Signal.FRESH_0 + state_bits
    host = universal_rule()
    blocks = pairs(host.q // 2)[cells].reshape(guest.q, -1)
    ring: Cells = guest.initial.build(guest.states, 1, room=(1, 16))[: max(4, 2048 // len(marks))]
    host = replace(host, initial=Start(blocks[ring].ravel(), snug=True))
    steps = (len(arrivals) + 1) * len(marks)
    return Simulation(guest, host, blocks, steps, k=arrivals[0] + 1, construction="universal")


def _block_size(rows: int, bits: int, span: int) -> int:
    return 2 * (rows * bits * (span + 1) + max(span, bits))


def _rows(guest: Rule, bits: int, progress: Progress) -> tuple[list[int], list[Row]]:
    offsets = guest.neighborhood.as_list()
    span = max(offsets) - min(offsets) + 1
    if bits * guest.n > limits.COMPILED_BITS.most and guest.q > 1:
        size = limits.readable(_block_size(guest.body.entries, bits, span))
        advice = f"only rules that read at most {limits.COMPILED_BITS.most} bits are compiled"
        raise limits.BLOCK_CELLS.error(f"up to {size}", advice)
    if guest.q == 1:
        return [0], [Row((UNUSED,), 0)]
    wanted: Array = np.full((2**bits,) * guest.n, UNUSED, np.int16)
    wanted[(slice(guest.q),) * guest.n] = guest.body.table(progress).reshape((guest.q,) * guest.n)
    most = math.ceil(limits.BLOCK_CELLS.most / (2 * bits * (guest.n + 1)))
    try:
        return offsets, rows_for(wanted.reshape((2,) * (bits * guest.n)), most, progress)
    except TooManyRowsError as error:
        size = limits.readable(_block_size(error.estimate, bits, span))
        raise limits.BLOCK_CELLS.error(f"an estimated {size}") from None


def _spell_row(row: Row, bits: int, offsets: list[int], arrivals: range) -> list[int]:
    by_offset = {at: row.bits[nth * bits : (nth + 1) * bits] for nth, at in enumerate(offsets)}
    tests = [bit for offset in arrivals for bit in by_offset.get(offset, (UNUSED,) * bits)]
    *answers, last = spell(row.result, 2, bits)
    marks = [Mark.TEST_ANY if bit == UNUSED else Mark.TEST_0 + bit for bit in tests]
    return [*marks, *(Mark.ANSWER_0 + bit for bit in answers), Mark.LAST_0 + last]
