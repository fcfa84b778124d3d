"""The one rule type that everything takes and every construction returns."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from ncca_tui.engine.automaton.body import Appearance, Body, Rewired
from ncca_tui.engine.automaton.boundary import Boundary
from ncca_tui.engine.automaton.equality import Behaviour
from ncca_tui.engine.automaton.observable import Observable
from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.automaton.schedule import LocalRule, Schedule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.automaton.sources import Noise, Source
from ncca_tui.engine.automaton.written import Keys
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, checked_cells, frozen
from ncca_tui.engine.base.errors import InputError, NotApplicableError, open_entries_error
from ncca_tui.engine.base.results import Displayable
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.space.neighborhood import Neighborhood


@dataclass(frozen=True, eq=False)
class Model:
    """The keys that stated a rule, where its table would lose parameters or a schedule."""

    keys: Keys
    states: States
    local: Body | Schedule
    parameters: Mapping[str, Fraction]
    document: Any
    """What it was read from, to be read again with other parameters."""
    place: str | None
    settings: Mapping[str, str] = field(default_factory=dict)
    """The parameters that were set to other values than the document's."""
    format: int = 1
    """The oldest file format that has all that it uses."""
    boundary: Boundary = ()
    """The one that its keys state."""
    quantities: Mapping[str, Quantity] = field(default_factory=dict)
    scope: Any = None
    """The names that its formulas use, for further quantities."""
    observables: Mapping[str, Observable] = field(default_factory=dict)

    @classmethod
    def derived(
        cls,
        recipe: Keys,
        states: States,
        local: Schedule,
        boundary: Boundary,
        quantities: Mapping[str, Quantity],
        observables: Mapping[str, Observable],
    ) -> "Model":
        """Make the model of a construction, whose formulas may use the names of its origin."""
        origin = recipe["from"].model
        made = cls({"derived": recipe}, states, local, {}, None, None)
        scope = origin.scope if origin else None
        made = replace(made, boundary=boundary, scope=scope)
        return replace(made, quantities=quantities, observables=observables)


