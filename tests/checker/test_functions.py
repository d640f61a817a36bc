"""Lemmas 2 to 10: each bound against the plain determinant, and against its formula in the docs."""

from math import factorial

import pytest
from flint import acb, acb_mat, arb, ctx, fmpq

from symtppf.verify import functions, roots
from symtppf.verify.formulas import enclose, evaluate
from symtppf.verify.functions import Determinant, Loop, Quasipolynomial, leverrier
from symtppf.verify.models import Model, constant
from symtppf.verify.reading import Field, rational
from tests.checker.tools import PLACES, at, formula, holds, near, refused, table, variable

ZERO, ONE, HALF = fmpq(0), fmpq(1), fmpq(1, 2)
PAIR = (
    [[0, 1], [-2, "-p"]],
    [([[1, 0], [2, 1]], "p"), ([[0, 0], [0, 3]], "1/2")],
    [[1, "p"], [0, 2]],
)


def loop(A, inputs, K, p=None):
    p = p or constant(1)
    terms = [(enclose(table(B), p), evaluate(formula(delay), p)) for B, delay in inputs]
    return Loop(enclose(table(A), p), terms, enclose(table(K), p))


def written(loop, order=2, scale=1):
    steps = [c for c, _ in leverrier(loop)]
    return Quasipolynomial([lag for _, lag in loop.inputs], steps, acb(scale), order)


def scalar(a, b, delay=1, p=None):
    """s − a − b exp(−s delay)."""
    return loop([[a]], [([[b]], delay)], [[1]], p)


def determinant(loop, s, scale=1):
    total = acb_mat(loop.A.rows(), loop.A.rows(), s) - loop.A.hull()
    for B, delay in loop.inputs:
        total -= (B * loop.K).hull() * scale * (-s * delay.hull()).exp()
    return total.det()


def value(polynomial, t, w):
    return sum(c * acb(w) ** j for j, c in enumerate(at(polynomial, t).entries()))


@pytest.mark.parametrize("form", ["written", "determinant"])
def test_a_disc_and_a_segment_hold_the_determinant(form):
    cell, scale = loop(*PAIR, variable("1", "1/1024", 3)), acb(2, 1)
    function = written(cell, 3, scale) if form == "written" else Determinant(cell, scale, 8)
    center, radius = Model([acb(-0.5, 1), acb(0.001)], 3), fmpq(1, 32)
    pieces = [(*function.on_disc(center, radius), center, radius)]
    if form == "written":
        pieces.append((*function.on_segment(-HALF, ONE, radius), constant(acb(-0.5, 1)), 1j / 32))
    for polynomial, error, middle, step in pieces:
        assert error < 1e-4
        for t in PLACES:
            for w in (1, -1, 0):
                truth = determinant(
                    loop(*PAIR, constant(1 + t / 1024)), at(middle, t) + acb(step) * w, scale
                )
                found = value(polynomial, t, w) + acb(arb(0, error), arb(0, error))
                assert holds(found, truth, 1e-4 if form == "written" else 20)


def test_a_determinant_on_a_disc_and_on_a_far_line():
    point = loop(*PAIR)
    polynomial, error = Determinant(point, acb(1), 12).on_disc(constant(acb(0, 1)), ONE / 64)
    assert near(value(polynomial, ZERO, 1j), determinant(point, acb(0, 65) / 64), 1e-12)
    assert error < 1e-12
    # At s = −2, Δ is 100, and the delayed term moves by 8. The test is 8 + half < 79.2.
    assert (
        Determinant(scalar(-98, -1, "log(2)"), acb(1), 1).direction(-2 * ONE, ZERO, 71 * ONE)
        is not None
    )
    assert (
        Determinant(scalar(-98, -1, "log(2)"), acb(1), 1).direction(-2 * ONE, ZERO, 72 * ONE)
        is None
    )


