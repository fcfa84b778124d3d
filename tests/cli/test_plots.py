"""The options of a plot, in a terminal, in a figure and in Python."""

import colorsys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import ncca_tui
from ncca_tui.render.look import Look
from ncca_tui.render.palette import channels_of, ramp
from tests.cli.test_figures import texts_in

QUICK = {"width": 20, "steps": 32, "warmup": 4}
SWEEP = (
    "measure",
    "open-tasep",
    "--sweep",
    "alpha=0.1..1:4",
    *(f"--{k}={v}" for k, v in QUICK.items()),
)


@pytest.fixture
def ax():
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    return FigureCanvasAgg(Figure(layout="constrained")).figure.add_subplot()


def test_labels_stay_text_and_only_our_own_become_greek(ncca):
    ncca(*SWEEP, "-o", "a.svg")
    assert {"α", "TASEP with open ends (p=0.75, β=0.3)"} <= set(texts_in("a.svg"))
    ncca(*SWEEP, "--title", "$a^{", "--xlabel", "alpha <b>", "--ylabel", "$J$ (x)", "-o", "b.svg")
    assert {"$a^{", "alpha <b>", "$J$ (x)"} <= set(texts_in("b.svg"))
    ncca(*SWEEP, "--title", "", "-o", "c.svg")
    assert not any("TASEP" in text or "95%" in text for text in texts_in("c.svg"))


def test_a_figure_has_just_the_size_and_the_style_that_were_asked_for(ncca):
    Path("mine.mplstyle").write_text("axes.facecolor: ff0000\nsavefig.bbox: tight")
    ncca(
        *SWEEP, "--plot", "current", "--size", "3.4x2.5", "--style", "mine.mplstyle", "-o", "a.png"
    )
    image = Image.open("a.png").convert("RGB")
    assert image.size == (1020, 750)
    assert image.getpixel((600, 250)) == (255, 0, 0)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--size 3 -o a.pdf", "such as 3.4x2.6"),
        ("--size 0x3 -o a.pdf", "from 1 to 40 inches"),
        ("--style ggplt -o a.pdf", "did you mean 'ggplot'"),
        ("--title T", "is for a figure"),
        ("--log z", "x, y or xy"),
        ("--theory alhpa", "did you mean 'alpha'"),
        ("--theory alpha^2", "use ** for a power"),
    ],
)
def test_bad_options_are_refused_before_the_work(ncca, monkeypatch, options, cause):
    monkeypatch.delattr("ncca_tui.engine.running.run.Run.step")
    result = ncca(*SWEEP, *options.split())
    assert (result.status, cause in result.err) == (2, True)


def test_a_theory_has_a_line_for_each_curve_and_the_legend_covers_nothing(ax):
    curves = ncca_tui.flow("tasep", 20, points=5, steps=40, sweep={"p": [0.25, 0.75]})
    assert curves.plot(ax, theory="p * density * (1 - density)") is ax
    lines = [line.get_xydata().T for line in ax.lines if line.get_linestyle() == "--"]
    for (xs, ys), p in zip(lines, (0.25, 0.75), strict=True):
        assert ys == pytest.approx(p * xs * (1 - xs))
    ax.figure.canvas.draw()
    legend = ax.get_legend().get_window_extent()
    assert 0 <= legend.y0 < legend.y1 < ax.xaxis.label.get_window_extent().y0


def test_a_theory_sees_the_parameters_that_follow_from_a_swept_one(ax):
    points = ncca_tui.measure("traffic-light", {"cycle": [10, 20]}, **QUICK)
    points.plot(ax, theory="green / 100")
    ((_, ys),) = [line.get_xydata().T for line in ax.lines if line.get_linestyle() == "--"]
    assert (ys[0], ys[-1]) == (0.05, 0.1)


def test_log_axes_in_the_terminal_and_in_python(ncca, ax):
    decay = ("184", "--observe", "x[0] * x[1]", "--series", "--steps", 100, "--density", 0.5)
    result = ncca("measure", *decay, "--width", 2000, "--log", "xy", "--theory", "0.3 / sqrt(t)")
    assert ["1", "10", "100"] in [line.split() for line in result.out.splitlines()]
    assert ("theory: 0.3 / sqrt(t)" in result.out, result.err) == (True, "")
    points = ncca_tui.measure(184, observe="x[0] * x[1]", series=True, steps=50, density=0.5)
    points.plot(ax, log="xy", theory="time ** -0.5")
    assert (ax.get_xscale(), ax.get_yscale(), ax.get_xlabel()) == ("log", "log", "time")


def test_a_theory_is_not_joined_across_a_pole_and_may_read_the_width(ax):
    ncca_tui.flow(184, 20, points=5).plot(ax, theory="1 / width / (density - 0.5)")
    left, right = [line.get_ydata() for line in ax.lines if line.get_linestyle() == "--"]
    assert (left[0], right[-1], max(left) < 0 < min(right)) == (-0.1, 0.1, True)


def test_a_map_of_profiles_counts_its_unsettled_points(ncca):
    line = ("measure", "open-tasep", "--sweep", "alpha=0.1..1:9", "--steps", 9, "--width", 9)
    assert "(9 of 9 not settled)" in ncca(*line, "--profile").out


def test_the_profile_keeps_its_columns_beside_observables(ncca):
    head = ncca("measure", "nasch", "--steps", 9, "--width", 9, "--profile", "--csv").out.split(
        "\n"
    )[0]
    assert ",settled,cell,profile,profile error,speed," in head


def test_what_a_plot_leaves_out_is_said(ncca):
    assert "leaves out 2 points" in ncca("flow", 184, "--width", 8, "--points", 3, "--log", "y").err
    assert "label is on the plot 'current'" in ncca(*SWEEP, "--ylabel", "J").err
    bars = ("measure", "nasch", "--steps", 9, "--density", 0.8, "--histogram", "--log", "x")
    assert "leaves out 1 point" in ncca(*bars).err
    assert "is not drawn" in ncca(*SWEEP, "--theory", "sqrt(-alpha)").err
    assert (
        "needs a plot with curves" in ncca(*SWEEP, "--sweep", "beta=0,1", "--theory", "alpha").err
    )


def test_a_plot_makes_its_own_axes_and_needs_something_to_draw(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    from matplotlib import pyplot

    assert ncca_tui.flow(184, 8, points=3).plot().get_xlabel() == "density"
    pyplot.close("all")
    with pytest.raises(ncca_tui.InputError, match="needs one or two sweeps"):
        ncca_tui.measure(184, **QUICK).plot()


def test_a_state_has_the_same_hue_on_a_dark_screen_and_on_paper():
    dark, light = (channels_of(ramp(7, Look(dark=each))[1:]) / 255 for each in (True, False))
    hues = [[colorsys.rgb_to_hsv(*color)[0] for color in own] for own in (dark, light)]
    assert np.abs(np.subtract(*hues)).max() < 0.06
