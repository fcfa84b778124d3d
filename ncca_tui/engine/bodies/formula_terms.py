"""Unrolling a formula into terms, with Python's meanings.

Each value carries a second term, which says whether working it out went wrong. A branch that is
not taken does not pass its fault on.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ncca_tui.engine.automaton.neighborhood import Offset
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.bodies.formula_scope import Scope
from ncca_tui.engine.bodies.formula_syntax import COMPARISONS, FUNCTIONS, Syntax
from ncca_tui.engine.terms.graph import Term, Terms

FAULTS = {1: "divides by zero", 2: "has a negative power"}
_EACH = {
    "sum": ("+", 0),
    "any": ("max", 0),
    "all": ("min", 1),
    "min": ("min", None),
    "max": ("max", None),
}


class Value(NamedTuple):
    term: Term
    fault: Term


Variables = Mapping[str, Value]


class Unroller:
    def __init__(self, terms: Terms, scope: Scope, read: Callable[[str, Offset], Term]) -> None:
        """Take `read`, which gives the term of x or of a noise at an offset."""
        self._terms = terms
        self._scope = scope
        self._read = read
        self._zero = terms.number(0)
        self._calls: dict[tuple[str, tuple[Value, ...]], Value] = {}
        self._work = self._depth = 0

    def number(self, value: int) -> Value:
        return Value(self._terms.number(value), self._zero)

    def of(self, syntax: Syntax, variables: Variables) -> Value:
        self._spend(1)
        self._depth += 1
        if self._depth > limits.UNROLLED_NESTING.most:
            raise limits.NESTING.error("far more")
        value: Value = getattr(self, f"_{syntax.kind}")(syntax, variables)
        self._depth -= 1
        return value

    def constant(self, syntax: Syntax, variables: Variables, what: str) -> int:
        value = self.of(syntax, variables)
        number, fault = map(self._terms.constant, value)
        if number is None or fault is None:
            raise InputError(f"{what} must be known on loading, so it cannot depend on a cell")
        if fault:
            raise InputError(f"{what} {FAULTS[fault]}")
        return number

    def _spend(self, work: int) -> None:
        self._work += work
        limits.UNROLLED_TERMS.enforce(self._work, "use shorter ranges")

    def _worst(self, *values: Value) -> Term:
        return self._terms.fold("max", [value.fault for value in values], 0)

    def _number(self, syntax: Syntax, variables: Variables) -> Value:
        return self.number(int(syntax.word))

    def _name(self, syntax: Syntax, variables: Variables) -> Value:
        name = syntax.word
        if name in variables:
            return variables[name]
        if name in self._scope.probabilities:
            raise InputError(f"each cell draws its own {name}; write {name}[0] for this cell's")
        if name in self._scope.definitions:
            return self._call(syntax, variables)
        if name not in self._scope.parameters:
            raise InputError(f"{name} is used outside its range")
        value = self._scope.parameters[name]
        if value.denominator != 1:
            raise InputError(
                f"{name} is {float(value):g}, but only a probability may be a fraction"
            )
        return self.number(int(value))

    def _index(self, syntax: Syntax, variables: Variables) -> Value:
        if syntax.word != "x" and syntax.word not in self._scope.probabilities:
            raise InputError(f"only x and noise take square brackets, and {syntax.word} is neither")
        offset = tuple(self.constant(part, variables, "an index") for part in syntax.parts)
        return Value(self._read(syntax.word, offset), self._zero)

    def _call(self, syntax: Syntax, variables: Variables) -> Value:
        name = syntax.word
        arguments = tuple(self.of(part, variables) for part in syntax.parts)
        if name == "abs":
            arguments += (self._apply("-", self.number(0), arguments[0]),)
        if name in FUNCTIONS:
            term = self._terms.fold(name.replace("abs", "max"), [value.term for value in arguments])
            return Value(term, self._worst(*arguments))
        if name not in self._scope.definitions:
            brackets = f"; write {name}[0]" if name in self._scope.probabilities else ""
            raise InputError(f"{name} is not a function{brackets}")
        definition = self._scope.definitions[name]
        if len(arguments) != len(definition.arguments):
            raise InputError(
                f"{name} takes {len(definition.arguments)} arguments, not {len(arguments)}"
            )
        if (name, arguments) not in self._calls:
            with located(line=definition.line):
                value = self.of(
                    definition.syntax, dict(zip(definition.arguments, arguments, strict=True))
                )
            self._calls[name, arguments] = Value(value.term, self._worst(value, *arguments))
        return self._calls[name, arguments]

    def _negate(self, syntax: Syntax, variables: Variables) -> Value:
        return self._apply("-", self.number(0), self.of(syntax.parts[0], variables))

    def _not(self, syntax: Syntax, variables: Variables) -> Value:
        return self._apply("==", self.of(syntax.parts[0], variables), self.number(0))

    def _apply(self, sign: str, left: Value, right: Value) -> Value:
        terms = self._terms
        fault = self._worst(left, right)
        if sign in ("//", "%"):
            fault = terms.apply("max", fault, terms.negation(right.term))
        if sign == "**":
            fault = terms.select(terms.apply("<", right.term, self._zero), terms.number(2), fault)
        return Value(terms.apply(sign, left.term, right.term), fault)

    def _select(self, condition: Value, then: Value, otherwise: Value) -> Value:
        term, fault = (
            self._terms.select(condition.term, *pair) for pair in zip(then, otherwise, strict=True)
        )
        return Value(term, self._terms.apply("max", condition.fault, fault))

    def _known_truth(self, value: Value) -> int | None:
        return self._terms.constant(self._terms.truth(value.term))

    def _if(self, syntax: Syntax, variables: Variables) -> Value:
        """Unroll only the branches that can be taken, so that the others read no cell."""
        branches = []
        last = syntax.parts[-1]
        for value, test in zip(syntax.parts[::2], syntax.parts[1::2], strict=False):
            condition = self.of(test, variables)
            truth = self._known_truth(condition)
            branches.append(
                (condition, self.number(0) if truth == 0 else self.of(value, variables))
            )
            if truth == 1:
                last = Syntax("number", word="0")
                break
        result = self.of(last, variables)
        for condition, then in reversed(branches):
            result = self._select(condition, then, result)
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

    def _logical(self, sign: str, left: Value, right: Value) -> Value:
        if sign == "and":
            return self._select(left, right, self.number(0))
        kept = self.number(1) if self._terms.is_bit(left.term) else left
        return self._select(left, kept, right)

    def _comparisons(self, left: Value, syntax: Syntax, variables: Variables) -> Value:
        holds = self.number(1)
        for sign, part in zip(syntax.operators, syntax.parts[1:], strict=True):
            right = self.of(part, variables)
            holds = self._logical("and", holds, self._apply(sign, left, right))
            left = right
        return holds

    def _each(self, syntax: Syntax, variables: Variables) -> Value:
        item, *clauses = syntax.parts
        values = [self.of(item, inner) for inner in self._rounds(clauses, variables)]
        kind, empty = _EACH[syntax.word]
        if not values and empty is None:
            raise InputError(f"the range of {syntax.word} is empty")
        if syntax.word not in ("any", "all"):
            term = self._terms.fold(kind, [value.term for value in values], empty)
            return Value(term, self._worst(*values))
        # As in Python, these stop at the first item that settles them.
        result = self.number(int(syntax.word == "all"))
        for value in values:
            truth = Value(self._terms.truth(value.term), value.fault)
            result = self._logical("and" if syntax.word == "all" else "or", result, truth)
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
        bounds = [self.constant(part, variables, "a bound of a range") for part in clause.parts]
        if len(bounds) > 3 or bounds[2:] == [0]:
            raise InputError("a range has a start, an end and a step, which is not 0")
        steps = range(*bounds)
        self._spend(max(0, (steps.stop - steps.start) // steps.step))
        for step in steps:
            yield from self._rounds(rest, {**variables, clause.word: self.number(step)})


def constant_of(text: str, scope: Scope, what: str, **numbers: int) -> int:
    """Return the value of a formula that reads no cell."""

    def read(name: str, offset: Offset) -> Term:
        raise InputError(f"{what} cannot read {name}{list(offset)}")

    unroller = Unroller(Terms(), scope, read)
    variables = {name: unroller.number(value) for name, value in numbers.items()}
    return unroller.constant(scope.parse(text, *numbers), variables, what)
