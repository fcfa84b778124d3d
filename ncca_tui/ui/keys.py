"""One declaration for each action. Every mention of a key, on any screen, is made from it."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from textual.binding import Binding
from textual.dom import DOMNode

from ncca_tui.render.text import Line, Span, facts

_SHOWN = {"left": "←", "right": "→", "up": "↑", "down": "↓", "escape": "esc"}
_SHOWN |= {"pageup": "pgup", "pagedown": "pgdn", "comma": ","}
ARROWS = ("move(-1, 0)", "move(0, -1)", "move(0, 1)", "move(1, 0)")


class Hint(NamedTuple):
    keys: str
    label: str


def key(keys: str, action: str, meaning: str, label: str = "") -> Binding:
    """Bind space-separated keys to an action. A `label` puts the first on the key bar."""
    shown = " ".join(_SHOWN.get(name, name) for name in keys.split())
    # Priority bindings run in the order typed, even when a slow link delivers keys in a burst.
    return Binding(keys.replace(" ", ","), action, meaning, False, shown, True, label)


def declared(kind: type[DOMNode]) -> list[Binding]:
    """List the bindings of a class, its own first, without those that it overrides."""
    by_key: dict[str, Binding] = {}
    for base in kind.__mro__:
        if base.__module__.startswith("ncca_tui."):
            for binding in vars(base).get("BINDINGS", ()):
                by_key.setdefault(binding.key, binding)
    return list(by_key.values())


def _first_key(binding: Binding) -> str:
    return (binding.key_display or binding.key).split()[0]


def key_for(bindings: Sequence[Binding], *actions: str) -> str:
    """Return the first key of each action, joined without spaces."""
    by_action = {binding.action: binding for binding in reversed(bindings)}
    return "".join(_first_key(by_action[action]) for action in actions)


def with_keys(text: str, bindings: Sequence[Binding]) -> str:
    """Replace each `{action}` in the text by its key."""

    def named(match: re.Match[str]) -> str:
        name = key_for(bindings, match[1])
        opens_sentence = text[: match.start()].rstrip()[-1:] in ".?"
        return name.capitalize() if opens_sentence and name[1:] else name

    return re.sub(r"\{(.+?)\}", named, text)


def hints_of(bindings: Iterable[Binding]) -> list[Hint]:
    """Make one hint for each label, with the keys of all bindings that have it."""
    keys: dict[str, str] = {}
    for binding in bindings:
        if binding.tooltip:
            keys[binding.tooltip] = keys.get(binding.tooltip, "") + _first_key(binding)
    return [Hint(shown, label) for label, shown in keys.items()]


def hint_line(hints: Iterable[Hint], width: int) -> Line:
    return facts([[Span(keys, "key"), Span(f" {label}")] for keys, label in hints], width)
