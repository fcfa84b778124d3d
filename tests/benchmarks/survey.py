"""Many rules in one array, beside one at a time, and on two cores beside one."""

import subprocess
from functools import partial

import numpy as np

import ncca_tui
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.measuring.survey.stack import stacks_of
from tests.benchmarks.measuring import medians
from tests.benchmarks.peers import ratio
from tests.terminal import NCCA

STEPS = 128


def survey():
    rules = ncca_tui.Census(4, 3).sample(256)
    ring = np.random.default_rng(0).integers(4, size=128, dtype=np.uint8)
    stacks = list(stacks_of((rule.name, rule) for rule in rules))

    def together():
        ends = []
        for stack in stacks:
            cells = np.tile(ring, (len(stack), 1))
            for _ in range(STEPS):
                cells = stack.step(Snapshot(cells))
            ends += list(cells)
        return ends

    def one_by_one():
        return [ncca_tui.run(rule, ring, STEPS, last=True) for rule in rules]

    assert np.array_equal(together(), one_by_one())
    yield ratio(
        "256 rules on 128 cells in stacks, beside a loop over `run`",
        *medians(together, one_by_one),
        least=20,
    )
    command = [
        *NCCA,
        "survey",
        "4",
        "3",
        "--sample",
        "8000",
        "--measure",
        "entropy,damage",
        "--jobs",
    ]
    runs = (
        partial(subprocess.run, [*command, jobs], check=True, capture_output=True) for jobs in "21"
    )
    yield ratio(
        "`survey` of 8,000 rules with `--jobs 2`, beside one job",
        *medians(*runs, rounds=3),
        least=1.6,
    )
