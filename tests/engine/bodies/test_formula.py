import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ncca_tui
from ncca_tui import InputError
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml

VALUES = (-2, -1, 0, 1, 2, 3)
SIGNS = ["+", "-", "*", "//", "%", "<", "<=", ">", ">=", "==", "!=", "and", "or"]
formulas = st.recursive(
    st.sampled_from(["x[0]", "x[1]", "0", "1", "3", "127", "4000000000", str(10**19)]),
    lambda part: st.one_of(
        st.builds("{} {} {}".format, part, st.sampled_from(SIGNS), part),
        st.builds("({} if {} else {})".format, part, part, part),
        st.builds(
            str.format, st.sampled_from(["({})", "-{}", "(not {})", "abs({})", "({})**2"]), part
        ),
        st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), part, part),
    ),
    max_leaves=10,
)


def rule_of(formula):
    return read_yaml(f"states: {list(VALUES)}\nneighborhood: [0, 1]\nformula: '{formula}'")


@settings(max_examples=250)
@given(formulas)
def test_formulas_mean_what_they_mean_in_python(formula):
    formula = f"({formula}) % 5 - 2"
    try:
        expected = [eval(formula, {"x": word}) for word in itertools.product(VALUES, repeat=2)]
    except ZeroDivisionError:
        with pytest.raises(InputError, match="divides by zero"):
            rule_of(formula)
    else:
        assert [VALUES[state] for state in rule_of(formula).body.table()] == expected


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ('__import__("os").system("true")', "'__import__' at character 1"),
        ("x.__class__", "where '\\[' should be"),
        ("x[0] / 2", "use // for integer division"),
        ("x[0] ^ 2", "use \\*\\* for a power"),
        ("x[0] ^ x[1]", "!= for an exclusive or"),
        ("x(0)", "square brackets, as in x\\[0\\]"),
        ("random() < 1", "noise:"),
        ("mni(x[0], 1)", "did you mean 'min'"),
        ("min(x[0])", "two or more"),
        ("x[0] +", "ends where"),
        ("x[0, 1]", "needs 1 offsets"),
        ("1 // (x[0] - 1) * 0", "'1 -2' the formula divides by zero"),
        ("0 * 2 ** x[0]", "'-2 -2' the formula has a negative power"),
        ("2**64 + x[0]", "gives 18446744073709551614, which is not a state"),
    ],
)
def test_errors(formula, cause):
    with pytest.raises(InputError, match=cause):
        rule_of(formula)


def test_length_is_not_depth():
    assert rule_of("x[0]" + " + x[1] - x[1]" * 3000).body.table()[-1] == 5


def test_a_large_formula_that_fails_late_still_names_its_line():
    rare = " and ".join(f"x[{offset}] == {offset % 2}" for offset in range(-14, 15))
    rule = read_yaml(f"states: 2\nradius: 14\nformula: 7 if {rare} else 0", "rare.yaml")
    with pytest.raises(InputError, match=r"rare\.yaml, line 3: for 1 at \[-13\], 1 at"):
        ncca_tui.run(rule, "01", 1)
