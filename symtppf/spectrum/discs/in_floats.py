"""Discs about the simple roots of a batch: `newton_disc`, with rounding bounded in floats."""

import numpy as np

from symtppf.arithmetic.bounded import EPSILON, Array
from symtppf.spectrum.function.batch import Batch

# The bounds hold within this many length scales of a root, where the exponentials barely change.
_NEIGHBOURHOOD = 1e-3
# A step of Horner's rule, a complex product and a sum, rounds by under this many units.
_HORNER_ROUNDING = 1.7
# An exponential, its product with a polynomial, and a change of type round by under this many.
_WAVE_ROUNDING = 4
# The argument s h of an exponential, with the sum that made h, rounds by under this many.
_ARGUMENT_ROUNDING = 2
# A slope passes through two Horner schemes, and feels the error of a delay twice. All that is under
# this many units for each degree, each term and each unit of s h.
_SLOPE_ROUNDING = 12


def newton_discs(batch: Batch, s: Array) -> tuple[Array, Array]:
    """One Newton step in extended precision, and a radius that holds exactly one root, or inf.

    The radius leaves out the rounding of the result to doubles, which is relative to each part.
    """
    value, slope, rounding = _evaluate(batch, s)
    step = value / slope
    coefficients, delays = batch.doubles
    near = _NEIGHBOURHOOD * batch.length_scale
    reach, growth = abs(s) + near, np.exp(-delays[:, None] * (s.real - near))
    blur = _majorant(batch.errors, reach, growth)
    size = _majorant(abs(coefficients), reach, growth)
    # A derivative multiplies the majorant of each term by no more than this.
    rate = batch.degree / reach + batch.longest
    units = _SLOPE_ROUNDING * (batch.degree + len(delays) + batch.longest * reach)
    floor, floor_slope = blur + rounding, rate * (blur + units * EPSILON * size)
    curvature = rate * rate * (size + blur)
    steepness, length = abs(slope), abs(step)
    span = 2 * length + 8 * floor / steepness
    # The last percent is for the rounding of this bound.
    radius = 1.01 * (floor + floor_slope * span + curvature * span**2 / 2) / steepness
    is_valid = (length + radius <= span) & (span <= near)
    return s - step, np.where(is_valid, radius, np.inf)


def _evaluate(batch: Batch, s: Array) -> tuple[Array, Array, Array]:
    """c in extended precision, c′ in doubles, and what rounding and the delays' errors do to c.

    That bound is a running one. It takes the sizes of the partial sums as they occur, which near
    a root are far below those of the coefficients.
    """
    extended, size = s.astype(np.clongdouble), abs(s)
    coefficients = batch.coefficients[:, :, None].astype(np.clongdouble)
    value = coefficients[-1]
    rough = value.astype(complex)
    slope, partial_sums = np.zeros_like(rough), abs(rough)
    for coefficient in coefficients[-2::-1]:
        slope = slope * s + rough
        value = value * extended + coefficient
        rough = value.astype(complex)
        partial_sums = partial_sums * size + abs(rough)
    waves = np.ones_like(value)
    waves[1:] = np.exp(-batch.delays[1:, None] * extended)
    lags, rough_waves = batch.doubles[1][:, None], waves.astype(complex)
    unit = float(np.finfo(np.longdouble).eps)
    phase_error = (batch.delay_error + _ARGUMENT_ROUNDING * unit * batch.longest) * size
    errors = unit * (_HORNER_ROUNDING * partial_sums + (_WAVE_ROUNDING + len(lags)) * abs(rough))
    errors[1:] += phase_error * abs(rough[1:])
    return (
        (value * waves).sum(axis=0).astype(complex),
        ((slope - lags * rough) * rough_waves).sum(axis=0),
        (errors * abs(rough_waves)).sum(axis=0),
    )


def _majorant(sizes: Array, reach: Array, growth: Array) -> Array:
    """A bound on |c| for |s| ≤ reach, given those on its coefficients and its exponentials."""
    total = sizes[-1, :, None]
    for size in sizes[-2::-1, :, None]:
        total = total * reach + size
    return (total * growth).sum(axis=0)
