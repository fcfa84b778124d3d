"""A point that is called settled lies within its errors of the truth."""

import numpy as np
import pytest

from ncca_tui import flow, measure, survey
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from tests.engine.measuring.test_measure import exact_current

# By symmetry its mean density is 0.7. It forgets its start in about 100 steps.
STIRRING = """states: 2
noise: {swap: 0.5, left: 0.9, right: 0.5}
flux: (x[0] - x[1]) * swap[0] * ((place + time) % 2)
boundary: {left: "left[0]", right: "right[0]"}
initial: {density: 0.2}"""


def misses(points, truth, value):
    settled = (point for point in points if point["settled"])
    return [abs(value(point) - truth) / value(point["error"]) for point in settled]


def test_nine_in_ten_settled_points_lie_within_two_errors_and_none_beyond_five():
    found = []
    for warmup, steps in ((50, 200), (0, 1000), (200, 800), (500, 2000)):
        at = [{"width": 16}] * 40
        points = measure(read_yaml(STIRRING), at=at, warmup=warmup, steps=steps)
        found += misses(points, 0.7, lambda point: point["density"])
    for p, steps in ((0.75, 1500), (0.1, 1500), (0.1, 300)):
        at = [{"p": p, "alpha": 0.1, "beta": 0.9}] * 40
        points = measure("open-tasep", at=at, width=20, warmup=steps // 4, steps=steps)
        found += misses(points, exact_current(0.1, 0.9, p), lambda point: point["current"][0])
    assert 80 < len(found) < 180
    assert np.mean(np.less(found, 2)) >= 0.9
    assert max(found) < 5
    assert np.median(found) > 0.35


def test_a_slow_road_says_how_long_it_needs(ncca):
    slow = ("open-tasep", "--set", "p=0.01,alpha=0.3,beta=0.9", "--width", 100, "--seed", 2)
    line = ("measure", *slow, "--warmup", 2000, "--steps", 8000)
    (point,) = ncca(*line, "--json").json["points"]
    assert (point["settled"], point["steps_needed"] >= 128_000) == (False, True)
    assert f"needs about {point['steps_needed']:,} steps" in " ".join(ncca(*line).out.split())


def test_most_of_a_phase_diagram_settles_by_itself(monkeypatch):
    monkeypatch.setattr("ncca_tui.engine.measuring.points.plan._CHEAP_UPDATES", 0)
    sweep = dict.fromkeys(("alpha", "beta"), "0..1:5")
    points = measure("open-tasep", sweep, width=30, runs=4)
    assert np.mean([point["settled"] for point in points]) >= 0.8


def test_runs_that_go_on_give_what_they_would_have_given_at_once(monkeypatch):
    monkeypatch.setattr("ncca_tui.engine.measuring.points.plan._LEAST_STEPS", 100)
    monkeypatch.setattr("ncca_tui.engine.measuring.points.plan._CHEAP_UPDATES", 0)
    (point,) = measure(read_yaml(STIRRING), width=10, profile=True)
    assert point["steps"] > 100
    span = {"warmup": point["warmup"], "steps": point["steps"]}
    assert [point] == measure(read_yaml(STIRRING), width=10, profile=True, **span)


def test_a_run_in_which_nothing_had_time_to_happen_has_not_settled():
    options = {"width": 20, "warmup": 50, "steps": 200}
    assert not measure("open-tasep,p=1e-9", **options)[0]["settled"]
    (emptied,) = measure("open-tasep,alpha=0,beta=1", **options | {"warmup": 200})
    assert (emptied["density"], emptied["settled"]) == (0, True)


def test_a_closed_orbit_has_settled_though_its_profile_wanders():
    (point,) = measure(240, init="1" * 40 + "0" * 60, profile=True, warmup=0, steps=160)
    assert point["settled"]
    (point,) = measure(240, init="1" * 400 + "0" * 600, profile=True, warmup=0, steps=160)
    assert not point["settled"]


def test_on_a_closed_orbit_what_reads_the_time_may_still_drift():
    options = {"width": 20, "warmup": 20, "steps": 640}
    settled = [measure(184, observe=each, **options)[0]["settled"] for each in ("x[0]", "time")]
    assert settled == [True, False]


@pytest.mark.parametrize("name", ["184", "30", "tasep"])
def test_one_run_from_a_random_start_has_no_error(name):
    (point,) = measure(name, runs=1, width=20, steps=64, warmup=0, profile=True)
    assert point["error"]["density"] is None
    assert set(point["observed"]["density"]["profile"]["error"]) == {None}


def test_a_run_that_leaves_nothing_to_chance_has_the_error_of_its_own_wandering():
    (point,) = measure(30, init="0" * 40 + "1", warmup=100, steps=640)
    assert 0 < abs(point["density"] - 0.5) < 3 * point["error"]["density"]


def test_long_cars_fill_the_road_at_a_fifth_and_a_survey_marks_its_short_runs():
    curve = flow("brake-light,vmax=2,horizon=1", 100, points=5, steps=4, start="all")
    assert curve.density == (0, 0.05, 0.1, 0.15, 0.2) * 3
    for torus in curve.tori[curve.tori.any(axis=1)]:
        cars = np.flatnonzero(torus)
        assert np.diff(cars, append=cars[0] + 100).min() >= 5
    assert ["unsettled" in row for row in survey(["tasep", 184], measure="flow")] == [True, False]
