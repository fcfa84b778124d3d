"""Neighbourhoods by name or by compass points, and their symmetries."""

import itertools

import numpy as np

from ncca_tui.engine.base.errors import InputError, quoted, suggestion
from ncca_tui.engine.space.neighborhood import MOORE, Neighborhood

_COMPASS = dict(zip(("NW", "N", "NE", "W", "C", "E", "SW", "S", "SE"), MOORE.offsets, strict=True))


def _of_points(text: str) -> Neighborhood:
    return Neighborhood(tuple(_COMPASS[point] for point in text.split(".")))


SHAPES = {
    "von-neumann": _of_points("N.W.C.E.S"),
    "hexagonal": _of_points("NW.N.W.C.E.S.SE"),
    "toom": _of_points("N.C.E"),
    "2x2": _of_points("C.E.S.SE"),
    "moore": MOORE,
    "von-neumann-3d": Neighborhood(
        tuple(o for o in itertools.product((-1, 0, 1), repeat=3) if sum(map(abs, o)) <= 1)
    ),
}


def shape_named(text: str) -> Neighborhood:
    """
    >>> shape_named("c.n.e").offsets, shape_named("von Neumann") == shape_named("N.W.C.E.S")
    (((0, 0), (-1, 0), (0, 1)), True)
    """
    letters = "".join(filter(str.isalnum, text.lower().replace("×", "x")))
    for name, shape in SHAPES.items():
        if letters == name.replace("-", ""):
            return shape
    points = text.strip().upper()
    if set(points.split(".")) <= set(_COMPASS):
        return _of_points(points)
    hint = suggestion(text, SHAPES) or f"; use {', '.join(SHAPES)}, or points such as C.N.E.S.W"
    raise InputError(f"there is no shape {quoted(text)}{hint}")


def shape_name(neighborhood: Neighborhood) -> str | None:
    for name, shape in SHAPES.items():
        if shape == neighborhood:
            return name
    point_at = {offset: point for point, offset in _COMPASS.items()}
    if set(neighborhood.offsets) <= set(point_at):
        return ".".join(map(point_at.__getitem__, neighborhood.offsets))
    return None


def symmetries(neighborhood: Neighborhood, reflections: bool) -> list[tuple[int, ...]]:
    """List how the rotations that take the shape onto a copy of itself permute it."""
    dimension = neighborhood.dimension
    maps = [
        np.eye(dimension, dtype=int)[list(axes)] * signs
        for axes in itertools.permutations(range(dimension))
        for signs in itertools.product((1, -1), repeat=dimension)
    ]
    if set(neighborhood.offsets) == set(SHAPES["hexagonal"].offsets):
        turns = [np.linalg.matrix_power([[0, -1], [1, 1]], sixths) for sixths in range(6)]
        maps = turns + [turn[::-1] for turn in turns]
    offsets = np.array(neighborhood.offsets)
    places = {offset: place for place, offset in enumerate(neighborhood.offsets)}
    found = []
    for matrix in maps:
        image = offsets @ matrix
        image += offsets.min(axis=0) - image.min(axis=0)
        moved = [places.get(tuple(offset), -1) for offset in image.tolist()]
        if min(moved) >= 0 and (reflections or np.linalg.det(matrix) > 0):
            found.append(tuple(moved))
    return sorted(set(found))
