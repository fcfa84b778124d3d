"""Seeded runs keep their cells.

Every digest is from version 0.3.0, but for the own start of brake-light, whose cars overlapped.
"""

import hashlib
import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ncca_tui
from ncca_tui.engine.cells.randomness import small_integers, stable_generator
from ncca_tui.storage import library

PINNED = json.loads((Path(__file__).parent / "seeded_runs.json").read_text())


def digest(cells):
    text = json.dumps(np.asarray(cells).tolist())
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def digests_of_runs(name):
    """Take the rule's own start, and a random one. Early rows count, since a run may freeze."""
    digests = []
    for options in ({}, {"seed": 7, "density": 0.37, "width": 30}):
        rows = ncca_tui.run(name, steps=600, **options)
        digests.append(digest(rows[[0, 1, 2, 50, 599, 600]]))
    return digests


def digest_of_flow_starts(name):
    return digest(ncca_tui.flow(name, width=24, points=7, steps=2, seed=3, start="all").tori)


def test_the_whole_library_is_pinned():
    stems = {entry.id for entry in library.entries_in(library.bundled_folder(), "library")}
    assert stems <= PINNED["runs"].keys()


@pytest.mark.filterwarnings("ignore:particles are 5 cells long")
@pytest.mark.parametrize("name", PINNED["runs"])
def test_a_long_run(name):
    assert digests_of_runs(name) == PINNED["runs"][name]


@pytest.mark.parametrize("name", PINNED["flow starts"])
def test_the_starts_of_a_flow_curve(name):
    assert digest_of_flow_starts(name) == PINNED["flow starts"][name]


def test_a_start_with_more_than_256_states():
    Path("many.yaml").write_text("states: 700\nformula: x[-1]")
    assert digest(ncca_tui.run("many.yaml", steps=0, width=999, seed=5)) == PINNED["many states"]


@given(st.integers(0, 2**40), st.integers(1, 255), st.integers(0, 50))
def test_small_integers_are_those_of_lemires_method_one_byte_at_a_time(seed, bound, count):
    stream = iter(np.random.PCG64(seed).random_raw(100).astype("<u8").tobytes())
    wanted = []
    while len(wanted) < count:
        value, rest = divmod(next(stream) * bound, 256)
        if rest >= 256 % bound:
            wanted.append(value)
    found = small_integers(stable_generator(seed), bound, count, np.dtype(np.uint8))
    assert found.tolist() == wanted
