"""What YAML or a comma could change in silence is read as meant, refused, or warned of."""

import math
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ncca_tui import InputError, NccaError, load, run
from ncca_tui.engine.base.rounding import Real
from ncca_tui.engine.bodies.formulas.reals import real_value
from ncca_tui.engine.loading import registry
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.loading.formats.yaml.writing import write_yaml
from ncca_tui.engine.running.plane import first_cells
from tests import golly

HOPS = "states: 2\nflux: x[0] and not x[1] and hop[0] == 1\n"


@pytest.mark.parametrize(
    "lines",
    [
        "formula: ! x[0]",
        "formula: !x[0]",
        "formula: !x[0] + x[1] - x[1]",
        "formula: !!x[0] + x[1] - x[1]",
        "formula: ! 'x[0]'",
        "formula: !(x[0])",
        "formula:\n  !\n  x[0]",
        "phases: [{formula: ! x[0]}]",
        "flux: ! [0]",
        "name: é😀\nmove: {becomes: 1, by: ! 1}",
        "define: {free: ! 1}\nformula: free",
        "noise: {leave: 0.3}\nformula: x[0]\nboundary:\n  left: 0\n  right: ! leave[0]",
        "marks: {red: ! place == 3}\nformula: red[0]",
        "formula: x[0]\nquantities:\n  holes: ! x[0]",
    ],
)
def test_an_exclamation_mark_is_never_dropped(lines):
    with pytest.raises(InputError, match="use 'not'") as caught:
        read_yaml(f"states: 2\n{lines}")
    assert caught.value.line > 1


def test_prose_keeps_its_exclamation_mark_and_a_type_tag_is_harmless():
    rule = read_yaml("name: !new rule\nstates: !!int 2\nradius: 1\nlookup: !!str 10111000")
    assert (rule.name, rule.number) == ("!new rule", 184)


@pytest.mark.parametrize("body", ["flux:\n  - x[1] * (1 - x[0])", "move:\n  by:\n    - 1"])
def test_a_dash_that_may_be_a_minus_sign_warns_but_not_once_it_is_saved(body):
    rule = read_yaml(f"states: [-1, 0, 1]\n{body}".replace("x[1] * (1 - x[0])", "0 * x[1]"))
    assert any("for a minus sign" in warning for warning in rule.warnings)
    saved = read_yaml(write_yaml(rule))
    assert saved == rule
    assert not any("minus" in warning for warning in saved.warnings)


def test_a_minus_sign_that_yaml_refuses_gets_advice():
    with pytest.raises(InputError, match=r"line 2: .*write a minus without the space"):
        read_yaml("states: 2\nflux: - x[1]")


@pytest.mark.parametrize(
    "lines",
    [
        "move: {by: 0, becomes: {v: <min(v + 1, vmax)>}}",
        "move: {by: 0, becomes: {v: <min(v + 1,\n   max(1, vmax))>}}",
        "marks: {slow: <place in (3, 12)>}\nmove:\n  by: slow[0]",
        "noise: {go: [<min(1, vmax)>, 2]}\nmove:\n  by: go[0]",
        "define: {<f(a, b)>: a - b}\nmove:\n  by: f(2, 1)",
        "phases: [{formula: <max(0, vmax)>}]",
        "flux: [<min(0, vmax)>, 0]",
        "move: {by: 1}\nquantities: {slow: <v in (0, 1)>}",
    ],
)
def test_a_comma_inside_round_brackets_needs_no_quotes(lines):
    head = "name: Moreira’s (first, sad :(\nparameters: {vmax: 2}\nfields: {car: 2, v: 3}\n"
    bare = read_yaml(head + re.sub("[<>]", "", lines))
    quoted = read_yaml(head + re.sub("[<>]", '"', lines))
    assert (bare, bare.name, list(bare.quantities)) == (quoted, quoted.name, [*quoted.quantities])


def test_brackets_can_still_name_states():
    assert list(read_yaml("states: [(, ., )]\nradius: 0\ntable: {}\ndefault: keep").states) == [
        *"(.)"
    ]


@pytest.mark.parametrize("shares", ["[0,25, 0,75]", "[0,5,\n  0,25, 0,25]"])
def test_probabilities_with_decimal_commas_are_refused(shares):
    with pytest.raises(InputError, match=r"line 3: .*write 0\.[25]"):
        read_yaml(f"{HOPS}noise: {{hop: {shares}}}")


@pytest.mark.parametrize(
    "chance", ["[0,25,0,75]", "[0,5]", "[1,5, 2]", "[0,33, 0,33, 0,33]", "min(0,5, 1)"]
)
def test_a_comma_that_may_be_decimal_warns(chance):
    (warning,) = read_yaml(f"{HOPS}noise: {{hop: {chance}}}").warnings
    assert "is read as two numbers" in warning


@pytest.mark.parametrize("chance", ["[1,1,2]", "[0,1,1]", "[1, 3]", "[0.25,0.75]", "max(0,1 - 1)"])
def test_an_ordinary_list_does_not_warn(chance):
    assert read_yaml(f"{HOPS}noise: {{hop: {chance}}}").warnings == ()


def test_a_decimal_comma_inside_braces_is_named():
    with pytest.raises(InputError, match="the comma of '0,25' ends the value"):
        read_yaml(f"{HOPS}noise: {{hop: 0,25}}")


@pytest.mark.parametrize(("text", "value"), [("7%3", 1), ("7 % 4", 3), ("7%", 0.07), ("7 %", 0.07)])
def test_a_per_cent_sign_is_a_remainder_unless_it_ends_the_number(text, value):
    rule = read_yaml(f"parameters: {{a: {text}}}\nstates: 2\nformula: x[0]")
    assert rule.parameters == {"a": value}


