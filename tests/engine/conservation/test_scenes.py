"""Counterexamples in the open, and the words that explain them."""

import random
from pathlib import Path

import numpy as np
import pytest

from ncca_tui import InputError, check, load
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from tests import models

SAND = """states: 2
move: {by: "[1, 0] if not x[1, 0] else [1, 1] if not x[1, 1] else [0, 0]"}"""
RARE = "states: 2\nformula: x[-1] and not all(x[j] == (j % 3 > 0) for j in range(-1, 30))"


def gain(rule, cells, phase, noise):
    weights = np.array(rule.weights)
    return weights[rule.step(cells, phase, noise)].sum() - weights[cells].sum()


def some_rules():
    yield from map(load, (30, 232, 128, 1, "life", "critters"))
    yield from map(read_yaml, (SAND, RARE))
    yield from (kind(random.Random(seed)).rule() for kind in models.KINDS for seed in range(5))


def test_a_scene_fails_on_any_larger_torus_and_has_no_cell_to_spare():
    sizes = set()
    for rule in some_rules():
        scene = check(rule).scene
        if scene is None:
            assert check(rule)
            continue
        empty = rule.states.empty
        change = gain(rule, scene.cells, scene.phase, scene.noise)
        assert change == scene.sum_after - scene.sum_before != 0
        particles = np.argwhere(scene.cells != empty)
        sizes.add(len(particles))
        for place in map(tuple, particles):
            fewer = scene.cells.copy()
            fewer[place] = empty
            assert gain(rule, fewer, scene.phase, scene.noise) == 0
        if len(particles):
            noise = {name: np.pad(layer, 6) for name, layer in scene.noise.items()}
            assert (
                gain(rule, np.pad(scene.cells, 6, constant_values=empty), scene.phase, noise)
                == change
            )
    assert {0, 1, 2, 3, 21} <= sizes


@pytest.mark.parametrize("modulus", [2, 3, 7])
def test_a_scene_modulo_a_number_has_no_cell_to_spare(modulus):
    rules = list(map(load, range(1, 64, 2)))
    scenes = [scene for rule in rules if (scene := check(rule, mod=modulus).scene)]
    assert len(scenes) > 25
    for scene in scenes:
        assert gain(scene.rule, scene.cells, 0, {}) % modulus
        for place in np.flatnonzero(scene.cells):
            fewer = scene.cells.copy()
            fewer[place] = 0
            assert gain(scene.rule, fewer, 0, {}) % modulus == 0


def said(ncca, text, *options):
    Path("a.yaml").write_text(text)
    return " ".join(ncca("check", "a.yaml", *options).out.split())


def test_a_drawing_of_fields_has_room_for_its_sums(ncca):
    body = "formula: {a: a[0, 0, -1], b: b[1, 0, 0]}\nquantities: {ab: a * b}"
    assert "before sum 1 after sum 0" in said(ncca, f"fields: {{a: 2, b: 2}}\n{body}")


def test_a_substep_that_is_undone_gets_no_blame(ncca):
    parts = "[{formula: 1 - x[0]}, {formula: 1 - x[0]}, {formula: x[0] * x[1]}]"
    assert "formula: x[0] * x[1] gives 0" in said(ncca, f"states: 2\nsubsteps: {parts}")


def test_a_mean_blames_no_cell_and_an_empty_scene_gives_its_size(ncca):
    words = said(ncca, "states: 2\nnoise: {z: 0.5}\nmove: {by: z[0]}", "--on-average")
    assert "-0.25 on average" in words
    assert "only one of the draws" in words
    assert "In cell" not in words
    words = said(ncca, "states: 2\nnoise: {z: 0.5}\nformula: z[0]", "--on-average")
    assert "With all 3 cells empty, the sum changes by +1.5 on average." in words


def test_a_blocked_car_that_is_lost_is_explained(ncca):
    words = said(ncca, "states: 2\nformula: x[-1] and not x[0]")
    assert "Each of these two is kept alone; together, one is lost." in words
    assert "before 0 1 1 0 0 sum 2 after 0 0 [0] 1 0 sum 1" in words
    assert "formula: x[-1] and not x[0] gives 0 with x[-1] = 1 and x[0] = 1" in words
    assert "'flux'" in words
    found = ncca("check", "a.yaml", "--json").json
    assert (found["witness"]["before"], sum(found["scene"]["before"])) == ([1], 2)


def test_a_crash_shows_both_particles_with_their_draws_and_definitions(ncca):
    words = said(
        ncca,
        """fields: {car: 2, v: 2}
noise: {brake: 0.5}
define: {speed: "(v or not car[1]) and not brake[0]"}
move: {by: speed, becomes: {v: speed}}""",
    )
    assert "both end on cell" in words
    assert "by: speed gives 1 with v[0] = 1" in words
    assert "brake[0] = 1 and speed = 0" in words
    assert "cells (1, 1) and (1, 2) both end on cell (2, 2)" in said(ncca, SAND)


def test_a_result_that_is_no_state_names_only_what_matters():
    text = """states: 7
noise: {brake: 0.3}
define:
  speed(i): max(0, min(x[i], 5) - brake[i])
formula: sum(1 + j if x[-j] and speed(-j) == j else 0 for j in range(6))"""
    two_cars = r"for \d at \[-\d\], \d at \[-?\d\](, brake\S+ = 1)* and all else empty, the formula"
    with pytest.raises(
        InputError, match=rf"{two_cars} gives \d+, which is not a state; there speed"
    ):
        read_yaml(text)
