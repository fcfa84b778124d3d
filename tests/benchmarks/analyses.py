"""Work that no peer does, against the clock."""

from contextlib import suppress
from time import perf_counter

import numpy as np

import ncca_tui
from ncca_tui import load
from tests.benchmarks.measuring import duration, medians, seconds
from tests.benchmarks.models import answer

WOLFRAMS_TOTALS = [5, 38, 66, 88, 102, 108, 108, 114, 118, 118]


def within(work, time, most):
    return work, duration(time), f"under {duration(most)}", time < most


def analyses():
    simulation = ncca_tui.simulate(load(110), "universal")
    ring = simulation.pack(np.random.default_rng(0).integers(2, size=16))
    (time,) = medians(lambda: simulation.host_step(ring))
    yield within("One step of rule 110 on 16 cells, inside the universal rule", time, 1)

    rules = [load(number) for number in range(256)]
    time = max(seconds(lambda rule=rule: ncca_tui.invariants(rule, 8)) for rule in rules)
    yield within("Invariants of range 8, the slowest elementary rule", time, 1)
    least = [law.range for rule in rules for law in ncca_tui.invariants(rule, 10)[:1]]
    totals = [sum(found <= reach for found in least) for reach in range(1, 11)]
    work = "Elementary rules with an invariant of range 1 to 10"
    yield work, ", ".join(map(str, totals)), "Wolfram's totals", totals == WOLFRAMS_TOTALS

    (time,) = medians(lambda: ncca_tui.flow(load(184), width=1000, points=100, fresh=True))
    yield within("Flow of rule 184, 100 points on 1,000 cells", time, 2)
    sample = ncca_tui.Census(4, 3).sample(12)
    time = max(
        seconds(lambda rule=rule: ncca_tui.flow(rule, 1000, points=100, fresh=True))
        for rule in sample
    )
    yield within("The same, the slowest of 12 random four-state rules", time, 2)


SEARCHES = [
    ("110 --range 12", 0, 2),
    ("110 --range 16", 0, 15),
    ("164 --range 13", 1, 15),
    ("life --range 4x4", 0, 30),
    ("fhp --range 1", 3, 30),
    ("fhp --range 1 --tile 2 --period 2", 6, 30),
]


def invariants():
    for line, dimension, most in SEARCHES:
        began = perf_counter()
        assert answer("invariants", *line.split())["dimension"] == dimension
        yield within(f"`invariants {line}`, which has {dimension}", perf_counter() - began, most)


def range_16():
    """One rule of each class under mirror and conjugation, if it has under 1,000 invariants."""
    times = {}
    for number in sorted({ncca_tui.canonical(number).number for number in range(256)}):
        began = perf_counter()
        with suppress(ncca_tui.LimitError):
            if len(ncca_tui.invariants(number, 16)) < 1000:
                times[number] = perf_counter() - began
    slowest = max(times, key=times.get)
    work = f"Range 16, the slowest of {len(times)} elementary classes (rule {slowest})"
    yield within(work, times[slowest], 180)
