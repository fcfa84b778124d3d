"""A verdict is not kept waiting, huge input ends or is refused, and sweeps mean what they say."""

from fractions import Fraction
from pathlib import Path

import pytest

from ncca_tui import InputError
from ncca_tui.engine.base import limits
from ncca_tui.engine.measuring.points.sweeps import read_sweep
from ncca_tui.engine.relabel import alternatives
from ncca_tui.ui.screens.measure.choosing import sweep_text


def test_the_verdict_is_printed_before_the_look_for_other_laws(ncca, capsys, monkeypatch):
    printed = []
    real = alternatives.find_laws

    def noting(*arguments):
        printed.append(capsys.readouterr().out)
        return real(*arguments)

    monkeypatch.setattr(alternatives, "find_laws", noting)
    assert "#10" in ncca("check", 14).out
    assert printed[0].startswith("✗ Does not conserve.")


def test_all_of_that_look_ends_with_its_time(ncca, monkeypatch):
    monkeypatch.setattr(limits, "GLANCE_SECONDS", limits.GLANCE_SECONDS._replace(most=0))
    result = ncca("check", 14)
    assert (result.status, "A quick look could not tell" in result.out) == (1, True)


@pytest.mark.parametrize(
    ("formula", "status"), [("x[0, 1]", 0), ("(x[0, 1] + x[1, 0] + x[-1, 0] + x[0, -1]) % 2", 1)]
)
def test_a_hundred_substeps_on_a_grid(ncca, formula, status):
    Path("a.yaml").write_text(
        "states: 2\nsubsteps:\n" + f"  - formula: {formula}\n" * 99 + "  - formula: x[1, 0]"
    )
    result = ncca("check", "a.yaml", "--json")
    assert (result.status, result.json["method"]) == (status, "exact")


def test_five_thousand_definitions(ncca):
    chain = "".join(f"  d{at}: d{at - 1}\n" for at in range(1, 5000))
    Path("a.yaml").write_text(f"states: 2\ndefine:\n  d0: x[1]\n{chain}formula: d4999")
    assert ncca("check", "a.yaml", "--json").json["jumps"] == [-1]


@pytest.mark.parametrize(
    ("line", "limit"),
    [
        ("measure nasch --sweep vmax=1..10000:10000 --runs 27", "runs in a measurement"),
        ("measure nasch --sweep vmax=1..10000:10000", "states"),
        ("measure nasch --jobs 257", "jobs"),
        ("survey 2 3 --jobs 257", "jobs"),
    ],
)
def test_a_limit_is_met_at_once(ncca, line, limit):
    result = ncca(*line.split())
    assert (result.status, f"past the limit on {limit}" in result.err) == (3, True)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1..30", range(1, 31)),
        ("5..1", range(5, 0, -1)),
        ("100..1100", range(100, 1101, 100)),
        ("1..1000", [1, 101, 201, 301, 401, 500, 600, 700, 800, 900, 1000]),
        ("0..1", [Fraction(tenths, 10) for tenths in range(11)]),
    ],
)
def test_a_range_without_a_count(text, values):
    assert list(read_sweep(f"v={text}").values) == list(values)


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("0:1:0.1", "try p=0..1:11"),
        ("0:1", "a range is written A..B:N"),
        ("0..1:0.1", "number of values, and not a step"),
        ("0,25; 0,5", "write 0.25"),
    ],
)
def test_a_range_as_other_programs_write_it_gets_a_hint(text, hint):
    with pytest.raises(InputError, match=hint):
        read_sweep(f"p={text}")


def test_values_that_lie_close_together_stay_apart(ncca):
    text = "p=0.5000001..0.5000004:4"
    assert sweep_text(read_sweep(text)) == text
    words = ncca("measure", "tasep", "--sweep", text, "--steps", 4, "--warmup", 0).out
    assert all(f"\n0.500000{digit} " in words for digit in "1234")
