"""Input that has two readings, and exports that must hold every row."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageSequence

import ncca_tui


@pytest.mark.parametrize("text", ["00000110", "0000 0110", "W00000110", "0000000000000110,n=4"])
def test_a_number_that_may_be_the_bits_of_a_table_is_refused(ncca, text):
    result = ncca("info", text)
    assert result.status == 2
    assert "the digits of rule 6;" in result.err


def test_padding_that_means_one_thing_is_read_and_a_file_warns(ncca):
    assert [ncca_tui.load(text).name for text in ("0110", "00000001")] == ["Rule 110", "Rule 1"]
    assert "'lut:10111000'" in ncca("info", "10111000").err
    Path("six.yaml").write_text("states: 2\nradius: 1\nwolfram: 00000110")
    result = ncca("info", "six.yaml", "--json")
    assert result.json["wolfram"] == "110"
    assert "line 3: this is read as a decimal" in result.err


def test_a_no_says_when_the_digits_would_conserve_backwards(ncca):
    Path("low.yaml").write_text("states: 2\nradius: 1\nlookup: '00011101'")
    for rule in ("lut:00011101", "low.yaml"):
        result = ncca("check", rule)
        assert result.status == 1
        assert "reversed (lut:10111000)" in result.out
        assert "reversed" in ncca("check", rule, "--json").json["hint"]
        assert "reversed" in ncca("flow", rule).err
    assert "reversed" not in ncca("check", "lut:00011110").out + ncca("check", 29).out


def frames(path):
    with Image.open(path) as film:
        return [
            (np.array(f.convert("RGB")), f.info["duration"]) for f in ImageSequence.Iterator(film)
        ]


def test_a_gif_has_one_frame_for_each_time_even_if_nothing_moves(ncca):
    assert (
        ncca(
            "run", "life", "--init", "110/110/000", "--steps", 8200, "--scale", 1, "-o", "a.gif"
        ).status
        == 0
    )
    found = frames("a.gif")
    assert len(found) == 8201
    assert {duration for _, duration in found} == {80}


def test_a_gif_does_not_flash_more_than_three_times_a_second(ncca):
    assert ncca("run", "critters", "--steps", 5, "-o", "a.gif").status == 0
    assert {duration for _, duration in frames("a.gif")} == {340}


def test_a_gif_has_the_colours_of_a_png_or_says_that_it_cannot(ncca):
    Path("many.yaml").write_text(
        "states: 900\nneighborhood: [[0, 0]]\nformula: (x[0, 0] + 311) % 900"
    )
    run = ("run", "many.yaml", "--seed", 1, "--width", 12, "--height", 12, "--scale", 2)
    ncca(*run, "--steps", 2, "-o", "a.gif")
    for time, (pixels, _) in enumerate(frames("a.gif")):
        ncca(*run, "--steps", time, "-o", f"{time}.png")
        assert np.array_equal(pixels, np.array(Image.open(f"{time}.png").convert("RGB")))
    assert time == 2
    crowded = ncca("run", "many.yaml", "-o", "b.gif")
    assert crowded.status == 3
    assert "colours in a frame" in crowded.err
