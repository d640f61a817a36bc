"""The delay margin: how much later than expected the input may arrive."""

from collections.abc import Callable, Sequence
from math import frexp, ldexp
from typing import NamedTuple

import mpmath
import sympy as sp

from symtppf.arithmetic.numbers import Real, real_result
from symtppf.model.description import Model
from symtppf.model.symbols import symbol
from symtppf.spectrum.roots import spectral_abscissa
from symtppf.tuning.delay_range import Delays
from symtppf.tuning.supremum import gamma_sup

# The time scale of a loop without delays need only be known roughly.
_ROUGH_DIGITS = 3


class DelayMargin(NamedTuple):
    """The ``margin``. It is infinite if every added delay up to ``searched_to`` is borne."""

    margin: Real
    searched_to: float


def delay_margin(
    loop: Callable[[Delays], Model], delays: Sequence[sp.Expr], digits: int
) -> DelayMargin:
    """The least d ≥ 0 for which ``loop`` is not asymptotically stable with the delays τᵢ + d.

    The search is that of `gamma_sup`, and ends past 1000 times the longest delay.

    >>> from symtppf import Plant
    >>> loop = lambda delays: Plant(0, 1, delays).closed_loop(-1)
    >>> delay_margin(loop, [sp.S.One], digits=6).margin  # π/2 − 1
    mpf('0.570796')
    """
    if not (abscissa := spectral_abscissa(loop(tuple(delays)), _ROUGH_DIGITS)) < 0:
        return DelayMargin(real_result(0, digits), 0.0)
    # The search expects its parameter near 1. A power of two scales the result back exactly.
    scale = max(map(float, delays)) or -1 / float(abscissa)
    exponent = frexp(scale)[1]
    added = symbol("d") * sp.Integer(2) ** exponent
    found = gamma_sup(loop(tuple(delay + added for delay in delays)), digits)
    margin = mpmath.ldexp(found.gamma, exponent)
    return DelayMargin(real_result(margin, digits), ldexp(found.searched_to, exponent))
