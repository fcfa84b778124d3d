"""Reading the guest out of a running host, and checking it against the guest itself."""

import numpy as np

from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.running.history import BUDGET_BYTES, History
from ncca_tui.engine.simulation.simulation import Simulation

# A zoomed-out screenful of the universal host is thousands of long rows.
_HOST_BYTES = 160 * 2**20


class Decoder:
    """Owns the host's run. Every n host steps, it decodes a row and compares."""

    def __init__(self, simulation: Simulation, start: Cells) -> None:
        self.simulation = simulation
        budget = _HOST_BYTES if simulation.n > 1 else BUDGET_BYTES
        self.host = History(simulation.host.on_torus(), simulation.pack(start), budget)
        self.guest = History(simulation.guest.on_torus(), start)
        """The rows that were decoded from the host."""
        self.guest.capacity = self.host.capacity + 1
        self.first_mismatch: int | None = None
        self._expected = start
        self.host.watchers.append(self._read)

    def _read(self) -> None:
        steps, partway = divmod(self.host.last, self.simulation.n)
        if partway:
            return
        self._expected = self.simulation.guest.step(self._expected)
        decoded = self.simulation.unpack(self.host[self.host.last], steps)
        if decoded is None or not np.array_equal(decoded, self._expected):
            self.first_mismatch = self.first_mismatch or steps
        self.guest.append(np.zeros_like(self._expected) if decoded is None else decoded)
