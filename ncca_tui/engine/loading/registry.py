"""The registry of file formats. A format's module is imported when a file first needs it."""

import os
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.text import plain_layout

RuleWriter = Callable[[Rule, str, Progress], str]
"""It takes the rule and the stem of the file's name."""


class RuleReader(NamedTuple):
    read: Callable[[str, str, str], Rule]
    """It takes the text, its place and a fallback name."""
    with_colors: Callable[[Rule, str], Rule] | None = None
    """What applies a .colors file that lies beside the rule."""


class StartReader(NamedTuple):
    read: Callable[[str, Rule], Start]
    rule_name: Callable[[str], str | None] = lambda text: None


class RuleFormat(NamedTuple):
    reader: Callable[[], RuleReader]
    suffixes: tuple[str, ...]
    mark: str | None = None
    """A pattern that the start of such a file matches, whatever the file is called."""
    writer: Callable[[], RuleWriter] | None = None


class StartFormat(NamedTuple):
    reader: Callable[[], StartReader]
    suffixes: tuple[str, ...] = ()
    mark: str | None = None


Format = TypeVar("Format", bound=RuleFormat | StartFormat)


def _yaml() -> RuleReader:
    from ncca_tui.engine.loading.formats.yaml import reading

    return RuleReader(reading.read_yaml)


def _yaml_writer() -> RuleWriter:
    from ncca_tui.engine.loading.formats.yaml import writing

    return writing.write_yaml


def _golly() -> RuleReader:
    from ncca_tui.engine.loading.formats.golly import rule_file

    return RuleReader(rule_file.read_golly)


def _golly_writer() -> RuleWriter:
    from ncca_tui.engine.loading.formats.golly import rule_file

    return rule_file.write_golly


def _older_golly() -> RuleReader:
    from ncca_tui.engine.loading.formats.golly import rule_file

    return RuleReader(rule_file.read_headless, rule_file.with_colors)


def _macrocell() -> StartReader:
    from ncca_tui.engine.loading.formats.patterns import macrocell

    return StartReader(macrocell.read_macrocell, macrocell.rule_of_macrocell)


def _mcell() -> StartReader:
    from ncca_tui.engine.loading.formats.patterns import mcell

    return StartReader(mcell.read_mcell, mcell.rule_of_mcell)


def _life_106() -> StartReader:
    from ncca_tui.engine.loading.formats.patterns import life_106

    return StartReader(life_106.read_life_106)


def _life_105() -> StartReader:
    from ncca_tui.engine.loading.formats.patterns import plaintext

    return StartReader(plaintext.read_life_105, plaintext.rule_of_life_105)


def _rle() -> StartReader:
    from ncca_tui.engine.loading.formats.patterns import rle

    return StartReader(rle.read_rle, rle.rule_of_rle)


def _plaintext() -> StartReader:
    from ncca_tui.engine.loading.formats.patterns import plaintext

    return StartReader(plaintext.read_plaintext)


def _timed_text() -> StartReader:
    from ncca_tui.engine.loading.formats.sheets import exported

    return StartReader(exported.read_timed_text)


def _timed_csv() -> StartReader:
    from ncca_tui.engine.loading.formats.sheets import timed_csv

    return StartReader(timed_csv.read_timed_csv)


def _sheet() -> StartReader:
    from ncca_tui.engine.loading.formats.sheets import typed

    return StartReader(typed.read_sheet)


YAML = RuleFormat(_yaml, (".yaml", ".yml"), writer=_yaml_writer)
RULE_FORMATS = (
    RuleFormat(_golly, (".rule",), "@RULE", _golly_writer),
    RuleFormat(_older_golly, (".table", ".tree")),
    YAML,
)
PATTERN_FORMATS = (
    StartFormat(_macrocell, (".mc",), r"\s*\[M2\]"),
    StartFormat(_mcell, (".mcl",), r"\s*#MCell"),
    StartFormat(_life_106, (".lif", ".life"), r"\s*#Life +1\.06"),
    StartFormat(_life_105, mark=r"\s*#Life +1\.0[0-5]"),
    StartFormat(_rle, (".rle",), r"(?:.*\n)*? *x *= *[0-9]+ *, *y *="),
    StartFormat(_plaintext, (".cells",), r"\s*!Name"),
)
_CSV_HEADER = r'(?:.*\n){0,9}?[ ,;|"]*t"?(?:[ ,;|]+"?(?:row|axis 0)"?[ ,;|]|,.*,0,1,2\b)'
START_FORMATS = (
    *PATTERN_FORMATS,
    StartFormat(_timed_text, mark=r"\s*t *= *[0-9]+ *\n"),
    StartFormat(_timed_csv, mark=_CSV_HEADER),
    StartFormat(_sheet),
)
READ_SUFFIXES = tuple(suffix for known in RULE_FORMATS for suffix in known.suffixes)
RULE_SUFFIXES = tuple(
    suffix for known in RULE_FORMATS[::-1] if known.writer for suffix in known.suffixes
)
"""Those in which a rule can be saved."""


def suffix_of(name: str) -> str:
    """Give a file's suffix in lower case, leaving out .gz.

    >>> suffix_of("Glider.RLE.gz")
    '.rle'
    """
    return os.path.splitext(name.lower().removesuffix(".gz"))[1]


def file_format(name: str, text: str) -> RuleFormat | StartFormat:
    """Choose the format of a file that is opened as a rule, which may be a pattern."""
    suffix = suffix_of(name)
    patterns = () if suffix in READ_SUFFIXES else PATTERN_FORMATS
    return format_of((*RULE_FORMATS[:-1], *patterns, YAML), suffix, text)


def format_of(formats: Sequence[Format], suffix: str, text: str = "") -> Format:
    """Choose a format by the text's mark, or else by the suffix, or else take the last."""
    opening = plain_layout(text[:100_000])
    marked = (known for known in formats if known.mark and re.match(known.mark, opening, re.I))
    named = (known for known in formats if suffix.lower() in known.suffixes)
    return next(marked, None) or next(named, formats[-1])


def read_cells(text: str, suffix: str, rule: Rule) -> Start:
    reader = format_of(START_FORMATS, suffix, text).reader()
    start = reader.read(text, rule)
    if start.has_edges and (start.width or start.height) and not rule.boundary:
        advice = "open the pattern by itself, or give the rule the boundary 0"
        start = start.warned(f"its grid has dead edges, which are joined here; {advice}")
    name = reader.rule_name(text)
    if name:
        from ncca_tui.engine.loading.formats.patterns.rule_names import warned_of_rule

        return warned_of_rule(start, rule, name)
    return start
