"""What a `formula:` or `flux:` says about every cell, before it is tied to a phase or a place."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.schedule import CELL, Input
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, cell_type, signed_type
from ncca_tui.engine.base.errors import InputError, quoted, suggestion
from ncca_tui.engine.bodies.formulas.reading import TIME, CellReader, numbers_of, periods_of
from ncca_tui.engine.bodies.formulas.scope import Scope
from ncca_tui.engine.bodies.formulas.stepping import TorusProgram
from ncca_tui.engine.bodies.formulas.unrolling import Unroller
from ncca_tui.engine.bodies.formulas.values import FAULTS, Value
from ncca_tui.engine.space.lattice import Margins
from ncca_tui.engine.space.neighborhood import Neighborhood, Offset, moved, opposite
from ncca_tui.engine.terms.building import copied
from ncca_tui.engine.terms.evaluation import Program
from ncca_tui.engine.terms.graph import Term, Terms

FIRST_FIELD_FAULT = max(FAULTS) + 1
Texts = Mapping[str | None, str]
"""A formula for each of some fields, or under None one for the state's whole number."""


class Outcome(NamedTuple):
    number: Term
    """That of the cell's next state."""
    fault: Term
    stray: Term
    """The value of the field that the fault says is out of range."""


class Transfer(NamedTuple):
    """What leaves each cell of a torus in one step, and how far it goes along each axis."""

    amounts: Array
    jump: Sequence[Array | int]


