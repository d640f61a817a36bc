"""Inputs that once took minutes. Only their answers are tested here; benchmarks/ has the times."""

import numpy as np
import pytest
import sympy as sp

import symtppf as st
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
