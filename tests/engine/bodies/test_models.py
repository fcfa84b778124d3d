"""Every form of the model language against a plain interpreter, in each way that it is run."""

import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from ncca_tui.engine.automaton.schedule import CELL
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.space.lattice import neighbors_at
from ncca_tui.engine.terms.evaluation import Program
from ncca_tui.engine.terms.graph import Terms
from tests.random_models import flat, outcomes_of, random_model, random_snapshot


def by_local_bodies(rule, snapshot, apply):
    """Step each cell by its own body, from the side of the cell that receives."""
    cells, time, draws = snapshot
    result = np.empty(cells.shape, int)
    for place, local in rule.schedule.at(time):
        part = tuple(map(slice, place, cells.shape, rule.schedule.tile))
        layers = draws | {CELL: cells}
        inputs = [neighbors_at(layers[layer], offset)[part] for offset, layer in local.inputs]
        result[part] = apply(local.body, inputs)
    return result


def as_translated(body, inputs):
    terms = Terms()
    variables = body.variables(terms, range(len(inputs)))
    roots = [body.express(terms, variables, range(body.q)), body.express_failure(terms, variables)]
    results, failures = Program(terms, roots).run(inputs.__getitem__)
    assert not failures.any()
    return results


@pytest.mark.parametrize("seed", range(60))
def test_stepping_local_bodies_and_translation_agree_with_the_interpreter(seed):
    model = random_model(random.Random(seed), 1 + (seed % 3 == 0))
    rule = model.rule()
    numbers = np.random.default_rng(seed)
    for most in (1, 2, 3, 16 // rule.dimension**2):
        shape = [side * int(numbers.integers(most) // side + 1) for side in rule.schedule.tile]
        snapshot = random_snapshot(model, rule, numbers, shape)
        stepped = rule.schedule.step(snapshot)
        assert flat(model, stepped) in outcomes_of(model, snapshot), model
        computed = by_local_bodies(rule, snapshot, lambda body, inputs: body.compute(inputs))
        assert (computed == stepped).all(), model
    assert (by_local_bodies(rule, snapshot, as_translated) == stepped).all(), model


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_each_rival_for_a_cell_has_the_same_chance(count):
    rule = read_yaml("states: 5\nmove: {by: '[0, 2, 1, -1, -2][x[0]]', clash: random}")
    sources = rule.schedule.sources
    for rivals in itertools.combinations((1, 2, 3, 4), count):
        cells = np.array([state * (state in rivals) for state in (1, 2, 0, 3, 4)])
        chances = Counter()
        for values in itertools.product(*(range(each.size) for each in sources.values())):
            drawn = dict(zip(sources, values, strict=True))
            noise = {name: [0, 0, value, 0, 0] for name, value in drawn.items()}
            winner = rule.step(cells, noise=noise)[2]
            chances[winner] += math.prod(sources[name].chances[at] for name, at in drawn.items())
        assert chances == dict.fromkeys(rivals, Fraction(1, count))


def test_substeps_share_their_draws_but_not_those_for_a_clash():
    flip = "{formula: 'x[0] != coin[0]'}"
    rule = read_yaml(f"states: 2\nnoise: {{coin: 0.5}}\nsubsteps: [{flip}, {flip}]")
    assert rule.step([0, 1, 0, 1], noise={"coin": [0, 0, 1, 1]}).tolist() == [0, 1, 0, 1]
    assert "same draw" in rule.warnings[0]
    move = "{move: {by: '2 * x[0] - 3', clash: random}}"
    assert len(read_yaml(f"states: 3\nsubsteps: [{move}, {move}]").schedule.noise) == 2
