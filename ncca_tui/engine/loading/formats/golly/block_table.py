"""Tables on the Margolus neighbourhood, where a transition is a block and what it becomes."""

import itertools
from collections.abc import Sequence

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import all_words
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.loading.formats.block_rules import block_rule
from ncca_tui.engine.loading.formats.golly.table import TableReader

_SAME = [(0, 1, 2, 3)]
_TURNS = [*_SAME, (2, 0, 3, 1), (3, 2, 1, 0), (1, 3, 0, 2)]
# Where two images of one transition match, the first wins, so the order is Golly's.
_SYMMETRIES: dict[str, Sequence[tuple[int, ...]]] = {
    "none": _SAME,
    "reflect_horizontal": [*_SAME, (1, 0, 3, 2)],
    "reflect_vertical": [*_SAME, (2, 3, 0, 1)],
    "rotate4": _TURNS,
    "rotate4reflect": [*_TURNS, (1, 0, 3, 2), (0, 2, 1, 3), (2, 3, 0, 1), (3, 1, 2, 0)],
    "permute": list(itertools.permutations(range(4))),
}


class BlockReader(TableReader):
    SYMMETRIES = {"Margolus": _SYMMETRIES}

    def __init__(self) -> None:
        super().__init__()
        self._blocks_read: list[tuple[list[tuple[int, ...]], list[int]]] = []

    def transition(self, text: str, number: int) -> None:
        words = self.entries(text.replace(":", " "))
        if len(words) != 8:
            raise InputError(f"this transition has {len(words)} entries, and it needs 8")
        for choices in self.bindings(words, results=4):
            for image in _SYMMETRIES[self.symmetry]:
                inputs = [choices[words[place]] for place in image]
                self._blocks_read.append(
                    (inputs, [choices[words[4 + place]][0] for place in image])
                )
                self.rows += 1

    def rule(self) -> Rule:
        self.require_descriptors()
        limits.TRANSITIONS.enforce(self.q**4)
        table = all_words(self.q, 4).reshape(*[self.q] * 4, 4)
        for inputs, results in reversed(self._blocks_read):
            table[np.ix_(*inputs)] = results
        return block_rule(self.q, table.reshape(-1, 4))
