"""An error that nobody foresaw never exits with 1, which means no."""

import asyncio
import signal
import sys
from unittest.mock import Mock

import pytest

from ncca_tui.cli.main import main
from tests.terminal import NCCA, Terminal


@pytest.mark.parametrize(
    "error", [KeyError("x"), TimeoutError(), asyncio.CancelledError(), SystemExit(1)], ids=repr
)
def test_a_command_names_the_error_and_exits_with_4(monkeypatch, capsys, error):
    monkeypatch.setattr("ncca_tui.cli.commands.check.execute", Mock(side_effect=error))
    assert main(["check", "184"]) == 4
    assert capsys.readouterr().err.startswith(f"ncca: unexpected error: {type(error).__name__}")


def test_a_library_that_cannot_be_imported_exits_with_4(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    assert main(["repair", "110"]) == 4


@pytest.mark.parametrize("asked", ["", "1"])
def test_the_traceback_is_shown_only_on_request(monkeypatch, capsys, asked):
    monkeypatch.setattr("ncca_tui.cli.commands.check.execute", Mock(side_effect=KeyError))
    monkeypatch.setenv("NCCA_TRACEBACK", asked)
    main(["check", "184"])
    assert ("Traceback" in capsys.readouterr().err) == bool(asked)


@pytest.mark.parametrize("fault", ["1 / 0", "app.panic('no keys')"])
def test_the_app_exits_with_4(fault):
    script = f"""
import signal
import sys
from ncca_tui.cli.main import main
from ncca_tui.ui.app import Explorer

Explorer.on_mount = lambda app: {fault}
sys.exit(main([]))
"""
    with Terminal(sys.executable, "-c", script) as terminal:
        assert terminal.exit_status() == 4


def test_a_signal_to_end_the_app_is_no_fault():
    with Terminal(*NCCA, "184") as terminal:
        terminal.expect("Diagram")
        terminal.process.send_signal(signal.SIGINT)
        assert terminal.exit_status() == 0
