"""The @TABLE section: transitions with variables and symmetries."""

import itertools
import math
import re
from collections.abc import Collection, Iterator, Mapping
from typing import ClassVar

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.written import ANY, KEEP
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, spell
from ncca_tui.engine.base.errors import InputError, located, quoted, suggestion
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.bodies.transitions import Transitions
from ncca_tui.engine.loading.formats.golly.section import Lines, state_count
from ncca_tui.engine.loading.formats.golly.symmetries import ORDERS, SYMMETRIES, images

_DESCRIPTORS = ("n_states", "neighborhood", "symmetries")
_VARIABLE = re.compile(r"var\s", re.IGNORECASE)


def read_table(lines: Lines) -> tuple[Transitions, list[str]]:
    """Read a table, with warnings about what Golly would pass over in silence."""
    reader = TableReader()
    reader.read_all(lines)
    return reader.finish(text for _, text in lines), reader.warnings


def _choice(text: str, choices: Collection[str], what: str) -> str:
    for choice in choices:
        if choice.lower() == text.lower():
            return choice
    hint = suggestion(text, choices) or f"; it may be {', '.join(choices)}"
    raise InputError(f"unknown {what} {quoted(text)}{hint}")


class TableReader:
    SYMMETRIES: ClassVar[Mapping[str, Collection[str]]] = SYMMETRIES

    def __init__(self) -> None:
        self.warnings: list[str] = []
        self.q = 0
        self._neighborhood = ""
        self.symmetry = ""
        self._variables: dict[str, tuple[int, ...]] = {}
        self._sets: dict[frozenset[int], int] = {}
        self._blocks: list[Array] = []
        self.rows = 0

    def read_all(self, lines: Lines) -> None:
        for number, text in lines:
            with located(line=number):
                self._read(text, number)

    def _read(self, text: str, number: int) -> None:
        name, colon, value = map(str.strip, text.partition(":"))
        if colon and name[:1].isalpha() and "," not in name:
            self._describe(name.lower().replace("bour", "bor"), value)
            return
        self.require_descriptors()
        if _VARIABLE.match(text):
            name, *members = re.findall(r"[^\s={},]+", text[3:]) or [""]
            if not members:
                raise InputError("a variable is written as var a={0,1}")
            states = (state for member in members for state in self._states(member))
            self._variables[name] = tuple(dict.fromkeys(states))
        else:
            self.transition(text, number)

    def _describe(self, name: str, value: str) -> None:
        name = _choice(name, _DESCRIPTORS, "descriptor")
        if name != "symmetries" and (self.rows or self._variables):
            raise InputError(f"{name} must come before the variables and transitions")
        if name == "n_states":
            self.q = state_count(value)
        elif name == "neighborhood":
            if re.match("square4|triangular", value, re.IGNORECASE):
                raise InputError(
                    f"ncca cannot run the neighborhood {quoted(value)}; "
                    "Golly's RuleTableToTree script makes a rule that emulates it"
                )
            self._neighborhood = _choice(value, [*self.SYMMETRIES], "neighborhood")
            self.symmetry = ""
        elif not self._neighborhood:
            raise InputError("the neighborhood must come before the symmetries")
        else:
            self.symmetry = _choice(value, self.SYMMETRIES[self._neighborhood], "symmetry")

    def require_descriptors(self) -> None:
        given = (self.q, self._neighborhood, self.symmetry)
        for name, value in zip(_DESCRIPTORS, given, strict=True):
            if not value:
                raise InputError(f"the table needs a line '{name}:' before its transitions")

    def _states(self, word: str) -> tuple[int, ...]:
        if word in self._variables:
            return self._variables[word]
        if word.isascii() and word.isdigit() and len(word) < 10 and int(word) < self.q:
            return (int(word),)
        hint = "" if word.isdigit() else suggestion(word, self._variables)
        raise InputError(f"{quoted(word)} is not a variable or a state 0..{self.q - 1}{hint}")

    def _set(self, states: Collection[int]) -> int:
        return self._sets.setdefault(frozenset(states), len(self._sets))

    def entries(self, text: str) -> list[str]:
        words = text.replace(",", " ").split()
        return list(words[0]) if len(words) == 1 and self.q <= 10 else words

    def bindings(self, words: list[str], results: int) -> Iterator[dict[str, tuple[int, ...]]]:
        """Yield the states that each word allows, once for each value of the repeated variables."""
        choices = {word: self._states(word) for word in words}
        # Golly varies the first name in the alphabet fastest, which decides between symmetries.
        bound = sorted((word for word in choices if words.count(word) > 1), reverse=True)
        for result in words[-results:]:
            if result not in words[:-results] and len(choices[result]) > 1:
                raise InputError(f"the result {quoted(result)} is a variable that no input uses")
        limits.TRANSITIONS.enforce(self.rows + math.prod(len(choices[word]) for word in bound))
        for states in itertools.product(*(choices[word] for word in bound)):
            yield choices | {word: (state,) for word, state in zip(bound, states, strict=True)}
            limits.TRANSITIONS.enforce(self.rows)

    def transition(self, text: str, number: int) -> None:
        size = len(ORDERS[self._neighborhood]) + 1
        words = self.entries(text)
        if len(words) < size:
            raise InputError(f"this transition has {len(words)} entries, and it needs {size}")
        if words[size:] and len(self.warnings) < 20:
            self.warnings.append(f"line {number}: only the first {size} entries count, as in Golly")
        *inputs, result = words[:size]
        for choices in self.bindings(words[:size], results=1):
            row = [self._set(choices[word]) for word in inputs]
            self._add(images(row, self._neighborhood, self.symmetry), choices[result][0])

    def _add(self, rows: list[tuple[int, ...]] | Array, result: int) -> None:
        block = np.full((len(rows), len(rows[0]) + 1), result, np.int32)
        block[:, :-1] = rows
        self._blocks.append(block)
        self.rows += len(rows)

    def finish(self, lines: Iterator[str]) -> Transitions:
        self.require_descriptors()
        order = ORDERS[self._neighborhood]
        anything = self._set(range(self.q))
        for state in range(self.q):
            self._add([(self._set([state]), *[anything] * (len(order) - 1))], state)
        sets = np.zeros((len(self._sets), self.q), bool)
        for members, index in self._sets.items():
            sets[index, list(members)] = True
        return Transitions(order, lines, sets, np.concatenate(self._blocks))


