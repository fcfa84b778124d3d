"""A statement as the body of one phase and place. It is interpreted, and can run no code."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.amounts import Amount
from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import CELL, Input, LocalRule, Schedule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.automaton.written import Keys
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, cell_type, first_where
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.bodies.formulas.moves import Movement
from ncca_tui.engine.bodies.formulas.reading import TIME, layer_of_axis
from ncca_tui.engine.bodies.formulas.statement import Outcome, Statement
from ncca_tui.engine.bodies.formulas.working import Working, worked_out
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.space.neighborhood import Neighborhood, Offset
from ncca_tui.engine.terms.building import copied, mapped
from ncca_tui.engine.terms.evaluation import Program
from ncca_tui.engine.terms.graph import Term, Terms

_CHECK_ALL_WORK = 2**28
_SAMPLE_WORK = 2**22
_SHORT_WORD = 9
_MOST_NAMED = 8
_MOST_TRIED = 256


def schedule_of(statement: Statement, given: Neighborhood | None) -> Schedule:
    """Give each phase and place its body, and try those out."""
    neighborhood = statement.neighborhood(given)
    layers = (TIME, *map(layer_of_axis, range(neighborhood.dimension)))
    grid_shape = [statement.periods.get(layer, 1) for layer in layers]
    limits.SCHEDULED_BODIES.enforce(math.prod(grid_shape))
    grid = np.empty(grid_shape, object)
    for index in np.ndindex(*grid_shape):
        body = Formula(statement, neighborhood, dict(zip(layers, index, strict=True)))
        body.try_out(grid.size)
        grid[index] = LocalRule(neighborhood, body, body.draws)
    return Schedule.varying(grid)


class Formula(Body):
    statement: Statement
    expressible = True

    def __init__(
        self, statement: Statement, neighborhood: Neighborhood, position: dict[str, int]
    ) -> None:
        drawn = ((each.layer, each.offset) for each in statement.inputs if each.layer != CELL)
        self.draws = tuple(sorted(drawn))
        sizes = [statement.sources[name].size for name, _ in self.draws]
        super().__init__(len(statement.states), len(neighborhood), sizes)
        self.statement = statement
        self.neighborhood = neighborhood
        self.radices = statement.states.radices
        self.counted = statement.counted
        self._position = position
        inputs = LocalRule(neighborhood, self, self.draws).inputs
        self._places = {each: place for place, each in enumerate(inputs)}
        self._is_huge = max(max(-low, high) for low, high in statement.terms.bounds) >= 2**63
        if self._is_huge:
            self.words_at_once = 2**12

    def __getstate__(self) -> dict[str, Any]:
        state = super().__getstate__()
        return {
            name: value for name, value in state.items() if name not in ("_program", "departures")
        }

    @cached_property
    def _program(self) -> Program:
        return Program(self.statement.terms, self.statement.outcome)

    @cached_property
    def departures(self) -> dict[Offset, Amount]:
        return {jump: TermAmount(self, term) for jump, term in self.statement.departures.items()}

    def written(self, states: States) -> Keys | None:
        own = self.statement.states
        if self.statement.text is None:
            return None
        if states.values == own.values:
            return {"formula": self.statement.text}
        origin = Rule(own, self.neighborhood, self)
        return {"derived": {"construction": "relabelling", "from": origin}}

    def copy(self, terms: Terms, inputs: Sequence[Term], roots: Sequence[Term]) -> list[Term]:
        """Give terms of the statement on other inputs, in a form that the solver reads."""
        statement = self.statement
        numbers = dict(enumerate(statement.numbers))

        def variable(each: Input) -> Term:
            if each.layer in statement.periods:
                return terms.number(statement.position_of(each, self._position))
            term = inputs[self._places[each]]
            is_number = each.layer != CELL or statement.counts_positions
            return term if is_number else mapped(terms, term, numbers)

        return copied(terms, statement.terms, roots, variable)

    def express(self, terms: Terms, inputs: Sequence[Term], values: Sequence[int]) -> Term:
        (number,) = self.copy(terms, inputs, [self.statement.outcome.number])
        return mapped(terms, number, dict(zip(self.statement.numbers, values, strict=True)))

    def express_failure(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        statement = self.statement
        if isinstance(statement, Movement):
            # Every particle is some cell's own, so the others need no look.
            is_there, becomes, _ = statement.particle
            empty = statement.terms.number(statement.numbers[statement.states.empty])
            roots = [statement.terms.select(is_there, becomes.number, empty), becomes.fault]
        else:
            roots = list(statement.outcome[:2])
        number, fault = self.copy(terms, inputs, roots)
        strays = {own + step: 1 for own in statement.numbers for step in (-1, 1)}
        is_stray = mapped(terms, number, strays | dict.fromkeys(statement.numbers, 0), level=True)
        return terms.apply("max", terms.truth(fault), is_stray)

    def try_out(self, bodies: int) -> None:
        """Raise if it fails anywhere, or on a sample where so many bodies would take long."""
        statement = self.statement
        cost = bodies * (len(statement.terms.operations) + 8) * (100 if self._is_huge else 1)
        if isinstance(statement, Movement):
            cost *= len(statement.jumps)
        if self.entries * cost <= _CHECK_ALL_WORK:
            self.table()
            return
        count = max(16, min(2**14, _SAMPLE_WORK // max(cost, self.n)))
        random = np.random.default_rng(0)
        if isinstance(statement, Movement) and self._scatters_well(random):
            return
        sample = random.integers(self.q, size=(self.n, count))
        uniform = min(self.q, count // 2)
        sample[:, :uniform] = np.linspace(0, self.q - 1, uniform).astype(int)
        self.compute([*sample, *(random.integers(size, size=count) for size in self.draw_sizes)])

    def _scatters_well(self, random: np.random.Generator) -> bool:
        """Try a move on a torus, which is far quicker than from the side of the receiving cell."""
        statement = self.statement
        axes = range(self.neighborhood.dimension)
        side = max(2, round(1024 ** (1 / len(axes))))
        shape = [side + -side % statement.periods.get(layer_of_axis(axis), 1) for axis in axes]
        cells = random.integers(self.q, size=shape).astype(cell_type(self.q))
        draws = {
            name: random.integers(statement.sources[name].size, size=shape)
            for name, _ in self.draws
        }
        return statement.step(Snapshot(cells, self._position[TIME], draws)) is not None

    def workings(self, value_of: Callable[[Input], int], position: Sequence[int]) -> list[Working]:
        """Work each formula out for a cell at some time and place, given what lies around it."""
        statement = self.statement
        places = dict(zip(self._position, position, strict=True))

        def with_places(each: Input) -> int:
            if each.layer not in places:
                return value_of(each)
            return places[each.layer] + (
                0 if each.layer == TIME else each.offset[int(each.layer[1:])]
            )

        return [
            worked_out(label, text, statement.scope, cell, with_places)
            for label, text, cell in statement.parts
        ]

    def run(self, program: Program, inputs: Sequence[Cells]) -> list[Array]:
        """Work out a program of the statement's terms, for arrays of inputs."""
        statement = self.statement

        def value_of(each: Input) -> Array:
            if each.layer in statement.periods:
                return np.array(statement.position_of(each, self._position))
            given = inputs[self._places[each]]
            is_number = each.layer != CELL or statement.counts_positions
            return given if is_number else statement.values.take(given)

        return program.run(value_of)

    def _outcomes(self, inputs: Sequence[Cells] | Cells) -> tuple[Cells, Array | None, list[Array]]:
        """Give the results, where they are wrong if anywhere, and the parts of each `Outcome`."""
        parts = self.run(self._program, list(inputs))
        positions, wrong = self.statement.positions(parts[0])
        return positions, parts[1] != 0 if parts[1].any() else wrong, parts

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        positions, wrong, _ = self._outcomes(inputs)
        if wrong is None:
            return positions
        word = first_where(wrong, list(inputs))
        statement = self.statement
        is_short = len(word) == self.n <= _SHORT_WORD and not statement.states.fields
        word = word if is_short else self._simplest(word)
        found = Outcome(*(int(part.item()) for part in self._outcomes(np.array(word)[:, None])[2]))
        cause = f"for {self._inputs_text(word, is_short)} the {statement.noun} "
        cause += statement.failure(found) + self._values_text(word)
        raise InputError(cause, place=statement.place, line=statement.line)

    def _simplest(self, word: list[int]) -> list[int]:
        """Empty cells and clear draws, for as long as it still fails."""
        blank = np.array([self.statement.states.empty] * self.n + [0] * len(self.draws))
        simplest = np.array(word)
        size = len(word)
        while size:
            filled = np.flatnonzero(simplest != blank)
            groups = [filled[at : at + size] for at in range(0, len(filled), size)][:_MOST_TRIED]
            words = np.tile(simplest, (len(groups) + 1, 1))
            for own, group in zip(words, groups, strict=False):
                own[group] = blank[group]
            wrong = self._outcomes(words.T)[1]
            first = int(np.broadcast_to(wrong is None or wrong, len(words)).argmax())
            size = size // 2 if first == len(groups) or wrong is None else size
            simplest = words[first] if wrong is not None else simplest
        return list(simplest.tolist())

    def _inputs_text(self, word: list[int], is_short: bool) -> str:
        states = self.statement.states
        if is_short:
            return f"the neighborhood {quoted(' '.join(str(states[at]) for at in word))}"
        cells = zip(self.neighborhood.offsets, word, strict=False)
        named = [
            f"{states.captions[at]} at {list(cell)}" for cell, at in cells if at != states.empty
        ]
        drawn = zip(self.draws, word[self.n :], strict=True)
        named += [f"{name}{list(offset)} = {value}" for (name, offset), value in drawn if value]
        more = [f"{len(named) - _MOST_NAMED} more"] * (len(named) > _MOST_NAMED)
        return (
            f"{', '.join(named[:_MOST_NAMED] + more)} and all else empty,"
            if named
            else "empty cells"
        )

    def _values_text(self, word: list[int]) -> str:
        """Give the definitions that are not 0 there."""

        def value_of(each: Input) -> int:
            return word[self._places[each]] if each in self._places else 0

        workings = self.workings(value_of, list(self._position.values()))
        values = (text for each in workings for text in each.definitions if text[-4:] != " = 0")
        shown = list(dict.fromkeys(values))[-_MOST_NAMED:]
        return f"; there {', '.join(shown)}" if shown else ""


class TermAmount(Amount):
    """One more term on the inputs of a formula."""

    def __init__(self, formula: Formula, root: Term) -> None:
        low, high = formula.statement.terms.bounds[root]
        super().__init__(range(low, high + 1), formula.input_sizes)
        self._formula = formula
        self._root = root

    @cached_property
    def _program(self) -> Program:
        return Program(self._formula.statement.terms, [self._root])

    def compute(self, inputs: Sequence[Cells]) -> Array:
        return self._formula.run(self._program, inputs)[0]

    def pick(self, inputs: Sequence[Cells]) -> Array:
        return self.compute(inputs).astype(np.int64) - self.values[0]

    def express(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        return self._formula.copy(terms, inputs, [self._root])[0]
