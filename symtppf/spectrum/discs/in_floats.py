"""Discs about the simple roots of a batch: `newton_disc`, with rounding bounded in floats."""

import numpy as np

from symtppf.arithmetic.bounded import Array
from symtppf.spectrum.function.batch import Batch

# The bounds hold within this many length scales of a root, where the exponentials barely change.
_NEIGHBOURHOOD = 1e-3
# A step of Horner's rule, a complex product and a sum, rounds by under this many units.
_HORNER_ROUNDING = 1.7
# An exponential feels the rounding of its delay and of its argument: under this many units of s h.
_EXPONENT_ROUNDING = 10


def newton_discs(batch: Batch, s: Array) -> tuple[Array, Array]:
    """One Newton step in extended precision, and a radius that holds exactly one root, or inf.

    The radius leaves out the rounding of the result to doubles, which is relative to each part.
    """
    extended = s.astype(np.clongdouble)
    value, slope = batch.evaluate(extended)
    step = value / slope
    coefficients, delays = batch.doubles
    size, lags = abs(s), delays[:, None]
    # Coefficient j passes through j steps of Horner's rule, and then the sum over the terms.
    units = _HORNER_ROUNDING * np.arange(batch.degree + 1)[:, None, None, None] + len(delays) + 4
    units = units + _EXPONENT_ROUNDING * (lags > 0) * batch.longest * size
    near = _NEIGHBOURHOOD * batch.length_scale
    growth = np.exp(-lags * (s.real - near))
    sizes = abs(coefficients)[:, :, None]
    noise = batch.errors[:, :, None] + float(np.finfo(np.longdouble).eps) * units * sizes
    floor, floor_slope, _ = _majorants(noise, size + near, lags, growth)
    _, _, curvature = _majorants(sizes + noise, size + near, lags, growth)
    steepness, length = abs(slope.astype(complex)), abs(step.astype(complex))
    span = 2 * length + 8 * floor / steepness
    # The last percent is for the rounding of this bound.
    radius = 1.01 * (floor + floor_slope * span + curvature * span**2 / 2) / steepness
    is_valid = (length + radius <= span) & (span <= near)
    return (extended - step).astype(complex), np.where(is_valid, radius, np.inf)


def _majorants(sizes: Array, x: Array, lags: Array, growth: Array) -> tuple[Array, Array, Array]:
    """Bounds on |c|, |c′| and |c″| for |s| ≤ x, given those on coefficients and exponentials."""
    value, slope, curve = sizes[-1], 0, 0
    for size in sizes[-2::-1]:
        value, slope, curve = value * x + size, slope * x + value, curve * x + 2 * slope
    bounds = value, slope + lags * value, curve + lags * (2 * slope + lags * value)
    first, second, third = ((bound * growth).sum(axis=0) for bound in bounds)
    return first, second, third
