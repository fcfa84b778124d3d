"""Recipes for a first configuration."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells, cell_type
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.randomness import small_integers, stable_generator
from ncca_tui.engine.cells.scattering import packed_size, spaced_out, weights_with_total
from ncca_tui.engine.cells.states import States

ROOM = (20, 64)
"""The rows and columns of a torus that nothing else gives a size."""


@dataclass(frozen=True, eq=False)
class Start:
    """Given cells in the middle of an empty torus, or else seeded random ones.

    A size that is None is left to whoever shows the result.
    """

    cells: Cells | None = None
    width: int | None = None
    height: int | None = None
    """The size of every axis but the last."""
    density: float | None = None
    """The share of cells that are not empty; by default all states are equally common."""
    seed: int = 0
    """It fixes the noise of the run too."""
    snug: bool = False
    """Whether the given cells are the whole torus unless a size says otherwise."""
    on_plane: bool = False
    """Whether the cells are meant for an endless plane along the axes that have no size."""
    has_edges: bool = False
    """Whether their file gives dead edges to the axes that have a size."""
    corner: tuple[int, ...] | None = None
    """Where the cells begin on a torus of the given size, if not in its middle."""
    fill: int | None = None
    """The state around the cells, if it is not the empty one."""
    mix: tuple[tuple[int, Fraction], ...] = ()
    """The only states that a random start scatters, each with its share."""
    warnings: tuple[str, ...] = ()
    """What the reader of these cells had to assume."""
    total: int | None = None
    """The exact total of a random start, in place of a density."""
    spacing: int = 1
    """The least distance between two particles of a random start, as for long cars."""

    def __post_init__(self) -> None:
        for name, size in (("width", self.width), ("height", self.height)):
            if size is not None and size < 1:
                raise InputError(f"the {name} must be at least 1, not {size}")
        if self.density is not None and not 0 <= self.density <= 1:
            raise InputError(
                f"the occupancy ('density') must be between 0 and 1, not {self.density:g}"
            )
        if self.spacing < 1:
            raise InputError(f"the spacing must be at least 1, not {self.spacing}")
        if (self.density or 0) * self.spacing > 1:
            most = f"{1 / self.spacing:.4g}"
            raise InputError(f"with the spacing {self.spacing}, the density is at most {most}")
        if self.seed < 0:
            raise InputError(f"the seed must be 0 or more, not {self.seed}")

    @property
    def is_stated(self) -> bool:
        """Tell whether it says anything about the cells, and not only about their number."""
        given = (self.cells, self.density, self.total)
        return any(each is not None for each in given) or bool(
            self.seed or self.mix or self.spacing > 1
        )

    def adjusted(
        self,
        width: int | None = None,
        height: int | None = None,
        density: float | None = None,
        seed: int | None = None,
        keep_cells: bool = False,
        noisy: bool = False,
        total: int | None = None,
    ) -> "Start":
        """Change whatever is given. A density, a total or a seed asks for random cells."""
        changes = {"width": width, "height": height, "density": density, "seed": seed}
        given: dict[str, Any] = {key: value for key, value in changes.items() if value is not None}
        if (width or self.width, height or self.height) != (self.width, self.height):
            given["corner"] = None
        if density is not None and total is not None:
            raise InputError("both a density and a total say how full the start is; keep one")
        fills = density is not None or total is not None
        if fills:
            given |= {"density": density, "total": total}
        seeds_only_noise = keep_cells and noisy
        if fills or (seed is not None and not seeds_only_noise):
            if keep_cells:
                what = "a density or a seed" if total is None else "a total"
                raise InputError(f"{what} is for random cells, not for given ones")
            given |= {"cells": None, "snug": False, "on_plane": False, "fill": None, "warnings": ()}
            if (density or 0) * self.spacing > 1:
                given["spacing"] = 1
                given["warnings"] = (
                    f"particles are {self.spacing} cells long, so above the density "
                    f"{1 / self.spacing:.4g} they overlap in the start",
                )
        elif not keep_cells and self.cells is not None and (width or height):
            # A rule's own start gives way to a smaller torus: its middle is kept.
            sizes = (height,) * (self.cells.ndim - 1) + (width,)
            given["cells"] = self.cells[tuple(map(_middle, self.cells.shape, sizes))]
        return replace(self, **given)

    def with_empty(self, states: States, empty: int) -> "Start":
        """Keep the share of every state in a mix, though another state now counts as empty."""
        if not self.mix or empty == states.empty:
            return self
        occupancy = Fraction(str(self.share(states)))
        total = sum(share for _, share in self.mix)
        shares = {state: occupancy * share / total for state, share in self.mix}
        shares[states.empty] = 1 - occupancy
        occupancy = 1 - shares.pop(empty, Fraction(0))
        mix = tuple((state, share / occupancy) for state, share in shares.items() if share)
        return replace(self, density=float(occupancy), mix=mix)

    def warned(self, warning: str) -> "Start":
        """Add one more thing that the reader of these cells had to assume."""
        return replace(self, warnings=(*self.warnings, warning))

    def shape(self, dimension: int, room: tuple[int, int]) -> tuple[int, ...]:
        """Return the size of the torus, given the rows and columns that there is room for."""
        rows, columns = room
        if dimension > 2:
            rows = columns = max(2, min(rows, columns, int(2 ** (15 / dimension))))
        default = (rows,) * (dimension - 1) + (columns,)
        if self.cells is not None:
            given = self.cells.shape
            default = given if self.snug else tuple(map(max, default, given))
        asked = self.sizes(dimension)
        return tuple(size or fallback for size, fallback in zip(asked, default, strict=True))

    def sizes(self, dimension: int) -> tuple[int | None, ...]:
        """Return the size that was asked for along each axis."""
        return (self.height,) * (dimension - 1) + (self.width,)

    def surrounding(self, states: States) -> int:
        return states.empty if self.fill is None else self.fill

    def require_fit(self, shape: tuple[int, ...]) -> None:
        limits.CELLS.enforce(math.prod(shape))
        if self.cells is not None and any(np.greater(self.cells.shape, shape)):
            raise InputError(
                f"the start is {size_text(self.cells.shape)} cells, "
                f"which does not fit in {size_text(shape)}"
            )

    def require_possible(self, states: States, shape: tuple[int, ...]) -> None:
        """Refuse a start that cannot be built, without building one that plainly can."""
        self.require_fit(shape)
        if self.total is not None or self.spacing > 1:
            self.build_on(states, shape)

    def build(self, states: States, dimension: int, room: tuple[int, int] = ROOM) -> Cells:
        return self.build_on(states, self.shape(dimension, room))

    def build_on(
        self, states: States, shape: tuple[int, ...], tile: tuple[int, ...] = (1,)
    ) -> Cells:
        """Build the torus. Given cells begin at the corner of a tile, to meet their bodies."""
        self.require_fit(shape)
        torus = np.full(shape, self.surrounding(states), cell_type(len(states)))
        if self.cells is None:
            self._scatter(torus.reshape(-1), states)
            return torus
        corner = self.corner or np.subtract(shape, self.cells.shape) // 2 // tile * tile
        torus[tuple(map(slice, corner, np.add(corner, self.cells.shape)))] = self.cells
        return torus

    def share(self, states: States) -> float:
        """Give the occupancy. By default all states, or all kinds of particle, are as common."""
        if self.density is not None:
            return self.density
        kinds = states.fields[0].size if states.starts_need_first_field else len(states)
        return (1 - 1 / kinds) / self.spacing

    def _scatter(self, cells: Cells, states: States) -> None:
        random = stable_generator(self.seed)
        if self.total is None:
            particles = self._particles(cells, states, random)
        else:
            particles = self._particles_with_total(self.total, cells, states, random)
        packed = cells[: packed_size(cells.size, len(particles), self.spacing)]
        packed[: len(particles)] = particles
        random.shuffle(packed)
        if self.spacing > 1:
            line = spaced_out(packed, states.empty, self.spacing)
            cells[:] = np.roll(line, random.randint(self.spacing))

    def _particles(self, cells: Cells, states: States, random: "np.random.RandomState") -> Cells:
        # An exact count, so that a traffic model runs at the very density asked for.
        share = self.share(states) if states.scattered else 0
        count = min(round(share * cells.size), cells.size // self.spacing)
        if self.mix:
            return in_proportion(self.mix, count)
        others = np.array(states.scattered, cells.dtype)
        return others[small_integers(random, len(others), count, cells.dtype)]

    def _particles_with_total(
        self, total: int, cells: Cells, states: States, random: "np.random.RandomState"
    ) -> Cells:
        """Draw a weight for each cell, and give those that are not empty a state of that weight."""
        weights = states.weights()
        shares = dict(self.mix) or dict.fromkeys(states.scattered, Fraction(1))
        levels = sorted({weights[state] for state in (states.empty, *shares)})
        drawn = Counter(weights_with_total(levels, cells.size, total, random).tolist())
        del drawn[weights[states.empty]]
        particles = [np.zeros(0, cells.dtype)]
        for weight, count in sorted(drawn.items()):
            alike = [(state, share) for state, share in shares.items() if weights[state] == weight]
            particles.append(in_proportion(alike, count))
        return np.concatenate(particles)


def in_proportion(mix: Sequence[tuple[int, Fraction]], count: int) -> Cells:
    """List so many states, with each as near to its share as can be."""
    states, shares = zip(*mix, strict=True)
    wanted = [share * count / sum(shares) for share in shares]
    counts = list(map(math.floor, wanted))
    for at in sorted(range(len(mix)), key=lambda at: counts[at] - wanted[at])[
        : count - sum(counts)
    ]:
        counts[at] += 1
    return np.repeat(states, counts)


def _middle(length: int, wanted: int | None) -> slice:
    kept = min(length, wanted or length)
    return slice((length - kept) // 2, (length + kept) // 2)


def size_text(shape: tuple[int, ...]) -> str:
    return "x".join(map(str, shape))
