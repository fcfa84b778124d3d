"""Unrolling a formula into terms, with Python's meanings."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Protocol

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.bodies.formulas.scope import POSITIONS, Scope
from ncca_tui.engine.bodies.formulas.syntax import COMPARISONS, FUNCTIONS, Syntax
from ncca_tui.engine.bodies.formulas.values import FAULTS, Arithmetic, Item, Value, several, single
from ncca_tui.engine.space.neighborhood import Offset
from ncca_tui.engine.terms.building import first_hit
from ncca_tui.engine.terms.graph import Term, Terms

_EACH = {
    "sum": ("+", 0),
    "any": ("max", 0),
    "all": ("min", 1),
    "min": ("min", None),
    "max": ("max", None),
}


_MOST_OPEN_CALLS = 16

Variables = Mapping[str, Item]
Call = tuple[str, tuple[Value, ...]]
"""The name of a definition, and its arguments."""


class Reader(Protocol):
    def read(self, name: str, offset: Offset) -> Term:
        """Give the term of x, a field, a noise or a mark at an offset."""

    def position(self, name: str) -> Term:
        """Give the term of one of the POSITIONS."""

    def require_bounded(self, term: Term) -> None:
        """Refuse an index that depends on what has no small bound."""


class _NeedsNumbers(Exception):
    """A definition uses an argument where it must be known, and it depends on the cells."""


class _TooDeep(Exception):
    """A chain of definitions is too long for Python's stack, so its far end must be done first."""

    def __init__(self, call: Call) -> None:
        self.call = call


