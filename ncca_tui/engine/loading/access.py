"""Opening a rule by any of its names, adjusting it, and saving it."""

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from ncca_tui.engine.automaton.errors import InputError, located, quoted, suggestion
from ncca_tui.engine.automaton.progress import Progress, silent
from ncca_tui.engine.automaton.restriction import restrict
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.states import State
from ncca_tui.engine.loading import files, library
from ncca_tui.engine.loading.notation import is_notation, read_notation
from ncca_tui.engine.loading.text import integer, tidy, words


def locate(name: str) -> Path | None:
    """The file that a rule's name stands for, or None if the name is the rule itself."""
    text = tidy(name)
    if not text:
        raise InputError("no rule was named; try 184, moreira-example or a file")
    if is_notation(text):
        return None
    typed = [path for path in map(files.expand, (name, text)) if os.path.exists(path)]
    if typed and not os.path.isdir(typed[0]):
        return typed[0]
    entries = library.all_entries()
    for entry in entries:
        if text.casefold() == entry.id.casefold():
            return entry.path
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
    """A rule from a file, a bundled name or a one-line text."""
    if path := locate(name):
        return load_file(path)
    with located(quoted(tidy(name))):
        return read_notation(tidy(name))


def load_file(path: Path) -> Rule:
    return read_source(files.read_text(path), path)


def is_golly_source(text: str, path: Path) -> bool:
    return library.is_golly(path) or text.startswith("@RULE")


def read_source(text: str, path: Path) -> Rule:
    """The rule in the text of this file."""
    if is_golly_source(text, path):
        from ncca_tui.engine.loading.golly.rule_file import read_golly

        return read_golly(text, str(path), path.stem)
    from ncca_tui.engine.loading.reading import read_yaml

    return read_yaml(text, str(path), path.stem)


def require_rule_suffix(path: Path) -> None:
    if path.suffix.lower() not in library.SUFFIXES:
        raise InputError("a rule file's name ends in .yaml, .yml or .rule", place=str(path))


def source_for(rule: Rule, path: Path, progress: Progress = silent) -> str:
    """The text of a rule in the format that the file's extension asks for."""
    from ncca_tui.engine.loading.golly.rule_file import write_golly
    from ncca_tui.engine.loading.writing import write_yaml

    require_rule_suffix(path)
    with located(str(path)):
        if library.is_golly(path):
            return write_golly(rule, path.stem, progress)
        return write_yaml(rule, progress)


def save(rule: Rule, path: Path, overwrite: bool = False, progress: Progress = silent) -> None:
    files.write_text(path, source_for(rule, path, progress), overwrite)


def caveat(rule: Rule, path: Path) -> str | None:
    """What the reader of a saved file should know."""
    if not library.is_golly(path) or not rule.step(np.zeros((1,) * rule.dimension, "u1")).any():
        return None
    return "Golly takes a field of its state 0 to stay empty, and in this rule it does not"


def with_states(rule: Rule, states: str | Sequence[State], progress: Progress = silent) -> Rule:
    """The rule on a closed subset of its states, given as a list or as `0,1,3` or `0..15`."""
    if isinstance(states, str):
        listed: list[State] = []
        for word in words(states):
            ends = re.fullmatch(r"(-?\d{1,18})(?:\.\.|-)(-?\d{1,18})", word)
            if ends and rule.states.find(word) is None:
                # One state too many is enough to fail on, however long the range.
                listed += range(int(ends[1]), int(ends[2]) + 1)[: rule.q + 1]
            else:
                listed.append(word)
        states = listed
    positions = [rule.states.position(state) for state in states]
    if len(set(positions)) < len(positions):
        raise InputError("a state is listed twice")
    return restrict(rule, sorted(positions), progress)


def with_values(rule: Rule, values: str | Mapping[State, int] | Mapping[str, int]) -> Rule:
    """The rule with numbers on its states, given as a mapping or as `a=0,b=3,c=1`."""
    if isinstance(values, str):
        pairs = _assignments(values)
    else:
        pairs = [(str(state), str(value)) for state, value in values.items()]
    numbers: dict[int, int] = {}
    for state, value in pairs:
        position = rule.states.position(state)
        if position in numbers:
            raise InputError(f"the state {quoted(state)} is given two numbers")
        numbers[position] = integer(value, f"the number of {quoted(state)}")
    for position, label in enumerate(rule.states.labels):
        if position not in numbers:
            raise InputError(f"the state {quoted(label)} is given no number; every state needs one")
    return rule.with_values(numbers[position] for position in range(rule.q))


def _assignments(text: str) -> list[tuple[str, str]]:
    pairs = []
    for word in words(re.sub(r" *= *", "=", tidy(text))):
        state, equals, value = word.rpartition("=")
        if not equals:
            raise InputError(f"{quoted(word)} should be a state and its number, such as a=0")
        pairs.append((state, value))
    return pairs
