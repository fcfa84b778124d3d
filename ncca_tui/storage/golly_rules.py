"""Finding one of Golly's rules by its name."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

_SUFFIXES = (".rule", ".table", ".tree")


def installed_folders() -> list[Path]:
    """The user's own rules in Golly, and then those that it came with."""
    home = Path(os.path.expanduser("~"))
    roots = [
        home / ".golly",
        home / "Library/Application Support/Golly",
        home / "AppData/Roaming/Golly",
    ]
    for program in filter(None, map(shutil.which, ("golly", "bgolly"))):
        folder = Path(os.path.realpath(program)).parent
        roots += [folder, folder.parent / "share/golly"]
    roots += [Path("/usr/local/share/golly"), Path("/usr/share/golly")]
    return [root / "Rules" for root in roots]


def find_rule(name: str, folders: Iterable[Path]) -> Path | None:
    """A name is only ever compared with a folder's files, so it cannot lead anywhere else."""
    stem = name.replace("/", "_").replace("\\", "_")
    for folder in folders:
        try:
            present = sorted(os.listdir(folder))
        except OSError:
            continue
        for suffix in _SUFFIXES:
            alike = [file for file in present if file.casefold() == (stem + suffix).casefold()]
            if alike:
                return folder / (stem + suffix if stem + suffix in alike else alike[0])
    return None
