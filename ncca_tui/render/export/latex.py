"""A rule's table and its moves as LaTeX, in `tabular` environments that need no package."""

import itertools
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import LocalRule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.conservation.verdict import check
from ncca_tui.engine.particles.account import MovePattern
from ncca_tui.engine.particles.motion import account_of
from ncca_tui.engine.space.neighborhood import Offset, moved
from ncca_tui.render.text import printable
from ncca_tui.render.wording import terms

_ROWS_IN_A_BLOCK = 32
_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon varphi chi psi omega varsigma epsilon vartheta phi "
    "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_SIGNS = (
    "leftarrow rightarrow uparrow downarrow leftrightarrow updownarrow "
    "nwarrow nearrow swarrow searrow Leftarrow Rightarrow Uparrow Downarrow "
    "emptyset bullet circ leq geq"
)
# pdfLaTeX stops at these characters, and has commands for them.
_SYMBOLS = dict(zip("αβγδεζηθικλμνξπρστυφχψωςϵϑϕΓΔΘΛΞΠΣΥΦΨΩ", _GREEK.split(), strict=True))
_SYMBOLS |= zip("←→↑↓↔↕↖↗↙↘⇐⇒⇑⇓∅●○≤≥", _SIGNS.split(), strict=True)
_ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "#$%&_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*`',-"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}"}
    | {sign: rf"\ensuremath{{\{name}}}" for sign, name in _SYMBOLS.items()}
    | dict(zip("οΑΒΕΖΗΙΚΜΝΟΡΤΧ", "oABEZHIKMNOPTX", strict=True))
)


def escaped(text: str) -> str:
    r"""
    >>> print(escaped(r"50% \input{x}_"))
    50\% \textbackslash{}input\{x\}\_
    """
    return printable(text).translate(_ESCAPES)


class _Table(NamedTuple):
    head: list[str]
    rows: list[list[str]]
    results: int
    """How many of the columns stand after the bar."""
    title: str = ""


def rule_latex(rule: Rule, progress: Progress) -> str:
    schedule = rule.schedule
    limits.TYPESET_ENTRIES.enforce(schedule.entries)
    named = rule.states.names or rule.states.fields
    labels = [escaped(label) if named else f"${label}$" for label in rule.states.captions]
    lines = [f"% {escaped(rule.name)}: its table"]
    if schedule.is_blocks:
        lines += _typeset(_block_table(rule, labels))
    else:
        for local in schedule.local_rules:
            lines += _typeset(_body_table(rule, local, labels))
    if rule.states.weighed and not schedule.noise and check(rule, progress):
        with suppress(LimitError):
            lines += _moves(rule, labels, progress)
    return "\n".join(lines) + "\n"


def _at(name: str, offset: Offset) -> str:
    return f"${name}_{{{','.join(map(str, offset))}}}$"


def _body_table(rule: Rule, local: LocalRule, labels: list[str]) -> _Table:
    head = [_at("x", offset) for offset in local.neighborhood.offsets]
    head += [_at(rf"\mbox{{{escaped(name)}}}", offset) for name, offset in local.draws]
    drawn = ([f"${value}$" for value in range(size)] for size in local.body.draw_sizes)
    inputs = itertools.product(*[labels] * local.body.n, *drawn)
    results = local.body.table().tolist()
    rows = [[*word, labels[result]] for word, result in zip(inputs, results, strict=True)]
    title = terms.uses(rule, local) if len(rule.schedule.local_rules) > 1 else ""
    return _Table([*head, "$f$"], rows, 1, title)


def _block_table(rule: Rule, labels: list[str]) -> _Table:
    corners = rule.schedule.local_rule_at(0, (0,) * rule.dimension).neighborhood.offsets
    head = [_at(name, corner) for name in ("x", "x'") for corner in corners]
    blocks = itertools.product(labels, repeat=len(corners))
    results = zip(*(body.table().tolist() for body in rule.schedule.block_bodies), strict=True)
    rows = [
        [*block, *(labels[state] for state in result)]
        for block, result in zip(blocks, results, strict=True)
    ]
    return _Table(head, rows, len(corners))


def _moves(rule: Rule, labels: list[str], progress: Progress) -> list[str]:
    account = account_of(rule, progress)
    moves = account.moves(progress)
    if not moves:
        return []
    in_block = account.name == "blocks"

    def placed(move: MovePattern) -> dict[Offset, tuple[int, ...]]:
        """Count a block's offsets from its first cell, as its table does."""
        shift = move.departure.place if in_block else (0,) * rule.dimension
        return {moved(offset, shift): states for offset, states in move.pattern.items()}

    offsets = sorted({offset for move in moves for offset in placed(move)})

    def row(move: MovePattern) -> list[str]:
        phase, place, jump = move.departure
        allowed = ("/".join(labels[state] for state in placed(move).get(at, ())) for at in offsets)
        way = f"{jump[0]:+}" if rule.dimension == 1 else str(jump)
        when = [terms.when(rule, None if in_block else phase, place)] * (not rule.uniform)
        return [*when, *(text or r"$\cdot$" for text in allowed), f"${move.particles}$", f"${way}$"]

    head = [""] * (not rule.uniform) + [_at("x", offset) for offset in offsets]
    cell = "the named cell of a block" if in_block else "the cell at 0"
    remark = f"% Its moves: so many particles of {cell} make this jump. A dot is any state."
    overlap = "% A jump that two rows allow is made once."
    return [
        "",
        remark,
        overlap,
        *_typeset(_Table([*head, "particles", "jump"], list(map(row, moves)), 2)),
    ]


def _typeset(table: _Table) -> Iterator[str]:
    """Several short tables, which flow across a page as words do."""
    head, rows, results, title = table
    # In justified text, TeX would sooner run off the page than leave a gap at its edge.
    yield r"{\par\raggedright\setlength{\lineskip}{2ex}%"
    for first in range(0, len(rows), _ROWS_IN_A_BLOCK):
        yield rf"\begin{{tabular}}[t]{{{'c' * (len(head) - results)}|{'c' * results}}}"
        if title:
            yield rf"\multicolumn{{{len(head)}}}{{c}}{{{escaped(title)}}} \\"
        yield " & ".join(head) + r" \\ \hline"
        yield from (" & ".join(row) + r" \\" for row in rows[first : first + _ROWS_IN_A_BLOCK])
        yield r"\end{tabular}\quad"
    yield r"\par}"
