"""A command and its Python function do the same when they are told nothing."""

import inspect
import re

import pytest

import ncca_tui
from ncca_tui.cli.main import COMMANDS, _parser

# The Python side of each command, where that is not just the function of the same name.
FUNCTIONS = {
    "autocomplete": [],
    "census": [ncca_tui.Census, ncca_tui.Census.sample],
    "check": [ncca_tui.check, ncca_tui.check_theorem],
    "convert": [ncca_tui.save],
    "embed": [ncca_tui.embed, ncca_tui.check_embedding],
    "flux": [ncca_tui.flux_polynomial],
    "info": [],
    "list": [],
    "new": [],
    "run": [ncca_tui.run, ncca_tui.picture],
    "survey": [ncca_tui.survey, ncca_tui.Census],
}
PYTHON_NAMES = {("embed", "steps"): "n", ("embed", "shift"): "k"}
# These were released like this, with the command's default first. No other may join them.
RELEASED_DIFFERENCES = {
    "census": {"n": (None, 0)},  # Both mean that a shape takes its place.
    "invariants": {"range": ("2", 1)},
    "run": {"steps": (31, 20)},
}


def python_defaults(command):
    functions = FUNCTIONS[command] if command in FUNCTIONS else [getattr(ncca_tui, command)]
    return {
        name: parameter.default
        for function in reversed(functions)
        for name, parameter in inspect.signature(function).parameters.items()
        if parameter.default is not parameter.empty
    }


def command_default(action):
    """An option that must know whether it was given has its default only in its help."""
    if action.dest == "memory":
        return action.default * 2**30
    named = re.search(r"\(default (\d+)\)", action.help)
    return int(named[1]) if named and action.default is None else action.default


@pytest.mark.parametrize("command", COMMANDS)
def test_only_released_defaults_differ_from_pythons(command):
    in_python = python_defaults(command)
    differences = {}
    for action in _parser(command)._actions[1:]:
        name = PYTHON_NAMES.get((command, action.dest), action.dest)
        default = command_default(action)
        is_unset = default is None or default is False
        if (name in in_python or not is_unset) and default != in_python.get(name):
            differences[name] = (default, in_python.get(name))
    assert differences == RELEASED_DIFFERENCES.get(command, {})
