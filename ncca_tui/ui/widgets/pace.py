"""How much a frame of a playing run may hold, so that little is left to arrive after a pause."""

from collections import deque

_FEWEST_ROWS = 2.0
_MOST_WAITS = 4
_TICKS_AIMED_AT = 3.5
_LEAST_SHARE = 0.02
_PROMPT_FRAMES_TO_GROW = 15


class Pace:
    """It goes by the ticks for which each frame keeps the link busy.

    First a frame gets fewer new rows. If the fewest are still too much, as a whole grid may be,
    only a part of each picture is shown.
    """

    def __init__(self) -> None:
        self.rows = _FEWEST_ROWS
        self.share = 1.0
        """The part of each picture's area."""
        self.waits = 0
        """The ticks for which the last frame has kept the link busy so far."""
        self._rows_sent = 0.0
        self._recent_waits: deque[int] = deque(maxlen=_PROMPT_FRAMES_TO_GROW)

    def resume(self) -> None:
        """The frame before a pause was not timed to its end."""
        self._rows_sent = self.waits = 0

    def note_frame(self, rows: float, may_crop: bool = True) -> None:
        """The link is free, and a frame with so many new rows follows."""
        if self._rows_sent:
            fitting = self._rows_sent * 2 / (self.waits + 1)
            self.rows = max(_FEWEST_ROWS, min(fitting, 2 * self.rows))
            if not may_crop:
                self.share = 1.0
                self._recent_waits.clear()
            elif self._rows_sent <= _FEWEST_ROWS or not self.waits:
                self._fit_share()
        self._rows_sent = rows
        self.waits = 0

    def _fit_share(self) -> None:
        recent = self._recent_waits
        recent.append(self.waits)
        # One slow frame may be a hiccup of the network.
        waits, longer = sorted((recent[-2], recent[-1])) if len(recent) > 1 else (0, 0)
        if waits >= _MOST_WAITS and longer > _MOST_WAITS:
            self.share = max(_LEAST_SHARE, self.share * _TICKS_AIMED_AT / (waits + 1))
            recent.clear()
        elif len(recent) == recent.maxlen and not any(recent):
            self.share = min(1.0, 2 * self.share)
            recent.clear()
