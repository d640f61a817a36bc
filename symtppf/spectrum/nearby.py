"""Searches that hold for a whole ball of data, and so save one at each point of it."""

from math import inf
from typing import NamedTuple

from flint import acb, arb

from symtppf.arithmetic.ball_tools import float_above
from symtppf.arithmetic.precision import GUARD_BITS, LOW_BITS, precision, rung
from symtppf.errors import LimitError, NoAnswerError
from symtppf.spectrum.discs.in_balls import sharpened
from symtppf.spectrum.estimators import quasi_polynomial, taylor_model
from symtppf.spectrum.factor import Factor, Point, SystemFactor, point_of
from symtppf.spectrum.family import Family
from symtppf.spectrum.function.low_rank_expansion import LowRankExpansion
from symtppf.spectrum.search import Found, search


class Nearby(NamedTuple):
    """A search for the first root that holds for every point of a small ball of the parameter."""

    found: Found
    length_scale: float


def search_nearby(family: Family, value: arb, bits: int) -> Nearby | None:
    """One search for all points within 2^−bits of ``value``, relatively; None if that fails."""
    factor, *others = family.factors
    if others or not (isinstance(factor, SystemFactor) and factor.is_written_out):
        return None
    with precision(rung(bits + GUARD_BITS)):
        ball = acb(value * (1 + arb(0, arb((1, 1 - bits)))))
        terms = factor.expansion.in_balls(family.domain.values([ball]), factor.scale())
    degree, real = factor.system.states, factor.is_real(point_of(ball))
    try:
        wide = quasi_polynomial(lambda: terms, degree, real, whole=True)
        return Nearby(search(wide, 1, patient=False), wide.length_scale)
    except (NoAnswerError, LimitError):
        return None


def ceiling_of(family: Family, factor: Factor, point: Point) -> float:
    """An upper bound on a factor's abscissa without refining its multiplier; inf if none."""
    expansion = factor.expansion if isinstance(factor, SystemFactor) else None
    if not (factor.multiplier and isinstance(expansion, LowRankExpansion)):
        return inf
    with precision(2 * LOW_BITS):
        values, rough = family.domain.values(point()), factor.multiplier.rough
        gain = expansion.gain.ball(values)
        if not sum(map(abs, gain.entries()), arb(0)).rel_accuracy_bits() > LOW_BITS - 28:
            return inf
        # The function is a polynomial in the multiplier, whose degree is the number of inputs.
        gains = [gain * rough.mid(), gain, *[0 * gain] * (gain.nrows() - 1)]
        orders, offset = expansion.for_gains(gains, values), rough - rough.mid()
    try:
        function = taylor_model(orders, offset)
        discs = search(function, 1).discs
    except NoAnswerError:
        return inf
    return max(float_above(sharpened(function, disc).real) for disc in discs)
