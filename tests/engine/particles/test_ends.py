"""A yes for a rule with ends says where particles enter and leave, and whose jumps it lists."""

import itertools
from pathlib import Path

import pytest

import ncca_tui
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.storage import templates


def passages(rule):
    ends = ncca_tui.check(rule).as_json()["ends"]
    assert None not in [answer for each in ends.values() for answer in each.values()]
    return [[name for name, each in ends.items() if each[way]] for way in ("enter", "leave")]


@pytest.mark.parametrize(
    ("rule", "enter", "leave"),
    [
        ("open-tasep", "left", "right"),
        ("open-tasep,alpha=0", "", "right"),
        ("open-tasep,alpha=1e-12,beta=0", "left", ""),
        ("nasch,boundary=0", "", "right"),
        ("240,boundary=1", "left", "right"),
        ("sandpile,boundary=0", "", "top bottom left right"),
        ("billiard-balls,boundary=0", "", "top bottom left right"),
    ],
)
def test_the_ends_of_library_rules(rule, enter, leave):
    assert passages(rule) == [enter.split(), leave.split()]


@pytest.mark.parametrize(
    ("ends", "leave"),
    [("rock", []), ("{top: air, bottom: air}", ["bottom"]), ("{top: air, bottom: rock}", [])],
)
def test_sand_in_a_box(ends, leave):
    assert passages(read_yaml(f"{templates.text_of('sand')}boundary: {ends}")) == [[], leave]


@pytest.mark.parametrize("rule", list(ncca_tui.Census(2, 4))[::3], ids=str)
@pytest.mark.parametrize(("left", "right"), [(0, 0), (0, 1), (1, 0)])
def test_against_the_flux_at_each_end(rule, left, right):
    flux = ncca_tui.check(rule).flux
    inside = [itertools.product((0, 1), repeat=count) for count in (flux.right, flux.left)]
    inward = {
        "left": [flux(*[left] * flux.left, *word) for word in inside[0]],
        "right": [-flux(*word, *[right] * flux.right) for word in inside[1]],
    }
    wanted = [
        [name for name, amounts in inward.items() if any(sign * each > 0 for each in amounts)]
        for sign in (1, -1)
    ]
    assert passages(ncca_tui.load(rule, boundary={"left": left, "right": right})) == wanted


def test_the_words_of_a_yes_with_ends(ncca):
    leaking = ncca("check", "sandpile", "--boundary", 0).out
    assert "the total never changes, except at the ends." in leaking
    assert "Particles can leave at the top, bottom, left and right." in leaking
    assert "No particle can enter." in leaking
    assert "a run keeps its total" in ncca("check", 184, "--boundary", "left=0,right=1").out
    assert "ends" not in ncca("check", 184).out


def test_jumps_that_go_against_the_flux_say_whose_they_are(ncca):
    Path("a.yaml").write_text("states: 2\nweights: [1, 0]\nmove: {by: 1, clash: stay}")
    found = ncca("check", "a.yaml", "--json").json
    assert (min(found["flux"]["table"]), found["jumps"], found["jumps_of"]) == (-1, [1], [1])
    for command in ("check", "info"):
        words = " ".join(ncca(command, "a.yaml").out.split())
        assert "The jumps are those of the cells in state 1" in words
    assert "jumps_of" not in ncca("check", "vdr", "--json").json
