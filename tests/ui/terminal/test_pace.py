"""What a run shows while it plays on a link that cannot carry it."""

import pytest

from ncca_tui.ui.terminal.link import Link
from ncca_tui.ui.widgets.pace import Pace
from tests.ui.driving import using


def play(pace, ticks_for_a_whole_frame, frames):
    for _ in range(frames):
        pace.note_frame(2)
        pace.waits = int(ticks_for_a_whole_frame * pace.share)


@pytest.mark.parametrize("ticks", [5, 10, 60])
def test_the_picture_shrinks_until_a_frame_is_prompt_and_then_stays(ticks):
    pace = Pace()
    play(pace, ticks, 10)
    settled = pace.share
    assert 1 <= ticks * settled < 5
    play(pace, ticks, 100)
    assert pace.share == settled


def test_a_hiccup_costs_nothing_and_a_link_that_recovers_gets_the_whole_picture():
    pace = Pace()
    for _ in range(5):
        play(pace, 0, 3)
        play(pace, 40, 1)
        pace.discard_timing()
    assert pace.share == 1
    play(pace, 40, 2)
    assert pace.share < 0.1
    play(pace, 0, 100)
    assert pace.share == 1


def test_fewer_rows_are_tried_before_a_part_of_the_picture():
    pace = Pace()
    for _ in range(6):
        pace.note_frame(pace.rows)
    assert pace.rows == 16
    for _ in range(10):
        rows = pace.rows
        pace.note_frame(rows)
        pace.waits = int(rows / 2)
    assert pace.rows < 5
    assert pace.share == 1


def test_waits_while_the_picture_must_stay_whole_shrink_nothing():
    pace = Pace()
    for _ in range(20):
        pace.note_frame(2, may_crop=False)
        pace.waits = 40
    pace.note_frame(2)
    assert pace.share == 1


async def play_on_a_slow_link(user, monkeypatch):
    pane = user.app.pane
    monkeypatch.setattr(Link, "busy", property(lambda _: pane._pace.waits < 5))
    await user.press("space")
    await user.until(lambda: "slow link (D shows all)" in user.text)


async def test_a_preview_says_so_too_and_a_followed_particle_keeps_the_whole_ring(monkeypatch):
    async with using(draw="sweep") as user:
        await play_on_a_slow_link(user, monkeypatch)
        await user.press("enter")
        await play_on_a_slow_link(user, monkeypatch)
        await user.press("F")
        assert "slow link" not in user.text
        assert user.app.pane.views[0].share == 1


async def test_a_grid_says_that_it_is_shown_in_part_until_the_next_step(monkeypatch):
    def lines_with_cells():
        return sum(bool(set(line) & set("▀▄█")) for line in user.lines[2:21])

    async with using("bml", draw="sweep") as user:
        assert lines_with_cells() == 19
        await play_on_a_slow_link(user, monkeypatch)
        await user.press("space")
        assert "slow link (. shows all)" in user.text
        assert 0 < lines_with_cells() < 19
        await user.press(".")
        assert "slow link" not in user.text
        assert lines_with_cells() == 19
