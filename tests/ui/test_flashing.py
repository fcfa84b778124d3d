"""No run flashes more than three times a second."""

import itertools
from pathlib import Path

import numpy as np
import pytest

import ncca_tui
from ncca_tui.engine.running.history import History
from ncca_tui.engine.running.plane import first_cells
from ncca_tui.render.look import Look
from ncca_tui.render.view import View
from ncca_tui.ui.widgets.flash_guard import FlashGuard
from tests.ui.driving import using


def played(name, speed, seconds=3):
    """List the times that are shown, at thirty frames a second."""
    rule = ncca_tui.load(name)
    history = History(rule, first_cells(rule.initial, rule, (40, 80)))
    view = View(history, Look())
    guard = FlashGuard()
    shown = [0]
    for frame in range(1, 30 * seconds + 1):
        while history.last < frame * speed // 30:
            history.extend()
        shown.append(guard.next_time([view], (80, 20), shown[-1], history.last, frame / 30))
    return shown, history


@pytest.mark.parametrize("speed", [10, 25, 100])
def test_critters_plays_two_steps_at_a_time_and_no_slower(speed):
    shown, _ = played("critters", speed)
    first, *later = (time for time in dict.fromkeys(shown) if time)
    assert {time % 2 for time in later} == {first % 2}
    assert shown[-1] >= 3 * speed - 1


def test_a_slow_run_shows_every_step():
    assert set(played("critters", 2)[0]) == set(range(7))


@pytest.mark.parametrize("period", [2, 3, 5, 11])
@pytest.mark.parametrize("cell", ["x[0]", "x[0, 0]"])
def test_a_field_that_changes_as_a_whole_does_so_at_most_three_times_a_second(period, cell):
    colors = ", ".join(["white" if state % 2 else "black" for state in range(period)])
    body = f"formula: ({cell} + 1) % {period}\ninitial: {{density: 0}}"
    Path("a.yaml").write_text(f"states: {period}\ncolors: [{colors}]\n{body}")
    shown, history = played("a.yaml", 25)
    is_white = [history[time].flat[0] % 2 for time in shown]
    changes = [at for at, (a, b) in enumerate(itertools.pairwise(is_white)) if a != b]
    assert min(np.diff(changes), default=10) >= 10
    assert shown[-1] > 60


@pytest.mark.parametrize("name", ["184", "30", "nasch", "life", "fhp", "q2r"])
def test_ordinary_runs_lose_no_frame(name):
    assert len(set(played(name, 25)[0])) >= 74


async def test_the_diagram_plays_critters_without_flashing():
    async with using("critters") as user:
        await user.press("space")
        await user.until(lambda: user.time > 20)
        assert "skipping flashes" in user.text
        await user.press("space")
        before = user.time
        await user.press(".")
        assert user.time == before + 1
