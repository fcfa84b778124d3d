"""Measurements, against exact currents and against counting in the very same runs."""

import csv
import io
import math
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from ncca_tui import InputError, LimitError, flow, load, measure, run
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml


def exact_current(alpha, beta, p=0.75):
    """That of Evans, Rajewsky and Speer, on a long road."""
    least = min(alpha * p, beta * p, 1 - math.sqrt(1 - p))
    return least * (p - least) / (p - least**2)


def test_the_open_tasep_has_three_phases():
    sweep = {"alpha": [0.3, 0.9], "beta": [0.2, 0.9]}
    _, low, high, maximal = measure("open-tasep", sweep, profile=True, warmup=2000, steps=12000)
    for point in (low, high, maximal):
        assert point["current"] == pytest.approx([exact_current(**point["parameters"])], abs=0.005)
        assert len(point["profile"]) == 200
    assert (low["settled"], high["settled"]) == (True, True)
    # In the bulk the density is that at which a ring has the same current.
    for point, side in ((low, -1), (high, 1)):
        current = exact_current(**point["parameters"])
        bulk = (1 + side * math.sqrt(1 - 4 * current * (1 - current) / 0.75)) / 2
        assert point["profile"][20:180] == pytest.approx([bulk] * 160, abs=0.015)
    assert maximal["profile"][0] > 0.6 > maximal["profile"][100] > 0.4 > maximal["profile"][-1]


def test_a_road_that_is_still_filling_has_not_settled():
    (point,) = measure("open-tasep", density=0, warmup=0, steps=200)
    assert not point["settled"]


def test_each_value_is_what_the_very_runs_hold():
    pairs = "x[0] * x[1]"
    points = measure(
        "open-tasep,p=1",
        {"alpha": [0, 0.4, 1]},
        quantity=pairs,
        width=12,
        warmup=7,
        steps=101,
        runs=3,
        profile=True,
    )
    for point in points:
        rule = load("open-tasep,p=1", parameters=point["parameters"])
        runs = np.array([run(rule, steps=107, width=12, seed=seed)[7:] for seed in point["seeds"]])
        hops = runs[..., :-1] > runs[..., 1:]
        assert point["current"] == pytest.approx([hops.mean()])
        assert point["profile"] == pytest.approx(runs.mean(axis=(0, 1)).tolist())
        inner = (runs[..., :-1] * runs[..., 1:]).sum(axis=-1).mean() / 12
        assert inner <= point["quantities"][pairs]["mean"] + 1e-9 <= inner + 1 / 12


@pytest.mark.parametrize("name", ["nasch", "bml", "hpp-blocks", "two-lane-traffic", "charges"])
def test_on_a_torus_it_agrees_with_the_flow_of_the_same_cells(name):
    rule = load(name, parameters={"p": 0} if "p" in load(name).parameters else None)
    cells = run(rule, steps=0, width=12, height=2 if rule.dimension > 1 else None, density=0.3)[0]
    (point,) = measure(rule, init=cells, warmup=240, steps=480)
    assert point["current"] == pytest.approx(flow(rule, init=cells).current[0], abs=0.004)


@pytest.mark.parametrize("ends", ["1", "{top: 1, bottom: 1}", "{left: 1, right: 1}"])
def test_what_moves_beyond_the_ends_is_no_part_of_the_current(ends):
    rule = read_yaml(f"states: 2\nformula: x[-1, -2]\nboundary: {ends}")
    (point,) = measure(rule, width=6, height=4, warmup=10, steps=10)
    assert (point["density"], point["current"]) == (1, [1, 2])


def test_a_slow_bond_has_its_plateau():
    points = measure("slow-bond", {"r": [0.25, 0.5]}, density=0.5, width=60, warmup=300, steps=2000)
    assert [point["current"][0] for point in points] == pytest.approx([0.2, 1 / 3], abs=0.008)


def test_two_crowds_have_opposite_currents():
    (point,) = measure("counterflow", width=10, height=10, warmup=50, steps=200, runs=4)
    east, west = (point["quantities"][name]["current"][1] for name in ("east", "west"))
    assert east > 0.025 > -0.025 > west
    assert east + west == pytest.approx(point["current"][1])


def test_a_quantity_that_reads_neighbours_has_a_current_if_it_is_conserved():
    (point,) = measure(240, quantity=["x[0] * x[2]", "x[0] * (place % 2)"], init="110100", steps=12)
    kept, other = point["quantities"].values()
    assert kept["current"] == pytest.approx([kept["mean"]]) == [1 / 6]
    assert other == {"mean": 0.25, "current": None}


def test_a_quantity_that_changes_only_in_the_warm_up_has_no_current(ncca):
    pairs = "x[0] * (1 - x[1])"
    (point,) = measure(184, quantity=pairs, init="11100000", warmup=20, steps=20)
    assert point["quantities"][pairs] == {"mean": 3 / 8, "current": None}
    kept = ncca("measure", "184", "--quantity", pairs, "--init", "10101000", "--steps", "20").out
    assert "only 'check' proves that all do" in " ".join(kept.split())


def test_a_leak_becomes_a_counterexample_and_the_means_stay():
    rare = read_yaml("states: 2\nnoise: {lose: 0.0002}\nformula: x[-1] and not lose[0]")
    points = measure(rare, width=30, warmup=0, steps=300, profile=True)
    witness = points.witness
    assert rare.step(witness.cells, noise=witness.noise).sum() < witness.cells.sum()
    assert points[0]["current"] is None
    assert 0.4 < points[0]["density"] < 0.5


