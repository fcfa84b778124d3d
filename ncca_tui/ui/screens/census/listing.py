"""Short lists of a family's rules for the gallery: varied, ranked or reversible."""

import random

from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.census.family import Census
from ncca_tui.engine.measuring.survey.measures import measured
from ncca_tui.engine.measuring.survey.stack import stacks_of
from ncca_tui.engine.measuring.survey.variety import varied_order
from ncca_tui.ui.screens.census.gallery import Exhibit

ORDERS = ("varied", "index", "flow", "entropy", "damage", "laws")
_WHOLE_FAMILY = 256
_VARIED = 48
_UNCOUNTED = 24


def listed(
    family: Census, total: int | None, order: str, seed: int, progress: Progress
) -> tuple[int | None, list[Exhibit]]:
    """Return how many rules pass the filters, and the exhibits in this order."""
    count = None if total is None and not family.reversible else family.count(progress)
    exhibits = _pool(family, count, order, seed, progress)
    if order == "index" or not exhibits:
        return count, exhibits
    stacks = list(stacks_of(exhibits))
    if order == "varied":
        return count, [exhibits[place] for place in varied_order(stacks, seed)]
    values: list[float] = []
    for stack in stacks:
        progress(f"Measuring {order}", len(values) / len(exhibits))
        values += [row[order] or 0 for row in measured(stack, [order], 0)]
    ranked = sorted(zip(values, exhibits, strict=True), key=lambda pair: -pair[0])
    return count, [Exhibit(f"{order} {value:.3g}", exhibit.rule) for value, exhibit in ranked]


def _pool(
    family: Census, count: int | None, order: str, seed: int, progress: Progress
) -> list[Exhibit]:
    size = _UNCOUNTED if count is None else _VARIED if order == "varied" else _WHOLE_FAMILY
    is_small = count is not None and count <= (size if seed else _WHOLE_FAMILY)
    if family.reversible:
        rules = [Exhibit(f"reversible {place + 1}", rule) for place, rule in enumerate(family)]
        return rules if is_small or order == "index" else random.Random(seed).sample(rules, size)
    if is_small:
        indexes = [index for batch in family.scan(progress) for index in batch.indexes.tolist()]
    elif count is None or family.classes:
        drawn = dict.fromkeys(family.sample(size, seed, progress))
        return [Exhibit(f"sample {place + 1}", rule) for place, rule in enumerate(drawn)]
    else:
        chance = random.Random(seed)
        indexes = sorted({chance.randrange(count) for _ in range(size)})
    captions = (f"#{index:,}" for index in indexes)
    return list(map(Exhibit, captions, family.rules(indexes) if indexes else []))
