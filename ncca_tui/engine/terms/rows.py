"""A program on long rows of cells, where terms that differ only by a shift are worked out once."""

import threading
from collections.abc import Callable, Hashable, Mapping
from functools import lru_cache, partial

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.terms.evaluation import COMPARING, Call, Gather, LookUp, Program

_CELLS_AT_ONCE = 2**16


class _Machine:
    """A program for rows of one length. Every array is made once, and calls only fill them."""

    def __init__(self, program: Program, length: int, before: int, after: int) -> None:
        self._program = program
        self._length = length
        self._arrays = {register: self._new() for register in program.variables}
        self.inputs = {row: self._arrays[register] for register, row in program.variables.items()}
        self._full: dict[int, Array] = {}
        self._places = np.arange(length)
        self._targets = np.empty(length, np.intp)
        self.calls: list[Callable[[], object]] = []
        free: list[Array] = []
        for call, spent in zip(program.calls, program.spent, strict=True):
            self._arrays[call.register] = free.pop() if free else self._new()
            self._add(call)
            free += [self._arrays[register] for register in spent - program.variables.keys()]
        count = length - before - after
        self.results = [
            self._view(at, before + start, count, True) for at, start in program.results
        ]

    def _new(self) -> Array:
        return np.empty(self._length, self._program.kind)

    def _view(self, register: int, start: int, count: int, spread: bool) -> Array:
        """View part of a register. A number becomes a row only if it is to be `spread`."""
        number = self._program.numbers.get(register)
        if number is None:
            return self._arrays[register][start : start + count]
        if spread and register not in self._full:
            self._full[register] = np.full(self._length, number, number.dtype)
        return self._full[register][:count] if spread else number

    def _add(self, call: Call) -> None:
        function, operands, register = call
        count = self._length - self._program.spans[register]
        # NumPy has no quick loop for the minimum of an array and one number.
        spread = function in (np.minimum, np.maximum)
        arguments = [self._view(*operand, count, spread) for operand in operands]
        out = self._arrays[register][:count]
        if isinstance(function, LookUp):
            table = np.array(function.numbers, out.dtype)
            self.calls.append(partial(table.take, arguments[0], None, out, "clip"))
        elif isinstance(function, Gather):
            targets = self._targets[:count]
            stride = np.array([function.stride])
            source, start = operands[1]
            self.calls += [
                partial(np.multiply, arguments[0], stride, targets),
                partial(np.add, targets, self._places[start : start + count], targets),
                partial(self._arrays[source].take, targets, None, out, "clip"),
            ]
        elif function in COMPARING.values() and out.itemsize == 1:
            self.calls.append(partial(function, *arguments, out.view(bool)))
        elif spread:
            self.calls.append(partial(function, *arguments, out=out))
        else:
            self.calls.append(partial(function, *arguments, out))


class RowProgram:
    """Each row begins `before` places ahead of the first result, and ends `after` past the last."""

    def __init__(self, program: Program, before: int, after: int) -> None:
        self.rows = list(program.variables.values())
        self._margin = before + after
        # The app steps one rule on several threads, which must not share their arrays.
        self._machine = lru_cache(6)(lambda length, _: _Machine(program, length, before, after))

    def run(self, rows: Mapping[Hashable, Array], length: int) -> list[Array]:
        """Work out the roots. The arrays that it gives hold only until the next call."""
        count = length - self._margin
        at_once = max(_CELLS_AT_ONCE, 4 * self._margin)
        pieces = -(-count // at_once)
        piece = -(-count // pieces)
        machine = self._machine(piece + self._margin, threading.get_ident())
        results = machine.results
        if pieces > 1:
            results = [np.empty(count, result.dtype) for result in results]
        for first in range(0, count, piece):
            first = min(first, count - piece)
            for row, array in machine.inputs.items():
                array[:] = rows[row][first : first + len(array)]
            for call in machine.calls:
                call()
            if pieces > 1:
                for whole, part in zip(results, machine.results, strict=True):
                    whole[first : first + piece] = part
        return results
