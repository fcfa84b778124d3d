import re
from pathlib import Path

import pytest

import ncca_tui
from ncca_tui.storage import library
from tests.ui.driving import using

HOST_STEPS_TO_A_GUEST_STEP = 60
"""For rule 110 in the universal host."""


def decoded_steps(user):
    return int(re.search(r"✓ decoding matches for (\d+) guest steps", user.text)[1])


async def test_the_tour():
    async with using() as user:
        await user.press("down", "enter", "3")
        assert "names but no numbers" in user.text
        await user.press("enter")
        assert "Conserves with a=0, b=3, c=1" in user.text
        await user.press("enter")
        assert "a a b | a a a → +1" in user.text
        await user.press("4")
        assert "Completed to the states 0..3, filling the gap 2" in user.text
        await user.press("enter")
        assert user.shows_a_full_diagram
        await user.answer("s", "done")
        assert "(unsaved)" not in user.lines[0]
        await user.press("u", "u")
        assert user.rule.states.values is None
    saved = ncca_tui.load("done.yaml")
    assert list(saved.states) == [0, 1, 2, 3]
    assert saved.n == 7
    assert ncca_tui.check(saved).conserving


async def test_keys_that_arrive_in_one_burst_keep_their_order():
    async with using("110") as user:
        await user.hit(
            "o", *"199", "backspace", "backspace", *"84", "enter", "2", ".", ".", ",", "3"
        )
        await user.settle()
        assert "1 | 0 → +1" in user.text
        diagram = user.app.panes["diagram"]
        assert diagram.time == diagram.screenful + 1


async def test_the_filter_takes_command_keys_as_text():
    async with using() as user:
        await user.press("/", *"quick")
        assert "Quick-start traffic" in user.text
        assert "burgers" not in user.text
        await user.press("3")
        assert "No rule matches" in user.text
        await user.press("backspace", "enter")
        assert user.rule.name == "Quick-start traffic"
        assert user.app.pane.id == "diagram"


async def test_all_three_folders_are_listed_and_a_broken_file_hides_no_other():
    library.user_folder().mkdir(parents=True)
    ncca_tui.save(ncca_tui.load("226"), library.user_folder() / "zz-kept.yaml")
    ncca_tui.save(ncca_tui.load("30"), "zz-fine.yaml")
    Path("zz-bad.yaml").write_text("states: 2\nradius: x\nwolfram: 1")
    async with using() as user:
        await user.press("/", "z", "z")
        rows = [" ".join(line[:34].split()) for line in user.lines[3:8]]
        assert rows == [
            "This folder",
            "zz-bad ! broken",
            "zz-fine ✗ does not",
            "Your folder",
            "zz-kept ✓ conserves",
        ]
        assert "zz-bad.yaml, line 2: the radius" in user.text
        await user.press("enter")
        assert "Edit zz-bad" in user.text


async def test_a_counterexample_opens_in_the_diagram():
    async with using("232") as user:
        await user.press("3")
        assert "before 0 1 0 sum 1 after 0 [0] 0 sum 0" in user.text
        await user.press("enter")
        assert "13 cells, a counterexample" in user.text
        assert "← total 0 (-1)" in user.text
        await user.press("escape")
        assert "80 cells" in user.text


async def test_the_five_steps():
    async with using("heavy-shift") as user:
        await user.press("4", "w")
        for step in ("Step 1.", "Step 2.", "Step 3.", "Step 4.", "Step 4.", "Step 5."):
            await user.press(".")
            assert step in user.text
        await user.press("enter")
        assert user.rule.q == 4
        assert user.rule.n == 4


async def test_the_simulation_checks_as_it_runs():
    async with using("110") as user:
        await user.press("5")
        opened_at = user.time
        await user.press(".", ".")
        assert f"decoding matches for {opened_at + 2} guest steps" in user.text
        total = user.app.pane.views[0].history.start.sum()
        assert f"Host total {total}, as at the start" in user.text
        await user.press("v")
        assert "0 → 3 1" in user.text
        await user.press("enter")
        assert "✓ conserves" in user.lines[0]


@pytest.mark.parametrize(
    ("rule", "screen", "reason", "way"),
    [
        ("two-lanes", "4", "names but no numbers", "relabel"),
        ("110", "4", "this one does not conserve", "relabel"),
        ("bml", "5", "this rule has phases", "conservation"),
        ("184", "4", "no gaps", "completion"),
        ("110", "6", "forced equal: 0 and 1", "simulation"),
    ],
)
async def test_a_screen_that_does_not_apply_offers_a_way_on(rule, screen, reason, way):
    async with using(rule) as user:
        await user.press(screen)
        assert reason in user.text
        await user.press("enter")
        assert user.app.pane.id == way
        assert reason not in user.text


async def test_long_work_shows_progress_leaves_the_keys_live_and_stops(monkeypatch):
    def endless(rule, progress):
        while True:
            progress("Thinking", 0.25)

    async with using("184") as user:
        opened_at = user.time
        with monkeypatch.context() as patch:
            patch.setattr("ncca_tui.ui.screens.relabel.screen.relabel", endless)
            await user.hit("6")
            await user.until(lambda: "Thinking… " in user.text and "25%" in user.text)
            await user.hit("2", ".")
            await user.until(lambda: f"t={opened_at + 1} " in user.text)
            await user.hit("6")
            await user.press("escape")
            assert "Stopped" in user.text
        await user.press("enter")
        assert "Conserves with 0=0, 1=1" in user.text


async def test_help_lists_the_keys_of_the_screen():
    async with using("184") as user:
        await user.press("?")
        assert "Help: Diagram" in user.text
        assert "space Play or pause" in user.text
        await user.press("escape")
        assert user.shows_a_full_diagram


async def test_the_universal_host_zooms_and_decodes():
    async with using("110") as user:
        await user.press("5", "m")
        assert "the one fixed conserving rule" in user.text
        steps = decoded_steps(user)
        assert user.time == steps * HOST_STEPS_TO_A_GUEST_STEP
        marked = [number for number, line in enumerate(user.lines) if "▐" in line]
        last_row = max(number for number, line in enumerate(user.lines) if set(line) & set("▀▄█"))
        assert marked == list(range(last_row - 1, last_row + 1))
        await user.press(">", "Z", "Z")
        assert decoded_steps(user) == steps + 1
        assert user.time == (steps + 1) * HOST_STEPS_TO_A_GUEST_STEP
        assert "zoom 1:2" in user.text
        pane = user.app.pane
        shown = 2 * pane.picture_size[0]
        assert f"{shown} of {pane.views[0].shape[0]} host cells" in user.text


async def test_the_universal_hosts_first_run_keeps_its_start(monkeypatch):
    monkeypatch.setattr("ncca_tui.engine.simulation.decoding._HOST_BYTES", 2 * 10**6)
    async with using("110") as user:
        await user.press("5", "m")
        history = user.app.pane.views[0].history
        assert decoded_steps(user) == (history.capacity - 1) // HOST_STEPS_TO_A_GUEST_STEP
        await user.press("home")
        assert user.app.pane.views[0].history is history
        assert user.time == user.app.pane.screenful
