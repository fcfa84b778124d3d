"""Seeded random keys and resizes, on every screen, kind of rule and kind of terminal."""

import os
import random
from pathlib import Path

import pytest

from ncca_tui.render.look import Look
from ncca_tui.ui.keys import declared
from ncca_tui.ui.widgets.bars import Notice
from tests.ui.driving import using

FILES = {
    "one.yaml": "states: 1\nradius: 1\nwolfram: 0",
    "ninety.yaml": "states: 90\nradius: 1\nformula: (x[-1] + x[1]) % 90",
    "wide.yaml": "states: 3\nradius: 12\nformula: x[-12]",
    "alone.yaml": "states: [-7, 1000000000000000000000]\nradius: 0\nlookup: '10'",
    "open.yaml": 'states: 2\nradius: 1\ntable: {1 0 _: 1}\ndefault: "?"',
    "odd.yaml": 'name: "[/]\\e[2J界"\nstates: {"[b]": 0, 界: 2}\nneighborhood: [2,-1]\nwolfram: 3',
}
RULES = [
    "184",
    "charges",
    "moreira-example",
    "universal",
    "life",
    "hpp-sites",
    "drift-3d",
    "nasch,vmax=2",
    "block-sand",
    *FILES,
]
LOOKS = [Look(), Look(256, dark=False), Look(16), Look(0), Look(0, ascii=True)]
SIZES = [(80, 24), (80, 24), (132, 36), (20, 5), (41, 11), (57, 7)]
TYPED = ["", "0", "1", "7", "0.5", "0110", "0,1", "184", "a=1", "-1", "9x9", "[/]", "out", "o.png"]
LEAVE_THE_APP = {"q", "ctrl+c", "ctrl+q", "E", "ctrl+p"}
# Set this for a longer hunt than the test suite can afford.
ROUNDS = int(os.environ.get("NCCA_RANDOM_ROUNDS", "1"))


def keys_of(owner):
    keys = (key for binding in declared(type(owner)) for key in binding.key.split(","))
    return [key for key in keys if key not in LEAVE_THE_APP]


async def wander(user, chance):
    app = user.app
    if len(app.screen_stack) > 1:
        await user.hit(
            *chance.choice(TYPED), *chance.choices(["enter", "ctrl+s", "down", "y"], k=2)
        )
        await user.hit("escape")
        return
    turn = chance.random()
    if turn < 0.05:
        await user.pilot.resize_terminal(*chance.choice(SIZES))
    else:
        await user.hit(*chance.choices(keys_of(app if turn < 0.15 else app.pane), k=2))


def own_lines(user):
    """The lines with text between the tabs and the key bar."""
    return [line for line in user.lines[2:-1] if line.strip()]


def dismiss_notice(app):
    """Says whether it has left the screen."""
    app.say("")
    return not app.query_one(Notice).region


async def assert_not_empty(user):
    """A screen shows something of its own, and where there is room, more than a heading."""
    width, height = user.app.size
    least = 2 if width >= 80 and height >= 24 else 1
    # A notice would pass for the screen's text, or cover it. The next key would dismiss it anyway.
    await user.until(lambda: dismiss_notice(user.app))
    if len(own_lines(user)) < least:
        # The layout may be a frame behind a change of screen or size.
        await user.pilot.pause()
    assert len(own_lines(user)) >= least, "\n".join(user.lines)


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize("rule", RULES)
async def test_no_crash_no_hang_and_no_empty_screen(rule, seed):
    for name, text in FILES.items():
        Path(name).write_text(text)
    chance = random.Random(f"{rule} {seed}")
    look = LOOKS[(RULES.index(rule) + seed) % len(LOOKS)]
    async with using(rule, look=look, draw=chance.choice(["scroll", "sweep"])) as user:
        # Neighbouring rules, and further rounds, take turns with the screens.
        for screen in ("246", "238", "571")[(RULES.index(rule) + seed) % 3]:
            await user.hit("escape", "escape", screen)
            for _ in range(4):
                await wander(user, chance)
                assert user.app.is_running
                assert all(map(str.isprintable, user.lines))
                if len(user.app.screen_stack) == 1:
                    await assert_not_empty(user)
        user.app.jobs.stop_all()
