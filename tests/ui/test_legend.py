"""The legend names what is on the screen, where it cannot name every state."""

import numpy as np
import pytest

from ncca_tui import load
from ncca_tui.render.look import Look
from ncca_tui.render.painter import Painter
from tests import golly
from tests.ui.driving import using

MANY = "burgers,lanes=103"


def legend_after(painter, states, width=80):
    painter.draw(np.array([states]))
    return "".join(span.text for span in painter.legend(width))


def test_a_few_states_are_all_named_whatever_is_drawn():
    painter = Painter.for_rule(load("burgers,lanes=2"), Look(0))
    assert legend_after(painter, [0]) == ". 0  1 1  2 2"


def test_of_many_states_it_names_those_in_the_latest_picture():
    painter = Painter.for_rule(load(MANY), Look(0))
    assert legend_after(painter, [0, 11, 50]) == ". 0  b 11  O 50"
    assert legend_after(painter, [0, 7]) == ". 0  7 7"


def test_states_that_share_a_character_share_an_entry():
    painter = Painter.for_rule(load(MANY), Look(0))
    assert legend_after(painter, [10, 93]) == "a 10/93"


def test_a_selection_keeps_the_state_whose_colour_stands_out():
    colors = [f"#{grey:02x}{grey:02x}{grey:02x}" for grey in range(40)]
    colors[17] = "#ff0000"
    painter = Painter(colors, "x" * 40, list(map(str, range(40))), Look())
    assert legend_after(painter, range(40), width=24).split() == ["0", "17", "(2", "of", "40)"]


def test_a_printed_run_names_every_state_in_it(ncca):
    cells = [str(state) for state in range(30, 90)]
    lines = ncca("run", MANY, "--init", " ".join(cells), "--steps", 0).out.splitlines()
    assert " ".join(lines[1:-1]).split()[1::2] == cells


@pytest.mark.skipif(not golly.INSTALLED, reason="needs Debian's golly package")
async def test_the_wall_of_gollys_gas_is_named():
    async with using(str(golly.PATTERNS / "Other-Rules/HPP-demo-small.rle")) as user:
        legend = next(line for line in user.lines if "cells" in line)
        assert "16" in legend.replace("/", " ").split()
