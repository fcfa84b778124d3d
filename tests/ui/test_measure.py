"""The Measure screen."""

from pathlib import Path

import numpy as np
import pytest

import ncca_tui
from ncca_tui.engine.running.run import Run
from ncca_tui.render.look import Look
from ncca_tui.ui.screens.measure.choosing import DENSITIES
from ncca_tui.ui.screens.measure.study import Choices
from ncca_tui.ui.screens.measure.sweep_study import SweepStudy
from tests.ui.driving import using

ROAD = """parameters: {p: 0.75, alpha: 0.6, beta: 0.3}
states: 2
noise: {hop: p, enter: alpha, leave: beta}
flux: x[0] and not x[1] and hop[0]
boundary: {left: "enter[0]", right: "not leave[0]"}
initial: {width: 12}
"""


@pytest.fixture(autouse=True)
def short_runs(monkeypatch):
    monkeypatch.setattr("ncca_tui.engine.measuring.points.plan._LEAST_STEPS", 100)
    monkeypatch.setattr("ncca_tui.engine.measuring.points.plan._CHEAP_UPDATES", 0)
    monkeypatch.setattr("ncca_tui.engine.measuring.points.plan._MOST_LENGTHENINGS", 0)
    monkeypatch.setattr("ncca_tui.ui.screens.measure.sweep_study._ROUGH_STEPS", 20)
    Path("road.yaml").write_text(ROAD)


@pytest.mark.parametrize("look", [Look(), Look(colors=0, ascii=True)])
async def test_an_open_road_opens_on_its_phase_diagram(look):
    async with using("road.yaml", look=look) as user:
        await user.press(".")
        assert "(net " in user.text
        await user.press("8")
        assert user.lines[1].split()[1::2][::7] == ["Rules", "Measure"]
        assert "alpha=0.5, beta=0.5: current" in user.text
        assert ("colour: density" if look.colors else "shade: density") in user.text
        await user.press("right", "up", "up", "v")
        assert "alpha=0.55, beta=0.6: current" in user.text
        assert ": current 1" in user.text.replace("+", " ").replace("┤", " ")
        await user.press("v")
        assert "mean weight of a cell" in user.text


async def test_enter_watches_the_very_run_and_the_picture_stays():
    async with using("road.yaml") as user:
        await user.press("8", "left")
        before = user.lines[2:-1]
        await user.press("x", "enter", "enter")
        history = user.app.pane.views[0].history
        assert user.rule.parameters == {"p": 0.75, "alpha": 0.45, "beta": 0.5}
        sweep = dict.fromkeys(("alpha", "beta"), "0.05..1:20")
        point = ncca_tui.measure("road.yaml", sweep, runs=4)[8 * 20 + 9]
        assert (history[5] == ncca_tui.run(user.rule, steps=5, seed=point["seeds"][0])[5]).all()
        await user.press("8")
        assert user.lines[2:-1] == before
        assert f"0.45,0.5,{point['density']}," in Path("road-measured.csv").read_text()


async def test_parameters_can_be_swept_and_the_plot_stays_open():
    async with using("tasep") as user:
        await user.hit("8", "w")
        await user.until(lambda: "The number of cells in a row" in user.text)
        await user.hit("backspace", *"20")
        await user.press("enter")
        await user.answer("P", "p=0.5,1")
        assert "● p=0.5 ▲ p=1" in user.text
        await user.press("right", "right", "enter")
        history = user.app.pane.views[0].history
        curve = ncca_tui.flow("tasep,p=0.5", 20)
        batch = Run(user.rule, curve.tori, 0)
        rows = [batch.step().cells for _ in range(9)]
        assert any(all((history[t] == rows[t][at]).all() for t in range(9)) for at in range(1, 20))
        assert np.ptp(history.start) == 1
        await user.press("8")
        await user.answer("P", "p=1")
        assert (user.app.pane.id, user.rule.parameters) == ("measure", {"p": 1})
        assert "peak 0.5 at density 0.5" in user.text
        await user.answer("P", "density=0.1,0.3")
        assert "density=0.1: current 0.1" in user.text


async def test_escape_stops_and_keeps_what_there_is(monkeypatch):
    monkeypatch.setattr("ncca_tui.engine.measuring.points.plan._CELLS_IN_A_STACK", 48)
    async with using("road.yaml") as user:
        await user.hit("8")
        await user.until(lambda: "esc stops" in user.text and "colour" in user.text)
        await user.press("escape")
        assert "Stopped with" in user.text
        assert "colour: density" in user.text


async def test_a_rule_that_leaks_gets_its_density_and_no_flow():
    async with using("128") as user:
        await user.press("8")
        assert "density (per cell)" in user.text
        assert "The total leaks" in user.text
        await user.press("f")
        assert "A flow needs a total that the rule conserves" in user.text
        await user.press("2")
        await user.answer("o", "tasep")
        await user.answer("P", "p=0..1:5")
        assert "a sweep, for the screen 8" in user.text


def test_a_curve_is_drawn_roughly_while_its_long_runs_go_on():
    study = SweepStudy(ncca_tui.load("road.yaml"), Choices(False, (DENSITIES,)))
    drawn = []
    study.work(lambda *_: drawn.append(bool(study.pictures())))
    assert sum(drawn) > len(drawn) / 2
