"""Keys say why they cannot act, and screens offer only what they can do."""

import importlib.util
from pathlib import Path

import pytest

from ncca_tui.storage import golly_rules
from ncca_tui.storage.recovery import Kept, RecoveryFile
from ncca_tui.ui.command_palette import commands
from ncca_tui.ui.keys import declared
from tests.ui.driving import using

HUGE = "states: 3\nradius: 6\nformula: (x[-6] + x[6]) % 3"


@pytest.mark.parametrize(
    ("rule", "keys", "reason"),
    [
        ("30", "3f", "A flow needs a rule that conserves, and this one does not"),
        ("30", "F", "Following particles needs a rule that conserves"),
        ("nasch", "3n", "Repair needs one fixed function"),
        ("184", "3n", "nothing to repair"),
        ("184", "3]", "This key is for the table"),
        ("184", "]", "This key is for painting"),
        ("184", "R", "No unsaved work"),
        ("184", "m", "The key m has no use here"),
    ],
)
async def test_a_key_that_cannot_act_says_why(rule, keys, reason):
    async with using(rule) as user:
        await user.press(*keys)
        await user.until(lambda: reason in user.text)


async def test_a_repair_that_would_be_refused_is_not_offered():
    Path("huge.yaml").write_text(HUGE)
    async with using("huge.yaml", size=(160, 44)) as user:
        await user.press("3")
        assert "repair" not in user.text
        assert "entries 1 to" not in user.text
        await user.press("n")
        assert "too large to repair" in user.text


async def test_help_opens_with_five_keys_and_the_palette_knows_common_words():
    async with using("184") as user:
        await user.press("?")
        await user.until(lambda: "Main keys space Play or pause" in user.text)
        for pane in user.app.panes.values():
            assert len({pane.key_for(action) for action in pane.MAIN_KEYS}) == 5
        titles = " ".join(command.text.lower() for command in commands(user.app))
        assert all(word in titles for word in ("compare", "clear", "inverse"))
        meanings = {"f": "flow", "n": "conserving rule", "m": "method", "c": "particles"}
        for pane in user.app.panes.values():
            for binding in declared(type(pane)):
                assert meanings.get(binding.key, "") in binding.description


@pytest.mark.parametrize(
    ("rule", "key", "shown"), [("30", "4", "Completed"), ("nasch", "5", "Host")]
)
async def test_a_rule_that_cannot_be_taken_gets_a_running_example(rule, key, shown):
    async with using(rule) as user:
        before = user.rule
        await user.press(key, ".")
        assert "An example that it can take" in user.text
        assert shown in user.text
        await user.press("enter")
        assert user.rule is before


async def test_the_reversible_filter_can_always_be_turned_off():
    async with using() as user:
        await user.press("7", "v")
        await user.hit(*"]]]]>")
        await user.until(lambda: "turn the reversible filter off" in user.text)
        await user.hit("v")
        await user.until(lambda: "reversible" not in user.text)


@pytest.mark.parametrize("rule", ["184", "life"])
async def test_painting_clears_draws_lines_and_undoes(rule):
    async with using(rule) as user:

        def total():
            return user.app.pane.views[0].history.start.sum()

        first = total()
        await user.press("C", "enter", "shift+right", "L")
        assert total() == 9
        await user.press("u")
        assert total() == 1
        await user.press("u", "u")
        assert total() == first
        assert "unsaved" not in user.text
        await user.press("u")
        assert "no stroke to undo" in user.text
        await user.press("U", "L")
        assert total() == user.app.pane.views[0].shape[-1]
        await user.answer("d", "0.2")
        assert "Painting has ended" in user.text


async def test_parameters_keep_a_changed_entry():
    async with using("nasch,vmax=2") as user:
        await user.press("t", "]")
        await user.answer("P", "p=0.125")
        recipe = user.rule.model.keys["derived"]
        assert (recipe["from"].parameters["p"], len(recipe["changes"])) == (0.125, 1)
        await user.answer("P", "vmax=3")
        assert "give the table other inputs" in user.text


async def test_restoring_does_not_open_the_draft_of_another_rule():
    text = "name: {}\nstates: 2\nradius: 1\nwolfram: 184\n"
    file = RecoveryFile()
    older = Kept("Older", text.format("Older"), True, "a draft", None)
    file.store([older, Kept("Newer", text.format("Newer"), True, None, None)])
    file.release()
    async with using() as user:
        await user.press("R")
        assert (user.rule.name, len(user.app.screen_stack)) == ("Newer", 1)
        assert "A draft waits in the editor of: Older" in user.text


@pytest.mark.parametrize("screen", "28")
async def test_a_missing_extra_is_named_before_the_file_is(monkeypatch, screen):
    find = importlib.util.find_spec
    monkeypatch.setattr(
        importlib.util, "find_spec", lambda name, *rest: name != "matplotlib" and find(name, *rest)
    )
    async with using("184") as user:
        await user.press(screen, "x")
        assert "matplotlib" in user.text


async def test_tab_lists_what_matches():
    async with using() as user:
        await user.press("o", *"hp", "tab")
        await user.until(lambda: "hpp-blocks, hpp-gas, hpp-sites" in user.text)
        await user.press("-", "g", "tab", "enter")
        assert user.app.workspace.current.path.stem == "hpp-gas"


async def test_the_filter_finds_the_rules_of_an_installed_golly(monkeypatch):
    Path("Rules").mkdir()
    table = "n_states:2\nneighborhood:vonNeumann\nsymmetries:none\n0,1,0,0,0,1\n"
    Path("Rules/WireWorld.rule").write_text(f"@RULE WireWorld\n@TABLE\n{table}")
    monkeypatch.setattr(golly_rules, "installed_folders", lambda: [Path("Rules")])
    async with using() as user:
        await user.press(*"/wirew", "enter")
        assert user.rule.name == "WireWorld"


async def test_a_table_in_three_dimensions_names_its_columns():
    async with using("drift-3d") as user:
        await user.press("t")
        assert "Columns: x[" in user.text


async def test_comparing_keeps_the_start_and_knows_the_same_rule():
    async with using("184") as user:
        await user.answer("i", "0110")
        await user.answer("V", "rule-184")
        assert "They are the same rule" in user.text
        await user.answer("V", "rule-30")
        assert user.app.pane.views[0].history.start.tolist() == [0, 1, 1, 0]
