"""Small random models, each as a rule file and as a function that shares no code with ours."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ncca_tui.engine.loading.formats.yaml.reading import read_yaml

CONSERVING = (170, 184, 204, 226, 240)


@dataclass
class Model:
    text: str
    step: Callable
    """From rings, the time and drawn bits, to the next rings."""
    q: int = 2
    period: int = 1
    tile: int = 1
    noisy: bool = False
    weights: tuple = (0, 1)

    def rule(self):
        return read_yaml(f"states: {self.q}\nweights: {list(self.weights)}\n{self.text}")

    def conserves(self, modulus=None, most=6):
        weights = np.array(self.weights)
        for size in range(self.tile, most + 1, self.tile):
            rings = np.array(list(itertools.product(range(self.q), repeat=size)))
            draws = itertools.product(range(1 + self.noisy), repeat=size)
            for bits, time in itertools.product(draws, range(self.period)):
                gains = (weights[self.step(rings, time, np.array(bits))] - weights[rings]).sum(
                    axis=1
                )
                if (gains % modulus if modulus else gains).any():
                    return False
        return True


def elementary(number, rings):
    return number >> (4 * np.roll(rings, 1, -1) + 2 * rings + np.roll(rings, -1, -1)) & 1


def some_number(random):
    return random.choice([*CONSERVING, *CONSERVING, 150, 136, 252, random.randrange(256)])


def phased(random):
    numbers = [some_number(random) for _ in range(random.randint(2, 3))]
    text = f"radius: 1\nphases: {[{'wolfram': number} for number in numbers]}"
    return Model(text, lambda rings, time, _: elementary(numbers[time], rings), period=len(numbers))


def tiled(random):
    numbers = random.choice([[136, 252], [252, 136, 204], [170, 240], [184, 184], [0, 255]])
    numbers = [some_number(random) if random.random() < 0.2 else number for number in numbers]

    def step(rings, time, bits):
        return elementary(np.resize(numbers, rings.shape[-1]), rings)

    return Model(f"radius: 1\ntile: {[{'wolfram': n} for n in numbers]}", step, tile=len(numbers))


def noisy(random):
    """A particle hops right on a draw. The two cells may disagree about which draw that is."""
    giver = random.choice([0, 1])
    taker = giver - 1 if random.random() < 0.6 else random.choice([-1, 0, 1])
    extra = random.choice([0, 0, 1])

    def step(rings, time, bits):
        left, right = np.roll(rings, 1, -1), np.roll(rings, -1, -1)
        gives = rings * (1 - right) * np.roll(bits, -giver)
        takes = left * (1 - rings) * np.roll(bits, -taker)
        return (rings - gives + takes) ^ (extra * left * rings * right * bits)

    formula = f"x[0] - x[0] * (1 - x[1]) * b[{giver}] + x[-1] * (1 - x[0]) * b[{taker}]"
    formula += f" - {extra} * x[-1] * x[0] * x[1] * b[0]"
    return Model(f"noise: {{b: 0.5}}\nformula: {formula}", step, noisy=True)


def blocked(random):
    weights = random.choice([(0, 1, 2), (0, 1, 1), (2, -1, 0)])
    pairs = list(itertools.product(range(3), repeat=2))
    table = np.zeros((3, 3, 2), int)
    for pair in pairs:
        alike = [p for p in pairs if sum(np.take(weights, p)) == sum(np.take(weights, pair))]
        table[pair] = random.choice(pairs if random.random() < 0.1 else alike)

    def step(rings, time, bits):
        turned = np.roll(rings, -time, -1)
        return np.roll(table[turned[..., ::2], turned[..., 1::2]].reshape(rings.shape), time, -1)

    rows = {f"{a} {b}": " ".join(map(str, table[a, b])) for a, b in pairs}
    return Model(f"blocks: {rows}", step, q=3, period=2, tile=2, weights=weights)


KINDS = (phased, tiled, noisy, blocked)
