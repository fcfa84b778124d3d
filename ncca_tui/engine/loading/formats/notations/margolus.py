"""Margolus strings of 16 blocks: MCell's `MS,D0;8;4;…` and Golly's `M0,8,4,…`."""

import re
from dataclasses import replace

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import all_words
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.loading.formats.blank_field import FIELD_FILLS
from ncca_tui.engine.loading.options import Options, require_known
from ncca_tui.engine.loading.text import integer, words

FORM = re.compile(r"MS *, *D([^:]*)|M *([0-9]+ *[,;][0-9,; ]*)", re.IGNORECASE | re.DOTALL)
_CORNERS = np.array([1, 2, 4, 8])


def read_text(head: str, options: Options) -> Rule:
    from ncca_tui.engine.loading.formats.block_rules import block_rule

    require_known(options, {}, "a Margolus string")
    match = FORM.fullmatch(head)
    assert match
    results = [integer(word, "a block", least=0) for word in words(match[1] or match[2] or "")]
    if len(results) != 16 or max(results) > 15:
        raise InputError("a Margolus string lists 16 blocks, each from 0 to 15")
    numbers = np.take(results, all_words(2, 4) @ _CORNERS)
    rule = block_rule(2, (numbers[:, None] & _CORNERS > 0).astype(np.uint8))
    if match[2] is None:
        return replace(rule, name="MS,D" + ";".join(map(str, results)))
    # Golly hides the flashing of a rule that swaps the blank block with the full one.
    flashes = results[0] == 15 and results[15] == 0
    warnings = (FIELD_FILLS,) if flashes else ()
    return replace(rule, name="M" + ",".join(map(str, results)), warnings=warnings)
