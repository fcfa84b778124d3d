import ncca_tui
from ncca_tui.render.look import Look
from tests.ui.driving import using

PLAIN = Look(colors=0, ascii=True)


def drawn(rows):
    return ["".join(".#"[cell] for cell in row) for row in rows]


async def test_the_picture_is_the_run():
    rows = ncca_tui.run(ncca_tui.load("30"), steps=30, width=80)
    async with using("30", look=PLAIN) as user:
        assert user.lines[2:21] == drawn(rows[:19])
        await user.press(".", "down", "j", ",")
        assert user.lines[2:21] == drawn(rows[2:21])
        assert f"t=20 total {rows[20].sum()}" in user.text
        await user.press("right")
        assert user.lines[2] == drawn(rows[2:3])[0][4:] + drawn(rows[2:3])[0][:4]


async def test_play_and_pause():
    async with using("184") as user:
        await user.press("+", "space")
        await user.until(lambda: user.app.pane.time > user.app.pane.screenful + 8)
        await user.press("space")
        assert f"‖ t={user.app.pane.time} total 40 (unchanged)" in user.text
        assert "50/s" in user.text


async def test_a_sweep_changes_two_lines_of_the_picture():
    async with using("30", look=PLAIN, draw="sweep") as user:
        before = user.lines[2:21]
        await user.press(".")
        assert [old == new for old, new in zip(before, user.lines[2:21], strict=True)] == [
            False
        ] * 2 + [True] * 17


async def test_width_density_and_seed():
    async with using("184") as user:
        await user.answer("w", "200")
        await user.answer("d", "25%")
        await user.answer("S", "7")
        await user.press("r")
        assert "200 cells, shown from column 60, occupancy 0.25, seed 8" in user.text
        assert "total 50" in user.text
        await user.answer("w", "many")
        assert "must be a whole number" in user.text


async def test_a_typed_and_painted_start_is_saved_with_the_rule():
    async with using("rule-184") as user:
        await user.answer("i", "0 1 1 0 0 0")
        await user.press("p")
        assert "cell 3 of row 0 is 0" in user.text
        await user.press("enter", "left", "enter", "escape")
        await user.answer("s", "painted.yaml")
    assert ncca_tui.run(ncca_tui.load("painted.yaml"), steps=0).tolist() == [[0, 1, 0, 1, 0, 0]]


async def test_grids_and_slices():
    async with using("life", look=PLAIN) as user:
        assert "t=0 total 5" in user.text
        await user.press(".")
        assert "".join(user.lines[2:21]).count("#") == 6
        assert "total 6 (+1)" in user.text
        await user.answer("o", "drift-3d")
        await user.press(">")
        assert "slice 10" in user.text
