"""The flux of a two-state rule as a polynomial."""

from typing import Any

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import spell
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.particles.flux import Flux


def polynomial(flux: Flux | None) -> Any:
    """Write J as a SymPy expression in the cells around the boundary of x0 and x1."""
    import sympy

    if flux is None:
        raise InputError("only a conserving one-dimensional rule has a flux")
    if flux.rule.q != 2:
        raise InputError(f"a flux polynomial is for two states, and this rule has {flux.rule.q}")
    limits.DESCRIBED_ENTRIES.enforce(flux.entries * 2)
    terms = flux.table[:: -1 if flux.rule.states.lightest else 1].astype(object)
    for place in range(flux.length):
        halves = terms.reshape(2**place, 2, -1)
        halves[:, 1] -= halves[:, 0]
    words = np.flatnonzero(terms).tolist()
    limits.POLYNOMIAL_TERMS.enforce(len(words))
    cells = [sympy.Symbol(name) for name in _names(flux)]
    return sympy.Add(
        *(sympy.Mul(terms[word], *map(pow, cells, spell(word, 2, flux.length))) for word in words)
    )


def latex(flux: Flux) -> str:
    import sympy

    names = {sympy.Symbol(name): f"x_{{{offset}}}" for name, offset in _names(flux).items()}
    return f"J = {sympy.latex(polynomial(flux), symbol_names=names, order='rev-grlex')}"


def _names(flux: Flux) -> dict[str, int]:
    return {
        f"x{offset}".replace("-", "m"): offset for offset in range(1 - flux.left, flux.right + 1)
    }