def test_only_terms_that_the_ranks_allow_are_kept():
    def terms(*matrices):
        unit = [[int(i == j) for j in range(3)] for i in range(3)]
        *_, (c, _) = leverrier(loop(unit, [(B, 1) for B in matrices], unit))
        return sorted(c)

    row, other = [[1, 2, 3], [0] * 3, [0] * 3], [[0] * 3, [0] * 3, [0, "pi - pi", 0]]
    assert terms(row, row) == [(), (0,), (1,)] == terms(*[list(zip(*row, strict=True))] * 2)
    assert terms(row, other) == [(), (0,), (0, 1), (1,)]
    assert (
        len(written(loop([[1, 0], [0, 1]], [([[0, 1], [0, 0]], 1)], [[1, 0], [0, 1]])).delays) == 1
    )


def test_too_many_terms_are_refused(monkeypatch):
    monkeypatch.setattr(functions, "MAX_SIZE", 10)
    assert written(loop(*PAIR)).degree == 2
    monkeypatch.setattr(functions, "MAX_SIZE", 9)
    with refused("the determinant has too many terms"):
        written(loop(*PAIR))
    with ctx.workprec(21300), refused("a step is past the limit on work"):
        written(scalar(1, 1), 256)


def test_the_error_of_a_series_is_that_of_lemma_4():
    function = written(scalar(3, -5, "p", variable("2", "1/64", 1)), 1)
    center, radius = acb(-1, 2), fmpq(1, 8)
    angle = arb(radius) * fmpq(129, 64)
    for error in (
        function.on_disc(constant(center), radius)[1],
        function.on_segment(-ONE, 2 * ONE, radius)[1],
    ):
        least = 5 * arb(fmpq(129, 64)).exp() * angle**5 / factorial(5) * angle.exp()
        assert least < error < 1.03 * least
    growing = written(loop([[0, 1], [0, 0]], [([[0], [1]], 1)], [[3, 2]]), 1)  # p₁ = −2s − 3
    rest = arb(HALF) ** 5 / factorial(5) * arb(HALF).exp() * (2 * (5 + HALF) + 3)
    assert near(growing.on_disc(constant(acb(3, 4)), HALF)[1], rest * arb(-3).exp())
    assert near(growing.on_segment(3 * ONE, 4 * ONE, HALF)[1], rest * arb(-3).exp())
    assert growing.on_disc(constant(0), 2 * ONE)[1] > 7 * arb(2).exp() * 32 / 120 * 0.99


@pytest.mark.parametrize(("line", "exponent"), [(-1, 3), (1, -1)])
def test_a_long_segment_takes_the_modulus_of_an_exponential(line, exponent):
    function = written(scalar(3, -5, "p", variable("2", "1", 1)))
    for middle, half in ((ZERO, 2 * ONE), (100 * ONE, ONE / 100)):
        polynomial, error = function.on_segment(line * ONE, middle, half)
        assert near(error, 5 * arb(exponent).exp())
        assert holds(value(polynomial, ONE, 1), acb(line - 3, middle + half), 1e-30)


def test_the_power_leads_just_past_the_sum_of_the_terms():
    function = written(loop([[0, 1], [-6, 0]], [([[0], [1]], "log(2)")], [[0, "1/2"]]))
    assert function.is_led_by_power(-ONE, fmpq(301, 100))  # 3² = 6 + 2 · 3/2
    assert not function.is_led_by_power(-ONE, fmpq(299, 100))
    assert not written(scalar(2, 0)).is_led_by_power(ZERO, 2 * ONE)


