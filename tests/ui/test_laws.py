"""Named quantities, wider searches and inverses in the app."""

from pathlib import Path

from tests.ui.driving import using


async def test_each_quantity_has_its_verdict_and_can_be_plotted():
    async with using("hpp-sites") as user:
        assert "✓ mass ✓ momentum east ✓ momentum north" in user.lines[0]
        await user.press("3")
        assert "momentum north never changes" in user.text
        await user.press("enter")
        assert "● mass = " in user.text
        await user.press("#")
        assert "● mass = " not in user.text


async def test_the_counterexample_of_a_quantity_plays_with_its_own_sum():
    Path("a.yaml").write_text(
        "states: 2\nformula: x[-1]\nquantities: {even: 'x[0] * 7 * (place % 2)'}"
    )
    async with using("a.yaml") as user:
        await user.press("3")
        assert "even is not conserved" in user.text
        await user.press("enter")
        assert "(-7)" in user.text


async def test_a_search_is_widened_and_a_law_taken_up():
    async with using("critters") as user:
        await user.press("3")
        assert "#1 where time % 2 == 0" in user.text
        await user.press("6", "a")
        assert "1 invariant on blocks of up to 1x1 cells" in user.text
        await user.answer("N", "count")
        assert "✓ count" in user.lines[0]
        assert "count never changes" in user.text
        await user.answer("o", "q2r")
        await user.press("6", "]")
        assert "#[up]" in user.text


async def test_it_says_whether_a_rule_is_reversible_and_opens_the_inverse():
    async with using("170") as user:
        await user.press("3")
        assert "Reversible: yes" in user.text
        await user.press("I")
        assert user.rule.name == "Rule 170, inverted"
        await user.answer("o", "184")
        await user.press("3", "I")
        assert "not reversible" in user.text
