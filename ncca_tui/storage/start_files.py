"""A start from typed cells, or from a file."""

import io
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.registry import read_cells, suffix_of
from ncca_tui.storage import files


def read_start(text: str, rule: Rule) -> Start:
    """Read a start from typed cells, or from `@FILE`."""
    if not text.startswith("@") or rule.states.find(text[0]) is not None:
        return read_cells(text, "", rule)
    path = files.expand(text[1:].strip())
    with located(str(path)):
        if suffix_of(path.name) == ".npy":
            from ncca_tui.engine.loading.formats.sheets.exported import read_array

            start = read_array(_array_in(path), rule)
        else:
            start = read_cells(files.read_text(path), suffix_of(path.name), rule)
    return replace(start, warnings=tuple(f"{path}: {warning}" for warning in start.warnings))


def _array_in(path: Path) -> Array:
    """Map an array, so that a long run costs only its last row. Nothing is ever unpickled."""
    is_plain = path.is_file() and path.suffix.lower() == ".npy"
    packed = None if is_plain else io.BytesIO(files.read_bytes(path))
    try:
        with warnings.catch_warnings(action="ignore"):
            array: Array = (
                np.lib.format.read_array(packed, allow_pickle=False)
                if packed
                else np.lib.format.open_memmap(path, "r")
            )
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    except Exception:
        # NumPy's parser of the header raises errors of many kinds.
        raise InputError(
            "this is not a whole .npy array of numbers or text; pickled objects are never read"
        ) from None
    return array
