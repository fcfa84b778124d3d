"""A screen that shows one of several details, or none."""

from collections.abc import Callable
from typing import Any

from ncca_tui.render.page import Page
from ncca_tui.ui.keys import Hint
from ncca_tui.ui.widgets.illustrated import Illustrated
from ncca_tui.workspace.jobs import Job


class Details(Illustrated):
    def __init__(self, id: str) -> None:
        super().__init__(id)
        self.detail = ""

    def reset(self) -> None:
        super().reset()
        self.detail = ""

    def escape(self) -> bool:
        shown = bool(self.detail)
        self.action_detail("")
        return shown

    def hints(self) -> list[Hint]:
        hints = [hint for hint in super().hints() if hint.label != "step"]
        return [*hints[:1], self.hint("close", "escape"), *hints[1:]] if self.detail else hints

    def action_detail(self, detail: str) -> None:
        self.leave()
        self.discard_run()
        self.detail = "" if detail == self.detail else detail
        self.first_line = 0

    def action_move(self, across: int, down: int) -> None:
        """The arrows scroll the text, even beside a diagram."""
        self.first_line += down

    def when_done(self, page: Page, job: Job[Any], write: Callable[[Any], None]) -> None:
        if job.result is not None:
            write(job.result)
        elif job.error:
            page.text(f"Not shown: {job.error}.", "unsure")
        else:
            self.describe_unfinished(page, job)
