"""An exported run can be read back as a start."""

from pathlib import Path

import numpy as np
import pytest

from ncca_tui import InputError, load, run
from ncca_tui.render.export.runs import Run, export_run
from ncca_tui.storage.start_files import read_start


def export(rule, rows, name):
    positions = np.vectorize(rule.states.position)(rows).astype(np.uint8)
    export_run(Run(rule, positions), Path(name), overwrite=False)


ODD_NAMES = 'states: ["=a", "b c", "d,e"]\nneighborhood: %s\ntable: {}\ndefault: keep'


@pytest.mark.parametrize("suffix", [".txt", ".csv", ".npy"])
@pytest.mark.parametrize(
    "name",
    [
        "184",
        "burgers,lanes=14",
        "burgers,lanes=120",
        "annihilation",
        "moreira-example",
        "life",
        "falling-sand",
        "bml",
        "line.yaml",
        "grid.yaml",
    ],
)
def test_a_run_is_resumed_from_its_export(name, suffix):
    Path("line.yaml").write_text(ODD_NAMES % "[0]")
    Path("grid.yaml").write_text(ODD_NAMES % "moore")
    rule = load(name)
    whole = run(rule, steps=7, width=12, height=6, seed=1)
    export(rule, whole[:5], f"r{suffix}")
    with pytest.warns(UserWarning, match=r"\(row 5\)|\(t=4\)"):
        resumed = run(rule, f"@r{suffix}", steps=3)
    assert resumed.tolist() == whole[4:].tolist()


def test_resuming_says_what_it_cannot_do():
    rule = load("bml")
    export(rule, run(rule, steps=3), "r.csv")
    assert "due for phase 1" in read_start("@r.csv", rule).warnings[-1]
    Path("cut.csv").write_text("".join(Path("r.csv").read_text().splitlines(keepends=True)[:-3]))
    with pytest.raises(InputError, match="cut short"):
        read_start("@cut.csv", rule)
