"""Larger than Life strings, which are known only so that they can be refused by name."""

import re

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.loading.options import Options

FORM = re.compile(r"R[0-9]+ *, *C[0-9]+ *,.*", re.IGNORECASE | re.DOTALL)


def read_text(head: str, options: Options) -> Rule:
    raise InputError(
        "this is a Larger than Life rule, which ncca does not read; "
        "a formula with sum(… for i in range(…)) can state it"
    )
