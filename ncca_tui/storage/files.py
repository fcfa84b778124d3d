"""Reading and writing files, so that a failure has a clear cause and destroys nothing."""

import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.loading.text import decode


class ExistsError(InputError):
    """The file is there already, and replacing it was not asked for."""


def expand(path: str | os.PathLike[str]) -> Path:
    """Turn a typed name into a path, with `~` for the home folder."""
    if "\0" in os.fspath(path):
        raise InputError("a file name cannot hold a null character")
    return Path(os.path.expanduser(path))


def read_bytes(path: Path) -> bytes:
    """Read a file, unpacking it if it is gzipped. The limit also holds for what comes out."""
    with located(str(path)):
        try:
            limits.FILE_BYTES.enforce(path.stat().st_size)
            with path.open("rb") as file:
                # A pipe or a device reports no size.
                data = file.read(limits.FILE_BYTES.most + 1)
        except OSError as error:
            raise InputError(f"cannot read it: {_reason(error)}") from None
        limits.FILE_BYTES.enforce(len(data))
        return _unpacked(data) if data.startswith(b"\x1f\x8b") else data


def _unpacked(packed: bytes) -> bytes:
    import gzip
    import zlib

    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(packed)).read(limits.FILE_BYTES.most + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"this gzip file is damaged: {error}") from None
    if len(data) > limits.FILE_BYTES.most:
        raise limits.FILE_BYTES.error("more, once unpacked,")
    return data


def read_text(path: Path) -> str:
    data = read_bytes(path)
    with located(str(path)):
        if data.startswith(b"PK\x03\x04"):
            raise InputError("this is a zip archive; unpack it, and open a file inside")
        return decode(data)


def require_free(path: Path) -> None:
    if os.path.lexists(path):
        raise ExistsError("the file already exists", place=str(path))


def require_writable(path: Path, overwrite: bool) -> None:
    """Raise what writing this file would, as far as that can be known beforehand."""
    with _draft_for(path, overwrite) as draft:
        draft.touch(exist_ok=False)


@contextmanager
def writing(path: Path, overwrite: bool) -> Iterator[BinaryIO]:
    """Open a file that appears at `path` whole, or not at all."""
    with _draft_for(path, overwrite) as draft:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        _publish(draft, Path(os.path.realpath(path)), overwrite)


@contextmanager
def _draft_for(path: Path, overwrite: bool) -> Iterator[Path]:
    """Name a passing file beside the target, and turn every failure into a message."""
    if not overwrite:
        require_free(path)
    target = Path(os.path.realpath(path))
    draft = target.parent / f".ncca-{os.urandom(6).hex()}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise InputError("cannot save: this is not an ordinary file", place=str(path))
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError("cannot save: the file is read-only", place=str(path))
        yield draft
    except FileExistsError:
        raise ExistsError("the file already exists", place=str(path)) from None
    except FileNotFoundError:
        raise InputError("cannot save: the folder does not exist", place=str(path)) from None
    except OSError as error:
        raise InputError(f"cannot save: {_reason(error)}", place=str(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _publish(draft: Path, target: Path, overwrite: bool) -> None:
    if overwrite:
        with suppress(FileNotFoundError):
            _copy_permissions(draft, target.stat())
    else:
        try:
            # Unlike a rename, a link fails if another program took the name meanwhile.
            os.link(draft, target)
            return
        except FileExistsError:
            raise
        except OSError:
            require_free(target)
    os.replace(draft, target)


def _copy_permissions(draft: Path, old: os.stat_result) -> None:
    """Give the draft the old file's group, owner and mode, each as far as that is allowed."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(draft, owner, group)
    with suppress(PermissionError):
        draft.chmod(stat.S_IMODE(old.st_mode))


def write_text(path: Path, text: str, overwrite: bool) -> None:
    with writing(path, overwrite) as file:
        file.write(text.encode(errors="replace"))


def remove(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot remove it: {_reason(error)}", place=str(path)) from None


def make_folder(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder: {_reason(error)}", place=str(folder)) from None
    return folder


def _reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
