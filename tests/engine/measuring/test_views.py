"""Observables and their views, against NumPy on the very same runs."""

import csv
import io
import math
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ncca_tui import InputError, LimitError, check, load, measure, run, save
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml

ALL_VIEWS = {"profile": True, "histogram": True, "series": True, "correlation": 3}
STUDENT = {3: 4.527 / 2}


def runs_of(rule, point, **start):
    steps = point["warmup"] + point["steps"]
    rows = [run(rule, steps=steps, seed=seed, **start) for seed in point["seeds"]]
    return np.array(rows, int)[:, point["warmup"] :]


def known(values):
    return np.array(values, float)


@settings(max_examples=15)
@given(st.integers(0, 5), st.integers(1, 150), st.integers(1, 7), st.booleans())
def test_every_view_is_what_the_runs_hold(warmup, steps, every, has_ends):
    rule = load("nasch,vmax=2", boundary="0" if has_ends else "periodic")
    text = "x[0] - 1 + x[1] + (time + place) % 3 where x[0] and place != 4"
    options = {"width": 11, "density": 0.5}
    (point,) = measure(
        rule, observe=text, warmup=warmup, steps=steps, runs=3, every=every, **options, **ALL_VIEWS
    )
    cells = runs_of(rule, point, **options)
    ahead = np.roll(cells, -1, axis=-1)
    ahead[..., -1] *= not has_ends
    places = np.arange(11)
    counts = (cells > 0) & (places != 4)
    values = counts * (cells - 1 + ahead + (warmup + np.arange(steps + 1)[:, None] + places) % 3)
    found = point["observed"][text]
    assert found["series"]["at"] == list(range(0, steps + 1, every))
    with np.errstate(invalid="ignore"):
        series = (values.sum(axis=(0, 2)) / counts.sum(axis=(0, 2)))[::every]
        values, counts = values[:, :-1], counts[:, :-1]
        profile = values.sum(axis=(0, 1)) / counts.sum(axis=(0, 1))
    np.testing.assert_allclose(known(found["series"]["mean"]), series, atol=1e-9)
    np.testing.assert_allclose(known(found["profile"]["mean"]), profile, atol=1e-9)
    assert found["mean"] == pytest.approx(values[counts].mean())
    at, occurrences = np.unique(values[counts], return_counts=True)
    assert found["histogram"]["at"] == at.tolist()
    assert found["histogram"]["mean"] == pytest.approx(occurrences / counts.sum())
    products = [(values * np.roll(values, -r, axis=-1))[..., : 11 - r * has_ends] for r in range(4)]
    expected = [each.mean() - values.mean() ** 2 for each in products]
    assert found["correlation"]["mean"] == pytest.approx(expected, abs=1e-9)


def test_the_error_of_a_view_is_that_of_the_runs_widened_by_students_t():
    (point,) = measure("open-tasep", width=9, warmup=0, steps=40, runs=3, profile=True)
    means = runs_of("open-tasep", point, width=9)[:, :-1].mean(axis=1)
    expected = means.std(axis=0, ddof=1) / math.sqrt(3) * STUDENT[3]
    assert list(point["observed"]) == ["density"]
    assert point["observed"]["density"]["profile"]["error"] == pytest.approx(expected, rel=1e-3)
    assert point["observed"]["density"]["histogram"] is None


@pytest.mark.parametrize(("along", "axes"), [(None, ()), ("row", (3,)), ("column", (2,))])
def test_the_profile_of_a_grid(along, axes):
    sizes = {"width": 6, "height": 4}
    text = "x[0, 0] * row + column + 10 * height - width"
    (point,) = measure("bml", observe=text, profile=True, along=along, warmup=0, steps=9, **sizes)
    cells = runs_of("bml", point, **sizes)[:, :-1]
    values = cells * np.arange(4)[:, None] + np.arange(6) + 34
    found = point["observed"][text]["profile"]
    np.testing.assert_allclose(found["mean"], values.mean(axis=(0, 1, *axes)))
    np.testing.assert_allclose(point["profile"], (cells > 0).mean(axis=(0, 1, *axes)))
    assert found["at"] == list(range(len(found["mean"])))


