"""What the instrument asks of a store, and the keys under which it keeps what is finished."""

import hashlib
from contextlib import suppress
from dataclasses import fields, replace
from typing import Any, Protocol

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import NccaError
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.formats.yaml.versions import recipe_in
from ncca_tui.engine.loading.formats.yaml.writing import write_yaml


class Store(Protocol):
    """It may forget anything, but never gives a record of another key or another version."""

    def get(self, key: str) -> Any | None: ...

    def put(self, key: str, record: Any) -> None:
        """Keep a record, which is made of what JSON can hold."""


def digest_of_rule(rule: Rule) -> str | None:
    """Digest all that bears on its runs, or give None if the rule cannot be written down."""
    bare = replace(rule, name="", description="", source="", colors=None, initial=Start())
    with suppress(NccaError):
        return digest(
            write_yaml(bare), rule.boundary, rule.weights, rule.states.empty, *_models(rule)
        )
    return None


def _models(rule: Rule) -> list[object]:
    """List the keys of a rule and of its origins, whose names an observable may read.

    A small rule that was renumbered or restricted is written as a table, without those.
    """
    if rule.model is None:
        return []
    origin = recipe_in(rule.model.keys).get("from")
    return [rule.model.keys, *(_models(origin) if origin else ())]


def digest(*parts: object) -> str:
    """Digest arrays, starts, and values whose `repr` says all about them."""
    found = hashlib.sha256()
    for part in parts:
        if isinstance(part, Start):
            text = digest(*(getattr(part, field.name) for field in fields(part)))
        elif isinstance(part, np.ndarray):
            text = f"{part.shape} {part.dtype} {hashlib.sha256(part.tobytes()).hexdigest()}"
        else:
            text = repr(part)
        found.update(f"{len(text)}:{text}".encode(errors="backslashreplace"))
    return found.hexdigest()
