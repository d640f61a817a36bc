import pickle

import mpmath
import numpy as np
import pytest
import sympy as sp

from symtppf.arithmetic.bounded import Bounded
from symtppf.arithmetic.kernel import Kernel
from symtppf.errors import InputError

x, y = sp.symbols("x lambda", real=True)
FORMULAS = [
    sp.expand((x - 1) ** 7),
    sp.exp(-sp.pi * x) * (x**2 - sp.sqrt(2)) / (1 + x**4),
    1 - sp.cos(x * y),
    sp.sqrt(x) * sp.log(x) + x ** sp.Rational(1, 3) - sp.tanh(y),
    sp.Integer(0),
]


def truth(a, b, digits=60):
    point = {x: sp.Rational(repr(a)), y: sp.Rational(repr(b))}
    return [formula.subs(point).evalf(digits, maxn=2000) for formula in FORMULAS]


def test_doubles_keep_13_digits_through_cancellation():
    points = np.array([1e-8, 0.999999, 1.0, 1.001, 2**0.25, 37.5])
    values = Kernel(FORMULAS, [x, y]).numpy(points, 0.1)
    for point, row in zip(points.tolist(), values, strict=True):
        np.testing.assert_allclose(row, np.array(truth(point, 0.1), dtype=float), rtol=1e-13)


@pytest.mark.parametrize("dtype", [np.float64, np.longdouble])
def test_error_bounds_hold(dtype):
    points = np.random.default_rng(1).uniform(0.01, 3, (2, 25))
    found = Kernel(FORMULAS[:3], [x, y]).bounded(*(Bounded.from_doubles(p, dtype) for p in points))
    for point, values, errors in zip(points.T.tolist(), found.value, found.error, strict=True):
        for value, error, right in zip(values, errors, truth(*point), strict=False):
            assert abs(sp.Rational(*value.as_integer_ratio()) - right) <= float(error) < 1e-9


def test_mpmath_gives_the_digits_asked_after_pickling():
    kernel = Kernel(FORMULAS, [x, y])
    kernel.numpy(1, 1)
    values = pickle.loads(pickle.dumps(kernel)).mpmath(sp.Rational("1.0001"), sp.S.One, digits=50)
    with mpmath.workdps(60):
        for value, right in zip(values, truth(1.0001, 1), strict=True):
            assert abs(value - mpmath.mpf(right)) <= abs(value) * 1e-50


def test_a_pole_is_an_error():
    with pytest.raises(InputError, match="not defined"):
        Kernel([1 / (x - 1)], [x]).numpy(1.0)
