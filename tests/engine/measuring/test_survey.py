"""Measuring and ranking many rules."""

import io
import json
import os
import signal
import subprocess
import sys

import pytest

import ncca_tui
from ncca_tui import Census, survey
from tests.terminal import NCCA


def test_rules_whose_values_are_known():
    identity, shift, traffic, dead, fractal = survey([204, 170, 184, 0, 90])
    assert [row["flow"] for row in (identity, shift, traffic, dead)] == [0, 1, 0.5, None]
    assert [row["damage"] for row in (identity, shift, dead, fractal)] == [1, 1, 0, 64]
    assert identity["entropy"] == shift["entropy"] == pytest.approx(1, abs=0.005)
    assert (dead["entropy"], 0.3 < traffic["entropy"] < 0.7) == (0, True)
    assert [(row["laws"], row["reversible"]) for row in (shift, traffic, dead)] == [
        (1, True),
        (1, False),
        (0, False),
    ]


def test_models_and_grids():
    rows = survey(["nasch,vmax=1", "fukui-ishibashi", "240,on=toom", "two-lanes"], measure="flow")
    assert [row["flow"] for row in rows] == [
        pytest.approx(0.25, abs=0.03),
        pytest.approx(2 / 3, abs=0.01),
        1,
        None,
    ]


def test_a_row_does_not_depend_on_its_company_or_on_the_jobs():
    options = {"sample": 130, "seed": 3, "measure": "entropy,damage"}
    rows = survey(4, 3, **options)
    assert rows == survey(4, 3, **options, jobs=2)
    assert survey([rows[70]["rule"]], seed=3, measure="entropy,damage") == [rows[70]]
    assert (
        survey(4, 3, **options, sort="damage", top=5)
        == sorted(rows, key=lambda row: -row["damage"])[:5]
    )


def test_the_flow_agrees_with_the_flow_curve():
    for rule in Census(3, 3).sample(5):
        peak = max(map(abs, ncca_tui.flow(rule, width=128, points=25, steps=192).flow))
        assert survey([rule], measure="flow")[0]["flow"] == pytest.approx(peak, abs=0.02)


def test_a_list_on_standard_input(ncca, monkeypatch):
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BytesIO(b"184\nnonsense\n43944,n=4,l=2\n"))
    )
    result = ncca("survey", "-", "--measure", "laws,reversible", "--csv")
    assert result.out.splitlines() == [
        "rule,laws,reversible",
        "184,1,false",
        '"43944,n=4,l=2",1,false',
    ]
    assert (result.status, "line 2" in result.err) == (2, True)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_an_interruption_leaves_the_rows_so_far(jobs):
    command = [*NCCA, "survey", "5", "3", "--measure", "entropy", "--json", "--jobs", jobs]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0
    ) as process:
        first = process.stdout.read(100)
        process.send_signal(signal.SIGINT)
        rest, errors = process.communicate(timeout=60)
    found = json.loads(first + rest)
    assert (process.returncode, errors, found["finished"]) == (130, b"ncca: interrupted\n", False)
    assert len(found["rules"]) >= 64


def test_a_cluster_gives_the_same_rows_though_a_worker_is_killed():
    distributed = pytest.importorskip("distributed")
    options = {"sample": 800, "measure": "entropy"}
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        victims = [cluster.workers[0].pid]

        def kill_one(stage, done):
            if stage.startswith("Measured") and done and victims:
                os.kill(victims.pop(), signal.SIGKILL)

        rows = survey(4, 3, **options, cluster=cluster.scheduler_address, progress=kill_one)
    assert not victims
    assert rows == survey(4, 3, **options)


@pytest.mark.parametrize(
    "line", ["2 3 --measure flux", "2 3 --top 0", "2 3 --jobs 0", "- --sample 3", "x 3", "2"]
)
def test_refusals(ncca, line):
    result = ncca("survey", *line.split())
    assert (result.status, result.out) == (2, "")
