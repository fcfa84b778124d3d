"""The Simulation screen."""

from dataclasses import replace
from functools import partial

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import LimitError, NccaError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.conservation.verdict import Verdict, check
from ncca_tui.engine.simulation.decoding import Decoder
from ncca_tui.engine.simulation.hosts import Host, simulate
from ncca_tui.engine.simulation.simulation import Simulation
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Span, beside, facts, plural
from ncca_tui.render.view import CLOSEST_ZOOM, View
from ncca_tui.render.wording.constructions.simulation import describe_encoding, describe_host
from ncca_tui.ui.keys import key
from ncca_tui.ui.widgets.demonstrating import Demonstrating

_HOST_CELLS_TO_A_COLUMN = 250
_HOST_STEPS_AT_FIRST = 30_000
_FEWEST_GUEST_CELLS = 5


class SimulationPane(Demonstrating):
    TITLE = "Simulation"
    PURPOSE = "Runs a rule (the guest) inside a larger one that conserves (the host)."
    EXAMPLE = "rule-30"
    HELP = """Even a rule that does not conserve can be imitated by one that does. This screen
    builds such a host for your rule, the guest, and runs both to compare them. The guest must
    have one fixed function for every cell and step. (Theorem 4)

    The host really runs, on the right. The rows on the left are decoded from it, and each is
    compared with the guest's own next row. {take} makes the host the current rule.

    Each guest cell is a block of m host cells. A guest step takes n host steps, and the picture
    then lies k blocks further right. A bar marks the guest steps that the host's picture spans.

    The split host is built for this guest: each cell becomes a pair with a fixed sum.

    The universal host is the same rule for every 1D guest. Each block of it spells the guest's
    table, and the bits of the states fly across. Zoom in with {zoom(-1)} to see them pass or fail
    the tests of each row, and the wiper that resets the table."""
    MAIN_KEYS = ("take", "play", "host", "encoding", "guest_step")
    BINDINGS = [
        key("m", "host", "Switch the method: the split or the universal host", "other host"),
        key("space", "play", "Play or pause", "play"),
        key("z", "zoom(1)", "Zoom out from the host", "zoom"),
        key("Z", "zoom(-1)", "Zoom in on the host", "zoom"),
        key("v", "encoding", "Show or hide the encoding", "encoding"),
        key(">", "guest_step", "Run the host for one whole guest step"),
        key("r", "reseed", "Try another random start"),
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self._host: Host = "split"
        self._seed: int | None = None
        self._shows_encoding = False
        self._decoder: Decoder
        self._guest: View

    def reset(self) -> None:
        super().reset()
        self._seed = None

    def escape(self) -> bool:
        shown = self._shows_encoding
        self._shows_encoding = False
        return shown or super().escape()

    def construction(self, width: int, height: int) -> list[Line]:
        host: Host = self._host if self.rule.dimension == 1 else "split"
        job = self.job(host, partial(_build, self.rule, host))
        if job.result is None:
            return self.unfinished(job, width, height)
        simulation, verdict = job.result
        self.on_enter_do("use the host", lambda: self._adopt(simulation))
        page = self.page(width - 2)
        describe_host(page, simulation, verdict)
        if self._shows_encoding:
            describe_encoding(page, simulation)
            return self.scrolled(page.lines, height)
        head = self.scrolled(page.lines[: max(1, height // 4)], height)
        return head + self._side_by_side(simulation, width, height - len(head))

    def _side_by_side(self, simulation: Simulation, width: int, height: int) -> list[Line]:
        narrow = max(1, (width - 2) // 3)
        tall = max(1, height - 3)
        wide = max(1, width - 2 - narrow)
        if not self.views:
            self._begin_run(simulation, narrow, wide, tall)
        host = self.views[0]
        steps = self.time // simulation.n
        guest_title = [Span(" Guest ", "heading")]
        if self.rule.states.weighed:
            total = self.rule.states.total(self._decoder.guest[steps])
            guest_title.append(Span(f"total {total}", "muted"))
        title = [Span("Host ", "heading"), self.total_item(host), Span("  "), *self.zoom_item()]
        right = [title, *self.picture(host, wide, tall), host.painter.legend(wide)]
        left = [guest_title, *self._guest_lines(host, narrow, tall)]
        left.append([Span(" "), *self._guest.painter.legend(narrow)])
        shown = host.columns_in(wide)
        size = host.shape[-1]
        part = [Span(f"{shown:,} of {size:,} host cells", "muted")] if shown < size else []
        status = facts([self.clock_item(), [self._check(steps)], part], width - 1)
        return [*beside(left, narrow + 1, right, gap=1), [Span(" "), *status]]

    def _begin_run(self, simulation: Simulation, narrow: int, wide: int, tall: int) -> None:
        """Start a guest that fills its place, with larger cells if the host would take too long."""
        rows = self.rows_in(tall)
        zoom = 0
        while zoom > CLOSEST_ZOOM and (rows >> -zoom) * simulation.n > _HOST_STEPS_AT_FIRST:
            zoom -= 1
        affordable = max(_FEWEST_GUEST_CELLS, _HOST_CELLS_TO_A_COLUMN * narrow // simulation.m)
        cells = max(1, min(narrow >> -zoom, affordable))
        self._decoder = Decoder(simulation, self.first_cells(cells, tall, self._seed))
        self._guest = View(self._decoder.guest, self.look)
        self._guest.zoom = zoom
        host = View(self._decoder.host, self.look)
        while simulation.n > 1 and 2 * host.columns_in(wide) <= host.shape[0]:
            if 2 * host.rows_in(tall + 2) > host.history.capacity:
                break
            host.zoom += 1
        self.begin([host], wide, tall)
        if simulation.n > 1:
            # The start must still be in the history afterwards.
            most = min(_HOST_STEPS_AT_FIRST, host.history.capacity - 1)
            steps = min((rows >> -zoom) - 1, most // simulation.n)
            self.seek(max(self.screenful, steps * simulation.n))

    def _guest_lines(self, host: View, width: int, height: int) -> list[Line]:
        """Draw the decoded rows. If the scales differ, a bar marks those in the host's picture."""
        simulation = self._decoder.simulation
        guest = self._guest
        guest.restyle(self.look, host.painter.uses_glyphs)
        guest.left = host.left // simulation.m
        guest.top = host.top
        guest.layer = host.layer
        guest.share = host.share
        if simulation.n == 1 and not host.zoom:
            return guest.lines(self.time, width, height, self.sweeps)
        steps = self.time // simulation.n
        lines = guest.lines(steps, width, height, self.sweeps)
        first = guest.line_of(host.times_shown(self.time, height).start // simulation.n - 1)
        last = guest.line_of(steps)
        shown = range(guest.first_line(steps, height), last + 1)
        bar = [[Span("▐", "key")] if line > first or line == last else [] for line in shown]
        return beside(lines, width, guest.arrange(bar, steps, height, self.sweeps), gap=0)

    def require(self, action: str) -> None:
        if action in ("host", "zoom"):
            self.rule.require_1d("the universal host" if action == "host" else "zooming the host")
        if action in ("guest_step", "reseed") or (
            action == "encoding" and not self._shows_encoding
        ):
            self.require_run()
        super().require(action)

    def _check(self, steps: int) -> Span:
        mismatch = self._decoder.first_mismatch
        if mismatch is not None and mismatch <= steps:
            return Span(f"✗ decoding differs at guest step {mismatch}", "no")
        if not steps:
            way = f"{self.key_for('guest_step')} goes there"
            return Span(f"the first step is decoded at t={self._decoder.simulation.n} ({way})")
        return Span(f"✓ decoding matches for {plural(steps, 'guest step')}", "yes")

    def _adopt(self, simulation: Simulation) -> None:
        host = simulation.host
        if self.views:
            host = replace(host, initial=Start(self._decoder.host.start, snug=True))
        self.adopt(host, "diagram")

    def explain(self, page: Page, error: NccaError) -> None:
        super().explain(page, error)
        if isinstance(error, LimitError) and self._host == "universal":
            self.offer(page, "host", "use the split host", aligned=True)

    def action_host(self) -> None:
        self._host = "universal" if self._host == "split" else "split"
        self.try_again()

    def action_guest_step(self) -> None:
        self.leave()
        self.touched = True
        steps = self._decoder.simulation.n
        self.seek((self.time // steps + 1) * steps)

    def action_encoding(self) -> None:
        self.leave()
        self.discard_run()
        self._shows_encoding = not self._shows_encoding

    def action_reseed(self) -> None:
        self._seed = (self._seed or self.document.start.seed) + 1
        self.discard_run()


def _build(guest: Rule, host: Host, progress: Progress) -> tuple[Simulation, Verdict]:
    simulation = simulate(guest, host, progress)
    return simulation, check(simulation.host, progress)
