"""The @TREE section: a decision diagram that reads one neighbour at each level."""

from collections.abc import Iterator

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import InputError, located, quoted, suggestion
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.bodies.tree import Tree
from ncca_tui.engine.loading.formats.golly.section import (
    Lines,
    leading_integer,
    offsets,
    state_count,
)
from ncca_tui.engine.loading.text import integer

ORDERS = {4: offsets("N W E S C"), 8: offsets("NW NE SW SE N W E S C")}
_HEADER = ("num_states", "num_neighbors", "num_nodes")


def read_tree(lines: Lines) -> Tree:
    q, neighbors, count = _header(lines)
    order = ORDERS[neighbors]
    depths: list[int] = []
    nodes = []
    for number, text in lines[len(_HEADER) :]:
        with located(line=number):
            depth, *children = _node(text, q, len(order), depths)
        depths.append(depth)
        nodes.append(children)
    if len(nodes) != count:
        raise InputError(f"num_nodes is {count}, but the tree has {len(nodes)} nodes")
    if depths[-1] != len(order):
        raise InputError(f"the last node must have the depth {len(order)}", line=lines[-1][0])
    return Tree(order, ("@TREE", *(text for _, text in lines)), np.array(nodes, np.int32))


def _node(text: str, q: int, n: int, depths: list[int]) -> list[int]:
    depth, *children = (
        int(word) if word.isdecimal() and len(word) < 10 else integer(word, "an entry", 0)
        for word in text.split()
    )
    if len(children) != q or not 1 <= depth <= n:
        raise InputError(f"a node is a depth from 1 to {n}, and then {q} entries")
    if depth == 1 and max(children) >= q:
        raise InputError(f"{max(children)} is not one of the states 0..{q - 1}")
    for child in children if depth > 1 else ():
        if child >= len(depths) or depths[child] != depth - 1:
            raise InputError(f"node {child} is not an earlier node of depth {depth - 1}")
    return [depth, *children]


def _header(lines: Lines) -> tuple[int, int, int]:
    found: dict[str, int] = {}
    for number, text in lines[: len(_HEADER)]:
        name, _, value = map(str.strip, text.lower().partition("="))
        with located(line=number):
            if name not in _HEADER or name in found:
                missing = [key for key in _HEADER if key not in found]
                hint = suggestion(name, missing) or f"; {missing[0]}= should come first"
                raise InputError(f"unexpected {quoted(text)}{hint}")
            is_states = name == "num_states"
            found[name] = state_count(value) if is_states else leading_integer(value, name)
            if name == "num_neighbors" and found[name] not in ORDERS:
                raise InputError("num_neighbors must be 4 or 8")
    if len(found) < len(_HEADER):
        raise InputError(f"a tree begins with {', '.join(_HEADER)}")
    return found["num_states"], found["num_neighbors"], found["num_nodes"]


def tree_lines(rule: Rule, progress: Progress) -> Iterator[str]:
    """Write the tree of a 2D rule of radius 1, merging equal nodes from the bottom up."""
    own = rule.neighborhood.offsets
    order = ORDERS[4 if set(own) <= set(ORDERS[4]) else 8]
    axes = [own.index(offset) for offset in order if offset in own]
    below = rule.body.table(progress).reshape((rule.q,) * rule.n).transpose(axes).ravel()
    lines: list[str] = []
    first = 0
    for depth, offset in enumerate(reversed(order), start=1):
        progress("Building the tree", depth / len(order))
        nodes, below = _distinct_rows(below.reshape(-1, rule.q if offset in own else 1))
        limits.FILE_BYTES.enforce(2 * rule.q * (len(lines) + len(nodes)), "the tree is too large")
        children = np.broadcast_to(nodes, (len(nodes), rule.q)).astype(np.int64) + first
        first = len(lines)
        lines += [f"{depth} {' '.join(map(str, node))}" for node in children.tolist()]
    header = (rule.q, len(order) - 1, len(lines))
    yield from ("@TREE", *map("{}={}".format, _HEADER, header), *lines)


def _distinct_rows(rows: Array) -> tuple[Array, Array]:
    """Find the different rows, and which of them each row is."""
    rows = np.ascontiguousarray(rows)
    numbers: dict[bytes, int] = {}
    which = np.empty(len(rows), np.int32)
    for start in range(0, len(rows), 2**16):
        keys = rows[start : start + 2**16].view(f"V{rows[0].nbytes}").ravel().tolist()
        which[start : start + len(keys)] = [numbers.setdefault(key, len(numbers)) for key in keys]
        limits.FILE_BYTES.enforce(2 * len(numbers) * rows.shape[1], "the tree is too large")
    return np.frombuffer(b"".join(numbers), rows.dtype).reshape(len(numbers), -1), which
