"""The `move:` body: every particle says where it goes, and what it becomes.

A run scatters the particles. For tables and the solver, the same is also said from the side of the
cell that receives them.
"""

import itertools
import math
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.automaton.sources import Noise
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.base.errors import InputError, LimitError
from ncca_tui.engine.bodies.formulas.scope import Scope
from ncca_tui.engine.bodies.formulas.statement import Outcome, Statement, Texts
from ncca_tui.engine.bodies.formulas.stepping import TorusProgram
from ncca_tui.engine.bodies.formulas.values import Value
from ncca_tui.engine.space.neighborhood import Offset, moved, opposite
from ncca_tui.engine.terms.building import first_match
from ncca_tui.engine.terms.graph import Term

OnClash = Literal["stay", "random"]
_MOST_CASES_TRIED = 2**16


class Particle(NamedTuple):
    """The terms of one cell, as a particle that may be there."""

    is_there: Term
    becomes: Outcome
    by: list[Term]


class Clash(NamedTuple):
    """Two particles that end on one cell, by their places. The second is lost."""

    first: Offset
    second: Offset
    target: Offset


class Movement(Statement):
    noun = "move"
    states_motion = True

    def __init__(self, by: str, becomes: Texts, on_clash: OnClash | None, scope: Scope) -> None:
        super().__init__(scope)
        self.counted = None
        self.on_clash = on_clash
        self.particle = self._particle(by, becomes, scope)
        texts = [
            ("by", by),
            *((name or "becomes", text) for name, text in becomes.items() if text != by),
        ]
        self.parts = [(label, text, self.origin) for label, text in texts]
        self.jumps = self._possible_jumps()
        """Every jump that can be made, and staying, with that from the earliest cell first."""
        self._arrivals: dict[Offset, Term] = {}
        """For a jump that may be held back, whether a particle comes into the cell by it."""
        own = set(self.inputs)
        self._read_around(list(map(opposite, self.jumps)))
        if on_clash:
            self._hold_back(scope)
            self._read_around(self.jumps)
        self.inputs |= own
        limits.INPUTS.enforce(len(self.inputs))
        self.departures = {jump: self._goes_by(jump) for jump in self.jumps if any(jump)}

    def _particle(self, by: str, becomes: Texts, scope: Scope) -> Particle:
        terms = self.terms
        item = self._unroller.item(scope.parse(by), {})
        steps = item if isinstance(item, list) else [item]
        scope.learn_dimension(len(steps))
        values = [step for step in steps if isinstance(step, Value)]
        if len(values) != len(steps) or len(steps) != scope.dimension:
            form = "one number" if scope.dimension == 1 else "a list with a step for each axis"
            raise InputError(f"in {scope.dimension}D, 'by' is {form}")
        own = self._old_value(None)
        given = {name: self._value(text) for name, text in becomes.items()}
        number, fault, stray = self._assigned(given or {None: Value(own, terms.number(0))})
        fault = terms.select(self._unroller.worst(*values), self._unroller.worst(*values), fault)
        if self.states.fields:
            is_there = terms.truth(self._old_value(self.states.fields[0].name))
        else:
            is_there = terms.apply("!=", own, terms.number(self.numbers[self.states.empty]))
        fault = terms.select(is_there, fault, terms.number(0))
        roots = self._made_periodic(
            [is_there, number, fault, stray, *(each.term for each in values)]
        )
        return Particle(roots[0], Outcome(*roots[1:4]), roots[4:])

    def _possible_jumps(self) -> list[Offset]:
        """Try all inputs where they are few, and otherwise go by the bounds of the terms."""
        terms = self.terms
        roots = [self.particle.is_there, *self.particle.by]
        try:
            few = limits.TRIED_INPUTS._replace(most=_MOST_CASES_TRIED)
            _, (is_there, *steps) = self.for_all_inputs(*roots, limit=few)
            jumps = set(zip(*(step[is_there != 0].tolist() for step in steps), strict=True))
        except LimitError:
            sides = [range(low, high + 1) for low, high in map(terms.bounds.__getitem__, roots[1:])]
            count = math.prod(side.stop - side.start for side in sides)
            limits.MOVE_JUMPS.enforce(count, "bound 'by' with min and max")
            jumps = set(itertools.product(*sides))
        limits.MOVE_JUMPS.enforce(len(jumps), "bound 'by' with min and max")
        limits.REACH.enforce(max((abs(step) for jump in jumps for step in jump), default=0))
        return sorted({self.origin, *jumps}, reverse=True)

    def _goes_by(self, jump: Offset) -> Term:
        terms = self.terms
        pairs = zip(self.particle.by, jump, strict=True)
        tests = [terms.apply("==", term, terms.number(step)) for term, step in pairs]
        return terms.fold("min", [self.particle.is_there, *tests])

    def _arrives_by(self, jump: Offset) -> Term:
        if jump in self._arrivals:
            return self._arrivals[jump]
        return self.shifted([self._goes_by(jump)], opposite(jump))[0]

    def _hold_back(self, scope: Scope) -> None:
        """Let a particle go only if its target is empty and takes it."""
        terms = self.terms
        jumps = list(filter(any, self.jumps))
        wanting = list(map(self._arrives_by, jumps))
        if self.on_clash == "stay":
            is_alone = terms.apply("==", terms.fold("+", wanting, 0), terms.number(1))
            taken = [is_alone] * len(jumps)
        else:
            taken = self._drawn_among(wanting, scope)
        is_free = terms.negation(self.particle.is_there)
        for jump, wants, is_taken in zip(jumps, wanting, taken, strict=True):
            self._arrivals[jump] = terms.fold("min", [wants, is_free, is_taken])
        goes = [self.shifted([self._arrivals[jump]], jump)[0] for jump in jumps]
        is_going = terms.fold("max", goes, 0)
        by = [terms.select(is_going, step, terms.number(0)) for step in self.particle.by]
        self.particle = self.particle._replace(by=by)

    def _drawn_among(self, wanting: list[Term], scope: Scope) -> list[Term]:
        """Tell for each rival whether it wins. The k-th ousts those before it with chance 1/k."""
        terms = self.terms
        limits.RIVALS.enforce(len(wanting), "use 'clash: stay', or fewer kinds of jump")
        ousts = [terms.number(1)]
        for rank in range(2, len(wanting) + 1):
            name = f"clash {1 + sum(name.startswith('clash ') for name in scope.sources)}"
            scope.sources[name] = Noise.of_bit(Fraction(1, rank))
            ousts.append(self._reader.read(name, self.origin))
        leads = []
        rivals_before = terms.number(0)
        for wants in wanting:
            leads.append(terms.apply("min", wants, terms.choose(rivals_before, ousts)))
            rivals_before = terms.apply("+", rivals_before, wants)
        later = (terms.fold("max", leads[at + 1 :], 0) for at in range(len(leads)))
        return [
            terms.apply("min", own, terms.negation(rest))
            for own, rest in zip(leads, later, strict=True)
        ]

    @cached_property
    def outcome(self) -> Outcome:  # type: ignore[override]
        """The first particle that arrives, field by field. A fault is that of the cell's own."""
        terms = self.terms
        radices = self.states.radices
        number, fault, stray = self.particle.becomes
        is_packed = number in terms.digits
        parts = terms.digits_of(number, radices) if is_packed else [number]
        arrivals = [
            [self._arrives_by(jump), *self.shifted(parts, opposite(jump))] for jump in self.jumps
        ]
        empty = terms.number(self.numbers[self.states.empty])
        results = [
            first_match(terms, [(arrival[0], arrival[at]) for arrival in arrivals], empty)
            for at in range(1, len(parts) + 1)
        ]
        return Outcome(terms.packed(results, radices) if is_packed else results[0], fault, stray)

    @cached_property
    def _stepper(self) -> TorusProgram:
        is_there, (number, fault, _), by = self.particle
        return self.program([is_there, number, fault, *by], self._beyond)

    @cached_property
    def _beyond(self) -> list[tuple[int, int]]:
        """How far before and after the torus a particle can be that lands on it."""
        return [(max(steps), -min(steps)) for steps in zip(*self.jumps, strict=True)]

    def step(self, snapshot: Snapshot) -> Cells | None:
        """Scatter the particles, the earliest last so that it is kept. Give None on a fault."""
        layout = self._stepper.layout(snapshot.cells.shape)
        is_there, numbers, faults, *by = self._stepper.run(snapshot, layout)
        first = 0
        last = 0
        particles = is_there.view(bool) if is_there.itemsize == 1 else is_there != 0
        sources = particles.nonzero()[0][::-1]
        targets = sources
        for steps, stride, (before, after) in zip(by, layout.strides, self._beyond, strict=True):
            first += before * stride
            last += after * stride
            moves = steps.take(sources)
            targets = targets + (
                moves if stride == 1 and moves.dtype != object else moves.astype(int) * stride
            )
        can_fail = self.terms.constant(self.particle.becomes.fault) != 0
        if can_fail and layout.own_cells(faults[first:]).any():
            return None
        positions, wrong = self.positions(numbers.take(sources))
        if wrong is not None:
            return None
        # A jump back from the first places lands in the spare ones at the end.
        result = np.zeros(len(is_there) + first + last, positions.dtype)
        if self.states.empty:
            result.fill(self.states.empty)
        result[targets] = positions
        return layout.own_cells(result[first:])

    def particles_in(self, snapshot: Snapshot) -> tuple[Array, Array, list[Array]]:
        """Tell for each cell whether it has a particle, what that becomes, and its jump."""
        layout = self._stepper.layout(snapshot.cells.shape)
        first = int(np.dot([before for before, _ in self._beyond], layout.strides))
        rows = self._stepper.run(snapshot, layout)
        is_there, numbers, _, *by = (layout.own_cells(row[first:]) for row in rows)
        return is_there != 0, numbers, by

    def jumps_in(self, snapshot: Snapshot) -> dict[Offset, Array]:
        """Tell, for each jump that is made and for staying, from which cells."""
        is_there, _, by = self.particles_in(snapshot)
        made = {
            jump: np.logical_and.reduce([is_there, *map(np.equal, by, jump)]) for jump in self.jumps
        }
        return {jump: cells for jump, cells in made.items() if cells.any()}

    def clash_in(self, snapshot: Snapshot) -> Clash | None:
        """Find two particles of one torus that end on the same cell."""
        shape = snapshot.cells.shape
        sources: dict[Offset, Offset] = {}
        for jump, cells in self.jumps_in(snapshot).items():
            for source in map(tuple, np.argwhere(cells).tolist()):
                target = tuple(np.mod(moved(source, jump), shape).tolist())
                if sources.setdefault(target, source) != source:
                    return Clash(sources[target], source, target)
        return None
