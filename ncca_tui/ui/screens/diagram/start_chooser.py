"""The keys that choose the first configuration of the current rule."""

import math
from collections.abc import Callable
from dataclasses import replace

from ncca_tui.engine.base import limits
from ncca_tui.engine.cells.start import Start, size_text
from ncca_tui.engine.loading import text as texts
from ncca_tui.engine.running.plane import shape_for
from ncca_tui.render.wording import terms
from ncca_tui.storage.start_files import read_start
from ncca_tui.ui.actions.asking import ask
from ncca_tui.ui.keys import key
from ncca_tui.ui.widgets.pane import Part
from ncca_tui.ui.widgets.player import Player


class StartChooser(Part[Player]):
    BINDINGS = [
        key("i", "type_start", "Type the start", "start"),
        key("w", "ask_size", "Set the width, or the size of the grid", "width"),
        key("d", "ask_occupancy", "Set the occupancy of a random start", "occupancy"),
        key("S", "ask_seed", "Set the seed of a random start"),
    ]

    def __init__(self, pane: Player, end_painting: Callable[[], str]) -> None:
        super().__init__(pane)
        self._end_painting = end_painting

    def _use(self, start: Start) -> None:
        notes = [self._end_painting()]
        if self.shell.workspace.choose_start(start):
            notes.append(f"{self.pane.key_for('go_back')} brings back the start that you made.")
        notes.append("; ".join(start.warnings))
        self.shell.say(" ".join(filter(None, notes)), "unsure" if start.warnings else "")

    def _checked(self, start: Start) -> Start:
        shape = shape_for(start, self.rule, 0, (1, 1))
        self.rule.schedule.require_fit(shape)
        limits.SHOWN_CELLS.enforce(math.prod(shape))
        start.require_fit(shape)
        return start

    def _random(self, density: float | None = None, seed: int | None = None) -> Start:
        start = self.pane.document.start
        if start.cells is not None and start.snug:
            start = replace(start, width=None, height=None)
        return start.adjusted(density=density, seed=start.seed if seed is None else seed)

    def action_reseed(self) -> None:
        self._use(self._random(seed=self.pane.document.start.seed + 1))

    async def action_ask_seed(self) -> None:
        def seeded(text: str, _: object) -> Start:
            return self._random(seed=texts.integer(text, "the seed"))

        hint = "A whole number. The same seed, size and occupancy give the same run."
        await ask(self.shell, "Seed", hint, str(self.pane.document.start.seed), seeded, self._use)

    async def action_ask_occupancy(self) -> None:
        def filled(text: str, _: object) -> Start:
            return self._random(density=texts.fraction(text, "the occupancy"))

        hint = "The share of cells that are not empty, such as 0.3 or 30%."
        current = f"{self.pane.document.start.share(self.rule.states):.3g}"
        await ask(self.shell, "Occupancy", hint, current, filled, self._use)

    async def action_ask_size(self) -> None:
        start = self.pane.document.start
        is_line = self.rule.dimension == 1

        def resized(text: str, _: object) -> Start:
            if not text.strip():
                return replace(start, width=None, height=None, corner=None)
            sizes = [texts.integer(part, "a size", least=1) for part in text.lower().split("x")]
            return self._checked(start.adjusted(sizes[-1], None if is_line else sizes[0]))

        hint = "The number of cells." if is_line else "Rows x columns, such as 40x80."
        hint += " Leave it empty to fit the screen."
        suggested = size_text(self.pane.views[0].shape[-2:]) if self.pane.views else ""
        await ask(self.shell, "Width" if is_line else "Size", hint, suggested, resized, self._use)

    async def action_type_start(self) -> None:
        rule = self.rule

        def typed(text: str, _: object) -> Start:
            middle = text.strip().removeprefix("...").removesuffix("...")
            start = read_start(middle, rule)
            return self._checked(replace(start, snug=start.snug and middle == text.strip()))

        rows = "" if rule.dimension == 1 else ", with / between rows"
        hint = (
            f"Cells {terms.typed_states(rule.states)}{rows}, or @FILE. They are the whole "
            "ring or grid; end with ... to put them in the middle of an empty one."
        )
        await ask(self.shell, "Start", hint, "", typed, self._use)
