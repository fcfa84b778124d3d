"""Something that is measured in the background, and can be shown before it is done."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import NamedTuple

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.measuring.points.sweeps import Sweep
from ncca_tui.render.page import Page
from ncca_tui.render.plots.pictures import Picture
from ncca_tui.workspace.document import MeasuredRun


class Choices(NamedTuple):
    """All that the keys of the screen set. Equal choices give the same study."""

    is_flow: bool
    sweeps: tuple[Sweep, ...] = ()
    width: int | None = None
    seed: int = 0
    branches: bool = False


class Study(ABC):
    """Its job replaces its result as that grows. The screen only reads it."""

    def __init__(self, rule: Rule, choices: Choices) -> None:
        self.rule = rule
        self.choices = choices
        self.selected: Hashable = None
        """The point that the arrows have picked."""

    @abstractmethod
    def work(self, progress: Progress) -> bool: ...

    @abstractmethod
    def pictures(self, for_paper: bool = False) -> list[Picture]:
        """List what there is so far, the most telling first. For a paper nothing is filled in."""

    @abstractmethod
    def describe_head(self, page: Page) -> None: ...

    @abstractmethod
    def describe_foot(self, page: Page, stopped: bool) -> None:
        """Give the values of the selected point, and say how they were got."""

    @abstractmethod
    def move(self, across: int, down: int) -> None: ...

    @abstractmethod
    def selected_run(self) -> MeasuredRun | None: ...

    @abstractmethod
    def csv(self) -> str: ...

    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def width(self) -> int | None: ...
