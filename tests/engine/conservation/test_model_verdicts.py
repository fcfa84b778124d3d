"""Verdicts on random models against a brute force that shares no code with them."""

import itertools
import math
import random

import numpy as np
import pytest

from ncca_tui.engine.automaton import schedule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.conservation import claim as claims
from ncca_tui.engine.conservation import deciders
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.clashes import failure_of_moves, is_about_moves
from ncca_tui.engine.conservation.identity import solver_failure
from ncca_tui.engine.conservation.verdict import check
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from tests.interpreter import moved
from tests.random_models import flat, outcomes_of, possible_values, random_model, random_snapshot


def snapshots(model, rule, most):
    """Go through all of each small torus with all its draws, or a sample where those are many."""
    numbers = np.random.default_rng(0)
    names = [name for name in rule.schedule.sources if name in ("coin", "way", "gap", "slow")]
    values = [range(rule.q), *(possible_values(model, rule, name) for name in names)]
    sides = [(1,), (2,), (3,), (4,), (7,)] if rule.dimension == 1 else [(1, 2), (2, 1), (3, 3)]
    tile = rule.schedule.tile
    for shape in sorted({tuple((each + np.negative(each) % tile).tolist()) for each in sides}):
        size = math.prod(shape)
        if math.prod(map(len, values)) ** size * rule.schedule.period > most:
            yield from (random_snapshot(model, rule, numbers, shape) for _ in range(most // size))
            continue
        for layers in itertools.product(*(itertools.product(own, repeat=size) for own in values)):
            cells, *draws = (np.reshape(layer, shape) for layer in layers)
            for time in range(rule.schedule.period):
                yield Snapshot(cells, time, dict(zip(names, draws, strict=True)))


def changes(model, before, after, modulus):
    change = model.total(after) - model.total(before)
    return change % modulus if modulus else change


def assert_witness_is_real(model, witness, modulus):
    snapshot = Snapshot(witness.cells, witness.phase, witness.draws)
    after = flat(model, witness.next_cells)
    assert after in outcomes_of(model, snapshot)
    assert changes(model, flat(model, witness.cells), after, modulus)
    if "move" in model.keys and witness.clash:
        first, second, target = witness.clash
        cells = np.take(model.numbers, witness.cells)
        wishes = model.wishes(model.keys["move"], cells, witness.phase, witness.draws)
        assert first != second
        assert "clash" not in model.keys["move"]
        assert {moved(each, wishes[each][0], cells.shape) for each in (first, second)} == {target}


def assert_verdict_is_true(seed, most=40):
    chance = random.Random(seed)
    model = random_model(chance, 1 + (seed % 4 == 0))
    modulus = chance.choice([None, None, 2, 3])
    rule = model.rule()
    verdict = check(rule, modulus=modulus)
    if verdict.conserving:
        for snapshot in snapshots(model, rule, most):
            before = flat(model, snapshot.cells)
            for after in outcomes_of(model, snapshot):
                assert not changes(model, before, after, modulus), model
    else:
        assert_witness_is_real(model, verdict.witness, modulus)
    # Small tori find most faults first, so each proof is asked for by itself too.
    claim = Claim.of(rule, modulus)
    assert (solver_failure(claim, silent) is None) == verdict.conserving, model
    if is_about_moves(claim):
        found = failure_of_moves(claim, silent)
        assert found is True or (found is False) == verdict.conserving, model
    if rule.schedule.entries < 2**18:
        assert deciders.holds_on_table(claim) == verdict.conserving, model
    return verdict


@pytest.mark.parametrize("seed", range(30))
def test_every_yes_is_true_and_every_witness_replays(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(schedule, "QUICK_TABLE", 0)
        monkeypatch.setattr(claims, "QUICK_TABLE", 0)
    assert_verdict_is_true(seed)


def jumps_made(model, snapshot):
    move = model.keys["move"]
    cells, time, draws = snapshot
    wishes = model.wishes(move, np.take(model.numbers, cells), time, draws)
    ends = [(jump, moved(place, jump, cells.shape)) for place, (jump, _) in wishes.items()]
    targets = [target for _, target in ends]
    for (step,), target in ends:
        is_held = target in wishes or (move.get("clash") == "stay" and targets.count(target) > 1)
        if step and not ("clash" in move and is_held):
            yield step


@pytest.mark.parametrize("seed", range(40))
def test_the_stated_jumps_are_those_that_are_made(seed):
    model = random_model(random.Random(seed), 1)
    if "move" not in model.keys or not (verdict := check(model.rule())):
        return
    tried = snapshots(model, verdict.rule, 600)
    made = {jump for snapshot in tried for jump in jumps_made(model, snapshot)}
    assert (verdict.account, verdict.jumps) == ("stated", sorted(made)), model


@pytest.mark.parametrize(("number", "conserving"), [(184, True), (110, False), (136, False)])
def test_a_table_reads_what_a_formula_before_it_gives(number, conserving):
    # By its bounds alone, this formula could give -1 or 2.
    first = "{formula: 'x[0] + min(x[-1], 1 - x[0]) - min(x[0], 1 - x[1])'}"
    rule = read_yaml(f"states: 2\nsubsteps: [{first}, {{radius: 1, wolfram: {number}}}]")
    assert (solver_failure(Claim.of(rule), silent) is None) == conserving


def test_a_state_that_a_move_empties_still_counts_once_the_states_are_renumbered():
    rule = read_yaml("fields: {car: 2, v: 2}\nmove: {by: 1}")
    assert is_about_moves(Claim.of(rule))
    assert not is_about_moves(Claim.of(rule.with_values(range(4))))
