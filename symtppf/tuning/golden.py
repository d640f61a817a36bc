"""Golden-section search on the confirmed abscissa: slow, but it assumes nothing of its shape."""

from collections.abc import Iterator
from typing import NamedTuple

from flint import arb

from symtppf.arithmetic.ball_tools import log2_size
from symtppf.arithmetic.precision import precision, rung
from symtppf.spectrum.family import Family
from symtppf.spectrum.order import ZERO_BITS
from symtppf.tuning.evaluate import leader

# 1 − 1/φ: a probe there leaves a bracket of the same proportions, whichever side it keeps.
_GOLDEN_SHARE = 0.381966


class Bracket(NamedTuple):
    """The best ``value`` so far. The other two are log₂ of sizes relative to it and its height."""

    value: arb
    abscissa: arb
    width: float
    rise: float


def golden_section(
    family: Family, points: list[arb], bits: int, sign: int = 1
) -> Iterator[Bracket]:
    """Ever narrower brackets of a minimum of ``sign`` times the abscissa; of many, the first.

    Nothing comes unless the middle one of the three ``points`` is at least as low as the others.
    """
    working = rung(4 * bits + 2 * ZERO_BITS)

    def height(value: arb) -> arb:
        with precision(working):
            return sign * leader(family, [value], bits).real

    heights = list(map(height, points))
    while not (heights[1] > heights[0] or heights[1] > heights[2]):
        low, inner, high = points
        with precision(working):
            width = log2_size(high - low) - max(log2_size(low), log2_size(high))
            rise = log2_size(heights[0].max(heights[2]) - heights[1]) - log2_size(heights[1])
            bracket = Bracket(inner, sign * heights[1], width, rise)
            side = 2 if high - inner > inner - low else 0
            probe = (inner + (points[side] - inner) * _GOLDEN_SHARE).mid()
        yield bracket
        level = height(probe)
        if level < heights[1] or not (side or level > heights[1]):
            points[2 - side], heights[2 - side] = inner, heights[1]
            side = 1
        points[side], heights[side] = probe, level
