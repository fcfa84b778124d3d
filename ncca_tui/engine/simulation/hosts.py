"""The conserving hosts that can run any rule."""

from typing import Literal

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.simulation.simulation import Simulation
from ncca_tui.engine.simulation.split import split
from ncca_tui.engine.simulation.universal import compile_rule

Host = Literal["split", "universal"]
DEFAULT_HOST: Host = "split"


def simulate(rule: Rule, host: Host, progress: Progress = silent) -> Simulation:
    """Run a rule inside a conserving one. The universal host is one-dimensional."""
    if host not in ("split", "universal"):
        raise InputError(f"the host must be 'split' or 'universal', not {host!r}")
    rule.require_whole()
    return split(rule) if host == "split" else compile_rule(rule, progress)