class Statement:
    noun = "formula"
    states_motion = False
    text: str | None = None
    """The formula, if it says all of the statement."""
    place: str | None = None
    line: int | None = None
    outcome: Outcome

    def __init__(self, scope: Scope) -> None:
        self.terms = Terms()
        self._reader = CellReader(self.terms, scope)
        self._unroller = Unroller(self.terms, scope, self._reader)
        self.states = self._reader.states
        self.sources = scope.sources
        self.inputs = self._reader.inputs
        self.scope = scope
        self.parts: list[tuple[str, str, Offset]] = []
        """Each formula with its label, and the cell that it is worked out for."""
        self.periods: dict[str, int] = {}
        self.departures: dict[Offset, Term] = {}
        """For each jump that it states, what leaves the cell that way."""
        self.numbers = numbers_of(self.states)
        self.counted: Sequence[int] | None = self.numbers
        """How much of what departs each state holds, or None where whole cells move."""
        self.values = np.array(self.numbers, signed_type(2 * max(map(abs, self.numbers))))
        self.counts_positions = self.numbers == tuple(range(len(self.states)))
        self._order = np.argsort(self.values).astype(cell_type(len(self.states)))

    @property
    def origin(self) -> Offset:
        return self._reader.scope.origin()

    def _value(self, text: str) -> Value:
        return self._unroller.of(self._reader.scope.parse(text), {})

    def _old_value(self, field: str | None) -> Term:
        fields = self._reader.scope.fields
        if field is not None and field not in fields:
            known = (
                f"; the fields are {', '.join(fields)}" if fields else "; the rule has no 'fields'"
            )
            raise InputError(
                f"there is no field {quoted(field)}{suggestion(field, fields) or known}"
            )
        return self._reader.read(field or "x", self.origin)

    def _assigned(self, values: Mapping[str | None, Value]) -> Outcome:
        """Put the new values together. A field that is left out keeps its own."""
        terms = self.terms
        fault = self._unroller.worst(*values.values())
        stray = terms.number(0)
        if None in values:
            return Outcome(values[None].term, fault, stray)
        for name in values.keys() - set(self._reader.scope.fields):
            self._old_value(name)
        digits = []
        for code, field in enumerate(self.states.fields, start=FIRST_FIELD_FAULT):
            wanted = (
                values[field.name].term if field.name in values else self._old_value(field.name)
            )
            digits.append(terms.within(wanted, 0, field.size - 1))
            if digits[-1] != wanted:
                is_first = terms.apply(
                    "min", terms.negation(fault), terms.apply("!=", digits[-1], wanted)
                )
                fault = terms.select(is_first, terms.number(code), fault)
                stray = terms.select(is_first, wanted, stray)
        return Outcome(terms.packed(digits, self.states.radices), fault, stray)

    def _variable(self, each: Input) -> Term:
        if each.layer in self.periods:
            return self.terms.variable(each, 0, self.periods[each.layer] - 1)
        return self._reader.variable(each)

    def shifted(self, roots: Iterable[Term], shift: Offset) -> list[Term]:
        """Give the same terms for the neighbour at this offset."""

        def variable(each: Input) -> Term:
            return self._variable(Input(moved(each.offset, shift), each.layer))

        return copied(self.terms, self.terms, list(roots), variable, for_solver=False)

    def _made_periodic(self, roots: Sequence[Term]) -> list[Term]:
        """Note how the terms repeat in place and time, and give their positions those bounds."""
        self.periods = periods_of(self.terms, roots)
        if not self.periods:
            return list(roots)
        unbounded = self.terms
        self.terms = self._reader.terms = Terms()
        return copied(self.terms, unbounded, roots, self._variable, for_solver=False)

    def _read_around(self, shifts: Iterable[Offset]) -> None:
        """Note that the cells at these offsets are worked out too."""
        self.inputs |= {
            Input(moved(offset, shift), layer) for offset, layer in self.inputs for shift in shifts
        }

    def neighborhood(self, given: Neighborhood | None) -> Neighborhood:
        offsets = {each.offset for each in self.inputs if each.layer == CELL}
        for offset in sorted(offsets - set(given.offsets)) if given else ():
            raise InputError(
                f"the {self.noun} reads x{list(offset)}, which is not in the neighborhood"
            )
        return given or Neighborhood(tuple(sorted({self.origin, *offsets})))

    def for_all_inputs(self, *roots: Term, limit: limits.Limit) -> tuple[list[Input], list[Array]]:
        """List the inputs that some terms read, and work each out with an axis for every input."""
        inputs = sorted({each for root in roots for each in self.terms.variables_of(root)})
        ranges = list(map(self._values_of, inputs))
        limit.enforce(math.prod(map(len, ranges)))
        columns = dict(zip(inputs, np.ix_(*ranges), strict=True))
        results = Program(self.terms, roots).run(columns.__getitem__)
        shape = list(map(len, ranges)) or [1]
        return inputs, [np.broadcast_to(result, shape) for result in results]

    def _values_of(self, each: Input) -> Array:
        if each.layer == CELL:
            return self.values
        return np.arange(self.periods.get(each.layer) or self.sources[each.layer].size)

    def position_of(self, each: Input, position: Mapping[str, int]) -> int:
        """Give the time or the place that an input reads, for a cell at this position."""
        ahead = 0 if each.layer == TIME else each.offset[int(each.layer[1:])]
        return (position[each.layer] + ahead) % self.periods[each.layer]

    def failure(self, found: Outcome) -> str:
        """Say what is wrong with a result."""
        if found.fault >= FIRST_FIELD_FAULT:
            field = self.states.fields[found.fault - FIRST_FIELD_FAULT]
            span = f"0..{field.size - 1}"
            return f"gives {field.name} = {found.stray}, which is out of its range {span}"
        if found.fault:
            return FAULTS[found.fault]
        cause = f"gives {found.number}, which is not a state"
        if self.noun != "flux" or min(self.numbers) <= found.number <= max(self.numbers):
            return cause
        verb = "overfill" if found.number > max(self.numbers) else "overdraw"
        return f"would {verb} the cell: it {cause}"

    def program(self, roots: Sequence[Term], beyond: Margins) -> TorusProgram:
        numbers = None if self.counts_positions else self.values
        return TorusProgram(self.terms, roots, numbers, self.periods, beyond)

    def positions(self, numbers: Array) -> tuple[Cells, Array | None]:
        """Turn results into positions among the states, and tell where they are none."""
        if self.counts_positions and not numbers.dtype.hasobject:
            # A negative result becomes a large one, so one comparison finds every stray.
            unsigned = numbers.view(f"u{numbers.itemsize}")
            if unsigned.max(initial=0) < min(len(self._order), 1 << 8 * numbers.itemsize - 1):
                return unsigned.astype(self._order.dtype), None
        ranks = np.searchsorted(self.values[self._order], numbers)
        positions: Cells = self._order.take(ranks, mode="clip")
        wrong = self.values[positions] != numbers
        return positions, wrong if wrong.any() else None

    @cached_property
    def _stepper(self) -> TorusProgram:
        return self.program(self.outcome[:2], [(0, 0)] * len(self.origin))

    def step(self, snapshot: Snapshot) -> Cells | None:
        """Step a whole torus. Give None if it fails, or if it is far smaller than its margin."""
        layout = self._stepper.layout(snapshot.cells.shape)
        if layout.length > 8 * math.prod(layout.shape) + 256:
            return None
        numbers, faults = self._stepper.run(snapshot, layout)
        if self.terms.constant(self.outcome.fault) != 0 and layout.own_cells(faults).any():
            return None
        positions, wrong = self.positions(layout.own_cells(numbers))
        return positions if wrong is None else None


