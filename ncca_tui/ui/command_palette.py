"""The command palette: every declared key of every screen, found by the words that describe it."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Protocol, cast

from textual.app import App
from textual.command import DiscoveryHit, Hit, Hits, Provider
from textual.content import Content

from ncca_tui.ui.keys import declared
from ncca_tui.ui.widgets.pane import Pane


class Host(Protocol):
    pane: Pane
    panes: dict[str, Pane]

    async def run_command(self, owner: Pane | App[None], action: str) -> None: ...


def commands(app: App[None]) -> Iterator[DiscoveryHit]:
    """Yield the current screen's commands, then the app's, then those of the other screens."""
    host = cast(Host, app)
    others = [pane for pane in host.panes.values() if pane is not host.pane]
    owners: list[Pane | App[None]] = [host.pane, app, *others]
    for owner in owners:
        for binding in declared(type(owner)):
            if binding.action not in ("command_palette", "quit"):
                title = ("" if owner is app else f"{owner.TITLE}: ") + binding.description
                shown = Content.assemble(title, (f"  {binding.key_display}", "bold $primary"))
                yield DiscoveryHit(shown, partial(host.run_command, owner, binding.action), title)


class Commands(Provider):
    async def discover(self) -> Hits:
        for command in commands(cast(App[None], self.app)):
            yield command

    async def search(self, query: str) -> Hits:
        """Find commands with every word. Whole words rank first, so "star" beats "start"."""
        wanted = query.casefold().split()
        for place, command in enumerate(commands(cast(App[None], self.app)), start=2):
            title = (command.text or "").casefold()
            if all(word in title for word in wanted):
                whole = len(set(wanted) & set(re.findall(r"\w+", title)))
                yield Hit(whole + 1 / place, command.display, command.command, command.text)
