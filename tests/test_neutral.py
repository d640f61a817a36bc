"""Roots, boxes and searches of equations that are not retarded."""

import random
import warnings

import numpy as np
import pytest
import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx

import symtppf as st
from symtppf.paper import example
from symtppf.spectrum.function import exact_determinant as exact
from tests import random_neutral
from tests.random_systems import mp

formula = st.characteristic
# Stable with h = 2, and not with the values next to it.
FRAGILE = formula("s - 3 s exp(-s)/4 + s exp(-h s)/2 - 1/4 + exp(-s)/3")


def is_close(value, truth, digits=15):
    return abs(mp.mpmathify(value) - truth) <= 10.0**-digits * abs(truth)


@pytest.mark.parametrize("kind", random_neutral.KINDS)
@pytest.mark.parametrize("seed", range(2))
def test_seeded_systems_with_known_roots(kind, seed):
    random_neutral.KINDS[kind](random.Random(seed))


def test_a_box_holds_the_roots_on_its_edge_and_no_others():
    equation = formula("1 + exp(-s)/2")
    spectrum = st.rightmost_roots(equation, box=("-log(2)", 0, "pi", "5*pi"))
    truth = [mp.mpc(-mp.log(2), k * mp.pi) for k in (1, 3, 5)]
    assert all(is_close(*pair) for pair in zip(spectrum.roots, truth, strict=True))
    assert st.rightmost_roots(equation, box=(0, 1, 0, 9)).roots == ()


def test_a_box_shows_the_roots_of_an_advanced_equation():
    """s exp(−s) = −1 has the roots −W(1), on every branch."""
    spectrum = st.rightmost_roots(formula("1 + s exp(-s)"), box=(-5, 5, -1, 20))
    truth = [-mp.lambertw(1, -k) for k in (3, 2, 1, 0)]
    assert all(is_close(*pair) for pair in zip(spectrum.roots, truth, strict=True))
    assert (spectrum.abscissa, spectrum.attained) == (mp.inf, False)


@pytest.mark.parametrize("text", ["s + 1 + s exp(-s)/2", "1 + s exp(-s)"])
def test_infinitely_many_roots_are_refused_with_the_advice_of_a_box(text):
    with pytest.raises(st.NoAnswerError, match=r"infinitely many roots.*box="):
        st.rightmost_roots(formula(text), right_of=-1)


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"box": (0, 1, 2)}, "four numbers"),
        ({"box": "0 1 0 1"}, "four numbers"),
        ({"box": (1, 0, 0, 1)}, "minimum is above"),
        ({"box": (0, 1, 0, 1), "count": 2}, "without count"),
        ({"box": (-1, 1, 0, 1e9)}, "less tall"),
    ],
)
def test_a_bad_box_is_refused(choice, message):
    with pytest.raises(st.SymtppfError, match=message):
        st.rightmost_roots(formula("s + 1 + s exp(-s)/2"), **choice)


def test_an_undecided_abscissa_has_only_its_known_digits():
    equation = FRAGILE.subs(h="sqrt(2)")
    limit = mp.findroot(lambda c: 3 * mp.exp(-c) / 4 + mp.exp(-mp.sqrt(2) * c) / 2 - 1, 0.2)
    with pytest.warns(st.SymtppfWarning, match="undecided"):
        spectrum = st.rightmost_roots(equation)
    assert is_close(spectrum.essential_abscissa, limit)
    assert spectrum.attained is None
    assert 5 < len(str(spectrum.abscissa)) < 15
    assert is_close(spectrum.abscissa, limit, 8)
    with pytest.raises(st.NoAnswerError, match="ask for digits="):
        st.spectral_abscissa(equation, digits=20)


def test_a_product_that_was_multiplied_out_has_the_roots_of_its_factors():
    product = sp.sympify("(1 + exp(-0.528*s)/2)**2 * (s + 5 + exp(-0.277*s))", rational=True)
    with pytest.warns(st.SymtppfWarning, match="exact delays"):  # Its terms can drift apart.
        spectrum = st.rightmost_roots(formula(sp.expand(product)), 2)
    assert is_close(spectrum.roots[0], mp.mpc(-mp.log(2), mp.pi) / mp.mpf("0.528"))
    assert spectrum.multiplicities == (2, 2)


def test_equal_delays_as_written_can_drift_apart():
    system = st.DelaySystem([-1], [0], H=["3/4", "-3/4"], H_delays=[1, 1])
    with pytest.warns(st.SymtppfWarning, match="exact delays"):
        spectrum = st.rightmost_roots(system)
    assert (spectrum.roots, spectrum.essential_abscissa) == ((-1,), -mp.inf)
    assert is_close(spectrum.strong_abscissa, mp.log(1.5))


