"""What users of a Unix terminal expect of any program."""

import errno
import fcntl
import json
import os
import shlex
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from textual import events

import ncca_tui
from ncca_tui.engine.base.memory import usable_bytes
from ncca_tui.storage import library
from ncca_tui.storage.recovery import Kept, RecoveryFile
from tests.terminal import NCCA, Terminal
from tests.ui.driving import using, wait_for_diagram, wait_until

COMMAND = shlex.join(NCCA)
EDITOR = """
import pathlib, signal, sys
signal.signal(signal.SIGINT, lambda *_: print("interrupted", flush=True))
print("editing", flush=True)
input()
path = pathlib.Path(sys.argv[1])
path.write_text(path.read_text().replace("184", "226"))
"""


def test_ctrl_c_belongs_to_the_editor_which_may_be_named_with_a_tilde():
    Path("edit.py").write_text(EDITOR)
    env = {"HOME": os.getcwd(), "EDITOR": f"'{sys.executable}' ~/edit.py"}
    with Terminal(*NCCA, "184", controlling=True, **env) as terminal:
        wait_for_diagram(terminal)
        terminal.send("E")
        terminal.expect("editing")
        for count in (1, 2):
            terminal.send("\x03")
            wait_until(terminal, lambda n=count: terminal.output.count(b"interrupted") >= n)
        terminal.send("\n")
        terminal.expect("Rule 226 (unsaved)")
        terminal.send("3")
        terminal.expect("one cell left")


def test_ctrl_z_suspends_and_fg_resumes():
    with Terminal("bash", "--norc", "-i", controlling=True, HISTFILE="/dev/null") as terminal:
        terminal.send(f"{COMMAND} 184\n")
        opened_at = wait_for_diagram(terminal)
        terminal.send("\x1a")
        terminal.expect("Stopped")
        terminal.send("clear; echo $((6 * 7))x\n")
        terminal.expect("42x")
        assert f"t={opened_at}" not in terminal.text
        terminal.send("fg\n")
        assert wait_for_diagram(terminal) == opened_at
        terminal.send(".")
        terminal.expect(f"t={opened_at + 1}")


def test_ctrl_z_does_not_strand_an_app_that_has_no_shell():
    with Terminal(*NCCA, "184", controlling=True) as terminal:
        opened_at = wait_for_diagram(terminal)
        terminal.send("\x1a")
        wait_until(terminal, lambda: terminal.output.count(b"\x1b[?2004h") >= 2)
        terminal.send(".")
        terminal.expect(f"t={opened_at + 1}")


@pytest.mark.parametrize("errors", ["2>err.log", "2>&-"])
def test_the_screen_is_the_terminal_whatever_stale_variables_say(errors):
    env = {"COLUMNS": "40", "LINES": "10", "TERM": "foot", "COLORTERM": ""}
    with Terminal("sh", "-c", f"exec {COMMAND} 184 {errors}", **env) as terminal:
        wait_for_diagram(terminal)
        terminal.expect("80 cells")
        assert b"38;2;" in terminal.output
        terminal.send("\x1b[57413;129;43u\x1b[57441;2u")
        terminal.expect("Speed: 50 steps")
        terminal.send("\x1b[57412u\x1b[57412u")
        terminal.expect("Speed: 10 steps")
        terminal.send("q")
        assert terminal.exit_status() == 0
    assert not any(log.read_text() for log in Path().glob("*.log"))


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("check 184 2>&-", 0),
        ("check 30 >&-", 1),
        ("check nothing 2>/dev/full", 2),
        ("check - <&-", 0),
        ("check 184 >/dev/full", 2),
    ],
)
def test_closed_and_full_streams(line, status):
    done = subprocess.run(f"{COMMAND} {line}", shell=True, capture_output=True, check=False)
    assert done.returncode == status
    assert b"Traceback" not in done.stderr


async def test_a_paste_keeps_all_its_lines():
    async with using() as user:

        async def paste(text):
            user.app.post_message(events.Paste(text))
            await user.settle()

        await paste("quick\nstart\n")
        assert "/ quick start" in user.text
        assert "burgers" not in user.text
        await user.press("escape", "o")
        await paste("18\r4\r")
        assert "18↵4" in user.text
        await user.press("enter")
        assert user.rule.name == "Rule 184"
        await user.answer("o", "life")
        await user.press("i")
        await paste("010\r\n011\r\n")
        await user.press("enter")
        assert "2x3 cells" in user.text


def test_the_home_folder_may_be_named_with_a_tilde(monkeypatch):
    monkeypatch.setenv("NCCA_HOME", "~/mine")
    assert library.user_home() == Path.home() / "mine"


def test_a_save_keeps_the_owner_and_group_where_that_is_allowed():
    path = Path("ours.yaml")
    path.write_text("old")
    ids = (4321, 8765) if os.geteuid() == 0 else (os.geteuid(), max(os.getgroups()))
    os.chown(path, *ids)
    path.chmod(0o660)
    ncca_tui.save(ncca_tui.load(184), path, overwrite=True)
    assert path.stat().st_uid == ids[0]
    assert path.stat().st_gid == ids[1]
    assert path.stat().st_mode & 0o777 == 0o660


@pytest.mark.parametrize(
    ("membership", "file"),
    [
        ("0::/slurm/job_7/step_0", "slurm/job_7/memory.max"),
        ("3:cpu:/x\n4:memory:/slurm/job_7", "memory/slurm/memory.limit_in_bytes"),
    ],
)
def test_the_memory_budget_sees_a_limit_on_a_group_above(membership, file):
    files = {
        "proc/meminfo": "MemAvailable: 1000 kB",
        "proc/self/cgroup": membership,
        "sys/fs/cgroup/slurm/job_7/step_0/memory.max": "max",
        "sys/fs/cgroup/slurm/job_8/memory.max": "10",
        f"sys/fs/cgroup/{file}": "5000",
    }
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text + "\n")
    assert usable_bytes(Path()) == 2500


@pytest.mark.parametrize("failure", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_without_locks_only_the_work_of_an_ended_process_is_offered(monkeypatch, failure):
    def refuse(*_):
        raise OSError(failure, os.strerror(failure))

    monkeypatch.setattr(fcntl, "flock", refuse)
    file = RecoveryFile()
    file.store([Kept("mine", None, False, "draft", None)])
    assert RecoveryFile.left_behind() == []
    ended = int(subprocess.check_output(["sh", "-c", "echo $$"]))
    for host, offered in (("elsewhere", []), (socket.gethostname(), [file.path])):
        content = json.loads(file.path.read_text()) | {"owner": {"host": host, "process": ended}}
        file.path.write_text(json.dumps(content))
        assert [found.path for found in RecoveryFile.left_behind()] == offered


async def test_a_recovery_file_that_another_app_removed_is_written_again():
    folder = library.user_home() / "recovery"
    async with using("184") as user:
        await user.answer("i", "0110")
        await user.until(lambda: any(folder.glob("*.json")))
        (path,) = folder.glob("*.json")
        path.unlink()
        await user.until(path.exists)
        assert "0110" in path.read_text()
