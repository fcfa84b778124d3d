"""Reading and checking a rule at one size, and at ten or more times that size."""

import itertools
from functools import partial

import numpy as np

import ncca_tui
from ncca_tui.engine.loading.formats.golly.rule_file import read_golly
from ncca_tui.engine.loading.formats.patterns.rle import read_rle
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from tests.benchmarks.measuring import medians, peak_bytes

MOST_PER_ENTRY = 2.5


def digits(n):
    return "".join(map(str, np.random.default_rng(0).integers(10, size=10**n)))


def frame(n):
    return f"states: 10\nneighborhood: {{right: {n - 1}}}\n"


def rows(n, form):
    words = itertools.product("0123456789", repeat=n)
    return "\n".join(form(word, result) for word, result in zip(words, digits(n), strict=True))


def golly_table(n):
    head = "@TABLE\nn_states:10\nneighborhood:vonNeumann\nsymmetries:none\n"
    return head + rows(n, lambda word, result: "0" * (5 - n) + "".join(word) + result)


BODIES = {
    "`lookup`": (5, read_yaml, lambda n: frame(n) + "lookup: " + digits(n)),
    "`wolfram`": (5, read_yaml, lambda n: frame(n) + "wolfram: " + digits(n)),
    "`formula`": (6, read_yaml, lambda n: frame(n) + f"formula: min(x[0] + x[{n - 1}], 9)"),
    "`table`": (
        4,
        read_yaml,
        lambda n: frame(n) + "table:\n" + rows(n, lambda word, f: f"  {' '.join(word)}: {f}"),
    ),
    "Golly table": (4, read_golly, golly_table),
}


def read_and_check(read, text):
    return ncca_tui.check(read(text))


def growth():
    for name, (n, read, write) in BODIES.items():
        works = [partial(read_and_check, read, write(size)) for size in (n, n + 1)]
        times, peaks = medians(*works, rounds=3), list(map(peak_bytes, works))
        time, memory = times[1] / times[0], peaks[1] / peaks[0]
        measured = f"{time:.1f}x the time, {memory:.1f}x the memory"
        met = max(time, memory) <= 10 * MOST_PER_ENTRY
        yield f"{name}: 10^{n + 1} entries beside 10^{n}", measured, "at most 25x", met
    yield from patterns()


def patterns():
    """The worst RLE for its size, in which every cell is a run of its own."""
    life = ncca_tui.load("B3/S23")
    sides = (1264, 4000)
    texts = ["$\n".join(["ob" * (side // 2)] * side) + "!" for side in sides]
    works = [partial(read_rle, text, life) for text in texts]
    small, large = medians(*works, rounds=3)
    work = "RLE of alternating cells: 4000x4000"
    ratio = large / small
    yield f"{work} beside a tenth of it", f"{ratio:.1f}x the time", "at most 25x", ratio <= 25
    ratio = peak_bytes(works[1]) / sides[1] ** 2
    yield f"{work}, memory beside its grid", f"{ratio:.1f}x", "at most 8x", ratio <= 8
