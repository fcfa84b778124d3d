"""The contract of a body: the local function behind a rule, whether a table or a computation.

A body is a pure function of its inputs, the same at every place and time. It must `compute`.
Everything else that it can do, it says by overriding a method here: no caller asks for its class.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from ncca_tui.engine.automaton.amounts import Amount
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.automaton.written import Keys
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import (
    WORDS_AT_ONCE,
    Array,
    Cells,
    cell_type,
    frozen,
    word_chunks,
    word_numbers,
)
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.space.neighborhood import Neighborhood, Offset
from ncca_tui.engine.terms.building import decided
from ncca_tui.engine.terms.graph import Term, Terms

# Up to here, building the table costs less than the first few steps without it.
_CHEAP_TABLE = 2**18
QUICK_TABLE = 2**22
"""Up to so many entries, the table is done before the solver has loaded."""


class Appearance(NamedTuple):
    """How to draw the states of a body whose numbers say little."""

    levels: Array
    """How much each state stands out."""
    labels: tuple[str, ...] = ()
    """If there are any, each level is a kind of activity with this name."""


class Statement(Protocol):
    """What the bodies of several phases and places share, and can do for a whole torus."""

    @property
    def noun(self) -> str:
        """The key that states it in a file, such as "formula"."""

    @property
    def states_motion(self) -> bool:
        """Whether it says what leaves each cell, and for where."""

    def step(self, snapshot: Snapshot) -> Cells | None:
        """Step a torus, or give None to leave that to the bodies."""


class Body(ABC):
    """A function from n inputs to one result, all positions among q states."""

    words_at_once = WORDS_AT_ONCE
    has_open_entries = False
    """Such a body has only `given_entries`, and raises when it is asked to compute."""
    counted: Sequence[int] | None = None
    """How much of what its `departures` move each state holds, or None if whole cells move."""
    statement: Statement | None = None
    radices: tuple[int, ...] = ()
    """The sizes of the fields that it takes a cell apart into."""
    reads = 0
    """If it is made of substeps, how many cells they read in all for one result."""
    golly_name: str | None = None
    """What Golly calls a body from one of its files, whose patterns then count its states."""

    def __init__(self, q: int, n: int, draw_sizes: Sequence[int] = ()) -> None:
        self.q = q
        self.n = n
        self.draw_sizes = tuple(draw_sizes)
        """How many values each of the draws takes that follow the n cells as inputs."""
        self.entries: int = q**n * math.prod(draw_sizes)
        self._table: Cells | None = None

    @property
    def input_sizes(self) -> tuple[int, ...]:
        """How many values each input takes: the cells, and then the draws."""
        return (self.q,) * self.n + self.draw_sizes

    def variables(self, terms: Terms, keys: Iterable[Hashable]) -> list[Term]:
        """Make a variable for each input, under these keys."""
        return [
            terms.variable(key, 0, size - 1, self.radices if place < self.n else ())
            for place, (key, size) in enumerate(zip(keys, self.input_sizes, strict=True))
        ]

    def input_chunks(self, most: int) -> Iterator[tuple[int, tuple[int, ...], list[Cells]]]:
        """Go through all inputs in counting order, as `word_chunks` does through words."""
        count = math.prod(self.draw_sizes)
        draws = list(np.indices(self.draw_sizes, np.uint8, sparse=True))
        for start, shape, cells in word_chunks(self.q, self.n, most // count):
            inputs = [column.reshape(*column.shape, *[1] * len(draws)) for column in cells]
            yield start * count, shape + self.draw_sizes, inputs + draws

    def __getstate__(self) -> dict[str, Any]:
        """Leave out the table, which another process can build again."""
        return vars(self) | {"_table": None}

    @abstractmethod
    def compute(self, inputs: Sequence[Cells]) -> Cells:
        """Compute the results for arrays of inputs that broadcast together, without the table."""

    def compute_step(self, cells: Cells, neighborhood: Neighborhood) -> Cells:
        """Take one step without the table. A body overrides this if cells can share work."""
        result = self.compute(neighborhood.gather(cells))
        return np.broadcast_to(result, cells.shape).astype(cell_type(self.q))

    def express(self, terms: Terms, inputs: Sequence[Term], values: Sequence[int]) -> Term:
        """Give the value of the result as a term. The body must be `expressible`."""
        nodes = self.table()
        levels = []
        for size in reversed(self.input_sizes):
            level, nodes = np.unique(nodes.reshape(-1, size), axis=0, return_inverse=True)
            levels.append(level)
        return decided(terms, inputs, levels[::-1], values)

    @property
    def expressible(self) -> bool:
        return self.entries <= limits.EXPRESSED_ENTRIES.most

    def express_failure(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        """Return a term that is not 0 exactly where `compute` raises."""
        return terms.number(0)

    def given_entries(self, progress: Progress) -> Array:
        """Return the table, with a negative number where an entry is open."""
        return self.table(progress)

    def trial_words(self) -> Cells:
        """List rows of inputs that show what the body can do, where random ones seldom would."""
        return np.zeros((0, self.n), np.uint8)

    def proof(self, values: Sequence[int]) -> str | None:
        """Name the theorem by which this body conserves these values, if it was built by one."""
        return None

    def written(self, states: States) -> Keys | None:
        """Give its keys in a file that has these states, or None if only its table says it."""
        return None

    @cached_property
    def origins(self) -> "list[Body]":
        """List the bodies that this one is made from.

        They are found among its attributes, and not declared, so that no wrapper can leave one out.
        """
        return [body for held in vars(self).values() for body in _bodies_in(held)]

    @property
    def rests_on_open_entries(self) -> bool:
        return self.has_open_entries or any(body.rests_on_open_entries for body in self.origins)

    @property
    def departures(self) -> Mapping[Offset, Amount]:
        """If it states its moves: for each jump, how much leaves the cell."""
        return {}

    def appearance(self) -> Appearance | None:
        return None

    def misreadings(self) -> "Sequence[tuple[str, Body]]":
        """List other bodies that the author may have meant, each with a sentence on it."""
        return ()

    @property
    def tabulable(self) -> bool:
        return self.entries <= limits.TABLE_ENTRIES.most

    @property
    def has_table(self) -> bool:
        return self._table is not None

    @property
    def uses_table(self) -> bool:
        return not self.draw_sizes and (self.has_table or self.entries <= _CHEAP_TABLE)

    def table(self, progress: Progress = silent) -> Cells:
        """Return the result for every neighbourhood, at the number that it spells."""
        if self._table is None:
            if not self.tabulable:
                size = f"{self.q}^{self.n} ({limits.readable(self.entries)})"
                raise limits.TABLE_ENTRIES.error(size)
            self._table = frozen(self._tabulate(progress))
        return self._table

    def _tabulate(self, progress: Progress) -> Cells:
        table = np.empty(self.entries, cell_type(self.q))
        for start, shape, inputs in self.input_chunks(self.words_at_once):
            progress("Building the table", start / self.entries)
            table[start : start + math.prod(shape)].reshape(shape)[...] = self.compute(inputs)
        return table

    def apply(self, inputs: Sequence[Cells]) -> Cells:
        """Return the results for arrays of inputs, by the quickest way at hand."""
        if self.uses_table:
            return self.table().take(word_numbers(inputs, self.q))
        return self.compute(inputs)

    def result_for(self, inputs: Sequence[int]) -> int:
        return int(self.apply([np.full(1, value, np.uint16) for value in inputs]).item())

    def step(self, cells: Cells, neighborhood: Neighborhood) -> Cells:
        if self.uses_table:
            return self.apply(neighborhood.gather(cells))
        return self.compute_step(cells, neighborhood)


def _bodies_in(value: object) -> list[Body]:
    """Find the bodies in a body, a case, a schedule, a rule, or a collection of those."""
    if isinstance(value, Body):
        return [value]
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple):
        return [body for item in value for body in _bodies_in(item)]
    return list(getattr(value, "bodies", ()))


class Lookup(Body):
    """A function given by its whole table."""

    def __init__(self, q: int, n: int, table: Cells) -> None:
        super().__init__(q, n)
        self._table = frozen(np.ascontiguousarray(table, cell_type(q)).reshape(self.entries))

    def __getstate__(self) -> dict[str, Any]:
        return vars(self)

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        return self.apply(inputs)


class Rewired(Body):
    """Another body that reads only the given ones of n inputs."""

    def __init__(self, inner: Body, n: int, places: Sequence[int]) -> None:
        super().__init__(inner.q, n)
        self._inner = inner
        self._places = places

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        return self._inner.apply([inputs[place] for place in self._places])

    @property
    def expressible(self) -> bool:
        return self._inner.expressible

    def express(self, terms: Terms, inputs: Sequence[Term], values: Sequence[int]) -> Term:
        return self._inner.express(terms, [inputs[place] for place in self._places], values)

    def express_failure(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        return self._inner.express_failure(terms, [inputs[place] for place in self._places])


class OfResult(Amount):
    """A value for each state that a body gives."""

    def __init__(self, body: Body, values: Sequence[int]) -> None:
        super().__init__(values, body.input_sizes)
        self.expressible = body.expressible
        self._body = body

    def pick(self, inputs: Sequence[Cells]) -> Array:
        return self._body.apply(inputs)

    def express(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        return self._body.express(terms, inputs, self.values)

    def table(self, progress: Progress) -> Array:
        return self._body.table(progress).reshape(self.input_sizes)
