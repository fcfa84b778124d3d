"""Slow links, and terminals with few colours or few characters."""

import random
import re

import numpy as np
import pyte
import pytest

import ncca_tui
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.running.history import History
from ncca_tui.render.ansi import line_text
from ncca_tui.render.look import Look
from ncca_tui.render.painter import Painter
from ncca_tui.render.palette import state_colors
from ncca_tui.render.view import View
from ncca_tui.ui.command_palette import commands
from ncca_tui.ui.keys import declared
from ncca_tui.ui.terminal.mirror import Mirror
from tests.terminal import NCCA, Terminal
from tests.ui.driving import using

LOOKS = [
    Look(colors, ascii, dark)
    for colors in (0, 16, 256, 2**24)
    for ascii, dark in ((0, 0), (0, 1), (1, 1))
]
# Protanopia and deuteranopia in linear RGB: Machado, Oliveira and Fernandes (2009), severity 1.
COLOR_BLIND = np.array(
    [
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    ]
)


def identity(states):
    return read_yaml(f"states: {states}\nradius: 0\ntable: {{}}\ndefault: keep")


def shown(output, width):
    screen = pyte.Screen(width, 2)
    pyte.Stream(screen).feed(output)
    return [[screen.buffer[y][x] for x in range(width)] for y in range(2)]


@pytest.mark.parametrize("look", LOOKS, ids=str)
@pytest.mark.parametrize("q", [2, 5, 90])
def test_every_state_looks_different(q, look):
    painter = Painter.for_rule(identity(q), look)
    text = line_text(painter.draw(np.tile(np.arange(q), (2, 1)))[0], look)
    cells = shown(text, q)[0]
    looks = {("█", c.bg) if c.data == " " else (c.data, c.fg) for c in cells}
    assert len(looks if look.colors else {cell.data for cell in cells}) == q
    assert text.isascii() or not look.ascii


def test_half_blocks_show_both_rows():
    picture = np.random.default_rng(0).integers(5, size=(2, 70))
    painter = Painter.for_rule(identity(5), Look())
    cells = shown(line_text(painter.draw(picture)[0], Look()), 70)[0]
    halves = [[c.fg if c.data in inked else c.bg for c in cells] for inked in ("▀█", "▄█")]
    assert halves == [[painter.colors[state][1:] for state in row] for row in picture]


@pytest.mark.parametrize("dark", [True, False])
@pytest.mark.parametrize("states", ["2", "5", "[a, b, c, d, e]"])
def test_colours_stay_apart_for_red_green_blind_eyes(states, dark):
    colors = state_colors(identity(states), Look(dark=dark))
    linear = (np.array([list(bytes.fromhex(color[1:])) for color in colors]) / 255) ** 2.2
    for eye in COLOR_BLIND:
        seen = np.clip(linear @ eye.T, 0, 1) ** (1 / 2.2) * 255
        apart = np.linalg.norm(seen[:, None] - seen, axis=2)
        assert apart[np.triu_indices(len(colors), 1)].min() > 40


@pytest.mark.parametrize("most", [1, 60, float("inf")])
def test_the_mirror_ends_on_the_same_screen_however_it_is_portioned(most):
    chance = random.Random(0)
    styles = [f"38;2;{a};0;0;48;2;0;{b};0" for a in (1, 2) for b in (3, 4)]
    styles += ["38;5;9;48;5;20", "1;38;5;9;48;5;20", "7", "31;42"]
    screens = [pyte.Screen(30, 4) for _ in range(2)]
    direct, mirrored = map(pyte.Stream, screens)
    mirror = Mirror()
    for turn in range(150):
        texts = chance.choices(["abcd", "    ", "▀▄█ ", "▀▀▀▀", "a  b", "車車"], k=7)
        spans = (f"\x1b[{chance.choice(styles)}m{text}\x1b[0m" for text in texts)
        frame = f"\x1b[{chance.randint(1, 4)};1H{''.join(spans)}"
        direct.feed(frame)
        assert mirror.take(frame)
        mirrored.feed(mirror.portion(most))
        if turn % 5 == 0:
            for _ in range(200):
                mirrored.feed(mirror.portion(most))
            assert not mirror.behind
            assert looks(screens[0]) == looks(screens[1])
            assert mirror.take(frame)
            assert mirror.portion(most) == ""
    assert not mirror.take("\x1b]52;c;abc\x07")


