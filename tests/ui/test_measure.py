"""The Measure screen."""

import csv
from pathlib import Path

import pytest

import ncca_tui
from ncca_tui.render.look import Look
from ncca_tui.ui.screens.measure.choosing import densities
from ncca_tui.ui.screens.measure.study import Choices, Study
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
    monkeypatch.setattr("ncca_tui.ui.screens.measure.study._ROUGH_STEPS", 20)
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


async def test_enter_watches_the_very_run_after_its_warm_up_and_escape_comes_back():
    async with using("road.yaml") as user:
        await user.press("8", "left")
        before = user.lines[:-1]
        await user.press("x", "enter", "enter")
        history = user.app.pane.views[0].history
        assert user.rule.parameters == {"p": 0.75, "alpha": 0.45, "beta": 0.5}
        sweep = dict.fromkeys(("alpha", "beta"), "0.05..1:20")
        points = ncca_tui.measure("road.yaml", sweep, runs=4)
        assert points.stored == 400
        point = points[8 * 20 + 9]
        rows = ncca_tui.run(user.rule, steps=point["warmup"] + 5, seed=point["seeds"][0])
        assert (history[5] == rows[-1]).all()
        await user.press("escape")
        assert user.lines[:-1] == before
        assert f"0.45,0.5,{point['density']}," in Path("road-measured.csv").read_text()


@pytest.mark.parametrize("keys", ["8 enter", "8 right enter", "r"])
async def test_escape_brings_the_rule_back_after_any_detour(keys):
    async with using("road.yaml") as user:
        await user.press("8")
        await user.answer("P", "alpha=0.2,0.4,0.8")
        await user.press("enter", *keys.split(), "escape")
        assert (user.app.pane.id, user.rule.parameters["alpha"]) == ("measure", 0.6)


async def test_a_wide_run_is_shown_whole():
    async with using("184") as user:
        await user.press("8", "enter")
        view = user.app.pane.views[0]
        assert view.columns_in(80) >= view.shape[-1] == 1000
        assert "density 0.5, after" in user.text


async def test_kept_points_share_a_view_which_is_what_is_exported():
    async with using("road.yaml") as user:
        await user.press("8")
        await user.answer("P", "alpha=0.2,0.4,0.8")
        await user.press("space", "right", "V", "V", "V", "V")
        assert "mean weight of a cell" in user.text
        assert "● alpha=0.4" in user.text
        assert "▲ alpha=0.8" in user.text
        await user.press("x", "enter")
        rows = list(csv.DictReader(Path("road-profile.csv").read_text().splitlines()))
        assert [(row["alpha"], row["cell"]) for row in rows[11:13]] == [("0.4", "11"), ("0.8", "0")]
        assert all(0 < float(row["profile"]) < 1 for row in rows)
        for words in (
            "share of the cells",
            "steps from the start",
            "correlation of density",
            "current (per",
        ):
            await user.press("v")
            assert words in user.text


async def test_an_observable_and_a_theory_are_typed_at_prompts():
    async with using("184") as user:
        await user.press("8")
        await user.answer("w", "20")
        await user.answer("O", "x[1] were x[0]")
        assert "did you mean 'where'" in user.text
        await user.press("escape")
        await user.answer("O", "not x[1] where x[0]")
        assert "density=0.5: current 0.5, density 0.5, not x[1] where x[0] 1" in user.text
        await user.answer("=", "min(1, 1 / density - 1)")
        await user.press("L")
        assert "theory: min(1, 1 / density - 1)" in user.text
        assert "leaves out 1 point" in user.text
        await user.answer("S", "64")
        assert "8 runs of 64 steps" in user.text
        await user.answer("O", "1 // x[0]")
        assert "divides by zero" in user.text
        assert "O observe something else" in user.text


async def test_parameters_can_be_swept_and_the_plot_stays_open():
    async with using("tasep") as user:
        await user.hit("8", "w")
        await user.until(lambda: "The number of cells in a row" in user.text)
        await user.hit("backspace", *"20")
        await user.press("enter")
        await user.answer("P", "p=0.5,1")
        assert "● p=0.5 ▲ p=1" in user.text
        await user.press("right", "right", "enter")
        assert (user.app.pane.views[0].history.start.sum(), user.rule.parameters) == (
            12,
            {"p": 0.5},
        )
        await user.press("8")
        await user.answer("P", "p=1")
        assert (user.app.pane.id, user.rule.parameters) == ("measure", {"p": 1})
        assert "peak 0.5 at density 0.5" in user.text
        await user.answer("P", "density=0.1,0.3")
        assert "density=0.1: current 0.1" in user.text


async def test_escape_stops_and_keeps_what_there_is(monkeypatch):
    monkeypatch.setattr("ncca_tui.engine.measuring.points.stacks._CELLS_IN_A_STACK", 48)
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
    rule = ncca_tui.load("road.yaml")
    study = Study(rule, Choices(False, (densities(rule),)))
    drawn = []
    study.work(lambda *_: drawn.append(bool(study.pictures())))
    assert sum(drawn) > len(drawn) / 2
