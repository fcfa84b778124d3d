"""Fields and marks in the terminal, in counterexamples and in exports."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import ncca_tui
from ncca_tui.engine.base.progress import silent
from ncca_tui.render.export.latex import rule_latex

LIGHT = "traffic-light,vmax=1,cycle=4"
START = ("--init", "car+v=1 0 0 0 0 0", "--steps", 3)


@pytest.fixture
def crash():
    Path("crash.yaml").write_text("format: 3\nfields: {car: 2, v: 2}\nmove: {by: v}\n")
    return "crash.yaml"


def test_a_mark_comes_and_goes(ncca):
    *rows, legend, _ = ncca("run", LIGHT, *START).out.splitlines()
    assert [row[3] for row in rows] == list("..::")
    assert legend == ". empty  0 v=0  1 v=1  : mark red"


def test_one_field_is_drawn(ncca):
    assert ncca("run", LIGHT, *START, "--field", "car").out.startswith("#.....")
    assert "the rule has car, v" in ncca("run", LIGHT, "--field", "speed").err
    assert "no fields" in ncca("run", 184, "--field", "v").err
    assert "pictures" in ncca("run", LIGHT, "--field", "v", "-o", "run.csv").err


@pytest.mark.parametrize("field", ["car", "v"])
def test_python_draws_what_the_command_exports(ncca, field):
    ncca("run", LIGHT, *START, "--field", field, "--scale", 1, "-o", "run.png")
    saved = np.array(Image.open("run.png").convert("RGB"))
    drawn = ncca_tui.picture(ncca_tui.run(LIGHT, START[1], 3), LIGHT, scale=1, field=field)
    assert np.array_equal(saved, np.array(drawn.convert("RGB")))
    assert saved[0, 3].tolist() == [255] * 3 != saved[3, 3].tolist()


def test_a_figure_names_fields_and_marks(ncca):
    pytest.importorskip("matplotlib")
    ncca("run", LIGHT, *START, "--legend", "-o", "run.svg")
    text = Path("run.svg").read_text()
    assert " v=1<" in text
    assert " mark red<" in text


def test_a_counterexample_has_a_row_for_each_field(ncca, crash):
    text = ncca("check", crash).out
    assert "adds up the field car" in text
    assert all(f"{when} {name} " in text for when in ("before", "after") for name in ("car", "v"))


def test_latex_names_the_fields(crash):
    assert "car v & empty &" in rule_latex(ncca_tui.load(crash), silent)
