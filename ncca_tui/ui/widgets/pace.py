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
        self._could_crop = False
        self._recent_waits: deque[int] = deque(maxlen=_PROMPT_FRAMES_TO_GROW)

    def discard_timing(self) -> None:
        """A pause, or a hiccup of the network, says nothing about the cost of the last frame."""
        self._rows_sent = 0

    def note_frame(self, rows: float, may_crop: bool = True) -> None:
        """The link is free, and a frame with so many new rows follows."""
        share = self.share
        if self._rows_sent:
            fitting = self._rows_sent * 2 / (self.waits + 1)
            self.rows = max(_FEWEST_ROWS, min(fitting, 2 * self.rows))
            if not (may_crop and self._could_crop):
                self.share = 1.0
            elif self._rows_sent <= _FEWEST_ROWS or not self.waits:
                self._recent_waits.append(self.waits)
                self.share = self._fitting_share()
        self._rows_sent = rows
        self._could_crop = may_crop
        self.waits = 0
        if self.share != share:
            # The frame that draws or blanks the margins costs more than those after it.
            self.discard_timing()
            self._recent_waits.clear()

    def _fitting_share(self) -> float:
        recent = list(self._recent_waits)
        if sum(recent[-2:]) > 2 * _MOST_WAITS and self.waits >= _MOST_WAITS:
            return max(_LEAST_SHARE, self.share * _TICKS_AIMED_AT / (self.waits + 1))
        if len(recent) == _PROMPT_FRAMES_TO_GROW and not any(recent):
            return min(1.0, 2 * self.share)
        return self.share
