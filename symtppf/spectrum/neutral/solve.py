"""The search of one neutral or advanced factor, for its first roots or for all right of a line."""

from math import inf, log2
from typing import NamedTuple

import numpy as np
from flint import arb

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import precision, rung
from symtppf.errors import NoAnswerError
from symtppf.spectrum.factor import Point
from symtppf.spectrum.function.quasi_polynomial import QuasiPolynomial
from symtppf.spectrum.general import GeneralFactor
from symtppf.spectrum.neutral.chains import Chains
from symtppf.spectrum.neutral.difference import Bounds
from symtppf.spectrum.neutral.limit import Limit, chains_of, sharpened
from symtppf.spectrum.neutral.ranking import ranked, right_of
from symtppf.spectrum.order import ZERO_BITS
from symtppf.spectrum.region import Region
from symtppf.spectrum.search import Found

# The roots above the axis that the tallest strip has room for: some seconds of work for a single
# system, and a share of that for each of the many points at which a family is sampled.
_MOST_ROOTS, _MOST_IN_FAMILY = 20_000, 1000
_TAKE_A_BOX = "box=(re_min, re_max, im_min, im_max) gives those in a rectangle"
_NOTHING = Found([], -inf, np.zeros(0, complex))


class Solved(NamedTuple):
    """No root but those ``found`` lies right of their line, or right of the ``limit``."""

    found: Found
    limit: Limit | None
    chains: Chains | None


def solve_neutral(
    factor: GeneralFactor,
    function: QuasiPolynomial,
    point: Point,
    bits: int,
    wanted: int | Region,
    is_one_of_many: bool,
) -> Solved:
    """For ``function``, which is ``factor`` at ``point``."""
    assert function.leading
    zero_bits = log2(function.length_scale) - bits - ZERO_BITS
    if function.leading.is_advanced:
        if isinstance(wanted, Region):
            raise NoAnswerError(
                "this equation is advanced: infinitely many roots lie right of any line; "
                + _TAKE_A_BOX
            )
        everywhere = Bounds(arb.pos_inf(), arb.pos_inf())
        return Solved(_NOTHING, Limit(everywhere, factor, zero_bits, True), None)
    chains = chains_of(factor, function, point, bits)
    most = _MOST_IN_FAMILY if is_one_of_many else _MOST_ROOTS
    if isinstance(wanted, Region):
        return Solved(_all_in(wanted, chains, most), None, chains)
    found, ceiling, is_short = ranked(chains, wanted, most)
    if not is_short:
        assert ceiling is not None
        return Solved(found._replace(line=max(found.line, ceiling)), None, chains)
    bounds = sharpened(chains.essential, bits, function.length_scale)
    if ceiling is not None:
        bounds = bounds._replace(upper=arb(ceiling))
        # Of the roots that cannot be ranked, only the first tells something: a lower bound.
        unranked = [disc for disc in found.discs if disc.real < ceiling]
        upper = [disc for disc in unranked if not (function.real and disc.center.imag < 0)]
        discs = [disc for disc in found.discs if not disc.real < ceiling] + upper[:1]
        found = found._replace(discs=discs, line=ceiling)
    is_open = ceiling is None and not chains.may_touch
    return Solved(found, Limit(bounds, factor, zero_bits, is_open), chains)


def _all_in(region: Region, chains: Chains, most: int) -> Found:
    """All roots of a half-plane, if they are finitely many."""
    if chains.bound_below(region.start) < region.start:
        return right_of(chains, region.start, chains.height(region.start), most)
    lower, upper = chains.essential(chains.deep_bits)
    with precision(rung(2 * chains.deep_bits)):
        left = to_ball(region.left).real
        is_on_limit = upper - lower < arb(chains.function.length_scale) / arb(2) ** ZERO_BITS
        is_left, is_right = left < lower, left > upper
    height, on_line = (inf, False) if is_left else chains.reach()
    if is_left or (on_line and is_on_limit and not is_right and height < inf):
        raise NoAnswerError(
            f"infinitely many roots have Re s ≥ {float(left):.6g}: this equation is neutral, and "
            f"its chains of roots tend to Re s = {float(upper):.6g}; {_TAKE_A_BOX}"
        )
    if height == inf or not (is_right or (is_on_limit and not chains.may_touch)):
        raise NoAnswerError(
            f"the roots with Re s ≥ {float(left):.6g} may be infinitely many: this equation is "
            f"neutral, and its chains of roots may reach that line; {_TAKE_A_BOX}"
        )
    return right_of(chains, region.start, height, most)
