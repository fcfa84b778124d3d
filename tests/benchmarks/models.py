"""Models beside NumPy written by hand, and large rules beside `ncca check 184`."""

import json
import subprocess
from functools import partial
from pathlib import Path

import numpy as np

import ncca_tui
from ncca_tui.engine.running.runs import advance
from tests import golly
from tests.benchmarks.measuring import duration, medians
from tests.benchmarks.peers import ratio
from tests.terminal import NCCA
from tests.traffic import NASCH

GOLLY = golly.RULES
BURGERS = "states: 601\nformula: x[0] + min(200, x[-1], 600 - x[0]) - min(200, x[0], 600 - x[1])"
RARE_LOSS = """states: 701
radius: 1
formula: x[0] + min(90, x[-1], 700 - x[0]) - min(90, x[0], 700 - x[1])
  - (x[-1] == 19 and x[0] == 530 and x[1] == 311)
"""


def nasch_step(cells, brakes, vmax=5):
    cars = np.flatnonzero(cells)
    gaps = np.diff(cars, append=cars[0] + cells.size) - 1
    speeds = np.maximum(np.minimum(np.minimum(cells[cars], vmax), gaps) - brakes[cars], 0)
    result = np.zeros_like(cells)
    result[(cars + speeds) % cells.size] = speeds + 1
    return result


def models():
    rule = ncca_tui.load("nasch")
    random = np.random.default_rng(0)
    for size in (1000, 100_000):
        start = (random.random(size) < 0.2).view(np.uint8)
        brakes = (random.random(size) < 0.25).view(np.uint8)
        assert np.array_equal(rule.step(start, noise={"brake": brakes}), nasch_step(start, brakes))

        def by_hand(cells=start):
            for _ in range(200):
                cells = nasch_step(cells, random.random(cells.size) < 0.25)

        times = medians(partial(advance, rule, start, 200), by_hand)
        yield ratio(f"`nasch`, 200 steps of {size:,} cells, beside NumPy by hand", *times, most=3)


def moves():
    Path("moving.yaml").write_text(NASCH)
    slow, fast = (ncca_tui.load(f"moving.yaml,vmax={vmax},p=0.25") for vmax in (5, 20))
    random = np.random.default_rng(0)
    start = (random.random(1000) < 0.2).view(np.uint8)

    def by_hand(cells=start):
        for _ in range(2000):
            cells = nasch_step(cells, random.random(cells.size) < 0.25)

    times = medians(*(partial(advance, rule, start, 2000) for rule in (slow, fast)), by_hand)
    yield ratio(
        "NaSch as a `move`, 2,000 steps of 1,000 cells, beside NumPy by hand",
        times[0],
        times[2],
        most=1.5,
    )
    yield ratio("The same at top speed 20, beside top speed 5", times[1], times[0], most=3)
    for name in ("vdr", "two-lane-traffic", "counterflow", "fhp", "brake-light"):
        most = 10 if name == "brake-light" else 5
        (time,) = medians(partial(answer, "check", name), rounds=3)
        yield f"`check {name}`", duration(time), f"under {most} s", time < most
    (time,) = medians(partial(answer, "flow", "brake-light", "--fresh"), rounds=1)
    yield "`flow brake-light`", duration(time), "under 60 s", time < 60


def answer(*arguments):
    command = [*NCCA, *map(str, arguments), "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)


def beside(work, arguments, peer, most):
    assert answer(*arguments)["method"] == "exact"
    return ratio(work, *medians(partial(answer, *arguments), partial(answer, *peer)), most=most)


def _no_in_words():
    """In words, a no is followed by a quick look for other laws, which JSON leaves out."""
    Path("no.yaml").write_text(RARE_LOSS)

    def words(rule):
        return subprocess.run([*NCCA, "check", rule], capture_output=True, check=False).stdout

    assert b"Does not conserve" in words("no.yaml")
    times = medians(partial(words, "no.yaml"), partial(words, "184"))
    return ratio("A no with 701 states: `check` in words, beside `check 184`", *times, most=4)


def solver():
    Path("wrong.yaml").write_text(f"{BURGERS} + (x[-1] == 17 and x[0] == 333 and x[1] == 512)")
    least = ("check", 184)
    for work, rule in (
        ("Burgers with 601 states", "burgers,lanes=600,capacity=200"),
        ("The same with one wrong entry", "wrong.yaml"),
        ("Quick start, 30 cells ahead", "quick-start,ahead=30"),
        ("`nasch`", "nasch"),
    ):
        yield beside(f"{work}: `check`, beside `check 184`", ("check", rule), least, 4)
    yield _no_in_words()
    sand = ("complete", "falling-sand", "--values", "air=0,sand=1,rock=3")
    (time,) = medians(partial(answer, *sand), rounds=3)
    yield "Completing sand to 4 states on 7 inputs", duration(time), "under 10 s", time < 10
    if not GOLLY.exists():
        return
    margolus = ("relabel", GOLLY / "Sand-Margolus-emulated.rule")
    assert len(answer(*margolus)["laws"]) == 3
    yield beside(
        "Golly's Sand-Margolus-emulated: `relabel`, beside `check 184`", margolus, least, 10
    )
    rules = {file: ncca_tui.load(file) for file in sorted(GOLLY.glob("*.rule"))}
    rows = [
        beside(
            f"`relabel` beside `check`, the worst with 32 to 35 states ({file.stem})",
            ("relabel", file),
            ("check", file),
            3,
        )
        for file, rule in rules.items()
        if 32 <= rule.q <= 35
    ]
    yield max(rows, key=lambda row: float(row[1].partition("x")[0]))
    methods = [
        {ncca_tui.check(rule).method, ncca_tui.relabel(rule).found.method}
        for rule in rules.values()
    ]
    exact = methods.count({"exact"})
    yield (
        "Golly rules on which `check` and `relabel` are exact",
        f"{exact} of {len(rules)}",
        "all",
        exact == len(rules),
    )
