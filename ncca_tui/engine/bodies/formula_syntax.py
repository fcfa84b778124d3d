"""The grammar of formulas: a small part of Python's expressions, read by a parser of our own."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.errors import InputError, quoted, suggestion
from ncca_tui.engine.automaton.neighborhood import Neighborhood

_TOKEN = re.compile(r"[0-9][0-9_]*|[A-Za-z_]\w*|\*\*|//|[<>=!]=|\S")
_PASTED = {"≤": "<=", "≥": ">=", "≠": "!=", "×": "*", "·": "*", "⋅": "*", "mod": "%"}
_FUNCTIONS = ("min", "max", "abs")
_ADVICE = {
    "/": "use // for integer division",
    "^": "use ** for a power, or != for an exclusive or of two bits",
    "=": "use == to compare",
    "&": "use 'and'",
    "|": "use 'or'",
    "!": "use 'not'",
    ".": "formulas work on whole numbers only",
}
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_CHAINS = (("or",), ("and",), COMPARISONS, ("+", "-"), ("*", "//", "%"))


@dataclass(frozen=True, slots=True)
class Term:
    """A node of a formula. Runs such as a + b - c are one flat node, so length is not depth.

    `kind` is "number" or "input" (with `value`), "chain" (with `operators` between the parts),
    "if" (value, condition, value, condition, …, last value), "negate", "not", or a function.
    """

    kind: str
    parts: "tuple[Term, ...]" = ()
    operators: tuple[str, ...] = ()
    value: int = 0


class Parser:
    def __init__(self, text: str, neighborhood: Neighborhood) -> None:

        self._tokens: list[tuple[str, int]] = []
        for match in _TOKEN.finditer(text):
            self._tokens.append((_PASTED.get(match[0], match[0]), match.start()))
            if len(self._tokens) > limits.FORMULA_TERMS.most:
                raise limits.FORMULA_TERMS.error(f"over {limits.FORMULA_TERMS.most:,}")
        self.length = len(self._tokens)
        self._tokens.append(("", len(text)))
        self._next = self._depth = 0
        self._dimension = neighborhood.dimension
        self._inputs = {offset: place for place, offset in enumerate(neighborhood.offsets)}

    def parse(self) -> Term:
        term = self._conditional()
        if self._peek():
            raise self._unexpected("an operator")
        return term

    def _peek(self) -> str:
        return self._tokens[self._next][0]

    def _take(self, *choices: str) -> str | None:
        token = self._peek()
        if token not in choices:
            return None
        self._next += 1
        return token

    def _expect(self, token: str) -> None:
        if not self._take(token):
            raise self._unexpected(f"'{token}'")

    def _unexpected(self, wanted: str) -> InputError:
        token, column = self._tokens[self._next]
        if not token:
            return InputError(f"the formula ends where {wanted} should follow")
        hint = f"; {_ADVICE[token]}" if token in _ADVICE else ""
        if token == "(" and wanted == "'['":
            hint = "; a cell has square brackets, as in x[0]"
        elif token.lower().startswith(("rand", "bernoulli", "np", "numpy")):
            hint = "; a formula is a pure function of its cells, and --seed gives a random start"
        elif token[0].isalpha():
            hint = suggestion(token, ("x", "if", "else", "and", "or", "not", *_FUNCTIONS))
        return InputError(
            f"the formula has {quoted(token)} at character {column + 1}, "
            f"where {wanted} should be{hint}"
        )

    def _nested(self, parse: Callable[[], Term]) -> Term:
        self._depth += 1
        limits.NESTING.enforce(self._depth)
        term = parse()
        self._depth -= 1
        return term

    def _conditional(self) -> Term:
        parts = [self._chain(0)]
        while self._take("if"):
            parts.append(self._chain(0))
            self._expect("else")
            parts.append(self._chain(0))
        return Term("if", tuple(parts)) if len(parts) > 1 else parts[0]

    def _chain(self, level: int) -> Term:
        if level == len(_CHAINS):
            return self._signed()
        if _CHAINS[level] is COMPARISONS and self._take("not"):
            return Term("not", (self._nested(lambda: self._chain(level)),))
        parts, operators = [self._chain(level + 1)], []
        while operator := self._take(*_CHAINS[level]):
            operators.append(operator)
            parts.append(self._chain(level + 1))
        return Term("chain", tuple(parts), tuple(operators)) if operators else parts[0]

    def _signed(self) -> Term:
        if sign := self._take("-", "+"):
            operand = self._nested(self._signed)
            return Term("negate", (operand,)) if sign == "-" else operand
        base = self._atom()
        return (
            Term("chain", (base, self._nested(self._signed)), ("**",)) if self._take("**") else base
        )

    def _atom(self) -> Term:
        if self._take("("):
            term = self._nested(self._conditional)
            self._expect(")")
            return term
        if self._take("x", "X"):
            return self._input()
        if function := self._take(*_FUNCTIONS):
            return self._call(function)
        return Term("number", value=self._number("a number, x[...] or a function"))

    def _number(self, wanted: str) -> int:
        digits = self._peek().replace("_", "")
        if not (digits.isascii() and digits.isdigit()):
            raise self._unexpected(wanted)
        limits.NUMBER_DIGITS.enforce(len(digits))
        self._next += 1
        return int(digits)

    def _input(self) -> Term:
        self._expect("[")
        offset: list[int] = []
        while not offset or self._take(","):
            sign = -1 if self._take("-", "+") == "-" else 1
            offset.append(sign * self._number("an offset"))
        self._expect("]")
        if len(offset) != self._dimension:
            raise InputError(f"x{offset} needs {self._dimension} offsets, one for each axis")
        if tuple(offset) not in self._inputs:
            raise InputError(f"the formula reads x{offset}, which is not in the neighborhood")
        return Term("input", value=self._inputs[tuple(offset)])

    def _call(self, function: str) -> Term:
        self._expect("(")
        arguments: list[Term] = []
        while not arguments or self._take(","):
            arguments.append(self._nested(self._conditional))
        self._expect(")")
        if (function == "abs") != (len(arguments) == 1):
            wanted = "one argument" if function == "abs" else "two or more arguments"
            raise InputError(f"{function} takes {wanted}, not {len(arguments)}")
        return Term(function, tuple(arguments))
