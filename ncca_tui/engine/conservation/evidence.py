"""The kinds of evidence behind a verdict. Each says what it shows, and how."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Snapshot
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.conservation.claim import Claim

Method = Literal["exact", "construction", "sampled"]
Proof = Literal["table", "solver", "theorem"]


@dataclass(frozen=True)
class TableProof:
    """The exact test went through the whole table."""

    conserving: ClassVar[bool | None] = True
    method: ClassVar[Method] = "exact"
    proof: ClassVar[Proof | None] = "table"


@dataclass(frozen=True)
class SolverProof:
    """The solver proved the local identity for all inputs."""

    conserving: ClassVar[bool | None] = True
    method: ClassVar[Method] = "exact"
    proof: ClassVar[Proof | None] = "solver"


@dataclass(frozen=True)
class TheoremProof:
    """A construction built the rule from a source that was checked."""

    conserving: ClassVar[bool | None] = True
    method: ClassVar[Method] = "construction"
    proof: ClassVar[Proof | None] = "theorem"
    statement: str


@dataclass(frozen=True)
class Undecided:
    """So many random configurations kept their total, which proves nothing."""

    conserving: ClassVar[bool | None] = None
    method: ClassVar[Method] = "sampled"
    proof: ClassVar[Proof | None] = None
    count: int
    obstacle: str
    """Why the solver did not decide."""


@dataclass(frozen=True, eq=False)
class Witness(Result):
    """A ring or torus whose total changes in one step."""

    conserving: ClassVar[bool | None] = False
    method: ClassVar[Method] = "exact"
    proof: ClassVar[Proof | None] = None
    claim: Claim
    snapshot: Snapshot
    shortest: bool
    """Whether every configuration with fewer cells was tried, and none would do."""

    JSON_KEYS = ("before", "after", "sum_before", "sum_after", "shortest")

    def as_json(self) -> dict[str, Any]:
        if self.rule.uniform and not self.noise:
            return super().as_json()
        return super().as_json() | {"phase": self.phase, "noise": self.noise}

    @property
    def rule(self) -> Rule:
        return self.claim.rule

    @property
    def cells(self) -> Cells:
        return self.snapshot.cells

    @property
    def next_cells(self) -> Cells:
        return self.rule.schedule.step(self.snapshot)

    @property
    def phase(self) -> int:
        return self.snapshot.time

    @property
    def noise(self) -> dict[str, list[Any]]:
        """For each name, the bit that each cell draws."""
        return {
            name: self.snapshot.draws.get(
                name, np.full(self.cells.shape, int(chance == 1))
            ).tolist()
            for name, chance in self.rule.schedule.probabilities.items()
        }

    @property
    def before(self) -> list[Any]:
        return list(self.rule.states.show(self.cells).tolist())

    @property
    def after(self) -> list[Any]:
        return list(self.rule.states.show(self.next_cells).tolist())

    @property
    def sum_before(self) -> int:
        return int(self.claim.quantity.sums(self.cells[None], self.phase)[0])

    @property
    def sum_after(self) -> int:
        return int(self.claim.quantity.sums(self.next_cells[None], self.phase + 1)[0])


Evidence = TableProof | SolverProof | TheoremProof | Undecided | Witness
