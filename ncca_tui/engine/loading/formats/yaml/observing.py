"""The keys for where a rule runs and what is watched: `boundary`, `quantities`, `observe`."""

from ncca_tui.engine.automaton.boundary import Boundary, End
from ncca_tui.engine.automaton.observable import Observable
from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.base.errors import located, quoted
from ncca_tui.engine.loading.boundaries import boundary_of, is_periodic, unknown_state
from ncca_tui.engine.loading.formats.yaml.context import Context
from ncca_tui.engine.loading.yaml_nodes import Node


def read_boundary(context: Context, dimension: int) -> Boundary:
    node = context.fields.get("boundary")
    if node is None:
        return context.base.boundary if context.base else ()
    if node.is_text and is_periodic(node.text("the boundary")):
        return ()

    def read(axis: int, side: int, given: Node) -> End:
        text = given.text("a state") if given.is_text else None
        is_label = text is not None and text not in context.scope.names
        state = context.spelled_states().find(text) if is_label and text else None
        if state is not None:
            return End(axis, side, (state,))
        if is_label and text and text.isidentifier() and text not in context.scope.constants:
            raise unknown_state(text, context.states())
        from ncca_tui.engine.bodies.formulas.ends import end_of
        from ncca_tui.engine.loading.formats.yaml.statements import formulas_by_field

        with located(line=given.line):
            return end_of(axis, side, formulas_by_field(given), context.scope)

    with located(line=node.line):
        if not node.is_mapping:
            return boundary_of(node, dimension, read)
        ends = _named(node, "an end")
        return boundary_of({name.lower(): end for name, end in ends.items()}, dimension, read)


def read_quantities(context: Context) -> dict[str, Quantity]:
    node = context.fields.get("quantities")
    quantities = dict(context.base.quantities if context.base else {})
    if node is None or not node.value:
        return quantities
    from ncca_tui.engine.bodies.formulas.tally import quantity_of

    for name, value in _named(node, "a quantity").items():
        with located(line=value.line):
            quantities[name] = quantity_of(value.formula("a quantity"), context.scope)
    return quantities


def read_observables(context: Context) -> dict[str, Observable]:
    node = context.fields.get("observe")
    observables = dict(context.base.observables if context.base else {})
    if node is None or not node.value:
        return observables
    from ncca_tui.engine.bodies.formulas.observable import ObservedFormula

    for name, value in _named(node, "an observable").items():
        with located(line=value.line):
            observables[name] = ObservedFormula(value.formula("an observable"), context.scope)
    return observables


def _named(node: Node, what: str) -> dict[str, Node]:
    named: dict[str, Node] = {}
    for key, value in node.pairs(f"the names, each with {what},"):
        name = key.text(f"the name of {what}")
        if name in named:
            raise key.error(f"{quoted(name)} is given twice")
        named[name] = value
    return named
