"""Newton's method for one complex unknown: in floats, in balls and in mpmath.

These only move a point. Whoever calls them shows afterwards, by other means, that a root is near.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence

import mpmath
import numpy as np
from flint import acb

from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.numbers import exact_complex_ball, to_mpmath
from symtppf.arithmetic.precision import mp_context

# The Taylor coefficients 0 to ``order`` of a function at a point.
Taylor = Callable[[acb, int], Sequence[acb]]

# Convergence is quadratic, so after a step of this relative size the error is below rounding.
_SETTLED = 1e-8
# What each precision of `newton_in_mpmath` has to spare, for the rounding of one step.
_SPARE_BITS = 32


def newton_in_floats(
    evaluate: Callable[[Array], tuple[Array, Array]],
    points: Array,
    longest_step: Callable[[Array], Array],
    steps: int,
) -> tuple[Array, Array]:
    """Damped steps from all ``points`` at once, and which of them settled on a simple root.

    ``evaluate`` gives the function and its derivative.
    """
    for _ in range(steps):
        limit = longest_step(points)
        value, slope = evaluate(points)
        step = value / slope
        size = abs(step)
        points = points - step * np.minimum(1, limit / size)
        settled = size <= _SETTLED * np.minimum(abs(points), limit)
        if (settled | np.isnan(size)).all():
            break
    return points, settled


def newton_in_balls(
    taylor: Taylor, point: acb, count: int = 1, order: int = 0, real: bool = False
) -> Iterator[tuple[acb, Sequence[acb], acb]]:
    """Each iterate, its Taylor coefficients up to ``order`` at least, and the step it is to take.

    The method runs on derivative ``count`` − 1, which has a simple root amid a cluster of ``count``
    roots. With ``real``, the iterates stay on the real axis. The caller decides when to stop.
    """
    while True:
        coefficients = taylor(point, max(order, count))
        step = coefficients[count - 1] / (count * coefficients[count])
        yield point, coefficients, step
        point = (point - (step.real if real else step)).mid()


def newton_in_mpmath(
    evaluate: Callable[[mpmath.mpc], tuple[mpmath.mpc, mpmath.mpc]],
    start: acb,
    known_bits: int,
    bits: int,
) -> acb:
    """From a simple root with ``known_bits`` correct bits to one with ``bits``.

    Each step doubles the accuracy, so each runs at twice the precision of the one before.
    """
    precisions = [bits + _SPARE_BITS]
    while precisions[-1] > max(2 * known_bits, 5 * _SPARE_BITS):
        precisions.append(precisions[-1] // 2 + _SPARE_BITS)
    point = to_mpmath(start, mp_context(bits))
    for working in reversed(precisions):
        mp_context(working)
        value, slope = evaluate(point)
        if slope:
            point -= value / slope
    return exact_complex_ball(point)


def log_derivatives(
    coefficients: Sequence[acb], removed: Iterable[tuple[acb, int]] = ()
) -> tuple[acb, acb]:
    """(log f)′ and −(log f)″, from Taylor coefficients, for f divided by the ``removed`` roots.

    Their quotient is Schröder's step: Newton's for f/f′, which is quadratic at any multiplicity.
    ``removed`` lists the point's offset from each such root, and that root's multiplicity.
    """
    first = coefficients[1] / coefficients[0]
    second = first * first - 2 * coefficients[2] / coefficients[0]
    for offset, multiplicity in removed:
        first -= multiplicity / offset
        second -= multiplicity / (offset * offset)
    return first, second
