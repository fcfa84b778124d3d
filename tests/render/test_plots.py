"""Pictures and words of a measurement say no more and no less than its numbers."""

import numpy as np

import ncca_tui
from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.measuring.points.plan import Plan, growing_measurements
from ncca_tui.engine.measuring.points.setups import StartOptions
from ncca_tui.engine.measuring.points.subjects import Asked
from ncca_tui.engine.measuring.points.sweeps import read_sweep
from ncca_tui.engine.measuring.views import Profile
from ncca_tui.render.look import Look
from ncca_tui.render.page import Page
from ncca_tui.render.plots.heat import heat_lines
from ncca_tui.render.plots.pictures import HeatMap
from ncca_tui.render.reports import report_of
from ncca_tui.render.wording.measurement import values_of

PLAIN = Look(colors=0, ascii=True)


def drawn(values, xs=None):
    values = np.array(values, float)
    xs = xs or range(values.shape[1])
    heat = HeatMap(("map",), "x", "y", "value", xs, range(len(values)), values)
    return ["".join(span.text for span in line) for line in heat_lines(heat, 80, 16, PLAIN)]


def measured(name, *sweeps, profile=False, quantities=()):
    asked = Asked(quantities, views=(Profile(),) * profile)
    plan = Plan(tuple(map(read_sweep, sweeps)), asked, 2, 4, 8, StartOptions(width=8))
    return list(growing_measurements(ncca_tui.load(name), plan, silent))[-1]


def test_a_shock_in_the_middle_of_a_long_profile_is_drawn_in_the_middle():
    row = drawn([np.arange(200) >= 100])[2].split()[0]
    assert row.count(".") == row.count("@")


def test_a_map_of_one_value_has_no_other_on_its_scale():
    notes = [line.split()[2:] for line in drawn([[0.25]])[1:-2]]
    assert [note for own in notes for note in own] == ["0.25"]


def test_close_values_get_labels_that_differ():
    text = "\n".join(drawn([[0.25001, 0.25003]], [0.5001, 0.5002]))
    assert all(label in text for label in ("0.25001", "0.25003", "0.5001", "0.5002"))


def test_profiles_that_are_left_out_are_counted():
    result = measured("open-tasep", "alpha=0..1:3", "beta=0..1:3", profile=True)
    assert "first 8 of 9 points" in report_of(result).pictures()[0].y_label


def test_a_lone_current_and_a_parameter_called_density_keep_their_names(tmp_path):
    path = tmp_path / "rule.yaml"
    path.write_text(
        "parameters: {density: 1}\nstates: [a, b]\nnoise: {go: density}\n"
        "formula: b if x[-1] == b and go[0] >= 0 else a\n"
        "quantities: {cars: 'x[0] == b'}\n"
    )
    (chart,) = report_of(measured(str(path), "density=0,1")).pictures("current")
    assert (chart.x_label, chart.y_label) == ("density", "current of cars (per cell and step)")


def test_an_error_in_ascii_does_not_read_as_a_range():
    result = measured("open-tasep")
    assert " +/- " in dict(values_of(result, result.points[0], PLAIN))["density"]


def test_a_total_that_nobody_claims_is_no_fault():
    page = Page(80, PLAIN)
    report_of(measured("30", quantities=("x[0] * x[1]",))).describe(page, [])
    text = " ".join("".join(span.text for span in line) for line in page.lines)
    assert "No current for the total, x[0] * x[1]" in text
    assert "Counterexample" not in text
