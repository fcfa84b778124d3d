"""A start from typed cells, or from a file."""

from dataclasses import replace

from ncca_tui.engine.automaton.errors import located
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.loading.registry import read_cells
from ncca_tui.storage import files


def read_start(text: str, rule: Rule) -> Start:
    """A start from typed cells, or from `@FILE`."""
    if not text.startswith("@") or rule.states.find(text[0]) is not None:
        return read_cells(text, "", rule)
    path = files.expand(text[1:].strip())
    with located(str(path)):
        start = read_cells(files.read_text(path), path.suffix, rule)
    return replace(start, warnings=tuple(f"{path}: {warning}" for warning in start.warnings))
