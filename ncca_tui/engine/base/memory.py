"""How much memory one piece of work may take without hurting the machine."""

import mmap
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath


def usable_bytes(root: Path = Path("/")) -> int:
    """Return half of the free memory or of the tightest cgroup limit, where known."""
    sizes = [2**62]
    with suppress(OSError):
        found = re.findall(r"MemAvailable: *(\d+) kB", (root / "proc/meminfo").read_text())
        sizes += [int(size) * 1024 for size in found]
    for file in _limit_files(root):
        with suppress(OSError, ValueError):
            sizes.append(int(file.read_text()))
    return min(sizes) // 2


def resident_bytes(process: int | str = "self") -> int:
    """Tell what a process holds now, or 0 where the system does not say."""
    with suppress(OSError):
        return int(Path(f"/proc/{process}/statm").read_text().split()[1]) * mmap.PAGESIZE
    return 0


def _limit_files(root: Path) -> Iterator[Path]:
    """Yield the files that may limit this cgroup or any above it, in v2 or v1."""
    groups = ["/"]
    with suppress(OSError):
        memberships = (root / "proc/self/cgroup").read_text()
        groups += re.findall(r"(?m)^\d+:(?:[^:]*\bmemory\b[^:]*)?:(/.*)$", memberships)
    mount = root / "sys/fs/cgroup"
    for group in groups:
        inner = PurePosixPath(group.lstrip("/"))
        for folder in (inner, *inner.parents):
            yield mount / folder / "memory.max"
            yield mount / folder / "memory.high"
            yield mount / "memory" / folder / "memory.limit_in_bytes"


def keep_freed_blocks() -> None:
    """Free one large block, after which glibc stops handing each step's arrays to the system."""
    bytes(2**24)
