"""Opening a rule by any of its names, and saving it."""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, located, quoted, suggestion
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading import registry
from ncca_tui.engine.loading.adjusting import with_parameters
from ncca_tui.engine.loading.formats.notations import could_be_name, is_notation, read_notation
from ncca_tui.engine.loading.options import Options, head_of, options_of
from ncca_tui.engine.loading.text import tidy
from ncca_tui.storage import files, golly_rules, library


def locate(name: str) -> tuple[Path | None, Options]:
    """Find the file that a rule text stands for, if any, and the parameters after its name."""
    text = tidy(name)
    if _grid_in(name):
        return None, {}
    if _is_only_notation(text) or head_of(text) == text or os.path.exists(files.expand(name)):
        return _file_named(name), {}
    with located(quoted(text)):
        settings = options_of(text)
    return _file_named(head_of(text)), settings


def _is_only_notation(text: str) -> bool:
    return is_notation(text) and not could_be_name(text)


def _grid_in(name: str) -> tuple[str, str] | None:
    """Split a text such as B3/S23:T8,8 into its rule and its grid, if it has one."""
    text = tidy(name)
    if ":" not in text or is_notation(text) or os.path.exists(files.expand(name)):
        return None
    from ncca_tui.engine.loading.formats.patterns.grids import split_grid

    parts = split_grid(text)
    return parts if parts[1] and ":" not in parts[0] else None


def _on_grid(rule: Rule, grid: str) -> Rule:
    from ncca_tui.engine.loading.formats.patterns.grids import grid_of
    from ncca_tui.engine.loading.formats.patterns.placing import with_edges

    width, height, has_edges = grid_of(grid)
    start = rule.initial.adjusted(width, height if rule.dimension > 1 else None)
    rule = replace(rule.on_torus(), initial=start)
    return with_edges(rule, Start(width=width, height=height, has_edges=has_edges))


def _file_named(name: str) -> Path | None:
    text = tidy(name)
    if not text:
        raise InputError("no rule was named; try 184, moreira-example or a file")
    if _is_only_notation(text):
        return None
    typed = [path for path in map(files.expand, (name, text)) if os.path.exists(path)]
    if typed and not os.path.isdir(typed[0]):
        return typed[0]
    entries = library.all_entries()
    for entry in entries:
        if text.casefold() == entry.id.casefold():
            return entry.path
    installed = golly_rules.find_rule(text, golly_rules.installed_folders())
    if installed:
        return installed
    if is_notation(text):
        return None
    if typed:
        raise InputError("this is a folder, not a rule file", place=name)
    path = files.expand(text)
    if path.suffix or len(path.parts) > 1:
        nearby = [entry.path.name for entry in library.entries_in(path.parent, "here")]
        hint = suggestion(path.name, nearby) or suggestion(path.stem, [e.id for e in entries])
        raise InputError(f"no such file{hint}", place=name[:200])
    hint = suggestion(text, [entry.id for entry in entries]) or "; 'ncca list' shows the library"
    raise InputError(f"{quoted(text)} is not a rule text, a file or a bundled rule{hint}")


def load(name: str) -> Rule:
    """Load a rule from a file, a bundled name or a one-line text."""
    parts = _grid_in(name)
    if parts:
        with located(quoted(tidy(name))):
            return _on_grid(load(parts[0]), parts[1])
    path, settings = locate(name)
    rule = load_file(path) if path else None
    with located(quoted(tidy(name))):
        if rule:
            return with_parameters(rule, settings) if settings else rule
        return read_notation(tidy(name))


def load_file(path: Path) -> Rule:
    return read_source(files.read_text(path), path)


def is_yaml(path: Path, text: str = "") -> bool:
    return registry.file_format(path.name, text) is registry.YAML and path.suffix.lower() != ".gz"


def read_source(text: str, path: Path) -> Rule:
    known = registry.file_format(path.name, text)
    if isinstance(known, registry.StartFormat):
        from ncca_tui.engine.loading.formats.patterns.placing import with_edges

        with located(str(path)):
            rule = _rule_of_pattern(known.reader().rule_name(text) or "B3/S23", path)
            start = known.reader().read(text, rule)
            return with_edges(replace(rule, initial=start), start)
    stem = Path(path.stem).stem if path.suffix.lower() == ".gz" else path.stem
    reader = known.reader()
    rule = reader.read(text, str(path), stem)
    colors = path.parent / f"{stem}.colors"
    if reader.with_colors and colors.is_file():
        return reader.with_colors(rule, files.read_text(colors))
    return rule


def _rule_of_pattern(name: str, path: Path) -> Rule:
    """Load the rule that the pattern at `path` names."""
    from ncca_tui.engine.loading.formats.patterns.rule_names import as_rule_text

    name = as_rule_text(name)
    folders = [path.parent, library.user_folder(), *golly_rules.installed_folders()]
    if is_notation(name):
        return read_notation(name)
    found = golly_rules.find_rule(name, folders)
    if found:
        return load_file(found)
    if name.startswith("MCell: "):
        raise InputError(
            f"ncca does not read the rules of MCell's game {quoted(name.partition(' ')[2])}; "
            "give one: ncca run RULE --init @FILE"
        )
    if name.lower() in ("jvn29", "nobili32", "hutton32"):
        raise InputError(
            f"its rule {name} is built into Golly and has no file; "
            "put a table of that name beside the pattern"
        )
    places = "beside the pattern, in your folder or in an installed Golly"
    raise InputError(
        f"its rule {quoted(name)} is not {places}; or give one: ncca run RULE --init @FILE"
    )


def require_rule_suffix(path: Path) -> None:
    if path.suffix.lower() not in registry.RULE_SUFFIXES:
        raise InputError("a rule file's name ends in .yaml, .yml or .rule", place=str(path))


def source_for(rule: Rule, path: Path, progress: Progress = silent) -> str:
    """Write a rule as text, in the format that the file's extension asks for."""
    require_rule_suffix(path)
    writer = registry.format_of(registry.RULE_FORMATS, path.suffix).writer
    assert writer
    with located(str(path)):
        return writer()(rule, path.stem, progress)


def save(rule: Rule, path: Path, overwrite: bool = False, progress: Progress = silent) -> None:
    files.write_text(path, source_for(rule, path, progress), overwrite)


def caveat(rule: Rule, path: Path) -> str | None:
    """Give a warning if Golly would not run the saved file as this rule runs."""
    if rule.boundary and not is_yaml(path):
        return "a Golly rule has no boundary, so that is left out"
    if is_yaml(path) or not rule.step(np.zeros((1,) * rule.dimension, "u1")).any():
        return None
    return "Golly takes a field of its state 0 to stay empty, and in this rule it does not"
