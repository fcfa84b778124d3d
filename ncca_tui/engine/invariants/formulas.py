"""Sums of pattern counts in the language of rule files."""

import itertools
import math
from collections.abc import Iterable, Sequence

import numpy as np

from ncca_tui.engine.automaton.written import ANY
from ncca_tui.engine.cells.fields import factors_by_field
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.invariants.pattern_sums import Factors
from ncca_tui.engine.invariants.shortening import Pattern

_MOST_FORMS = 2**12


def condition_for(positions: Sequence[tuple[int, ...]], stagger: tuple[int, ...]) -> str:
    """Write a formula that holds at just these times and places.

    >>> condition_for([(0, 1), (1, 0)], (2, 2)), condition_for([(0, 1)], (2, 2))
    ('(time + place) % 2 == 1', 'time % 2 == 0 and place % 2 == 1')
    """
    axes = (
        ["place"]
        if len(stagger) == 2
        else [*(f"axis{at}" for at in range(len(stagger) - 3)), "row", "column"]
    )
    names = ["time", *axes]
    modulus = math.lcm(*stagger)
    everywhere = np.array(list(np.ndindex(stagger)))
    is_wanted = np.array([tuple(each) in positions for each in everywhere.tolist()])
    is_left = np.ones(len(everywhere), bool)
    forms = itertools.product(*(range(0, modulus, modulus // side) for side in stagger))
    tests = []
    for form in sorted(
        itertools.islice(forms, _MOST_FORMS), key=lambda each: (np.count_nonzero(each), each[::-1])
    ):
        values = everywhere @ form % modulus
        wanted = np.unique(values[is_wanted])
        if len(wanted) == 1 and (values[is_left] != wanted).any():
            is_left &= values == wanted
            unit = math.gcd(modulus, *form)
            total = sum_text(zip((factor // unit for factor in form), names, strict=True))
            total = f"({total})" if " " in total else total
            tests.append(f"{total} % {modulus // unit} == {wanted[0] // unit}")
    if (is_left == is_wanted).all():
        return " and ".join(tests)
    return " or ".join(
        " and ".join(
            f"{name} % {side} == {at}"
            for name, side, at in zip(names, stagger, position, strict=True)
            if side > 1
        )
        for position in positions
    )


def sum_text(terms: Iterable[tuple[int, str]]) -> str:
    """
    >>> sum_text([(-1, "a"), (0, "b"), (2, "c"), (-3, "")])
    '-a + 2 * c - 3'
    """
    words = []
    for factor, text in terms:
        product = " * ".join(filter(None, (str(abs(factor)) * (abs(factor) > 1 or not text), text)))
        words += ["+" if factor > 0 else "-", product] * (factor != 0)
    if not words:
        return "0"
    return ("-" if words[0] == "-" else "") + " ".join(words[1:])


def field_terms(factors: Factors, states: States) -> list[tuple[int, str]] | None:
    """Write a sum over single cells by their fields, if it is linear in those."""
    if not states.fields or any(len(pattern.cells) > 1 for pattern in factors):
        return None
    by_state = {pattern.cells: factor for pattern, factor in factors.items()}
    found = factors_by_field([by_state.get((at,), 0) for at in range(len(states))], states.radices)
    if found is None:
        return None
    pairs = zip(found, (field.name for field in states.fields), strict=True)
    return [*pairs, (by_state.get((0,), 0) + by_state.get((), 0), "")]


def formula_of(parts: Sequence[tuple[str, Factors]], states: States) -> str:
    texts = []
    for condition, factors in parts:
        counts = ((factor, _matches(pattern, states)) for pattern, factor in factors.items())
        total = sum_text(field_terms(factors, states) or counts)
        texts.append(f"({total} if {condition} else 0)" if condition else total)
    return " + ".join(texts)


def _matches(pattern: Pattern, states: States) -> str:
    numbers = states.values or range(len(states))
    tests = [
        f"x{list(cell)} == {numbers[state]}"
        for cell, state in zip(np.ndindex(pattern.box), pattern.cells, strict=False)
        if state != ANY
    ]
    return f"({' and '.join(tests)})" if tests else ""