@pytest.mark.parametrize("side", [1, -1])
def test_roots_are_ranked_within_rounding_of_the_limit(side):
    """At k = 2/e every root has Re s = −1. The first pair leads above it, the real root below."""
    change = side * mp.mpf(10) ** -30
    equation = formula("s + k (s/2 + 1) exp(-s)").subs(k=f"2/exp(1) + {side}/10^30")
    (root, *_) = st.rightmost_roots(equation, 1, digits=40).roots
    start = mp.mpc(-1, "2.331122370414423") if side > 0 else mp.mpf(-1)
    truth = mp.findroot(lambda s: s + (2 / mp.e + change) * (s / 2 + 1) * mp.exp(-s), start)
    assert is_close(root.real, truth.real, 40)
    assert is_close(root, truth, 40)


def test_the_optimum_that_puts_all_roots_on_one_line():
    best = st.gamma_opt(formula("s + k (s/2 + 1) exp(-s)"))
    assert is_close(best.gamma, 2 / mp.e)
    assert is_close(best.abscissa, -1)


def test_stability_lost_by_a_chain_has_no_finite_frequency():
    by_chain = st.gamma_sup(formula("s + 3 + k s exp(-s)"))
    assert is_close(by_chain.gamma, 1)
    assert by_chain.frequency == mp.inf
    assert is_close(st.gamma_sup(formula("1 + k exp(-s)")).frequency, mp.pi)


def test_intervals_end_where_the_degree_drops():
    assert st.stability_intervals(formula("k s^2 + s + 1"), "k", -1, 1) == [(0, 1)]
    assert st.stability_intervals(formula("s + 1 + k s^2 exp(-s)"), "k", -1, 1) == [(0, 0)]


def test_a_loop_that_bears_no_delay():
    with pytest.warns(st.SymtppfWarning, match="h = 0, this system is stable only for"):
        assert st.stability_intervals(formula("s + 1 + 2 s exp(-h s)"), "h", 0, 2) == [(0, 0)]


def test_intervals_warn_where_stability_hangs_on_the_exact_delays():
    """The zeros of 1 + z/2 + k z² are outside the unit circle for −1/2 < k < 1."""
    with pytest.warns(st.SymtppfWarning, match=r"at k = 0\.5.*exact delays"):
        (ends,) = st.stability_intervals(formula("1 + exp(-s)/2 + k exp(-2 s)"), "k", 0, 2)
    assert ends[0] == 0
    assert is_close(ends[1], 1)


def test_intervals_through_a_root_at_a_removable_singularity():
    """The root 0 is there when k (e − 1) = −1, and at k = −1 a root meets the singularity."""
    ((start, _),) = st.stability_intervals(formula("1 + k (1 - exp(1 - s))/(s - 1)"), "k", -1, 1)
    assert is_close(start, -1 / (mp.e - 1))


def test_a_sweep_knows_when_delays_are_commensurate():
    with pytest.warns(st.SymtppfWarning, match="at h = 2, this system is stable only"):
        found = st.sweep(FRAGILE, [2, 2.005]).abscissa
    assert found == pytest.approx([-0.170118046159918570, 0.161386056423050985], rel=1e-12)


def test_a_sweep_marks_an_undecided_point():
    with pytest.warns(st.SymtppfWarning, match=r"NaN at h = sqrt\(2\) \(it is undecided"):
        assert np.isnan(st.sweep(FRAGILE, ["sqrt(2)"]).abscissa[0])


def test_a_map_agrees_with_single_points_of_every_kind():
    equation = formula("s + 1 + (p + d s) exp(-s)")
    grid = {"p": [-0.5, 0, 2], "d": [-1.5, 0, 0.5, 1]}
    found = st.stability_map(equation, grid)
    single = [[st.spectral_abscissa(equation.subs(p=p, d=d)) for p in grid["p"]] for d in grid["d"]]
    assert found.abscissa == pytest.approx(np.array(single, float), rel=1e-6)
    assert found.abscissa[0, 1] >= np.log(1.5)


@pytest.mark.parametrize(
    ("weights", "limit"), [("1/2, 1/4", "-0.693"), ("1/2, 2/3", "0.288"), ("2, 1/9", "inf")]
)
def test_the_strong_abscissa_beside_a_delay_of_zero(weights, limit):
    """A tiny delay leaves 1 − a against the later term b, whose chain is then at log(b/(1 − a))."""
    a, b = weights.split(",")
    equation = formula(f"s + 1 + ({a}) s exp(-h s) + ({b}) s exp(-s)")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert st.sweep(equation, [0]).abscissa[0] < 0
    said = [str(warning.message).split()[-1] for warning in caught]
    assert said == ([limit] if float(limit) > 0 else [])


