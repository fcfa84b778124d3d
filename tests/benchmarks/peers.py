"""The same work done by us and by a peer, with the results compared."""

import itertools
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import sympy

import ncca_tui
from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.running.runs import advance
from tests import golly
from tests.benchmarks.measuring import duration, medians, peak_bytes, seconds
from tests.terminal import NCCA, Terminal

ONE_LABEL = """
from textual.app import App
from textual.widgets import Label
class One(App):
    def compose(self):
        yield Label("first frame")
One().run()
"""


def ratio(work, ours, theirs, most=None, least=None):
    times = f"{duration(ours)} against {duration(theirs)}"
    if most:
        return work, f"{ours / theirs:.2f}x ({times})", f"at most {most}x", ours / theirs <= most
    return work, f"{theirs / ours:,.1f}x ({times})", f"at least {least}x", theirs / ours >= least


def first_frame(command, marker):
    began = time.perf_counter()
    with Terminal(*command) as terminal:
        while marker not in terminal.output:
            assert time.perf_counter() - began < 30, terminal.text
            terminal.read(0.05)
        return time.perf_counter() - began


def launch():
    apps = [(NCCA, b"moreira-example"), ((*NCCA, "184"), b"t="), (NCCA, b"Wolfram")]
    apps.append(((sys.executable, "-c", ONE_LABEL), b"first frame"))
    rounds = [[first_frame(*app) for app in apps] for _ in range(31)]
    rules, diagram, preview, label = map(statistics.median, zip(*rounds, strict=True))
    yield ratio("`ncca` to its first frame, beside a one-label Textual app", rules, label, most=1.5)
    yield ratio("`ncca 184` to its diagram, beside the same", diagram, label, most=1.5)
    times = f"{preview / label:.2f}x ({duration(preview)} against {duration(label)})"
    yield "`ncca` to the preview of its first rule, beside the same", times, "", None
    commands = ([*NCCA, "check", "184"], [sys.executable, "-c", "import numpy, yaml"])
    runs = (lambda c=c: subprocess.run(c, check=True, capture_output=True) for c in commands)
    times = medians(*runs, rounds=21)
    yield ratio("`ncca check 184`, beside importing NumPy and PyYAML", *times, most=1.6)


def stepping():
    import cellpylib

    rule, ring, steps = ncca_tui.load(30), np.random.default_rng(0).integers(2, size=2000), 500

    def ours():
        return ncca_tui.run(rule, ring, steps)

    def theirs():
        def rule_30(cells, *_):
            return cellpylib.nks_rule(cells, 30)

        return cellpylib.evolve(ring[None], steps + 1, rule_30, memoize=True)

    assert np.array_equal(ours(), theirs())
    work = "Rule 30, 2,000 cells, 500 rows kept, beside CellPyLib with `memoize=True`"
    yield ratio(work, *medians(ours, theirs, rounds=9), least=75)
    if golly.INSTALLED:
        yield life()
    else:
        yield "Life, beside `bgolly`", "skipped: Golly is not installed", "at least 2x", None


def life(steps=1000):
    rule = ncca_tui.load("B3/S23")
    grid = np.random.default_rng(0).integers(2, size=(512, 512), dtype=np.uint8)
    Path("soup.rle").write_text(golly.on_torus(grid, "B3/S23"))

    def bgolly(count, *more):
        command = ["bgolly", "-q", "-q", "-m", str(count), *more, "soup.rle"]
        subprocess.run(command, check=True, capture_output=True)

    bgolly(steps, "-o", "end.rle")
    assert golly.cropped(advance(rule, grid, steps)) == golly.cells_of(Path("end.rle").read_text())
    ours, theirs, loading = medians(
        lambda: advance(rule, grid, steps), lambda: bgolly(steps), lambda: bgolly(0)
    )
    work = "Life, 512x512 torus, 1,000 steps, beside `bgolly` less its loading time"
    return ratio(work, ours, theirs - loading, least=2)


def traffic(q, n):
    """A conserving rule, as a bare table, whose flux reads every cell that it can."""
    flux = np.random.default_rng(0).integers(2, size=(q,) * (n - 1), dtype=np.uint8)
    left = (n - 1) // 2
    flux[(slice(None),) * (left - 1) + (0,)] = 0
    flux[(slice(None),) * left + (q - 1,)] = 0
    centre = np.arange(q, dtype=np.uint8).reshape(-1, *[1] * (n - 1 - left))
    table = centre + flux[..., None] - flux[None]
    shape = ncca_tui.load(f"0,q={q},n={n}")
    return ncca_tui.Rule(shape.states, shape.neighborhood, Lookup(q, n, table))


def papers_terms(rule):
    """For each word: its result, its first cell, and the results that Theorem 1 adds and takes."""
    words = list(itertools.product(range(rule.q), repeat=rule.n))
    f, n = dict(zip(words, rule.body.table().tolist(), strict=True)), rule.n
    for x in words:
        added = [f[(0,) * (n - k) + x[1 : k + 1]] for k in range(1, n)]
        yield f[x], x[0], added, [f[(0,) * (n - k) + x[:k]] for k in range(1, n)]


def exact():
    large, small = traffic(4, 13), traffic(4, 9)

    def ours():
        assert ncca_tui.check(large).method == "exact"

    def theirs():
        assert all(f == x + sum(plus) - sum(minus) for f, x, plus, minus in papers_terms(small))

    assert ncca_tui.check(large)
    mine, plain = medians(ours, theirs, rounds=3)
    work = "Exact check, per entry: 4^13 entries, beside the paper's equation in Python on 4^9"
    yield ratio(work, mine / 4**13, plain / 4**9, least=500)
    share = 1 + peak_bytes(ours) / large.body.table().nbytes
    yield "Its memory, table included", f"{share:.2f}x the table", "at most 4x", share <= 4

    def system():
        rows = set()
        for f, x, plus, minus in papers_terms(small):
            row = [0] * small.q
            for sign, states in ((1, [f, *minus]), (-1, [x, *plus])):
                for state in states:
                    row[state] += sign
            rows.add(tuple(row))
        assert len(sympy.Matrix(list(rows)).nullspace()) == 2

    assert len(ncca_tui.relabel(small).laws) == 1
    seconds(system)
    times = medians(lambda: ncca_tui.relabel(small), system, rounds=3)
    work = "Relabel, 4 states and 9 inputs, beside the paper's system, without repeats, in SymPy"
    yield ratio(work, *times, least=50)
