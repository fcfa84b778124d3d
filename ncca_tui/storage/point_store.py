"""Finished points in the user's cache folder, so that measuring them again costs no time.

Each record is a file of its own, which is renamed into place when it is whole. That needs no lock,
so it is safe for several processes and on a network file system. Any failure only costs time.
"""

import gzip
import hashlib
import json
import os
import uuid
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ncca_tui import __version__
from ncca_tui.engine.base import limits
from ncca_tui.storage.library import cache_folder

_BLOCK_BYTES = 4096
"""The least room that a file takes."""
_PRUNINGS_PER_FILL = 8


class PointStore:
    def __init__(self, fresh: bool = False) -> None:
        """With `fresh` it gives nothing, but still keeps what it is given."""
        self._folder = cache_folder() / "points"
        self._fresh = fresh
        self._bytes_until_pruning = 0

    def _path(self, key: str) -> Path:
        name = hashlib.sha256(f"{_version()} {key}".encode()).hexdigest()
        return self._folder / f"{name}.json.gz"

    def get(self, key: str) -> Any | None:
        if self._fresh:
            return None
        path = self._path(key)
        with suppress(OSError, EOFError, zlib.error, ValueError, TypeError):
            name, record = json.loads(gzip.decompress(path.read_bytes()))
            if name == path.name:
                # What was used last is forgotten last.
                with suppress(OSError):
                    os.utime(path)
                return record
        return None

    def put(self, key: str, record: Any) -> None:
        path = self._path(key)
        data = gzip.compress(json.dumps([path.name, record]).encode(), compresslevel=1)
        portion = limits.STORED_BYTES.most // _PRUNINGS_PER_FILL
        if len(data) > portion:
            return
        unfinished = path.with_suffix(f".{uuid.uuid4().hex}")
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            self._bytes_until_pruning -= max(len(data), _BLOCK_BYTES)
            if self._bytes_until_pruning < 0:
                self._prune(limits.STORED_BYTES.most - 2 * portion)
                self._bytes_until_pruning = portion
            try:
                unfinished.write_bytes(data)
                unfinished.replace(path)
            except OSError:
                unfinished.unlink()

    def _prune(self, room: int) -> None:
        """Delete the files that were used longest ago, until the rest fit."""
        files = []
        for entry in os.scandir(self._folder):
            # Another process may be pruning too.
            with suppress(OSError):
                status = entry.stat()
                files.append((status.st_mtime_ns, max(status.st_size, _BLOCK_BYTES), entry.path))
        for _, size, path in sorted(files, reverse=True):
            room -= size
            if room < 0:
                with suppress(OSError):
                    os.unlink(path)


@cache
def _version() -> str:
    """Name all that the numbers depend on. Between releases, only the source tells a change."""
    source = hashlib.sha256()
    for path in sorted((Path(__file__).parents[1] / "engine").rglob("*.py")):
        source.update(path.read_bytes())
    return f"{__version__} {np.__version__} {source.hexdigest()}"
