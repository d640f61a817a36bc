"""Disjoint balls around the roots of a rational polynomial, in bounded time.

FLINT doubles its precision every few dozen steps, but two close roots part by only one bit a step.
So it never finishes on roots that agree to hundreds of digits. Those are found by mpmath's
Durand-Kerner iteration, and enclosed by Gershgorin's theorem for the companion matrix at these
points: if the discs of radius n |p(zᵢ) / Π(zᵢ − zⱼ)| are disjoint, each holds one root.
"""

from contextlib import suppress
from functools import lru_cache
from itertools import combinations
from math import prod

from flint import acb, acb_poly, fmpq_poly, fmpz_poly

from symtppf.arithmetic.ball_tools import square
from symtppf.arithmetic.numbers import exact_complex_ball
from symtppf.arithmetic.precision import (
    GUARD_BITS,
    LOW_BITS,
    current_bits,
    ladder,
    mp_context,
    precision,
)
from symtppf.errors import LimitError

# What FLINT has not separated at this precision, it would take minutes to separate.
_QUICK_BITS = 2**14
# The slow way takes about (degree² × bits) products of long numbers; this many take seconds.
_MAX_PRODUCTS = 10**6
# The slow way is for roots that agree to hundreds of digits, so fewer bits would be of no use.
_FIRST_BITS = 1024


def simple_roots(polynomial: fmpq_poly | fmpz_poly) -> list[acb]:
    """The roots of a square-free polynomial, each to the current precision.

    Real roots come first, rising, and have an imaginary part of exactly 0. The ball of any other
    root does not meet the real axis. Raises LimitError if roots are too close to be parted.

    >>> with precision(64):
    ...     low, high = simple_roots(fmpq_poly([-1, 1]) ** 2 * 10**900 - 1)
    >>> bool(low.real < 1 < high.real)
    True
    """
    whole = fmpq_poly(polynomial).numer()
    coefficients = tuple(map(int, whole.coeffs()))
    if _is_easy(coefficients):
        return [root for root, _ in whole.complex_roots()]
    return _close_roots(coefficients, current_bits())


@lru_cache(maxsize=256)
def _is_easy(coefficients: tuple[int, ...]) -> bool:
    """Whether FLINT parts the roots quickly. Only long coefficients allow very close ones."""
    height = max(map(int.bit_length, coefficients))
    if len(coefficients) <= 2 or height <= 8 * len(coefficients) + 200:
        return True
    with precision(2 * height + GUARD_BITS):
        polynomial = acb_poly(list(coefficients))
    with precision(LOW_BITS), suppress(ValueError):
        return bool(polynomial.roots(maxprec=max(_QUICK_BITS, 2 * height)))
    return False


@lru_cache(maxsize=64)
def _close_roots(coefficients: tuple[int, ...], wanted: int) -> list[acb]:
    degree = len(coefficients) - 1
    for bits in ladder(_FIRST_BITS, _MAX_PRODUCTS, growth=2):
        if degree**2 * bits > _MAX_PRODUCTS:
            break
        context = mp_context(bits + wanted)
        try:
            points = context.polyroots(coefficients[::-1], bits, False, degree * bits)
        except context.NoConvergence:
            points = []
        with precision(degree * bits + bits + wanted):
            balls = _enclosed(coefficients, [exact_complex_ball(context.mpc(z)) for z in points])
        if balls and all(ball.rel_accuracy_bits() >= wanted for ball in balls):
            return sorted(balls, key=lambda z: (not z.imag.is_zero(), z.real.mid(), -z.imag.mid()))
    raise LimitError(
        f"a polynomial of degree {degree} has roots that agree to hundreds of digits, and cannot "
        "be parted; round the entries to fewer digits"
    )


def _enclosed(coefficients: tuple[int, ...], points: list[acb]) -> list[acb] | None:
    """Gershgorin's discs about the ``points``, or None if they do not part the roots."""
    polynomial, balls = acb_poly(list(coefficients)), []
    for point in points:
        distances = prod(point - other for other in points if other is not point)
        size = abs(len(points) * polynomial(point) / (coefficients[-1] * distances))
        balls.append(square(point, size.abs_upper()))
    if any(first.overlaps(second) for first, second in combinations(balls, 2)):
        return None
    return paired_off(balls)


def paired_off(roots: list[acb]) -> list[acb] | None:
    """Disjoint balls around all roots of a real polynomial, with the real ones made exactly real.

    A root is real if its mirror image can be no other root. None if that cannot be told.
    """
    result = []
    for root in roots:
        if root.imag.contains(0):
            if sum(map(root.conjugate(exact=True).overlaps, roots)) != 1:
                return None
            root = acb(root.real)
        result.append(root)
    return result
