"""YAML as a tree of texts with line numbers.

No scalar is given a type here, so `010` is never octal and `no` is never false. No tag is obeyed,
so a file cannot make PyYAML build objects.
"""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import yaml

from ncca_tui.engine.automaton.written import Verbatim
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, NccaError, located, quoted, suggestion
from ncca_tui.engine.loading import text as texts

_Loader: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_MASKS = "\ue000\ue001\ue002\ue003\ue004"
_MASK = str.maketrans("[](),", _MASKS)
_UNMASK = str.maketrans(_MASKS, "[](),")
_INSIDE = r"""[^][(){}'"#:\n]*"""
_INDEX_OR_CALL = re.compile(
    rf"(?<=[\w\]\ue001\ue003])\[{_INSIDE}\]|\[{_INSIDE}\](?=\ue000)"
    # In [(, )] the brackets are the names of two states.
    r"""|\((?! *,)[^][(){}'"#:]*\)"""
    # A list inside a look-up, or after 'in', is no list of YAML's either.
    rf"|\[{_INSIDE}\](?=(?:{_INSIDE}\[{_INSIDE}\])*{_INSIDE}\]\ue000)|(?<=\bin )\[{_INSIDE}\]"
)
_TYPE_TAG = re.compile(r"tag:yaml\.org,2002:(str|int|float|bool|null|seq|map|python/.*)")
_LINE_BREAK = re.compile("[\n\x85\u2028\u2029]")
_SPELLINGS = {"neighbourhood": "neighborhood", "colours": "colors", "center": "centre"}


@dataclass(slots=True, eq=False)
class Node:
    """A text, a list, or a mapping whose items alternate between key and value."""

    line: int
    value: "str | list[Node]"
    is_mapping: bool = False
    size: int = 1
    depth: int = 0
    source: str = ""
    """For a list of texts in brackets, how it was written."""
    is_dashed: bool = False
    """Whether it is a list with a dash before each item."""

    @property
    def is_text(self) -> bool:
        return isinstance(self.value, str)

    @property
    def is_list(self) -> bool:
        return not self.is_text and not self.is_mapping

    def error(self, cause: str) -> InputError:
        return InputError(cause, line=self.line)

    def verbatim(self) -> Verbatim:
        if isinstance(self.value, str):
            return Verbatim(self.value.strip())
        return Verbatim(tuple(item.verbatim() for item in self.value), self.is_mapping)

    def prose(self, what: str) -> str:
        if not isinstance(self.value, str):
            raise self.error(f"{what} must be text; put it in quotes if it starts with [ or {{")
        return self.value.strip()

    def text(self, what: str) -> str:
        if not isinstance(self.value, str):
            kind = "a mapping" if self.is_mapping else "a list"
            raise self.error(f"{what} must be a single value, not {kind}")
        text = texts.tidy(self.value)
        if not text:
            raise self.error(f"{what} is empty")
        return text

    def formula(self, what: str) -> str:
        """Give the text of a formula, in which YAML may have taken a list apart."""
        if self.is_list:
            return f"[{', '.join(item.formula(what) for item in self.items(what))}]"
        return " ".join(self.text(what).split())

    def integer(self, what: str, least: int | None = None) -> int:
        with located(line=self.line):
            return texts.integer(self.text(what), what, least)

    def items(self, what: str) -> "list[Node]":
        if isinstance(self.value, str) or self.is_mapping:
            raise self.error(f"{what} must be a list")
        return self.value

    def pairs(self, what: str) -> "Iterator[tuple[Node, Node]]":
        if isinstance(self.value, str) or not self.is_mapping:
            raise self.error(f"{what} must be a mapping, with lines such as 'key: value'")
        items = self.value
        for before, key, value in zip(items[1::2], items[2::2], items[3::2], strict=False):
            if value.value == "" and before.is_text and key.is_text and before.line == key.line:
                _require_no_cut_number(before, key)
        return zip(items[::2], items[1::2], strict=True)

    def fields(self, what: str, known: Collection[str]) -> "dict[str, Node]":
        """Read a mapping with fixed keys, in any letter case and either spelling."""
        fields: dict[str, Node] = {}
        for key, value in self.pairs(what):
            written = key.text("a key")
            name = _SPELLINGS.get(written.lower(), written.lower())
            if name not in known:
                hint = suggestion(name, known) or f"; {what} may have {', '.join(known)}"
                if name.count(")") > name.count("("):
                    hint = "; inside { }, quote a formula that has a comma"
                raise key.error(f"unknown key {quoted(written)}{hint}")
            if name in fields:
                first = fields[name].line
                raise key.error(f"the key '{name}' is repeated; it is on line {first} too")
            # A block starts on the line after its key, which is the better place to point at.
            fields[name] = replace(value, line=key.line)
        return fields


def _require_no_cut_number(value: Node, next_key: Node) -> None:
    joined = f"{value.value},{next_key.value}"
    if re.search(r"[0-9],[0-9][^,]*\Z", joined):
        advice = "write numbers without one, as in 0.25 or 1000"
        raise next_key.error(f"inside {{ }} the comma of {quoted(joined)} ends the value; {advice}")


def parse_yaml(text: str) -> Node:
    """Parse a YAML text, which must hold exactly one document."""
    text = texts.plain_layout(text)
    control = _CONTROL.search(text)
    if control:
        cause = f"the control character {control[0]!r} is not allowed in YAML"
        raise InputError(cause, line=text.count("\n", 0, control.start()) + 1)
    # Curly quotes are left alone in prose, unless the text only makes sense with straight ones.
    failure: yaml.YAMLError | None = None
    for attempt in dict.fromkeys((text, text.translate(texts.STRAIGHT_QUOTES))):
        try:
            return _with_whole_formulas(attempt)
        except yaml.YAMLError as error:
            failure = failure or error
    raise _explain(failure, text)


