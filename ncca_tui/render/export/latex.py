"""A rule's table and its moves as LaTeX, in `tabular` environments that need no package."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.arrays import all_words
from ncca_tui.engine.automaton.errors import LimitError
from ncca_tui.engine.automaton.neighborhood import Offset
from ncca_tui.engine.automaton.progress import Progress
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.conservation.jumps import causes
from ncca_tui.engine.conservation.motion import motion
from ncca_tui.engine.conservation.verdict import check
from ncca_tui.render.text import printable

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


def rule_latex(rule: Rule, progress: Progress) -> str:
    rule.require_uniform("a table in LaTeX")
    limits.TYPESET_ENTRIES.enforce(rule.body.entries)
    labels = [escaped(label) if rule.states.names else f"${label}$" for label in rule.states.labels]
    words = all_words(rule.q, rule.n).tolist()
    rows = [
        [labels[state] for state in (*word, result)]
        for word, result in zip(words, rule.body.table().tolist(), strict=True)
    ]
    head = [*map(_input, rule.neighborhood.offsets), "$f$"]
    lines = [f"% {escaped(rule.name)}: its table", *_blocks(head, rows, after=1)]
    if rule.states.weighed and check(rule, progress):
        with suppress(LimitError):
            lines += _moves(rule, labels, progress)
    return "\n".join(lines) + "\n"


def _input(offset: Offset) -> str:
    return f"$x_{{{','.join(map(str, offset))}}}$"


def _moves(rule: Rule, labels: list[str], progress: Progress) -> list[str]:
    found: list[tuple[dict[Offset, Iterable[int]], int, str]]
    if rule.dimension == 1:
        found = [
            (
                {(at,): map(rule.states.position, states) for at, states in move.pattern.items()},
                move.count,
                f"{move.jump:+}",
            )
            for move in motion(rule, progress)
        ]
    else:
        found = [
            (dict(cause.pattern), cause.count, str(cause.jump)) for cause in causes(rule, progress)
        ]
    offsets = sorted({offset for pattern, _, _ in found for offset in pattern})
    rows = [
        [
            *(
                "/".join(labels[state] for state in pattern.get(at, ())) or r"$\cdot$"
                for at in offsets
            ),
            f"${count}$",
            f"${jump}$",
        ]
        for pattern, count, jump in found
    ]
    remark = "% Its moves: so many particles of the cell at 0 make this jump. A dot is any state."
    return (
        ["", remark, *_blocks([*map(_input, offsets), "particles", "jump"], rows, after=2)]
        if rows
        else []
    )


def _blocks(head: list[str], rows: list[list[str]], after: int) -> Iterator[str]:
    """Several short tables, which flow across a page as words do."""
    # In justified text, TeX would sooner run off the page than leave a gap at its edge.
    yield r"{\raggedright\setlength{\lineskip}{2ex}%"
    for first in range(0, len(rows), _ROWS_IN_A_BLOCK):
        yield rf"\begin{{tabular}}[t]{{{'c' * (len(head) - after)}|{'c' * after}}}"
        yield " & ".join(head) + r" \\ \hline"
        yield from (" & ".join(row) + r" \\" for row in rows[first : first + _ROWS_IN_A_BLOCK])
        yield r"\end{tabular}\quad"
    yield r"\par}"
