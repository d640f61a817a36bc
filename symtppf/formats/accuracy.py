"""How many digits the values of a rounded formula keep, and for which γ.

The formula is compared with the true matrix on a logarithmic grid, which is refined around each
peak of the error. The error is that of the worst entry, relative to the largest entry.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from flint import arb

from symtppf.arithmetic.ball_tools import log2_size

#: The entries of a matrix at some γ, at the current precision.
Function = Callable[[arb], list[arb]]

# In units of the typical γ: the range in which designs are tuned, and the widest that is examined.
_CORE, _WIDEST = (1e-2, 2), (1e-6, 1e2)
# With very short delays, the γ that users try are far below the typical one, down to about this.
_SLOW = 1e-3
# A range starts and ends at one of these numbers times a power of ten.
_TICKS = 1, 2, 5
# The samples from one tick to the next, and the most halvings of their step around a peak.
_SAMPLES, _HALVINGS = 9, 40
# A peak is resolved when its neighbours are within this many digits of it.
_FLAT = 0.05


@dataclass(frozen=True)
class Accuracy:
    """The values keep ``digits`` digits of the largest entry for γ from ``low`` to ``high``."""

    digits: int
    low: float
    high: float

    def __str__(self) -> str:
        where = f"{self.low:g} <= gamma <= {self.high:g}"
        if self.digits < 1:
            return f"The values may keep no digit somewhere in {where}; use more digits."
        plural = "s" * (self.digits > 1)
        return f"The values keep {self.digits} digit{plural} of the largest entry for {where}."


def measured(
    formula: Function, truth: Function, typical: float, least: float, most: int
) -> Accuracy:
    """The digits, up to ``most``, that ``formula`` keeps around a ``typical`` γ, and how far.

    The range stays above ``least``, below which the true matrix may have poles.
    """

    @cache
    def kept(point: float) -> float:
        pairs = list(zip(formula(arb(point)), truth(arb(point)), strict=True))
        error = max(log2_size(found - true) for found, true in pairs)
        size = max(log2_size(arb(true.abs_lower())) for _, true in pairs)
        return math.inf if error == -math.inf else (size - error) * math.log10(2)

    typical = max(typical, 2 * least)
    ends = min(typical * _WIDEST[0], _SLOW), typical * _WIDEST[1]
    first, last = (math.floor(math.log10(end)) for end in ends)
    ticks = [float(f"{tick}e{k}") for k in range(first, last + 1) for tick in _TICKS]
    ticks = [tick for tick in ticks if least < tick <= typical * _WIDEST[1]]
    low = next(k for k, tick in enumerate(ticks) if tick >= max(typical * _CORE[0], 2 * least))
    high = next(k for k, tick in enumerate(ticks) if tick >= typical * _CORE[1])

    def cell(index: int) -> float:
        return _fewest(kept, ticks[index], ticks[index + 1])

    digits = math.floor(max(min(most, *map(cell, range(low, high))), 0))
    while digits and low > 0 and cell(low - 1) >= digits:
        low -= 1
    while digits and high + 1 < len(ticks) and cell(high) >= digits:
        high += 1
    return Accuracy(digits, ticks[low], ticks[high])


def _fewest(kept: Callable[[float], float], low: float, high: float) -> float:
    """The least of ``kept`` from ``low`` to ``high``. A near pole makes a narrow dip in it."""
    worst = min(np.geomspace(low, high, _SAMPLES).tolist(), key=kept)
    step = (high / low) ** (1 / (_SAMPLES - 1))
    for _ in range(_HALVINGS):
        step = math.sqrt(step)
        points = [max(worst / step, low), worst, min(worst * step, high)]
        worst = min(points, key=kept)
        if not max(map(kept, points)) > kept(worst) + _FLAT:
            break
    return kept(worst) - _FLAT
