"""Changing single entries of rules that have no one small table."""

import random
from pathlib import Path

import numpy as np
import pytest

import ncca_tui
from ncca_tui.engine.automaton.written import Change
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.loading.formats.yaml.versions import with_format
from ncca_tui.engine.loading.formats.yaml.writing import write_yaml
from ncca_tui.engine.rewriting.editing import with_entry

LARGE = "states: 601\nflux: min(x[0], 600 - x[1])"
EDIT = """
derived:
  construction: edit
  changes: [{changes}]
  from: {{states: 2, noise: {{hop: 0.5}}, flux: "x[0] and not x[1] and hop[0]"}}
"""


def tables(rule):
    return [local.body.table().tolist() for local in rule.schedule.local_rules]


@pytest.mark.parametrize("name", ["tasep", "bml", "hpp-blocks", "hybrid-136-252"])
def test_only_the_chosen_entries_change_and_the_file_keeps_them(name):
    chance = random.Random(0)
    rule = ncca_tui.load(name)
    expected = tables(rule)
    for _ in range(20):
        number = chance.randrange(len(expected))
        body = rule.schedule.local_rules[number].body
        sizes = body.input_sizes
        change = Change(number, tuple(map(chance.randrange, sizes)), chance.randrange(body.q))
        rule = with_entry(rule, change)
        expected[number][np.ravel_multi_index(change.inputs, sizes)] = change.result
        assert tables(rule) == expected
    text = write_yaml(rule)
    again = read_yaml(text)
    assert text.count("derived") == 1
    assert text.startswith("format: 4" if "observe:" in text else "format: 2")
    assert tables(again) == expected
    assert again.weights == rule.weights
    assert write_yaml(again) == text
    assert again.schedule.noise == rule.schedule.noise


def test_changing_an_entry_back_gives_the_original_with_its_parameters():
    rule = ncca_tui.load("tasep")
    edited = with_entry(rule, Change(0, (0,) * 5, 1))
    assert edited.name == "TASEP, edited"
    assert edited != rule
    back = with_entry(edited, Change(0, (0,) * 5, 0))
    assert back.name == "TASEP"
    assert back.parameters == {"p": 0.75}
    assert back == rule


def test_two_changes_in_a_block_conserve_where_one_does_not():
    lost = with_entry(ncca_tui.load("hpp-blocks"), Change(3, (1, 0, 0, 0), 0))
    assert ncca_tui.check(lost).conserving is False
    turned = with_entry(lost, Change(1, (1, 0, 0, 0), 1))
    assert ncca_tui.check(turned).conserving is True
    assert turned.step([[1, 0], [0, 0]], phase=0).tolist() == [[0, 1], [0, 0]]
    assert turned.step([[0, 0], [0, 1]], phase=1).tolist() == [[0, 0], [1, 0]]


def test_the_solver_finds_one_changed_entry_among_billions():
    nasch = ncca_tui.load("nasch")
    inputs = (3, 0, 1, 5, 0, 6, 0, 0, 2, 4, 1, 0, 1, 1, 0, 0, 1)
    assert nasch.schedule.local_rules[0].body.result_for(inputs) == 0
    witness = ncca_tui.check(with_entry(nasch, Change(0, inputs, 1))).witness
    assert witness.sum_after > witness.sum_before
    # A stopped car that is given a speed weighs the same.
    verdict = ncca_tui.check(with_entry(nasch, Change(0, (1,) * 11 + (0,) * 6, 4)))
    assert verdict.conserving is True
    assert verdict.proof == "solver"


def test_a_large_uniform_rule_is_edited_and_saved_without_its_table():
    edited = with_entry(read_yaml(LARGE), Change(0, (77, 300, 55), 5))
    ncca_tui.save(edited.with_weights(range(0, 1202, 2)), "large.yaml")
    assert Path("large.yaml").read_text().startswith("format: 2")
    again = ncca_tui.load("large.yaml")
    assert again.step([77, 300, 55])[1] == 5
    assert again.weights[3] == 6
    assert ncca_tui.check(again).conserving is False


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ("", "there are no changes"),
        ("{body: 1, inputs: [0], result: 0}", "the body must be below 1, not 1"),
        ("{body: 0, inputs: [0], result: 0}", "this body has 5 inputs, not 1"),
        ("{body: 0, inputs: [0, 0, 0, 0, 2], result: 0}", "an input must be below 2, not 2"),
        ("{body: 0, inputs: [0, 0, 0, 0, 0], result: 2}", "the result must be below 2, not 2"),
        ("{body: 0, inputs: [0, 0, 0, 0, 0]}", "needs 'result'"),
        ("{body: 0, inputs: [0, 0, 0, 0, 0], result: 1}," * 2, "changed twice"),
    ],
)
def test_a_bad_change_is_named(changes, cause):
    with pytest.raises(InputError, match=rf"line \d.*{cause}"):
        read_yaml(EDIT.format(changes=changes))


def test_a_typed_edit_is_saved_as_format_2():
    change = "{body: 0, inputs: [0], result: 1}"
    origin = "{states: 2, radius: 0, wolfram: 2}"
    text = f"derived: {{construction: edit, changes: [{change}], from: {origin}}}"
    assert with_format(text).startswith("format: 2")


def test_a_changed_entry_is_tried_where_the_solver_cannot_read_the_rule():
    edited = with_entry(ncca_tui.load("universal"), Change(0, (125, 177, 47, 53, 54), 54))
    witness = ncca_tui.check(edited).witness
    assert witness.sum_before == 456
    assert witness.sum_after == 457