def test_a_flow_needs_no_proof_and_is_refused_once_a_run_leaks(ncca):
    result = ncca(
        "flow", "nasch,vmax=9", "--seconds", 0, "--width", 40, "--points", 3, "--steps", 20
    )
    assert "not proved to conserve" in " ".join(result.out.split())
    Path("rare.yaml").write_text(
        "states: 2\nformula: x[-1] and not all(x[j] == (j % 2 == 1) for j in range(-1, 90))"
    )
    result = ncca("flow", "rare.yaml", "--seconds", 0, "--start", "spread", "--points", 3)
    assert (result.status, "does not conserve" in result.err) == (2, True)


def test_the_numbers_do_not_depend_on_the_jobs():
    options = ({"p": [0.5, 1], "width": [20, 30]},)
    alone = measure("open-tasep", *options, steps=60, warmup=20, seed=4)
    assert alone == measure("open-tasep", *options, steps=60, warmup=20, seed=4, jobs=2, fresh=True)
    assert alone != measure("open-tasep", *options, steps=60, warmup=20, seed=5)
    assert [point["shape"] for point in alone] == [[20], [30], [20], [30]]


def test_memory_does_not_grow_with_the_steps():
    def peak(steps):
        tracemalloc.start()
        measure("open-tasep", width=1000, warmup=0, steps=steps)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found

    assert peak(400) * 1.2 > peak(2000)


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"sweep": {"alhpa": [1]}}, InputError, "did you mean 'alpha'"),
        ({"sweep": {"alpha": [0.5, 2]}}, InputError, "alpha=2.*between 0 and 1"),
        ({"sweep": {"alpha": "0..1:1"}}, InputError, "at least 2"),
        ({"sweep": {"alpha": [1, 1]}}, InputError, "a value twice"),
        ({"sweep": {"width": [2.5]}}, InputError, "whole number"),
        ({"sweep": {"width": [9]}, "width": 5}, InputError, "both given and swept"),
        ({"sweep": {"alpha": "0..1:200", "beta": "0..1:200"}}, LimitError, "points in a sweep"),
        ({"sweep": {"alpha": "0..1:99"}, "steps": 10**7}, LimitError, "cell updates"),
        ({"quantity": "hop[0]"}, InputError, "cannot read hop"),
        ({"quantity": "1 // x[0]"}, InputError, "divides by zero"),
        ({"quantity": "x[0] * place"}, InputError, "% N"),
        ({"quantity": "x[0] * (place % 3)"}, InputError, "do not fit"),
        ({"runs": 0}, InputError, "needs a run"),
    ],
)
def test_bad_plans_are_named(options, error, cause):
    with pytest.raises(error, match=cause):
        measure("open-tasep", **options)


QUICK = ("--width", 20, "--steps", 40, "--warmup", 10)


def test_csv_has_a_column_for_each_parameter_and_error(ncca):
    sweeps = ("--sweep", "alpha=0..1:3", "--sweep", "density=0.1,0.2", "--quantity=-x[0]")
    rows = list(
        csv.DictReader(io.StringIO(ncca("measure", "open-tasep", *sweeps, *QUICK, "--csv").out))
    )
    points = ncca("measure", "open-tasep", *sweeps, *QUICK, "--json").json["points"]
    assert [(row["alpha"], row["swept density"]) for row in rows[:3]] == [
        ("0", "0.1"),
        ("0", "0.2"),
        ("0.5", "0.1"),
    ]
    assert [float(row["current error"]) for row in rows] == [
        point["error"]["current"][0] for point in points
    ]
    assert float(rows[-1]["'-x[0] mean"]) == -float(rows[-1]["density"])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("open-tasep --sweep alpha=0..1:4", ["alpha", "current"]),
        ("open-tasep --sweep alpha=0..1:4 --sweep beta=0.5,1", ["beta", "density"]),
        ("open-tasep --sweep alpha=0..1:9 --profile", ["cell", "alpha"]),
        ("counterflow --profile --runs 1", ["column", "row"]),
    ],
)
def test_each_picture_is_drawn_in_a_terminal_and_for_a_paper(ncca, line, words):
    pytest.importorskip("matplotlib")
    result = ncca("measure", *line.split(), *QUICK, "-o", "a.svg")
    figure = Path("a.svg").read_text().replace("α", "alpha").replace("β", "beta")
    assert all(word in result.out and f">{word}" in figure for word in words)
    assert max(map(len, result.out.splitlines())) <= 80
    plain = ncca("measure", *line.split(), *QUICK, "--ascii").out
    assert (plain.isascii(), "?" in plain.replace("+/- ?", "")) == (True, False)


def test_flow_overlays_rules_and_values(ncca):
    options = ("--width", 20, "--points", 5, "--steps", 50)
    curves = ncca("flow", "tasep", "nasch", "--sweep", "p=0.25,1", *options, "--json").json[
        "curves"
    ]
    assert [curve["rule"] for curve in curves] == [
        f"{name},p={p}" for name in ("tasep", "nasch") for p in (0.25, 1)
    ]
    assert curves[2]["flow"] == ncca("flow", "nasch,p=0.25", *options, "--json").json["flow"]
    text = ncca("flow", 184, 226, *options).out
    assert "● 184   ▲ 226" in text
    assert any("\u2800" < character <= "\u28ff" for character in text)
    assert flow("tasep", 20, points=3, sweep={"p": [1]}).rules == ["tasep,p=1"]
    assert "ends are joined" in " ".join(ncca("flow", "open-tasep", *options).out.split())
