"""One verdict for each of several named quantities."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.conservation.verdict import Verdict, check
from ncca_tui.engine.particles.flux import Flux

if TYPE_CHECKING:
    from ncca_tui.engine.particles.ends import Passage

_KEYS_OF_EACH = ("conserving", "method", "proof", "witness")


@dataclass(frozen=True, eq=False, repr=False)
class Verdicts(Verdict):
    """Its own evidence is the first no, or else the first that is undecided, or else a yes."""

    named: Mapping[str, Verdict] = field(default_factory=dict)
    total: Verdict | None = None
    """That for the weights, if they were asked about too."""

    @property
    def quantities(self) -> Mapping[str, Verdict]:
        return self.named

    @property
    def keeps_particles(self) -> bool:
        return False

    @property
    def flux(self) -> Flux | None:
        return self.total.flux if self and self.total else None

    @property
    def multiple_of(self) -> tuple[int, ...] | None:
        every = (self.total, *self.named.values())
        tiles = [each.multiple_of for each in every if each and each.multiple_of]
        return tuple(map(math.lcm, *tiles)) if tiles else None

    def passages(self, progress: Progress = silent) -> "Mapping[str, Passage]":
        return self.total.passages(progress) if self.total else {}

    def _find_jumps(self, progress: Progress) -> tuple[str | None, list[Any] | None]:
        return self.total._find_jumps(progress) if self and self.total else (None, None)

    def as_json(self, progress: Progress = silent) -> dict[str, Any]:
        quantities = {
            name: {key: getattr(each, key) for key in _KEYS_OF_EACH}
            | {"witness": each.witness and each.witness.as_json()}
            for name, each in self.named.items()
        }
        return super().as_json(progress) | {"quantities": quantities}


def check_quantities(
    rule: Rule,
    progress: Progress = silent,
    modulus: int | None = None,
    asked: Mapping[str, Quantity] | None = None,
    on_average: bool = False,
    with_total: bool = False,
) -> Verdict:
    """Check those that were `asked` for, or else the rule's own and any weights that it states."""
    quantities = asked or rule.quantities
    has_total = with_total or not quantities or (rule.states.weights_given and not asked)
    total = check(rule, progress, modulus, on_average=on_average) if has_total else None
    if total is not None and not quantities:
        return total
    named = {
        name: check(rule, progress, modulus, quantity, on_average)
        for name, quantity in quantities.items()
    }
    every = [*([] if total is None else [total]), *named.values()]
    ranks = {False: 0, None: 1, True: 2}
    first = min(every, key=lambda each: (ranks[each.conserving], each.method == "exact"))
    return Verdicts(rule, first.evidence, modulus, on_average=on_average, named=named, total=total)
