"""The keys around a body, as its reader sees them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, located, quoted
from ncca_tui.engine.bodies.formulas.scope import Scope
from ncca_tui.engine.cells.fields import Field
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.formats.yaml.fields import read_field, read_neighborhood, read_states
from ncca_tui.engine.loading.yaml_nodes import Node
from ncca_tui.engine.space.neighborhood import Neighborhood


@dataclass(eq=False)
class Context:
    document: Node
    fields: dict[str, Node]
    place: str | None
    read_rule: Callable[[Node], Rule]
    """Reads a rule that stands inside this one."""
    scope: Scope
    body_keys: set[str] = field(default_factory=set)
    """The keys of all the bodies so far, however deep they lie."""
    base: Rule | None = None
    """The rule that a construction made."""
    _states: tuple[States, States] | None = None

    @property
    def warnings(self) -> list[str]:
        return self.scope.warnings

    def states(self, implied: States | None = None) -> States:
        """Give the file's states, or else those that its body implies."""
        if self._states is None and "states" in self.fields:
            node = self._evaluated(self.fields["states"], "the number of states")
            self._states = read_states(node)
        elif self._states is None and "fields" in self.fields:
            self._states = (self._of_fields(self.fields["fields"]),) * 2
        elif self._states is None and implied:
            self._states = (implied, implied)
        if self._states is None:
            raise self.document.error("the rule has no 'states'; add a line such as 'states: 2'")
        return self._states[0]

    def _of_fields(self, node: Node) -> States:
        fields: list[Field] = []
        for key, value in node.pairs("'fields'"):
            with located(line=key.line):
                name = self.scope.require_new(key.text("the name of a field"))
                if any(name == earlier.name for earlier in fields):
                    raise InputError(f"the field {quoted(name)} is given twice")
                fields.append(read_field(name, self._evaluated(value, f"the size of {name}")))
        with located(line=node.line):
            if not fields:
                raise InputError("there are no fields")
            return States.of_fields(fields)

    def spelled_states(self) -> States:
        """Give the states as the rest of the file spells them."""
        self.states()
        assert self._states
        return self._states[1]

    def _evaluated(self, node: Node, what: str) -> Node:
        """Replace a size that is a formula in the parameters by its value."""
        names = re.findall(r"\w+", str(node.value)) if node.is_text else []
        if self.scope.parameters.keys().isdisjoint(names):
            return node
        from ncca_tui.engine.bodies.formulas.reading import constants_of

        with located(line=node.line):
            return Node(node.line, str(*constants_of(node.text(what), self.scope, what, [{}])))

    def _evaluated_offsets(self, node: Node) -> Node:
        if isinstance(node.value, str):
            return self._evaluated(node, "an offset")
        parts = [
            part if node.is_mapping and not at % 2 else self._evaluated_offsets(part)
            for at, part in enumerate(node.value)
        ]
        return Node(node.line, parts, node.is_mapping)

    def given_neighborhood(self) -> Neighborhood | None:
        radius = self.fields.get("radius")
        if radius and "neighborhood" in self.fields:
            raise radius.error("give either a radius or a neighborhood, not both")
        if radius:
            with located(line=radius.line):
                reach = self._evaluated(radius, "the radius").integer("the radius", least=0)
                return Neighborhood.window(reach, reach)
        given = self.fields.get("neighborhood")
        return read_neighborhood(self._evaluated_offsets(given)) if given else None

    def neighborhood(self, implied: Neighborhood | None = None) -> Neighborhood:
        """Give the file's neighbourhood, or else the one that its body implies."""
        neighborhood = self.given_neighborhood() or implied
        if neighborhood is None:
            raise self.document.error(
                "the rule has no 'neighborhood'; add a line such as 'radius: 1'"
            )
        return neighborhood

    def inner(self, node: Node, fields: dict[str, Node]) -> "Context":
        """Make the context for one body of a schedule, which may have its own neighbourhood."""
        self.states()
        shapes = ("radius", "neighborhood")
        inherited = () if fields.keys() & shapes else shapes
        outer = {key: self.fields[key] for key in inherited if key in self.fields}
        return replace(self, document=node, fields=outer | fields)
