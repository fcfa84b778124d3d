"""The grammar of formulas: a small part of Python's expressions, read by a parser of our own."""

import itertools
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, quoted, suggestion

_TOKEN = re.compile(r"[0-9][0-9_]*|[^\W\d]\w*|\*\*|//|[<>=!]=|\S")
_REAL_TOKEN = re.compile(
    rf"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{{1,3}})?|{_TOKEN.pattern}"
)
_PASTED = {"≤": "<=", "≥": ">=", "≠": "!=", "×": "*", "·": "*", "⋅": "*", "mod": "%"}
FUNCTIONS = ("min", "max", "abs", "sum", "any", "all")
KEYWORDS = ("x", "X", "if", "else", "and", "or", "not", "for", "in", "range", "mod", *FUNCTIONS)
_ADVICE = {
    "/": "use // for integer division",
    "^": "use ** for a power, or != for an exclusive or of two bits",
    "=": "use == to compare",
    "&": "use 'and'",
    "|": "use 'or'",
    "!": "use 'not'",
    ".": "bodies work on whole numbers only; parameters and probabilities may be real",
    "xor": "use != for an exclusive or of two bits",
    "true": "write 1 for true",
    "false": "write 0 for false",
    **dict.fromkeys(("if", "then", "elif", "?", ":"), "a choice is written 'a if test else b'"),
    **dict.fromkeys(("return", "lambda", "def"), "a formula is only the expression"),
}
_OPERATOR_WORDS = ("and", "or", "if", "else", "for", "in", "mod", "where")
_VALUE = "a number, x[...], a known name or a function"
_OFFSETS = "a cell goes by its offset: x[0] is this one, and x[-1] the one before it"
_CHANCE = "for chance, add a line such as 'noise: {hop: 0.5}' and read hop[0]"
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=", "in", "not in")
_CHAINS = (("or",), ("and",), COMPARISONS, ("+", "-"), ("*", "//", "%"))


@dataclass(frozen=True, slots=True)
class Syntax:
    """A node of a formula. Runs such as a + b - c are one flat node, so length is not depth.

    | `kind` | `word` | `parts` |
    | number, name | the number or name | |
    | index, call | the name | what the brackets hold |
    | each | the function | the item, then "for" nodes and conditions |
    | for | the variable | the list that it runs through |
    | list, range | | the items, or the arguments |
    | lookup | | a list, and then indexes |
    | chain | | the operands, with `operators` between them |
    | if | | value, condition, value, condition, …, last value |
    | negate, not | | the operand |
    """

    kind: str
    parts: "tuple[Syntax, ...]" = ()
    operators: tuple[str, ...] = ()
    word: str = ""


