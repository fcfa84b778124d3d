"""The keys around a body, as its reader sees them."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ncca_tui.engine.automaton.errors import located
from ncca_tui.engine.automaton.neighborhood import Neighborhood
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.states import States
from ncca_tui.engine.loading.formats.yaml.fields import read_neighborhood, read_states
from ncca_tui.engine.loading.yaml_nodes import Node


@dataclass(eq=False)
class Frame:
    document: Node
    fields: dict[str, Node]
    place: str | None
    read_rule: Callable[[Node], Rule]
    """Reads a rule that stands inside this one."""
    warnings: list[str] = field(default_factory=list)
    _states: tuple[States, States] | None = None

    def states(self, implied: States | None = None) -> States:
        """The file's states, or else those that its body implies."""
        if self._states is None and "states" in self.fields:
            self._states = read_states(self.fields["states"])
        elif self._states is None and implied:
            self._states = (implied, implied)
        if self._states is None:
            raise self.document.error("the rule has no 'states'; add a line such as 'states: 2'")
        return self._states[0]

    def spelled_states(self) -> States:
        """The states as the rest of the file spells them."""
        self.states()
        assert self._states
        return self._states[1]

    def neighborhood(self, implied: Neighborhood | None = None) -> Neighborhood:
        """The file's neighbourhood, or else the one that its body implies."""
        radius = self.fields.get("radius")
        if radius and "neighborhood" in self.fields:
            raise radius.error("give either a radius or a neighborhood, not both")
        if radius:
            with located(line=radius.line):
                reach = radius.integer("the radius", least=0)
                return Neighborhood.window(reach, reach)
        if "neighborhood" in self.fields:
            return read_neighborhood(self.fields["neighborhood"])
        if implied is None:
            raise self.document.error(
                "the rule has no 'neighborhood'; add a line such as 'radius: 1'"
            )
        return implied