@pytest.mark.parametrize("a", ["-2", "2", "2j", "1.5 - 2j"])
@pytest.mark.parametrize("b", ["0", "1/2", "1", "1.99", "2"])
@pytest.mark.parametrize("form", ["written", "determinant"])
def test_a_direction_keeps_the_function_in_a_half_plane(a, b, form):
    def make(p):
        return scalar(f"{a} + p", b, 3, p)

    cell = make(variable("0", "1/128", 2))
    function = written(cell) if form == "written" else Determinant(cell, acb(1), 2)
    for middle, half in ((0, 4), (2, 1), (2, 0.125), (-2, 0.25), (1, 0.0625), (9, 1)):
        if (v := function.direction(ZERO, ONE * middle, rational(str(half)))) is not None:
            for t in (-1, 1):
                points = (acb(0, middle + half * k / 6) for k in range(-6, 7))
                assert all(
                    (determinant(make(constant(acb(t) / 128)), s) / v).real > 0 for s in points
                )


def test_a_direction_is_found_just_when_lemma_4_allows():
    def direction(a, b, middle, half, p=None):
        return written(scalar(a, b, 1, p)).direction(ZERO, ONE * middle, ONE * half)

    assert direction(-2, "1.99", 0, 50) == 2 and direction(-2, 2, 0, 50) is None
    assert direction("-2 + p", "0.99", 0, 50, variable("0", "1", 1)) == 2
    assert direction("-2 + p", "1.01", 0, 50, variable("0", "1", 1)) is None
    assert direction("-1/100", 0, 3, 4) == 4 and direction("1/100", 0, 3, 4) == -4
    assert direction(0, 0, 3, 4) is None and direction(0, 0, 3, 2) == 3j


def test_the_bounds_of_a_determinant_are_those_of_lemma_5():
    """For one entry, the test is −log(1 − x) < π/2, which is x < 0.79212."""

    def function(a, b, delay, order=3):
        return Determinant(scalar(a, b, delay), acb(1), order)

    for x, passes in ((fmpq(792, 1000), True), (fmpq(793, 1000), False), (fmpq(3), False)):
        assert function(3, -1, "log(2)").is_led_by_power(-ONE, 5 / x) == passes
        # At s = −1, Δ is 10, and a delayed term of size 2 moves by at most 4.
        v = function(-9, -1, "log(2)").direction(-ONE, ZERO, 10 * x - 4)
        assert (v is not None and near(v, 10)) == passes
        # Here Δ is 3, and a delayed term of size 1 moves by at most the length times log 2.
        short = 3 * x / (1 + rational("0.69314718"))
        assert (function(-3, "-1/2", "log(2)").direction(-ONE, ZERO, short) is not None) == passes
    skew = Determinant(loop([[0, 3], [-4, 0]], [], [[1]]), acb(1), 3)  # −log(1 − x) − x < π/2
    assert skew.is_led_by_power(ZERO, 5 / fmpq(916, 1000))
    assert not skew.is_led_by_power(ZERO, 5 / fmpq(918, 1000))
    for radius, wide in ((ONE / 64, 0.25), (ONE, 2)):
        pair = Determinant(loop([[-3, 1], [0, -5]], [([[0], [0]], 3)], [[1, 1]]), acb(1), 3)
        corner = abs(acb(4 + wide, wide)), abs(acb(6 + wide, wide))
        ceiling = (corner[0] ** 2 + 1).sqrt() * corner[1]
        assert near(
            pair.on_disc(constant(1), radius)[1], 4 * ceiling * (arb(radius) / wide) ** 4, 1e-5
        )


def test_the_dominant_term_counts_the_roots():
    def parts(*values):
        return [value if isinstance(value, Model) else constant(value) for value in values]

    count, v, theta = roots.dominant_term(parts(1, -2, Model([acb(-16), acb(3)]), 4), arb(5))
    assert (count, v) == (2, -16) and near(theta, fmpq(15, 16))
    with refused("the roots in a disc could not be counted"):
        roots.dominant_term(parts(1, 2), arb(1))
    lambert = written(scalar(0, -1), 9)
    assert roots.roots_in(lambert, constant(acb(-0.32, 1.34)), ONE / 10) == 1
    assert roots.roots_in(lambert, constant(0), ONE / 10) == 0


