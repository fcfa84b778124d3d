from pathlib import Path

from tests.ui.driving import using


async def test_the_app_shows_the_warning_of_a_pattern_that_it_opens():
    Path("a.mcl").write_text(
        "#MCell 4.00\n#GAME Generations\n#RULE /2/3\n#BOARD 8x7\n#DIV 1\n#L AB$\n#L 2.A"
    )
    async with using("a.mcl") as user:
        assert "#DIV lines" in user.text


async def test_the_app_leaves_room_and_says_when_it_is_used_up():
    Path("ends.rle").write_text("x = 80, y = 1\no78bo!")
    async with using("90") as user:
        await user.answer("i", "@ends.rle")
        assert "144 cells" in user.text
        assert "reached the seam at t=32" in user.text
