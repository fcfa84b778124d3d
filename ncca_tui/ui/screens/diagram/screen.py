"""The Diagram screen."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from ncca_tui.engine.base.errors import InputError, LimitError
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.particles.tracking import Particles
from ncca_tui.engine.running.history import History
from ncca_tui.engine.running.orbits import OrbitWatch
from ncca_tui.engine.running.plane import SeamWatch
from ncca_tui.engine.running.runs import seam_of_marks
from ncca_tui.render.coloring import Coloring
from ncca_tui.render.text import Line, Span, beside, facts, printable
from ncca_tui.render.view import View
from ncca_tui.render.wording.orbit import closure_text
from ncca_tui.ui.keys import Hint, key, with_keys
from ncca_tui.ui.screens.diagram import counterexample, opening, particle_overlays
from ncca_tui.ui.screens.diagram.cell_cursor import Cursor
from ncca_tui.ui.screens.diagram.footer import legend_line, total_item, watch_balances
from ncca_tui.ui.screens.diagram.painting import Painting
from ncca_tui.ui.screens.diagram.rule_changer import RuleChanger
from ncca_tui.ui.screens.diagram.start_chooser import StartChooser
from ncca_tui.ui.widgets.player import Player

if TYPE_CHECKING:
    from ncca_tui.engine.conservation.verdict import Verdict
    from ncca_tui.render.sideplot import SidePlot, Sums

_FOOT_LINES = 2


class DiagramPane(Player):
    TITLE = "Diagram"
    HELP = """Watch the rule run on a ring, with time going down. A rule in two dimensions plays
    as a grid, and one in more as a slice.

    Up and down scroll through time, and left and right pan around the ring. The recent past is
    kept; {rewind} starts again from t=0.

    {cursor} brings a cursor that reads the state of any cell. {take} then paints that cell, and the
    row that it is in becomes the start, which is saved with the rule. {line} paints a line, {clear}
    clears all, and {go_back} undoes a stroke.

    {field} colours a rule with fields by each of them in turn. Marks tinge their cells.

    {mutate} and {random_rule} change the rule and keep the start, so that the difference shows.
    {go_back} walks back.

    Once the orbit closes, the status line gives its transient and period, and the shorter period
    after which the cells come back shifted."""
    MAIN_KEYS = ("play", "reseed", "cursor", "speeds", "export")
    BINDINGS = [
        key("space", "play", "Play or pause", "play"),
        key(".", "step(1)", "Step forward", "step"),
        key("r", "reseed", "Start from other random cells", "reseed"),
        key("v", "field", "Colour the cells by the next field", "field"),
        key("c", "speeds", "Colour the particles by the jump that they make next", "speeds"),
        key("M", "mutate", "Change the rule a little, so that it still conserves", "mutate"),
        key("p", "cursor", "Read and paint cells with a cursor", "paint"),
        key("x", "export", "Export the run as PNG, SVG, GIF, text, CSV or NumPy", "export"),
        key("F", "follow", "Follow a particle; with the cursor, the one under it", "follow"),
        key("f", "flow", "Go on to the flow against density", "flow"),
        key("n", "random_rule", "Take a random conserving rule of the same shape", "new rule"),
        key("V", "compare", "Compare with another rule, run from the same start"),
        key("#", "quantities", "Plot the rule's quantities beside the run", "quantities"),
        key("*", "star", "Star the rule, or take its star away"),
        key("z", "zoom(1)", "Zoom out", "zoom"),
        key("Z", "zoom(-1)", "Zoom in", "zoom"),
        key(">", "slice(1)", "Show the next slice"),
        key("<", "slice(-1)", "Show the previous slice"),
        *StartChooser.BINDINGS,
        *Painting.BINDINGS,
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self._painting = Painting(self, self._run_again)
        self.parts = [StartChooser(self, self._painting.end), RuleChanger(self), self._painting]
        self._start: Start | None = None
        self._orbit: OrbitWatch
        self._seam: SeamWatch
        self._balances: Mapping[int, tuple[int, int] | None] = {}
        self._plot: SidePlot | None = None
        self._shows_speeds = False
        self._field: str | None = None

    def reset(self) -> None:
        super().reset()
        self._field = None

    @property
    def _cursor(self) -> Cursor | None:
        return self._painting.cursor

    def undo(self, again: bool = False) -> bool:
        return self._painting.undo(again)

    @property
    def escapes_at_once(self) -> bool:
        return self.document.measured_run is not None or self.document.is_measured_point

    def escape(self) -> bool:
        if self._painting.end() or super().escape():
            return True
        self._shows_speeds = False
        if self.views and particle_overlays.clear(self.views[0]):
            return True
        document = self.document
        run = document.measured_run
        shown = document.plotted or document.counterexample or run
        document.plotted = document.counterexample = document.measured_run = None
        if run or document.is_measured_point:
            self.shell.workspace.leave_measured_point()
            self.shell.show("measure")
        return shown is not None

    @property
    def start(self) -> Start:
        return self.document.shown_start

    def content(self, width: int, height: int) -> list[Line]:
        law = self.document.plotted if width >= 30 else None
        margin = counterexample.MARGIN if self.document.counterexample and width >= 50 else 0
        wide = width - (width // 4 if law else margin)
        tall = max(1, height - _FOOT_LINES - bool(law))
        plotted = self._plot and self._plot.sums
        if not self.views or self._start is not self.start or plotted is not law:
            self._painting.reset()
            self._run(self._new_view(wide, tall), wide, tall, law)
        view = self.views[0]
        particles = self._particles() if self._shows_speeds and not view.overlay else None
        if particles:
            particle_overlays.show_speeds(view, particles)
        particle_overlays.keep_in_sight(view, self.time, wide)
        lines = self.picture(view, wide, tall)
        if self._cursor:
            lines = self._cursor.mark(lines, view, self.time)
            self.on_enter_do("paint", self._painting.paint)
        foot = [self._legend(view, width - 1), facts(self._status(view), width - 1)]
        if self._plot:
            plot = self._plot.beside(view, self.time, (width - wide, tall), self.sweeps)
            lines = beside(lines, wide, plot, gap=0)
            foot.insert(0, self._plot.legend(self.time, width - 1))
        elif margin:
            assert self.document.witness
            totals = counterexample.totals(self.document.witness, view, self._copies(view))
            marks = counterexample.total_marks(view, self.time, tall, totals, self.sweeps)
            lines = beside(lines, min(wide, view.shape[-1] * view.grow), marks, gap=0)
        return lines + [[Span(" "), *line] for line in foot[max(0, tall + len(foot) - height) :]]

    def _copies(self, view: View) -> int:
        """Count how often a counterexample is repeated."""
        witness = self.document.witness if self.document.counterexample else None
        cells = witness.cells if witness and not witness.in_the_open else None
        return 1 if cells is None else int(view.history.start.size // cells.size)

    def _run(self, view: View, width: int, height: int, law: "Sums | None") -> None:
        view.coloring = Coloring(self.rule, self._field)
        self._orbit = OrbitWatch(view.history)
        history = view.history
        seam = SeamWatch(self.start, self.rule)
        if seam.needed:
            history.watchers.append(lambda: seam.look(history[history.last][None], history.last))
        self._seam = seam
        self._balances = watch_balances(history)
        self._plot = None
        if law:
            from ncca_tui.render.sideplot import SidePlot

            self._plot = SidePlot(law, view.history)
        self.begin([view], width, height)
        if self.document.counterexample and not history.last:
            history.extend()

    def _particles(self) -> Particles | None:
        verdict = self.verdict_job().result if self.rule.states.weighed else None
        try:
            return self._particles_of(verdict) if verdict else None
        except (InputError, LimitError):
            return None

    def _particles_of(self, verdict: "Verdict") -> Particles:
        verdict.proved_rule.schedule.require_fit(self.views[0].shape)
        return Particles(verdict.proved_rule)

    @property
    def sweeps(self) -> bool:
        return super().sweeps and not self._cursor

    @property
    def may_crop(self) -> bool:
        return super().may_crop and not (self.views and particle_overlays.followed(self.views[0]))

    def _new_view(self, width: int, height: int) -> View:
        self._start = self.start
        witness = self.document.witness if self.document.counterexample else None
        room = (self.rows_in(height), width)
        view = View(opening.new_history(self.document, self.start, witness, room), self.look)
        opening.fit_in(view, room, height)
        if self.document.measured_run and not witness:
            opening.show_whole(view, width, height)
        return view

    def _legend(self, view: View, width: int) -> Line:
        note = ""
        if self.document.counterexample:
            copies = f" ×{self._copies(view)}" * (self._copies(view) > 1)
            note = f"a counterexample{copies} ({self.key_for('escape')} leaves it)"
        elif self.document.measured_run:
            run = self.document.measured_run
            label = ", ".join(filter(None, (run.label, f"after {run.warmup:,} steps")))
            note = f"{label} ({self.key_for('escape')} goes back)"
        return legend_line(view, self.start, width, self.picture_size[0], note)

    def _status(self, view: View) -> list[Line]:
        items = [self.clock_item()]
        if self._cursor:
            items.append(self._cursor.describe(view, self.time))
        if seam_of_marks(view.history.rule, view.shape):
            items.append([Span("the marks' period does not fit", "unsure")])
        if self._seam.warning(self.time):
            items.append([Span(f"reached the seam at t={self._seam.time}", "unsure")])
        items += [particle_overlays.describe(view, self.time), self._total(view.history)]
        if self.rule.states.fields and not view.overlay and (view.zoom <= 0 or self._field):
            items.append([Span(f"coloured by {printable(view.coloring.subject)}", "muted")])
        found = self._orbit.closure
        if found and found.transient + found.shifted_period <= self.time:
            items.append([Span(closure_text(found))])
        if self.rule.schedule.period > 1:
            items.append([Span(f"phase {view.history.phase(self.time)}", "muted")])
        if view.layer:
            keys = Span(f" {self.key_for('slice(-1)', 'slice(1)')}", "key")
            items.append([Span(f"slice {', '.join(map(str, view.layer))}"), keys])
        return [*items, self.zoom_item(), self.speed_item()]

    def _total(self, history: History) -> Line:
        if not self.rule.states.weighed:
            text = with_keys("no total without numbers (see {show('relabel')})", self.all_keys)
            return [Span(text, "muted")]
        copies = self._copies(self.views[0])
        conserves = bool(self.verdict_job().result)
        return total_item(history, self.time, copies, conserves, self._balances.get(self.time))

    def hints(self) -> list[Hint]:
        if self._cursor:
            return self._painting.hints()
        hints = super().hints()
        if self.views and particle_overlays.followed(self.views[0]):
            other = self.hint("other particle", "move(-1, 0)", "move(1, 0)")
            return [*hints[:2], other, self.hint("done", "escape"), self.hint("export", "export")]
        return hints

    def require(self, action: str) -> None:
        super().require(action)
        rule = self.rule
        if action in ("slice", "export", "speeds", "follow", "field"):
            self.require_run()
        if action == "slice" and rule.dimension < 3:
            raise InputError("Slices are for rules in three or more dimensions")
        if action == "field" and not rule.states.fields:
            raise InputError("This rule's states have no fields to colour by")
        if action == "quantities" and not rule.quantities:
            raise InputError("This rule names no quantities; Relabel finds some")
        if action == "flow":
            self.require_conserving("A flow")
        if action == "follow":
            rule.require_1d("following one particle")
            if self.views[0].history.rule.boundary:
                raise InputError("Following one particle needs a ring, and this rule has ends")
        if action in ("speeds", "follow"):
            self.require_conserving("Following particles")
            Particles(rule)  # It refuses too many particles in a cell.

    def action_flow(self) -> None:
        self.shell.show("measure")

    def action_play(self) -> None:
        self.shell.say(self._painting.end())
        super().action_play()

    def action_zoom(self, change: int) -> None:
        self.shell.say(self._painting.end())
        super().action_zoom(change)
        if self.views[0].zoom > 0:
            self._shows_speeds = False
            particle_overlays.clear(self.views[0])

    def action_move(self, across: int, down: int) -> None:
        line = particle_overlays.followed(self.views[0]) if self.views else None
        if across and line:
            line.number += across
        else:
            super().action_move(across, down)

    def action_slice(self, change: int) -> None:
        view = self.views[0]
        sizes = view.shape[:-2]
        number = (np.ravel_multi_index(view.layer, sizes) + change) % math.prod(sizes)
        view.layer = tuple(map(int, np.unravel_index(number, sizes)))

    def action_field(self) -> None:
        view = self.views[0]
        view.coloring = view.coloring.next()
        self._field = view.coloring.field
        self._shows_speeds = False
        particle_overlays.clear(view)

    def action_quantities(self) -> None:
        from ncca_tui.render.sideplot import named_sums

        self.document.plotted = None if self.document.plotted else named_sums(self.rule.quantities)

    def action_speeds(self) -> None:
        self._shows_speeds = not self._shows_speeds
        particle_overlays.clear(self.views[0])

    def action_follow(self) -> None:
        view = self.views[0]
        if particle_overlays.followed(view) and not self._cursor:
            particle_overlays.clear(view)
            return
        at = self._cursor or Cursor.in_view(view, self.time, self.picture_size)
        verdict = self.verdict_job().result
        assert verdict
        particle_overlays.follow(view, self._particles_of(verdict), at.row, at.column)
        self._painting.reset()
        self._shows_speeds = False
        self.touched = True

    async def action_export(self) -> None:
        from ncca_tui.ui.screens.diagram.exporting import ask_export

        await ask_export(self.shell, self.views[0], self.time)

    def _run_again(self) -> None:
        """Run from a start that painting has changed, and keep the part that is in sight."""
        old = self.views[0]
        view = self._new_view(*self.picture_size)
        if view.shape == old.shape:
            view.zoom, view.left, view.top, view.layer = old.zoom, old.left, old.top, old.layer
        self._run(view, *self.picture_size, self._plot.sums if self._plot else None)
        if len(view.shape) > 1:
            self.seek(0)
        self.touched = True
