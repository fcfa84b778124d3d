"""The registry of file formats. A format's module is imported when a file first needs it."""

import re
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NamedTuple

from ncca_tui.engine.automaton.errors import InputError
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.loading.text import plain_layout


class Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    mark: str | None
    """A pattern that the start of such a file matches, whatever the file is called."""
    reader: str | None
    """A module under `formats` and its function, as `module:function`."""
    writer: str | None = None

    def read(self, *arguments: Any) -> Any:
        if self.reader is None:
            raise InputError(f"this is a {self.name} pattern; open it in Golly, and save it as RLE")
        return _function(self.reader)(*arguments)

    def write(self, *arguments: Any) -> str:
        assert self.writer
        return str(_function(self.writer)(*arguments))


YAML = Format("YAML", (".yaml", ".yml"), None, "yaml.reading:read_yaml", "yaml.writing:write_yaml")
RULE_FORMATS = (
    Format(
        "Golly", (".rule",), "@RULE", "golly.rule_file:read_golly", "golly.rule_file:write_golly"
    ),
    YAML,
)
"""A reader takes the text, its place and a fallback name; a writer the rule and a stem."""

START_FORMATS = (
    Format("Life 1.05", (), r"\s*#Life +1\.05", None),
    Format("Macrocell", (), r"\s*\[M2\]", None),
    Format("MCell", (), r"\s*#MCell", None),
    Format("Life 1.06", (".lif", ".life"), r"\s*#Life +1\.06", "golly.life_106:read_life_106"),
    Format("RLE", (".rle",), r"(?:.*\n)*? *x *= *[0-9]+ *, *y *=", "golly.rle:read_rle"),
    Format("cells", (), None, "sheets:read_sheet"),
)
"""A reader takes the text and the rule."""

RULE_SUFFIXES = tuple(suffix for known in RULE_FORMATS[::-1] for suffix in known.suffixes)


def _function(path: str) -> Callable[..., Any]:
    module, name = path.split(":")
    function: Callable[..., Any] = getattr(import_module(f"{__package__}.formats.{module}"), name)
    return function


def format_of(formats: Sequence[Format], suffix: str, text: str = "") -> Format:
    """By the text's mark, or else by the suffix, or else the last."""
    opening = plain_layout(text[:100_000])
    marked = (known for known in formats if known.mark and re.match(known.mark, opening, re.I))
    named = (known for known in formats if suffix.lower() in known.suffixes)
    return next(marked, None) or next(named, formats[-1])


def read_cells(text: str, suffix: str, rule: Rule) -> Start:
    start: Start = format_of(START_FORMATS, suffix, text).read(text, rule)
    return start
