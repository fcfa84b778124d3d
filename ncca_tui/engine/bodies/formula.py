"""The `formula:` and `flux:` bodies. They are interpreted over arrays, and can run no code."""

import math
from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.amounts import Amount
from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.lattice import with_margins
from ncca_tui.engine.automaton.neighborhood import Neighborhood, Offset
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import LocalRule
from ncca_tui.engine.automaton.states import States
from ncca_tui.engine.automaton.written import Keys
from ncca_tui.engine.base.arrays import Array, Cells, cell_type, first_where, signed_type
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.bodies.formula_scope import Scope
from ncca_tui.engine.bodies.formula_terms import FAULTS, Unroller
from ncca_tui.engine.terms.building import copied, mapped
from ncca_tui.engine.terms.evaluation import Program, ShiftingProgram
from ncca_tui.engine.terms.graph import Term, Terms

_CHECK_ALL_WORK = 2**28
_SAMPLE_WORK = 2**22


class _Inputs:
    """Makes a variable for each cell and bit that a formula reads, and notes which those are."""

    def __init__(
        self, terms: Terms, states: States, scope: Scope, given: Neighborhood | None
    ) -> None:
        if states.values is None:
            raise InputError("a formula needs states with numbers, such as {a: 0, b: 1}")
        self._terms = terms
        self._range = (min(states.values), max(states.values))
        self._scope = scope
        self._given = given
        self._allowed = given and set(given.offsets)
        self.dimension = given.dimension if given else None
        self._cells: set[Offset] = set()
        self.bits: set[tuple[str, Offset]] = set()

    def read(self, name: str, offset: Offset, back_along: int | None = None) -> Term:
        self.dimension = self.dimension or len(offset)
        if len(offset) != self.dimension:
            raise InputError(
                f"{name}{list(offset)} needs {self.dimension} offsets, one for each axis"
            )
        offset = tuple(step - (axis == back_along) for axis, step in enumerate(offset))
        if name == "x":
            if self._allowed and offset not in self._allowed:
                raise InputError(
                    f"the formula reads x{list(offset)}, which is not in the neighborhood"
                )
            self._cells.add(offset)
            return self._terms.variable((name, offset), *self._range)
        probability = self._scope.probabilities[name]
        if probability in (0, 1):
            return self._terms.number(int(probability))
        self.bits.add((name, offset))
        return self._terms.variable((name, offset), 0, 1)

    def neighborhood(self) -> Neighborhood:
        centre = (0,) * (self.dimension or 1)
        return self._given or Neighborhood(tuple(sorted({centre, *self._cells})))


def formula_rule(
    text: str, states: States, scope: Scope, given: Neighborhood | None
) -> "tuple[LocalRule, Formula]":
    terms = Terms()
    inputs = _Inputs(terms, states, scope, given)
    result, fault = Unroller(terms, scope, inputs.read).of(scope.parse(text), {})
    return _local_rule(terms, (result, fault), states, inputs, text)


def flux_rule(
    texts: Sequence[str], states: States, scope: Scope, given: Neighborhood | None
) -> "tuple[LocalRule, Formula]":
    """Let a cell gain what crosses into it along each axis, and lose what crosses out."""
    terms = Terms()
    inputs = _Inputs(terms, states, scope, given)
    if inputs.dimension not in (None, len(texts)):
        raise InputError(f"a flux in {inputs.dimension}D is a list with one formula for each axis")
    inputs.dimension = len(texts)
    result = inputs.read("x", (0,) * len(texts))
    fault = terms.number(0)
    departures = {}
    for axis, text in enumerate(texts):
        syntax = scope.parse(text)
        for sign, back_along in (("+", axis), ("-", None)):
            crossing = Unroller(terms, scope, partial(inputs.read, back_along=back_along)).of(
                syntax, {}
            )
            result = terms.apply(sign, result, crossing.term)
            fault = terms.apply("max", fault, crossing.fault)
            way = -1 if sign == "+" else 1
            outwards = terms.apply("*", crossing.term, terms.number(way))
            jump = tuple(way * (other == axis) for other in range(len(texts)))
            departures[jump] = terms.apply("max", outwards, terms.number(0))
    local, formula = _local_rule(terms, (result, fault), states, inputs, None)
    formula.departing = departures
    return local, formula


def _local_rule(
    terms: Terms, roots: tuple[Term, Term], states: States, inputs: _Inputs, text: str | None
) -> "tuple[LocalRule, Formula]":
    bits = tuple(sorted(inputs.bits))
    formula = Formula(terms, roots, states, inputs.neighborhood(), bits, text)
    return LocalRule(formula.neighborhood, formula, bits), formula


