"""Lemma 17 against the determinant of the loop in the state (x, x̂)."""

import pytest
from flint import acb, acb_mat, fmpq

from symtppf.verify.design import Observer
from symtppf.verify.problem import Cell, Problem
from symtppf.verify.reading import Field, NoCertificateError
from tests.checker.test_design import (
    MOTOR,
    ONE_INPUT,
    STAR,
    TRUE,
    ball,
    characteristic,
    plain,
    strings,
)
from tests.checker.tools import judge, near, refused, stored, table

ZERO, ONE = fmpq(0), fmpq(1)
GIVEN, RATE = {"L": [["p"], ["3"]]}, {"rate": "2*p", "slower_than": "1"}
TPF = {"kind": "tpf", "gamma": "p", "slower_than": "1"}


def problem(observer, controller=TPF, **extra):
    field = {"A": strings(MOTOR[0]), "B": strings(ONE_INPUT), "delays": ["1/2", "1/4"]}
    field |= {
        "parameter": "p",
        "controller": controller,
        "observer": {"C": [["1", "3*p"]]} | observer,
    }
    split = {"modes": {"bits": 256, "blocks": [0, 0], "discs": [MOTOR[1]]}, "basis": [["1"], ["1"]]}
    evidence = split | {"form": "expanded", "observer": split}
    evidence["network"] = {"bits": 128, "blocks": [0, 1, 2, 3], "discs": [[], [], []]}
    return Problem(Field(field | extra), Field(evidence))


@pytest.mark.parametrize("network", [{}, {"network": STAR}])
@pytest.mark.parametrize("true", [{}, {"true_plant": TRUE | {"B": [[["p"], ["1"]]]}}])
@pytest.mark.parametrize("controller", [TPF, {"kind": "gain", "K": [["-p/4", "-1/4"]]}])
@pytest.mark.parametrize("observer", [GIVEN, RATE, {"rate": "1", "slower_than": "-1"}])
def test_the_factors_multiply_to_the_characteristic_function(observer, controller, true, network):
    s, A, C, K = acb(0.5, 0.75), ball(MOTOR[0]), ball([[1, 3]]), ball([["-1/4", "-1/4"]])
    left = ball([[2, 1]])  # It spans the kernel of A, so it is the controlled mode of Aᵀ.
    designed = -(plain(ball([[0]]), [left * C.transpose()], [0], acb(2), 0)[2] * left).transpose()
    L = ball([[1], [3]]) if "L" in observer else designed * int(observer is RATE)
    expected = ball(ONE_INPUT[0]) * (-s / 2).exp() + ball(ONE_INPUT[1]) * (-s / 4).exp()
    real, fed = (
        (ball(TRUE["A"]), ball(TRUE["B"][0]) * (-s * 2 / 3).exp()) if true else (A, expected)
    )
    shift = acb_mat(2, 2, s)
    truth = (shift - A + L * C).det() if network else acb(1)
    for g in (1, 1, 2.5) if network else (1,):
        rows = (shift - real, -fed * K * g), (-L * C, shift - A + L * C - expected * K * g)
        halves = (zip(a.tolist(), b.tolist(), strict=True) for a, b in rows)
        truth *= acb_mat([a + b for half in halves for a, b in half]).det()
    assert near(characteristic(problem(observer, controller, **true, **network), s), truth, 1e-20)


def test_a_parameter_in_both_plants_and_every_mode_observed():
    def value(one):
        A, rate = [["0", one], ["0", "0"]], {"rate": "3"}
        field = {"A": A, "B": [[["0"], [one]]], "delays": [one], "parameter": "p"}
        field |= {
            "controller": {"kind": "tpf", "gamma": "1"},
            "observer": {"C": [["1", "0"]]} | rate,
        }
        field["true_plant"] = TRUE | {"A": [["0", "2"], [one, "0"]]}
        modes = {"modes": {"bits": 128, "blocks": [1, 0], "discs": [[]]}}
        dual = {"modes": modes["modes"] | {"blocks": [0, 1]}}
        case = Problem(Field(field), Field(modes | {"form": "expanded", "observer": dual}))
        assert near(case.observer.error(Cell(ONE, ONE, 1).parameter()).hull().det(), 9)
        return characteristic(case, acb(1, 1))

    assert near(value("p"), value("1"), 1e-20)


@pytest.mark.parametrize(
    ("coefficients", "stable"),
    [
        *[([1], True), (["1/2"], True), ([0], False), ([-1], False), ([2, 0], False)],
        *[([2, 3, "5.9"], True), ([2, 3, 6], False), ([2, 3, "6.1"], False), ([-2, -3, 1], False)],
        *[([5, 10, 10, 5, 1], True), ([5, 10, 10, 5, "3.8"], True), ([5, 10, 10, 5, "3.9"], False)],
        *[([2, 3, 4, "1.9"], True), ([2, 3, 4, "2.1"], False), (["1 + 1j"], False)],
    ],
)
def test_rouths_test(coefficients, stable):
    """The coefficients follow the leading 1, and are the first column of −(A − LC)."""
    span = range(len(coefficients))
    field = {"C": [[str(int(j == 0)) for j in span]], "L": [[str(c)] for c in coefficients]}
    A = table([[int(j == i + 1) for j in span] for i in span])
    assert Observer(Field({"observer": field}), A, None, Field({})).is_stable is stable


def test_an_observer_needs_its_premises():
    problem({"C": [["1", "1"]], "L": [["1"], ["1"]]}).require_small_gain(ZERO, ONE / 100)
    with refused("the observer may be unstable"):
        problem({"C": [["1", "1"]], "L": [["-1"], ["-1"]]}).require_small_gain(ZERO, ONE / 100)
    with refused("A or C may not be real"):
        problem({"C": [["1", "1j"]], **GIVEN}).factors(Cell(ONE, ONE, 1))
    for broken in (GIVEN | RATE, {"L": [["1"]]}, {"L": [["1", "1"]] * 2}, {"C": [["1"]], **GIVEN}):
        with pytest.raises(NoCertificateError, match=r"^certificate\.observer"):
            problem(broken)
    with pytest.raises(NoCertificateError, match="kind must be"):
        problem(GIVEN, {"kind": "ppf", "gamma": "1"})


def test_the_theorem_states_the_observer():
    claim = {"claim.enclosure": ["0.3", "inf"], "claim.range.1": "0.3"}
    dual = {"evidence.observer": {"modes": {"bits": 64, "blocks": [0], "discs": [[]]}}}
    for own, words in (
        ({"L": [["2"]]}, "  L = [[2]]\n"),
        ({"rate": "2", "slower_than": "1"}, "  rate = 2\n  slower_than = 1\n"),
    ):
        outcome = judge(
            stored("supremum", claim | dual | {"problem.observer": {"C": [["1"]]} | own})
        )
        assert outcome and f"set by a rate:\n  C = [[1]]\n{words}" in str(outcome)
