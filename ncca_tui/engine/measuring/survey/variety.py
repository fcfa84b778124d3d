"""Choosing rules that look different from each other."""

import numpy as np

from ncca_tui.engine.measuring.survey.measures import StackRuns
from ncca_tui.engine.measuring.survey.stack import Stack


def varied_order(stacks: list[Stack], seed: int) -> list[int]:
    """Put the liveliest rule first, and then always the one furthest from those before."""
    trials = [StackRuns(stack, seed, starts=4) for stack in stacks]
    traits = np.vstack(
        [
            np.column_stack((np.log1p(trial.damage()), trial.entropy(), trial.drift()))
            for trial in trials
        ]
    )
    traits /= np.maximum(traits.std(axis=0), 1e-9)
    # A rule that only shifts its start is far from all others, but is nothing to look at.
    liveliness = 0.05 + traits[:, 0] - traits[:, 0].min()
    order = [int(liveliness.argmax())]
    distances = np.full(len(traits), np.inf)
    while len(order) < len(traits):
        distances = np.minimum(distances, np.linalg.norm(traits - traits[order[-1]], axis=1))
        distances[order] = -1
        order.append(int((distances * np.sqrt(liveliness)).argmax()))
    return order
