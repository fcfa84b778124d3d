"""A rule's table as small pictures of neighbourhood → result, or of block → block."""

import itertools
from functools import cached_property, lru_cache
from typing import NamedTuple

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import LocalRule
from ncca_tui.engine.base.limits import readable
from ncca_tui.render.look import Look
from ncca_tui.render.rings import CellWriter
from ncca_tui.render.text import Line, Span, abreast, fit, line_width, width_of
from ncca_tui.render.wording import terms

_MOST_PLACES = 49
_MOST_FIELD_COLUMNS = 66


class TablePage(NamedTuple):
    lines: list[Line]
    entries: range
    across: int
    down: int


class EntryPictures:
    """The entries of one body, in counting order. They need no table."""

    KEY = "[ ] is the cell itself"
    KEY_OF_MARKS = "+1 and -1: particles come and go"
    OTHER_BODY = "other table"

    def __init__(self, rule: Rule, local: LocalRule, look: Look) -> None:
        self._rule = rule
        self._local_rule = local
        self._weights = rule.weights or (0,) * rule.q
        self._largest_gain = max(self._weights) - min(self._weights)
        self.count = local.body.entries
        neighborhood = local.neighborhood
        *outer, self._columns = (range(low, high + 1) for low, high in neighborhood.bounds)
        self._rows = list(itertools.product(*outer))
        self._places = {offset: place for place, offset in enumerate(neighborhood.offsets)}
        self.column_key = ""
        """Which neighbour each column is, where the pictures do not show that."""
        if neighborhood.dimension > 2 or len(self._rows) * len(self._columns) > _MOST_PLACES:
            # Too spread out to draw in place, so the inputs stand in a row, in the order read.
            offsets = (",".join(map(str, offset)) for offset in neighborhood.offsets)
            self.column_key = "Columns: " + " ".join(f"x[{offset}]" for offset in offsets)
            self._rows = [()]
            self._columns = range(len(neighborhood))
            self._places = {(place,): place for place in self._columns}
        # Where the inputs stand in one row, each field has a line of its own.
        self._writers = [CellWriter(rule, look, bracketed=True)]
        if len(self._rows) == 1 and not rule.schedule.block_bodies:
            self._writers = CellWriter.for_fields(rule, look, bracketed=True)
        self.height = len(self._rows) * len(self._writers)
        # A run beside the table draws the same page again for every frame.
        self.page = lru_cache(1)(self._page)

    @cached_property
    def width(self) -> int:
        return max(map(line_width, self.picture(0, chosen=False)))

    def caption(self, shown: range) -> str:
        first, last, count = map(readable, (shown.start + 1, shown.stop, self.count))
        return f"entries {first} to {last} of {count}{self._scope()}"

    def _scope(self) -> str:
        """Say when and where the body applies, if the rule has others."""
        has_others = len(self._rule.schedule.local_rules) > 1
        return f"; {terms.uses(self._rule, self._local_rule)}" if has_others else ""

    def notes(self) -> list[str]:
        states = self._rule.states
        notes = [f"grey: {terms.drawn_bits(self._local_rule)}"] * bool(self._local_rule.draws)
        notes += [self.KEY_OF_MARKS] * states.weighed + [self.KEY]
        return notes + [states.brief()] * bool(states.names and states.values)

    def inputs(self, entry: int) -> tuple[int, ...]:
        """Return an entry's cells, followed by its drawn bits."""
        body = self._local_rule.body
        inputs: list[int] = []
        for size in reversed(body.input_sizes):
            entry, value = divmod(entry, size)
            inputs.insert(0, value)
        return tuple(inputs)

    def _page(self, entry: int, width: int, height: int, chosen: int | None) -> TablePage:
        """Draw the page of this size that holds the entry."""
        gap = int(self.height > 1 or height > 26 or self.count <= 32)
        across = max(1, (width - 1) // (self.width + 1))
        # Whole runs of the last input to a line make the table's order plain.
        across -= across % self._rule.q if across > self._rule.q else 0
        down = max(1, (height + gap) // (self.height + gap))
        first = entry - entry % (across * down)
        shown = range(first, min(first + across * down, self.count))
        lines: list[Line] = []
        for start in shown[::across]:
            entries = range(start, min(start + across, shown.stop))
            row = [self.picture(each, each == chosen) for each in entries]
            lines += [[]] * (gap if lines else 0) + abreast(row, self.width, gap=1)
        return TablePage(lines, shown, across, down)

    def picture(self, entry: int, chosen: bool) -> list[Line]:
        body = self._local_rule.body
        inputs = self.inputs(entry)
        centre = self._local_rule.neighborhood.centre
        result = body.result_for(inputs)
        lines = []
        margin = max(width_of(writer.name) for writer in self._writers)
        for row, writer in itertools.product(self._rows, self._writers):
            name = [Span(writer.name.ljust(margin + 1), "muted")] * bool(margin)
            cells = [*name, *self._cells(inputs, row, centre, writer)]
            if any(row):
                lines.append([Span(" "), *cells])
                continue
            bits = "".join(map(str, inputs[body.n :]))
            noise = Span(f" {bits}" if bits else "", "muted")
            is_first = writer is self._writers[0]
            cells.append(noise if is_first else Span(" " * len(noise.text)))
            if margin and line_width(cells) > _MOST_FIELD_COLUMNS:
                # The result must not be pushed off the screen.
                cells = [*fit(cells, _MOST_FIELD_COLUMNS - 1), Span("…", "muted")]
            if not is_first:
                lines.append([Span(" "), *cells, Span("   "), writer.cell(result)])
                continue
            gain = 0 if centre is None else self._gains((inputs[centre],), (result,))[0]
            mark = self._mark(f"{gain:+}" if gain else "", cells=1)
            lines.append(_pointing(cells, [writer.cell(result), mark], chosen))
        return lines

    def _cells(
        self, states: tuple[int, ...], row: tuple[int, ...], marked: int | None, writer: CellWriter
    ) -> Line:
        blank = Span(" " * writer.cell_width)
        places = (self._places.get((*row, column)) for column in self._columns)
        return [
            blank if place is None else writer.cell(states[place], place == marked)
            for place in places
        ]

    def _gains(self, before: tuple[int, ...], after: tuple[int, ...]) -> list[int]:
        weights = self._weights
        return [weights[new] - weights[old] for old, new in zip(before, after, strict=True)]

    def _mark(self, text: str, cells: int) -> Span:
        """Pad a mark to the width of the largest gain that so many cells can have."""
        width = len(f"{cells * self._largest_gain:+}") if self._rule.states.weighed else 0
        return Span(text.ljust(width), "unsure")


class BlockPictures(EntryPictures):
    """Whole blocks. The body is that of one corner, which the chosen entry has in brackets."""

    KEY = "[ ] is the cell to change"
    KEY_OF_MARKS = "•: particles move; +1 or -1: the total changes"
    OTHER_BODY = "other cell"

    def _scope(self) -> str:
        return ""

    def picture(self, entry: int, chosen: bool) -> list[Line]:
        before = self.inputs(entry)
        after = tuple(body.result_for(before) for body in self._rule.schedule.block_bodies)
        gains = self._gains(before, after)
        mark = self._mark(f"{sum(gains):+}" if sum(gains) else "•" * any(gains), len(gains))
        corner = self._local_rule.neighborhood.centre if chosen else None
        (writer,) = self._writers
        top, *below = (
            (self._cells(before, row, None, writer), self._cells(after, row, corner, writer))
            for row in self._rows
        )
        return [
            _pointing(top[0], [*top[1], mark], chosen),
            *([Span(" "), *old, Span("   "), *new] for old, new in below),
        ]


def _pointing(before: Line, after: Line, chosen: bool) -> Line:
    arrow = [Span(" "), Span("→", "selected" if chosen else "muted"), Span(" ")]
    return [Span("▸" if chosen else " ", "key"), *before, *arrow, *after]


def entry_pictures(rule: Rule, local: LocalRule, look: Look) -> EntryPictures:
    return (BlockPictures if rule.schedule.block_bodies else EntryPictures)(rule, local, look)
