"""Where the list of a neutral equation's roots ends, as a stand-in for a root.

If no root lies right of the chains' limit, that limit is the abscissa. It is then handed on as the
root of s minus the limit, so that scans and tunings follow it like any other.
"""

from collections.abc import Callable
from functools import partial
from math import inf, log2
from typing import NamedTuple

from flint import acb, acb_poly, arb

from symtppf.arithmetic.ball_tools import log2_size
from symtppf.arithmetic.precision import GUARD_BITS, precision, rung
from symtppf.spectrum.discs.disc import Disc
from symtppf.spectrum.estimators import quasi_polynomial
from symtppf.spectrum.factor import Factor, Point
from symtppf.spectrum.family import Family
from symtppf.spectrum.function.quasi_polynomial import QuasiPolynomial, QuasiTerms
from symtppf.spectrum.general import GeneralFactor
from symtppf.spectrum.neutral.chains import Chains
from symtppf.spectrum.neutral.difference import Bounds
from symtppf.spectrum.order import ZERO_BITS, Root

# Bounds that are this many bits wider than was asked for are so for want of knowledge, not of bits.
_SLACK_BITS = 16
# A limit nearer to the axis, in length scales, would look to a scan like a root about to cross.
_CLEARANCE = 1 / 32


def chains_of(factor: GeneralFactor, function: QuasiPolynomial, point: Point, bits: int) -> Chains:
    """The chains of ``function``, which is ``factor`` at ``point``, for results of ``bits``."""
    return Chains(function, partial(factor.difference_factors, point), bits + ZERO_BITS)


class LimitFactor(Factor):
    """s minus the limit of the chains of ``whole``."""

    power, mirrored, is_written_out, multiplier = 1, False, True, None

    def __init__(self, whole: GeneralFactor) -> None:
        self._whole = whole

    def function(self, point: Point, *, length_scale: float | None = None) -> QuasiPolynomial:
        function = self._whole.function(point)

        def terms() -> QuasiTerms:
            limit = arb.nan()
            if function.leading and not function.leading.is_advanced:
                limit = chains_of(self._whole, function, point, 0).limit().ball()
            return QuasiTerms([arb(0)], [acb_poly([-limit, 1])])

        return quasi_polynomial(terms, 1, True, length_scale=function.length_scale)

    def other_function(self, point: Point) -> None:
        return None


class Limit(NamedTuple):
    """The real parts of the roots of ``factor`` that are not listed have their supremum here.

    Attributes:
        zero_bits: log₂ of the size below which it counts as 0.
        is_open: Whether a root at the supremum would be known of.
    """

    bounds: Bounds
    factor: GeneralFactor
    zero_bits: float
    is_open: bool

    def is_sharp(self, bits: int) -> bool:
        """Whether it has that many correct bits, or counts as 0."""
        return is_sharp(self.bounds, bits, self.zero_bits)

    def root(self, point: Point, bits: int) -> Root:
        """The stand-in. Its function is s minus the limit."""
        factor, working = LimitFactor(self.factor), rung(2 * bits + ZERO_BITS)
        with precision(working):
            ball = self.bounds.ball()
        center = acb(ball.mid())
        disc = Disc(center, ball.rad(), 1, working)
        return Root(disc, factor, factor.function(point), self.zero_bits, center)


def unstable_limit(family: Family, point: Point, bits: int) -> Root | None:
    """The stand-in of a limit that is on the axis or well right of it, if there is one.

    That settles stability, however hard it would be to rank the roots beside those chains.
    """
    for factor in family.factors:
        if not (isinstance(factor, GeneralFactor) and factor.shape(point, False).leading):
            continue
        with precision(rung(bits + GUARD_BITS)):
            function = factor.function(point)
        if function.leading and function.leading.is_advanced:
            continue
        if (chains := chains_of(factor, function, point, bits)).bound_below(0) < 0:
            continue
        bounds = sharpened(chains.essential, bits, function.length_scale)
        limit = Limit(bounds, factor, log2(function.length_scale) - bits - ZERO_BITS, False)
        is_clear = bounds.lower > _CLEARANCE * function.length_scale
        if limit.is_sharp(bits) and (is_clear or bounds.lower <= 0 <= bounds.upper):
            return limit.root(point, bits)
    return None


def is_sharp(bounds: Bounds, bits: int, zero_bits: float) -> bool:
    """Whether ``bounds`` give a number to ``bits`` bits, or put it within 2^zero_bits of 0."""
    lower, upper = bounds
    if lower == upper:
        return True
    with precision(GUARD_BITS):
        width = log2_size(upper - lower)
    return width < (zero_bits if lower <= 0 <= upper else log2_size(lower) - bits) < inf


def sharpened(compute: Callable[[int], Bounds], bits: int, length_scale: float) -> Bounds:
    """Bounds that are sharp, if more bits can make them so.

    ``compute(depth)`` gives bounds about 2^−depth length scales apart, as far as it can tell.
    """
    depth, scale = bits + _SLACK_BITS, log2(length_scale)
    lower, upper = bounds = compute(depth)
    with precision(GUARD_BITS):
        is_hopeless = not log2_size(upper - lower) < scale - bits
    if is_hopeless or is_sharp(bounds, bits, scale - bits - ZERO_BITS):
        return bounds
    return compute(2 * depth + ZERO_BITS)
