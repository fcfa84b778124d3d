import sys
from contextlib import nullcontext
from pathlib import Path

from tests.ui.driving import using

MINE = "# my notes\nname: Mine\nstates: 2\nradius: 1\nwolfram: 184"


async def test_the_editor_validates_as_one_types_and_keeps_comments():
    Path("mine.yaml").write_text(MINE)
    async with using("mine.yaml") as user:
        await user.press("e", "pagedown", "end", "0")
        await user.until(lambda: "line 5: the Wolfram number is too large" in user.text)
        await user.press("ctrl+s", "escape", "e")
        assert "wolfram: 1840" in user.text
        await user.press("pagedown", "end", "backspace", "backspace", "ctrl+l")
        assert "(unsaved)" in user.lines[0]
        assert "does not conserve" in user.lines[0]
        await user.press("s", "enter")
        assert "mine.yaml exists. Replace it?" in user.text
        await user.press("n")
        assert Path("mine.yaml").read_text() == MINE
        await user.press("s", "enter", "y")
    assert Path("mine.yaml").read_text() == MINE[:-1]


async def test_an_outside_editor(monkeypatch):
    Path("edit.py").write_text(
        "import pathlib, sys\npath = pathlib.Path(sys.argv[1])\n"
        "path.write_text(path.read_text().replace('184', '226'))"
    )
    async with using("184") as user:
        monkeypatch.setattr(user.app, "suspend", nullcontext)
        monkeypatch.setenv("EDITOR", "no-such-editor")
        await user.press("E")
        assert "cannot run the editor 'no-such-editor'" in user.text
        monkeypatch.setenv("EDITOR", f"'{sys.executable}' edit.py")
        await user.press("E")
        assert "Rule 226 (unsaved)" in user.lines[0]


async def test_a_reseed_does_not_destroy_a_typed_start_and_a_save_holds_the_start_shown():
    async with using("life") as user:
        await user.answer("i", "111/101/111...")
        await user.press("r")
        await user.answer("s", "random.yaml")
        await user.press("u")
        await user.answer("s", "typed.yaml")
    assert "initial:\n  seed: 1\n" in Path("random.yaml").read_text()
    assert 'centre: "111/101/111"' in Path("typed.yaml").read_text()


async def test_a_draft_is_announced_and_an_edited_number_renames_the_rule():
    async with using("184") as user:
        await user.press("e", "pagedown", "up", "end", "backspace", "escape")
        assert "Rule 184 (draft)" in user.lines[0]
        assert "kept as a draft" in user.text
        await user.press("e", "ctrl+s")
        assert "Rule 18 (unsaved)" in user.lines[0]
        await user.press("enter")
    assert "name: Rule 18\n" in Path("rule-18.yaml").read_text()


async def test_tab_completes_a_path():
    Path("folder").mkdir()
    Path("folder/mine.yaml").write_text(MINE)
    async with using() as user:
        await user.press("o", *"fol", "tab", "m", "tab", "enter")
        assert "Mine" in user.lines[0]


async def test_markup_and_escape_codes_in_a_rule_stay_text():
    name = r"[b]x[i][/] <a> \e[2J"
    shown = r"[b]x[i][/] <a> \x1b[2J"
    Path("odd.yaml").write_text(
        f'name: "{name}"\nstates: ["[/]", "[red]"]\nradius: 0\ntable: {{}}\ndefault: keep'
    )
    async with using("odd.yaml") as user:
        assert shown in user.lines[0]
        assert "[/] [red]" in user.text
        for key in "se":
            await user.press(key)
            assert ("Save " if key == "s" else "Edit ") + shown in user.text
            await user.press("escape")
        await user.press("6")
        assert "[/]=0, [red]=1" in user.text
