"""Driving the app by keyboard, and reading what it shows."""

import asyncio
import re
import time
from contextlib import asynccontextmanager

from textual import events
from textual.keys import _character_to_key

from ncca_tui.render.look import Look
from ncca_tui.ui.app import Explorer
from ncca_tui.ui.screens.rules import catalog
from ncca_tui.workspace.document import Document

_read_card = catalog._card
_LIBRARY_CARDS = {}


def _card(entry, progress):
    """Check each library rule once, and not again in every test that passes the Rules screen."""
    if entry.shelf != "library":
        return _read_card(entry, progress)
    if entry not in _LIBRARY_CARDS:
        _LIBRARY_CARDS[entry] = _read_card(entry, progress)
    return _LIBRARY_CARDS[entry]


catalog._card = _card


class User:
    def __init__(self, app, pilot):
        self.app = app
        self.pilot = pilot

    async def hit(self, *keys):
        """Press keys without waiting for any work that they start."""
        for key in keys:
            character = key if len(key) == 1 else " " if key == "space" else None
            self.app.post_message(
                events.Key(_character_to_key(key) if len(key) == 1 else key, character)
            )
        await self.pilot.pause(0)

    async def settle(self):
        await self.pilot.pause(0)
        while any(not worker.is_finished for worker in self.app.workers):
            await asyncio.gather(
                *(worker.wait() for worker in self.app.workers), return_exceptions=True
            )
            await self.pilot.pause(0)
        while getattr(self.app.pane, "catching_up", False) and self.app.is_running:
            await self.pilot.pause()
        await self.pilot.pause(0)

    async def press(self, *keys):
        for key in keys:
            await self.hit(key)
            await self.settle()

    async def answer(self, key, text):
        await self.press(key)
        await self.hit("backspace", *text)
        await self.press("enter")

    async def until(self, condition):
        async with asyncio.timeout(30):
            while not condition():
                await self.pilot.pause()

    @property
    def lines(self):
        return [strip.text for strip in self.app.screen._compositor.render_strips()]

    @property
    def text(self):
        """The screen with line breaks taken out, so that wrapped sentences can be found."""
        return " ".join(" ".join(self.lines).replace("│", " ").split())

    @property
    def time(self):
        """Read the time from the status line."""
        return int(re.search(r"[‖▶] t=(\d+)", self.text)[1])

    @property
    def shows_a_full_diagram(self):
        return self.app.pane.id == "diagram" and self.time == self.app.pane.screenful > 0

    @property
    def rule(self):
        return self.app.workspace.current.rule


@asynccontextmanager
async def using(rule=None, size=(80, 24), look=Look(), draw=None):  # noqa: B008
    app = Explorer(rule and Document.named(rule), look, draw)
    async with app.run_test(size=size) as pilot:
        user = User(app, pilot)
        await user.settle()
        yield user


def wait_until(terminal, condition):
    """Read from a real terminal until the condition holds, and return its value."""
    deadline = time.monotonic() + 30
    while True:
        outcome = condition()
        if outcome:
            return outcome
        assert time.monotonic() < deadline, terminal.text
        terminal.read(0.05)


def wait_for_diagram(terminal):
    """Wait until a paused diagram has filled a real terminal, and return its time."""
    status = re.compile(r"‖ t=([1-9]\d*) +(no )?total")
    return int(wait_until(terminal, lambda: status.search(terminal.text))[1])
