"""Lemma 18 and neutral terms in Lemma 3: each key of an equation is changed, and must be missed."""

import pytest
from flint import acb, arb, fmpq

from symtppf.verify.claims import lower_bound
from symtppf.verify.formulas import evaluate
from symtppf.verify.functions import remainder
from symtppf.verify.models import constant
from symtppf.verify.problem import Cell, Problem
from symtppf.verify.reading import Field, NoCertificateError
from tests.checker.tools import PLACES, at, formula, holds, judge, near, refused, stored, variable

POLE, HEADLESS = "a singularity is not removable", "there is no leading term"
UNCOUNTED, UNBOUNDED = "the roots in a disc could not be counted", "the roots could not be bounded"
EMPTY = "a disc is said to hold 1, and holds 0"


def factors(rows, delays, divisor):
    field = Field({"rows": rows, "delays": delays, "divisor": divisor})
    return Problem(field, Field({"form": "expanded"})).factors(Cell(fmpq(0), fmpq(0), 4))


def value(function, s):
    return function.on_disc(constant(s), fmpq(1, 8))[0].hull()[0, 0]


def test_the_theorem_states_the_equation():
    assert str(judge(stored("cancelled"))).splitlines() == [
        "Theorem. Consider the roots of (N - R)/divisor, where N is the sum of rows[k] "
        "exp(-s delays[k]),",
        "the powers of s fall, and R is N modulo the divisor (the check cannot tell R from 0), "
        "with",
        "  rows = [[1, -1, k], [0, 0, -k]]",
        "  delays = [0, 1]",
        "  divisor = [1, 0]",
        "It is unstable for 0.5 <= k <= 0.9999.",
        "It is asymptotically stable for 1.001 <= k <= 1.5.",
    ]
    assert judge(stored("distributed")) and judge(stored("neutral"))


def test_the_remainder_agrees_with_the_function_at_the_roots_of_the_divisor():
    p = variable("1", "1/64", 8)
    rows = [["2", "p", "0", "-1"], ["0", "3", "1j", "p^2"]]
    divisor = ["2", "-2*p", "0", "0"]  # 2s²(s − p)
    *rows, lags, divisor = (
        [evaluate(formula(x), p) for x in row] for row in (*rows, ["0", "p/2"], divisor)
    )
    found = remainder(rows, lags, divisor)
    for t in PLACES:
        x, (low, middle, high) = at(p, t), (at(r, t) for r in found)
        assert holds(low, x * x - 1, 1e-12) and holds(middle, acb(0, 1) - x**3 / 2, 1e-12)
        whole = 3 * x**3 - 1 + (4 * x * x + acb(0, 1) * x) * (-x * x / 2).exp()
        assert holds(low + middle * x + high * x * x, whole, 1e-12)


def test_both_factors_are_monic():
    s, e = acb(1, 2), arb(1).exp()
    (top, one), (bottom, minus) = factors(
        [["2", "0", "-2"], ["0", "3*exp(1)", "-3*exp(1)"]], ["0", "1"], ["4", "-4"]
    )
    assert (one, minus, top.degree, bottom.degree) == (1, -1, 2, 1)
    assert near(value(top, s), (s - 1) * (s + 1 + 1.5 * e * (-s).exp()), 1e-30)
    assert near(value(bottom, s), s - 1, 1e-30)


def test_a_remainder_too_small_to_see_is_taken_off():
    # The constant is 1 + 1e-9, in a ball so wide that it also holds 1. So N(0) is not 0.
    blurred = "1 + 1e-9 + (pi*1e32 - pi*1e32)"
    (top, _), _ = factors([["1", "0", blurred], ["0", "0", "-1"]], ["0", "1"], ["1", "0"])
    width = evaluate(formula(blurred)).hull().rad()
    assert 1e-9 < width < 1e-3 and value(top, acb(0)).rad() > 1.9 * width
    assert abs(value(top, acb(0)).mid()) < 1e-20


