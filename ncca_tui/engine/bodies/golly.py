"""What Golly's tables and trees have in common."""

from collections.abc import Iterable

from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.written import Keys, Section
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.space.neighborhood import Neighborhood, Offset


class GollyBody(Body):
    """It keeps its section, so that a rule too large for a table can still be saved."""

    def __init__(self, q: int, order: list[Offset], section: Iterable[str]) -> None:
        super().__init__(q, len(order))
        self.neighborhood = Neighborhood(tuple(sorted(order)))
        self.places = list(map(self.neighborhood.offsets.index, order))
        """For each input in Golly's order, its place in ours."""
        self._section = Section(tuple(section))

    def written(self, states: States) -> Keys:
        return {"derived": {"construction": "golly", "rule": self._section}}
