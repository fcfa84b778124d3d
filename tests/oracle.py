"""The mathematics again, as plainly as possible, sharing no code with the engine."""

import itertools
from dataclasses import dataclass

import numpy as np

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.space.neighborhood import Neighborhood


@dataclass
class Plain:
    """A rule as a dictionary from tuples of values to a value."""

    values: tuple
    offsets: tuple
    f: dict

    def rule(self):
        words = itertools.product(self.values, repeat=len(self.offsets))
        table = np.array([self.values.index(self.f[word]) for word in words])
        body = Lookup(len(self.values), len(self.offsets), table)
        return Rule(States(values=tuple(self.values)), Neighborhood(tuple(self.offsets)), body)

    def step(self, grid):
        grid = np.array(grid, dtype=object)
        result = grid.copy()
        for place in np.ndindex(grid.shape):
            word = tuple(
                grid[tuple((p + o) % n for p, o, n in zip(place, offset, grid.shape, strict=True))]
                for offset in self.offsets
            )
            result[place] = self.f[word]
        return result.tolist()

    def tori(self, shape):
        for cells in itertools.product(self.values, repeat=int(np.prod(shape))):
            yield np.array(cells, dtype=object).reshape(shape).tolist()

    def conserves_on(self, shape):
        return all(total(self.step(grid)) == total(grid) for grid in self.tori(shape))


def total(grid):
    return sum(np.array(grid, dtype=object).ravel().tolist())


def window(n, left):
    return tuple((offset,) for offset in range(-left, n - left))


def tabulated(values, offsets, function):
    words = itertools.product(values, repeat=len(offsets))
    return Plain(tuple(values), tuple(offsets), {word: function(word) for word in words})


def numbered(number, q=2, n=3, left=1):
    words = itertools.product(range(q), repeat=n)
    f = {word: number // q**index % q for index, word in enumerate(words)}
    return Plain(tuple(range(q)), window(n, left), f)


def random_plain(random, values, offsets):
    return tabulated(values, offsets, lambda _: random.choice(values))


def conserving_rules(values, n, left):
    """Every conserving rule, by trying all results on the words that begin with the first state.

    Those fix the rest through the paper's equation (3), which is applied as printed.
    """
    a, rules = values[0], []
    free = list(itertools.product(values, repeat=n - 1))
    last_needed = {}
    for word in itertools.product(values, repeat=n):
        plus = [(a,) * (n - 1 - k) + word[1 : k + 1] for k in range(1, n)]
        minus = [(a,) * (n - 1 - k) + word[:k] for k in range(1, n)]
        depth = max(map(free.index, plus + minus), default=0)
        last_needed.setdefault(depth, []).append((word, plus, minus))

    def extend(chosen, f):
        depth = len(chosen)
        if depth == len(free):
            rules.append(Plain(tuple(values), window(n, left), f))
            return
        for result in values if depth else [a]:
            known = chosen | {free[depth]: result}
            new = {
                word: word[0] + sum(map(known.get, plus)) - sum(map(known.get, minus))
                for word, plus, minus in last_needed.get(depth, ())
            }
            if all(value in values for value in new.values()):
                extend(known, f | new)

    extend({}, {})
    return rules


def swapping_rule(random, q, offsets):
    """A conserving rule in any dimension: one state trades places with another along an offset."""
    direction = random.choice([offset for offset in offsets if any(offset)])
    origin, opposite = (0,) * len(direction), tuple(-step for step in direction)
    offsets = tuple(dict.fromkeys((*offsets, origin, opposite)))
    mover, other = random.sample(range(q), 2)
    here, ahead, behind = map(offsets.index, (origin, direction, opposite))

    def f(word):
        if (word[here], word[ahead]) == (mover, other):
            return other
        return mover if (word[behind], word[here]) == (mover, other) else word[here]

    return tabulated(range(q), offsets, f)


def batch_conserves(plain, shape):
    """`Plain.conserves_on`, quick enough for tori of a dozen cells or more."""
    q, cells = len(plain.values), int(np.prod(shape))
    grids = (np.arange(q**cells)[:, None] // q ** np.arange(cells) % q).reshape(-1, *shape)
    index = np.zeros_like(grids)
    for offset in plain.offsets:
        index = index * q + np.roll(grids, [-step for step in offset], range(1, grids.ndim))
    results = np.array(
        [plain.f[w] for w in itertools.product(plain.values, repeat=len(plain.offsets))]
    )
    change = results[index] - np.array(plain.values)[grids]
    return not change.reshape(len(grids), -1).sum(axis=1).any()
