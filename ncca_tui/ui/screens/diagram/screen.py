"""The Diagram screen."""

import math
import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.closure import OrbitWatch
from ncca_tui.engine.automaton.errors import InputError, LimitError
from ncca_tui.engine.automaton.history import History
from ncca_tui.engine.automaton.plane import SeamWatch, shape_for
from ncca_tui.engine.automaton.progress import Progress
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start, size_text
from ncca_tui.engine.conservation.particles import Particles
from ncca_tui.engine.relabel.invariants import Invariant
from ncca_tui.render.overlays import Speeds
from ncca_tui.render.painter import Painter
from ncca_tui.render.sideplot import SidePlot
from ncca_tui.render.text import Line, Span, beside, facts, fit, line_width
from ncca_tui.render.view import CLOSEST_ZOOM, View
from ncca_tui.render.wording.orbit import closure_text
from ncca_tui.ui.keys import key
from ncca_tui.ui.screens.diagram import particle_overlays as lens
from ncca_tui.ui.screens.diagram.cell_cursor import Cursor
from ncca_tui.ui.screens.diagram.start_keys import Starter
from ncca_tui.workspace.document import Opened

_FOOT_LINES = 2
_STEPS_WITH_ROOM = 32


class DiagramPane(Starter):
    TITLE = "Diagram"
    HELP = """The rule running on a ring, with time going down. A rule in two dimensions plays as
    a grid, and one in more as a slice.

    Up and down scroll through time, and left and right pan around the ring. The recent past is
    kept; home starts again from t=0.

    p brings a cursor that reads the state of any cell. Enter then paints that cell, and the row
    that it is in becomes the start. The start is saved with the rule.

    m and n change the rule and keep the start, so that the difference shows. u walks back.

    Once the orbit closes, the status line gives its transient and period, and the shorter period
    after which the cells come back shifted."""
    BINDINGS = [
        key("space", "play", "Play or pause", "space play"),
        key(".", "step(1)", "Step forward", "., step"),
        key("r", "reseed", "Start from other random cells", "r reseed"),
        key("c", "speeds", "Colour the particles by their speed", "c speeds"),
        key("m", "mutate", "Change the rule a little, so that it still conserves", "m mutate"),
        key("p", "cursor", "Read and paint cells with a cursor", "p paint"),
        key("x", "export", "Export the run as PNG, SVG, GIF, text, CSV or NumPy", "x export"),
        key("f", "follow", "Follow a particle; with the cursor, the one under it", "f follow"),
        key("n", "random_rule", "Take a random conserving rule of the same shape", "n new rule"),
        key("*", "star", "Star the rule, or take its star away"),
        key("z", "zoom(1)", "Zoom out", "zZ zoom"),
        key("Z", "zoom(-1)", "Zoom in"),
        key("]", "brush(1)", "Paint with the next state"),
        key("[", "brush(-1)", "Paint with the previous state"),
        key(">", "slice(1)", "Show the next slice"),
        key("<", "slice(-1)", "Show the previous slice"),
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self._start: Start | None = None
        self._cursor: Cursor | None = None
        self._orbit: OrbitWatch
        self._seam: SeamWatch
        self._plot: SidePlot | None = None
        self._shows_speeds = False
        self._varied: Opened | None = None

    def reset(self) -> None:
        super().reset()
        self._cursor = None

    def escape(self) -> bool:
        had_cursor, self._cursor = self._cursor is not None, None
        if had_cursor or super().escape():
            return True
        self._shows_speeds = False
        if self.views and lens.clear(self.views[0]):
            return True
        shown = self.opened.plotted or self.opened.counterexample
        self.opened.plotted = self.opened.counterexample = None
        return shown is not None

    @property
    def start(self) -> Start:
        return self.opened.counterexample or self.opened.start

    def content(self, width: int, height: int) -> list[Line]:
        law = self.opened.plotted if width >= 30 else None
        wide, tall = width - (width // 4 if law else 0), max(1, height - _FOOT_LINES - bool(law))
        plotted = self._plot and self._plot.law
        if not self.views or self._start is not self.start or plotted is not law:
            self._cursor = None
            self._run(self._new_view(wide, tall), wide, tall, law)
        view = self.views[0]
        if self._shows_speeds and not view.overlay and (particles := self._particles()):
            lens.show_speeds(view, particles)
        lens.keep_in_sight(view, self.time, wide)
        lines = self.picture(view, wide, tall)
        if self._cursor:
            lines = self._cursor.mark(lines, view, self.time)
            self.on_enter_do("paint", self._paint)
        foot = [self._legend(view, width - 1), facts(self._status(view), width - 1)]
        if self._plot:
            times = view.row_times(self.time, tall)[:: view.painter.rows_per_line]
            plot = view.arrange(self._plot.lines(times, width - wide), self.time, tall, self.sweeps)
            lines = beside(lines, wide, plot, gap=0)
            foot.insert(0, self._plot.legend(self.time, width - 1))
        return lines + [[Span(" "), *line] for line in foot[max(0, tall + len(foot) - height) :]]

    def _run(self, view: View, width: int, height: int, law: Invariant | None) -> None:
        self._orbit = OrbitWatch(view.history)
        history, seam = view.history, SeamWatch(self.start, self.rule)
        if seam.needed:
            history.watchers.append(lambda: seam.look(history[history.last][None], history.last))
        self._seam = seam
        self._plot = SidePlot(law, view.history) if law else None
        self.begin([view], width, height)

    def _particles(self) -> Particles | None:
        verdict = self.explorer.verdict_job().result if self.rule.states.values else None
        try:
            return Particles(verdict.flux) if verdict and verdict.flux else None
        except LimitError:
            return None

    @property
    def sweeps(self) -> bool:
        return super().sweeps and not self._cursor

    def _new_view(self, width: int, height: int) -> View:
        rule, self._start = self.rule, self.start
        rows = height * Painter.for_rule(rule, self.look, self.explorer.as_glyphs).rows_per_line
        shape = shape_for(self._start, rule, _STEPS_WITH_ROOM, (rows, width))
        limits.SHOWN_CELLS.enforce(math.prod(shape))
        cells = self._start.build_on(rule.states, shape)
        view = View(History(rule, cells), self.look)
        # A handful of cells, such as a counterexample, is easier to read enlarged.
        tallest = cells.shape[-2] if cells.ndim > 1 else 8
        while (
            view.zoom > CLOSEST_ZOOM
            and min(width // cells.shape[-1], rows // tallest) >= 2 * view.grow
        ):
            view.zoom -= 1
        view.centre(width, height)
        return view

    def _legend(self, view: View, width: int) -> Line:
        start, size = self.start, view.shape[-1]
        notes = [f"{size_text(view.shape)} cells" if view.shape != (1,) else "1 cell"]
        if view.left or view.columns_in(self.picture_size[0]) < size:
            notes[0] += f", shown from column {view.left}"
        if self.opened.counterexample:
            notes.append("a counterexample (esc leaves it)")
        elif start.cells is None:
            notes += [f"density {start.share(self.rule.q):.2g}", f"seed {start.seed}"]
        about = [Span(f"  {', '.join(notes)} ", "muted")] if width >= 60 else []
        # Naming every state matters more, where that is possible at all.
        fits = view.painter.names_all
        if fits(width) and not fits(width - line_width(about)) and not self.opened.counterexample:
            about = []
        room = width - line_width(about)
        return [*fit(view.painter.legend(room), room), *about]

    def _status(self, view: View) -> list[Line]:
        items = [self.clock_item()]
        if self._cursor:
            items.append(self._cursor.describe(view, self.time))
        if self._seam.warning(self.time):
            items.append([Span(f"reached the seam at t={self._seam.time}", "unsure")])
        items += [lens.describe(view, self.time), self._total(view.history)]
        if (found := self._orbit.closure) and found.transient + found.shifted_period <= self.time:
            items.append([Span(closure_text(found))])
        if view.layer:
            items.append([Span(f"slice {', '.join(map(str, view.layer))}"), Span(" <>", "key")])
        return [*items, self.zoom_item(), self.speed_item()]

    def _total(self, history: History) -> Line:
        states = self.rule.states
        if states.values is None:
            return [Span("no total without numbers (see 6)", "muted")]
        now = states.total(history[self.time])
        change = now - states.total(history.start)
        note = Span(f" ({change:+})", "no" if change else "muted")
        if not change and self.explorer.verdict_job().result:
            note = Span(" (unchanged)", "muted")
        return [Span(f"total {now}"), *([note] if self.time else [])]

    def hints(self) -> list[str]:
        hints = super().hints()
        if self._cursor:
            hints = ["enter paint", "←↑↓→ move", "[] brush", "esc done", "f follow"]
        elif self.views and lens.followed(self.views[0]):
            hints = [*hints[:2], "←→ other particle", "esc done", "x export"]
        useless = [] if self._particles() else ["c speeds", "f follow", "m mutate"]
        useless += ["n new rule"] * (self.rule.dimension > 1)
        return [hint for hint in hints if hint not in useless]

    def check_action(self, action: str, parameters: tuple[Any, ...]) -> bool:
        if action == "slice":
            return bool(self.views) and self.rule.dimension > 2
        if action == "brush":
            return self._cursor is not None
        if action in ("cursor", "export", "mutate", "random_rule", "speeds", "follow"):
            return bool(self.views)
        return super().check_action(action, parameters)

    def action_play(self) -> None:
        self._cursor = None
        super().action_play()

    def action_zoom(self, change: int) -> None:
        self._cursor = None
        super().action_zoom(change)
        if self.views[0].zoom > 0:
            self._shows_speeds = False
            lens.clear(self.views[0])

    def action_move(self, across: int, down: int) -> None:
        if self._cursor:
            self.seek(self._cursor.move(across, down, self.views[0], self.time, self.picture_size))
        elif across and self.views and (line := lens.followed(self.views[0])):
            line.number += across
        else:
            super().action_move(across, down)

    def action_slice(self, change: int) -> None:
        view = self.views[0]
        sizes = view.shape[:-2]
        number = (np.ravel_multi_index(view.layer, sizes) + change) % math.prod(sizes)
        view.layer = tuple(map(int, np.unravel_index(number, sizes)))

    def action_cursor(self) -> None:
        self.leave()
        self.touched, view = True, self.views[0]
        view.zoom = min(view.zoom, 0)
        self._cursor = None if self._cursor else Cursor.in_view(view, self.time, self.picture_size)

    def action_brush(self, change: int) -> None:
        if self._cursor:
            self._cursor.brush = (self._cursor.brush + change) % self.rule.q

    def _require_particles(self) -> Particles:
        self.rule.require_1d("following particles")
        if not (particles := self._particles()):
            raise InputError("Following particles needs a rule that is known to conserve")
        return particles

    def action_speeds(self) -> None:
        self._require_particles()
        self._shows_speeds = not isinstance(self.views[0].overlay, Speeds)
        lens.clear(self.views[0])

    def action_follow(self) -> None:
        view, particles = self.views[0], self._require_particles()
        if lens.followed(view) and not self._cursor:
            lens.clear(view)
            return
        at = self._cursor or Cursor.in_view(view, self.time, self.picture_size)
        lens.follow(view, particles, at.row, at.column)
        self._cursor, self._shows_speeds, self.touched = None, False, True

    def action_star(self) -> None:
        self.explorer.desk.star(self.rule)

    async def action_export(self) -> None:
        from ncca_tui.ui.screens.diagram.exporting import ask_export

        await ask_export(self.explorer.desk, self.views[0], self.time)

    async def action_mutate(self) -> None:
        from ncca_tui.engine.census.variation import mutated

        await self._vary(partial(mutated, self.rule, self.views[0].history.start))

    async def action_random_rule(self) -> None:
        from ncca_tui.engine.census.variation import random_like

        await self._vary(partial(random_like, self.rule))

    async def _vary(self, make: Callable[[int, Progress], Rule]) -> None:
        origin, start = self.opened, self.opened.start

        def take(rule: Rule) -> None:
            if self.opened is origin:
                self.explorer.adopt(replace(rule, initial=start))
                # Chance made it, so no key brings it back. Only the latest of a chain is kept safe.
                origin.handmade &= origin is not self._varied
                self._varied, self.opened.handmade = self.opened, True

        job = self.explorer.launch(partial(make, random.getrandbits(32)))
        await self.explorer.see_through(job, take, announce=True)

    def _paint(self) -> None:
        old, cursor = self.views[0], self._cursor
        assert cursor is not None
        cells = cursor.painted(old, self.time)
        self.keep_start(Start(cells, snug=True))
        view, self._start = View(History(self.rule, cells), self.look), self.opened.start
        view.zoom, view.left, view.top, view.layer = old.zoom, old.left, old.top, old.layer
        self._run(view, *self.picture_size, self._plot.law if self._plot else None)
        self.touched = True
