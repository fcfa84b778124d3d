"""How much a frame of a playing run may hold, so that little is left to arrive after a pause.

The player offers a frame on every tick, and a frame that keeps the link busy makes it wait. Frames
that cause waits get fewer new rows. If the fewest are too much, as in a grid, they are cropped.
"""

from collections import deque

_FEWEST_ROWS = 2.0
_TICKS_OF_A_WHOLE_FRAME = 2
_TICKS_OF_A_CROPPED_FRAME = 3.5
_WAITS_BEFORE_CROPPING = 4
_LEAST_SHARE = 0.02
_PROMPT_FRAMES_TO_GROW = 15


class Pace:
    def __init__(self) -> None:
        self.rows = _FEWEST_ROWS
        """The most new rows that the next frame may have."""
        self.share = 1.0
        """The part of each picture's area that is shown."""
        self.waits = 0
        """The ticks for which the last frame has kept the link busy so far."""
        self._rows_sent = 0.0
        self._could_crop = False
        self._recent_waits: deque[int] = deque(maxlen=_PROMPT_FRAMES_TO_GROW)

    def discard_timing(self) -> None:
        """Ignore the last frame's waits, which a pause or a hiccup of the network has spoilt."""
        self._rows_sent = 0

    def note_frame(self, rows: float, may_crop: bool = True) -> None:
        """Adapt to the time that the last frame took, and begin to time one with so many rows."""
        old_share = self.share
        if self._rows_sent:
            fitting = self._rows_sent * _TICKS_OF_A_WHOLE_FRAME / (self.waits + 1)
            self.rows = max(_FEWEST_ROWS, min(fitting, 2 * self.rows))
            if not (may_crop and self._could_crop):
                self.share = 1.0
            elif self._rows_sent <= _FEWEST_ROWS or not self.waits:
                self._adapt_share()
        self._rows_sent = rows
        self._could_crop = may_crop
        self.waits = 0
        if self.share != old_share:
            # The frame that draws or blanks the margins costs more than those after it.
            self.discard_timing()
            self._recent_waits.clear()

    def _adapt_share(self) -> None:
        """Shrink the picture after late frames, and double it after many prompt ones in a row."""
        self._recent_waits.append(self.waits)
        mean_of_last_two = sum(list(self._recent_waits)[-2:]) / 2
        if mean_of_last_two > _WAITS_BEFORE_CROPPING and self.waits >= _WAITS_BEFORE_CROPPING:
            fitting = self.share * _TICKS_OF_A_CROPPED_FRAME / (self.waits + 1)
            self.share = max(_LEAST_SHARE, fitting)
        elif self._recent_waits.count(0) == _PROMPT_FRAMES_TO_GROW:
            self.share = min(1.0, 2 * self.share)
