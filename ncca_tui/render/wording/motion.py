"""The moves of the particles, and one-sided conservation."""

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.cells.states import State, States
from ncca_tui.engine.conservation.trend import Trend
from ncca_tui.engine.particles.motion import Move
from ncca_tui.render.page import Page
from ncca_tui.render.text import Span, printable, width_of
from ncca_tui.render.wording import terms
from ncca_tui.render.wording.conservation import witness_name

_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def _amount(count: int, noun: str) -> str:
    return f"{_NUMBERS[count] if count < len(_NUMBERS) else count} {noun}{'s' * (count != 1)}"


def move_words(move: Move) -> str:
    way = "right" if move.jump > 0 else "left"
    return f"{_amount(move.count, 'particle')}, {_amount(abs(move.jump), 'cell')} {way}"


def _choice(states: States, allowed: tuple[State, ...] | None) -> str:
    """
    >>> [_choice(States.counting(5), some) for some in (None, (1, 3), (2, 3, 4))]
    ['_', '1/3', '2..4']
    """
    if allowed is None:
        return "_"
    if states.names or states.fields:
        names = terms.names(states)
        return printable("/".join(names[states.position(state)] for state in allowed))
    values = sorted(map(int, allowed))
    unbroken = values == sorted(v for v in states.numbers() if values[0] <= v <= values[-1])
    return f"{values[0]}..{values[-1]}" if unbroken and values[2:] else "/".join(map(str, values))


def describe_motion(page: Page, rule: Rule, moves: list[Move]) -> None:
    states = rule.states
    page.heading("Motion: what leaves the cell under ▾")
    if not moves:
        page.text("Nothing: every particle stays where it is.")
        return
    shown = moves[: page.most_items]
    offsets = range(min(min(m.pattern) for m in shown), max(max(m.pattern) for m in shown) + 1)
    cells = [[_choice(states, move.pattern.get(at)) for at in offsets] for move in shown]
    widths = [max(map(width_of, column)) for column in zip(*cells, strict=True)]

    def spans(texts: list[str]) -> list[Span]:
        return [
            Span(f" {text:>{width}}", "key" if at == 0 else "muted" if text == "_" else "")
            for at, text, width in zip(offsets, texts, widths, strict=True)
        ]

    page.lines.append([Span(" "), *spans(["▾" if at == 0 else "" for at in offsets])])
    for move, texts in zip(shown, cells, strict=True):
        page.lines.append([Span(" "), *spans(texts), Span(f"   {move_words(move)}")])
    notes = ["All other particles stay."]
    if len(moves) > len(shown):
        notes = [f"And {len(moves) - len(shown):,} more moves; info --json lists them all."]
    if any("_" in texts for texts in cells):
        notes.append("_ is any state.")
    if any("/" in text for texts in cells for text in texts):
        notes.append("a/b is either state.")
    if len({(move.count, move.jump) for move in moves}) < len(moves):
        notes.append("Where two rows with the same words match, the move is made only once.")
    if states.names and not states.own_weights:
        notes.append(f"Here {states.brief()}.")
    if whose := terms.whose_jumps(rule):
        notes.append(whose)
    elif least := min(states.weights()):
        notes.append(f"A cell holds one particle for each step of its weight above {least}.")
    page.text(" ".join(notes), "muted")


def trend_sentence(trend: Trend) -> str:
    if trend.never_increases and trend.never_decreases:
        return "The total never changes; 'ncca check' gives the evidence."
    if trend.never_increases or trend.never_decreases:
        way = "increases" if trend.never_increases else "decreases"
        return f"The total never {way} (exact: no cycle of the de Bruijn graph allows it)."
    found = [
        f"{verb} on {witness_name(witness)}"
        for verb, witness in (("rises", trend.rising), ("falls", trend.falling))
        if witness
    ]
    if len(found) == 2:
        return f"The total goes both ways (exact): it {' and '.join(found)}."
    if not found:
        return "Whether the total only rises or only falls is undecided: the rule is too large."
    return f"The total {found[0]}; the rule is too large to decide the other direction."