class Given:
    """A function whose polynomial on a disc is given."""

    def __init__(self, *terms):
        self.polynomial = Model(acb_mat([term]) for term in terms)

    def on_disc(self, center, radius):
        return self.polynomial, arb(1)


def test_the_floor_is_that_of_lemma_7():
    function, center = Given([1, 2, -16, 1], [0, 1, 1, 1]), Model([acb(5, 7), acb(0.25, 9)])
    theta, radius = fmpq(8, 16), fmpq(3)
    mean = 5 + radius * 2 / 32 - (fmpq(1, 4) + radius / 32)
    doubt = fmpq(1, 16) + theta**2 / (2 - 2 * theta)
    assert near(roots.floor(function, center, radius), mean - doubt * radius / 2)
    assert near(roots.floor(Given([0, 4]), constant(0), HALF), -fmpq(7, 48))
    with refused("a disc holds no root"):
        roots.floor(Given([16, 1]), center, radius)
    for radius in (ZERO, -ONE):
        with refused("a disc is empty"):
            roots.floor(function, center, radius)


def test_the_mean_of_a_cluster_minds_its_error():
    """The root of s² + s + ε is −ε − ε² − …, left of the first-order value."""
    function = written(loop([[0, 1], ["-0.001", -1]], [], [[1]]))
    assert -0.002 < roots.floor(function, constant(0), ONE / 16) < (arb(0.996).sqrt() - 1) / 2


@pytest.mark.parametrize(
    "discs",
    [
        [["0", "0", "1"], ["0", "2", "1"]],
        [["0", "0", "2"], ["3", "4", "3"]],
        [["1", "9", "1"], ["50", "0", "1"], ["1", "1", "20"], ["50", "3", "1"]],
        [["5", "-3", "1"], ["5", "-3", "1"]],
        [["0", "1", "1"], ["90", "5", "1"], ["0", "20", "19"], ["90", "9", "1"]],
        [["0", "0", "0"]],
        [["0", "0", "1"], ["0.5", "100", "1"], ["1", "0", "1"]],
        [["0", "100", "1"], ["1", "100", "1"]],
    ],
)
def test_discs_that_meet_are_refused(discs):
    with refused("the discs are empty or not apart"):
        roots.read_discs(Field(discs))


def test_discs_that_are_apart_keep_their_order():
    assert roots.read_discs(Field([["4", "5", "2.9"], ["1", "1", "2"], ["9", "0", "1/2"]]))[1] == [
        1,
        1,
        2,
    ]


def test_a_tree_covers_its_line_or_is_refused():
    assert list(roots.segments(Field("10100"), 4 * ONE)) == [(-2, 2), (1, 1), (3, 1)]
    assert len(list(roots.segments(Field("1" * 127 + "0" * 128), ONE))) == 128
    for tree in ("00", "1002", "10X", "1" * 128 + "0" * 129):
        with refused("a tree is damaged or too deep"):
            list(roots.segments(Field(tree), ONE))
    for tree in ("", "10", "110"):
        with refused("a tree leaves out a part of its line"):
            list(roots.segments(Field(tree), ONE))


def full(depth):
    return "1" + 2 * full(depth - 1) if depth else "0"


@pytest.mark.parametrize(("line", "count"), [("1", 0), ("-0.1", 1), ("-1", 3), ("-9", 3)])
def test_roots_are_counted(line, count):
    """The roots are 1/2 and −1/2 ± 2i."""
    function = written(loop([["1/2", 0, 0], [0, "-1/2", 2], [0, -2, "-1/2"]], [], [[1]]), 1)
    assert roots.roots_right_of(function, rational(line), Field(["4", full(4)])) == count


def test_a_count_is_refused_without_its_premises():
    function = written(scalar("1j", 0))
    for top in ("1", "-3", "0"):
        with refused("the roots could not be bounded"):
            roots.roots_right_of(function, ONE, Field([top, "0"]))
    with refused("a root on the line could not be ruled out"):
        roots.roots_right_of(function, ZERO, Field(["4", "100"]))
    assert roots.roots_right_of(written(scalar("1/4", 0)), ZERO, Field(["1/2", "0"])) == 1
    function.direction = lambda *_: acb(arb(0, 1))
    with refused("the roots right of the line could not be counted"):
        roots.roots_right_of(function, ONE, Field(["4", "0"]))


