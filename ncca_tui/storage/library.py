"""Where rules are found: the bundled library, the working folder and the user's own folder."""

import os
from pathlib import Path
from typing import Literal, NamedTuple

from ncca_tui.engine.loading.registry import READ_SUFFIXES

Shelf = Literal["library", "here", "yours", "golly"]
FIRST_RULES = ("rule-184", "moreira-example")


class Entry(NamedTuple):
    """A rule file as it was when the folder was listed."""

    shelf: Shelf
    path: Path
    stamp: tuple[int, int] | None

    @property
    def id(self) -> str:
        return self.path.stem


def bundled_folder() -> Path:
    package = Path(__file__).parents[1]
    # The wheel carries the library inside the package; a checkout has it beside.
    return package / "rules" if (package / "rules").is_dir() else package.parent / "rules"


def first_file() -> Path:
    return bundled_folder() / f"{FIRST_RULES[0]}.yaml"


def user_home() -> Path:
    home = os.environ.get("NCCA_HOME")
    if home:
        return Path(os.path.expanduser(home))
    from platformdirs import user_data_path

    return user_data_path("ncca-tui", appauthor=False)


def cache_folder() -> Path:
    if os.environ.get("NCCA_HOME"):
        return user_home() / "cache"
    from platformdirs import user_cache_path

    return user_cache_path("ncca-tui", appauthor=False)


def user_folder() -> Path:
    return user_home() / "rules"


def stamp(path: Path) -> tuple[int, int] | None:
    """Give a file's time and size, which change whenever it does."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def entries_in(folder: Path, shelf: Shelf) -> list[Entry]:
    try:
        names = [name for name in os.listdir(folder) if name.lower().endswith(READ_SUFFIXES)]
    except OSError:
        return []
    paths = sorted((folder / name for name in names if name[0] != "."), key=_order)
    return [Entry(shelf, path, stamp(path)) for path in paths if os.path.isfile(path)]


def _order(path: Path) -> tuple[int, list[str]]:
    """Sort the rules to begin with first, and the rest by name, with rule-30 before rule-110."""
    rank = FIRST_RULES.index(path.stem) if path.stem in FIRST_RULES else len(FIRST_RULES)
    parts = path.stem.casefold().split("-")
    return rank, [part.zfill(20) if part.isdigit() else part for part in parts]


def all_entries() -> list[Entry]:
    """List the rule files on all three shelves. A folder that is two of them is listed once."""
    entries = entries_in(bundled_folder(), "library")
    here = os.path.realpath(".") if os.path.exists(".") else ""
    if here not in (os.path.realpath(bundled_folder()), os.path.realpath(user_folder())):
        entries += entries_in(Path(), "here")
    return entries + entries_in(user_folder(), "yours")


def golly_entries() -> list[Entry]:
    """List the rules of an installed Golly, each name once."""
    from ncca_tui.storage.golly_rules import installed_folders

    by_name: dict[str, Entry] = {}
    for folder in installed_folders():
        for entry in entries_in(folder, "golly"):
            by_name.setdefault(entry.id, entry)
    return list(by_name.values())