def _with_whole_formulas(text: str) -> Node:
    """Parse the text as it stands, unless YAML then fails or cuts a formula apart."""
    try:
        document = _compose(text, unmask=False)
    except yaml.YAMLError:
        if masked := _with_masks(text):
            return masked
        raise
    return (_has_cut_formula(document) and _with_masks(text)) or document


def _with_masks(text: str) -> Node | None:
    masked = _with_formulas_masked(text)
    with suppress(yaml.YAMLError):
        return None if masked == text else _compose(masked, unmask=True)
    return None


def _has_cut_formula(node: Node) -> bool:
    if isinstance(node.value, str):
        return node.value.count("(") > node.value.count(")")
    return any(map(_has_cut_formula, node.value))


def _with_formulas_masked(text: str) -> str:
    """Hide from YAML the brackets and commas of x[0, 1] and min(a, b), which end a value in { }."""
    if text.translate(_UNMASK) != text:
        return text
    for _ in range(limits.NESTING.most):
        text, count = _INDEX_OR_CALL.subn(lambda match: match[0].translate(_MASK), text)
        if not count:
            break
    return text


def _compose(text: str, unmask: bool) -> Node:
    documents: list[Node] = []
    open_nodes: list[tuple[Node, list[Node], Any]] = []
    anchors: dict[str, Node] = {}
    through_aliases = 0
    lines = _LINE_BREAK.split(text)
    for event in yaml.parse(text, _Loader):
        line = event.start_mark.line + 1 if event.start_mark else 1
        if isinstance(event, yaml.ScalarEvent):
            value = event.value if event.style else texts.without_curly_quotes(event.value)
            if _is_stray_tag(event.tag):
                # To YAML the ! of '! x[0]' is a tag. It is given back, for the formula to refuse.
                value = _source(lines, event, event)
            node = Node(line, value.translate(_UNMASK) if unmask else value)
            anchor = event.anchor
        elif isinstance(event, yaml.CollectionStartEvent):
            if open_nodes and _is_stray_tag(event.tag):
                cause = "a rule file has no use for a tag here; in a formula, use 'not' for '!'"
                raise InputError(cause, line=line)
            children: list[Node] = []
            node = Node(line, children, isinstance(event, yaml.MappingStartEvent))
            open_nodes.append((node, children, event))
            with located(line=line):
                limits.NESTING.enforce(len(open_nodes))
            continue
        elif isinstance(event, yaml.CollectionEndEvent):
            node, children, opening = open_nodes.pop()
            anchor = opening.anchor
            node.size += sum(child.size for child in children)
            node.depth = 1 + max((child.depth for child in children), default=0)
            node.is_dashed = node.is_list and not opening.flow_style
            if node.is_list and opening.flow_style and node.depth == 1:
                node.source = _source(lines, opening, event).translate(_UNMASK)
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise InputError(f"the alias *{event.anchor} has no anchor before it", line=line)
            node = anchors[event.anchor]
            anchor = None
            # A long text counts by its length, since every use of it is read again.
            through_aliases += node.size
            with located(line=line):
                limits.EXPANDED_NODES.enforce(through_aliases)
                limits.NESTING.enforce(len(open_nodes) + node.depth)
        else:
            continue
        if node.is_text:
            node.size = 1 + len(node.value) // 64
        if anchor:
            anchors[anchor] = node
        (open_nodes[-1][1] if open_nodes else documents).append(node)
    documents = [document for document in documents if document.value != ""]
    if not documents:
        raise InputError("there is no rule here: the text is empty", line=1)
    if len(documents) > 1:
        raise documents[1].error("a second document starts here; a file holds one rule")
    return documents[0]


def _is_stray_tag(tag: str | None) -> bool:
    return tag is not None and not _TYPE_TAG.fullmatch(tag)


def _source(lines: list[str], first: Any, last: Any) -> str:
    """Give the text from the start of one event to the end of another."""
    start, end = first.start_mark, last.end_mark
    if start.line == end.line:
        return str(lines[start.line][start.column : end.column])
    between = lines[start.line + 1 : end.line]
    closing = [line[: end.column] for line in lines[end.line : end.line + 1]]
    return " ".join([lines[start.line][start.column :], *between, *closing])


def _explain(error: yaml.YAMLError | None, text: str) -> NccaError:
    if "maximum nesting depth" in str(error):
        # libyaml looks ahead, and so can meet a limit of its own before ours.
        return limits.NESTING.error("far more")
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        return InputError(f"not valid YAML: {error}")
    lines = text.rstrip().split("\n")
    # An unclosed bracket or quote is noticed later than where it was opened.
    opened = error.context_mark if "block" not in (error.context or "block") else None
    line = min((opened or error.problem_mark).line, len(lines) - 1)
    cause = f"not valid YAML: {error.problem}"
    if "mapping values are not allowed" in cause:
        cause += " (check the indentation, and quote any text that holds ': ')"
    elif re.search(r": +\?\s*(#.*)?$", lines[line]):
        cause += ' (an open entry is written "?", with the quotes)'
    elif re.search(r"(?:: |[\[,]) *!", lines[line]):
        cause += " (YAML takes a leading ! for a tag; in a formula, use 'not')"
    elif re.search(r"(?:: |[\[,]) *- ", lines[line]):
        cause += " (YAML takes '- ' for an item of a list; write a minus without the space)"
    elif "could not find expected ':'" in cause:
        cause += " (a key needs a colon and then a space)"
    elif error.context:
        cause += f" ({error.context})"
    return InputError(cause, line=line + 1)
