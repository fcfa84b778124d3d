"""The options that follow a rule text, as in `43944,n=4,l=2`."""

import re
from collections.abc import Mapping

from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.loading.text import tidy, words

Options = dict[str, str]

_OPTION = re.compile(r"[,; ] *([^\W\d]\w*) *=")


def head_of(text: str) -> str:
    return _OPTION.split(text)[0].strip(" ,")


def options_of(text: str) -> Options:
    """Read the options that follow a rule text.

    >>> options_of("43944, N = 4;l=2")
    {'N': '4', 'l': '2'}
    """
    parts = _OPTION.split(text)[1:]
    options: Options = {}
    for key, value in zip(parts[::2], parts[1::2], strict=True):
        if key in options:
            raise InputError(f"the option {key} is given twice")
        options[key] = value.strip(" ,;")
    return options


def take_boundary(options: Options) -> str | None:
    """Take out the one option that every rule text has."""
    keys = [key for key in options if key.lower() == "boundary"]
    return [None, *map(options.pop, keys)][-1]


def assignments(text: str, example: str) -> list[tuple[str, str]]:
    """Split a text such as `a=0, b=3` into pairs."""
    pairs = []
    for word in words(re.sub(r" *= *", "=", tidy(text))):
        name, equals, value = word.rpartition("=")
        if not equals:
            raise InputError(f"{quoted(word)} should be {example}")
        pairs.append((name, value))
    return pairs


def require_known(options: Options, meanings: Mapping[str, str], owner: str) -> Options:
    """Refuse unknown and repeated options, and put the keys in lower case."""
    known: Options = {}
    for key, value in options.items():
        if not meanings:
            raise InputError(f"{owner} takes no options")
        if key.lower() not in meanings:
            choices = ", ".join(f"{name} ({meaning})" for name, meaning in meanings.items())
            raise InputError(f"unknown option {quoted(key)}; {owner} takes {choices}")
        if key.lower() in known:
            raise InputError(f"the option {key} is given twice")
        known[key.lower()] = value
    return known
