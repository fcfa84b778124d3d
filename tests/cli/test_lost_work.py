"""Work that is done is given, whatever becomes of the files, the pipe or the terminal."""

import json
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

from ncca_tui.engine.measuring.flow import overlays
from tests.terminal import NCCA, Terminal

MEASURE = "measure tasep --sweep p=0.2,0.8 --steps 20 --warmup 0"
FLOW = "flow 184 --width 20 --points 3"
LONG = "measure open-tasep --sweep width=10,900000 --runs 1 --warmup 0 --steps 9000"


@pytest.mark.parametrize("command", ["flow nasch", "measure nasch", "run 184", "flux 184"])
@pytest.mark.parametrize(
    ("path", "cause"),
    [("nope/x.csv", "the folder does not exist"), ("folder.csv", "not an ordinary file")],
)
def test_a_bad_path_is_refused_before_the_rule_is_even_read(ncca, command, path, cause):
    Path("folder.csv").mkdir()
    result = ncca(command.split()[0], "no-such-rule", "-o", path, "--force")
    assert (result.status, cause in result.err) == (2, True)
    assert os.listdir() == ["folder.csv"]


def on_a_full_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))


@pytest.mark.parametrize(
    ("command", "name", "key"),
    [
        (FLOW, "a.pdf", "flow"),
        (MEASURE, "a.csv", "points"),
        ("run 184", "a.png", "rows"),
        ("run 184", "a.npy", "rows"),
        ("check 184", "a.yaml", "conserving"),
    ],
)
def test_a_full_disk_is_named_and_the_result_is_still_printed(command, name, key):
    import matplotlib.font_manager  # noqa: F401  It writes its cache, which the command could not.

    line = [*NCCA, *command.split(), "--json", "-o", name]
    quiet = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    done = subprocess.run(
        line, capture_output=True, text=True, check=False, preexec_fn=on_a_full_disk, env=quiet
    )
    assert (done.returncode, f"{name}: cannot save" in done.stderr) == (2, True)
    assert json.loads(done.stdout)[key]
    assert os.listdir() == []


@pytest.mark.parametrize("command", [FLOW, MEASURE])
def test_the_file_is_written_though_the_reader_of_the_pipe_has_gone(command):
    reading, writing = os.pipe()
    os.close(reading)
    line = [*NCCA, *command.split(), "-o", "a.csv"]
    environment = os.environ | {"PYTHONUNBUFFERED": "1"}
    assert subprocess.run(line, stdout=writing, env=environment, check=False).returncode == 141
    os.close(writing)
    assert len(Path("a.csv").read_text().splitlines()) > 2


def has_ended(group):
    """A process that nobody has waited for yet counts as ended."""
    for status in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, own_group, *_ = status.read_text().rpartition(")")[2].split()
        except OSError:
            continue
        if int(own_group) == group and state != "Z":
            return False
    return True


def wait_for_the_workers(group):
    deadline = time.monotonic() + 20
    while not has_ended(group):
        assert time.monotonic() < deadline, "a worker was left running"
        time.sleep(0.05)


@pytest.mark.parametrize(
    ("number", "jobs", "send"),
    [
        (signal.SIGINT, "1", os.kill),
        (signal.SIGINT, "2", os.killpg),
        (signal.SIGTERM, "2", os.kill),
        (signal.SIGHUP, "2", os.killpg),
    ],
)
def test_a_signal_gives_the_points_that_are_done_and_ends_the_workers(number, jobs, send):
    with Terminal(*NCCA, *LONG.split(), "--json", "-o", "a.csv", "--jobs", jobs) as terminal:
        terminal.expect("1 of 2 points")
        send(terminal.process.pid, number)
        assert terminal.exit_status() == 128 + number
        terminal.read(0.1)
        printed = terminal.output.decode()
        assert ('"finished": false' in printed, printed.count('"settled"')) == (True, 1)
        assert "Traceback" not in printed
        assert len(Path("a.csv").read_text().splitlines()) == 2
        wait_for_the_workers(terminal.process.pid)


def test_a_dropped_connection_still_saves_the_points():
    with Terminal(*NCCA, *LONG.split(), "-o", "a.csv", controlling=True) as terminal:
        terminal.expect("1 of 2 points")
        terminal.hang_up()
        terminal.exit_status()
        assert len(Path("a.csv").read_text().splitlines()) == 2


def test_workers_end_with_a_command_that_is_killed():
    with Terminal(*NCCA, *LONG.split(), "--jobs", "2") as terminal:
        terminal.expect("1 of 2 points")
        terminal.process.kill()
        wait_for_the_workers(terminal.process.pid)


def test_an_interrupted_flow_gives_the_curves_that_are_done(ncca, monkeypatch):
    real = overlays.growing_curves

    def interrupted(rule, plan, progress):
        for curve in real(rule, plan, progress):
            yield curve
            if rule.parameters["p"] == 0.5:
                signal.raise_signal(signal.SIGTERM)

    monkeypatch.setattr(overlays, "growing_curves", interrupted)
    result = ncca("flow", "tasep", "--sweep", "p=1,0.5", "--width", 20, "--points", 3, "--json")
    assert (result.status, result.json["finished"]) == (143, False)
    assert [curve["flow"] for curve in result.json["curves"]] == [[0, 0.5, 0]]
