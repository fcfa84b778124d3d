"""Figures and LaTeX for papers."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image

from tests.terminal import NCCA

NASTY = r"""name: 'a $\frac{1}$ <b> & 50%'
states: {'_road': 0, '$car^{': 1}
radius: 1
wolfram: 184"""


def texts_in(name):
    return [
        element.text.strip()
        for element in ElementTree.parse(name).iter()
        if element.tag.endswith("}text")
    ]


def test_a_flow_figure_has_axes_branches_and_error_bars(ncca):
    line = (
        "flow",
        "nasch,vmax=2",
        "--width",
        60,
        "--points",
        5,
        "--steps",
        200,
        "--start",
        "all",
        "-o",
    )
    assert [ncca(*line, name).status for name in ("f.svg", "f.pdf", "f.png")] == [0, 0, 0]
    texts = " ".join(texts_in("f.svg"))
    assert all(part in texts for part in ("density", "flow", "jam start, mean ± s.e.", "vmax=2"))
    assert "LineCollection" in Path("f.svg").read_text()
    assert Path("f.pdf").read_bytes().startswith(b"%PDF")
    assert Image.open("f.png").width > 1000


def test_a_diagram_has_a_legend_and_axes_in_which_text_stays_text(ncca):
    Path("r.yaml").write_text(NASTY)
    assert ncca("run", "r.yaml", "--legend", "--axes", "-o", "d.svg").status == 0
    assert {r"a $\frac{1}$ <b> & 50%", "_road", "$car^{", "time", "cell"} <= set(texts_in("d.svg"))
    assert ncca("run", "bml", "--legend", "-o", "g.svg").status == 0
    assert texts_in("g.svg") == ["empty", "east", "south"]
    for options in (
        ("--axes",),
        ("--axes", "-o", "d.csv"),
        ("--axes", "--scale", 2, "-o", "d.png"),
    ):
        assert ncca("run", 184, *options).status == 2


def test_without_matplotlib_the_message_says_what_to_install(ncca, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    for line in ("flow 184 -o f.pdf", "run 184 --legend -o f.png"):
        result = ncca(*line.split())
        command = f"{shlex.quote(sys.executable)} -m pip install --prefer-binary matplotlib"
        assert result.status == 2
        assert command in result.err
    assert not list(Path().iterdir())


def test_a_figure_needs_no_backend():
    env = os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    subprocess.run([*NCCA, "run", "184", "--axes", "-o", "d.png"], env=env, check=True)
    assert Image.open("d.png").width > 1000


@pytest.mark.parametrize(
    ("line", "missing"),
    [
        ("run r.yaml --axes -o f.png", ["交通"]),
        ("run r.yaml --legend -o f.pdf", ["车"]),
        ("flow r.yaml --width 20 --points 3 -o f.pdf", ["交通"]),
        ("run r.yaml --axes --legend -o f.svg", []),
    ],
)
def test_characters_that_no_font_has_get_a_warning(ncca, monkeypatch, line, missing):
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", list)
    Path("r.yaml").write_text("name: 交通\nstates: {road: 0, 车: 1}\nradius: 1\nwolfram: 184")
    warnings = ncca(*line.split()).err
    assert re.findall("warning: No installed font has '(.*?)'", warnings) == missing


def test_an_installed_font_draws_what_the_usual_one_lacks(ncca, monkeypatch):
    import matplotlib

    Path("broken.ttf").write_text("no font")
    fonts = ["broken.ttf", f"{matplotlib.get_data_path()}/fonts/ttf/STIXGeneral.ttf"]
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", lambda: fonts)
    Path("r.yaml").write_text("name: rule の\nstates: 2\nradius: 1\nwolfram: 184")
    assert "warning" not in ncca("run", "r.yaml", "--axes", "-o", "f.pdf").err
    assert b"STIXGeneral" in Path("f.pdf").read_bytes()


def test_the_table_and_the_moves_as_latex(ncca):
    Path("r.yaml").write_text(NASTY)
    ncca("convert", "r.yaml", "-o", "r.tex")
    car = r"\$car\textasciicircum{}\{"
    road = r"\_road"
    lines = Path("r.tex").read_text().splitlines()
    assert rf"{car} & {road} & {road} & {car} \\" in lines
    assert rf"{car} & {road} & $1$ & $+1$ \\" in lines
    ncca("convert", "falling-sand", "-o", "s.tex")
    assert r"sand & air & sand/rock & air & $1$ & $(1, 1)$ \\" in Path("s.tex").read_text()
    assert ncca("convert", "nasch", "-o", "n.tex").status == 3


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("hpp-blocks", ["$1$ & $0$ & $0$ & $1$ & $0$ & $1$ & $1$ & $0$ \\\\"]),
        ("block-sand", [r"at 0,0 & sand & $\cdot$ & air & $\cdot$ & $1$ & $(1, 0)$"]),
        ("bml", ["{c}{phase 1}", "phase 0 & east & empty & $\\cdot$ & $1$ & $(0, 1)$"]),
        ("tasep", ["$\\mbox{hop}_{0}$ & $f$", "$0$ & $1$ & $0$ & $0$ & $1$ & $0$ \\\\"]),
    ],
)
def test_blocks_phases_and_noise_as_latex(ncca, name, rows):
    ncca("convert", name, "-o", "r.tex")
    assert all(row in Path("r.tex").read_text() for row in rows)


@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs TeX and Poppler"
)
def test_the_latex_compiles_and_stays_on_the_page(ncca):
    greek = "".join(map(chr, range(0x3B1, 0x3CA)))
    greek += greek.upper()
    names = ["a--b", "ρ↗⇒", *textwrap.wrap(greek, 8), "\\input{x}", "50%#", "[1]", "?`"]
    Path("odd.yaml").write_text(
        f"states: {json.dumps(names)}\nradius: 0\ntable: {{}}\ndefault: keep"
    )
    models = ("burgers", "falling-sand", "hpp-blocks", "bml", "tasep")
    for name in ("odd.yaml", "184", *models):
        assert ncca("convert", name, "-o", f"{Path(name).stem}.tex").status == 0
    body = r"\input{odd} \fbox{\input{184}}" + "".join(rf"\input{{{name}}}" for name in models)
    Path("paper.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    )
    subprocess.run(["pdflatex", "-interaction=batchmode", "paper.tex"], check=True)
    assert "Overfull" not in Path("paper.log").read_text(errors="replace")
    text = subprocess.check_output(["pdftotext", "paper.pdf", "-"], text=True)
    assert all(name in text for name in ("a--b", "ρ", "↗", "\\input{x}", "50%#", "[1]"))


def test_a_flow_says_its_direction_and_when_its_start_may_set_it(ncca):
    ncca("flow", "226", "--points", "3", "--width", "20", "-o", "f.svg")
    assert "net flow to the right" in Path("f.svg").read_text()
    small = ("--points", "3", "--width", "16", "--steps", "40")
    assert "set by its start" in ncca("flow", "hpp-blocks", *small).out
    assert "set by its start" not in ncca("flow", "bml", *small).out
