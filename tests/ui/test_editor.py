"""The editor as the place where a model is written."""

from pathlib import Path

import pytest

import ncca_tui
from ncca_tui.engine.base import limits
from ncca_tui.render.look import Look
from ncca_tui.storage import templates
from tests.ui.driving import using

LOSSY = "states: 2\nformula: x[-1] and not x[0]"


async def shown(user, text):
    await user.until(lambda: text in user.text)


@pytest.mark.parametrize("size", [(80, 24), (160, 44)])
async def test_a_rule_that_loses_cars_is_a_no_with_a_run_until_it_is_mended(size):
    Path("mine.yaml").write_text(LOSSY)
    async with using("mine.yaml", size) as user:
        await user.press("e")
        await shown(user, "✗ Does not conserve.")
        await shown(user, "t=0..")
        await user.hit("pagedown", "end", *" or x[0] and x[1]")
        await shown(user, "✓ Conserves.")


async def test_undecided_is_not_a_yes(monkeypatch):
    monkeypatch.setattr(limits, "EDITOR_SECONDS", limits.EDITOR_SECONDS._replace(most=0))
    async with using("184") as user:
        await user.answer("o", "nasch,vmax=9")
        await user.press("e")
        await shown(user, "This is not a yes.")


async def test_an_error_is_marked_at_its_word_and_the_reference_is_one_key_away():
    Path("mine.yaml").write_text(LOSSY)
    async with using("mine.yaml") as user:
        await user.press("e")
        await user.hit("pagedown", "end", *" or oops", "up")
        await shown(user, "go to error")
        await user.press("ctrl+g")
        assert user.app.focused.cursor_location == (1, 31)
        await user.press("ctrl+r")
        await shown(user, "In a formula")
        await user.press("escape", "ctrl+s")
        await shown(user, "must be mended first")


async def test_a_number_opens_as_a_table_to_change():
    async with using("184") as user:
        await user.press("e")
        await shown(user, "ctrl+t as a table")
        await user.press("ctrl+t")
        await shown(user, "1 1 0: 0")
        await user.press(*["down"] * 6, "end", "backspace", "0", "ctrl+l")
        assert user.rule.name == "Rule 56"


@pytest.mark.parametrize("size", [(80, 24), (20, 6)])
async def test_a_new_model_starts_from_a_template_and_keeps_its_comments(size):
    async with using(size=size, look=Look(ascii=True, colors=0)) as user:
        assert size < (80, 24) or "ctrl+n new model" in user.lines[-1]
        await user.press("ctrl+n", "down", "enter", "#", "escape", "e", "ctrl+l")
        assert user.app.workspace.current.text == "#" + templates.text_of("open-road")


@pytest.mark.parametrize("name", templates.NAMES)
def test_each_template_conserves_and_fits_the_editor(name):
    text = templates.text_of(name)
    Path("mine.yaml").write_text(text)
    rule = ncca_tui.load("mine.yaml")
    assert ncca_tui.check(rule)
    assert not rule.warnings
    assert max(map(len, text.splitlines())) <= 69


WRONG_GAS = templates.text_of("lattice-gas").replace('w: "w[0,1]"', 'w: "e[0,1]"')


async def test_the_line_that_is_typed_stays_in_sight_when_a_no_takes_more_room():
    Path("gas.yaml").write_text(templates.text_of("lattice-gas"))
    async with using("gas.yaml") as user:
        await user.press("e")
        await shown(user, "✓ Conserves")
        await user.press(*["down"] * 14, "end", *["left"] * 7, "backspace", "e")
        await shown(user, "w: e[0,1] gives 0")
        await shown(user, 's: "s[-1,0]", w: "e[0,1]"}')
        assert any("before" in line and "after" in line for line in user.lines)


def test_a_no_in_a_gas_leads_with_the_wrong_formula_at_the_cell_that_misses_its_particle(ncca):
    Path("gas.yaml").write_text(WRONG_GAS)
    lines = [line.split() for line in ncca("check", "gas.yaml").out.splitlines()]
    assert [".", ".", "w", ".", ".", "[.]", ".", "."] in lines
    assert ["In", "cell", "(1,", "1)", "w:", "e[0,1]", "gives", "0"] in lines


def test_two_particles_in_one_cell_are_two(ncca):
    Path("gas.yaml").write_text(templates.text_of("lattice-gas").replace("n: n != meet", "n: n"))
    words = ncca("check", "gas.yaml").out
    assert "Each of these two is kept alone" in words
    assert "n: n  gives" in words
