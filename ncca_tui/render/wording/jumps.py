"""The jumps of the particles in any dimension, and the patterns that cause them."""

import itertools

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.substeps import substeps_of
from ncca_tui.engine.particles.account import AccountName, MovePattern
from ncca_tui.engine.particles.motion import Motion
from ncca_tui.engine.space.neighborhood import Offset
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

_MOST_PATTERNS = 24
_GROUNDS: dict[AccountName, str] = {
    "order": "Exact, for particles that keep their order.",
    "stated": "Exact: these are the moves that the rule states.",
    "blocks": "Exact, taking the fewest and shortest jumps that give each block's result.",
    "shares": "This is bookkeeping: it gives every step exactly, but may include relays that no "
    "particle makes. Another account may have other jumps.",
}


def describe_jumps(page: Page, motion: Motion) -> None:
    axes = {1: "", 2: ", as (down, right)"}.get(
        motion.rule.dimension, ", with a step for each axis"
    )
    step = "substep" if motion.account == "stated" and substeps_of(motion.rule.schedule) else "step"
    page.heading(f"Jumps: where particles go in one {step}{axes}")
    if motion.jumps is None:
        page.text("They are not known: the rule is too large to go through.")
    elif not motion.jumps:
        page.text("There are none: nothing ever moves.")
    else:
        listed = terms.listing(map(terms.jump, motion.jumps), page.most_items)
        is_bookkeeping = motion.account == "shares"
        page.text(
            f"In one account they go {listed}."
            if is_bookkeeping
            else f"They go {listed}, and no other way."
        )
        page.text(_GROUNDS[motion.account], "muted")
        page.text(terms.whose_jumps(motion.rule) * (motion.account == "stated"), "unsure")
    if motion.moves:
        _describe_patterns(page, motion, motion.moves)


def _describe_patterns(page: Page, motion: Motion, moves: list[MovePattern]) -> None:
    in_block = motion.account == "blocks"
    page.heading(f"Their causes{', in a block' * in_block}: what leaves the cell in [ ]")
    blocks = [_picture(motion.rule, move, in_block) for move in moves[:_MOST_PATTERNS]]
    width = max(line_width(line) for block in blocks for line in block) + 1
    page.lines += in_rows(blocks, width, page.width)
    notes = ["_ is any state, and a/b either. A jump that two patterns allow is made once."]
    if len(moves) > len(blocks):
        notes.insert(0, f"And {plural(len(moves) - len(blocks), 'more pattern')}.")
    page.text(" ".join(notes), "muted")


def _picture(rule: Rule, move: MovePattern, in_block: bool) -> list[Line]:
    phase, place, jump = move.departure
    origin = (0,) * rule.dimension
    times = f" ×{move.particles}" * (move.particles > 1)
    lines = [[Span("  "), Span(terms.jump(jump), "strong"), Span(times)]]
    shown = [origin, *move.pattern]
    if in_block:
        shown += rule.schedule.local_rule_at(phase, place).neighborhood.offsets
    elif when := terms.when(rule, phase, place):
        lines.append([Span(f"  {when}", "muted")])

    labels = terms.names(rule.states)

    def text(offset: Offset) -> str:
        allowed = move.pattern.get(offset, ())
        names = "/".join(labels[state] for state in allowed) or "_"
        if 2 < len(allowed) == rule.q - 1:
            names = f"not {labels[min(set(range(rule.q)) - set(allowed))]}"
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