@pytest.mark.parametrize("most", [1, 300, float("inf")])
def test_a_many_coloured_line_arrives_whole_in_far_fewer_bytes(most):
    painter = Painter.for_rule(identity(4), Look())
    (line,) = painter.draw(np.random.default_rng(0).integers(4, size=(2, 200)))
    frame = "\x1b[1;1H" + "".join(line_text([span], Look()) for span in line)
    mirror = Mirror()
    assert mirror.take(frame)
    sent = "".join(iter(lambda: mirror.portion(most), ""))
    screens = [pyte.Screen(200, 2) for _ in range(2)]
    for screen, output in zip(screens, (frame, sent), strict=True):
        pyte.Stream(screen).feed(output)
    assert looks(screens[0]) == looks(screens[1])
    assert most == 1 or len(sent.encode()) < 0.6 * len(line_text(line, Look()).encode())


def looks(screen):
    """The ink of a plain space cannot be seen."""
    cells = (screen.buffer[y][x] for y in range(screen.lines) for x in range(screen.columns))
    return [
        cell._replace(fg="") if cell.data == " " and not cell.reverse else cell for cell in cells
    ]


def test_text_goes_before_pictures():
    mirror = Mirror()
    mirror.take("".join(f"\x1b[{y};1H" + "▀▄" * 100 for y in range(1, 40)) + "\x1b[40;1Hstatus")
    assert "status" in mirror.portion(100)


def test_a_sweep_changes_two_lines_at_most_where_scrolling_changes_all():
    history = History(ncca_tui.load(30), np.random.default_rng(0).integers(2, size=60, dtype="u1"))
    for _ in range(100):
        history.extend()

    def most_changed(sweep):
        view = View(history, Look())
        frames = [view.lines(time, 60, 10, sweep) for time in range(19, 100)]
        return max(sum(map(list.__ne__, *frames[at : at + 2])) for at in range(80))

    assert most_changed(True) == 2
    assert most_changed(False) == 10


def test_over_ssh_it_sweeps_and_a_paused_app_is_silent():
    with Terminal(*NCCA, "30", SSH_CONNECTION="x") as terminal:
        terminal.expect("25/s, sweep")
        while terminal.read(0.7):
            pass
        assert terminal.read(1.5) == b""


@pytest.mark.parametrize(
    ("env", "absent"),
    [
        ({"NO_COLOR": "1"}, rb"\x1b\[(?:[0-9]+;)*[349][0-8][;m]"),
        ({"TERM": "xterm", "COLORTERM": ""}, rb"[34]8;[25];"),
        ({"COLORTERM": ""}, rb"[34]8;2;"),
        ({"LC_ALL": "en_US.ISO-8859-1"}, rb"[\x80-\xff]|\\u2"),
    ],
)
def test_a_modest_terminal_gets_nothing_that_it_cannot_show(env, absent):
    with Terminal(*NCCA, "burgers", **env) as terminal:
        for keys, wanted in [(b"", "t="), (b"\xff3f", "closed"), (b"7", "144"), (b"?", "Help")]:
            terminal.send(keys)
            terminal.expect(wanted)
        assert not re.search(absent, terminal.output)


async def test_the_palette_has_every_action_and_runs_one_on_another_screen():
    async with using("184") as user:
        app = user.app
        await user.press("2")
        titles = {command.text for command in commands(app)}
        for pane in app.panes.values():
            assert {f"{pane.TITLE}: {key.description}" for key in declared(type(pane))} <= titles
        await user.press("ctrl+p")
        await user.hit(*"flow against")
        await user.until(lambda: "Go on to the flow" in user.text)
        await user.press("enter")
        await user.until(lambda: "orbits closed" in user.text)


async def test_every_screen_survives_the_smallest_size_and_fills_the_largest():
    async with using("convoys") as user:
        for screen in "12345678":
            await user.press(screen)
            await user.pilot.resize_terminal(20, 5)
            await user.settle()
            assert "".join(user.lines[2:4]).strip()
            await user.pilot.resize_terminal(200, 50)
            await user.settle()
            assert screen in "368" or any(line[150:].strip() for line in user.lines[35:46])
