"""The names that a rule's formulas may use.

A file's own names come first, then those of states and of fields' values, and last the language's.
So a word that the language gains never changes what an older file means.
"""

import re
from collections import ChainMap
from collections.abc import Collection, Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from ncca_tui.engine.automaton.sources import Source
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.base.rounding import Real
from ncca_tui.engine.bodies.formulas.syntax import KEYWORDS, Parser, Syntax
from ncca_tui.engine.cells.states import States

POSITIONS = ("place", "row", "column", "time", "width", "height")
_HEAD = re.compile(r"\s*(\w+)\s*(?:\(([\w\s,]*)\))?\s*")


class Definition(NamedTuple):
    arguments: tuple[str, ...]
    syntax: Syntax
    line: int


class DimensionLearned(Exception):
    """A formula was read as if on a line, and a later one has shown that the rule is not."""


class Scope:
    def __init__(self, states: States | None = None) -> None:
        self.parameters: dict[str, Fraction] = {}
        self.reals: dict[str, Real] = {}
        """The same, with bounds on their rounding."""
        self.warnings: list[str] = []
        self.states = states
        self.sources: dict[str, Source] = {}
        self.definitions: dict[str, Definition] = {}
        self.dimension: int | None = None
        self.needs_format_3 = False
        self.used: set[str] = set()
        self.used_by_noise: set[str] = set()
        self.used_by_bodies: set[str] = set()
        self.uses: dict[str, set[str]] = {}
        """For each parameter, noise and definition, the names in its formula."""
        self._assumed_line = False

    @property
    def fields(self) -> list[str]:
        return [field.name for field in self.states.fields] if self.states else []

    @property
    def names(self) -> Collection[str]:
        """The file's own names, as a view: there may be thousands, which every formula asks."""
        return self._names_and(self.fields)

    def _names_and(self, *others: Iterable[str]) -> Collection[str]:
        named: list[Any] = [self.parameters, self.sources, self.definitions]
        return ChainMap(*named, *map(dict.fromkeys, others))

    @property
    def constants(self) -> dict[str, set[int]]:
        """The numbers that each name of a state or of a field's value stands for."""
        return {} if self.states is None else _constants(self.states)

    def warn(self, line: int, warning: str | None) -> None:
        if warning:
            self.warnings.append(f"line {line}: {warning}")

    def require_new(self, name: str) -> str:
        if not name.isidentifier() or name in KEYWORDS:
            why = "formulas use that word" if name in KEYWORDS else "use letters, digits and _"
            raise InputError(f"{quoted(name)} cannot be a name; {why}")
        if name in self.names:
            raise InputError(f"the name {quoted(name)} is given twice")
        return name

    def origin(self) -> tuple[int, ...]:
        """Give the offset of the cell itself, on a line unless something has shown otherwise."""
        self._assumed_line |= self.dimension is None
        return (0,) * (self.dimension or 1)

    def learn_dimension(self, dimension: int) -> None:
        if self.dimension is None:
            self.dimension = dimension
            if self._assumed_line and dimension > 1:
                raise DimensionLearned

    def define(self, head: str, text: str, line: int, defined: set[str]) -> None:
        """Add a definition. `defined` has the names of all the file's definitions."""
        match = _HEAD.fullmatch(head)
        if not match:
            raise InputError(
                f"{quoted(head)} should be a name, or a name and arguments as in gap(i)"
            )
        name = self.require_new(match[1])
        arguments = tuple(re.findall(r"\w+", match[2] or ""))
        if len(set(arguments)) < len(arguments) or not set(KEYWORDS).isdisjoint(arguments):
            raise InputError(f"each argument of {name} needs a name of its own, other than x")
        parser = self._parser(text, arguments)
        used = defined & parser.names - set(arguments)
        for other in sorted(other for other in used if other not in self.names):
            which = "itself" if other == name else f"{other}, which is defined later"
            raise InputError(
                f"{name} uses {which}; a definition cannot be recursive, "
                "and may use only earlier ones"
            )
        self.definitions[name] = Definition(arguments, self._parsed(parser, arguments), line)
        self.uses[name] = parser.names

    def parse(self, text: str, *own_names: str) -> Syntax:
        parser = self._parser(text, own_names)
        self.use(parser.names)
        return self._parsed(parser, own_names)

    def names_in(self, text: str) -> set[str]:
        return self._parser(text, ()).names

    def parse_observable(self, text: str) -> tuple[Syntax, Syntax | None]:
        parser = self._parser(text, ())
        self.use(parser.names)
        return parser.parse_observable()

    def closure(self, names: set[str]) -> set[str]:
        """Add all that these names are worked out from."""
        found = set(names)
        for name, others in reversed(self.uses.items()):
            if name in found:
                found |= others
        return found

    def use(self, names: set[str]) -> None:
        """Note that these names shape the rule."""
        self.used |= self.closure(names)

    def _parser(self, text: str, own_names: Collection[str]) -> Parser:
        return Parser(text, self._names_and(self.fields, own_names, self.constants, POSITIONS))

    def _parsed(self, parser: Parser, own_names: Collection[str]) -> Syntax:
        syntax = parser.parse()
        older = self._names_and(self.fields, own_names, parser.loop_variables, KEYWORDS)
        self.needs_format_3 |= parser.has_lists or any(name not in older for name in parser.names)
        return syntax


@lru_cache(4)
def _constants(states: States) -> dict[str, set[int]]:
    pairs = list(zip(states.names or (), states.values or range(len(states)), strict=False))
    pairs += [(name, at) for field in states.fields for at, name in enumerate(field.names)]
    constants: dict[str, set[int]] = {}
    for name, number in pairs:
        constants.setdefault(name, set()).add(number)
    return {name: numbers for name, numbers in constants.items() if name.isidentifier()}
