"""The ways on from a verdict: repair, other laws, and the rule's own table."""

import re
from pathlib import Path

import pytest

import ncca_tui
from tests.ui.driving import using


async def test_a_no_offers_the_repair_and_shows_both_runs():
    async with using("110") as user:
        await user.press("3", "n")
        assert "once 3 entries are changed" in user.text
        assert "Original total" in user.text
        assert "Repaired total" in user.text
        assert "but" in user.text
        await user.press("enter")
        assert "✓ conserves" in user.lines[0]


async def test_open_entries_lead_to_their_filling():
    Path("wish.yaml").write_text('states: 2\nradius: 1\ntable: {1 0 _: 1, _ 1 1: 1}\ndefault: "?"')
    async with using("wish.yaml") as user:
        assert "open entries" in user.text
        await user.press(*"14567", "2", "enter")
        assert "The open entries are filled" in user.text
        await user.press("enter")
        assert user.rule == ncca_tui.load(184)


async def test_a_no_leads_to_whatever_is_conserved():
    async with using("14") as user:
        await user.press("3")
        assert "What it does conserve #10 (exact)" in user.text
        await user.press("#")
        assert "#10 = " in user.text
        await user.answer("o", "30")
        await user.press("3")
        assert (
            "No sum over blocks of up to 6 cells, repeating after 2 cells and 2 steps (exact)"
            in user.text
        )


async def test_a_changed_entry_changes_the_verdict_at_once():
    async with using("184") as user:
        await user.press("t")
        assert "entries 1 to 8 of 8" in user.text
        assert user.text.count("→ 1 +1") == 2
        assert user.text.count("→ 0 -1") == 2
        await user.press("right", "]")
        assert "Rule 186" in user.lines[0]
        assert "✗ does not conserve" in user.lines[0]
        await user.press("u")
        assert user.rule.name == "Rule 184"
        assert "Table" in user.text


async def test_the_table_of_any_rule_can_be_paged_and_searched():
    async with using("nasch") as user:
        await user.press("t", "pagedown", "]")
        assert "grey: brake[-5..0]" in user.text
        assert "✗ does not conserve" in user.text
        assert "LaTeX" not in user.text
        await user.press("x")
        assert "4,096 allowed" in user.text
        await user.answer("o", "life")
        await user.press("t")
        await user.answer("/", "111/111/111")
        assert "to 512 of 512" in user.text


async def test_a_roomy_screen_has_a_run_with_totals():
    async with using("184", size=(160, 44)) as user:
        await user.press("3")
        assert "Flux" in user.text
        assert "#1 = " in user.text
        await user.press("6")
        assert "#1 = " in user.text


async def test_a_blocks_table_shows_whole_blocks_whose_cells_can_be_changed():
    async with using("hpp-blocks") as user:
        await user.press("t", "right")
        assert user.lines[4].split()[5:11] == ["▸", "0", "0", "→", "[1]", "0"]
        await user.press("]")
        assert "✗ does not conserve" in user.lines[0]
        await user.press(">", "]")
        assert "✓ conserves" in user.lines[0]
        await user.answer("s", "mine.yaml")
    step = ncca_tui.load("mine.yaml").step([[0, 0], [0, 1]], phase=0)
    assert step.tolist() == [[0, 1], [0, 0]]


async def test_a_small_table_has_the_run_below_it():
    async with using("184") as user:
        await user.press("t")
        total = user.app.pane.views[0].history.start.sum()
        assert f"#1 = {total}" in user.text
        await user.press("]")
        assert f"#1 = {total}" not in user.text


async def test_the_plotted_terms_add_up_to_their_sum():
    async with using("burgers", size=(160, 44)) as user:
        await user.press("3")
        total, *parts = re.search(
            r"sum = (\d+) ▲ #1 = (\d+) ■ 2·#2 = (\d+) ○ the rest = (\d+)", user.text
        ).groups()
        assert int(total) == sum(map(int, parts)) > 0


async def test_a_grid_has_run_beside_its_verdict_and_its_counterexample_shows_the_change():
    async with using("life", size=(160, 44)) as user:
        await user.press("3")
        assert user.time == user.app.pane.screenful > 0
        # One dot for each time from 0 on, and one in the legend.
        assert user.text.count("●") == user.time + 2
        assert "Table entries" not in user.text
        await user.press("enter")
        assert "t=1 ← total 0 (-1)" in user.text
        assert sum(line.split()[:33].count("1") for line in user.lines[2:-3]) == 1


async def test_a_views_keys_act_only_while_it_is_open():
    async with using("184") as user:
        await user.press("3", "]", "w")
        assert user.rule.name == "Rule 184"
        assert "Width" not in user.text
        await user.press("t", "]")
        assert user.rule.name != "Rule 184"


@pytest.mark.parametrize(
    ("view", "name"),
    [("c", "-flux.csv"), ("p", "-flux.tex"), ("f", "-flow.csv"), ("t", ".tex")],
)
async def test_the_export_key_goes_to_the_open_view(view, name):
    async with using("184") as user:
        await user.press("3", view, "x", "enter")
    assert Path(f"rule-184{name}").exists()
