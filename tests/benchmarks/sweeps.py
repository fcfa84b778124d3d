"""A phase diagram, beside NumPy by hand, on two cores beside one, and on the screen."""

import subprocess
import time
from functools import partial

import numpy as np

import ncca_tui
from tests.benchmarks.measuring import duration, medians
from tests.benchmarks.peers import ratio
from tests.terminal import NCCA, Terminal

SIDE, RUNS, CELLS, STEPS = 21, 8, 200, 1000


def by_hand(p=0.75):
    chances = np.linspace(0, 1, SIDE)
    alpha, beta = (grid.repeat(RUNS) for grid in np.meshgrid(chances, chances, indexing="ij"))
    random = np.random.default_rng(0)
    cells = random.random((len(alpha), CELLS + 2)) < 0.5
    hops = np.zeros(len(alpha))
    held = np.zeros(len(alpha))
    for step in range(2 * STEPS):
        cells[:, 0] = random.random(len(alpha)) < alpha
        cells[:, -1] = random.random(len(alpha)) >= beta
        go = cells[:, :-1] & ~cells[:, 1:] & (random.random((len(alpha), CELLS + 1)) < p)
        cells[:, :-1] ^= go
        cells[:, 1:] ^= go
        if step >= STEPS:
            hops += go[:, 1:-1].sum(axis=1)
            held += cells[:, 1:-1].sum(axis=1)
    return hops.reshape(-1, RUNS).mean(axis=1) / STEPS / (CELLS - 1)


def sweeps():
    sweep = dict.fromkeys(("alpha", "beta"), f"0..1:{SIDE}")
    currents = {}

    def ours():
        points = ncca_tui.measure(
            "open-tasep", sweep, runs=RUNS, warmup=STEPS, steps=STEPS, fresh=True
        )
        currents["ours"] = [point["current"][0] for point in points]

    times = medians(ours, lambda: currents.update(theirs=by_hand()), rounds=3)
    assert np.allclose(currents["ours"], currents["theirs"], atol=0.02)
    yield ratio("The open TASEP's 21x21 phase diagram, beside NumPy by hand", *times, most=1.5)
    stored = partial(ncca_tui.measure, "open-tasep", sweep, runs=RUNS, warmup=STEPS, steps=STEPS)
    yield ratio("The same from the store, beside measuring", *medians(stored), times[0], most=0.1)
    swept = [f"--sweep={name}={values}" for name, values in sweep.items()]
    command = [
        *NCCA,
        "measure",
        "open-tasep",
        *swept,
        "--steps=2000",
        "--fresh",
        "--json",
        "--jobs",
    ]
    jobs = (partial(subprocess.run, [*command, n], capture_output=True, check=True) for n in "21")
    yield ratio("The same with `--jobs 2`, beside one job", *medians(*jobs, rounds=1), least=1.6)
    with Terminal(*NCCA, "open-tasep") as terminal:
        terminal.expect("conserves")
        began = time.perf_counter()
        terminal.send("8")
        terminal.expect("colour: density")
        waited = time.perf_counter() - began
    yield "Its first 80 points on the screen", duration(waited), "under 5 s", waited < 5
