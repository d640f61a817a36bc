"""Results do in NumPy what its users expect, and lose no digit that mpmath would keep."""

import operator
import pickle
from pathlib import Path

import mpmath
import numpy as np
import pytest
from scipy.special import lambertw

import symtppf as st

GAIN = st.tpf(st.Plant(0, 1, delays=1))
SYSTEM = st.DelaySystem([-1], delays=[1])
ROOTS = np.array([lambertw(-1, k) for k in (0, -1, 1, -2)])
PICKLES = Path(__file__).parent / "release" / "0.1.0" / "pickles"
OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv, operator.pow]


def plain(number):
    """The same value as a number of mpmath's own."""
    return mpmath.mpmathify(number)


def assert_doubles(found, expected, dtype=float):
    assert found.dtype == dtype
    np.testing.assert_allclose(found, expected, rtol=1e-14)


@pytest.mark.parametrize("digits", [15, 40])
def test_roots_are_complex_numbers(digits):
    roots = st.rightmost_roots(SYSTEM, 4, digits=digits).roots
    assert type(roots) is tuple and all(isinstance(root, mpmath.mpc) for root in roots)
    assert_doubles(np.imag(roots), ROOTS.imag)
    assert_doubles(np.real(roots), ROOTS.real)
    assert_doubles(np.array(roots), ROOTS, complex)
    assert_doubles(np.angle(roots), np.angle(ROOTS))
    assert_doubles(np.exp(roots), np.exp(ROOTS), complex)
    assert_doubles(np.imag([root for root in roots if root.imag > 0]), ROOTS.imag[::2])
    assert_doubles(np.imag([-2 * root for root in roots]), -2 * ROOTS.imag)
    assert all(map(operator.is_, np.array(roots, dtype=object), roots))


def test_old_pickles_get_the_same():
    spectrum = pickle.loads((PICKLES / "spectrum.pickle").read_bytes())
    assert np.imag(spectrum.roots).tolist() == [float(root.imag) for root in spectrum.roots]
    assert np.imag(spectrum.roots).any()
    assert_doubles(np.exp(spectrum.abscissa), float(mpmath.exp(spectrum.abscissa)))


@pytest.mark.parametrize("digits", [15, 40])
def test_functions_of_a_real_result(digits):
    best, times = st.gamma_opt(GAIN, digits), np.linspace(0, 3, 7)
    assert_doubles(np.exp(best.abscissa), 1 / np.e)
    assert_doubles(np.log(best.gamma), -1)
    assert_doubles(np.exp(best.abscissa * times), np.exp(-times))
    assert_doubles(np.exp(times * -best.abscissa / 2), np.exp(times / 2))
    assert_doubles(np.exp(2 * best.abscissa), np.exp(-2))
    assert np.isfinite(best.gamma) and not np.isnan(best.gamma)
    times *= best.abscissa
    assert_doubles(times, np.linspace(0, -3, 7))


def test_intervals_and_grids_are_doubles():
    intervals = st.stability_intervals(st.DelaySystem([-1], ["h"]), "h", 0, 3)
    assert_doubles(np.array(intervals), [[0, np.pi / 2]])
    limit = st.gamma_sup(GAIN).gamma
    assert_doubles(np.linspace(0, limit, 3), [0, np.pi / 4, np.pi / 2])
    assert np.isclose(np.pi / 2, limit)
    assert np.isinf([st.gamma_sup(st.tpf(st.Plant(0, 1, delays=0))).gamma]).all()


def test_a_real_number_that_no_double_holds_stays_itself():
    enclosure = st.gamma_sup(GAIN, prove=True).enclosure
    lower, upper = np.array(enclosure)
    with mpmath.workdps(40):
        assert lower < mpmath.pi / 2 < upper
    np.testing.assert_allclose(np.exp(enclosure).astype(float), np.exp(np.pi / 2), rtol=1e-13)
    np.testing.assert_allclose(np.sin(enclosure).astype(float), 1, rtol=1e-13)
    tiny = st.spectral_abscissa(st.DelaySystem(["-1e-400"], [0]))
    assert (np.array([tiny]) < 0).all()


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.longdouble, np.int64, np.complex128])
@pytest.mark.parametrize("operation", OPERATIONS)
def test_arithmetic_with_numpy_scalars_loses_no_digit(kind, operation):
    spectrum, three = st.rightmost_roots(SYSTEM, 1, digits=40), mpmath.mpmathify(kind(3))
    with mpmath.workdps(45):
        for result in (-spectrum.abscissa, spectrum.roots[0]):
            assert operation(kind(3), result) == operation(three, plain(result))
            assert operation(result, kind(3)) == operation(plain(result), three)


def test_a_difference_and_a_comparison_see_every_digit():
    limit, double = st.gamma_sup(GAIN, 40).gamma, np.float64(np.pi / 2)
    assert float(double - limit) == pytest.approx(-np.cos(double), rel=1e-14, abs=0)
    assert double < limit and double != limit and (np.array([double]) < limit).all()


def test_at_a_raised_precision_numpy_computes_in_mpmath():
    rate = st.gamma_opt(GAIN, 40).abscissa
    with mpmath.workdps(45):
        assert abs(np.exp(rate) - 1 / mpmath.e) < 1e-40
        assert abs(np.exp(np.array([1.0, 2.0]) * rate)[1] - mpmath.e**-2) < 1e-40


def test_mpmaths_own_exponent_is_kept():
    rate = st.spectral_abscissa(SYSTEM)
    assert rate.exp == plain(rate).exp and -mpmath.ldexp(rate.man, rate.exp) == -abs(+rate)


def test_a_result_goes_back_in_with_all_its_digits():
    for digits in (15, 40):
        limit = st.gamma_sup(GAIN, digits).gamma
        exactly = plain(limit)
        assert st.DelaySystem([limit], [1]) == st.DelaySystem([exactly], [1])
        assert st.sweep(GAIN, [limit]).abscissa == st.sweep(GAIN, [exactly]).abscissa


def test_arithmetic_on_results_can_be_formatted():
    best, root = st.gamma_opt(GAIN, 30), st.rightmost_roots(SYSTEM, 1, digits=30).roots[0]
    assert f"{-best.abscissa:.3f}" == "1.000"
    assert f"{1 / best.gamma:.4f} {abs(root):.4f} {best.gamma.imag:.1f}" == "2.7183 1.3746 0.0"
    assert f"{root.imag / (2 * np.pi):.3f} {np.float64(2) * best.gamma:.3f}" == "0.213 0.736"
    assert f"{root.conjugate():.2f} {1j * best.gamma:.2f}" == "-0.32-1.34j 0.00+0.37j"


def test_only_exact_operations_keep_the_digits():
    best, root = st.gamma_opt(GAIN, 30), st.rightmost_roots(SYSTEM, 1, digits=30).roots[0]
    assert str(-best.gamma) == "-0.367879441171442321595523770161"
    for found, expected in [
        (3 * best.gamma, 3 * plain(best.gamma)),
        (best.gamma + root, plain(best.gamma) + plain(root)),
    ]:
        assert (str(found), repr(found)) == (str(expected), repr(expected))
        assert repr(pickle.loads(pickle.dumps(found))) == repr(expected)
