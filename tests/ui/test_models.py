"""Models with parameters, weights, noise and more dimensions, in the app."""

from tests.ui.driving import using


async def test_a_changed_parameter_changes_the_rule_and_the_verdict():
    async with using("nasch,vmax=2") as user:
        await user.answer("P", "vmax=3")
        assert user.rule.q == 5
        assert user.rule.parameters["vmax"] == 3
        await user.press("3")
        assert "1 right, 2 right and 3 right" in user.text


async def test_stepping_back_shows_the_same_past():
    async with using("tasep") as user:
        before = user.lines
        await user.press(*"....,,,,")
        assert user.lines == before


async def test_a_law_is_taken_up_as_the_weights():
    async with using("hpp-sites") as user:
        await user.press("6", "enter")
        assert user.rule.states.own_weights
        assert "✓ total" in user.lines[0]


async def test_the_flow_shows_its_branches():
    async with using("slow-to-start") as user:
        await user.press("3", "f", "b")
        assert "random" in user.text
        assert "spread" in user.text
        assert "jam" in user.text


async def test_jumps_in_two_dimensions():
    async with using("falling-sand") as user:
        await user.press("c")
        assert "↓ (1, 0) ↘ (1, 1)" in user.text
        await user.press("3")
        assert "[sand] air" in user.text


async def test_completion_and_simulation_in_two_dimensions():
    async with using("drift-3d") as user:
        await user.press("4", "enter")
        assert "Integer program" in user.text
        await user.answer("o", "life")
        await user.press("5")
        opened_at = user.time
        await user.press(".", ".")
        assert f"decoding matches for {opened_at + 2} guest steps" in user.text


async def test_relabel_tells_weights_from_numbers_and_every_forcing_step_can_be_reached():
    async with using("nasch") as user:
        await user.press("6")
        assert "As it stands, it conserves through its weights" in user.text
        await user.press("pagedown", "pagedown")
        assert "after 1 [1] = [6]" in user.text
        await user.answer("o", "block-sand")
        assert "these numbers, in place of their weights" in user.text
        await user.answer("o", "annihilation")
        await user.answer("w", "1,0,1")
        await user.press("6")
        assert "Conserved quantities" in user.text
        assert "As it stands" not in user.text


async def test_a_screen_that_is_not_for_a_rule_offers_only_what_helps():
    async with using("nasch") as user:
        await user.press("5")
        assert "An example that it can take: Rule 30" in user.text
        assert "leaves no noise" in user.text
        await user.answer("P", "p=0,vmax=2")
        assert "decoding matches" in user.text