class Parser:
    def __init__(self, text: str, known: Collection[str] = (), real: bool = False) -> None:
        """With `real`, numbers may have a point, and `/` divides."""
        self._tokens: list[tuple[str, int]] = []
        for match in (_REAL_TOKEN if real else _TOKEN).finditer(text):
            if match[0] == "in" and self._tokens and self._tokens[-1][0] == "not":
                self._tokens[-1] = ("not in", self._tokens[-1][1])
            else:
                self._tokens.append((_PASTED.get(match[0], match[0]), match.start()))
            if len(self._tokens) > limits.FORMULA_TERMS.most:
                raise limits.FORMULA_TERMS.error(f"over {limits.FORMULA_TERMS.most:,}")
        words = [word for word, _ in self._tokens]
        self.names = {word for word in words if word.isidentifier()}
        self.loop_variables = {name for word, name in itertools.pairwise(words) if word == "for"}
        self.has_lists = False
        self._choices = known
        self._known = {name for name in self.names if name in known} | self.loop_variables
        self._known -= set(KEYWORDS)
        self._chains = (*_CHAINS[:-1], (*_CHAINS[-1], "/")) if real else _CHAINS
        self._real = real
        self._tokens.append(("", len(text)))
        self._next = 0
        self._depth = 0

    def parse(self) -> Syntax:
        syntax = self._conditional()
        if self._peek():
            raise self._unexpected("an operator")
        return syntax

    def parse_observable(self) -> tuple[Syntax, Syntax | None]:
        """Read a formula, and any condition that follows it after `where`."""
        syntax = self._conditional()
        if self._take("where"):
            return syntax, self.parse()
        if self._peek():
            raise self._unexpected("an operator or 'where'")
        return syntax, None

    def _peek(self) -> str:
        return self._tokens[self._next][0]

    def _take(self, *choices: str) -> str | None:
        token = self._peek()
        if token not in choices:
            return None
        self._next += 1
        return token

    def _take_name(self) -> str | None:
        return self._take(self._peek()) if self._peek() in self._known else None

    def _expect(self, token: str) -> None:
        if not self._take(token):
            raise self._unexpected(f"'{token}'")

    def _unexpected(self, wanted: str) -> InputError:
        token, column = self._tokens[self._next]
        if not token:
            cut = "; inside [ ] or { }, quote a formula that has a comma" if wanted == "')'" else ""
            return InputError(f"the formula ends where {wanted} should follow{cut}")
        return InputError(
            f"the formula has {quoted(token)} at character {column + 1}, "
            f"where {wanted} should be{self._hint(token, wanted)}"
        )

    def _hint(self, token: str, wanted: str) -> str:
        """Say what was probably meant. Only a word that could stand here is suggested."""
        before = [word for word, _ in self._tokens[: self._next]]
        if token == "(" and wanted == "'['":
            return "; a cell has square brackets, as in x[0]"
        if token == "." and self._real:
            return ""
        if token.lower() in _ADVICE and not (token == "IF" and wanted != _VALUE):
            return f"; {_ADVICE[token.lower()]}"
        if re.match(r"(?i)rand(?!e)|bernoulli|np$|numpy", token):
            return f"; {_CHANCE}"
        if token in ("exp", "log", "sqrt"):
            return f"; {_ADVICE['.']}"
        if not token[0].isalpha() or token in KEYWORDS:
            return ""
        if wanted != _VALUE:
            return suggestion(token, _OPERATOR_WORDS) if token not in self._known else ""
        names = {*self._choices, *self._known} - set(KEYWORDS)
        hint = suggestion(token, names) or suggestion(token, ("not", "range", *FUNCTIONS))
        in_index = before.count("[") > before.count("]")
        is_a_cell = re.fullmatch(r"(?i)x_?m?\d+|left|right|cent(er|re)|self|cell", token)
        return (
            f"; {_OFFSETS}" if is_a_cell or (in_index and (len(token) == 1 or not hint)) else hint
        )

    def _nested(self, parse: Callable[[], Syntax]) -> Syntax:
        self._depth += 1
        limits.NESTING.enforce(self._depth)
        syntax = parse()
        self._depth -= 1
        return syntax

    def _conditional(self) -> Syntax:
        parts = [self._chain(0)]
        while self._take("if"):
            parts.append(self._chain(0))
            self._expect("else")
            parts.append(self._chain(0))
        return Syntax("if", tuple(parts)) if len(parts) > 1 else parts[0]

    def _chain(self, level: int) -> Syntax:
        if level == len(_CHAINS):
            return self._signed()
        if _CHAINS[level] is COMPARISONS and self._take("not"):
            return Syntax("not", (self._nested(lambda: self._chain(level)),))
        parts = [self._chain(level + 1)]
        operators = []
        while operator := self._take(*self._chains[level]):
            self.has_lists |= operator in ("in", "not in")
            operators.append(operator)
            parts.append(self._chain(level + 1))
        return Syntax("chain", tuple(parts), tuple(operators)) if operators else parts[0]

    def _signed(self) -> Syntax:
        if sign := self._take("-", "+"):
            operand = self._nested(self._signed)
            return Syntax("negate", (operand,)) if sign == "-" else operand
        base = self._atom()
        while base.kind not in ("number", "name") and self._take("["):
            self.has_lists = True
            base = Syntax("lookup", (base, *self._list("]")))
        if self._take("**"):
            return Syntax("chain", (base, self._nested(self._signed)), ("**",))
        return base

    def _atom(self) -> Syntax:
        if self._take("("):
            syntax = self._nested(self._conditional)
            if self._peek() == ",":
                return self._literal(")", syntax)
            self._expect(")")
            return syntax
        if self._take("["):
            return self._literal("]")
        if self._take("range"):
            self._expect("(")
            return Syntax("range", self._list(")"))
        if self._take("x", "X"):
            self._expect("[")
            return Syntax("index", self._list("]"), word="x")
        if function := self._take(*FUNCTIONS):
            return self._call(function)
        name = self._take_name()
        if name and self._take("["):
            return Syntax("index", self._list("]"), word=name)
        if name and self._take("("):
            return Syntax("call", () if self._take(")") else self._list(")"), word=name)
        return Syntax("name", word=name) if name else self._number()

    def _number(self) -> Syntax:
        digits = self._peek().replace("_", "")
        if not re.match(r"\.?[0-9]" if self._real else r"[0-9]+\Z", digits):
            raise self._unexpected(_VALUE)
        limits.NUMBER_DIGITS.enforce(len(digits))
        self._next += 1
        return Syntax("number", word=digits)

    def _literal(self, closing: str, first: Syntax | None = None) -> Syntax:
        self.has_lists = True
        return Syntax("list", self._list(closing, first))

    def _list(self, closing: str, first: Syntax | None = None) -> tuple[Syntax, ...]:
        items = [first or self._nested(self._conditional)]
        while self._take(",") and self._peek() != closing:
            items.append(self._nested(self._conditional))
        self._expect(closing)
        return tuple(items)

    def _call(self, function: str) -> Syntax:
        self._expect("(")
        first = self._nested(self._conditional)
        if function != "abs" and self._peek() == "for":
            return Syntax("each", (first, *self._clauses()), word=function)
        arguments = self._list(")", first)
        if function in ("sum", "any", "all"):
            raise InputError(f"{function} takes a range, as in {function}(x[j] for j in range(3))")
        if (function == "abs") != (len(arguments) == 1):
            wanted = "one argument" if function == "abs" else "two or more arguments, or a range"
            raise InputError(f"{function} takes {wanted}, not {len(arguments)}")
        return Syntax("call", arguments, word=function)

    def _clauses(self) -> list[Syntax]:
        clauses: list[Syntax] = []
        while word := self._take("for", "if"):
            limits.NESTING.enforce(len(clauses))
            if word == "if":
                clauses.append(self._nested(lambda: self._chain(0)))
                continue
            variable = self._take_name()
            if not variable or not variable.isidentifier():
                raise self._unexpected("a name for the variable")
            self._expect("in")
            items = self._nested(lambda: self._chain(0))
            self.has_lists |= items.kind != "range"
            clauses.append(Syntax("for", (items,), word=variable))
        self._expect(")")
        return clauses
