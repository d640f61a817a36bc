"""The roots near the origin, as eigenvalues: every delay is replaced by a rational function.

The functions share the denominator of the Padé approximant for the longest delay, as in Legendre's
tau method, so a quasi-polynomial of degree n becomes a polynomial of degree n + order.
"""

from functools import cache

import numpy as np

from symtppf.arithmetic.bounded import Array
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.guesses.companions import rough_roots

# An approximant follows exp(−s h) out to about |s| h = 1.3 × its order.
_RANGE_PER_ORDER = 1.3
# So the lowest order that is used, 4, finds the roots with |s| h up to this.
_CENTRAL_RANGE = 4.5
# A shorter delay, in a batch's unit, would make the leading coefficient vanish in rounding.
_SHORTEST_SPAN = 1e-2


def pade_roots(batch: Batch, order: int) -> Array:
    """The roots of each row, as (points, rows). Those beyond the approximant's range are nan."""
    coefficients, delays = batch.doubles
    order = order if batch.longest.any() else 0
    span = np.maximum(batch.longest, _SHORTEST_SPAN)
    powers = np.arange(order + 1)
    places = (1 - 2 * delays / span)[..., None] ** powers
    numerators = places @ _legendre_derivatives(order) * (span[:, None] / 2) ** (powers - order)
    products = numerators.transpose(2, 0, 1)[:, None] * coefficients
    polynomial = np.zeros((batch.degree + order + 1, len(batch)), coefficients.dtype)
    for power, product in enumerate(products.sum(axis=2)):
        polynomial[power : power + batch.degree + 1] += product
    monic = polynomial[:-1] / polynomial[-1]
    roots = rough_roots(np.where(np.isfinite(monic), monic, 0))
    in_range = abs(roots) * span <= _RANGE_PER_ORDER * order
    return np.where(in_range, roots, np.nan) if order else roots


def is_central(batch: Batch, line: Array) -> Array:
    """Whether all roots right of ``line`` lie where a low order of `pade_roots` finds them.

    They do if sⁿ outweighs all other terms on the edge of that range.
    """
    coefficients, delays = batch.doubles
    sizes = (abs(coefficients) * np.exp(-line * delays)).sum(axis=1)
    gaps = np.arange(batch.degree, 0, -1)[:, None]
    lower = (sizes[:-1] * (batch.longest / _CENTRAL_RANGE) ** gaps).sum(axis=0)
    return lower < batch.leading_margin(sizes[-1])


@cache
def _legendre_derivatives(order: int) -> Array:
    """Column j holds the monomial coefficients of derivative ``order`` − j of P_order."""
    polynomial = np.polynomial.Polynomial(np.polynomial.legendre.leg2poly([0] * order + [1]))
    columns = np.zeros((order + 1, order + 1))
    for column in range(order + 1):
        columns[: column + 1, column] = polynomial.deriv(order - column).coef
    return columns
