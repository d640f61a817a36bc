"""The method of steps in the Laplace domain: exact responses, without any of the package's code.

A quotient of quasi-polynomials is Σ Rₖ(s) e^(−sτₖ) over the sums τₖ of its delays. Each Rₖ is a
series in 1/s, and 1/sʲ⁺¹ is the transform of tʲ/j!. A quasi-polynomial is a dictionary from each
delay to its coefficients, by ascending powers.
"""

import math
from fractions import Fraction

import numpy as np
import sympy as sp
from flint import fmpq, fmpq_poly

s = sp.Symbol("s")


def quasi(formula):
    """The dictionary of a formula with rational coefficients and delays."""
    found = {}
    for term in sp.Add.make_args(sp.expand(sp.sympify(formula, rational=True))):
        delay = -sum(factor.args[0] / s for factor in term.atoms(sp.exp))
        coefficient, power = term.replace(sp.exp, lambda _: sp.S.One).as_coeff_exponent(s)
        row = found.setdefault(Fraction(str(delay)), [])
        row += [0] * (power + 1 - len(row))
        row[power] += Fraction(str(coefficient))
    return found


def inverse_transform(top, bottom, times, terms=120):
    """The function whose transform is ``top``/``bottom``, just after each of the ``times``."""
    top, bottom = (quasi(part) for part in (top, bottom))
    times = [Fraction(str(time)) for time in times]
    degree = len(bottom[0]) - 1

    def in_reciprocals(row):
        padded = [*row, *[0] * (degree + 1 - len(row))]
        return fmpq_poly([fmpq(c.numerator, c.denominator) for c in reversed(padded)])

    first, unit = in_reciprocals(bottom.pop(0)), fmpq_poly([0] * terms + [1])
    inverse = first.xgcd(unit)[1]
    pending = {delay: in_reciprocals(row) for delay, row in top.items()}
    totals = [fmpq(0)] * len(times)
    while pending and (start := min(pending)) <= max(times):
        series = (pending.pop(start) * inverse).truncate(terms)
        assert series[0] == 0, "the function holds an impulse"
        piece = fmpq_poly([c / math.factorial(j) for j, c in enumerate(series.coeffs()[1:])])
        for index, time in enumerate(times):
            if time >= start:
                totals[index] += piece(fmpq(*(time - start).as_integer_ratio()))
        for delay, row in bottom.items():
            pending[start + delay] = pending.get(start + delay, 0) - series * in_reciprocals(row)
    return np.array([int(total.p) / int(total.q) for total in totals])


def step_response(top, bottom, times):
    """The response of ``top``/``bottom`` to a unit step."""
    return inverse_transform(top, f"s * ({bottom})", times)


def assert_accurate(response, truth, tolerance=1e-9):
    """The error is within the tolerance of the stated scale, and that scale is not inflated."""
    assert response.accuracy <= tolerance
    assert (abs(response.states - truth) <= tolerance * response.scale).all()
    # A history, or a peak between two of the times, may be larger than any of these values.
    assert response.scale.max() < 5 * np.abs(truth).max()
