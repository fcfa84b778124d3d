"""The kinds of evidence behind a verdict. Each says what it shows, and how."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.automaton.sources import Noise
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.conservation.claim import Claim

if TYPE_CHECKING:
    from ncca_tui.engine.bodies.formulas.moves import Clash

Method = Literal["exact", "construction", "rounded", "sampled"]
Proof = Literal["table", "solver", "theorem"]


class TableProof:
    """The exact test went through the whole table."""

    conserving: ClassVar[bool | None] = True
    method: ClassVar[Method] = "exact"
    proof: ClassVar[Proof | None] = "table"


class SolverProof:
    """The solver proved the local identity for all inputs."""

    conserving: ClassVar[bool | None] = True
    method: ClassVar[Method] = "exact"
    proof: ClassVar[Proof | None] = "solver"


class NoClash(SolverProof):
    """The solver proved that each particle of a `move` keeps its weight, and ends alone."""


@dataclass(frozen=True)
class EachSubstep:
    """Every substep keeps the sum by itself."""

    conserving: ClassVar[bool | None] = True
    method: ClassVar[Method] = "exact"

    proof: Proof


@dataclass(frozen=True)
class WithRepeatingMarks:
    """The claim was proved for the marks as their formulas make them, on whole periods of those."""

    conserving: ClassVar[bool | None] = True
    method: ClassVar[Method] = "exact"
    proof: Proof
    tile: tuple[int, ...]


@dataclass(frozen=True)
class ToWorkingPrecision:
    """The mean change is 0 for the chances as they were rounded."""

    conserving: ClassVar[bool | None] = True
    method: ClassVar[Method] = "rounded"
    proof: Proof
    tile: tuple[int, ...] | None
    """The period of the marks, if the proof rests on that."""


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
    """Why it was not decided."""
    is_too_large: bool = True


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
    in_the_open: bool = False
    """Whether it is a scene, with empty room around it."""

    JSON_KEYS = ("before", "after", "sum_before", "sum_after", "shortest")

    def as_json(self) -> dict[str, Any]:
        found = super().as_json()
        if not self.rule.uniform or self.noise:
            found |= {"phase": self.phase, "noise": self.noise}
        if self.rule.schedule.marks:
            found["time"] = self.snapshot.time
        if self.claim.on_average:
            found["mean_change"] = str(self.mean_change)
        elif self.clash:
            places = [place[0] if len(place) == 1 else place for place in self.clash]
            found["clash"] = {"from": places[:2], "to": places[2]}
        return found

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
        return self.snapshot.time % self.rule.schedule.period

    @property
    def noise(self) -> dict[str, list[Any]]:
        """For each noise and mark, what each cell has."""
        return {name: values.tolist() for name, values in self.draws.items()}

    @property
    def draws(self) -> dict[str, Cells]:
        """The same as arrays. A value that cannot be drawn acts as one that can, which is given."""
        zeros = np.zeros(self.cells.shape, np.uint8)
        return {
            name: np.take(source.stand_ins, self.snapshot.draws.get(name, zeros))
            for name, source in self.rule.schedule.sources.items()
            if name in self.snapshot.draws or isinstance(source, Noise)
        }

    @cached_property
    def clash(self) -> "Clash | None":
        """Two particles of a `move` that end on one cell, in the first substep that has any."""
        schedule = self.rule.schedule
        if schedule.statement_at(self.phase) is None:
            return None
        from ncca_tui.engine.automaton.substeps import substeps_of
        from ncca_tui.engine.bodies.formulas.moves import Movement

        snapshot = self.snapshot
        for part in substeps_of(schedule) or [schedule]:
            statement = part.statement_at(self.phase)
            found = statement.clash_in(snapshot) if isinstance(statement, Movement) else None
            if found:
                return found
            snapshot = snapshot._replace(cells=part.step(snapshot))
        return None

    @cached_property
    def scene(self) -> "Witness | None":
        """The same fault among a few particles on an empty torus, none of which can be spared."""
        from ncca_tui.engine.conservation.examples.scene import scene_of
        from ncca_tui.engine.conservation.examples.with_real_marks import occurring_scene

        find = scene_of if self.rule.schedule.every_draw_occurs else occurring_scene
        found = find(self.claim, self.snapshot)
        scene = found and Witness(self.claim, found, shortest=False, in_the_open=True)
        return None if scene is None or scene.is_within_rounding else scene

    @property
    def is_within_rounding(self) -> bool:
        """Whether its mean change may be only an error in the probabilities' last digits."""
        if not self.claim.on_average:
            return False
        # The mean of a cell's share is linear in each chance, of which it has only so many.
        chances = limits.AVERAGED_DRAWS.most
        sensitivity = 2 * self.cells.size * self.claim.quantity.largest * chances
        return abs(self.mean_change) <= sensitivity * self.rule.schedule.rounding_error

    @property
    def mean_change(self) -> Fraction:
        """The change of the sum over all draws, if the claim is about that."""
        (scaled,) = self.claim.changes(self.snapshot.part(None)).tolist()
        return Fraction(scaled, self.claim.scale(self.phase))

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


Evidence = (
    TableProof
    | EachSubstep
    | SolverProof
    | WithRepeatingMarks
    | ToWorkingPrecision
    | TheoremProof
    | Undecided
    | Witness
)
