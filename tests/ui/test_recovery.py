import base64
import errno
import os
import signal
from pathlib import Path

import pytest

from ncca_tui.storage import library
from tests.terminal import NCCA, Terminal
from tests.ui.driving import using, wait_for_diagram, wait_until


def kept():
    return sorted((library.user_home() / "recovery").glob("*.json"))


@pytest.mark.parametrize("signalled", [True, False])
def test_after_a_dropped_connection_the_next_start_offers_the_rule_and_the_editor_text(signalled):
    with Terminal(*NCCA, "convoys") as terminal:
        wait_for_diagram(terminal)
        for keys, wanted in [("4", "0..2"), ("\re", "use it"), ("oops: [", "oops")]:
            terminal.send(keys)
            terminal.expect(wanted)
        terminal.expect("oops: [")
        terminal.hang_up()
        if signalled:
            terminal.process.send_signal(signal.SIGHUP)
        assert terminal.exit_status() == 0
    with Terminal(*NCCA) as terminal:
        terminal.expect("Unsaved work was kept: Convoys of two, completed")
        terminal.send("R")
        terminal.expect("oops: [")
        terminal.send("\x1b")
        terminal.expect("completed (unsaved) (draft)")
        terminal.expect("space play")
        terminal.send("y")
        terminal.expect("Sent to the clipboard")
        assert (
            base64.b64decode(terminal.output.split(b"\x1b]52;c;")[1].split(b"\a")[0])[-4:]
            == b",q=3"
        )


def test_work_outlives_a_kill_and_a_running_copy_keeps_its_own():
    with Terminal(*NCCA, "184") as first:
        wait_for_diagram(first)
        first.send("i0110111\r")
        first.expect("(unsaved)")
        wait_until(first, kept)
        with Terminal(*NCCA, "30") as second:
            wait_for_diagram(second)
            second.send("q")
            assert second.exit_status() == 0
            assert b"Unsaved work" not in second.output
    with Terminal(*NCCA) as third:
        third.expect("Unsaved work was kept: Rule 184")
        third.send("R")
        third.expect("7 cells")


async def test_quitting_keeps_only_what_was_made_by_hand_and_the_offer_waits():
    async with using("convoys") as user:
        await user.press("4", "enter")
    assert kept() == []
    assert user.app.farewell == "Convoys of two, completed was not saved"
    async with using("184") as user:
        await user.answer("i", "0110")
    async with using() as user:
        await user.press("down")
        assert "R restore" in user.lines[-1]
    async with using() as user:
        await user.press("R")
        await user.answer("s", "mine")
    assert "0110" in Path("mine.yaml").read_text()
    assert not list((library.user_home() / "recovery").iterdir())


async def test_discarding_asks_first_and_a_damaged_file_is_left_alone():
    async with using("184") as user:
        await user.answer("i", "0110")
    damaged = kept()[0].with_name("damaged.json")
    damaged.write_text('{"kept": [{"name": 1}]}')
    async with using() as user:
        await user.press("X", "n")
        assert len(kept()) == 2
        await user.press("X", "y")
    assert kept() == [damaged]


async def test_a_full_disk_gives_a_message_and_keeps_the_old_file_and_the_work(monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    Path("mine.yaml").write_text("old")
    async with using("184") as user:
        with monkeypatch.context() as disk:
            disk.setattr(os, "fsync", full)
            await user.answer("i", "0110")
            await user.until(lambda: "held in memory only" in user.text)
            await user.answer("s", "mine.yaml")
            await user.press("y")
            assert "cannot save: no space left on device" in user.text
        assert os.listdir() == ["mine.yaml"]
        assert Path("mine.yaml").read_text() == "old"
        assert "(unsaved)" in user.lines[0]
        await user.answer("s", "other.yaml")
        assert "0110" in Path("other.yaml").read_text()


@pytest.mark.parametrize("keys", [("t", "]", "right", "]", "u"), ("n", "n", "u")])
async def test_work_that_an_undo_returns_to_is_kept(keys):
    async with using("184") as user:
        await user.press(*keys)
    assert "unsaved work was kept" in user.app.farewell


@pytest.mark.parametrize("rule", ["184", "nasch"])
async def test_an_entry_changed_back_leaves_nothing_unsaved(rule):
    async with using(rule) as user:
        await user.press("t", "]", "[")
        assert "unsaved" not in user.text
        assert "Table" in user.text
    assert kept() == []
    assert user.app.farewell == ""
