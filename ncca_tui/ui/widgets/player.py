"""A screen on which runs play, pause and step."""

import time as clock

from textual.timer import Timer

from ncca_tui.engine.base.errors import InputError, NccaError
from ncca_tui.render.coloring import Coloring
from ncca_tui.render.text import Line, Span
from ncca_tui.render.view import CLOSEST_ZOOM, View
from ncca_tui.ui.keys import Hint, key
from ncca_tui.ui.widgets.flash_guard import FlashGuard
from ncca_tui.ui.widgets.pace import Pace
from ncca_tui.ui.widgets.pane import Pane

SPEEDS = (1, 2, 5, 10, 25, 50, 100, 250, 1000)
_MOST_FRAMES_A_SECOND = 30
_STEPPING_SECONDS = 0.02
# A half-drawn picture would cost a frame of its own, so a key may wait a little longer.
_SEEKING_SECONDS = 0.06
_PROGRESS_SECONDS = 0.25
_DROPPED_FRAMES_OF_A_SLOW_LINK = 5
_NEED_A_RUN = {"play", "step", "speed", "zoom", "rewind"}


class Player(Pane):
    HINTS_AT_STEPPING = True
    BINDINGS = [
        key("space", "play", "Play or pause", "play"),
        key(".", "step(1)", "Step forward", "step"),
        key("comma", "step(-1)", "Step back", "step"),
        key("+ =", "speed(1)", "Play faster"),
        key("-", "speed(-1)", "Play slower"),
        key("left h", "move(-1, 0)", "Move or pan left"),
        key("right l", "move(1, 0)", "Move or pan right"),
        key("home 0", "rewind", "Go back to the start"),
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self.views: list[View] = []
        self.time = 0
        self.speed = 25
        self.picture_size = (1, 1)
        """The columns and lines of the first view, as last drawn."""
        self.touched = False
        """Whether the user has moved in this run; until then, a resize may start it afresh."""
        self._goal = 0.0
        self._timer: Timer | None = None
        self._last_tick = self._last_redraw = 0.0
        self._drawn_time = 0
        self._pace = Pace()
        self._flash_guard = FlashGuard()
        self._shows_played_frame = False
        """Whether playing led to this time. Such a frame may be cropped, even after a pause."""
        self._fitted_size = (0, 0)

    def reset(self) -> None:
        super().reset()
        self.discard_run()

    def discard_run(self) -> None:
        self.views = []
        self._goal = self.time = 0
        self.touched = False
        self._pace = Pace()
        self._flash_guard = FlashGuard()

    def leave(self) -> None:
        self.playing = self._shows_played_frame = False
        self._goal = self.time if self.touched else self._goal

    def escape(self) -> bool:
        if not self.catching_up:
            return False
        self._goal = self.time
        return True

    def draw(self, width: int, height: int) -> list[Line]:
        if self._fitted_size != (width, height) and not self.touched:
            self.discard_run()
        self._fitted_size = (width, height)
        return super().draw(width, height)

    @property
    def catching_up(self) -> bool:
        return not self.playing and self._goal >= self.time + 1

    def require(self, action: str) -> None:
        super().require(action)
        if action in _NEED_A_RUN:
            self.require_run()

    def require_run(self) -> None:
        if not self.views:
            raise InputError("This key is for a run, and none is shown here just now")

    def hints(self) -> list[Hint]:
        hints = [hint for hint in super().hints() if hint.label != "step" or self.HINTS_AT_STEPPING]
        pause = self.hint("pause", "play")
        return [pause if self.playing and hint.label == "play" else hint for hint in hints]

    def begin(self, views: list[View], width: int, height: int) -> None:
        """Show new runs, with a screenful drawn. They all keep the same time."""
        self.discard_run()
        self.views = views
        self.picture_size = (width, height)
        self.restyle()
        self.seek(self.screenful)

    def rows_in(self, height: int) -> int:
        """Return how many rows of the current rule's cells fit into so many lines."""
        coloring = Coloring(self.rule)
        painter = coloring.painter(self.look, self.shell.as_glyphs).with_marks(coloring.marks)
        return height * painter.rows_per_line

    def restyle(self) -> None:
        for view in self.views:
            view.restyle(self.look, self.shell.as_glyphs)

    @property
    def screenful(self) -> int:
        """Return the time at which a diagram first fills its place."""
        view = self.views[0]
        height = self.picture_size[1]
        return max(0, (view.rows_in if len(view.shape) == 1 else view.lane_steps)(height) - 1)

    @property
    def sweeps(self) -> bool:
        return self.shell.sweeps

    @property
    def may_crop(self) -> bool:
        return self.sweeps

    @property
    def _share(self) -> float:
        return self._pace.share if self._shows_played_frame and self.may_crop else 1

    def picture(self, view: View, width: int, height: int) -> list[Line]:
        self.restyle()
        view.share = self._share
        if view is self.views[0]:
            self.picture_size = (width, height)
            self._drawn_time = self.time
        return view.lines(self.time, width, height, self.sweeps)

    def clock_item(self) -> Line:
        symbol = Span("▶ ", "yes") if self.playing else Span("‖ ", "muted")
        note = f" of {int(self._goal)} ({self.key_for('escape')} stops)" if self.catching_up else ""
        time = [symbol, Span(f"t={self.time}", "strong"), Span(note, "unsure")]
        return [*time, Span(" "), *self.crop_item()] if self._share < 1 else time

    def crop_item(self) -> Line:
        way = self.key_for("draw_mode" if self.playing else "step(1)")
        return [Span(f"slow link ({way} shows all)", "unsure")] if self._share < 1 else []

    def speed_item(self) -> Line:
        sweep = ", sweep" if self.sweeps and len(self.views[0].shape) == 1 else ""
        skips = self.playing and self._flash_guard.has_skipped and len(self.views[0].shape) > 1
        note = ", skipping flashes" if skips else sweep
        return [Span(f"{self.speed * self._steps_per_row:,}/s{note}", "muted")]

    @property
    def _steps_per_row(self) -> int:
        return self.views[0].shrink if len(self.views[0].shape) == 1 else 1

    @property
    def _steps_at_once(self) -> int:
        """Return a whole line's steps on a slow link, where half a line costs more to send."""
        view = self.views[0]
        saves = self.shell.link.slow and self.speed >= 10 and len(view.shape) == 1
        return max(1, view.painter.rows_per_line * view.shrink // view.grow) if saves else 1

    def seek(self, time: int) -> None:
        """Go to a time. What takes too long to compute now follows on later ticks."""
        self._shows_played_frame = self.playing
        oldest = max(view.history.first for view in self.views)
        self._goal = max(time, oldest + self.screenful if oldest else 0)
        self._catch_up(_SEEKING_SECONDS)
        self._keep_ticking()

    def _catch_up(self, seconds: float) -> None:
        deadline = clock.monotonic() + seconds
        histories = [view.history for view in self.views]
        goal = int(self._goal)
        if self.playing:
            goal = max(self.time, goal - (goal + 1) % self._steps_at_once)
        try:
            while True:
                behind = min(histories, key=lambda history: history.last)
                if behind.last >= goal:
                    break
                behind.extend()
                if clock.monotonic() > deadline:
                    break
        except NccaError as error:
            self.playing = False
            self._goal = behind.last
            self.shell.say(str(error), "no")
        reached = min(goal, *(history.last for history in histories))
        if self.playing:
            size = self.picture_size
            now = clock.monotonic()
            reached = self._flash_guard.next_time(self.views, size, self.time, reached, now)
        self.time = reached

    def _keep_ticking(self) -> None:
        if self._timer is None and (self.playing or self.catching_up):
            self._last_tick = self._last_redraw = clock.monotonic()
            self._timer = self.set_interval(1 / _MOST_FRAMES_A_SECOND, self._tick)

    def _tick(self) -> None:
        if not self.views or not (self.playing or self.catching_up):
            # A tick may already have been queued when the timer was stopped.
            if self._timer:
                self._timer.stop()
            self._timer = None
            self.shell.repaint()
            return
        now = clock.monotonic()
        if self.playing:
            # A rule that cannot keep up runs as fast as it can, and builds up no debt.
            owed = min(self._goal - self.time, self._steps_at_once + self._flash_guard.held_back)
            rows = min(now - self._last_tick, 0.5) * self.speed
            self._goal = self.time + owed + rows * self._steps_per_row
            if self.shell.link.slow:
                most_steps = self._pace.rows * self._steps_per_row
                self._goal = min(self._goal, self._drawn_time + most_steps)
        self._last_tick = now
        self._catch_up(_STEPPING_SECONDS)
        if self.shell.link.busy:
            self._pace.waits += 1
            if self.shell.link.stalled:
                self._pace.discard_timing()
            if self._pace.waits >= _DROPPED_FRAMES_OF_A_SLOW_LINK and self.playing:
                self.shell.link.slow = True
            return
        if self.catching_up and now - self._last_redraw < _PROGRESS_SECONDS:
            return
        self._last_redraw = now
        rows = max(0, self.time - self._drawn_time) / self._steps_per_row if self.playing else 0
        self._pace.note_frame(rows, self.may_crop)
        self.redraw()

    def action_play(self) -> None:
        if self.playing and self._pace.waits and self.views:
            # Pause on what the user saw, rather than send the frames that were dropped.
            self.time = max(self._drawn_time, *(view.history.first for view in self.views))
        self.playing = not self.playing
        self.touched = self._shows_played_frame = True
        self._pace.discard_timing()
        self._goal = self.time
        self._keep_ticking()

    def action_step(self, steps: int) -> None:
        self.playing = False
        self.touched = True
        self.seek(self.time + steps * self._steps_per_row)

    def action_speed(self, change: int) -> None:
        self.speed = SPEEDS[max(0, min(SPEEDS.index(self.speed) + change, len(SPEEDS) - 1))]
        self.shell.say(f"Speed: {self.speed * self._steps_per_row:,} steps a second")

    def action_rewind(self) -> None:
        self.playing = False
        if any(view.history.first for view in self.views):
            self.discard_run()
        else:
            self.seek(self.screenful)

    def action_move(self, across: int, down: int) -> None:
        if not self.views:
            super().action_move(across, down)
            return
        self.touched = True
        self._shows_played_frame = self.playing
        for view in self.views:
            view.left = (view.left + across * view.columns_in(4)) % view.shape[-1]
            if len(view.shape) > 1:
                view.top = (view.top + down * view.rows_in(2)) % view.shape[-2]
        if down and len(self.views[0].shape) == 1:
            self.playing = False
            target = self.time + down * self.views[0].rows_in(1)
            self.seek(max(target, min(self.time, self.screenful)))

    def action_zoom(self, change: int) -> None:
        view = self.views[0]
        width, height = self.picture_size
        before = view.zoom
        middle = view.left + min(view.columns_in(width), view.shape[-1]) // 2
        view.zoom = max(CLOSEST_ZOOM, view.zoom + change)
        too_long = len(view.shape) == 1 and view.rows_in(height + 2) > view.history.capacity
        if change > 0 and view.zoom > 0 and (too_long or view.shrink * 4 > view.shape[-1]):
            view.zoom = before
            self.shell.say("This is as far out as it goes")
            return
        if view.zoom == before:
            self.shell.say("This is as far in as it goes")
        self.touched = True
        shown = view.columns_in(width)
        view.left = (middle - shown // 2) % view.shape[-1] if shown < view.shape[-1] else 0
        self.seek(max(self.time, self.screenful))

    def zoom_item(self) -> Line:
        view = self.views[0]
        return [Span(f"zoom {view.grow}:{view.shrink}", "muted")] if view.zoom else []
