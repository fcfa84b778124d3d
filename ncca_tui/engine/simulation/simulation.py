"""One rule running inside another."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Cells, cell_type
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.running.runs import advance

DEFAULT_STEPS = 1
DEFAULT_SHIFT = 0


@dataclass(frozen=True, eq=False)
class Simulation(Result):
    """`guest` as a sub-automaton of the <m, n, k> rescaling of `host`.

    Encode a ring, run the host n steps and rotate left by k blocks: that is the encoding of the
    guest's next ring.
    """

    JSON_KEYS = ("m", "n", "k", "encoding")

    guest: Rule
    host: Rule
    blocks: Cells
    """One row of m host cells for each guest state."""
    n: int = DEFAULT_STEPS
    k: int = DEFAULT_SHIFT
    construction: Literal["split", "universal"] | None = None
    """What built the host, if it was not given."""

    @property
    def m(self) -> int:
        return int(self.blocks.shape[1])

    @property
    def encoding(self) -> dict[str, list[Any]]:
        blocks = self.host.states.show(self.blocks).tolist()
        return dict(zip(self.guest.states.labels, blocks, strict=True))

    def encode(self, ring: list[Any]) -> list[Any]:
        """Turn a ring of guest states into the host's ring."""
        cells = _positions(self.guest, ring)
        return list(self.host.states.show(self.pack(cells)).tolist())

    def decode(self, ring: list[Any], steps: int = 0) -> list[Any]:
        """Read the guest's ring out of the host's, after `steps` guest steps of n host steps."""
        cells = _positions(self.host, ring).astype(self.blocks.dtype)
        decoded = self.unpack(cells, steps)
        if decoded is None:
            raise InputError("this ring is not made of the blocks of the encoding")
        return list(self.guest.states.show(decoded).tolist())

    def pack(self, cells: Cells) -> Cells:
        return self.blocks[cells].reshape(*cells.shape[:-1], -1)

    def unpack(self, cells: Cells, steps: int = 0) -> Cells | None:
        """Read the guest's ring, or return None unless every block is one of the encoding."""
        if cells.shape[-1] % self.m:
            return None
        state_of = {block.tobytes(): state for state, block in enumerate(self.blocks)}
        states = [state_of.get(block.tobytes()) for block in cells.reshape(-1, self.m)]
        if None in states:
            return None
        shape = (*cells.shape[:-1], cells.shape[-1] // self.m)
        guest = np.array(states, cell_type(self.guest.q)).reshape(shape)
        return np.roll(guest, -self.k * steps, axis=-1)

    def host_step(self, cells: Cells, progress: Progress = silent) -> Cells:
        """Take one step of the rescaled host."""
        return np.roll(
            advance(self.host.on_torus(), cells, self.n, progress), -self.k * self.m, axis=-1
        )


def _positions(rule: Rule, configuration: list[Any]) -> Cells:
    states = np.array(configuration, object)
    if states.ndim != rule.dimension:
        raise InputError(f"this rule needs a list nested {rule.dimension} deep, with equal rows")
    return np.array(list(map(rule.states.position, states.flat)), np.intp).reshape(states.shape)
