"""Which runs step together, in what order, and who steps them."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import partial

from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.measuring.points.trials import Outcome, Span, Trial, outcomes_of
from ncca_tui.engine.measuring.sharing import Sharing

_CELLS_IN_A_STACK = 2**16

Stack = list[tuple[int, Trial]]
"""Trials, each with the number of its point."""


def outcomes_by_point(
    trials: Mapping[int, list[Trial]],
    span: Span,
    sharing: Sharing,
    report: Callable[[float], None],
    warn: Callable[[str], None],
) -> Iterator[dict[int, list[Outcome]]]:
    """Run the trials of some points, and yield the outcomes of those that each stack completes."""
    stacks = _stacks(trials, sharing)
    total = sum(map(len, stacks))
    done = 0

    def task(stack: Stack) -> Callable[[], list[Outcome]]:
        def within(_: str, share: float | None) -> None:
            report((done + len(stack) * (share or 0)) / total)

        own = [trial for _, trial in stack]
        own[0].setup.subjects.choose_meters(lambda *_: report(done / total))
        return partial(outcomes_of, own, span, within if sharing.is_here else silent)

    found: dict[int, list[Outcome]] = defaultdict(list)
    results = sharing.outcomes(map(task, stacks), lambda: report(done / total), warn)
    for outcomes, stack in zip(results, stacks, strict=True):
        done += len(stack)
        for (at, _), outcome in zip(stack, outcomes, strict=True):
            found[at].append(outcome)
        yield {at: found.pop(at) for at in list(found) if len(found[at]) == len(trials[at])}


def _stacks(trials: Mapping[int, list[Trial]], sharing: Sharing) -> list[Stack]:
    """Stack the trials that step alike, keeping the points' order as far as can be."""
    alike: dict[object, Stack] = defaultdict(list)
    for at, own in trials.items():
        setup, _, warm_cells = own[0]
        alike[id(setup.rule), setup.shape, warm_cells is None] += [(at, trial) for trial in own]
    stacks = []
    for group in alike.values():
        count = math.ceil(len(group) * math.prod(group[0][1].setup.shape) / _CELLS_IN_A_STACK)
        # Larger stacks are quicker, but a small sweep should show its first points soon.
        count = -(-count // 2) if count > 8 else count
        if len(alike) == 1:
            count += -count % sharing.jobs
        size = math.ceil(len(group) / count)
        stacks += [group[first : first + size] for first in range(0, len(group), size)]
    turns = {at: turn for turn, at in enumerate(trials)}
    return sorted(stacks, key=lambda stack: turns[stack[0][0]])
