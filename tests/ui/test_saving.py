"""Saving, files that other programs change, and files with errors."""

from pathlib import Path

import pytest

from tests.terminal import NCCA, Terminal
from tests.ui.driving import using, wait_until

MINE = "# my notes\nname: Mine\nstates: 2\nradius: 1\nwolfram: 184"
THEIRS = MINE.replace("my notes", "their notes")
BROKEN = MINE.replace("184", "many")
SHORTEN = ("pagedown", "end", "backspace")


@pytest.fixture(autouse=True)
def mine():
    Path("mine.yaml").write_text(MINE)


def on_disk():
    return Path("mine.yaml").read_text()


async def polled(user):
    user.app.poll()
    await user.settle()


async def test_ctrl_s_in_the_editor_saves_and_the_earlier_version_can_come_back():
    async with using("mine.yaml") as user:
        await user.press("e", *SHORTEN, "ctrl+s")
        assert (on_disk(), "Saved mine.yaml" in user.text) == (MINE[:-1], True)
        assert "unsaved" not in user.lines[0]
        await user.press("u")
        await polled(user)
        assert (user.rule.number, "(unsaved)" in user.lines[0]) == (184, True)
        await user.press("ctrl+s")
        assert on_disk() == MINE


async def test_ctrl_s_asks_for_a_name_and_leaves_the_library_alone():
    async with using("tasep") as user:
        await user.press("e", "#", "enter", "ctrl+s")
        assert "A file name ending in .yaml" in user.text
        await user.hit("backspace", *"copy")
        await user.press("enter")
    assert Path("copy.yaml").read_text().startswith("#\nformat")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (("e", *SHORTEN), ("ctrl+s",)),
        (("e",), (*SHORTEN, "ctrl+s")),
        (("e", *SHORTEN, "ctrl+l"), ("s", "enter")),
        (("e", *SHORTEN, "ctrl+l"), ("ctrl+s",)),
        (("e", *SHORTEN, "escape"), ("e", "ctrl+s")),
        (("t", "]"), ("s", "backspace", *"mine", "enter")),
    ],
)
async def test_a_change_from_elsewhere_is_named_before_it_is_replaced(before, after):
    async with using("mine.yaml") as user:
        await user.press(*before)
        Path("mine.yaml").write_text(THEIRS)
        await polled(user)
        await user.press(*after)
        assert "mine.yaml was changed by another program" in user.text
        assert on_disk() == THEIRS
        await user.press("y")
        assert "their notes" not in on_disk()


async def test_the_header_says_that_the_file_of_an_edit_has_changed():
    async with using("mine.yaml") as user:
        await user.press("e", *SHORTEN, "ctrl+l")
        Path("mine.yaml").write_text(THEIRS)
        await polled(user)
        assert ("(changed on disk)" in user.lines[0], user.rule.number) == (True, 18)


async def test_a_file_that_breaks_loses_its_tick_and_opens_to_be_mended():
    async with using("mine.yaml") as user:
        Path("mine.yaml").write_text(BROKEN)
        await polled(user)
        assert "mine.yaml, line 5" in user.text
        assert ("✓" in user.lines[0], "the file has an error" in user.lines[0]) == (False, True)
        Path("mine.yaml").write_text(MINE)
        await polled(user)
        assert "✓ conserves" in user.lines[0]
        Path("mine.yaml").write_text(BROKEN)
        await polled(user)
        await user.press("e", "end", *["backspace"] * 4, "3", "0", "ctrl+s")
        assert on_disk() == MINE.replace("184", "30")
        Path("mine.yaml").write_text(MINE)
        await user.until(lambda: "✓ conserves" in user.lines[0])


async def test_a_file_that_breaks_under_a_draft_loses_its_tick():
    async with using("mine.yaml") as user:
        await user.press("e", "#", "escape")
        Path("mine.yaml").write_text(BROKEN)
        await polled(user)
        assert "the file has an error" in user.lines[0]


async def test_a_draft_of_a_broken_file_outlasts_its_mending_elsewhere():
    async with using("mine.yaml") as user:
        Path("mine.yaml").write_text(BROKEN)
        await polled(user)
        await user.press("e", "end", "x", "y", "z", "escape")
        Path("mine.yaml").write_text(THEIRS)
        await polled(user)
        assert "(draft)" in user.lines[0]
        await user.press("e")
        assert "manyxyz" in user.text


async def test_yaml_under_another_suffix_is_saved_to_its_own_file():
    Path("model.txt").write_text(MINE)
    async with using("model.txt") as user:
        await user.press("e", *SHORTEN, "ctrl+s")
        assert Path("model.txt").read_text().endswith("wolfram: 18")


async def test_a_width_that_cuts_the_marks_short_is_pointed_out():
    swap = "marks: {lead: place % 2 == 0}\nformula: x[1] if lead[0] else x[-1]"
    Path("swap.yaml").write_text(f"states: 2\n{swap}\ninitial: {{width: 41}}")
    async with using("swap.yaml") as user:
        await user.until(lambda: "✓ conserves on multiples of 2" in user.lines[0])
        assert "the marks' period does not fit" in user.text


async def test_a_file_with_an_error_opens_in_the_editor_at_the_error():
    Path("mine.yaml").write_text(BROKEN)
    async with using("184") as user:
        await user.answer("o", "mine.yaml")
        assert ("Edit mine" in user.text, "line 5" in user.text) == (True, True)
        assert user.app.focused.cursor_location == (4, 9)
        await user.press("escape")
        assert "Rule 184" in user.lines[0]


def test_a_broken_file_is_mended_in_a_real_terminal_where_ctrl_c_does_not_quit(ncca):
    Path("mine.yaml").write_text(MINE + "0")
    assert "line 5" in ncca("mine.yaml").err
    with Terminal(*NCCA, "mine.yaml", controlling=True) as terminal:
        terminal.expect("go to error")
        terminal.send("\x03")
        terminal.expect("No text is selected")
        terminal.send("\x05\x7f\x13")
        wait_until(terminal, lambda: on_disk() == MINE)
        terminal.expect("✓ conserves")
        terminal.send("\x03")
        assert terminal.exit_status() == 0
