"""Wolfram's totalistic codes, as in `totalistic:777,q=3`: digit s is the result for the sum s."""

import re

from ncca_tui.engine.automaton.numbering import shape_options
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.loading.formats.notations.numbered import MEANINGS, RuleShape
from ncca_tui.engine.loading.options import Options, require_known
from ncca_tui.engine.loading.text import integer

FORM = re.compile(r"totalistic *:(.*)", re.IGNORECASE | re.DOTALL)


def read_text(head: str, options: Options) -> Rule:
    from ncca_tui.engine.bodies.formulas.formula import schedule_of
    from ncca_tui.engine.bodies.formulas.scope import Scope
    from ncca_tui.engine.bodies.formulas.statement import Assignment

    shape = RuleShape(require_known(options, MEANINGS, "a totalistic code"))
    code = integer(head.partition(":")[2].strip(), "a totalistic code", least=0)
    neighborhood = shape.neighborhood()
    q = shape.q
    sums = len(neighborhood) * (q - 1) + 1
    limits.NUMBER_DIGITS.enforce(sums * len(str(q - 1)) // 3)
    if code >= q**sums:
        raise InputError(f"the code is too large: those of this shape are below {q}^{sums}")
    total = " + ".join(f"x{list(offset)}" for offset in neighborhood.offsets)
    statement = Assignment({None: f"{code} // {q} ** ({total}) % {q}"}, Scope(shape.states))
    (body,) = schedule_of(statement, neighborhood).bodies
    name = f"totalistic:{code}{shape_options(q, neighborhood)}"
    return Rule(shape.states, neighborhood, body, name)