class Formula(Body):
    def __init__(
        self,
        terms: Terms,
        roots: tuple[Term, Term],
        states: States,
        neighborhood: Neighborhood,
        bits: Sequence[tuple[str, Offset]],
        text: str | None,
    ) -> None:
        """Take the roots of the result and of its fault. A flux has no `text`."""
        super().__init__(len(states), len(neighborhood), len(bits))
        self.neighborhood = neighborhood
        self.place: str | None = None
        self.line: int | None = None
        self.numbers = states.numbers()
        self.departing: dict[Offset, Term] = {}
        """For each jump that it states, the term of what leaves the cell."""
        self._terms = terms
        self._roots = roots
        self._states = states
        self._text = text
        self._keys = [*(("x", offset) for offset in neighborhood.offsets), *bits]
        self._places = {key: place for place, key in enumerate(self._keys)}
        self._values = np.array(states.numbers(), signed_type(2 * max(map(abs, states.numbers()))))
        self._order = np.argsort(self._values).astype(cell_type(self.q))
        self._shifting: dict[tuple[int, ...], Program] = {}
        kind = self._program.kind
        self._unsigned = (
            np.dtype(f"u{kind.itemsize}") if states.are_positions and not kind.hasobject else None
        )
        if kind.hasobject:
            self.words_at_once = 2**12

    def __getstate__(self) -> dict[str, Any]:
        state: dict[str, Any] = super().__getstate__() | {"_shifting": {}}
        return {
            name: value for name, value in state.items() if name not in ("_program", "departures")
        }

    @cached_property
    def _program(self) -> Program:
        return Program(self._terms, self._roots)

    @cached_property
    def departures(self) -> dict[Offset, Amount]:
        return {jump: _TermAmount(self, term) for jump, term in self.departing.items()}

    def written(self, states: States) -> Keys | None:
        if states.values == self._states.values:
            return {"formula": self._text}
        origin = Rule(self._states, self.neighborhood, self)
        return {"derived": {"construction": "relabelling", "from": origin}}

    expressible = True

    def _copy(self, terms: Terms, inputs: Sequence[Term], root: Term) -> Term:
        numbers = dict(enumerate(self._states.numbers()))

        def variable(key: Any) -> Term:
            term = inputs[self._places[key]]
            is_number = key[0] != "x" or self._states.are_positions
            return term if is_number else mapped(terms, term, numbers)

        return copied(terms, self._terms, root, variable)

    def express(self, terms: Terms, inputs: Sequence[Term], values: Sequence[int]) -> Term:
        result = self._copy(terms, inputs, self._roots[0])
        return mapped(terms, result, dict(zip(self._states.numbers(), values, strict=True)))

    def express_failure(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        result, fault = (self._copy(terms, inputs, root) for root in self._roots)
        numbers = self._states.numbers()
        strays = {number + step: 1 for number in numbers for step in (-1, 1)}
        is_stray = mapped(terms, result, strays | dict.fromkeys(numbers, 0), level=True)
        return terms.apply("max", terms.truth(fault), is_stray)

    def try_out(self) -> None:
        """Raise if the formula fails anywhere, or on a sample where that would take long."""
        cost = (len(self._program) + 8) * (100 if self._program.kind.hasobject else 1)
        if self.entries * cost <= _CHECK_ALL_WORK:
            self.table()
            return
        count = max(16, min(2**14, _SAMPLE_WORK // max(cost, self.n)))
        random = np.random.default_rng(0)
        sample = random.integers(self.q, size=(self.n, count))
        uniform = min(self.q, count // 2)
        sample[:, :uniform] = np.linspace(0, self.q - 1, uniform).astype(int)
        self.compute([*sample, *random.integers(2, size=(self.bits, count))])

    def _numbers(self, name: str, cells: Cells) -> Array:
        return cells if name != "x" or self._states.are_positions else self._values.take(cells)

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        results, faults = self._program.run(
            lambda key: self._numbers(key[0], inputs[self._places[key]])
        )
        positions, wrong = self._positions(results, faults)
        if wrong is not None:
            *word, result, fault = first_where(wrong, [*inputs, results, faults])
            raise InputError(self._failure(word, result, fault), place=self.place, line=self.line)
        return positions

    def _positions(self, results: Array, faults: Array) -> tuple[Cells, Array | None]:
        """Turn the results into positions, and tell where they are no states."""
        if self._unsigned is not None and not np.count_nonzero(faults):
            # A negative result becomes a large one, so one comparison finds every stray.
            unsigned = results.view(self._unsigned)
            if unsigned.max(initial=0) < min(self.q, 1 << 8 * unsigned.itemsize - 1):
                return unsigned.astype(self._order.dtype), None
        ranks = np.searchsorted(self._values[self._order], results)
        positions: Cells = self._order.take(ranks, mode="clip")
        wrong = faults != 0 if faults.any() else self._values[positions] != results
        return positions, wrong if wrong.any() else None

    def _failure(self, word: list[int], result: int, fault: int) -> str:
        cells = quoted(" ".join(str(self._states[position]) for position in word[: self.n]))
        bits = zip(self._keys[self.n :], word[self.n :], strict=True)
        drawn = "".join(f", {name}{list(offset)} = {bit}" for (name, offset), bit in bits)
        cause = FAULTS[fault] if fault else f"gives {result}, which is not a state"
        values = self._states.numbers()
        if not (self._text or fault or min(values) <= result <= max(values)):
            cause = (
                f"would {'overfill' if result > max(values) else 'overdraw'} the cell: it {cause}"
            )
        return (
            f"for the neighborhood {cells}{drawn} the {'formula' if self._text else 'flux'} {cause}"
        )

    def compute_step(self, cells: Cells, neighborhood: Neighborhood) -> Cells:
        return self.compute_drawn_step(cells, neighborhood, ())

    def compute_drawn_step(
        self, cells: Cells, neighborhood: Neighborhood, bits: Sequence[tuple[Cells, Offset]]
    ) -> Cells:
        """Lay the torus and a margin out as one row, in which shifted parts are shared."""
        margins = self._margins
        sides = cells.shape[-len(margins) :]
        padded = tuple(
            side + before + after for side, (before, after) in zip(sides, margins, strict=True)
        )
        if math.prod(padded) <= 4 * math.prod(sides) + 64:
            layers = {"x": cells} | {
                name: drawn
                for (name, _), (drawn, _) in zip(self._keys[self.n :], bits, strict=True)
            }
            results, faults = self._shifting_program(padded).run(
                lambda name: self._numbers(name, with_margins(layers[name], margins).ravel())
            )
            results = _inner(results, (*cells.shape[: -len(margins)], *padded), cells.shape)
            faults = _inner(faults, (*cells.shape[: -len(margins)], *padded), cells.shape)
            positions, wrong = self._positions(results, faults)
            if wrong is None:
                return (
                    positions
                    if positions.shape == cells.shape
                    else np.full_like(cells, positions.item())
                )
        # On a torus much smaller than the margin, and to name a failure.
        return super().compute_drawn_step(cells, neighborhood, bits)

    @cached_property
    def _margins(self) -> list[tuple[int, int]]:
        axes = zip(*(offset for _, offset in self._keys), strict=True)
        return [(-min(0, *steps), max(0, *steps)) for steps in axes]

    def _shifting_program(self, padded: tuple[int, ...]) -> Program:
        inner_sides = padded[1:]
        if inner_sides not in self._shifting:
            strides = [math.prod(padded[axis + 1 :]) for axis in range(len(padded))]

            def distance(offset: Sequence[int]) -> int:
                return sum(step * stride for step, stride in zip(offset, strides, strict=True))

            before, after = map(distance, zip(*self._margins, strict=True))
            self._shifting[inner_sides] = ShiftingProgram(
                self._terms, self._roots, distance, before, after
            )
        return self._shifting[inner_sides]


class _TermAmount(Amount):
    """One more term on the inputs of a formula."""

    def __init__(self, formula: Formula, root: Term) -> None:
        low, high = formula._terms.bounds[root]
        super().__init__(range(low, high + 1), formula.input_sizes)
        self._formula = formula
        self._root = root
        self._program = Program(formula._terms, [root])

    def compute(self, inputs: Sequence[Cells]) -> Array:
        formula = self._formula
        return self._program.run(
            lambda key: formula._numbers(key[0], inputs[formula._places[key]])
        )[0]

    def pick(self, inputs: Sequence[Cells]) -> Array:
        return self.compute(inputs) - self.values[0]

    def express(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        return self._formula._copy(terms, inputs, self._root)


def _inner(row: Array, padded: tuple[int, ...], shape: tuple[int, ...]) -> Array:
    """Cut the results of the torus's own cells from a row that begins with the first."""
    if row.size == 1 or len(shape) == 1:
        return row
    whole = np.empty(math.prod(padded), row.dtype)
    whole[: row.size] = row
    return whole.reshape(padded)[tuple(map(slice, shape))]
