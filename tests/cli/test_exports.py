import csv
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import sympy
from PIL import Image, ImageSequence

RUN = ("run", "burgers", "--width", 30, "--steps", 12)
AWKWARD = r"""
name: "=<b>[red]x[/] \e[2J & ]]>"
description: "\e]0;title\a\n@TREE\n[/]"
states: ["=1+1", "<i>", "@A\e[1m"]
radius: 1
table: {}
default: keep
"""


def rows_of(path):
    return list(csv.reader(Path(path).read_text().splitlines()))


def kinds(picture):
    """Each cell as the place where its colour first appears."""
    flat = list(map(str, np.reshape(picture, (len(picture) * len(picture[0]), -1))))
    return [flat.index(cell) for cell in flat]


def test_every_format_holds_the_same_run(ncca):
    rows = ncca(*RUN, "--json").json["rows"]
    for suffix in ("png", "svg", "txt", "csv", "npy"):
        assert ncca(*RUN, "-o", f"run.{suffix}", "--scale", 3).status == 0
    assert np.load("run.npy").tolist() == rows
    assert np.loadtxt("run.csv", delimiter=",").tolist() == rows
    assert kinds([list(line) for line in Path("run.txt").read_text().split()]) == kinds(rows)
    pixels = np.array(Image.open("run.png").convert("RGB"))
    assert pixels.shape == (39, 90, 3)
    assert kinds(pixels[::3, ::3]) == kinds(rows)
    _, paper, *paths = ElementTree.parse("run.svg").getroot()
    painted = np.full((13, 30), paper.get("fill"))
    for path in paths:
        for x, y, run in np.array(re.findall(r"M(\d+) (\d+)h(\d+)", path.get("d")), int):
            painted[y, x : x + run] = path.get("fill")
    assert painted.tolist() == [["#" + bytes(p).hex() for p in row] for row in pixels[::3, ::3]]


def test_a_grid_becomes_a_film_black_on_white(ncca):
    life = ("run", "life", "--steps", 5, "--width", 12, "--height", 9)
    rows = ncca(*life, "-o", "life.gif", "--scale", 1, "--json").json["rows"]
    frames = [np.array(f.convert("L")) for f in ImageSequence.Iterator(Image.open("life.gif"))]
    assert (np.array(frames) == 255 - 255 * np.array(rows)).all()
    ncca(*life, "-o", "life.csv")
    assert rows_of("life.csv")[-1] == ["5", "8", *map(str, rows[5][8])]
    cube = ("run", "drift-3d", "--steps", 2, "--width", 6, "--height", 4)
    rows = ncca(*cube, "-o", "cube.png", "--scale", 1, "--json").json["rows"]
    assert kinds(np.array(Image.open("cube.png"))) == kinds(rows[-1][2])


@pytest.mark.parametrize(
    ("more", "status", "cause"),
    [
        (["-o", "run.jpg"], 2, "ends in .png"),
        (["-o", "run.gif"], 2, "two dimensions"),
        (["-o", "none/run.png"], 2, "the folder does not exist"),
        (["-o", "run.png", "--scale", 10**6], 3, "pixels"),
    ],
)
def test_a_failed_export_says_why_and_leaves_nothing(ncca, more, status, cause):
    result = ncca(*RUN, *more)
    assert result.status == status
    assert cause in result.err
    assert not list(Path().iterdir())


def test_an_export_replaces_a_file_only_when_told_to(ncca):
    Path("run.png").write_text("mine")
    assert ncca(*RUN, "-o", "run.png").status == 2
    assert Path("run.png").read_text() == "mine"
    assert ncca(*RUN, "-o", "run.png", "--force").status == 0


def test_awkward_text_stays_text(ncca):
    Path("odd.yaml").write_text(AWKWARD)
    for suffix in ("svg", "csv", "txt", "npy", "rule", "yml"):
        assert ncca("run", "odd.yaml", "-o", f"odd.{suffix}").status == 0
        assert suffix == "npy" or "\x1b" not in Path(f"odd.{suffix}").read_text()
    assert ElementTree.parse("odd.svg").getroot()[0].text == r"=<b>[red]x[/] \x1b[2J & ]]>"
    assert set(rows_of("odd.csv")[0]) == {"'=1+1", "<i>", r"'@A\x1b[1m"}
    assert set(np.load("odd.npy")[0]) == {"=1+1", "<i>", "@A\x1b[1m"}
    for command in ("info", "run", "relabel", "simulate", "invariants", "check"):
        for name in ("odd.yaml", "odd.rule"):
            result = ncca(command, name)
            assert result.status == (2 if command == "check" else 0)
            assert not {"\x1b", "\a"} & set(result.out + result.err)
    assert "=<b>[red]x[/]" in ncca("list", ".").out


def test_flow_and_flux_files(ncca):
    curve = ncca("flow", 184, "--width", 4, "-o", "flow.csv", "--json").json
    assert curve["density"] == [0, 0.25, 0.5, 0.75, 1]
    assert curve["flow"] == [0, 0.25, 0.5, 0.25, 0]
    assert rows_of("flow.csv")[::3] == [
        ["density", "flow", "method", "period"],
        ["0.5", "0.5", "closed", "1"],
    ]
    assert ncca("flow", 30).status == ncca("flux", "life").status == 2
    for suffix in ("csv", "txt", "tex"):
        ncca("flux", 184, "-o", f"flux.{suffix}")
    assert rows_of("flux.csv")[::3] == [["x[0]", "x[1]", "flux"], ["1", "0", "1"]]
    assert sympy.sympify(Path("flux.txt").read_text()).equals(sympy.sympify("x0 * (1 - x1)"))
    assert Path("flux.tex").read_text() == "J = x_{0} - x_{0} x_{1}\n"
