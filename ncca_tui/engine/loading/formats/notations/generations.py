"""Generations: a two-state rule whose cells, instead of dying, age through further states."""

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.formats.golly.tree import ORDERS, read_tree


def with_ageing(rule: Rule, q: int, name: str) -> Rule:
    """Add ageing states to a two-state rule, as one of Golly's trees, which needs no table."""
    if not 2 <= q <= limits.GOLLY_STATES.most:
        raise InputError(
            f"a Generations rule has 2 to {limits.GOLLY_STATES.most} states, not {q:,}"
        )
    own = rule.neighborhood.offsets
    order = ORDERS[4 if set(own) <= set(ORDERS[4]) else 8]
    table = rule.table
    nodes: dict[str, int] = {}

    def node(alive: tuple[int, ...]) -> int:
        """Add the node that follows these neighbours, and give its number. The cell comes last."""
        if len(alive) < len(order) - 1:
            dead = node((*alive, 0))
            children = [dead, node((*alive, 1)), *[dead] * (q - 2)]
        else:
            born, survives = (
                table[tuple((*alive, cell)[order.index(at)] for at in own)] for cell in (0, 1)
            )
            children = [born, 1 if survives else 2 % q, *((age + 1) % q for age in range(2, q))]
        line = " ".join(map(str, (len(order) - len(alive), *children)))
        return nodes.setdefault(line, len(nodes))

    node(())
    head = [f"num_states={q}", f"num_neighbors={len(order) - 1}", f"num_nodes={len(nodes)}"]
    body = read_tree(list(enumerate([*head, *nodes], start=1)))
    body.golly_name = name
    return Rule(States.counting(q), body.neighborhood, body, name)
