"""Cursor-position reports that come late, or never."""

import re
import time

import pytest

from ncca_tui.ui.terminal.link import Link
from tests.terminal import NCCA, Terminal
from tests.ui.driving import wait_for_diagram, wait_until

REQUEST = re.compile(rb"\x1b\[(\d+)G\x1b\[6n")


class Line:
    """A link whose clock the test turns."""

    def __init__(self, round_trip=0.0):
        self.now = 0.0
        self.link = Link({"SSH_TTY": "x"}, lambda: self.now)
        request = self.frame(10)
        self.now += round_trip
        self.answer(request)

    def frame(self, size):
        self.link.note_queued("x" * size)
        self.link.note_written("x" * size, 0)
        return self.link.request()

    def answer(self, request):
        self.link.note_report(int(REQUEST.search(request.encode())[1]))


def test_a_link_is_busy_until_the_terminal_has_answered():
    line = Line()
    request = line.frame(50_000)
    assert line.link.busy
    line.answer(request)
    assert not line.link.busy
    assert Link({}).request() == ""


def test_a_stall_is_told_from_a_far_or_slow_line():
    line = Line(round_trip=0.3)
    request = line.frame(600)
    line.now += 0.35
    assert not line.link.stalled
    line.now += 0.3
    assert line.link.stalled
    line.answer(request)
    assert not line.link.stalled


def test_one_answer_makes_up_for_those_lost_before_it():
    line = Line()
    line.frame(50_000)
    assert line.link.reminder() == ""
    line.now += 0.3
    line.answer(line.link.reminder())
    assert not line.link.busy
    assert not line.link.answer_may_come


def test_a_terminal_that_falls_silent_holds_nothing_up_and_is_heard_again():
    line = Line()
    for _ in range(3):
        line.frame(4000)
    assert line.link.busy
    line.now += 2
    assert not line.link.busy
    assert line.link.answer_may_come
    assert line.frame(10) == ""
    line.now += 30
    assert not line.link.answer_may_come
    line.answer(line.frame(10))
    line.frame(50_000)
    assert line.link.busy


@pytest.mark.parametrize(
    ("rate", "round_trip", "least", "most"),
    [(16_000, 0.02, 500, 2000), (10**7, 0.2, 4 * 10**5, 10**7)],
)
def test_the_window_fits_the_line(rate, round_trip, least, most):
    line = Line(round_trip)
    for _ in range(12):
        size = line.link.room
        request = line.frame(size)
        line.now += round_trip + size / rate
        line.answer(request)
    assert least <= line.link.room <= most


def carry(terminal, until, delay=0.0, lost=()):
    """Answer requests as a terminal on a poor line does."""
    seen = 0
    waiting = []
    deadline = time.monotonic() + 60
    while waiting or not until():
        assert time.monotonic() < deadline, terminal.text
        terminal.read(0.02)
        tags = REQUEST.findall(terminal.output)
        waiting += [
            (time.monotonic() + delay, tags[at]) for at in range(seen, len(tags)) if at not in lost
        ]
        seen = len(tags)
        while waiting and waiting[0][0] <= time.monotonic():
            terminal.send(b"\x1b[1;%sR" % waiting.pop(0)[1])


@pytest.mark.parametrize("lost", [{2, 3, 7}, range(4, 10**6)], ids=["some", "all"])
def test_playback_goes_on_when_answers_are_lost(lost):
    with Terminal(*NCCA, "30", "--draw", "scroll", SSH_TTY="x") as terminal:
        wait_for_diagram(terminal)
        terminal.send(" ")
        carry(terminal, lambda: re.search(r"t=(8\d|9\d|\d\d\d)", terminal.text), lost=lost)
        assert len(REQUEST.findall(terminal.output)) > 4


def test_a_late_answer_does_not_reach_the_shell():
    after = 'stty -icanon; echo back; read -r line; echo "got <$line>"'
    with Terminal("sh", "-c", f'"$@"; {after}', "sh", *NCCA, "30", SSH_TTY="x") as terminal:
        wait_for_diagram(terminal)
        terminal.send(" ")
        wait_until(terminal, lambda: len(REQUEST.findall(terminal.output)) >= 3)
        terminal.send("q")
        carry(terminal, lambda: b"back" in terminal.output, delay=2.5)
        terminal.send("typed\n")
        terminal.expect("got <typed>")
