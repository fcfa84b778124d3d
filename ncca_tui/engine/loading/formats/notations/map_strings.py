"""Golly's `MAP…` strings: a two-state table in base 64, lowest neighbourhood first."""

import base64
import re

import numpy as np

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.formats.blank_field import warned_of_filling
from ncca_tui.engine.loading.options import Options, require_known
from ncca_tui.engine.space.neighborhood import MOORE, Neighborhood
from ncca_tui.engine.space.shapes import SHAPES

# A short one must begin in capitals, or a name such as "mapping12" would be taken for it.
FORM = re.compile(r"MAP[A-Za-z0-9+/]{6}(?:==)?(?:/[0-9]{1,9})?|(?i:map)[A-Za-z0-9+/=]{20,}")
_SHAPES = {86: MOORE, 22: SHAPES["hexagonal"], 6: SHAPES["von-neumann"]}
# Where Golly's two-state algorithms put each hexagonal input: they read S SE W C E NW N.
# Its Generations algorithm, which any number of states selects, reads row by row.
_TWO_STATE_HEXAGON = (5, 6, 2, 3, 4, 0, 1)


def read_text(head: str, options: Options) -> Rule:
    require_known(options, {}, "a MAP string")
    for length, shape in _SHAPES.items():
        match = re.fullmatch(rf"([^=]{{{length}}})(?:==)?(?:/([0-9]{{1,9}}))?", head[3:])
        if match:
            q = int(match[2]) if match[2] else None
            return warned_of_filling(_rule_of(match[1], shape, q))
    raise InputError(f"a MAP string has 86, 22 or 6 characters after MAP, not {len(head) - 3:,}")


def _rule_of(digits: str, shape: Neighborhood, q: int | None) -> Rule:
    """Build the rule for these base-64 digits, and the number of states if one follows them."""
    bits = np.unpackbits(np.frombuffer(base64.b64decode(digits + "=="), np.uint8))
    if q is None and shape == SHAPES["hexagonal"]:
        bits = bits.reshape((2,) * len(shape)).transpose(_TWO_STATE_HEXAGON).ravel()
    name = f"MAP{digits}" if q is None else f"MAP{digits}/{q}"
    rule = Rule(States.counting(2), shape, Lookup(2, len(shape), bits), name)
    if q is None or q == 2:
        return rule
    from ncca_tui.engine.loading.formats.notations.generations import with_ageing

    return with_ageing(rule, q, name)


def map_text(rule: Rule) -> str | None:
    """Write the string of a two-state rule that fits in Moore. Its empty state is the dead one."""
    offsets = rule.neighborhood.offsets
    if not rule.uniform or rule.q != 2 or not set(offsets) <= set(MOORE.offsets):
        return None
    dead = rule.states.empty
    cells = np.indices((2,) * 9, np.uint8).reshape(9, -1) ^ dead
    bits = rule.body.apply([cells[MOORE.offsets.index(offset)] for offset in offsets]) != dead
    return "MAP" + base64.b64encode(np.packbits(bits).tobytes()).decode().rstrip("=")
