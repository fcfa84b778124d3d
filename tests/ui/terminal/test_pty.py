import sys

import pytest

import ncca_tui
from tests.terminal import NCCA, Terminal
from tests.ui.driving import wait_for_diagram


def test_the_tour_in_a_real_terminal():
    with Terminal(*NCCA) as terminal:
        for keys, wanted in [
            ("", "moreira-example"),
            ("/moreira", "Example 1 of the paper"),
            ("\r", "no total without numbers"),
            ("6", "a=0, b=3, c=1"),
            ("\r", "the total never changes"),
            ("4", "states 0..3"),
            ("\r ", "t=5"),
            ("stour.yaml\r", "Saved tour.yaml"),
        ]:
            terminal.send(keys)
            terminal.expect(wanted)
        terminal.send("q")
        assert terminal.exit_status() == 0
    assert ncca_tui.check(ncca_tui.load("tour.yaml"))


@pytest.mark.parametrize("key", ["\x03", "\x11"])
def test_the_control_keys_quit_from_a_dialog(key):
    with Terminal(*NCCA, "184") as terminal:
        wait_for_diagram(terminal)
        terminal.send("o")
        terminal.expect("Open a rule")
        terminal.send(key)
        assert terminal.exit_status() == 0
        assert b"Traceback" not in terminal.output


def test_the_first_frame_loads_no_analysis():
    script = """
import os, sys
from ncca_tui.cli.main import main
from ncca_tui.ui.terminal.driver import LinkDriver

def write(self, data):
    if "moreira-example" in data:
        heavy = ["yaml", "numpy.random"]
        heavy += ["ncca_tui.engine.conservation", "ncca_tui.ui.screens.rules"]
        os.write(1, f"loaded: {[name for name in heavy if name in sys.modules]}".encode())
        os._exit(0)

LinkDriver.write = write
main([])
"""
    with Terminal(sys.executable, "-c", script, size=(120, 24)) as terminal:
        terminal.expect("]")
        assert "loaded: ['ncca_tui.ui.screens.rules']" in terminal.text
