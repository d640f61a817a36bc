"""Inputs that once took minutes. Only their answers are tested here; benchmarks/ has the times."""

import numpy as np
import pytest
import sympy as sp
from flint import acb, acb_poly

import symtppf as st
from symtppf._progress import listening
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.exponential import exponential_modulo
from symtppf.arithmetic.precision import precision
from tests.random_systems import mp

# s⁸ plus, for each delay, these coefficients of powers of s.
NINE_TERMS = {
    "0": {7: 8, 5: -60, 1: -9},
    "8": {7: 5},
    "13": {6: 4},
    "25": {0: 250},
    "4.5": {0: 140},
    "10.5": {1: 90, 4: -40},
    "18.5": {5: 1, 1: 120},
    "19.9": {3: 2},
    "23.3": {0: 7},
}


def companion(terms, order):
    matrices = [np.zeros((order, order), int) for _ in terms]
    matrices[0] += np.eye(order, k=1, dtype=int)
    for matrix, coefficients in zip(matrices, terms.values(), strict=True):
        matrix[-1, list(coefficients)] = [-c for c in coefficients.values()]
    return matrices


@pytest.mark.parametrize("form", ["rows", "columns", "similar"])
def test_a_scalar_equation_with_nine_terms(form):
    matrices = companion(NINE_TERMS, 8)
    change = sp.Matrix(np.tril(np.ones((8, 8), int)))
    if form != "rows":
        matrices = [A.T if form == "columns" else change * A * change.inv() for A in matrices]
    spectrum = st.rightmost_roots(st.DelaySystem(matrices, list(NINE_TERMS)), right_of=-0.1)

    def function(s):
        terms = ((c, j, delay) for delay, row in NINE_TERMS.items() for j, c in row.items())
        return s**8 + sum(c * s**j * mp.exp(-s * mp.mpf(delay)) for c, j, delay in terms)

    assert len(spectrum.roots) == 26
    for root in (mp.mpc(root.real, root.imag) for root in spectrum.roots):
        assert abs(function(root) / mp.diff(function, root)) < 1e-15


def test_a_scalar_equation_of_high_order():
    """(s + 1)¹⁶ + exp(−s) has its rightmost roots on the principal branch of Lambert's W."""
    terms = {"0": {j: int(sp.binomial(16, j)) for j in range(16)}, "1": {0: 1}}
    system = st.DelaySystem(companion(terms, 16), list(terms))
    truth = 16 * mp.lambertw(mp.expjpi(mp.mpf(1) / 16) * mp.exp(mp.mpf(1) / 16) / 16) - 1
    assert abs(st.spectral_abscissa(system, 25) - truth.real) < 1e-25


def test_a_loss_in_a_chain_of_roots():
    """A short delay holds the loop stable up to a γ at which a thousand roots are near the axis."""
    result = st.gamma_sup(st.tpf(st.Plant(0, [3, 1], ["1/200", 2])))
    gamma, w = mp.mpf(result.gamma), mp.mpf(result.frequency)

    def open_loop(w, exp=mp.exp):
        return (3 * exp(-1j * w / 200) + exp(-2j * w)) / (4j * w)

    assert abs(1 + gamma * open_loop(w)) < 1e-12
    # By Nyquist's criterion it is the gain margin, from the outermost crossing of the real axis.
    curve = open_loop(np.linspace(1e-3, 2000, 2_000_000), np.exp)
    crossings = curve.real[:-1][curve.imag[:-1] * curve.imag[1:] < 0]
    assert -1 / crossings.min() == pytest.approx(float(gamma), rel=2e-3)


@pytest.mark.parametrize(
    ("entry", "loss"),
    [
        ("-exp(-p) * ((p - 50)^2 - 1/100)", "49.9"),
        ("-exp(-3*p) * ((p - 21)^2 - 1e-8)", "20.9999"),
        ("-p * ((1e4*p - 3)^2 - 1/100)", "2.9e-4"),
        ("-p^2 * ((1e3*p - 2)^2 - 1e-6)", "1.999e-3"),
    ],
)
def test_a_window_in_a_root_that_tends_to_the_axis(entry, loss):
    found = st.gamma_sup(st.DelaySystem([entry], [0]), limit=100).gamma
    assert abs(found / mp.mpf(loss) - 1) < 1e-15


@pytest.mark.parametrize("seed", range(6))
def test_an_exponential_modulo_a_polynomial(seed):
    """At each root of the polynomial it must enclose the exponential, and tightly."""
    rng = np.random.default_rng(seed)
    places = (rng.normal(size=(seed + 1, 2)) * [1, 10.0**seed]).tolist()
    with precision(512):
        roots, time = [acb(0), *(acb(*place) for place in places)], acb(rng.normal())
        found = exponential_modulo(acb_poly.from_roots(roots), time)
        for root in roots:
            assert found(root).overlaps((root * time).exp()) and found(root).rad() < 1e-60


def test_the_gain_of_many_modes_places_its_poles():
    """With one input, A + BF has the eigenvalues −λ − γ: for integrators, F holds binomials."""
    order, gamma = 30, sp.Rational(1, 10)
    plant = st.Plant(np.eye(order, k=1, dtype=int), np.eye(order, dtype=int)[-1], delays=0)
    design = st.low_gain(plant)
    with precision(128):
        exact, ball = (design.ball_gain(g, sp.S.Zero) for g in (gamma, to_ball(gamma)))
        for k in range(order):
            truth = to_ball(-sp.binomial(order, k) * gamma ** (order - k))
            assert exact[0, k].overlaps(truth) and exact[0, k].rel_accuracy_bits() > 100
            assert ball[0, k].overlaps(truth)


def test_a_loop_with_many_distinct_modes():
    """With one delay the TPPF keeps the roots −λ − γ, and at a small γ they are the rightmost."""
    A = np.kron(np.diag(np.arange(1, 14)), [[0, 1], [-1, 0]])
    loop = st.tppf(st.Plant(A, np.ones(26, int), delays="1/10")).closed_loop("1/100")
    spectrum = st.rightmost_roots(loop, right_of=-1)
    assert str(spectrum.abscissa) == "-0.01"
    assert sorted(round(float(root.imag), 12) for root in spectrum.roots)[13:] == [*range(1, 14)]


def test_a_long_count_reports_its_progress():
    matrices = list(np.random.default_rng(0).normal(size=(2, 30, 30)) / 6)
    shares = []
    with listening(lambda stage, done, total: shares.append(done / total)):
        st.spectral_abscissa(st.DelaySystem(matrices, [0, 1]))
    assert len(shares) > 5 and 0 < shares[0] < 1 and shares[-1] == pytest.approx(1)
