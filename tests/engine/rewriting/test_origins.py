"""A construction is only as good as what it was made from."""

from pathlib import Path

import numpy as np
import pytest

import ncca_tui
from ncca_tui import InputError, NotApplicableError, check, load, simulate
from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml

OPEN = {"states": 2, "radius": 4, "table": {}, "default": "?"}
# It divides by zero on one neighbourhood in 2^41, which no sample meets.
FAULTY = {"states": 2, "formula": "x[0] // (1 - all(x[j] == j % 3 % 2 for j in range(41)))"}


def derived(construction, origin, **options):
    return {"derived": {"construction": construction, **options, "from": origin}}


def edited(origin):
    return derived("edit", origin, changes=[{"body": 0, "inputs": [0] * 41, "result": 1}])


def rescaled(origin):
    return derived("rescaling", origin, m=1, n=1, k=0)


@pytest.mark.parametrize("question", [check, ncca_tui.trend, ncca_tui.relabel])
@pytest.mark.parametrize(
    ("origin", "error", "cause"),
    [
        (OPEN, NotApplicableError, "open entries"),
        (rescaled(OPEN), NotApplicableError, "open entries"),
        (edited(rescaled(FAULTY)), InputError, "divides by zero"),
        (rescaled(edited(rescaled(FAULTY))), InputError, "divides by zero"),
    ],
)
def test_a_host_of_what_is_no_rule_gets_no_yes(origin, error, cause, question):
    with pytest.raises(error, match=cause):
        question(read_yaml(str(derived("split", origin))))


def test_a_new_wrapper_cannot_hide_its_origins():
    class Careless(Body):
        def __init__(self, rules):
            super().__init__(2, 1)
            self.hidden = {"rules": rules}

        def compute(self, inputs):
            return inputs[0]

    rules = [load(184), load("bml")]
    assert Careless(rules).origins == [*rules[0].bodies, *rules[1].bodies]


def test_hosts_that_step_differently_are_not_equal():
    guests = [read_yaml(f"states: {order}\nformula: x[-3] and x[3]") for order in ([0, 1], [1, 0])]
    first, second = (simulate(guest).host for guest in guests)
    ring = [4, 0] * 3 + [3, 1] * 4
    assert guests[0] == guests[1]
    assert not np.array_equal(first.step(ring), second.step(ring))
    assert first != second
    assert first == simulate(guests[0]).host


def test_the_same_edit_of_inputs_in_another_order_is_another_rule():
    def edit(offsets):
        origin = {"states": 2, "neighborhood": offsets, "formula": "x[0]"}
        change = {"body": 0, "inputs": [1] + [0] * 29, "result": 1}
        return read_yaml(str(derived("edit", origin, changes=[change])))

    assert edit(list(range(30))) == edit(list(range(30)))
    assert edit(list(range(30))) != edit(list(range(30))[::-1])


NOISY = "states: 3\nnoise: {hop: 0.5}\nflux: x[0] == 1 and x[1] == 0 and hop[0]"
WIDE = "states: 3\nflux: x[0] == 1 and x[1] == 0 and not any(x[j] == 2 for j in range(40))"
TILED = "states: 3\ntile: [{formula: 'x[1]'}, {formula: 'x[-1]'}]"


@pytest.mark.parametrize("rule", ["block-sand", "bml", NOISY, WIDE, TILED])
def test_any_schedule_can_be_restricted_and_saved(rule):
    whole = read_yaml(rule) if "\n" in rule else load(rule)
    part = load(whole, states="0,1")
    start = np.random.default_rng(0).integers(2, size=(8,) * whole.dimension)
    assert np.array_equal(ncca_tui.run(part, start, 9), ncca_tui.run(whole, start, 9))
    assert check(part).conserving
    ncca_tui.save(part, "part.yaml")
    assert load("part.yaml") == part
    assert (
        Path("part.yaml")
        .read_text()
        .startswith(f"format: {4 if whole.observables else 2 if whole.uniform else 3}")
    )


@pytest.mark.parametrize(("name", "states"), [("nasch", "0..3"), ("nasch,vmax=2", "0..2")])
def test_a_model_that_leaves_the_states_is_refused(name, states):
    with pytest.raises(InputError, match=r"not closed.*can give"):
        load(name, states=states)
