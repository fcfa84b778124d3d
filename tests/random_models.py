"""Random rule files that use every form of the model language, and never leave their states."""

import math

import numpy as np

from ncca_tui.engine.automaton.snapshot import Snapshot
from tests.interpreter import Interpreter

STATES = (
    {"states": {"empty": 0, "car": 1}},
    {"states": {"empty": 0, "car": 1, "bus": 2}},
    {"states": {"car": 3, "empty": 0, "bus": 7}},
    {"states": {"car": 1, "empty": -2, "bus": -1}},
    {"fields": {"a": 2, "v": 2}},
    {"fields": {"a": 2, "v": 3}},
    {"fields": {"a": 3, "v": 2}},
)


class Writer:
    def __init__(self, chance, dimension):
        self.chance = chance
        self.pick = lambda *options: chance.choice(options)
        self.dimension = dimension
        self.keys = dict(chance.choice(STATES))
        self.fields = self.keys.get("fields", {})
        self.states = self.keys.get("states", {})
        self.numbers = list(self.states.values() or range(math.prod(self.fields.values())))
        self.drawn = self.pick(None, None, "coin", "way", "gap", "slow")
        self.position = self.pick(None, None, "time", "place", "time - place")

    def offset(self, step=None):
        steps = [0] * self.dimension
        steps[self.chance.randrange(self.dimension)] = step or self.pick(0, 0, 1, -1)
        return ", ".join(map(str, steps))

    def leaf(self):
        options = [f"{self.pick('x', *self.fields)}[{self.offset()}]"] * 3
        options += [self.pick("1", "2", "(-1)"), self.pick(*self.fields, *self.states)]
        if self.drawn:
            options += [f"{self.drawn}[{self.offset()}]"] * 2
        if self.position:
            place = self.pick("row", "column", "(row + column)") if self.dimension > 1 else "place"
            options.append(f"(({self.position.replace('place', place)}) % {self.pick(2, 2, 3)})")
        return self.pick(*options)

    def number(self, depth=2):
        if not depth or self.chance.random() < 0.2:
            return self.leaf()
        a, b, c = (self.number(self.chance.randrange(depth)) for _ in range(3))
        return self.pick(
            f"({a} {self.pick('+', '-', '*', '<', '==', 'and', 'or')} {b})",
            f"({a} if {b} else {c})",
            f"({a} {self.pick('in', 'not in')} (1, {b}))",
            f"[{a}, 2, {b}][{c} % 3]",
            f"[[0, {a}], [2, -1]][{b} != 0][{c} > 0]",
            f"x[{self.offset(f'{a} % 2')}]",
            f"ahead({a} % 2)",
            f"min(j if {self.pick('x', *self.fields)}[{self.offset('j - 1')}] else 3 "
            "for j in range(3))",
        )

    def state(self):
        if self.fields and self.chance.random() < 0.7:
            names = self.pick(["v"], ["v"], ["a"], ["v", "a"])
            return {name: f"{self.number()} % {self.fields[name]}" for name in names}
        return f"{self.numbers}[{self.number()} % {len(self.numbers)}]"

    def move(self):
        axes = [self.offset(step) for step in (1, -1, self.pick(1, 2, -2))]
        jumps = [f"[{steps}]" if self.dimension > 1 else steps for steps in axes]
        stay = "[0, 0]" if self.dimension > 1 else "0"
        free = f"not {self.pick(*list(self.fields)[:1] or 'x')}[{axes[0]}]"
        move = {
            "by": self.pick(
                f"[{jumps[0]}, {jumps[1]}, {stay}][{self.number(1)} % 3]",
                f"{jumps[2]} if {self.number(1)} else {jumps[1]}",
                f"{jumps[0]} if {free} and {self.number(1)} else {stay}",
                jumps[2],
            )
        }
        if clash := self.pick(None, None, "stay", "random"):
            move["clash"] = clash
        return {"move": move | ({"becomes": self.state()} if self.pick(0, 1) else {})}

    def flux(self):
        name = self.pick(*self.fields or "x")
        most = self.fields.get(name, len(self.numbers)) - 1
        axis = self.chance.randrange(self.dimension)
        ahead = [int(other == axis) for other in range(self.dimension)]
        own = [0] * self.dimension
        hop = f"min({name}{own}, {most} - {name}{ahead}, {self.number(1)} != 0)"
        texts = [hop if step else "0" for step in ahead]
        return {"flux": {name: texts} if self.fields else texts}

    def relabelling(self):
        """Give a body that permutes the states, and one that undoes it."""
        order = self.chance.sample(self.numbers, len(self.numbers))
        own = f"x[{', '.join('0' * self.dimension)}]"
        pairs = list(zip(self.numbers, order, strict=True))
        return [
            {"formula": " + ".join(f"({new}) * ({own} == {old})" for old, new in each)}
            for each in (pairs, [pair[::-1] for pair in pairs])
        ]

    def lookup(self):
        q = len(self.numbers)
        digits = [self.chance.randrange(q) for _ in range(q * q)]
        if self.pick(0, 1):
            digits = [word % q for word in range(q * q)][::-1]
        return {"lookup": "".join(map(str, digits)), "neighborhood": [0, 1]}

    def body(self):
        kinds = [self.move] * 3 + [lambda: {"formula": self.state()}]
        kinds += [self.flux] * (self.numbers == sorted(self.numbers)) + [self.lookup] * (
            self.dimension == 1
        )
        return self.pick(*kinds)()

    def dynamics(self):
        there, back = self.relabelling()
        return self.pick(
            *(self.body(), self.move(), self.move()),
            {"substeps": [self.body(), self.body()]},
            {"substeps": [there, self.body(), back]},
            {"phases": [self.body(), self.pick(self.body(), {"substeps": [there, back]})]},
        )

    def weights(self):
        if self.fields:
            first = [number % self.fields["a"] for number in self.numbers]
        else:
            first = [int(number != min(self.numbers)) for number in self.numbers]
        signed = [self.chance.randint(-2, 2) for _ in self.numbers]
        return self.pick(first, first, self.numbers, signed, [1 - 2 * each for each in first])