def test_a_file_observes_marks_that_no_body_reads_and_is_saved_as_format_4():
    text = "states: 2\nmarks: {loop: place == time % 4}\nformula: x[-1]\n"
    rule = read_yaml(text + "observe: {seen: 'x[0] where loop[0]'}")
    save(rule, "r.yaml")
    assert (rule.warnings, bool(check(rule))) == ((), True)
    assert Path("r.yaml").read_text().startswith("format: 4")
    assert measure("r.yaml", init="1000", steps=8)[0]["observed"]["seen"]["mean"] == 1


def test_a_restricted_rule_is_saved_with_its_observables():
    save(load(read_yaml("states: 3\nformula: x[1]\nobserve: {a: 'x[0]'}"), states=[0, 2]), "r.yaml")
    assert measure("r.yaml", init="2000", steps=4)[0]["observed"]["a"]["mean"] == 0.5


def test_the_first_car_on_an_open_road_has_no_headway():
    rule = load("nasch", boundary="left=1,right=0")
    assert measure(rule, width=20, steps=50, warmup=50)[0]["observed"]["headway"]["mean"] < 10


def test_a_file_may_have_its_own_where():
    rule = read_yaml(
        "states: 2\ndefine: {where: 'x[1]'}\nformula: where\nobserve: {a: where where x[0]}"
    )
    assert measure(rule, init="1100", steps=4)[0]["observed"]["a"]["mean"] == 0.5


def test_observables_follow_a_restriction_and_a_parameter():
    rule = load("bml", states=["empty", "south"])
    assert measure(rule, density=0.1, width=6, height=6)[0]["observed"]["speed"]["mean"] == 1
    points = measure("fukui-ishibashi", {"vmax": [1, 3]}, density=0.1, width=40)
    assert [point["observed"]["speed"]["mean"] for point in points] == [1, 3]


@pytest.mark.parametrize(
    "name",
    [
        "nasch",
        "vdr",
        "brake-light,vmax=6,horizon=2",
        "fukui-ishibashi",
        "quick-start",
        "slow-to-start",
        "traffic-light",
    ],
)
def test_speed_and_headway_in_the_library_agree_with_the_current_and_the_density(name):
    (point,) = measure(name, width=150, warmup=20, steps=200, runs=2)
    density = point["density"]
    length = load(name).parameters.get("length", 1)
    assert point["observed"]["speed"]["mean"] * density == pytest.approx(
        point["current"][0], abs=0.01
    )
    assert point["observed"]["headway"]["mean"] == pytest.approx(1 / density - length)


def test_blocked_cars_of_rule_184_decay_as_the_root_of_time():
    (point,) = measure(
        184, observe="x[0] * x[1]", series=True, every=25, steps=100, width=4000, density=0.5
    )
    found = point["observed"]["x[0] * x[1]"]["series"]
    exact = [math.comb(2 * time + 1, time) / 4 ** (time + 1) for time in found["at"]]
    assert (point["warmup"], found["at"]) == (0, [0, 25, 50, 75, 100])
    assert np.all(np.abs(np.subtract(found["mean"], exact)) < 3 * np.array(found["error"]))


def test_a_run_lasts_while_some_cell_meets_the_condition():
    start = {"width": 30, "total": 12}
    blocked = "x[0] and x[1]"
    (point,) = measure(184, while_=blocked, observe=blocked, series=True, steps=20, **start)
    cells = runs_of(184, point, **start)
    pairs = cells * np.roll(cells, -1, axis=-1)
    is_running = pairs.any(axis=-1)
    assert len(set(is_running.sum(axis=1))) > 2
    assert point["duration"]["mean"] == is_running.sum(axis=1).mean()
    assert (point["duration"]["unfinished"], point["settled"]) == (0, True)
    assert point["observed"][blocked]["mean"] == pytest.approx(pairs[is_running].mean())
    assert point["current"] == pytest.approx([(cells - pairs)[is_running].mean()])
    assert point["observed"][blocked]["series"]["mean"][20:] == [None]


@pytest.mark.parametrize(("steps", "expected"), [(3, (3, 0, 0)), (2, (None, None, 1))])
def test_a_run_that_has_not_ended_leaves_the_duration_open(steps, expected):
    (point,) = measure(184, init="11110000", while_="x[0] and x[1]", steps=steps)
    assert tuple(point["duration"].values()) == expected