@pytest.mark.parametrize(
    ("formula", "warning"),
    [
        ("12", "on every cell.*place == 12"),
        ("1", "on every cell"),
        ("abs(row - 15) + column", "only 0 or 1, so red is 1 where its formula gives 15"),
        ("place % 3", "gives 2"),
        ("(place == 3) + (place == 5)", None),
        ("abs((place > 3) - (place > 9))", None),
        ("1 > 0", None),
    ],
)
def test_a_mark_that_is_no_bit_warns(formula, warning):
    read = "red[0, 0]" if "row" in formula else "red[0]"
    warnings = read_yaml(f"states: 2\nmarks: {{red: {formula}}}\nformula: {read}").warnings
    assert len(warnings) == bool(warning)
    assert not warning or re.search(f"line 2: .*{warning}", warnings[0])


SUFFIXES = [*registry.READ_SUFFIXES, *(s for f in registry.PATTERN_FORMATS for s in f.suffixes)]


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("text", ["", " \n\n", "# nothing\n"])
def test_a_file_with_nothing_in_it_is_refused(suffix, text):
    Path(f"a{suffix}").write_text(text)
    with pytest.raises(NccaError):
        load(f"a{suffix}")


def mcell_start(name):
    rule = load(name)
    return first_cells(rule.initial, rule, (1, 1))


def test_blank_rows_before_an_mcell_pattern_count():
    Path("a.mcl").write_text("#MCell 4.00\n#BOARD 7x7\n#WRAP 0\n#L 2$2.3A")
    assert np.argwhere(mcell_start("a.mcl")).tolist() == [[5, 4], [5, 5], [5, 6]]


@pytest.mark.skipif(not golly.INSTALLED, reason="needs the golly package")
@pytest.mark.parametrize("board", ["9x8", "10x11"])
@pytest.mark.parametrize("runs", ["2$2.3A", "$A$.A$3.", "3.2A$3.A.$$", "A"])
def test_an_mcell_pattern_lands_where_bgolly_puts_it(board, runs):
    still = "#GAME Life\n#RULE 012345678/"
    Path("a.mcl").write_text(f"#MCell 4.00\n{still}\n#BOARD {board}\n#WRAP 0\n#L {runs}\n")
    theirs = golly.tree_after("a.mcl", 1, "HashLife")
    assert np.array_equal(mcell_start("a.mcl"), mcell_start(theirs))


def test_a_chain_of_definitions_may_be_long():
    chain = "".join(f"  d{at}(i): d{at - 1}(i) + 1\n" for at in range(1, 1500))
    rule = read_yaml(f"states: 2\ndefine:\n  d0(i): x[i]\n{chain}formula: d1499(x[0]) - 1499")
    assert run(rule, "01101", steps=1, last=True).tolist() == [0, 1, 0, 0, 0]


REAL_FORMULAS = st.recursive(
    st.sampled_from(["0", "1", "2", "0.5", "1/3", "sqrt(2)", "exp(-1)", "log(3)"]),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/"), inner),
        st.builds("{}({})".format, st.sampled_from(["abs", "sqrt", "exp"]), inner),
        st.builds("min({}, {})".format, inner, inner),
        st.builds("({}) ** {}".format, inner, st.sampled_from(["2", "0.5", "-1"])),
    ),
    max_leaves=6,
)


@given(REAL_FORMULAS)
def test_a_real_number_lies_within_its_bounds(formula):
    import sympy

    try:
        number, _ = real_value(formula, {}, "it")
    except InputError:
        return
    exact = sympy.sympify(formula.replace("min", "Min"), rational=True)
    close = Fraction(str(exact.evalf(150, chop=True)))
    slack = abs(close) / 10**140
    assert number.low - slack <= close <= number.high + slack
    assert math.isclose(number.low, number.high, abs_tol=1e-12)


@pytest.mark.parametrize(
    "formula", ["sqrt(9) / 3", "4 ** 0.5 - 1", "exp(0)", "min(1, exp(2))", "1 if log(3) > 1 else 0"]
)
def test_what_was_not_rounded_is_known_to_be_exact(formula):
    assert real_value(formula, {}, "it")[0] == Real.exactly(1)


def test_a_whole_parameter_that_was_rounded_warns():
    rule = read_yaml("parameters: {k: sqrt(2) / sqrt(2)}\nstates: 2\nformula: x[k]")
    assert rule.warnings == ("line 1: k was rounded to 60 digits, and is taken to be exactly 1",)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("1 if sqrt(0.5)**2 == 0.5 else 0", "k may be anything from 0 to 1, depending on digits"),
        ("log(1000) / log(10) // 1", "k may be anything from 2 to 3"),
        ("sqrt(2) * sqrt(2)", "k is just above 2 once rounded"),
    ],
)
def test_a_whole_parameter_that_rounding_decides_is_refused(formula, cause):
    with pytest.raises(InputError, match=cause):
        read_yaml(f"parameters:\n  k: {formula}\nstates: 4\nformula: min(k, x[0])")


@pytest.mark.parametrize(
    "text",
    [
        'parameters: {p: "max(1,0) / max(2, 3)"}\nstates: 2\nformula: x[0]',
        "noise: {hop: [1,0, 2]}\nstates: 3\nformula: hop[0]",
        "--- !rule\nstates: 2\nformula: x[0]",
    ],
)
def test_what_only_looks_like_a_slip_still_loads(text):
    assert read_yaml(text).dimension == 1
