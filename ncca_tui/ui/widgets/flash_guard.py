"""Choosing the frames of a playing run so that it never flashes more than three times a second.

A frame that would flash is passed over for a later one that does not, so a rule that inverts its
cells plays two steps at a time. Where there is none, the picture first stands still for a while.
"""

from collections.abc import Sequence

from ncca_tui.render.flashing import flashes
from ncca_tui.render.view import View

_SECONDS_BEFORE_A_FLASH = 0.34
_FRAMES_TRIED = 8


class FlashGuard:
    def __init__(self) -> None:
        self.held_back = 0
        """The steps by which the picture is behind the run."""
        self.has_skipped = False
        self._changed_at = float("-inf")

    def next_time(
        self, views: Sequence[View], size: tuple[int, int], shown: int, reached: int, now: float
    ) -> int:
        """Choose the time to show, between the one that is shown and the latest."""
        time = reached
        is_kept = all(view.history.first <= shown for view in views)
        if reached > shown and is_kept and now - self._changed_at < _SECONDS_BEFORE_A_FLASH:
            time = _latest_calm(views, size, shown, reached)
        if time != shown:
            self._changed_at = now
        self.held_back = reached - time
        self.has_skipped |= time < reached
        return time


def _latest_calm(views: Sequence[View], size: tuple[int, int], shown: int, reached: int) -> int:
    before = [view.luminance(shown, *size) for view in views]
    for time in range(reached, max(shown, reached - _FRAMES_TRIED), -1):
        after = (view.luminance(time, *size) for view in views)
        if not any(map(flashes, before, after)):
            return time
    return shown
