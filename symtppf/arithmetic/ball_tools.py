"""Small tools for balls: their sizes, and a precision that is high enough for them."""

from collections.abc import Callable, Iterable, Sequence
from math import inf, log2, nextafter

from flint import acb, acb_mat, arb

from symtppf.arithmetic.precision import GUARD_BITS, LOW_BITS, ladder, precision, rung
from symtppf.errors import InputError, NoAnswerError

# A value that is this many bits below both the accuracy asked and its neighbours is given as 0.
_ZERO_BITS = 2000
# Twice the bits of the longest number that the reader takes, for a formula that cancels them all.
_MAX_GUARD_BITS = 1 << 17


def to_accuracy(function: Callable[[], Iterable[acb]], bits: int) -> list[acb]:
    """The balls of ``function``, at a precision that gives each ``bits`` correct bits.

    A value that cannot be told from 0 at 2^-(bits + 2000) of the largest one is returned as 0.
    """
    for guard in ladder(GUARD_BITS // 2, _MAX_GUARD_BITS):
        with precision(rung(bits + guard)):
            balls = list(function())
            vague = [ball for ball in balls if not ball.rel_accuracy_bits() >= bits]
            if not vague:
                return balls
            largest = max((log2_size(b) for b in balls if not b.contains(0)), default=0)
            if all(b.contains(0) and log2_size(b) < largest - bits - _ZERO_BITS for b in vague):
                return [acb(0) if ball.contains(0) else ball for ball in balls]
    if not all(ball.is_finite() for ball in balls):
        raise InputError("the formula is not defined at these values; choose others")
    raise NoAnswerError(f"the formula cancels more than {_MAX_GUARD_BITS} bits at these values")


def log2_size(value: acb | arb) -> float:
    """log₂ of an upper bound on ``|value|``, for sizes far outside the range of doubles too."""
    size = value.abs_upper()
    if 1e-300 < (double := float(size)) < 1e300:
        return log2(double)
    if not size.is_finite():
        return inf
    mantissa, exponent = size.man_exp()
    if mantissa == 0:
        return -inf
    # Only the leading bits matter, and they must fit into a double.
    spare = max(mantissa.bit_length() - 60, 0)
    return float(exponent + spare) + log2(int(mantissa >> spare))


def power_of_two(exponent: float) -> arb:
    """About 2^exponent, to ten bits and with radius 0."""
    whole = int(exponent // 1)
    return arb((round(2 ** (exponent - whole + 10)), whole - 10))


def float_above(ball: arb) -> float:
    """A double that is larger than every point of ``ball``."""
    with precision(LOW_BITS):
        return nextafter(float(ball.upper()), inf)


def square(center: acb, radius: arb | float) -> acb:
    """A ball that contains the disc of that centre and radius."""
    spread = arb(0, radius)
    return center + acb(spread, spread)


def majorant(coefficients: Sequence[acb], radius: arb) -> arb:
    """Σ |aⱼ| radiusʲ."""
    total = arb(0)
    for coefficient in reversed(coefficients):
        total = total * radius + abs(coefficient)
    return total


def diagonal(values: Sequence[float], kind: type[acb_mat] = acb_mat) -> acb_mat:
    """A diagonal FLINT matrix."""
    matrix = kind(len(values), len(values))
    for index, value in enumerate(values):
        matrix[index, index] = value
    return matrix
