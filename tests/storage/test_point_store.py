"""Stored points save time, and never answer for anything else."""

import os
from pathlib import Path

import pytest

from ncca_tui import flow, load, measure
from ncca_tui.engine.base import limits
from ncca_tui.storage import point_store
from ncca_tui.storage.library import cache_folder

ROAD = """parameters: {p: 0.5}
states: 2
noise: {hop: p}
define: {free: "not x[1]"}
flux: x[0] and free and hop[0]
observe: {speed: "free where x[0]"}
"""
QUICK = {"width": 12, "warmup": 4, "steps": 20}


@pytest.fixture(autouse=True)
def road():
    Path("road.yaml").write_text(ROAD)


def files():
    return sorted((cache_folder() / "points").iterdir())


def test_stored_points_are_the_same_and_nothing_runs(monkeypatch):
    options = {"sweep": {"p": [0.5, 1]}, "histogram": True, "profile": True, **QUICK}
    first = measure("road.yaml", **options)
    curve = flow("road.yaml", 12, points=3, steps=40)
    Path("other.yaml").write_text(f"# A comment\nname: Mine\ncolors: [red, blue]\n{ROAD}")
    monkeypatch.delattr("ncca_tui.engine.running.run.Run.step")
    again = measure("other.yaml", **options)
    assert (first.stored, again.stored, again) == (0, 2, first)
    assert flow("other.yaml", 12, points=3, steps=40) == curve


def test_the_commands_say_so_and_print_the_same(ncca):
    for line in ("measure 128 --steps 20", "flow road.yaml --width 12 --points 3 --steps 40"):
        first, again = (ncca(*line.split()) for _ in range(2))
        assert (first.err, again.out) == ("", first.out)
        assert "came from the store. --fresh measures again" in again.err
        assert ncca(*line.split(), "--fresh").err == ""


@pytest.mark.parametrize(
    "change",
    [
        *({name: value + 1} for name, value in QUICK.items()),
        *({"runs": 3}, {"seed": 1}, {"density": 0.25}, {"total": 6}, {"init": "110000000000"}),
        *({"observe": "x[0]"}, {"quantity": "x[0]"}, {"profile": True}, {"correlation": 1}),
        {"sweep": {"p": [0.75]}},
    ],
)
def test_other_settings_are_measured_anew(change):
    measure("road.yaml", **QUICK)
    assert measure("road.yaml", **QUICK | change).stored == 0


@pytest.mark.parametrize(
    "rule",
    [
        lambda: load("road.yaml,p=0.6"),
        lambda: load("road.yaml", boundary="0"),
        lambda: load("road.yaml", weights=[0, 2]),
        lambda: load("road.yaml", values={"0": 1, "1": 0}),
        lambda: Path("road.yaml").write_text(ROAD.replace("x[1]", "x[1] and 1")) and "road.yaml",
        lambda: Path("road.yaml").write_text(ROAD.replace("free where", "2 where")) and "road.yaml",
        lambda: Path("road.yaml").write_text(ROAD + "initial: {density: 0.25}") and "road.yaml",
    ],
)
def test_another_rule_is_measured_anew(rule):
    measure("road.yaml", **QUICK)
    assert measure(rule(), **QUICK).stored == 0


@pytest.mark.parametrize("option", [{"states": [0, 1]}, {"values": {"0": 0, "1": 2}}])
def test_names_count_even_where_the_rule_could_be_written_as_a_table(option):
    def mean(factor, k):
        text = (
            f"parameters: {{k: 1}}\nstates: 2\ndefine: {{a: {factor} * k}}\nformula: x[-1] + 0 * k"
        )
        Path("r.yaml").write_text(text)
        (point,) = measure(load("r.yaml", parameters={"k": k}, **option), observe="a", **QUICK)
        return point["observed"]["a"]["mean"]

    assert [mean(1, 1), mean(5, 1), mean(5, 2)] == [1, 5, 10]


def test_a_flow_that_was_stored_without_a_proof_gets_one_later(ncca):
    line = ("flow", "nasch,vmax=9", "--width", 20, "--points", 3, "--steps", 20, "--json")
    assert [ncca(*line, *more).json["proved"] for more in (("--seconds", 0), ())] == [False, True]


def test_another_version_is_measured_anew(monkeypatch):
    measure("road.yaml", **QUICK)
    monkeypatch.setattr(point_store, "_version", lambda: "another")
    assert measure("road.yaml", **QUICK).stored == 0


@pytest.mark.parametrize(
    "damage", [lambda data: data[:-9], lambda data: b"", lambda data: data[:30] + b"x" + data[31:]]
)
def test_a_damaged_store_only_costs_time(damage):
    first = measure("road.yaml", **QUICK)
    (file,) = files()
    file.write_bytes(damage(file.read_bytes()))
    again = measure("road.yaml", **QUICK)
    assert (again.stored, again) == (0, first)
    assert measure("road.yaml", **QUICK).stored == 1


def test_a_record_under_the_wrong_name_is_not_used():
    measure("road.yaml", {"p": [0.5, 1]}, **QUICK)
    one, other = files()
    other.write_bytes(one.read_bytes())
    assert measure("road.yaml", {"p": [0.5, 1]}, **QUICK).stored == 1


def test_a_store_that_cannot_be_written_only_costs_time():
    cache_folder().parent.mkdir()
    cache_folder().write_text("not a folder")
    assert measure("road.yaml", **QUICK) == measure("road.yaml", **QUICK)


def test_it_forgets_what_was_used_longest_ago(monkeypatch):
    monkeypatch.setattr(limits, "STORED_BYTES", limits.STORED_BYTES._replace(most=2**16))
    store = point_store.PointStore()
    for number in range(60):
        store.put(str(number), number)
        for file in files():
            os.utime(file, (0, file.stat().st_mtime - 10))
        assert store.get("0") == 0
        assert len(files()) <= 16
    assert (store.get("1"), store.get("59")) == (None, 59)
