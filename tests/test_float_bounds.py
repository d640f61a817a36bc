"""What floating point claims, with its error bounds, must hold in ball arithmetic."""

import numpy as np
import pytest
import sympy as sp
from flint import acb, acb_poly, arb
from scipy.special import lambertw

import symtppf as st
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.bounded import EPSILON, EXTENDED, Bounded
from symtppf.arithmetic.kernel import Kernel
from symtppf.arithmetic.precision import precision
from symtppf.spectrum.counts.in_floats import UNDECIDED, count_in_floats
from symtppf.spectrum.discs.in_floats import newton_discs
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.function.quasi_polynomial import QuasiTerms
from symtppf.spectrum.function.root_bound import tight_root_bound
from symtppf.spectrum.guesses.companions import rough_roots
from symtppf.spectrum.guesses.pade import pade_roots
from symtppf.tuning.evaluate import quick_abscissae
from symtppf.tuning.subject import tunable
from symtppf.tuning.sweep_points import _has_digits
from tests.cases import PLANTS

BITS = 300


def ball(number):
    top, bottom = number.as_integer_ratio()
    return arb(top) / bottom


@pytest.mark.parametrize("dtype", [np.float64, EXTENDED])
def test_formulas_and_their_products_are_within_their_bounds(dtype):
    rng, x = np.random.default_rng(1), sp.Symbol("x")
    formulas = [sp.expand((x - 1) ** 7), x / 3, sp.pi * x**3 * sp.exp(-x / 7), sp.Rational(1, 10)]
    formulas += [sum(sp.sqrt(k + 2) * int(rng.integers(-9, 9)) * x**k for k in range(6))]
    kernel, points = Kernel(formulas, [x]), rng.uniform(0.5, 2, 200)
    with precision(BITS):
        weights = [acb(int(k)) / 7 for k in rng.integers(-99, 99, len(formulas))]
        found = kernel.bounded(Bounded.from_doubles(points, dtype))
        sums = found @ Bounded.from_balls(weights, dtype)
        for row, point in enumerate(points.tolist()):
            truths = kernel.ball(acb(repr(point)))
            for truth, value, error in zip(truths, found.value[row], found.error[row], strict=True):
                assert abs(truth - ball(value)) <= ball(error)
            total = sum(truth * weight for truth, weight in zip(truths, weights, strict=True))
            assert abs(total - ball(sums.value[row])) <= ball(sums.error[row])


def with_root_near_the_axis(rng):
    """Random terms, and a root so near the axis that its real part shows every error."""
    degree = int(rng.integers(2, 7))
    delays = [arb(0), *(arb(rng.uniform(0.1, 3)) / 3 for _ in range(rng.integers(1, 4)))]
    polynomials = [acb_poly([acb(c) / 3 for c in rng.normal(size=degree)]) for _ in delays]
    polynomials[0] += acb_poly([0] * degree + [1])
    root = acb(rng.normal() * 1e-9, rng.uniform(0.3, 4))
    value = QuasiTerms(delays, polynomials).taylor(root, 0)[0]
    slope = value.imag / root.imag
    polynomials[0] -= acb_poly([value.real - slope * root.real, slope])
    return QuasiTerms(delays, polynomials), degree, root


def test_discs_hold_their_roots():
    rng, shares = np.random.default_rng(2), []
    for _ in range(300):
        with precision(BITS):
            terms, degree, root = with_root_near_the_axis(rng)
            batch = Batch.of(terms, degree, real=True)
            unit = batch.unit[0]
            offsets = 10.0 ** np.arange(-16, -4)[:, None] * np.exp(1j * rng.uniform(0, 7))
            centers, radii = newton_discs(batch, complex(root) / unit + offsets)
            for center, radius in zip(centers[:, 0] * unit, radii[:, 0] * unit, strict=True):
                miss = root - acb(center)
                assert abs(miss.imag) <= radius + EPSILON * abs(center.imag)
                shares.append(float(abs(miss.real)) / (radius + EPSILON * abs(center.real)))
    assert 0.05 < max(shares) <= 1  # The bounds hold, and are not idle.


@pytest.mark.parametrize("name", ["paper", "three_delays", "rendezvous", "motor"])
def test_abscissae_are_within_their_bounds(name):
    gain = st.tppf(st.Plant(*PLANTS[name]))
    gammas = np.sort(np.random.default_rng(3).uniform(0.01, 1.5, 60))
    values, errors, _ = quick_abscissae(tunable(gain), [gammas])
    assert (errors < 1e-10).sum() > 50
    for gamma, value, error in zip(gammas.tolist(), values, errors, strict=True):
        truth = st.spectral_abscissa(gain.closed_loop(gamma), 30)
        with precision(BITS):
            miss = abs(to_ball(sp.Rational(str(truth))) - value)
            assert error == np.inf or miss <= error + EPSILON * abs(value)


@pytest.mark.parametrize("real", [True, False])
def test_counts_agree_with_lamberts_function(real):
    rng, rows = np.random.default_rng(4), 150
    gains = rng.normal(size=rows) * 5 + (0 if real else 3j * rng.normal(size=rows))
    coefficients = np.zeros((rows, 2, 2), gains.dtype)
    coefficients[:, 0, 1], coefficients[:, 1, 0] = 1, -gains
    delays = np.tile([0.0, 1.0], (rows, 1))
    batch = Batch.build(
        Bounded(coefficients, np.zeros(coefficients.shape)), Bounded(delays, 0 * delays), real
    )
    lines = rng.uniform(-3, 2, rows)
    lines[::7] = np.nan  # Rows that fail must not disturb their neighbours.
    truth = (lambertw(gains, np.arange(-99, 100)[:, None]).real > lines).sum(axis=0)
    counts = count_in_floats(batch, lines / batch.unit, 10**4)
    assert counts.tolist() == np.where(np.isnan(lines), UNDECIDED, truth).tolist()
    assert np.isfinite(pade_roots(batch, 4)).any(axis=0).all()


def test_the_leading_term_outweighs_the_others_at_the_root_bound():
    sizes = 10.0 ** np.random.default_rng(5).uniform(-8, 3, (9, 2000))
    shares = sizes / tight_root_bound(sizes) ** np.arange(9, 0, -1)[:, None]
    assert (shares.sum(axis=0) < 1).all() and np.median(shares.sum(axis=0)) > 0.9


def test_rough_roots_follow_a_pair_that_meets_and_parts():
    shifts = np.linspace(-1, 1, 200)
    truths = np.array([[-3, -2 + 3j, -2 - 3j, -1 + w, -1 - w] for w in np.sqrt(shifts + 0j) / 2])
    found = rough_roots(np.array([np.poly(roots).real[:0:-1] for roots in truths]).T).T
    assert abs(found[:, None] - truths[..., None]).min(axis=2).max() < 1e-3
    assert ((found.imag == 0).sum(axis=1) == np.where(shifts > 0, 3, 1)).all()


def test_a_point_is_accepted_only_with_all_its_digits():
    values = np.array([1.5, 1.5, -9.0, -9.0, 0.0, np.nan, 1.0])
    errors = np.array([1.4e-6, 1.6e-6, 1.9e-6, 2.1e-6, 0, 0, 0.5e-6])
    assert np.flatnonzero(_has_digits(values, errors, 6)).tolist() == [0, 2]
