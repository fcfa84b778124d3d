"""The screens, each a module, or a folder with a `screen` module and its parts."""

from importlib import import_module

from ncca_tui.ui.widgets.pane import Pane


def new_pane(name: str) -> Pane:
    module = import_module(f"{__name__}.{name}")
    if hasattr(module, "__path__"):
        module = import_module(f"{__name__}.{name}.screen")
    pane: Pane = getattr(module, f"{name.title()}Pane")(name)
    return pane
