"""The ways on from a verdict: repair, other laws, and the rule's own table."""

from pathlib import Path

import ncca_tui
from tests.ui.driving import using


async def test_a_no_offers_the_repair_and_shows_both_runs():
    async with using("110") as user:
        await user.press("3", "n")
        assert "once 3 entries are changed" in user.text
        assert all(title in user.text for title in ("Original total", "Repaired total", "but"))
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
        assert "What it does conserve #10," in user.text
        await user.press("c")
        assert "#10 = " in user.text
        await user.answer("o", "30")
        await user.press("3")
        assert "No sum over blocks of up to 6 cells (exact)" in user.text


async def test_a_changed_entry_changes_the_verdict_at_once():
    async with using("184") as user:
        await user.press("t")
        assert "entries 1 to 8 of 8" in user.text
        assert (
            " ".join(" ".join(user.lines[3:15]).split()).count("→ 1 +1"),
            " ".join(" ".join(user.lines[3:15]).split()).count("→ 0 -1"),
        ) == (2, 2)
        await user.press("right", "]")
        assert ("Rule 186" in user.lines[0], "✗ does not conserve" in user.lines[0]) == (True, True)
        await user.press("u")
        assert (user.rule.name, "Table" in user.text) == ("Rule 184", True)


async def test_the_table_of_any_rule_can_be_paged_and_searched():
    async with using("nasch") as user:
        await user.press("t", "pagedown", "]")
        assert "this rule has noise" in user.text
        await user.answer("o", "life")
        await user.press("t")
        await user.answer("/", "111/111/111")
        assert "to 512 of 512" in user.text


async def test_a_roomy_screen_has_a_run_with_totals_and_the_flow():
    async with using("184", size=(160, 44)) as user:
        await user.press("3")
        assert all(part in user.text for part in ("Flux", "#1 = ", "peak 0.5"))
        await user.press("6")
        assert "#1 = " in user.text
