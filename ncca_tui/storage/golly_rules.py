"""Finding one of Golly's rules by its name."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

_SUFFIXES = (".rule", ".table", ".tree")


def installed_folders() -> list[Path]:
    """List the folders for the user's own rules in Golly, and then for those it came with."""
    home = Path(os.path.expanduser("~"))
    own = (".golly", "Library/Application Support/Golly", "AppData/Roaming/Golly")
    roots = [home / folder for folder in own]
    for program in filter(None, map(shutil.which, ("golly", "bgolly"))):
        folder = Path(os.path.realpath(program)).parent
        roots += [folder, folder.parent / "share/golly"]
    roots += [Path("/usr/local/share/golly"), Path("/usr/share/golly")]
    return [root / "Rules" for root in roots]


def find_rule(name: str, folders: Iterable[Path]) -> Path | None:
    """Find a rule by comparing its name with each folder's files, so no name leads elsewhere."""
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
