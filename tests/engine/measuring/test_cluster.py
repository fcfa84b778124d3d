"""Surveys on Dask clusters that are wanting in some way. All of them listen on 127.0.0.1."""

import signal
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

import ncca_tui
from ncca_tui import InputError, LimitError, survey
from ncca_tui.engine.measuring import cluster
from tests.terminal import NCCA

dask = pytest.importorskip("dask")

SERVER = """
import asyncio, sys
{prelude}
from distributed import Scheduler, Worker

async def serve():
    places = dict(host="127.0.0.1", dashboard_address="127.0.0.1:0")
    server = Worker(sys.argv[1], nthreads=1, **places) if sys.argv[1:] else Scheduler(**places)
    async with server:
        print(server.address, flush=True)
        await server.finished()

asyncio.run(serve())
"""
WITHOUT_NCCA = "sys.modules['ncca_tui'] = None"
OTHER_VERSION = "import ncca_tui; ncca_tui.__version__ = '0.0.1'"


@pytest.fixture
def start():
    """Starts a scheduler, or a worker if it is given a scheduler's address."""
    with ExitStack() as servers:

        def start_server(*scheduler, prelude=""):
            command = [sys.executable, "-c", SERVER.format(prelude=prelude), *scheduler]
            server = servers.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE))
            servers.callback(server.kill)
            server.address = server.stdout.readline().decode().strip()
            return server

        yield start_server


def test_a_survey_says_that_it_waits_for_workers_and_its_scheduler_needs_no_ncca(start):
    scheduler = start(prelude=WITHOUT_NCCA)
    workers = []

    def add_worker(stage, done):
        if stage.startswith("Measured") and not workers:
            workers.append(start(scheduler.address))

    with pytest.warns(UserWarning, match="has no workers; waiting"):
        rows = survey(2, 3, cluster=scheduler.address, progress=add_worker)
    assert rows == survey(2, 3)


@pytest.mark.parametrize(
    ("prelude", "cause"), [(WITHOUT_NCCA, "ncca_tui"), (OTHER_VERSION, "one has 0.0.1")]
)
def test_a_worker_needs_this_version(start, prelude, cause):
    scheduler = start()
    start(scheduler.address, prelude=prelude)
    with pytest.raises(InputError, match=f"needs ncca-tui {ncca_tui.__version__} .*{cause}"):
        survey(2, 3, cluster=scheduler.address)


def test_a_lost_scheduler_ends_the_command_with_its_cause_alone(start):
    scheduler = start()
    command = [*NCCA, "survey", "2", "3", "--cluster", scheduler.address]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        waiting = process.stderr.readline()
        scheduler.kill()
        rest = process.stderr.read()
    assert "has no workers" in waiting
    assert rest == f"ncca: the scheduler at '{scheduler.address}' was lost, or dropped the work\n"
    assert process.returncode == 3


@pytest.mark.filterwarnings("ignore:.*has no workers")
def test_a_scheduler_that_stops_answering_counts_as_lost(start, monkeypatch):
    scheduler = start()

    def freeze(stage, done):
        if stage.startswith("Measured"):
            scheduler.send_signal(signal.SIGSTOP)
            monkeypatch.setattr(cluster, "_ANSWERING_SECONDS", 0.1)
            monkeypatch.setattr(cluster, "_CONNECTING_SECONDS", 0.1)

    with pytest.raises(LimitError, match="was lost"):
        survey(2, 3, cluster=scheduler.address, progress=freeze)


@pytest.mark.parametrize(
    ("scheme", "settings", "cause"),
    [
        ("tls", {}, "needs certificates; set ca-file"),
        ("tls", {"ca-file": "none.pem", "client.cert": "none.pem"}, "cannot be read"),
        ("tcp", {}, "no Dask scheduler answers"),
        ("pigeon", {}, "unknown address scheme"),
    ],
)
def test_a_connection_that_fails_is_bad_input(ncca, monkeypatch, scheme, settings, cause):
    monkeypatch.setattr(cluster, "_CONNECTING_SECONDS", 0.1)
    tls = {f"distributed.comm.tls.{key}": value for key, value in settings.items()}
    with socket.socket() as deaf, dask.config.set(tls):
        deaf.bind(("127.0.0.1", 0))
        address = f"{scheme}://127.0.0.1:{deaf.getsockname()[1]}"
        result = ncca("survey", 2, 3, "--cluster", address)
    assert cause in result.err
    assert result.status == 2


def test_a_client_that_could_not_connect_leaves_no_traceback_at_exit():
    command = [*NCCA, "survey", "2", "3", "--cluster", "127.0.0.1"]
    (line,) = subprocess.run(command, capture_output=True, text=True).stderr.splitlines()
    assert "missing port number" in line
