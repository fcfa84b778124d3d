"""Unsaved work, kept on disk so that a dropped connection cannot take it.

Each running app has a file of its own and holds a lock beside it. The system releases the lock
however the app ends, so a file whose lock is free was left behind. Where the file system has no
locks, the host and process that the file names tell instead.
"""

import json
import os
import socket
import sys
import time
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ncca_tui.engine.base.errors import InputError
from ncca_tui.storage import files, library

if TYPE_CHECKING:
    from filelock import BaseFileLock

_FORMAT = 1


@dataclass(frozen=True)
class Kept:
    name: str
    text: str | None
    """A rule that was in use, as YAML."""
    unsaved: bool
    draft: str | None
    """Editor text that was not taken up; it need not be a valid rule."""
    path: str | None

    def __post_init__(self) -> None:
        texts = (self.text, self.draft, self.path)
        if not isinstance(self.name, str) or not all(isinstance(t, str | None) for t in texts):
            raise TypeError("not text")


class RecoveryFile:
    def __init__(self, path: Path | None = None) -> None:
        name = f"{time.strftime('%Y%m%d-%H%M%S')}-{os.urandom(4).hex()}.json"
        self.path = path or library.user_home() / "recovery" / name
        self._lock: BaseFileLock | None = None

    def store(self, items: list[Kept]) -> None:
        if not items:
            self.discard()
            return
        files.make_folder(self.path.parent)
        self._take_lock()
        owner = {"host": socket.gethostname(), "process": os.getpid()}
        content = {"format": _FORMAT, "owner": owner, "kept": list(map(asdict, items))}
        files.write_text(self.path, json.dumps(content, indent=1), overwrite=True)

    def read(self) -> list[Kept]:
        try:
            return [Kept(**item) for item in json.loads(self.path.read_bytes())["kept"]]
        except (OSError, ValueError, TypeError, KeyError, RecursionError):
            raise InputError("this recovery file cannot be read", place=str(self.path)) from None

    def discard(self) -> None:
        if os.path.exists(self.path):
            files.remove(self.path)
        self.release()

    def release(self) -> None:
        if self._lock:
            with suppress(OSError):
                self.path.with_suffix(".lock").unlink()
            self._lock.release()
            self._lock = None

    def _take_lock(self) -> bool:
        """Try to lock the file, and give False if another running app may own it."""
        if self._lock:
            return True
        from filelock import FileLock, Timeout

        lock = FileLock(self.path.with_suffix(".lock"), thread_local=False, fallback_to_soft=False)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            return False
        except (OSError, NotImplementedError):
            return self._owner_has_ended()
        self._lock = lock
        return True

    def _owner_has_ended(self) -> bool:
        """Tell whether the file's app has ended. One on another host is taken to be running."""
        try:
            owner = json.loads(self.path.read_bytes())["owner"]
            host = owner["host"]
            process = int(owner["process"])
        except (OSError, ValueError, TypeError, KeyError, RecursionError):
            return True
        return host == socket.gethostname() and not _is_running(process)

    @classmethod
    def left_behind(cls) -> "list[RecoveryFile]":
        """Lock and list the files of apps that have ended, oldest first."""
        with suppress(OSError):
            found = map(cls, sorted((library.user_home() / "recovery").glob("*.json")))
            return [file for file in found if file._take_lock()]
        return []


def _is_running(process: int) -> bool:
    if sys.platform == "win32":
        # There the signal 0 would be a ctrl+c.
        return True
    try:
        os.kill(process, 0)
    except (ProcessLookupError, OverflowError):
        return False
    except PermissionError:
        pass
    return True
