"""What newcomers write is read, or gets advice that fits."""

import pytest

from ncca_tui import InputError, load
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml


def complaint(body):
    with pytest.raises(InputError) as caught:
        read_yaml(f"states: 2\nparameters: {{vmax: 1}}\n{body}")
    return str(caught.value)


@pytest.mark.parametrize(
    ("formula", "advice"),
    [
        ("if x[0] then 1 else 0", "a choice is written 'a if test else b'"),
        ("x[0] ? x[1]", "a choice is written"),
        ("1 if x[0] elif x[1]", "a choice is written"),
        ("x[i-1]", "a cell goes by its offset"),
        ("x[pos + 1]", "a cell goes by its offset"),
        ("left and x1", "a cell goes by its offset"),
        ("x[vmx]", "did you mean 'vmax'?"),
        ("x[0] AND x[1]", "did you mean 'and'?"),
        ("x[0] xor x[1]", "use != for an exclusive or"),
        ("True", "write 1 for true"),
        ("mix(x[0], 1)", "did you mean 'm"),
    ],
)
def test_advice_on_a_formula(formula, advice):
    assert advice in complaint(f"formula: {formula}")


@pytest.mark.parametrize(
    "formula", ["and x[0]", "x[0] + i", "x[0] not x[1]", "x[0] + a", "x[0] vmax"]
)
def test_no_word_is_suggested_that_could_not_stand_there(formula):
    assert "did you mean" not in complaint(f"formula: {formula}")


@pytest.mark.parametrize(
    ("bare", "quoted"),
    [
        (
            "phases: [{formula: x[0]}, {formula: x[-1]}]",
            "phases: [formula: 'x[0]', formula: 'x[-1]']",
        ),
        ("tile: [{formula: min(x[0], x[(1)])}]", "formula: min(x[0], x[1])"),
        ("flux: [x[0, 0] and not x[1, 0], 0]", "flux: ['x[0, 0] and not x[1, 0]', 0]"),
        ("define: {f(i, j): x[i] * x[j]}\nformula: f(0, 1)", "formula: x[0] * x[1]"),
    ],
)
def test_formulas_need_no_quotes_inside_brackets(bare, quoted):
    prose = "states: 2\nname: a[1, 2] (b, c)\n"
    assert read_yaml(prose + bare) == read_yaml(prose + quoted)
    assert read_yaml(prose + bare).name == "a[1, 2] (b, c)"


def test_a_tile_of_different_fluxes_warns_about_its_bonds():
    tile = "states: 3\ntile: [{flux: %s}, {flux: x[0] == 1 and not x[1]}]"
    (warning,) = read_yaml(tile % "0").warnings
    assert "line 2: in a tile, each cell applies its own flux to both its bonds" in warning
    assert not read_yaml(tile % "x[0] == 1 and not x[1]").warnings
    assert not load("hybrid-136-252").warnings


def test_a_rule_file_may_group_the_digits_of_its_start():
    rule = read_yaml("states: 2\nformula: x[0]\ninitial: 111 0 11")
    assert rule.initial.cells.tolist() == [1, 1, 1, 0, 1, 1]
    assert rule.warnings == ("line 3: each digit here is read as a cell of its own",)
