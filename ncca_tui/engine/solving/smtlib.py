"""Terms as SMT-LIB text, in integers or in bit-vectors that are too wide to overflow.

Integers suit sums and comparisons of many states. Bit-vectors suit tables and products, and there
each input gets one Boolean for each of its states.
"""

from collections.abc import Callable, Hashable

from ncca_tui.engine.terms.graph import COMPARISONS, Digit, Term, Terms

_MOST_FLAGS = 256

# Python's division rounds down. SMT-LIB's div leaves a remainder that is never negative.
_IN_INTEGERS = {
    "+": "(+ {0} {1})",
    "-": "(- {0} {1})",
    "*": "(* {0} {1})",
    "//": "(ite (< {1} 0) (div (- {0}) (- {1})) (div {0} {1}))",
    "%": "(ite (< {1} 0) (- (mod (- {0}) (- {1}))) (mod {0} {1}))",
    "<": "(< {0} {1})",
    "<=": "(<= {0} {1})",
    "==": "(= {0} {1})",
    "!=": "(distinct {0} {1})",
    "min": "(ite (< {0} {1}) {0} {1})",
    "max": "(ite (< {0} {1}) {1} {0})",
}
_IN_BIT_VECTORS = _IN_INTEGERS | {
    "+": "(bvadd {0} {1})",
    "-": "(bvsub {0} {1})",
    "*": "(bvmul {0} {1})",
    "//": "(bvsdiv (bvsub {0} (bvsmod {0} {1})) {1})",
    "%": "(bvsmod {0} {1})",
    "<": "(bvslt {0} {1})",
    "<=": "(bvsle {0} {1})",
    "min": "(ite (bvslt {0} {1}) {0} {1})",
    "max": "(ite (bvslt {0} {1}) {1} {0})",
}
_ON_BITS = {"min": "and", "*": "and", "max": "or", "==": "=", "!=": "xor"}


class Script:
    """The assertion that a term is not 0."""

    def __init__(self, terms: Terms, root: Term, bit_vectors: bool) -> None:
        self.bit_vectors = bit_vectors
        self._terms = terms
        needed = terms.needed_for([root])
        largest = max(max(map(abs, terms.bounds[term])) for term in needed)
        self._width = largest.bit_length() + 2 if bit_vectors else None
        self._templates = _IN_BIT_VECTORS if bit_vectors else _IN_INTEGERS
        self._booleans: set[Term] = set()
        self._flagged: set[Term] = set()
        self._variables: list[Term] = []
        self._declarations: list[str] = []
        varying = [term for term in needed if terms.constant(term) is None]
        bindings = [f"(let ((t{term} {self._definition(term)}))" for term in varying]
        assertion = ["(assert", *bindings, self._truth(root), ")" * (len(bindings) + 1)]
        self.text = "\n".join(self._declarations + assertion)

    def values(self, found: dict[str, int]) -> dict[Hashable, int]:
        """Read each variable's value from the model's constants. One that it leaves out is free."""
        values: dict[Hashable, int] = {}
        for term in self._variables:
            low, high = self._terms.bounds[term]
            value = found.get(f"v{term}", low)
            if term in self._flagged:
                value = next((s for s in range(low, high + 1) if found.get(f"v{term}_{s}")), low)
            key = self._terms.operations[term].value
            if isinstance(key, Digit):
                values[key.of] = values.get(key.of, 0) + key.unit * value
            else:
                values[key] = value
        return values

    def _literal(self, value: int) -> str:
        if self._width:
            return f"(_ bv{value % 2**self._width} {self._width})"
        return str(value) if value >= 0 else f"(- {-value})"

    def _number(self, term: Term) -> str:
        if self._terms.constant(term) is not None:
            return self._literal(self._terms.bounds[term][0])
        if term in self._booleans:
            return f"(ite t{term} {self._literal(1)} {self._literal(0)})"
        return f"t{term}"

    def _truth(self, term: Term) -> str:
        if self._terms.constant(term) is not None:
            return "true" if self._terms.constant(term) else "false"
        return f"t{term}" if term in self._booleans else f"(distinct t{term} {self._literal(0)})"

    def _definition(self, term: Term) -> str:
        terms = self._terms
        kind, arguments, _ = terms.operations[term]
        if kind == "variable":
            return self._declare(term)
        if kind == "select":
            branch: Callable[[Term], str] = self._number
            if terms.is_bit(term):
                self._booleans.add(term)
                branch = self._truth
            condition, then, otherwise = arguments
            return f"(ite {self._truth(condition)} {branch(then)} {branch(otherwise)})"
        left, right = arguments
        if kind in _ON_BITS and terms.is_bit(left) and terms.is_bit(right):
            self._booleans.add(term)
            return f"({_ON_BITS[kind]} {self._truth(left)} {self._truth(right)})"
        if kind in COMPARISONS:
            self._booleans.add(term)
        if kind == "==" and left in self._flagged and terms.constant(right) is not None:
            return f"v{left}_{terms.constant(right)}"
        return self._templates[kind].format(self._number(left), self._number(right))

    def _declare(self, term: Term) -> str:
        """Declare a variable, which is a position among the states or a drawn bit."""
        self._variables.append(term)
        name = f"v{term}"
        low, high = self._terms.bounds[term]
        assert low == 0
        if high == 1:
            self._booleans.add(term)
            self._declarations.append(f"(declare-const {name} Bool)")
            return name
        if self._width and high < _MOST_FLAGS:
            self._flagged.add(term)
            flags = [f"{name}_{state}" for state in range(high + 1)]
            self._declarations += [f"(declare-const {flag} Bool)" for flag in flags]
            listed = " ".join(flags)
            self._declarations.append(f"(assert (or {listed})) (assert ((_ at-most 1) {listed}))")
            choices = (f"(ite {flags[state]} {self._literal(state)} " for state in range(high))
            return "".join(choices) + self._literal(high) + ")" * high
        sort = f"(_ BitVec {self._width})" if self._width else "Int"
        self._declarations.append(f"(declare-const {name} {sort})")
        for pair in ((self._literal(0), name), (name, self._literal(high))):
            self._declarations.append(f"(assert {self._templates['<='].format(*pair)})")
        return name