def table_lines(rule: Rule, progress: Progress) -> Iterator[str]:
    """Write the rule's own patterns, or else every neighbourhood that changes its cell."""
    own = rule.neighborhood.offsets
    name, order = next(item for item in ORDERS.items() if set(own) <= set(item[1]))
    yield from ("@TABLE", f"n_states:{rule.q}", f"neighborhood:{name}", "symmetries:none")
    free = "abcdefghi"[: len(order)]
    yield from (f"var {letter}={{{','.join(map(str, range(rule.q)))}}}" for letter in free)
    for pattern, result in _rows(rule, progress):
        at = dict(zip(own, pattern, strict=True))
        words = [
            letter if at.get(offset, ANY) == ANY else str(at[offset])
            for offset, letter in zip(order, free, strict=True)
        ]
        yield ",".join((*words, words[0] if result == KEEP else str(result)))


def _rows(rule: Rule, progress: Progress) -> Iterator[tuple[tuple[int, ...], int]]:
    rows = (rule.body.written(rule.states) or {}).get("table")
    if rows:
        yield from rows.results
        if rows.default not in (None, KEEP):
            yield (ANY,) * rule.n, rows.default
        return
    table = rule.body.table(progress)
    centre = rule.neighborhood.centre
    changing = np.arange(table.size, dtype=np.int32)
    if centre is not None:
        changing = changing[table != changing // rule.q ** (rule.n - 1 - centre) % rule.q]
    limits.TRANSITIONS.enforce(len(changing))
    yield from ((spell(word, rule.q, rule.n), int(table[word])) for word in changing.tolist())