@dataclass(frozen=True, eq=False)
class Rule(Displayable):
    """A cellular automaton: states, a neighbourhood, and a body or a schedule of bodies."""

    states: States
    neighborhood: Neighborhood
    local: Body | Schedule
    name: str = "Unnamed rule"
    description: str = ""
    source: str = ""
    colors: tuple[str | None, ...] | None = None
    """One "#rrggbb" for each state, or None where the palette chooses."""
    initial: Start = field(default=Start())
    warnings: tuple[str, ...] = ()
    """What looked like a mistake in the file that this rule was read from."""
    model: Model | None = None
    boundary: Boundary = ()
    """The ends of its runs. Verdicts, and `step`, are about the rule on a torus."""

    def __post_init__(self) -> None:
        if self.model and self.model.local is not self.local:
            object.__setattr__(self, "model", None)
        # Only the keys of a model can state an end that draws.
        if not self.model and any(end.draws for end in self.boundary):
            object.__setattr__(self, "boundary", ())

    @property
    def q(self) -> int:
        return len(self.states)

    @property
    def n(self) -> int:
        return len(self.neighborhood)

    @property
    def dimension(self) -> int:
        return self.neighborhood.dimension

    @property
    def weights(self) -> tuple[int, ...] | None:
        return self.states.weights() if self.states.weighed else None

    @property
    def parameters(self) -> dict[str, int | float]:
        exact = self.model.parameters if self.model else {}
        # A float has no fraction left past 2^53, and cannot hold the largest numbers at all.
        return {
            name: float(value) if value % 1 and abs(value) < 2**53 else int(value)
            for name, value in exact.items()
        }

    @property
    def quantities(self) -> Mapping[str, Quantity]:
        return self.model.quantities if self.model else {}

    @property
    def observables(self) -> Mapping[str, Observable]:
        return self.model.observables if self.model else {}

    @property
    def names_read(self) -> list[str]:
        """The names of the noise and marks that a run depends on."""
        return [*self.schedule.noise, *(name for end in self.boundary for name, _ in end.draws)]

    @property
    def sources_read(self) -> list[Source]:
        return [self.schedule.sources[name] for name in self.names_read]

    @property
    def is_random(self) -> bool:
        return any(isinstance(source, Noise) for source in self.sources_read)

    @property
    def is_bare(self) -> bool:
        """Whether it has no quantity, observable or end that draws, which only keys can state."""
        return not (self.quantities or self.observables or any(end.draws for end in self.boundary))

    def on_torus(self) -> "Rule":
        return replace(self, boundary=()) if self.boundary else self

    @cached_property
    def schedule(self) -> Schedule:
        if isinstance(self.local, Schedule):
            return self.local
        return Schedule.of(LocalRule(self.neighborhood, self.local))

    @cached_property
    def body(self) -> Body:
        """The one body of a uniform rule. Asking raises, so no analysis can overlook a schedule."""
        self.require_uniform("this")
        return self.schedule.local_rules[0].body

    @property
    def bodies(self) -> list[Body]:
        return self.schedule.bodies

    @property
    def uniform(self) -> bool:
        return not self.schedule.features

    @property
    def table(self) -> Array:
        """The results as positions among the states, with one axis for each input. Read-only."""
        self.require_uniform("a table")
        limits.TABLE_AXES.enforce(self.n)
        return frozen(self.body.table().reshape((self.q,) * self.n))

    @property
    def number(self) -> int:
        """The Wolfram number: its base-q digit i is the result for the word that spells i."""
        from ncca_tui.engine.automaton.wolfram import integer_of_table

        self.require_uniform("a Wolfram number")
        limits.NUMBERED_ENTRIES.enforce(self.body.entries)
        return integer_of_table(self.body.table(), self.q)

    def written(self) -> Keys | None:
        """Give the keys that state its local function, or None if only its table does."""
        model = self.model
        if model is None:
            return self.body.written(self.states) if self.uniform else None
        if (model.states.names, model.states.values) == (self.states.names, self.states.values):
            return model.keys
        origin = Rule(model.states, self.neighborhood, self.local, self.name, model=model)
        origin = replace(origin, boundary=model.boundary)
        return {"derived": {"construction": "relabelling", "from": origin}}

    def appearance(self) -> Appearance | None:
        return self.body.appearance() if self.uniform else None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rule):
            return NotImplemented
        if self is other:
            return True
        return self._ends() == other._ends() and self._behaviour() == other._behaviour()

    def __hash__(self) -> int:
        return hash(self._behaviour())

    def __repr__(self) -> str:
        return f"<Rule {self.name!r}: {self.dimension}D, q={self.q}, n={self.n}>"

    def _ends(self) -> list[Any]:
        return [
            (
                (end.axis, end.side),
                [self.states[state] for state in end.states],
                [(name, offset, self.schedule.sources[name]) for name, offset in end.draws],
            )
            for end in self.boundary
        ]

    def _behaviour(self) -> Behaviour:
        return Behaviour(self.states, self.schedule, self._definition)

    def _definition(self) -> Keys | None:
        """Give its keys, with the way in which a rule that it is made from lists things.

        A construction counts states, inputs and bodies by position, so equal origins may differ.
        """
        keys = self.written()
        recipe = (keys or {}).get("derived")
        origin = recipe.get("from") if isinstance(recipe, dict) else None
        if keys is None or origin is None:
            return keys
        grid = origin.schedule.grid.ravel().tolist()
        inputs = [(local.neighborhood, grid.index(local)) for local in grid]
        return keys | {"listing": (list(origin.states), inputs)}

    def step(
        self,
        cells: Cells | Sequence[Any],
        phase: int | None = None,
        noise: Mapping[str, Any] | None = None,
    ) -> Cells:
        """Step a ring or torus of positions among the states. Leading axes are a batch."""
        schedule = self.schedule
        given = checked_cells(cells, self.q, self.dimension)
        if phase is None and schedule.period > 1:
            raise NotApplicableError("a step of this rule needs its phase", "uniformity")
        draws = {}
        for name in schedule.noise:
            if name not in (noise or {}):
                raise NotApplicableError(
                    f"a step of this rule needs the noise '{name}'", "uniformity"
                )
            draws[name] = checked_cells(
                (noise or {})[name], schedule.sources[name].size, self.dimension
            )
            if draws[name].shape != given.shape:
                raise InputError(f"the noise '{name}' must have one value for each cell")
        return schedule.step(Snapshot(given, phase or 0, draws))

    def with_values(self, values: Iterable[int]) -> "Rule":
        """Return the same automaton with these numbers on its states."""
        states = self.states.renumbered(values)
        return replace(
            self, states=states, initial=self.initial.with_empty(self.states, states.empty)
        )

    def with_weights(self, weights: Iterable[int]) -> "Rule":
        return replace(self, states=self.states.with_weights(weights))

    def numbered_by_weight(self, work: str) -> "Rule":
        """Make the weights the states' numbers, and refuse if two are the same."""
        weights = self.states.weights()
        if len(set(weights)) < self.q:
            cause = f"{work} needs a different weight on each state, and here some repeat"
            raise NotApplicableError(cause, "conservation")
        return self.with_values(weights) if self.states.own_weights else self

    def boxed(self) -> "Rule":
        """Make it read the full box around its neighbourhood, in row-major order."""
        box = self.neighborhood.box()
        if box == self.neighborhood:
            return self
        place = {offset: index for index, offset in enumerate(box.offsets)}
        places = [place[offset] for offset in self.neighborhood.offsets]
        return replace(self, neighborhood=box, local=Rewired(self.body, len(box), places))

    def require_uniform(self, work: str) -> None:
        if not self.uniform:
            features = " and ".join(self.schedule.features)
            cause = f"{work} needs one fixed function for every cell and step, and this rule has"
            raise NotApplicableError(f"{cause} {features}", "uniformity")

    def require_certain(self, work: str) -> None:
        if self.schedule.noise:
            features = " and ".join(
                each for each in self.schedule.features if each in ("noise", "marks")
            )
            cause = f"{work} needs steps that follow from the cells alone, and this rule has"
            raise NotApplicableError(f"{cause} {features}", "uniformity")

    def require_whole(self) -> None:
        if any(body.rests_on_open_entries for body in self.bodies):
            raise open_entries_error()

    def require_1d(self, work: str) -> None:
        if self.dimension != 1:
            cause = f"{work} is for one-dimensional rules, and this one is {self.dimension}D"
            raise NotApplicableError(cause, "dimension")

    def require_uniform_1d(self, work: str) -> None:
        self.require_1d(work)
        self.require_uniform(work)


def with_body(rule: Rule, body: Body | Schedule, name: str) -> Rule:
    """Derive a rule from this one, without the texts that describe only the original."""
    return replace(rule, local=body, name=name, description="", source="", warnings=())
