"""Files as each release saved them. Every later one must open them and step them the same."""

import hashlib
import json
from pathlib import Path

import numpy as np
import pytest

import ncca_tui

# Taken from the rules before they were saved.
DIGESTS = {
    "table.yaml": "15f706dffe19",
    "formula.yaml": "3898aa5411bf",
    "life.yaml": "1b84a33cb93e",
    "lookup.yaml": "0ab23024c485",
    "surplus.yaml": "12350387ee07",
    "flux.yaml": "4b0166454869",
    "split.yaml": "386dc7ebf6d5",
    "universal.yaml": "7fad33a04f74",
    "relabelling.yaml": "211ac75fa020",
    "rescaling.yaml": "70e500937313",
    "restriction.yaml": "2ee1218173cc",
    "golly.yaml": "e62fcd9a7911",
    "Sand.rule": "5a5d4af0060b",
}


@pytest.mark.parametrize("name", DIGESTS)
def test_format_1(name):
    rule = ncca_tui.load(Path(__file__).parent / "format_1" / name)
    mixed = (np.arange(40**rule.dimension) ** 3 // 7 % rule.q).reshape((40,) * rule.dimension)
    cells = mixed.astype(np.uint8) if rule.initial.cells is None else rule.initial.cells
    found = json.dumps([list(rule.states), rule.step(cells).tolist()])
    assert hashlib.sha256(found.encode()).hexdigest()[:12] == DIGESTS[name]


FORMAT_2 = {
    "nasch.yaml": "b21e24dfbfc0",
    "bml.yaml": "a6ab47d9c2da",
    "block-sand.yaml": "a17a7fb55338",
    "hybrid-136-252.yaml": "3545cd47243d",
    "tasep.yaml": "7877ac48c02e",
    "edit.yaml": "d891a62f6495",
    "slow-to-start.yaml": "e2d718c66464",
}


@pytest.mark.parametrize("name", FORMAT_2)
def test_format_2(name):
    rule = ncca_tui.load(Path(__file__).parent / "format_2" / name)
    mixed = (np.arange(8**rule.dimension) ** 3 // 7 % rule.q).reshape((8,) * rule.dimension)
    start = mixed.tolist() if rule.states.values else [rule.states[i % rule.q] for i in range(8)]
    found = json.dumps([rule.weights, ncca_tui.run(rule, start, steps=5).tolist()])
    assert hashlib.sha256(found.encode()).hexdigest()[:12] == FORMAT_2[name]


def test_format_4_keeps_its_observables_and_its_start():
    rule = ncca_tui.load(Path(__file__).parent / "format_4" / "long-cars.yaml")
    assert ncca_tui.run(rule, steps=0).tolist() == [
        [0, 0, 1, 0, 1, 0, 1, 0, 1, 0, 0, 1, 0, 0, 0, 1]
    ]
    assert ncca_tui.measure(rule)[0]["observed"]["speed"]["mean"] == pytest.approx(2 / 3)


def test_format_3_restricts_a_schedule():
    rule = ncca_tui.load(Path(__file__).parent / "format_3" / "restriction.yaml")
    assert rule == ncca_tui.load("block-sand", states="0,1")
    assert ncca_tui.run(rule, "11/00", steps=1, last=True).tolist() == [[0, 0], [1, 1]]


FORMAT_3 = {
    "vdr.yaml": "060b7b6de77b",
    "two-lane-traffic.yaml": "e550c6d05638",
    "traffic-light.yaml": "6be7b5a09b83",
    "counterflow.yaml": "482ec5e5d796",
    "fhp.yaml": "a567a320ded7",
    "q2r.yaml": "f8bb9747fcd8",
}


@pytest.mark.parametrize("name", FORMAT_3)
def test_format_3(name):
    path = Path(__file__).parent / "format_3" / name
    assert path.read_text().startswith("format: 3")
    rule = ncca_tui.load(path)
    found = json.dumps([rule.weights, ncca_tui.run(rule, steps=40, width=24, seed=1).tolist()])
    assert hashlib.sha256(found.encode()).hexdigest()[:12] == FORMAT_3[name]
