"""The registry of file formats. A format's module is imported when a file first needs it."""

import os
import re
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NamedTuple

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.loading.text import plain_layout


class Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    mark: str | None
    """A pattern that the start of such a file matches, whatever the file is called."""
    reader: str
    """A module under `formats` and its function, as `module:function`."""
    writer: str | None = None
    rule_name: str | None = None
    """What finds the name of its rule in a pattern."""
    colors: str | None = None
    """What applies a .colors file that lies beside it."""

    def read(self, *arguments: Any) -> Any:
        return _function(self.reader)(*arguments)

    def rule_named(self, text: str) -> str | None:
        return _function(self.rule_name)(text) if self.rule_name else None

    def colored(self, rule: Rule, text: str) -> Rule:
        assert self.colors
        colored: Rule = _function(self.colors)(rule, text)
        return colored

    def write(self, *arguments: Any) -> str:
        assert self.writer
        return str(_function(self.writer)(*arguments))


YAML = Format("YAML", (".yaml", ".yml"), None, "yaml.reading:read_yaml", "yaml.writing:write_yaml")
RULE_FORMATS = (
    Format(
        "Golly", (".rule",), "@RULE", "golly.rule_file:read_golly", "golly.rule_file:write_golly"
    ),
    Format(
        "Golly's older",
        (".table", ".tree"),
        None,
        "golly.rule_file:read_bare",
        colors="golly.rule_file:with_colors",
    ),
    YAML,
)
"""A reader takes the text, its place and a fallback name; a writer the rule and a stem."""

PATTERN_FORMATS = (
    Format(
        "Macrocell",
        (".mc",),
        r"\s*\[M2\]",
        "golly.macrocell:read_macrocell",
        rule_name="golly.macrocell:rule_of_macrocell",
    ),
    Format(
        "MCell",
        (".mcl",),
        r"\s*#MCell",
        "golly.mcell_pattern:read_mcell",
        rule_name="golly.mcell_pattern:rule_of_mcell",
    ),
    Format("Life 1.06", (), r"\s*#Life +1\.06", "golly.life_106:read_life_106"),
    Format(
        "Life 1.05",
        (),
        r"\s*#Life +1\.0[0-5]",
        "golly.plaintext:read_life_105",
        rule_name="golly.plaintext:rule_of_life_105",
    ),
    Format(
        "RLE",
        (".rle",),
        r"(?:.*\n)*? *x *= *[0-9]+ *, *y *=",
        "golly.rle:read_rle",
        rule_name="golly.rle:rule_of_rle",
    ),
    Format("Plaintext", (".cells",), r"\s*!Name", "golly.plaintext:read_plaintext"),
    Format("Life 1.06", (".lif", ".life"), None, "golly.life_106:read_life_106"),
)
START_FORMATS = (
    *PATTERN_FORMATS,
    Format("a run as text", (), r"\s*t *= *[0-9]+ *\n", "exported:read_timed_text"),
    Format(
        "a run as CSV",
        (),
        r'(?:.*\n){0,9}?[ ,;|"]*t"?(?:[ ,;|]+"?(?:row|axis 0)"?[ ,;|]|,.*,0,1,2\b)',
        "timed_csv:read_timed_csv",
    ),
    Format("cells", (), None, "sheets:read_sheet"),
)
"""A reader takes the text and the rule."""

READ_SUFFIXES = tuple(suffix for known in RULE_FORMATS for suffix in known.suffixes)
RULE_SUFFIXES = tuple(
    suffix for known in RULE_FORMATS[::-1] if known.writer for suffix in known.suffixes
)
"""Those in which a rule can be saved."""


def suffix_of(name: str) -> str:
    """
    >>> suffix_of("Glider.RLE.gz")
    '.rle'
    """
    return os.path.splitext(name.lower().removesuffix(".gz"))[1]


def file_format(name: str, text: str) -> Format:
    """The format of a file that is opened as a rule. It may be a pattern."""
    suffix = suffix_of(name)
    patterns = () if suffix in READ_SUFFIXES else PATTERN_FORMATS
    return format_of((*RULE_FORMATS[:-1], *patterns, YAML), suffix, text)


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
    known = format_of(START_FORMATS, suffix, text)
    start: Start = known.read(text, rule)
    if name := known.rule_named(text):
        from ncca_tui.engine.loading.formats.golly.rule_names import warned_of_rule

        return warned_of_rule(start, rule, name)
    return start
