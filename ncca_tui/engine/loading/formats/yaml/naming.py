"""Giving a rule one more named quantity."""

from dataclasses import replace

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.written import Verbatim
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.loading.formats.yaml.writing import verbatim_lines, write_yaml


def with_quantity(rule: Rule, name: str, formula: str) -> Rule:
    """Write the rule with the quantity and read it again, so that it can be saved."""
    if not name:
        raise InputError("type a name")
    if name in rule.quantities:
        raise InputError(f"the name {quoted(name)} is taken")
    earlier: tuple[Verbatim, ...] = ()
    if rule.model and rule.written() is rule.model.keys:
        keys = dict(rule.model.keys)
        earlier = tuple(keys.pop("quantities", Verbatim(())).value)
        rule = replace(rule, model=replace(rule.model, keys=keys))
    listed = Verbatim((*earlier, Verbatim(name), Verbatim(formula)), is_mapping=True)
    return read_yaml(write_yaml(rule) + "\n".join(verbatim_lines("quantities:", listed)) + "\n")
