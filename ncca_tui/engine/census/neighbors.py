"""The conserving rules that differ from a given one in the flux of a single word.

Any change of the flux keeps the sum, so only the 2q results that the word touches need checking:
they must still be states. That costs O(q²) a word, and O(q^(n+1)) in all.
"""

from collections.abc import Iterator

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, signed_type, word_numbers
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.census.symmetry import with_table
from ncca_tui.engine.conservation.verdict import require_conserving
from ncca_tui.engine.space.neighborhood import Neighborhood

_STEPS_WATCHED = 24


class Neighbors:
    """Raising J(w) adds to the results of the words that begin with w, and takes from those that
    end with it. Each word moves by the least amount, up or down, that keeps all results states.
    On 0…M that amount is 1, and such steps connect all conserving rules of the shape.
    """

    def __init__(self, rule: Rule, progress: Progress = silent) -> None:
        rule.require_uniform_1d("mutation")
        rule = rule.boxed()
        self._rule = rule
        limits.MUTATED_ENTRIES.enforce(rule.body.entries)
        require_conserving(rule, "mutation", progress)
        values = rule.numbered_by_weight("mutation").states.numbers()
        self._values = np.array(values, signed_type(4 * max(2**20, *map(abs, values))))
        self._results = self._values[rule.body.table()]
        self._words = self._results.size // rule.q
        self.moves: list[tuple[int, int]] = []
        """Each word that can move, and by how much."""
        # With only two words, raising one is lowering the other.
        first = 1 if self._words == 2 else 0
        for word in range(first, self._words if self._words > 1 else 0):
            progress("Looking for neighbours", word / self._words)
            self.moves += [(word, amount) for amount in self._amounts(word)]

    def _touched(self, word: int) -> tuple[Array, Array]:
        symbols = np.arange(self._rule.q)
        gaining = word * self._rule.q + symbols
        losing = symbols * self._words + word
        return gaining[gaining % self._words != word], losing[losing // self._rule.q != word]

    def _amounts(self, word: int) -> Iterator[int]:
        gaining, losing = (self._results[entries].tolist() for entries in self._touched(word))
        states = set(self._values.tolist())
        amounts = {state - gaining[0] for state in states}
        for sign, results in ((1, gaining), (-1, losing)):
            for result in set(results):
                amounts = {amount for amount in amounts if result + sign * amount in states}
        for side in ([a for a in amounts if a > 0], [a for a in amounts if a < 0]):
            yield from sorted(side, key=abs)[:1]

    def after(self, word: int, amount: int) -> Rule:
        results = self._results.copy()
        gaining, losing = self._touched(word)
        results[gaining] += amount
        results[losing] -= amount
        order = np.argsort(self._values)
        table = order[np.searchsorted(self._values[order], results)]
        return with_table(self._rule, table, "mutated")

    def shown_by(self, cells: Cells) -> list[tuple[int, int]]:
        """List the moves whose word turns up early in the run from these cells."""
        if not self.moves:
            return []
        window = Neighborhood.window(0, self._rule.n - 2)
        met = np.zeros(self._words, bool)
        for _ in range(_STEPS_WATCHED):
            met[word_numbers(window.gather(cells), self._rule.q)] = True
            cells = self._rule.step(cells)
        return [move for move in self.moves if met[move[0]]]


def neighbors(rule: Rule, progress: Progress = silent) -> Iterator[Rule]:
    found = Neighbors(rule, progress)
    return (found.after(*move) for move in found.moves)