def test_a_kernel_that_is_a_wave():
    """∫ sin(πr/4) exp(−sr) dr over [0, 1], whose formula holds exp(iπ/4) against √2."""
    kernel = "(pi/4 - exp(-s) (s + pi/4)/sqrt(2))/(s^2 + pi^2/16)"
    (root,) = st.rightmost_roots(formula(f"s + {kernel}"), 1).roots
    integral = mp.quad(lambda r: mp.sin(mp.pi * r / 4) * mp.exp(-mp.mpc(root) * r), [0, 1])
    assert is_close(-root, integral, 14)


def test_a_quadrature_loop_with_no_start_for_its_guesses():
    loop = st.ppf(example.plant()).closed_loop("0.2", quadrature=4)
    assert st.rightmost_roots(loop, 1).abscissa < 0


def test_a_far_zero_of_a_smith_predictor_is_no_near_miss():
    loop = st.feedback("exp(-2 s) (s + 20)/(s (s + 1) + (s + 20)(1 - exp(-2 s)))")
    assert is_close(st.spectral_abscissa(loop), -1)


def test_interpolation_and_elimination_give_one_determinant():
    rng, context = random.Random(0), fmpq_mpoly_ctx.get(("x", 3))
    monomials = [context.constant(1), *context.gens(), context.gens()[0] * context.gens()[2]]
    rows = [
        [sum(fmpq(rng.randint(-9, 9), rng.randint(1, 9)) * x for x in monomials) for _ in range(4)]
        for _ in range(4)
    ]
    matrices, degrees = exact._coefficients(rows), exact._degree_bounds(rows)
    found = context.from_dict(exact._interpolated(matrices, degrees))
    truth = exact._by_elimination(rows, np.inf)
    assert found / found.leading_coefficient() == truth / truth.leading_coefficient()


def dense_neutral(size):
    A0, A1, H = np.random.default_rng(size).standard_normal((3, size, size)) / np.sqrt(size)
    return A0, A1 / 2, H / 3


def test_a_dense_neutral_system():
    A0, A1, H = dense_neutral(12)
    spectrum = st.rightmost_roots(st.DelaySystem([A0, A1], [0, 1], H=[H], H_delays=[1]), 3)
    assert is_close(spectrum.essential_abscissa, np.log(abs(np.linalg.eigvals(H)).max()), 12)
    for s in map(complex, spectrum.roots):
        matrix = s * np.eye(12) - A0 + (s * H - A1) * np.exp(-s)
        assert np.linalg.svd(matrix, compute_uv=False)[-1] < 1e-13


def test_a_neutral_system_too_large_to_write_out_is_refused():
    A0, A1, H = dense_neutral(60)
    with pytest.raises(st.LimitError, match="too large"):
        st.spectral_abscissa(st.DelaySystem([A0, A1], [0, 1], H=[H], H_delays=[1]))


def test_only_the_delays_of_derivatives_bear_on_the_strong_abscissa():
    """Two H with one delay drift apart; that A shares the delay of either changes nothing."""
    system = st.DelaySystem([-3, "1/9"], [0, 1], H=["1/2", "-1/4"], H_delays=[1, 1])
    spectrum = st.rightmost_roots(system)
    assert is_close(spectrum.essential_abscissa, mp.log(0.25))
    assert is_close(spectrum.strong_abscissa, mp.log(0.75))


def test_chains_that_share_a_limit():
    """With H = cI, each eigenvalue of A has a scalar equation of its own."""
    A, eigenvalue = [[-4, 1, 0], [-2, -4, 1], [1, 0, -5]], sp.Symbol("a")
    spectrum = st.rightmost_roots(st.DelaySystem([A], [0], H=[np.eye(3) * 0.9], H_delays=[1]), 2)
    scalar = formula("s + 0.9 s exp(-s) - a")
    parts = [scalar.subs({eigenvalue: value}) for value in np.linalg.eigvals(A).tolist()]
    assert is_close(spectrum.abscissa, max(map(st.spectral_abscissa, parts)), 12)


def test_a_box_may_reach_past_the_range_of_doubles():
    system = st.DelaySystem([-1], [1])
    spectrum = st.rightmost_roots(system, box=(-1e4, 1e4, 0, 10))
    assert all(is_close(root, mp.lambertw(-1, k)) for k, root in enumerate(spectrum.roots))
    assert len(spectrum.roots) == 2
    assert st.rightmost_roots(system, box=(-1e4, -1e3, 0, 10)).roots == ()


def test_chains_that_share_a_limit_and_stay_left_of_it():
    """For each eigenvalue a < −1, |s − a| > |s| near the limit, so a root has |exp(−s)| > 10/9."""
    system = st.DelaySystem([[[-2, 1], [1, -3]]], [0], H=[np.eye(2) * 0.9], H_delays=[1])
    spectrum = st.rightmost_roots(system)
    assert (spectrum.roots, spectrum.attained) == ((), False)
    assert is_close(spectrum.abscissa, mp.log(mp.mpf(9) / 10))
