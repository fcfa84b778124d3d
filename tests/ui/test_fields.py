"""Fields, marks, lanes and derived parameters, in the app."""

from pathlib import Path

import pytest

from ncca_tui.render.look import Look
from tests.ui.driving import using


async def test_the_fields_take_turns_and_outlast_a_new_start():
    async with using("vdr,vmax=2") as user:
        assert "v=2" in user.text
        assert "coloured by v" in user.text
        await user.press("v", "r")
        assert "coloured by car" in user.text
        assert "v=2" not in user.text
        await user.press("z", "Z", "v")
        assert "coloured by v" in user.text


async def test_a_rule_without_fields_says_so():
    async with using("184") as user:
        await user.press("v")
        assert "no fields" in user.text


async def test_the_brush_and_the_table_name_the_fields():
    async with using("vdr,vmax=2") as user:
        await user.press("p", "]")
        assert "brush car v=1" in user.text
        await user.press("t")
        assert "▸car 0 0 [0]" in user.text
        assert " v 0 0 [0]" in user.text


@pytest.mark.parametrize("colors", [0, 16, 256, 2**24])
async def test_marks_are_named_on_every_terminal(colors):
    async with using("slow-bond", look=Look(colors)) as user:
        assert "mark slow" in user.text
        await user.press("c")
        assert "mark slow" in user.text
        await user.press("F")
        await user.answer("x", "run.png")
        assert Path("run.png").exists()


async def test_each_lane_has_a_diagram_and_can_be_painted():
    async with using("two-lane-traffic,vmax=1") as user:
        assert "row 0, t=0..15" in user.text
        assert "row 1, t=0..15" in user.text
        await user.press("p", "enter")
        assert user.time == 0


async def test_a_derived_parameter_follows_until_it_is_set():
    async with using("traffic-light,vmax=1") as user:
        await user.press("P")
        assert "green = cycle // 2" in user.text
        await user.press("escape")
        await user.answer("P", "cycle=10, p=exp(-4/2)")
        assert user.rule.parameters["green"] == 5
        assert user.rule.parameters["p"] == pytest.approx(0.1353, abs=1e-4)
        await user.answer("P", "green=5")
        await user.answer("P", "cycle=20")
        assert user.rule.parameters["green"] == 5