class Unroller(Arithmetic):
    def __init__(self, terms: Terms, scope: Scope, reader: Reader) -> None:
        super().__init__(terms)
        self._scope = scope
        self._reader = reader
        self.calls: dict[Call, Item] = {}
        self._needing_numbers: set[Call] = set()
        self._open_calls: list[Call] = []
        self._in_computed_call = False
        self._work = 0
        self._depth = 0

    def item(self, syntax: Syntax, variables: Variables) -> Item:
        """Unroll a number or a list."""
        self._spend(1)
        self._depth += 1
        try:
            if self._depth > limits.UNROLLED_NESTING.most:
                if self._open_calls[1:]:
                    raise _TooDeep(self._open_calls[-1])
                raise limits.UNROLLED_NESTING.error("more")
            item: Item = getattr(self, f"_{syntax.kind}")(syntax, variables)
        finally:
            self._depth -= 1
        return item

    def of(self, syntax: Syntax, variables: Variables) -> Value:
        return single(self.item(syntax, variables))

    def constant(self, syntax: Syntax, variables: Variables, what: str) -> int:
        number, fault = map(self.terms.constant, self.of(syntax, variables))
        if number is None or fault is None:
            if self._in_computed_call:
                raise _NeedsNumbers
            raise InputError(f"{what} must be known on loading, so it cannot depend on a cell")
        if fault:
            raise InputError(f"{what} {FAULTS[fault]}")
        return number

    def _spend(self, work: int) -> None:
        self._work += work
        limits.UNROLLED_TERMS.enforce(self._work, "use shorter ranges")

    def _number(self, syntax: Syntax, variables: Variables) -> Value:
        return self.number(int(syntax.word))

    def _list(self, syntax: Syntax, variables: Variables) -> Item:
        return [self.item(part, variables) for part in syntax.parts]

    def _range(self, syntax: Syntax, variables: Variables) -> Item:
        bounds = [self.constant(part, variables, "a bound of a range") for part in syntax.parts]
        if len(bounds) > 3 or bounds[2:] == [0]:
            raise InputError("a range has a start, an end and a step, which is not 0")
        steps = range(*bounds)
        self._spend(max(0, (steps.stop - steps.start) // steps.step))
        return [self.number(step) for step in steps]

    def _name(self, syntax: Syntax, variables: Variables) -> Item:
        name = syntax.word
        scope = self._scope
        if name in variables:
            return variables[name]
        if name in scope.sources:
            own = list(scope.origin())
            raise InputError(f"each cell has its own {name}; write {name}{own} for this cell's")
        if name in scope.definitions:
            return self._call(syntax, variables)
        if name in scope.fields:
            return Value(self._reader.read(name, scope.origin()), self._zero)
        if name in scope.parameters:
            value = scope.parameters[name]
            if value.denominator != 1:
                raise InputError(
                    f"{name} is {scope.reals[name].text}, but only a probability may be a fraction"
                )
            return self.number(int(value))
        if name in scope.constants:
            if len(scope.constants[name]) > 1:
                raise InputError(f"{name} is a different value in two fields; rename one")
            return self.number(*scope.constants[name])
        if name in POSITIONS:
            return Value(self._reader.position(name), self._zero)
        raise InputError(f"{name} is used outside its range")

    def _index(self, syntax: Syntax, variables: Variables) -> Item:
        name = syntax.word
        if name not in ("x", *self._scope.sources, *self._scope.fields):
            base = Syntax("name", word=name)
            return self._lookup(Syntax("lookup", (base, *syntax.parts), word=name), variables)

        def read(*offset: int) -> Value:
            self._scope.learn_dimension(len(offset))
            return Value(self._reader.read(name, offset), self._zero)

        return self._for_each_value([self.of(part, variables) for part in syntax.parts], read)

    def _for_each_value(self, values: Sequence[Value], make: Callable[..., Item]) -> Item:
        """Make an item for all the numbers that some values can be, and choose among those."""
        bounds = [self.terms.bounds[value.term] for value in values]
        count = math.prod(high - low + 1 for low, high in bounds)
        if count > 1:
            if self._in_computed_call:
                raise _NeedsNumbers
            for value in values:
                self._reader.require_bounded(value.term)
            limits.COMPUTED_INDEX.enforce(count, "bound it with min and max")
            self._scope.needs_format_3 = True

        def among(*known: int) -> Item:
            if len(known) == len(values):
                return make(*known)
            low, high = bounds[len(known)]
            index = self._apply("-", values[len(known)], self.number(low))
            return self._choose(index, [among(*known, number) for number in range(low, high + 1)])

        return among()

    def _lookup(self, syntax: Syntax, variables: Variables) -> Item:
        base, *indexes = syntax.parts
        item = self.item(base, variables)
        for part in indexes:
            if not isinstance(item, list):
                what = syntax.word or "this"
                raise InputError(f"only cells, noise and lists take square brackets, not {what}")
            if not item:
                raise InputError("an empty list has nothing to look up")
            index = self.of(part, variables)
            inside = self.terms.within(index.term, 0, len(item) - 1)
            outside = (
                self.terms.apply("!=", inside, index.term) if inside != index.term else self._zero
            )
            fault = self.terms.select(outside, self.terms.number(3), index.fault)
            item = self._choose(Value(inside, fault), item)
        return item

    def _call(self, syntax: Syntax, variables: Variables) -> Item:
        name = syntax.word
        arguments = tuple(self.of(part, variables) for part in syntax.parts)
        if name == "abs":
            arguments += (self._apply("-", self.number(0), arguments[0]),)
        if name in FUNCTIONS:
            term = self.terms.fold(name.replace("abs", "max"), [value.term for value in arguments])
            return Value(term, self.worst(*arguments))
        if name not in self._scope.definitions:
            is_read = name in self._scope.sources or name in self._scope.fields
            raise InputError(f"{name} is not a function" + f"; write {name}[0]" * is_read)
        wanted = len(self._scope.definitions[name].arguments)
        if len(arguments) != wanted:
            raise InputError(f"{name} takes {wanted} arguments, not {len(arguments)}")
        try:
            return self._expand(name, *arguments)
        except _NeedsNumbers:
            # Each number gives a shifted copy of the same terms, and those share their work.
            return self._for_each_value(
                arguments, lambda *numbers: self._expand(name, *map(self.number, numbers))
            )

    def _expand(self, name: str, *arguments: Value) -> Item:
        call = (name, arguments)
        if call not in self.calls and call not in self._needing_numbers:
            if len(self._open_calls) >= _MOST_OPEN_CALLS:
                raise _TooDeep(call)
            (self._work_out if self._open_calls else self._work_out_chain)(call)
        if call in self._needing_numbers:
            raise _NeedsNumbers
        return self.calls[call]

    def _work_out_chain(self, first: Call) -> None:
        """Work a definition out, after any that lie too deep inside it."""
        waiting = [first]
        while waiting:
            try:
                self._work_out(waiting[-1])
                waiting.pop()
            except _TooDeep as deeper:
                waiting.append(deeper.call)

    def _work_out(self, call: Call) -> None:
        name, arguments = call
        definition = self._scope.definitions[name]
        outer = self._in_computed_call
        self._in_computed_call = any(self.terms.constant(term) is None for term, _ in arguments)
        self._open_calls.append(call)
        try:
            with located(line=definition.line):
                given = dict(zip(definition.arguments, arguments, strict=True))
                item = self.item(definition.syntax, given)
            self.calls[call] = self._choose(Value(self._zero, self.worst(*arguments)), [item])
        except _NeedsNumbers:
            self._needing_numbers.add(call)
        finally:
            self._open_calls.pop()
            self._in_computed_call = outer

    def _negate(self, syntax: Syntax, variables: Variables) -> Value:
        return self._apply("-", self.number(0), self.of(syntax.parts[0], variables))

    def _not(self, syntax: Syntax, variables: Variables) -> Value:
        return self._apply("==", self.of(syntax.parts[0], variables), self.number(0))

    def _if(self, syntax: Syntax, variables: Variables) -> Item:
        """Unroll only the branches that can be taken, so that the others read no cell."""
        branches: list[tuple[Value, Item | None]] = []
        for value, test in zip(syntax.parts[::2], syntax.parts[1::2], strict=False):
            condition = self._truth(self.of(test, variables))
            truth = self._known_truth(condition)
            branches.append((condition, None if truth == 0 else self.item(value, variables)))
            if truth == 1:
                result = branches[-1][1]
                break
        else:
            result = self.item(syntax.parts[-1], variables)
        assert result is not None
        for condition, then in reversed(branches):
            result = self._choose(condition, [result, result if then is None else then])
        return result

    def _chain(self, syntax: Syntax, variables: Variables) -> Value:
        first, *rest = syntax.parts
        left = self.of(first, variables)
        if syntax.operators[0] in COMPARISONS:
            return self._comparisons(left, syntax, variables)
        for sign, part in zip(syntax.operators, rest, strict=True):
            if sign not in ("and", "or"):
                left = self._apply(sign, left, self.of(part, variables))
            elif self._known_truth(left) != int(sign == "or"):
                left = self._logical(sign, left, self.of(part, variables))
        return left

    def _comparisons(self, first: Value, syntax: Syntax, variables: Variables) -> Value:
        holds = self.number(1)
        left: Item = first
        for sign, part in zip(syntax.operators, syntax.parts[1:], strict=True):
            right = self.item(part, variables)
            if sign in ("in", "not in"):
                members = list(map(single, several(right, "what follows 'in'")))
                tests = [self.terms.apply("==", single(left).term, each.term) for each in members]
                found = self.terms.fold("max", tests, 0)
                term = found if sign == "in" else self.terms.negation(found)
                test = Value(term, self.worst(single(left), *members))
            else:
                test = self._apply(sign, single(left), single(right))
            holds = self._logical("and", holds, test)
            left = right
        return holds

    def _each(self, syntax: Syntax, variables: Variables) -> Value:
        item, *clauses = syntax.parts
        values = [self.of(item, inner) for inner in self._rounds(clauses, variables)]
        kind, empty = _EACH[syntax.word]
        if not values and empty is None:
            raise InputError(f"the range of {syntax.word} is empty")
        fault = self.worst(*values)
        if syntax.word not in ("any", "all"):
            terms = [value.term for value in values]
            nearest = first_hit(self.terms, terms) if kind == "min" else None
            return Value(self.terms.fold(kind, terms, empty) if nearest is None else nearest, fault)
        truths = list(map(self._truth, values))
        if fault == self._zero:
            return Value(self.terms.fold(kind, [truth.term for truth in truths], empty), fault)
        # As in Python, these stop at the first item that settles them.
        join = partial(self._logical, "and" if syntax.word == "all" else "or")
        result = self.number(int(syntax.word == "all"))
        for truth in truths:
            result = join(result, truth)
        return result

    def _rounds(self, clauses: Sequence[Syntax], variables: Variables) -> Iterator[Variables]:
        if not clauses:
            yield variables
            return
        clause, *rest = clauses
        if clause.kind != "for":
            if self.constant(clause, variables, "a condition after a range"):
                yield from self._rounds(rest, variables)
            return
        for item in several(self.item(clause.parts[0], variables), "what follows 'for … in'"):
            yield from self._rounds(rest, {**variables, clause.word: item})
