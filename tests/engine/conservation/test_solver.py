"""The solver against the table. A wrong translation would give a wrong yes."""

import itertools
import random
import threading
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ncca_tui
from ncca_tui import Neighborhood, States, check, load
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.bodies.formulas.formula import Formula
from ncca_tui.engine.bodies.formulas.scope import Scope
from ncca_tui.engine.bodies.formulas.statement import Assignment
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.identity import solver_failure
from ncca_tui.engine.conservation.totality import prove_total
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.solving.satisfying import ask
from ncca_tui.engine.solving.smtlib import Script
from ncca_tui.engine.terms.building import mapped
from ncca_tui.engine.terms.evaluation import Program
from ncca_tui.engine.terms.graph import Terms
from tests import oracle

OPERATORS = ["+", "-", "*", "//", "%", "<", "<=", ">", ">=", "==", "!=", "and", "or"]
EXPRESSIONS = st.recursive(
    st.sampled_from(["x[0]", "x[1]", "x[0]", "x[1]", "0", "1", "2", "(-3)"]),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from(OPERATORS), inner),
        st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), inner, inner),
        st.builds("({}({}))".format, st.sampled_from(["abs", "-", "not "]), inner),
        st.builds("({} if {} else {})".format, inner, inner, inner),
        st.builds("({} ** {})".format, inner, st.sampled_from(["2", "3", "abs(x[1])"])),
    ),
    max_leaves=6,
)
NUMBERS = [3, -2, 0, -1]


