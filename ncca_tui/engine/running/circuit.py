"""A two-state rule as a short list of bitwise operations."""

import numpy as np

from ncca_tui.engine.base.arrays import Cells

Gate = tuple[np.ufunc, int, int]
ZERO = 0
ONE = 1
FIRST_INPUT = 2
_EITHER = 2
"""An entry of a truth table that no input reaches."""


class Circuit:
    """Wires are numbered: the constants, the inputs, and then one for each gate."""

    def __init__(self, table: Cells, n: int, centre: int | None) -> None:
        self._first_gate = FIRST_INPUT + n
        self._wires: dict[Gate, int] = {}
        self._built: dict[tuple[bytes, int], int] = {}
        inputs = list(range(FIRST_INPUT, self._first_gate))
        results = [self._choose(table.astype(np.uint8), inputs)]
        by_count = _by_count(table, n, centre)
        if by_count is not None:
            self._built.clear()
            own = [inputs.pop(centre)] if centre is not None else []
            results.append(self._choose(by_count, [*self._count(inputs)[::-1], *own]))
        self.result = min(results, key=lambda wire: len(self._needed(wire)))
        self.gates = self._needed(self.result)
        """Each gate by the wire that it drives, in an order in which they can be run."""

    def _gate(self, operation: np.ufunc, a: int, b: int) -> int:
        gate = (operation, min(a, b), max(a, b))
        return self._wires.setdefault(gate, self._first_gate + len(self._wires))

    def _needed(self, result: int) -> dict[int, Gate]:
        needed = {result}
        for (_, a, b), wire in reversed(self._wires.items()):
            needed |= {a, b} if wire in needed else set()
        return {wire: gate for gate, wire in self._wires.items() if wire in needed}

    def _count(self, wires: list[int]) -> list[int]:
        """Count the wires that are 1, in binary digits from the least significant."""
        digits = []
        while wires:
            carries = []
            while len(wires) > 1:
                a, b, *wires = wires
                total = self._gate(np.bitwise_xor, a, b)
                carry = self._gate(np.bitwise_and, a, b)
                if wires:
                    third = wires.pop(0)
                    more = self._gate(np.bitwise_and, total, third)
                    total = self._gate(np.bitwise_xor, total, third)
                    carry = self._gate(np.bitwise_or, carry, more)
                wires.append(total)
                carries.append(carry)
            digits.append(wires[0])
            wires = carries
        return digits

    def _choose(self, table: Cells, wires: list[int]) -> int:
        """Split on the first wire. Equal halves of the table are built once."""
        for constant in (ZERO, ONE):
            if (table != 1 - constant).all():
                return constant
        key = (table.tobytes(), len(wires))
        if key not in self._built:
            low, high = table.reshape(2, -1)
            if (low + high != 1).all():
                self._built[key] = self._choose(np.minimum(low, high), wires[1:])
            else:
                self._built[key] = self._select(wires[0], low, high, wires[1:])
        return self._built[key]

    def _select(self, wire: int, low: Cells, high: Cells, rest: list[int]) -> int:
        off = self._choose(low, rest)
        if (low + high == 1).all():
            return wire if off == ZERO else self._gate(np.bitwise_xor, wire, off)
        on = self._choose(high, rest)
        if off == ZERO:
            return wire if on == ONE else self._gate(np.bitwise_and, wire, on)
        if on == ONE:
            return self._gate(np.bitwise_or, wire, off)
        difference = off if on == ZERO else self._gate(np.bitwise_xor, off, on)
        return self._gate(np.bitwise_xor, off, self._gate(np.bitwise_and, wire, difference))


def _by_count(table: Cells, n: int, centre: int | None) -> Cells | None:
    """Index the table by live neighbours and then the cell, if nothing else matters."""
    words = np.arange(table.size)
    others = n if centre is None else n - 1
    places = np.bitwise_count(words).astype(int)
    if centre is not None:
        own = words >> (n - 1 - centre) & 1
        places = 2 * (places - own) + own
    short = np.full(1 << (others.bit_length() + n - others), _EITHER, np.uint8)
    short[places] = table
    return short if (short[places] == table).all() else None