def spectrum(rows, labels, *discs):
    evidence = {"bits": 64, "blocks": labels, "discs": [[d.split() for d in own] for own in discs]}
    return roots.eigenvalues(len(rows), roots.sparse(table(rows)), Field(evidence))


def test_equal_blocks_are_counted_and_must_be_triangular():
    rows = [
        [0, 1, 0, 0, 0],
        [-4, 0, 0, 0, 0],
        [7, 0, 0, 1, 0],
        [0, 0, -4, 0, 0],
        [0, 1, 0, 0, "pi"],
    ]
    found = spectrum(rows, [0, 0, 3, 3, 5], ["0 2 0.01", "0 -2 0.01", "9 9 1"], [])
    assert [count for _, count in found] == [2, 2, 1] and holds(found[2][0], acb.pi(), 1e-17)
    assert found[0][0].real.is_zero() and near(found[0][0].imag.rad(), 0.01)
    assert found[1][0].imag.mid() == -2 and found[2][0].rad() > 1e-25
    for labels in ([1, 1, 0, 0, 2], [0, 1, 2, 2, 3]):
        with refused("blocks are not triangular"):
            spectrum(rows, labels)
    with refused("a step is past the limit on work"):
        roots.blocks(646, [], Field([0] * 646))


@pytest.mark.parametrize(
    ("rows", "discs", "on_axis"),
    [
        ([[0, "sqrt(2)"], ["-sqrt(2)", 0]], ["0 1.41 0.1", "0 -1.41 0.1"], [True, True]),
        ([[0, 1], [-1, 0]], ["0.001 1 0.1", "0 -1 0.1"], [False, True]),
        ([[0, 1], [-1, "1e-9"]], ["0 1 0.1", "0 -1 0.1"], [False, False]),
        ([[0, 1], ["1e-9", 0]], ["0 0 0.1"], [False]),
        ([[1, 1], [-1, -1]], ["0 0 0.1"], [True]),
        ([[-1, 1], [1, -1]], ["0 0 0.1", "-2 0 0.1"], [True, False]),
        ([["1e-9", "1e-9"], ["1e-9", "1e-9"]], ["0 0 0.1"], [False]),
        ([["-1e-9", "1e-9"], ["1e-9", "-1e-9"]], ["0 0 0.1"], [False]),
        ([[0, 1, 0], [0, 0, 1], ["1e-9", -1, 0]], ["0 0 0.1", "0 1 0.1", "0 -1 0.1"], [False] * 3),
    ],
)
def test_only_symmetry_puts_a_mode_on_the_axis(rows, discs, on_axis):
    found = spectrum(rows, [0] * len(rows), discs)
    assert [ball.real.is_zero() for ball, _ in found] == on_axis
    assert all(near(ball.imag.rad(), 0.1) for ball, _ in found)
    assert all(ball.real.is_zero() or near(ball.real.rad(), 0.1) for ball, _ in found)


def test_eigenvalues_need_all_discs_and_a_real_matrix():
    with refused("an eigenvalue is left out"):
        spectrum([[0, 1], [-1, 0]], [0, 0], ["0 1 0.1"])
    with refused("a matrix may not be real"):
        spectrum([["1j"]], [0], [])
    with refused("the roots in a disc could not be counted"):
        spectrum([[0, 1], [-1, 0]], [0, 0], ["0 0 1"])
    for long in (["1e9000"], [f"1/{3**6000}", f"1/{5**4000}", f"1/{7**3300}"]):
        with refused("a step is past the limit on work"):
            roots.factors((tuple(map(formula, long)),) + ((),) * 109)