def test_chosen_points_take_the_rules_values_for_what_they_leave_out(ncca):
    at = ("--at", "alpha=0.1", "--at", "beta=0.9,alpha=0.2")
    points = ncca("measure", "open-tasep", *at, "--steps", 9, "--warmup", 0, "--json").json[
        "points"
    ]
    assert [point["parameters"] for point in points] == [
        {"alpha": 0.1, "beta": 0.3},
        {"alpha": 0.2, "beta": 0.9},
    ]


def test_it_is_said_where_nothing_counted(ncca):
    line = ("measure", 184, "--steps", 9, "--sweep", "density=0,0.5")
    words = " ".join(ncca(*line, "--observe", "x[1] where x[0]").out.split())
    assert "No cell counted for x[1] where x[0] at 1 point." in words
    assert "(no value at 1 point)" in words
    assert "No current" not in ncca(*line, "--while", 0).out


def test_every_view_is_in_the_csv(ncca):
    views = ("--profile", "--histogram", "--series", "--every", 5, "--correlation", 2)
    line = ("measure", "nasch", "--width", 10, "--steps", 20, *views)
    rows = list(csv.DictReader(io.StringIO(ncca(*line, "--csv").out)))
    speed = ncca(*line, "--json").json["points"][0]["observed"]["speed"]
    for view, place in zip(ALL_VIEWS, ("cell", "value", "time", "distance"), strict=True):
        listed = zip(*speed[view].values(), strict=True)
        expected = [tuple("" if each is None else str(each) for each in row) for row in listed]
        own = [(row[place], row[f"speed {view}"], row[f"speed {view} error"]) for row in rows]
        assert [row for row in own if row[0] in {each[0] for each in expected}] == expected
    assert {row["speed"] for row in rows} == {str(speed["mean"])}


def test_no_view_but_the_series_grows_with_the_steps():
    def peak(steps):
        tracemalloc.start()
        measure(184, width=2000, warmup=0, steps=steps, runs=2, **ALL_VIEWS, every=steps // 4)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found

    assert peak(1024) * 1.2 > peak(2048)


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"observe": "brake[0]"}, InputError, "not the noise brake"),
        ({"observe": "x[0] were x[1]"}, InputError, "did you mean 'where'"),
        ({"observe": "x[0] where"}, InputError, "the formula ends"),
        ({"observe": "6 // x[0]"}, InputError, "at t=.* divides by zero; 'where' can"),
        ({"observe": "10**400 * x[0]"}, LimitError, "digits"),
        ({"observe": "10**9 + x[0]", "correlation": 1, "warmup": 0}, LimitError, "subtract a"),
        ({"correlation": True}, InputError, "greatest distance"),
        ({"observe": {"z": "x[0]"}}, InputError, "only a file names them"),
        ({"observe": "row"}, InputError, "1D, so it has no row"),
        (
            {"observe": "place + 999 * time", "histogram": True, "steps": 500},
            LimitError,
            "histogram",
        ),
        ({"along": "row"}, InputError, "belongs to a profile"),
        ({"along": "row", "profile": True}, InputError, "a line has no rows"),
        ({"along": "rows", "profile": True}, InputError, "'row' or 'column'"),
        ({"every": 2}, InputError, "belongs to a series"),
        ({"every": 0, "series": True}, InputError, "not every 0"),
        ({"correlation": 200}, InputError, "from 0 to 199"),
        ({"while_": "x[0]", "warmup": 5}, InputError, "from time 0"),
        ({"at": {"p": 0}, "sweep": {"vmax": [1]}}, InputError, "one or the other"),
        ({"at": [{"p": 0}, {"width": 9}]}, InputError, "all of them must"),
        ({"at": {"pp": 0}}, InputError, "no parameter 'pp'"),
        ({"total": 5, "density": 0.5}, InputError, "keep one"),
        ({"total": 201}, InputError, "from 0 to 200, not 201"),
        ({"series": True, "steps": 10**7}, LimitError, "thin a series out"),
    ],
)
def test_what_cannot_be_observed_is_named(options, error, cause):
    with pytest.raises(error, match=cause):
        measure("nasch", **options)
