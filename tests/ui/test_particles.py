from pathlib import Path

import numpy as np
from PIL import Image

from ncca_tui.render.look import Look
from tests.ui.driving import using

PLAIN = Look(colors=0, ascii=True)


async def test_speeds_and_a_world_line_without_colour():
    async with using("184", look=PLAIN) as user:
        await user.answer("i", "1101" + "0" * 76)
        await user.press("c")
        assert [line[:6] for line in user.lines[2:4]] == ["|>.>..", ">.>.>."]
        await user.press("p", *["left"] * 40, "F")
        assert [line.index("@") for line in user.lines[2:6]] == [0, 0, 1, 2]
        await user.press("right")
        assert [line.index("@") for line in user.lines[2:6]] == [1, 2, 3, 4]
        assert f"particle in cell {1 + user.app.pane.time}, mean speed +1.00" in user.text
        await user.press("escape")
        assert "transient 1, period 80 (1 with shift +1)" in user.text


async def test_motion_flow_and_their_exports():
    async with using("184") as user:
        await user.press("3")
        assert "1 0 one particle, one cell right" in user.text
        await user.press("p")
        assert "x_{0} - x_{0} x_{1}" in user.text
        await user.press("x", "enter", "f")
        assert "peak 0.5 at density 0.5" in user.text
        assert "101 orbits closed" in user.text
        await user.press("x", "enter")
        assert "0.25,0.25,closed,1" in Path("rule-184-flow.csv").read_text()
        assert Path("rule-184-flux.tex").read_text().startswith("J = ")
        await user.press("3")
        await user.answer("o", "128")
        assert "The total never increases (exact" in user.text


async def test_an_invariant_is_plotted_as_a_straight_line():
    async with using("204") as user:
        await user.press("6", "]", "]")
        assert "4 invariants on blocks of up to 3 cells" in user.text
        await user.answer("o", "14")
        await user.press("]", "enter")
        assert len({line.index("●") for line in user.lines[2:20]}) == 1
        assert "● #10 = " in user.text
        await user.press("escape")
        assert "●" not in user.text


async def test_the_diagram_exports_what_it_has_run():
    async with using("184") as user:
        await user.press(".")
        times = range(user.time + 1)
        await user.answer("x", "run.npy")
        history = user.app.pane.views[0].history
        assert np.load("run.npy").tolist() == [history[time].tolist() for time in times]
        await user.press("c", "x", "enter")
        assert len(Image.open("rule-184.png").getcolors()) == 3
        await user.press("y")
        assert user.app.clipboard == "184"
        assert "select it here. esc close 184" in user.text