def assert_equal_everywhere(terms, term, inputs, q, wanted, bit_vectors):
    """The solver finds no word where the term is not as wanted, and finds one that is planted."""
    word = terms.number(0)
    for cell in inputs:
        word = terms.apply("+", terms.apply("*", word, terms.number(q)), cell)
    table = dict(enumerate(wanted))
    for planted in (None, len(wanted) // 2):
        changed = table | ({} if planted is None else {planted: table[planted] + 1})
        script = Script(terms, terms.apply("!=", term, mapped(terms, word, changed)), bit_vectors)
        found = ask(script, 60, "", silent)
        if planted is None:
            assert found is False
        else:
            values = script.values(found)
            assert [values[place] for place in range(len(inputs))] == list(
                np.unravel_index(planted, (q,) * len(inputs))
            )


@settings(max_examples=80)
@given(EXPRESSIONS, st.booleans())
def test_every_operator_means_what_it_does_in_python(text, bit_vectors):
    try:
        wanted = [int(eval(text, {"x": word})) for word in itertools.product(NUMBERS, repeat=2)]
    except ZeroDivisionError:
        return
    statement = Assignment({None: text}, Scope(States(values=tuple(NUMBERS))))
    formula = Formula(statement, Neighborhood.window(0, 1), {})
    terms = Terms()
    inputs = [terms.variable(place, 0, 3) for place in range(2)]
    (term,) = formula.copy(terms, inputs, [statement.outcome.number])
    assert_equal_everywhere(terms, term, inputs, 4, wanted, bit_vectors)


@pytest.mark.parametrize("symbol", ["//", "%"])
@pytest.mark.parametrize("bit_vectors", [False, True])
def test_division_rounds_down_for_every_sign(symbol, bit_vectors):
    terms = Terms()
    inputs = [terms.variable(place, 0, 6) for place in range(2)]
    numbers = [-7, -4, -2, -1, 2, 3, 7]
    term = terms.apply(symbol, *(mapped(terms, cell, dict(enumerate(numbers))) for cell in inputs))
    wanted = [eval(f"({a}) {symbol} ({b})") for a, b in itertools.product(numbers, repeat=2)]
    assert_equal_everywhere(terms, term, inputs, 7, wanted, bit_vectors)


def rules_of_every_body(chance):
    plain = oracle.random_plain(chance, [0, 1, 2], oracle.window(3, 1)).rule()
    yield plain
    for rule in (
        plain,
        load("sandpile", states="0..1"),
        oracle.swapping_rule(chance, 3, [(0, 1), (1, 0)]).rule(),
    ):
        ncca_tui.save(rule, "Ours.rule", overwrite=True)
        yield load("Ours.rule")
    rows = {
        " ".join(chance.choices("012_", k=3)): chance.choice([*"012", "keep"]) for _ in range(6)
    }
    yield read_yaml(f"states: 3\nradius: 1\ndefault: {chance.choice(['keep', 1])}\ntable: {rows}")
    yield read_yaml(
        f"neighborhood: von-neumann\nlife: B{chance.randrange(5)}/S1{chance.randrange(2, 5)}"
    )
    yield read_yaml("states: [5, -1, 2]\nneighborhood: [2, 0]\nformula: min(x[0], x[2])").boxed()
    yield load("burgers,lanes=2")
    yield load("convoys")


@pytest.mark.parametrize("seed", range(3))
def test_every_body_is_translated_as_its_table_and_decided_alike(seed):
    chance = random.Random(seed)
    for rule in rules_of_every_body(chance):
        values = [chance.randint(-3, 3) for _ in range(rule.q)]
        terms = Terms()
        inputs = [terms.variable(place, 0, rule.q - 1) for place in range(rule.n)]
        term = rule.body.express(terms, inputs, values)
        words = np.indices((rule.q,) * rule.n).reshape(rule.n, -1)
        wanted = np.take(values, rule.table.ravel())
        assert (Program(terms, [term]).run(words.__getitem__)[0] == wanted).all()
        if rule.body.entries < 100:
            assert_equal_everywhere(terms, term, inputs, rule.q, wanted.tolist(), seed % 2)
        assert (solver_failure(Claim.of(rule), silent) is None) == check(rule).conserving


def test_the_solver_finds_the_five_elementary_rules():
    found = [n for n in range(0, 256, 2) if solver_failure(Claim.of(load(n)), silent) is None]
    assert found == [170, 184, 204, 226, 240]


BURGERS = "states: 601\nformula: x[0] + min(200, x[-1], 600 - x[0]) - min(200, x[0], 600 - x[1])"
RARE = "(x[-1] == 17 and x[0] == 333 and x[1] == 512)"


@pytest.mark.parametrize(
    ("name", "jumps"),
    [("nasch", [1, 2, 3, 4, 5]), ("quick-start,ahead=30", [1]), ("burgers,lanes=600", [1])],
)
def test_large_models_are_proved(ncca, name, jumps):
    found = ncca("check", name, "--json").json
    assert [found[key] for key in ("conserving", "method", "proof", "jumps")] == [
        True,
        "exact",
        "solver",
        jumps,
    ]


def test_one_wrong_entry_among_two_hundred_million():
    witness = check(read_yaml(f"{BURGERS} + {RARE}")).witness
    assert witness.sum_after == witness.sum_before + 1
    assert {17, 333, 512} <= set(witness.before)


@pytest.mark.parametrize(
    ("fault", "cause"), [(f"+ 900 * {RARE}", "not a state"), (f"+ 0 // (1 - {RARE})", "by zero")]
)
def test_a_formula_that_fails_on_one_entry_is_refused(fault, cause):
    with pytest.raises(ncca_tui.InputError, match=f"'17 333 512'.*{cause}"):
        check(read_yaml(f"{BURGERS} {fault}"))


def test_a_result_in_a_gap_between_the_states_is_found():
    rule = read_yaml(
        "states: [0, 2]\nformula: x[0] - all(x[j] for j in range(40)) * (1 - x[40] // 2)"
    )
    with pytest.raises(ncca_tui.InputError, match="gives 1, which is not a state"):
        prove_total(rule.body, silent)


# It is the identity unless a product of two primes is met, which a solver cannot factor.
HARD = """states: 2
define:
  number(i): sum(2 ** j * x[i + j] for j in range(61))
formula: x[0] and number(1) * number(62) != 2305843009213693951 * 1152921504606846883"""


def test_the_budgets_end_in_undecided(ncca, monkeypatch):
    Path("hard.yaml").write_text(HARD)
    late = ncca("check", "hard.yaml", "--seconds", 0.2)
    assert (late.status, "0.2 s ran out" in " ".join(late.out.split())) == (3, True)
    monkeypatch.setattr(limits, "SOLVER_BYTES", limits.Limit("bytes", 10**6))
    assert "GB of memory" in check(read_yaml(HARD)).evidence.obstacle


def test_progress_can_stop_the_solver():
    before = set(threading.enumerate())

    def stop_once_solving(stage, done):
        if set(threading.enumerate()) - before:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        check(read_yaml(HARD), stop_once_solving)
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
        assert not thread.is_alive()
