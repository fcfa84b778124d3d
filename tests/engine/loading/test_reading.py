from pathlib import Path

import pytest

import ncca_tui
from ncca_tui import InputError, load
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml

TABLE_184 = [0, 0, 0, 1, 1, 1, 0, 1]
FRAME = "states: 2\nradius: 1\n"


@pytest.mark.parametrize(
    "body",
    [
        "wolfram: 184",
        'lookup: "1011 1000"',
        "table:\n  1 0 _: 1\n  _,1,1: 1\ndefault: 0",
        "table:\n  010: 0\n  110: 0\n  10_: 1\ndefault: keep",
        "table: {111: 1, 110: 0, 101: 1, 100: 1, 011: 1, 010: 0, 001: 0, 000: 0}",
        "table:\n  _11: 1\n  _1_: 0\n  1__: 1\n  ___: 0",
        "formula: x[0] + min(x[-1], 1 - x[0]) - min(x[0], 1 - x[1])",
        "formula: x[1] if x[0] else x[-1]",
    ],
)
def test_bodies_of_rule_184(body):
    assert read_yaml(FRAME + body).body.table().tolist() == TABLE_184


@pytest.mark.parametrize(
    "text",
    ["184", "rule184", "W184", "Rule 184", "184,q=2,n=3,l=1", "lut:10111000,q=2", "rule-184"],
)
def test_texts_of_rule_184(text):
    rule = load(text)
    assert rule.body.table().tolist() == TABLE_184
    assert rule.neighborhood.as_list() == [-1, 0, 1]


def test_defaults_of_a_numbered_rule():
    assert load("43944,n=4").neighborhood.as_list() == [-1, 0, 1, 2]
    assert load("lut:220111222220111000220111000,q=3").n == 3


def test_inputs_and_digits_follow_the_order_listed():
    rule = read_yaml("states: [5, -1]\nneighborhood: [1, 0]\nwolfram: 12")
    assert ncca_tui.run(rule, [-1, 5, 5], 1)[1].tolist() == [5, 5, -1]


def test_rows_run_down_and_named_neighbourhoods_are_row_major():
    rule = read_yaml("states: 2\nneighborhood: von-neumann\ntable:\n  1____: 1\ndefault: 0")
    assert ncca_tui.run(rule, "01/00/00", 1)[1].tolist() == [[0, 0], [0, 1], [0, 0]]


def test_a_lookup_above_36_states_is_numbers():
    rule = read_yaml(f"states: 40\nneighborhood: [0]\nlookup: {' '.join(map(str, range(40)))}")
    assert rule.body.table().tolist() == list(range(39, -1, -1))


def test_a_table_too_large_to_tabulate():
    text = f"states: 3\nradius: 10\ntable:\n  {'_' * 20}1: 1\n  {'_' * 20}2: 2\n"
    with pytest.raises(InputError, match="no row matches '0 0 0"):
        read_yaml(text)
    rule = read_yaml(text + f"  {'_' * 20}0: 0\n  1{'_' * 20}: 0")
    assert ncca_tui.run(rule, "120", 1)[1].tolist() == [2, 0, 1]
    assert rule.warnings == ("line 7: this row can never match, because earlier rows cover it",)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (FRAME + "wolfram: 256", 3, "up to 255"),
        (FRAME + "wolfram: -1", 3, "0 or more"),
        (FRAME + "lookup: 1011100", 3, "7 digits"),
        (FRAME + "lookup: 10111002", 3, "'2', digit 8"),
        (FRAME + "wolfram: 1\nformula: x[0]", 4, "one body"),
        (FRAME, 1, "no body"),
        (FRAME + "wolfram: 1\ndefault: 0", 4, "goes with a table"),
        (FRAME + "table:\n  111: 1", 3, "no row matches '0 0 0'"),
        (FRAME + "table:\n  111: 1\n  11: 0", 5, "2 cells"),
        (FRAME + "table:\n  121: 1", 4, "'2' is not one of the states"),
        (FRAME + "table:\n  111: 1\n  1 1 1: 0", 5, "repeated; it is on line 4"),
        (FRAME + "formula: x[2]", 3, "not in the neighborhood"),
        (FRAME + "formula: x[0] + x[1]", 3, "'0 1 1' the formula gives 2"),
        (FRAME + "wolfram: 1\nStates: 3", 4, "repeated"),
        (FRAME + "wolfrom: 1", 3, "did you mean 'wolfram'"),
        (FRAME + "wolfram: 1\ninitial: 012", 4, "'2' is not one"),
        (FRAME + "wolfram: 1\ncolors: [red]", 4, "1 colors for 2 states"),
        ("format: 5\nnovelty: 1", 1, "format 5"),
        ("states: [a, b\nradius: 1", 1, "not valid YAML"),
        ("states: [a, a]\nradius: 1\nwolfram: 1", 1, "listed twice"),
        ("states: {a: 0, b: 0}\nradius: 1\nwolfram: 1", 1, "two states have the number 0"),
        ("states: [a, b]\nradius: 1\nformula: x[0]", 3, "needs states with numbers"),
        ("states: 2\nneighborhood: [0, [0, 1]]\nwolfram: 1", 2, "axes"),
        ("states: 2\nneighborhood: [1]\ntable: {}\ndefault: keep", 4, "offset 0"),
        ("life: B9/S23", 1, "counts 9"),
        ("- 1\n- 2", 1, "must be a mapping"),
        (
            "derived:\n  construction: flux-completion\n  from: {states: 2, radius: 0, wolfram: 0}",
            1,
            "does not conserve",
        ),
    ],
)
def test_a_bad_file_gives_its_name_line_and_cause(text, line, cause):
    Path("bad.yaml").write_text(text)
    with pytest.raises(InputError) as raised:
        load("bad.yaml")
    assert str(raised.value).startswith(f"bad.yaml, line {line}: ")
    assert cause in str(raised.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("256", "up to 255"),
        ("184,l=3", "less than n"),
        ("184,k=1", "unknown option"),
        ("lut:101", "not a power"),
        ("moreira", "did you mean 'moreira-example'"),
        ("nowhere.yaml", "no such file"),
        ("", "no rule was named"),
    ],
)
def test_a_bad_rule_text(text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)
