"""The states of a rule: numbers, names, or both.

Three states can stand for "nothing here", and each has one word throughout:

- The *empty* state has the least number, or else is listed first. It surrounds a start.
- The *lightest* state holds no particle: it has the least weight, and is the empty one if it can
  be. Nothing crosses a field of it.
- The *blank* state is the one at position 0. The exact tests write patterns on it, though any
  state would do.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, signed_type
from ncca_tui.engine.base.errors import InputError, NotApplicableError, quoted, suggestion
from ncca_tui.engine.cells.fields import Field, captions_of, state_called, values_of

State = int | str
"""A state as users see it: its number, or its name where states have no numbers."""

INTEGER = re.compile(r"[+-]?[0-9]{1,1000}\Z")


@dataclass(frozen=True)
class States:
    """An ordered set of states. The engine refers to each by its position.

    >>> states = States(names=("empty", "car"), values=(0, 5))
    >>> list(states), states.labels, states.position("car"), states.position(5)
    ([0, 5], ('empty', 'car'), 1, 1)
    """

    names: tuple[str, ...] | None = None
    values: tuple[int, ...] | None = None
    own_weights: tuple[int, ...] | None = None
    """What each state adds to the total, where that is not its number."""
    fields: tuple[Field, ...] = ()
    """If there are any, a state's number has them as its digits, the first lowest."""
    starts_need_first_field: bool = field(default=False, compare=False)
    """Whether a random start leaves out the states whose first field is 0, as a `move` wants."""
    weights_given: bool = field(default=False, compare=False)
    """Whether the weights were stated, and do not just follow from the numbers or the fields."""

    def __post_init__(self) -> None:
        if self.own_weights == self.values:
            object.__setattr__(self, "own_weights", None)
        if not (self.names or self.values):
            raise InputError("a rule needs at least one state")
        limits.STATES.enforce(len(self))
        for name, uses in Counter(self.names or ()).items():
            if uses > 1:
                raise InputError(f"the state {quoted(name)} is listed twice")
            if name in ("", "_"):
                raise InputError(f"{quoted(name)} cannot be the name of a state")
        for value, uses in Counter(self.values or ()).items():
            if uses > 1:
                raise InputError(f"two states have the number {value}; each needs its own")
        if self.names and self.values:
            numbers = set(self.values)
            for name, value in zip(self.names, self.values, strict=True):
                if INTEGER.match(name) and int(name) != value and int(name) in numbers:
                    raise InputError(f"the name '{name}' is also the number of another state")

    @classmethod
    def counting(cls, q: int) -> "States":
        """Return the states 0…q-1."""
        limits.STATES.enforce(q)
        return cls(values=tuple(range(q)))

    @classmethod
    def of_fields(cls, fields: Sequence[Field]) -> "States":
        """Make a state of each combination of the fields. It weighs as much as its first."""
        q = math.prod(each.size for each in fields)
        limits.STATES.enforce(q, "the sizes of the fields multiply")
        weights = tuple(state % fields[0].size for state in range(q))
        return cls(None, tuple(range(q)), weights, tuple(fields))

    def __len__(self) -> int:
        return len(self.names or self.values or ())

    def __getitem__(self, position: int) -> State:
        return (self.values or self.labels)[position]

    def __iter__(self) -> Any:
        return iter(self.values or self.labels)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """Each state's name, or its number as text."""
        return self.names or tuple(str(value) for value in self.values or ())

    @cached_property
    def captions(self) -> tuple[str, ...]:
        """What each state is called on screen: by its fields if it has any, or else its label."""
        return captions_of(self.fields, len(self)) if self.fields else self.labels

    @property
    def radices(self) -> tuple[int, ...]:
        return tuple(each.size for each in self.fields)

    @cached_property
    def fields_are_particles(self) -> bool:
        """Whether every field is a bit that weighs 1, so that a cell holds several particles."""
        counts = tuple(state.bit_count() for state in range(len(self)))
        return set(self.radices) == {2} and self.weights() == counts

    def field_values(self, name: str) -> list[int]:
        """Give one field's value in each state."""
        at = [each.name for each in self.fields].index(name)
        return [values_of(state, self.fields)[at] for state in range(len(self))]

    @property
    def scattered(self) -> list[int]:
        """The states that a random start puts on the empty one."""
        if self.starts_need_first_field:
            return [state for state in range(len(self)) if state % self.fields[0].size]
        return [state for state in range(len(self)) if state != self.empty]

    @cached_property
    def empty(self) -> int:
        return self.values.index(min(self.values)) if self.values else 0

    @cached_property
    def _positions(self) -> dict[str, int]:
        by_number = {str(value): position for position, value in enumerate(self.values or ())}
        return by_number | {label: position for position, label in enumerate(self.labels)}

    @cached_property
    def are_positions(self) -> bool:
        return self.values == tuple(range(len(self)))

    def find(self, state: State) -> int | None:
        """Return the position of a state given by name or number, if there is one."""
        text = str(state)
        if text not in self._positions and self.values and INTEGER.match(text):
            text = str(int(text))
        if text not in self._positions and self.fields:
            return state_called(text, self.fields)
        return self._positions.get(text)

    def position(self, state: State) -> int:
        found = self.find(state)
        if found is None:
            hint = suggestion(str(state), self.names or ())
            raise InputError(f"{quoted(str(state))} is not one of the states {self.brief()}{hint}")
        return found

    def numbers(self) -> tuple[int, ...]:
        """Return the states' numbers, and refuse if they have none."""
        if self.values is None:
            raise NotApplicableError("the states have names but no numbers", lacks="numbers")
        return self.values

    @property
    def weighed(self) -> bool:
        """Whether a configuration has a total."""
        return bool(self.own_weights or self.values)

    def weights(self) -> tuple[int, ...]:
        return self.own_weights or self.numbers()

    def heights(self) -> tuple[int, ...]:
        """Count the particles in each state: its weight above the least."""
        least = min(self.weights())
        return tuple(weight - least for weight in self.weights())

    @cached_property
    def lightest(self) -> int:
        heights = self.heights()
        return heights.index(0) if heights[self.empty] else self.empty

    def brief(self) -> str:
        """Describe the states in a few words.

        >>> States.counting(9).brief(), States(("a", "b"), (0, 3)).brief()
        ('0..8', 'a=0, b=3')
        """
        if self.fields:
            sizes = ("/".join(each.names) or f"0..{each.size - 1}" for each in self.fields)
            return ", ".join(
                f"{each.name}: {size}" for each, size in zip(self.fields, sizes, strict=True)
            )
        values = self.values
        items = list(self.labels)
        if values and len(self) > 3 and values == tuple(range(values[0], values[0] + len(self))):
            return f"{values[0]}..{values[-1]}"
        if self.names and values:
            items = [f"{name}={value}" for name, value in zip(self.names, values, strict=True)]
        return ", ".join(items if len(items) <= 8 else [*items[:5], "...", items[-1]])

    def subset(self, positions: Sequence[int]) -> "States":
        names = self.captions if self.fields else self.names
        return States(
            names and tuple(names[position] for position in positions),
            self.values and tuple(self.values[position] for position in positions),
            self.own_weights and tuple(self.own_weights[position] for position in positions),
            weights_given=self.weights_given,
        )

    def with_weights(self, weights: Iterable[int]) -> "States":
        return replace(self, own_weights=tuple(weights), weights_given=True)

    def renumbered(self, values: Iterable[int]) -> "States":
        """Give the states these numbers, and drop names that are only other numbers."""
        only_numbers = all(INTEGER.match(caption) for caption in self.captions)
        return States(None if only_numbers else self.captions, tuple(values))

    def show(self, cells: Cells) -> Array:
        """Turn cells into what users see: numbers, or names where there are none."""
        if self.values is None:
            return np.array(self.labels, dtype=object)[cells]
        if self.are_positions:
            return cells.astype(np.int64)
        # Never narrower than 64 bits, and wider where a sum over the cells could need it.
        most = max(map(abs, self.values)) * max(cells.size, 1)
        return np.array(self.values, dtype=signed_type(max(most, 2**62)))[cells]

    def total(self, cells: Cells) -> int:
        """Add up the cells' weights, in integers that cannot overflow."""
        counts = np.bincount(cells.ravel(), minlength=len(self)).tolist()
        return sum(count * value for count, value in zip(counts, self.weights(), strict=True))
