"""The `life:` body: birth and survival by the number of live neighbours."""

import re
from collections.abc import Sequence
from functools import reduce

import numpy as np

from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.written import Keys
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.space.neighborhood import Neighborhood
from ncca_tui.engine.terms.building import among
from ncca_tui.engine.terms.graph import Term, Terms

NOTATION = re.compile(
    r"B(?P<birth>[0-9]*) */? *S(?P<survival>[0-9]*)"
    r"|S(?P<survival2>[0-9]*) */? *B(?P<birth2>[0-9]*)",
    re.IGNORECASE,
)


class Life(Body):
    def __init__(self, text: str, q: int, neighborhood: Neighborhood) -> None:
        super().__init__(2, len(neighborhood))
        match = NOTATION.fullmatch(text)
        if not match:
            raise InputError(f"{quoted(text)} is not a Life-like rule such as B3/S23")
        if q != 2 or neighborhood.centre is None:
            raise InputError("a Life-like rule has two states, and reads the cell itself")
        birth, survival = (
            sorted(set(map(int, match[name] or match[f"{name}2"] or "")))
            for name in ("birth", "survival")
        )
        most = max(birth + survival, default=0)
        if most >= self.n:
            raise InputError(
                f"{quoted(text)} counts {most} neighbours, but a cell has {self.n - 1}"
            )
        self.text = f"B{''.join(map(str, birth))}/S{''.join(map(str, survival))}"
        self._centre = neighborhood.centre
        self._results = np.zeros((2, self.n + 1), np.uint8)
        self._results[0, birth] = 1
        self._results[1, [count + 1 for count in survival]] = 1

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        alive = reduce(np.add, inputs, np.zeros(1, np.int32))
        return self._results[inputs[self._centre], alive]

    expressible = True

    def express(self, terms: Terms, inputs: Sequence[Term], values: Sequence[int]) -> Term:
        alive = terms.fold("+", inputs)
        born, survives = (
            among(terms, alive, np.flatnonzero(row).tolist()) for row in self._results
        )
        lives = terms.select(inputs[self._centre], survives, born)
        return terms.select(lives, terms.number(values[1]), terms.number(values[0]))

    def written(self, states: States) -> Keys:
        return {"life": self.text}
