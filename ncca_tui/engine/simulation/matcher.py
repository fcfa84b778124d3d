"""The matcher: one fixed automaton that runs any one-dimensional rule from a table on its ring.

A cell holds a mark, which stays, and perhaps a signal, which moves one cell right each step and
acts on the mark that it lands on. A block of cells spells a rule as rows of tests and answers.
The bits of a state fly over the blocks to their right, and each takes one test off every row.
Once the tests run out, the same signals pick up the answers. docs/universal.md has the details.
"""

import itertools
from enum import IntEnum

import numpy as np

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.space.neighborhood import Neighborhood

# These numbers are the states of the bundled rule `universal`, so saved rings depend on them.
Mark = IntEnum(
    "Mark",
    "BLANK TEST_0 TEST_1 TEST_ANY PASSED_0 PASSED_1 PASSED_ANY FAILED_0 FAILED_1 "
    "ANSWER_0 ANSWER_1 TAKEN_0 TAKEN_1 LAST_0 LAST_1 CLOCK_0 CLOCK_1",
    start=0,
)
Signal = IntEnum("Signal", "NONE FRESH_0 FRESH_1 SPENT_0 SPENT_1 WIPER_0 WIPER_1", start=0)

_TESTS = (Mark.TEST_0, Mark.TEST_1, Mark.TEST_ANY)
_WIPED = {
    Mark.PASSED_0: Mark.TEST_0,
    Mark.PASSED_1: Mark.TEST_1,
    Mark.PASSED_ANY: Mark.TEST_ANY,
    Mark.FAILED_0: Mark.TEST_0,
    Mark.FAILED_1: Mark.TEST_1,
    Mark.TAKEN_0: Mark.ANSWER_0,
    Mark.TAKEN_1: Mark.ANSWER_1,
}


def state(mark: int, signal: int = Signal.NONE) -> int:
    return mark * len(Signal) + signal


def land(signal: Signal, mark: Mark) -> tuple[int, int]:
    """Tell what a mark and a signal become when the signal arrives. This is the whole automaton."""
    if signal == Signal.NONE:
        return mark, signal
    bit = (signal - Signal.FRESH_0) % 2
    if signal >= Signal.WIPER_0:
        if mark >= Mark.CLOCK_0:
            return Mark.CLOCK_0 + bit, Signal.WIPER_0 + mark - Mark.CLOCK_0
        return _WIPED.get(mark, mark) if bit else mark, signal
    fresh = signal < Signal.SPENT_0
    if mark in (Mark.LAST_0, Mark.LAST_1):
        return mark, Signal.FRESH_0 + (mark - Mark.LAST_0 if fresh else bit)
    if fresh and mark in _TESTS:
        test = mark - Mark.TEST_0
        passes = mark == Mark.TEST_ANY or test == bit
        return (Mark.PASSED_0 if passes else Mark.FAILED_0) + test, Signal.SPENT_0 + bit
    if fresh and mark in (Mark.FAILED_0, Mark.FAILED_1):
        return mark, Signal.SPENT_0 + bit
    if fresh and mark in (Mark.ANSWER_0, Mark.ANSWER_1):
        answer = mark - Mark.ANSWER_0
        return Mark.TAKEN_0 + answer, Signal.SPENT_0 + answer
    return mark, signal


def matcher() -> Rule:
    """Build the automaton, whose 119 states read only the left neighbour and the cell itself."""
    landed = np.array([[state(*land(signal, mark)) for mark in Mark] for signal in Signal])
    marks, signals = np.array(list(itertools.product(Mark, Signal))).T
    table = landed[signals[:, None], marks[None, :]]
    q = len(marks)
    return Rule(States.counting(q), Neighborhood.window(1, 0), Lookup(q, 2, table), "Matcher")
