"""Random starts with an exact total, and with room for long particles."""

import itertools
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ncca_tui import InputError, load, measure, run, save
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml


@given(st.sets(st.integers(-3, 9), min_size=2, max_size=4), st.integers(1, 5), st.integers(-9, 30))
def test_a_total_is_met_exactly_wherever_any_cells_have_it(numbers, width, total):
    rule = read_yaml(f"states: {sorted(numbers)}\nformula: x[0]")
    if total in map(sum, itertools.combinations_with_replacement(numbers, width)):
        assert run(rule, steps=0, width=width, total=total).sum() == total
    else:
        with pytest.raises(InputError, match="total"):
            run(rule, steps=0, width=width, total=total)


def test_particles_fall_on_the_cells_independently():
    (cells,) = run(read_yaml("states: 30\nformula: x[0]"), steps=0, width=4000, total=4000)
    assert np.bincount(cells)[:3] / 4000 == pytest.approx([0.368, 0.368, 0.184], abs=0.02)


def test_a_total_can_be_in_a_file_and_be_swept(ncca):
    text = "parameters: {n: 7}\nstates: 5\nformula: x[-1]\ninitial: {total: 2 * n, width: 9}"
    save(read_yaml(text), "r.yaml")
    assert Path("r.yaml").read_text().startswith("format: 4")
    assert ncca("run", "r.yaml", "--json").json["totals"][0] == 14
    assert ncca("run", "r.yaml", "--total", 36, "--json").json["rows"][0] == [4] * 9
    points = measure(read_yaml(text), {"total": [0, 18]}, steps=4)
    assert [point["density"] for point in points] == [0, 2]
    points = measure(read_yaml(text), {"n": [0, 9]}, steps=4)
    assert [point["density"] for point in points] == [0, 2]


@pytest.mark.parametrize("start", [{}, {"density": 0.2}, {"total": 19}])
def test_long_cars_never_overlap(start):
    rule = load("brake-light")
    for cells in run(rule, steps=30, width=103, **start):
        cars = np.flatnonzero(cells)
        assert np.diff(cars, append=cars[0] + 103).min() >= 5


def test_more_long_cars_than_fit_get_a_warning(ncca):
    assert "above the density 0.2 they overlap" in ncca("run", "brake-light", "--density", 0.3).err
    assert "do not fit" in ncca("run", "brake-light", "--total", 13).err


@pytest.mark.parametrize(
    ("initial", "cause"),
    [
        ("{total: 3, density: 0.5}", "both density and total"),
        ("{total: 3, cells: 0110}", "both cells and total"),
        ("{total: 0.5}", "whole number"),
        ("{spacing: 0}", "at least 1"),
        ("{spacing: 2, density: 0.6}", "at most 0.5"),
        ("{spacing: 2, cells: 0101}", "for a random start"),
    ],
)
def test_a_start_that_contradicts_itself_is_refused(initial, cause):
    with pytest.raises(InputError, match=f"line 3: .*{cause}"):
        read_yaml(f"states: 2\nformula: x[0]\ninitial: {initial}")
