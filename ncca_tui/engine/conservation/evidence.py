"""The kinds of evidence behind a verdict. Each says what it shows, and how."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from ncca_tui.engine.automaton.arrays import Cells
from ncca_tui.engine.automaton.display import Displayable
from ncca_tui.engine.automaton.rule import Rule

Method = Literal["exact", "construction", "sampled"]


@dataclass(frozen=True)
class Covered:
    """The exact test went through the whole table."""

    conserving: ClassVar[bool | None] = True
    method: ClassVar[Method] = "exact"


@dataclass(frozen=True)
class Theorem:
    """A construction built the rule from a source that was checked."""

    conserving: ClassVar[bool | None] = True
    method: ClassVar[Method] = "construction"
    statement: str


@dataclass(frozen=True)
class Trials:
    """So many random configurations kept their total, which proves nothing."""

    conserving: ClassVar[bool | None] = None
    method: ClassVar[Method] = "sampled"
    count: int


@dataclass(frozen=True, eq=False)
class Witness(Displayable):
    """A ring or torus whose total changes in one step."""

    conserving: ClassVar[bool | None] = False
    method: ClassVar[Method] = "exact"
    rule: Rule
    cells: Cells
    shortest: bool
    """Whether every configuration with fewer cells was tried, and none would do."""

    @property
    def before(self) -> list[Any]:
        return list(self.rule.states.show(self.cells).tolist())

    @property
    def after(self) -> list[Any]:
        return list(self.rule.states.show(self.rule.step(self.cells)).tolist())

    @property
    def sum_before(self) -> int:
        return self.rule.states.total(self.cells)

    @property
    def sum_after(self) -> int:
        return self.rule.states.total(self.rule.step(self.cells))


Evidence = Covered | Theorem | Trials | Witness