def test_neutral_terms_bound_the_roots_only_while_they_weigh_less_than_one():
    (top, _), _ = factors([["4", "0"], ["1", "0"], ["-1", "0"]], ["0", "log(2)", "log(2)"], ["1"])
    assert top.is_led_by_power(fmpq(-99, 100), fmpq(1))
    assert not top.is_led_by_power(fmpq(-101, 100), fmpq(10) ** 100)


def test_a_floor_counts_only_roots_that_are_left_over():
    def bound(rows, factor=0):  # The divisor's root is 1.
        disc = {"factor": factor, "disc": ["1", "0", "1/2"], "drift": ["0", "0"]}
        return lower_bound(factors(rows, ["0"], ["1", "-1"]), 4, Field(disc))

    # With the roots 1 and 0.9, the mean of both would be too high a bound.
    assert near(bound([["1", "-1.9", "0.9"]]), 0.5)
    for rows, factor in (([["1", "9", "-10"]], 0), ([["1", "-1.9", "0.9"]], 1)):
        with refused("a root of one factor may be cancelled"):
            bound(rows, factor)


@pytest.mark.parametrize(
    ("name", "changes", "reason"),
    [
        ("distributed", {"problem.rows.1.2": "-3 - 1e-80"}, POLE),
        ("distributed", {"problem.rows.0.2": "3.1"}, POLE),
        ("distributed", {"problem.rows.0.1": "-1.001"}, EMPTY),
        ("distributed", {"problem.rows.0.0": "0"}, UNCOUNTED),
        ("distributed", {"problem.divisor.1": "1e-40"}, POLE),
        ("distributed", {"problem.divisor": ["1", "0", "0"]}, POLE),
        ("distributed", {"problem.divisor": ["1", "0", "0", "0", "0"]}, HEADLESS),
        ("distributed", {"problem.divisor": ["1"]}, "there are 3 roots, and 2 are listed"),
        ("distributed", {"problem.divisor": ["0"]}, UNCOUNTED),
        (
            "distributed",
            {"problem.divisor": ["0", "1"]},
            "a matrix is too large for its exponential",
        ),
        ("distributed", {"problem.delays.0": "1/2"}, HEADLESS),
        ("distributed", {"problem.delays.1": "1.001"}, EMPTY),
        ("distributed", {"problem.delays.1": "-1"}, "a delay may be complex or negative"),
        ("distributed", {"claim.right_of": "-inf"}, "the roots may not end"),
        ("cancelled", {"problem.rows.1.2": "-1"}, POLE),
        ("cancelled", {"problem.divisor": ["1"]}, "it may be unstable"),
        ("neutral", {"claim.right_of": "-0.7", "evidence.lines.0.0": "1e99"}, UNBOUNDED),
        ("neutral", {"evidence.lines.0.0": "4"}, UNBOUNDED),
        ("neutral", {"problem.rows.1.0": "0.501"}, EMPTY),
    ],
)
def test_a_changed_equation_is_refused(name, changes, reason):
    assert str(judge(stored(name, changes))) == f"Not established: {reason}."


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"problem.A": []},
            "problem must be an object with no keys but rows, delays, divisor, par",
        ),
        ({"problem.divisor": ...}, "problem must be an object with the key 'divisor'"),
        ({"problem.divisor": []}, "problem.divisor must be a list of 1 to"),
        ({"problem.divisor.1": "s"}, r"problem.divisor\[1\] must be a formula"),
        ({"problem.rows": []}, "problem.rows must be a list of 1 to"),
        ({"problem.rows.1": ["1", "0", "0", "-3"]}, r"problem.rows\[1\] must be a list of 3"),
        ({"problem.delays": ["0"]}, "problem.delays must be a list of 2"),
        ({"evidence.lines.1": ...}, "evidence.lines must be a list of 2"),
    ],
)
def test_a_malformed_equation_is_no_certificate(changes, message):
    with pytest.raises(NoCertificateError, match=message):
        judge(stored("distributed", changes))
