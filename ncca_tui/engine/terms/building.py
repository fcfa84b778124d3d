"""Larger terms that bodies share: tests, maps, rows, decision diagrams and copies."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.terms.graph import Digit, Term, Terms, units_of


def among(terms: Terms, term: Term, values: Iterable[int]) -> Term:
    """Test whether the term has one of these values."""
    low, high = terms.bounds[term]
    inside = {value for value in values if low <= value <= high}
    if 2 * len(inside) > high - low + 1:
        return terms.negation(among(terms, term, set(range(low, high + 1)) - inside))
    tests = (terms.apply("==", term, terms.number(value)) for value in sorted(inside))
    return terms.fold("max", tests, 0)


def mapped(terms: Terms, term: Term, results: Mapping[int, int], level: bool = False) -> Term:
    """Look up the term's value. A stretch that is level, or rises or falls by 1, costs one test.

    With `level`, any other value gets the result of the key before it, or else of the first.
    """
    if terms.constant(term) in results:
        return terms.number(results[terms.bounds[term][0]])
    if term in terms.digits and not level:
        by_digit = _by_digit(terms, term, results)
        if by_digit is not None:
            return by_digit
    keys = sorted(results)
    pieces: list[tuple[int, Term]] = []
    end = 0
    while end < len(keys):
        start = keys[end]
        rise = results[keys[min(end + 1, len(keys) - 1)]] - results[start]
        slope = 0 if level else (rise > 0) - (rise < 0)
        while end < len(keys) and results[keys[end]] == results[start] + slope * (
            keys[end] - start
        ):
            end += 1
        if slope and keys[end - 1] > start:
            at_zero = terms.number(results[start] - slope * start)
            pieces.append((start, terms.apply("+" if slope > 0 else "-", at_zero, term)))
        else:
            pieces.append((start, terms.number(results[start])))

    def choose(some: list[tuple[int, Term]]) -> Term:
        if len(some) == 1:
            return some[0][1]
        half = len(some) // 2
        below = terms.apply("<", term, terms.number(some[half][0]))
        return terms.select(below, choose(some[:half]), choose(some[half:]))

    return choose(pieces)


def _by_digit(terms: Terms, term: Term, results: Mapping[int, int]) -> Term | None:
    """Look up each digit of a packed term by itself, if the results are the sums of those."""
    digits, radices = terms.digits[term]
    numbers = range(math.prod(radices))
    if not results.keys() >= set(numbers):
        return None
    if all(results[number] == number for number in numbers):
        return term
    tables = [
        [results[value * unit] - results[0] for value in range(size)]
        for unit, size in zip(units_of(radices), radices, strict=True)
    ]
    sums = map(sum, itertools.product(*tables[::-1], [results[0]]))
    if any(total != results[number] for number, total in enumerate(sums)):
        return None
    parts = [
        mapped(terms, digit, dict(enumerate(table)))
        for digit, table in zip(digits, tables, strict=True)
    ]
    return terms.fold("+", [*parts, terms.number(results[0])])


def first_hit(terms: Terms, items: Sequence[Term]) -> Term | None:
    """Rewrite the least of `j if test else most`, for evenly rising j. Give None for other items.

    Its halves become shifted copies of one term, so that looking n cells ahead costs log n.
    """
    choices = [terms.operations[item] for item in items]
    if len(items) < 3 or any(choice.kind != "select" for choice in choices):
        return None
    tests, thens, otherwises = zip(*(choice.arguments for choice in choices), strict=True)
    first, second, most = map(terms.constant, (*thens[:2], otherwises[0]))
    if first is None or second is None or most is None or not first < min(second, most):
        return None
    rise = second - first
    wanted = [terms.number(first + rise * at) for at in range(len(items))]
    if list(thens) != wanted or len(set(otherwises)) > 1:
        return None

    def nearest(start: int, count: int) -> Term:
        if count == 1:
            return terms.select(tests[start], terms.number(0), terms.number(most - first))
        half = 1 << (count - 1).bit_length() - 1
        later = terms.apply(
            "+", nearest(start + count - half, half), terms.number(rise * (count - half))
        )
        return terms.apply("min", nearest(start, half), later)

    return terms.apply("+", nearest(0, len(items)), terms.number(first))


def first_match(terms: Terms, rows: Iterable[tuple[Term, Term]], default: Term) -> Term:
    """Return the result of the first row whose test holds."""
    runs: list[tuple[list[Term], Term]] = []
    for test, result in rows:
        if terms.constant(test) == 0:
            continue
        if not runs or runs[-1][1] != result:
            runs.append(([], result))
        runs[-1][0].append(test)
    for tests, result in reversed(runs):
        default = terms.select(terms.fold("max", tests), result, default)
    return default


def decided(
    terms: Terms, inputs: Sequence[Term], levels: Sequence[Array], values: Sequence[int]
) -> Term:
    """Follow a decision diagram, whose levels have a row of children for each node."""
    reached = [np.zeros(1, np.intp)]
    for level, term in zip(levels, inputs, strict=True):
        low, high = terms.bounds[term]
        reached.append(np.unique(level[reached[-1], low : high + 1]))
    below = {state: terms.number(values[state]) for state in reached.pop().tolist()}
    for level, term, nodes in reversed(list(zip(levels, inputs, reached, strict=True))):
        low, high = terms.bounds[term]
        tests: dict[tuple[int, ...], Term] = {}
        here = {}
        for node, children in zip(
            nodes.tolist(), level[nodes, low : high + 1].tolist(), strict=True
        ):
            states_of = defaultdict(list)
            for state, child in enumerate(children, start=low):
                states_of[below[child]].append(state)
            *others, result = sorted(states_of, key=lambda child: len(states_of[child]))
            for child in others:
                states = tuple(states_of[child])
                if states not in tests:
                    tests[states] = among(terms, term, states)
                result = terms.select(tests[states], child, result)
            here[node] = result
        below = here
    return below[0]


def copied(
    terms: Terms,
    source: Terms,
    roots: Sequence[Term],
    variable: Callable[[Any], Term],
    for_solver: bool = True,
) -> list[Term]:
    """Copy terms with others for their variables. A solver needs powers and choices written out."""
    copy: dict[Term, Term] = {}
    for term in source.needed_for(roots):
        kind, arguments, value = source.operations[term]
        parts = [copy[argument] for argument in arguments]
        digits, radices = source.digits.get(term, ((), ()))
        if digits and all(digit in copy or source.constant(digit) is not None for digit in digits):
            own = [copy.get(digit, terms.number(source.bounds[digit][0])) for digit in digits]
            copy[term] = terms.packed(own, radices)
        elif kind == "number":
            copy[term] = terms.number(value)
        elif isinstance(value, Digit):
            copy[term] = terms.digit(variable(value.of), value.unit, value.size)
        elif kind == "variable":
            copy[term] = variable(value)
        elif kind == "select":
            copy[term] = terms.select(*parts)
        elif kind == "choose":
            index, *options = parts
            index = terms.within(index, 0, len(options) - 1)
            copy[term] = (
                _halved(terms, index, options) if for_solver else terms.choose(index, options)
            )
        elif kind == "**" and for_solver:
            copy[term] = _power(terms, *parts)
        else:
            copy[term] = terms.apply(kind, *parts)
    return [copy[root] for root in roots]


def _halved(terms: Terms, index: Term, options: Sequence[Term], first: int = 0) -> Term:
    if len(options) == 1:
        return options[0]
    half = len(options) // 2
    is_below = terms.apply("<", index, terms.number(first + half))
    below = _halved(terms, index, options[:half], first)
    return terms.select(is_below, below, _halved(terms, index, options[half:], first + half))


def _power(terms: Terms, base: Term, exponent: Term) -> Term:
    one = terms.number(1)
    result = one
    for place in range(terms.bounds[exponent][1].bit_length()):
        base = terms.apply("*", base, base) if place else base
        shifted = terms.apply("//", exponent, terms.number(1 << place))
        digit = terms.apply("%", shifted, terms.number(2))
        result = terms.apply("*", result, terms.select(digit, base, one))
    return result
