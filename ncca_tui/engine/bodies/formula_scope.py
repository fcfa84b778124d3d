"""The names that a rule's formulas may use: parameters, noise and named formulas."""

import re
from fractions import Fraction
from typing import NamedTuple

from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.bodies.formula_syntax import KEYWORDS, Parser, Syntax

_HEAD = re.compile(r"\s*(\w+)\s*(?:\(([\w\s,]*)\))?\s*")


class Definition(NamedTuple):
    arguments: tuple[str, ...]
    syntax: Syntax
    names: set[str]
    line: int


class Scope:
    def __init__(self) -> None:
        self.parameters: dict[str, Fraction] = {}
        self.probabilities: dict[str, Fraction] = {}
        self.definitions: dict[str, Definition] = {}
        self.used: set[str] = set()

    @property
    def names(self) -> list[str]:
        return [*self.parameters, *self.probabilities, *self.definitions]

    def require_new(self, name: str) -> str:
        if not name.isidentifier() or name in KEYWORDS:
            why = "formulas use that word" if name in KEYWORDS else "use letters, digits and _"
            raise InputError(f"{quoted(name)} cannot be a name; {why}")
        if name in self.names:
            raise InputError(f"the name {quoted(name)} is given twice")
        return name

    def define(self, head: str, text: str, line: int, later: list[str]) -> None:
        """Add a definition. `later` are the heads of those that follow."""
        match = _HEAD.fullmatch(head)
        if not match:
            raise InputError(
                f"{quoted(head)} should be a name, or a name and arguments as in gap(i)"
            )
        name = self.require_new(match[1])
        arguments = tuple(re.findall(r"\w+", match[2] or ""))
        if len(set(arguments)) < len(arguments) or not set(KEYWORDS).isdisjoint(arguments):
            raise InputError(f"each argument of {name} needs a name of its own, other than x")
        parser = Parser(text, [*self.names, *arguments])
        ahead = {name, *(other.partition("(")[0].strip() for other in later)} - set(arguments)
        for other in sorted(ahead & parser.names - set(self.names)):
            which = "itself" if other == name else f"{other}, which is defined later"
            raise InputError(
                f"{name} uses {which}; a definition cannot be recursive, "
                "and may use only earlier ones"
            )
        self.definitions[name] = Definition(arguments, parser.parse(), parser.names, line)

    def parse(self, text: str, *own_names: str) -> Syntax:
        parser = Parser(text, [*self.names, *own_names])
        self.used |= parser.names
        for name, definition in reversed(self.definitions.items()):
            if name in self.used:
                self.used |= definition.names
        return parser.parse()
