"""One character for each state, on plain terminals and in text files."""

import itertools
import string

import numpy as np

from ncca_tui.engine.cells.states import States

_GLYPHS = string.digits[1:] + string.ascii_letters + "#@%&*+=~^$?!<>/\\|(){}[]:;,'\"`-_"


def ranks(states: States) -> list[int]:
    """Give each state's place in order of value. The empty state comes first."""
    order = sorted(range(len(states)), key=(states.values or range(len(states))).__getitem__)
    return list(np.argsort(order).tolist())


def state_glyphs(states: States) -> list[str]:
    """Choose one ASCII character for each state. All differ up to 93 states.

    >>> "".join(state_glyphs(States.counting(2))), "".join(state_glyphs(States.counting(12)))
    ('.#', '.123456789ab')
    """
    if len(states) <= 2:
        return [".#"[rank] for rank in ranks(states)]
    for spelling in (states.labels, [str(value) for value in states.values or ()]):
        if spelling and all(len(text) == 1 and "!" <= text <= "~" for text in spelling):
            if "." not in spelling:
                return ["." if text == "0" else text for text in spelling]
            return list(spelling)
    if states.values and set(states.values) == {-1, 0, 1}:
        return [".+-"[value] for value in states.values]
    # A digit may stand only for its own number, for as long as there are other characters.
    own = {str(value) for value in states.values or () if 0 <= value <= 9}
    spare = [glyph for glyph in _GLYPHS if glyph not in own]
    others = itertools.cycle(sorted(spare, key=str.isdigit) if states.values else [".", *spare])
    glyphs = [""] * len(states)
    for state in np.argsort(ranks(states)).tolist():
        text = str(states[state])
        glyphs[state] = text.replace("0", ".") if text in own else next(others)
    return glyphs
