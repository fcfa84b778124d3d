"""Rows of cells to lines of text, in as few colour changes as possible."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import groupby

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.cells.glyphs import state_glyphs
from ncca_tui.render.levels import usual_levels
from ncca_tui.render.look import Look
from ncca_tui.render.palette import marked_colors, most_unlike, shown_count, state_colors
from ncca_tui.render.text import Line, Span, line_width, printable, shorten, width_of

NOTHING = -1
"""A place in a picture where there is no cell."""

_HALVES = " ▄▀█"
_HALF_CODES = np.array([ord(half) for half in _HALVES], "<u4")
_MOST_COLORS_APART = 16
_CACHED_LINES = 2048
_MOST_LEGEND_LINES = 16
_MARK_GLYPHS = ":!;'"
_MOST_INDEXES = 2**15


class Painter:
    """Draws pictures, which are 2D arrays of indexes into its colours, glyphs and labels.

    Two rows share a line as half blocks, unless the terminal could not tell the colours apart or
    cannot show those blocks. Then each cell is a glyph.
    """

    def __init__(
        self,
        colors: Sequence[str],
        glyphs: Sequence[str],
        labels: Sequence[str],
        look: Look,
        as_glyphs: bool = False,
    ) -> None:
        self.colors = colors
        self.glyphs = glyphs
        self.labels = labels
        self.look = look
        if look.colors == 0:
            blurred = len(colors) > 2
        else:
            blurred = look.colors == 16 and len(colors) > _MOST_COLORS_APART
            blurred |= shown_count(colors, look) < len(set(colors)) and len(colors) <= 94
        self.uses_glyphs = as_glyphs or look.ascii or blurred
        self.rows_per_line = 1 if self.uses_glyphs else 2
        self._background = list(glyphs).index(".") if "." in glyphs else 0
        self._cache: dict[bytes, Line] = {}
        self.listed: Collection[int] = range(len(labels))
        """The indexes that the legend may name."""
        self._unmarked = len(labels)
        self.marks: dict[str, int] = {}
        """For each mark, the index of the background under it."""
        self._drawn: set[int] = set()
        self._legend_is_made = False
        """Whether a legend has been made for what is drawn, so that a new picture begins."""

    @classmethod
    def for_rule(cls, rule: Rule, look: Look, as_glyphs: bool = False) -> "Painter":
        states = rule.states
        if states.fields and not rule.colors:
            levels = usual_levels(states)
            glyphs = [levels.glyphs[level] for level in levels.of_state]
        else:
            glyphs = state_glyphs(states)
        labels = list(states.captions)
        if states.names and states.values:
            labels = [f"{name}={value}" for name, value in zip(labels, states.values, strict=True)]
        return cls(state_colors(rule, look), glyphs, labels, look, as_glyphs)

    def with_marks(self, names: Iterable[str]) -> "Painter":
        """Add a marked copy of all indexes for each name. Only the background changes its glyph."""
        count = self._unmarked
        for mark, name in enumerate(list(names)[: _MOST_INDEXES // count - 1]):
            self.marks[name] = len(self.labels) + self._background
            glyphs = list(self.glyphs[:count])
            glyphs[self._background] = _MARK_GLYPHS[mark]
            colors = marked_colors(self.colors[:count], self._background, mark, self.look)
            self.colors = [*self.colors, *colors]
            self.glyphs = [*self.glyphs, *glyphs]
            self.labels = [*self.labels, *[f"mark {name}"] * count]
        if self.marks and not self.look.colors:
            self.uses_glyphs = True
            self.rows_per_line = 1
        return self

    def marked(self, picture: Array, bits: Mapping[str, Array]) -> Array:
        """Move the indexes of marked cells to their copies. Of several marks, the last shows."""
        shift = np.zeros(picture.shape, np.int16)
        for name, index in self.marks.items():
            if name in bits:
                shift[bits[name] > 0] = index - self._background
        return np.asarray(picture + shift)

    def named_in(self, picture: Array) -> list[int]:
        """List the indexes that the legend of a picture needs."""
        return [*np.unique(np.unique(picture) % self._unmarked).tolist(), *self.marks.values()]

    def draw(self, picture: Array) -> list[Line]:
        """Draw a picture. Equal rows give the same line object, so a caller can skip them."""
        picture = picture.astype(np.int16, copy=False)
        self._note_drawn(picture)
        if len(picture) % self.rows_per_line:
            picture = np.vstack((picture, np.full_like(picture[0], NOTHING)))
        if len(self._cache) > _CACHED_LINES:
            self._cache.clear()
        lines = []
        for top in range(0, len(picture), self.rows_per_line):
            rows = picture[top : top + self.rows_per_line]
            key = rows.tobytes()
            if key not in self._cache:
                self._cache[key] = self._glyphs(rows[0]) if self.uses_glyphs else self._halves(rows)
            lines.append(self._cache[key])
        return lines

    def _note_drawn(self, picture: Array) -> None:
        if self._legend_is_made:
            self._drawn = set()
            self._legend_is_made = False
        drawn = np.flatnonzero(np.bincount(picture[picture != NOTHING]))
        self._drawn.update((drawn % self._unmarked).tolist())

    def _glyphs(self, row: Array) -> Line:
        glyphs = [*self.glyphs, " "]
        if not self.look.colors:
            return [Span("".join([glyphs[cell] for cell in row.tolist()]))]
        return [
            self.tinted(glyphs[cell] * len(list(run)), cell) for cell, run in groupby(row.tolist())
        ]

    def named(self, row: Array, names: Sequence[str], width: int) -> Line:
        """Draw a row whose cells are `width` columns wide, each with its name on it."""
        line = []
        for start in range(0, len(row), width):
            for cell, run in groupby(row[start : start + width].tolist()):
                room = len(list(run))
                name = f" {names[cell % len(names)]}" if cell != NOTHING and room == width else ""
                line.append(self.tinted(name + " " * (room - width_of(name)), cell))
        return line

    def tinted(self, text: str, index: int) -> Span:
        """Put text on the colour of a state."""
        if index == NOTHING or not self.look.colors:
            return Span(text)
        red, green, blue = bytes.fromhex(self.colors[index][1:])
        ink = "#000000" if 0.3 * red + 0.59 * green + 0.11 * blue > 120 else "#ffffff"
        return Span(text, fg=ink, bg=self.colors[index])

    def _halves(self, rows: Array) -> Line:
        if not self.look.colors:
            return [Span(_blocks((rows != self._background) & (rows != NOTHING)))]
        low = int(rows.min())
        high = int(rows.max())
        if low < high and ((rows == low) | (rows == high)).all():
            return [Span(_blocks(rows == high), fg=self.colors[high], bg=self._paper(low))]
        columns = list(zip(*rows.tolist(), strict=True))
        runs = []
        start = 0
        pair: set[int] = set()
        for end, cells in enumerate(columns):
            if not pair.issuperset(cells):
                grown = pair.union(cells)
                if len(grown) > 2:
                    runs.append((start, end, pair))
                    start = end
                    grown = set(cells)
                pair = grown
        runs.append((start, len(columns), pair))
        line = []
        paper = NOTHING
        ink = NOTHING
        for start, end, colors in runs:
            low = min(colors)
            high = max(colors)
            # A colour that keeps its role from the run before need not be sent again.
            swapped = low != NOTHING and (low == ink or high == paper)
            paper, ink = (high, low) if swapped else (low, high)
            line.append(self._run(columns[start:end], paper, ink))
        return line

    def _run(self, columns: list[tuple[int, ...]], paper: int, ink: int) -> Span:
        """Draw cells of at most two colours as one span."""
        if paper == ink:
            return Span(" " * len(columns), bg=self._paper(paper))
        text = "".join([_HALVES[2 * (top == ink) + (bottom == ink)] for top, bottom in columns])
        return Span(text, fg=self.colors[ink], bg=self._paper(paper))

    def _paper(self, index: int) -> str | None:
        return None if index == NOTHING else self.colors[index]

    def swatch(self, index: int) -> Span:
        if self.uses_glyphs:
            return self.tinted(self.glyphs[index], index)
        if not self.look.colors:
            return Span("[ ]" if index == self._background else "██")
        return Span("  ", bg=self.colors[index])

    def names_all(self, width: int) -> bool:
        line = self.legend(width)
        return bool(line) and line[-1].role != "muted"

    def legend(self, width: int) -> Line:
        """Name all states if they fit, or else those just drawn, or the most unlike of those."""
        self._legend_is_made = True
        every = [[index] for index in (*sorted(self.listed), *self.marks.values())]
        drawn = self._drawn_groups()
        for groups in (every, drawn):
            for gap in (2, 1) if len(groups) <= width // 4 else ():
                line = self._entries(groups, gap)
                if line_width(line) <= width:
                    return line
        ranked = most_unlike([self.colors[group[0]] for group in drawn], width // 4)
        for count in range(min(len(ranked), len(drawn) - 1), 0, -1):
            groups = [drawn[at] for at in sorted(ranked[:count])]
            share = f"  ({sum(map(len, groups))} of {sum(map(len, drawn)):,})"
            line = [*self._entries(groups, 2), Span(share, "muted")]
            if line_width(line) <= width:
                return line
        return []

    def legend_lines(self, width: int) -> list[Line]:
        """Name all the states that were drawn, on a few lines if one is too short."""
        if self.names_all(width):
            return [self.legend(width)]
        rows: list[list[list[int]]] = [[]]
        for group in self._drawn_groups():
            if rows[-1] and line_width(self._entries([*rows[-1], group], 2)) > width:
                rows.append([])
            rows[-1].append(group)
        if len(rows) > _MOST_LEGEND_LINES:
            return [self.legend(width)]
        return [self._entries(groups, 2) for groups in rows]

    def _drawn_groups(self) -> list[list[int]]:
        """Group the states that were drawn by their glyph, or else by their colour."""
        signs = self.glyphs if self.uses_glyphs or not self.look.colors else self.colors
        groups: dict[str, list[int]] = {}
        for index in sorted(self._drawn.intersection(self.listed) or self.listed):
            groups.setdefault(signs[index], []).append(index)
        return [*groups.values(), *([index] for index in self.marks.values())]

    def _entries(self, groups: list[list[int]], gap: int) -> Line:
        """Put each group beside its swatch, which is no wider than the gaps."""
        line: Line = []
        for group in groups:
            label = shorten(printable("/".join(self.labels[index] for index in group)), 16)
            swatch = self.swatch(group[0])
            if self.look.colors:
                swatch = swatch._replace(text=swatch.text[:gap])
            line += [Span(" " * gap if line else ""), swatch, Span(f" {label}")]
        return line


def _blocks(inked: Array) -> str:
    return str(_HALF_CODES[2 * inked[0] + inked[1]].tobytes(), "utf-32-le")
