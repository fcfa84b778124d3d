"""Models on the command line: what is refused, and how."""

from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("check nasch --set vmx=2", 2, "--set: there is no parameter 'vmx'; did you mean 'vmax'"),
        ("check 184 --set p=2", 2, "no parameter 'p'"),
        ("check nasch,p=1.5", 2, "between 0 and 1"),
        ("check nasch,vmax=1.5", 2, "vmax"),
        ("check quick-start,ahead=300000", 3, "unrolled"),
        ("check 184 --weights 0,1,1", 2, "--weights"),
        ("check 184 --mod 1", 2, "at least 2"),
        ("check 184 --seconds -1", 2, "seconds"),
        ("run billiard-balls --width 31", 2, "whole blocks"),
        ("run hybrid-136-252 --init 011", 2, "repeats every 2 cells, but there are 3"),
        ("flow 184 --init 0110 --points 5", 2, "one point"),
        ("flow 184 --start sideways", 2, "random, spread, jam"),
        ("convert tasep -o T.rule", 2, "noise"),
        ("convert bml -o T.rule", 2, "phases"),
        *(
            (f"{command} hybrid-136-252", 2, "this rule has tiles")
            for command in (
                "complete",
                "simulate",
                "flux",
                "check --theorem",
                "embed 90",
            )
        ),
    ],
)
def test_refusals(ncca, line, status, cause):
    result = ncca(*line.split())
    assert result.status == status
    assert result.out == ""
    assert cause in result.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("define:\n  f(i): f(i + 1)\nformula: f(0)", "line 3: f uses itself"),
        ("flux: x[0]  + 1 - x[1] + x[0]", "line 2: for the neighborhood '0 0 1' the flux would"),
        ("parameters: {idle: 1, k: 0}\nformula: x[k]", "idle"),
    ],
)
def test_bad_models(ncca, text, cause):
    Path("bad.yaml").write_text(f"states: 2\n{text}")
    result = ncca("check", "bad.yaml", *["--set", "idle=2"] * ("idle" in text))
    assert result.status == 2
    assert cause.partition(" '")[0] in result.err


def test_a_witness_has_its_phase_and_noise(ncca):
    Path("leak.yaml").write_text(
        "states: 2\nnoise: {b: 0.1}\nphases:\n- formula: x[1]\n- formula: x[0] or b[0]"
    )
    witness = ncca("check", "leak.yaml", "--json").json["witness"]
    assert witness["before"] == [0]
    assert witness["phase"] == 1
    assert witness["noise"] == {"b": [1]}


def test_flow_along_each_axis(ncca):
    found = ncca("flow", "bml", "--init", "0000/0100/0000/0002", "--json").json
    assert found["current"] == [[1 / 32, 1 / 32]]
    assert found["flow"] == [1 / 32]
    assert found["error"] == [None]