def random_model(chance, dimension):
    writer = Writer(chance, dimension)
    keys = writer.keys | {"weights": writer.weights()}
    noise = {"coin": 0.5, "way": [1, 2, 1], "gap": [0, 1, 1]}
    if writer.drawn in noise:
        keys["noise"] = {writer.drawn: noise[writer.drawn]}
    elif writer.drawn:
        keys["marks"] = {"slow": "time == width"}
    keys["define"] = {"ahead(i)": f"x[{writer.offset('i')}] - i"}
    dynamics = writer.dynamics()
    if dimension > 1:
        # A body may happen to read no neighbour, and so not show its dimension.
        keys["marks"] = keys.get("marks", {}) | {"top": "row == 0"}
    return Interpreter(keys | dynamics)


def possible_values(model, rule, name):
    shares = model.keys.get("noise", {}).get(name)
    if isinstance(shares, list):
        return [value for value, share in enumerate(shares) if share]
    return list(range(rule.schedule.sources[name].size))


def random_snapshot(model, rule, random, shape):
    cells = random.integers(rule.q, size=shape)
    cells[random.random(shape) < random.choice([0, 0.5])] = model.numbers.index(model.empty)
    draws = {
        name: random.choice(possible_values(model, rule, name), shape).astype(np.uint8)
        for name in rule.schedule.sources
    }
    return Snapshot(cells.astype(np.uint8), int(random.integers(12)), draws)


def outcomes_of(model, snapshot):
    cells, time, draws = snapshot
    return model.outcomes(np.take(model.numbers, cells), time, dict(draws))


def flat(model, cells):
    return tuple(np.take(model.numbers, cells).ravel().tolist())
