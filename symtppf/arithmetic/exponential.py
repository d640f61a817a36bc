"""e^(xt) modulo a monic polynomial χ of degree n, in balls.

By Cayley and Hamilton, that polynomial of a matrix with the characteristic polynomial χ is its
exponential. Applied to a vector, it takes n products with the matrix, and none of two matrices.
"""

import math
from functools import reduce

from flint import acb, acb_poly, arb

from symtppf.arithmetic.ball_tools import log2_size
from symtppf.arithmetic.precision import current_bits

# The series is summed for a time at which the roots turn by at most this angle, and then squared.
# It cancels 23 bits; a smaller angle would take more squarings, each of which loses some too.
_ANGLE = 16


def exponential_modulo(chi: acb_poly, time: acb) -> acb_poly:
    """The polynomial of degree under n that equals e^(x·time) modulo ``chi``.

    >>> from symtppf.arithmetic.precision import precision
    >>> with precision(64):
    ...     rotation = exponential_modulo(acb_poly([1, 0, 1]), acb(100))
    ...     rotation[0].overlaps(acb(100).cos()), rotation[1].real.str(8, radius=False)
    (True, '-0.50636564')
    """
    if time.is_zero() or not time.is_finite():
        return acb_poly([time.exp()])
    degree, length = chi.degree(), time.abs_upper()
    # With Fujiwara's bound ρ, coefficient j of xᵏ modulo χ is at most ρ^(k − j).
    sizes = [
        (2 * chi[j].abs_upper().root(degree - j)) for j in range(degree) if not chi[j].is_zero()
    ]
    rho = reduce(arb.max, sizes, 1 / length).abs_upper()
    if not rho.is_finite():
        return acb_poly([acb("nan")] * degree)
    squarings = max(math.ceil(log2_size(rho * length / _ANGLE)), 0)
    step, angle = time / 2**squarings, rho * length / 2**squarings
    series, rest = [acb(1)], angle
    # Coefficient j is about angleʲ / j! in units of ρ, so the rest must be small beside the last.
    enough = (angle**degree / arb.fac_ui(degree)).min(1) * arb((1, -current_bits()))
    while not (rest < enough and len(series) > 2 * angle):
        series.append(series[-1] * step / len(series))
        rest *= angle / len(series)
    error = acb_poly([arb(0, (2 * rest / rho**j).abs_upper()) for j in range(degree)])
    result = acb_poly(series) % chi + (error if time.imag.is_zero() else error * acb(1, 1))
    for _ in range(squarings):
        result = result * result % chi
    return result