class Assignment(Statement):
    def __init__(self, texts: Texts, scope: Scope) -> None:
        super().__init__(scope)
        self.text = texts.get(None)
        values = {name: self._value(text) for name, text in texts.items()}
        self.inputs_of = {name: self.terms.variables_of(own.term) for name, own in values.items()}
        """What the formula of each field depends on."""
        outcome = self._assigned(values)
        self.outcome = Outcome(*self._made_periodic(outcome))
        self.parts = [(name or "formula", text, self.origin) for name, text in texts.items()]


class Exchange(Statement):
    """A cell gains what crosses into it along each axis, and loses what crosses out."""

    noun = "flux"
    states_motion = True

    def __init__(self, fluxes: Mapping[str | None, Sequence[str]], scope: Scope) -> None:
        super().__init__(scope)
        terms = self.terms
        for texts in fluxes.values():
            scope.learn_dimension(len(texts))
            if len(texts) != scope.dimension:
                raise InputError(
                    f"a flux in {scope.dimension}D is a list with one formula for each axis"
                )
        values = {}
        departures: dict[Offset, list[Term]] = {}
        read: set[Input] = set()
        for name, texts in fluxes.items():
            value = Value(self._old_value(name), terms.number(0))
            for axis, text in enumerate(texts):
                forward = tuple(int(other == axis) for other in range(len(texts)))
                read |= self.inputs
                self.inputs.clear()
                self._unroller = Unroller(terms, scope, self._reader)
                leaving = self._value(text)
                self.parts += [
                    ("flux in", text, opposite(forward)),
                    ("flux out", text, self.origin),
                ]
                entering = Value(*self.shifted(leaving, opposite(forward)))
                self._read_around([opposite(forward)])
                total = terms.apply("-", terms.apply("+", value.term, entering.term), leaving.term)
                value = Value(total, self._unroller.worst(value, entering, leaving))
                zero = terms.number(0)
                going_back = terms.apply("-", zero, entering.term)
                for jump, amount in ((forward, leaving.term), (opposite(forward), going_back)):
                    departures.setdefault(jump, []).append(terms.apply("max", amount, zero))
            values[name] = value
        self.inputs |= read
        sums = [terms.fold("+", amounts) for amounts in departures.values()]
        roots = self._made_periodic([*self._assigned(values), *sums])
        self.outcome = Outcome(*roots[:3])
        self.departures = dict(zip(departures, roots[3:], strict=True))
        if None not in fluxes:
            columns = [self.states.field_values(str(name)) for name in fluxes]
            self.counted = list(map(sum, zip(*columns, strict=True)))

    @cached_property
    def _departing(self) -> TorusProgram:
        return self.program(list(self.departures.values()), [(0, 0)] * len(self.origin))

    def transfers_in(self, snapshot: Snapshot) -> list[Transfer]:
        layout = self._departing.layout(snapshot.cells.shape)
        rows = self._departing.run(snapshot, layout)
        pairs = zip(rows, self.departures, strict=True)
        return [Transfer(layout.own_cells(row), jump) for row, jump in pairs]
