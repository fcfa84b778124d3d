"""The jumps of the particles in any dimension, and the patterns that cause them."""

import itertools
from contextlib import suppress
from dataclasses import dataclass
from typing import Self

import numpy as np

from ncca_tui.engine.automaton.neighborhood import Offset
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.particles.jumps import Cause, causes, find_jumps
from ncca_tui.render.page import Page
from ncca_tui.render.text import (
    Line,
    Span,
    in_rows,
    line_width,
    plural,
    printable,
    shorten,
    width_of,
)
from ncca_tui.render.wording import terms

_MOST_CAUSES = 24


@dataclass(frozen=True)
class Account:
    """As much about a conserving rule's jumps as its size allows."""

    rule: Rule
    jumps: list[Offset] | None
    causes: list[Cause] | None

    @classmethod
    def of(cls, rule: Rule, progress: Progress = silent) -> Self:
        if not rule.schedule.noise and not (rule.uniform and rule.dimension == 1):
            with suppress(LimitError):
                found = causes(rule, progress)
                return cls(rule, sorted({cause.jump for cause in found}), found or None)
        return cls(rule, find_jumps(rule, progress), None)


def describe_jumps(page: Page, account: Account) -> None:
    rule = account.rule
    axes = {1: "", 2: ", as (down, right)"}.get(rule.dimension, ", with a step for each axis")
    page.heading(f"Jumps: where particles go in one step{axes}")
    if account.jumps is None:
        page.text("They are not known: the rule is too large to go through.")
    elif not account.jumps:
        page.text("There are none: nothing ever moves.")
    else:
        listed = terms.listing(map(terms.jump, account.jumps), page.most_items)
        page.text(f"They go {listed}, and no other way.")
        page.text(_caveat(account), "muted")
    if account.causes:
        _describe_causes(page, rule, account.causes)


def _caveat(account: Account) -> str:
    rule = account.rule
    if rule.schedule.block_bodies:
        return "Exact, taking the fewest and shortest jumps that give each block's result."
    text = "This is one exact account of every step; another may have other jumps."
    origin = (0,) * rule.dimension
    heights = rule.states.heights()
    for cause in account.causes or ():
        if any(cause.count > heights[state] for state in cause.pattern.get(origin, range(rule.q))):
            return f"{text} A cell may pass on what reaches it in the same step."
    return text


def _describe_causes(page: Page, rule: Rule, found: list[Cause]) -> None:
    where = ", in a block" if rule.schedule.block_bodies else ""
    page.heading(f"Their causes{where}: what leaves the cell in [ ]")
    blocks = [_picture(rule, cause) for cause in found[:_MOST_CAUSES]]
    width = max(line_width(line) for block in blocks for line in block) + 1
    page.lines += in_rows(blocks, width, page.width)
    notes = ["_ is any state, and a/b either. A jump that two patterns allow is made once."]
    if len(found) > len(blocks):
        notes.insert(0, f"And {plural(len(found) - len(blocks), 'more pattern')}.")
    page.text(" ".join(notes), "muted")


def _picture(rule: Rule, cause: Cause) -> list[Line]:
    origin = (0,) * rule.dimension
    title = [
        Span("  "),
        Span(terms.jump(cause.jump), "strong"),
        Span(f" ×{cause.count}" * (cause.count > 1)),
    ]
    lines = [title]
    shown = [origin, *cause.pattern]
    if cause.phase is None:
        shown += rule.schedule.local_rule_at(0, cause.place).neighborhood.offsets
    elif when := terms.when(rule, cause.phase, cause.place):
        lines.append([Span(f"  {when}", "muted")])

    def text(offset: Offset) -> str:
        allowed = cause.pattern.get(offset, ())
        names = "/".join(rule.states.labels[state] for state in allowed) or "_"
        if 2 < len(allowed) == rule.q - 1:
            names = f"not {rule.states.labels[min(set(range(rule.q)) - set(allowed))]}"
        return shorten(printable(names), 24)

    corners = np.array(shown)
    *outer, columns = map(range, corners.min(axis=0), corners.max(axis=0) + 1)
    rows = list(itertools.product(*outer))
    widths = [max(width_of(text((*row, column))) for row in rows) for column in columns]
    for row in rows:
        line = [Span(f"  {','.join(map(str, row)):>5}:" if len(row) > 1 else " ", "muted")]
        for column, width in zip(columns, widths, strict=True):
            cell = text((*row, column))
            is_origin = (*row, column) == origin
            marked = (
                Span(f"[{cell}]", "key")
                if is_origin
                else Span(f" {cell} ", "muted" if cell == "_" else "")
            )
            line += [marked, Span(" " * (width - width_of(cell)))]
        lines.append(line)
    return lines
