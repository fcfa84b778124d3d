"""A row of bits in which a circuit reads each input a fixed distance away."""

import operator
from collections.abc import Callable
from functools import partial

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.running.circuit import FIRST_INPUT, Circuit

_WORD = np.dtype("<u8")
_OPERATORS: dict[np.ufunc, Callable[[int, int], int]] = {
    np.bitwise_and: operator.and_,
    np.bitwise_or: operator.or_,
    np.bitwise_xor: operator.xor,
}


class InInteger:
    """For short rows, where a call to NumPy costs more than the work."""

    def __init__(self, circuit: Circuit, distances: list[int], words: int) -> None:
        self._size = 8 * words
        self._ones = (1 << 64 * words) - 1
        self._state = 0
        self._distances = list(enumerate(distances, FIRST_INPUT))
        self._result = circuit.result
        self._gates = [(wire, _OPERATORS[op], a, b) for wire, (op, a, b) in circuit.gates.items()]
        self._wires = dict(enumerate((0, self._ones)))

    def load(self, packed: bytes) -> None:
        self._state = int.from_bytes(packed, "little")

    def step(self) -> None:
        state = self._state
        wires = self._wires
        for wire, distance in self._distances:
            wires[wire] = state >> distance if distance >= 0 else state << -distance
        for wire, operation, a, b in self._gates:
            wires[wire] = operation(wires[a], wires[b])
        self._state = wires[self._result] & self._ones

    def packed(self) -> bytes:
        return self._state.to_bytes(self._size, "little")


class InArrays:
    """For long rows. Every array is made once, and a step is a list of calls that fill them."""

    def __init__(self, circuit: Circuit, distances: list[int], words: int) -> None:
        self._program: list[Callable[[], object]] = []
        self._wire_up(circuit, self._inputs(distances, words))

    def _inputs(self, distances: list[int], size: int) -> list[Array]:
        """Make a view for each input. Those whole words apart share the shifting of bits."""
        places = [divmod(distance, 64) for distance in distances]
        guard = max(abs(words) for words, _ in places) + 1
        whole = np.zeros(size + 2 * guard, _WORD)
        shifted = {0: whole}
        self._state = whole[guard:-guard]
        spill = whole[1:].copy()
        for bits in {bits for _, bits in places} - {0}:
            shifted[bits] = moved = spill.copy()
            self._program += [
                partial(np.right_shift, whole[:-1], np.array(bits, _WORD), moved),
                partial(np.left_shift, whole[1:], np.array(64 - bits, _WORD), spill),
                partial(np.bitwise_or, moved, spill, moved),
            ]
        return [shifted[bits][guard + words :][:size] for words, bits in places]

    def _wire_up(self, circuit: Circuit, inputs: list[Array]) -> None:
        """List the calls, reusing each array once it is free to keep it in the cache."""
        wires = dict(enumerate([np.array(0, _WORD), np.array(2**64 - 1, _WORD), *inputs]))
        last_use = {wire: user for user, (_, *pair) in circuit.gates.items() for wire in pair}
        free: list[Array] = []
        for wire, (operation, a, b) in circuit.gates.items():
            done = (old for old in {a, b} if old >= FIRST_INPUT + len(inputs))
            free += [wires[old] for old in done if last_use[old] == wire]
            wires[wire] = free.pop() if free else np.empty_like(self._state)
            self._program.append(partial(operation, wires[a], wires[b], wires[wire]))
        self._program.append(partial(np.copyto, self._state, wires[circuit.result]))

    def load(self, packed: bytes) -> None:
        self._state[:] = np.frombuffer(packed, _WORD)

    def step(self) -> None:
        for operation in self._program:
            operation()

    def packed(self) -> bytes:
        return self._state.tobytes()
