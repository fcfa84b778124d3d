"""The screens, one a module."""

from importlib import import_module

from ncca_tui.ui.widgets.pane import Pane

TITLES = ("Rules", "Diagram", "Conservation", "Completion", "Simulation", "Relabel", "Census")


def new_pane(name: str) -> Pane:
    module = import_module(f"{__name__}.{name}")
    if hasattr(module, "__path__"):
        module = import_module(f"{__name__}.{name}.screen")
    pane: Pane = getattr(module, f"{name.title()}Pane")(name)
    return pane
