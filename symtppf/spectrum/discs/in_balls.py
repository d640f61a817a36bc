"""Discs that hold a known number of roots, by Rouché's theorem in ball arithmetic.

If one term aₖwᵏ of the Taylor series outweighs all others on the edge of a disc, the disc holds k
roots. Newton's polygon of the coefficients suggests k and the radius.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import inf, isfinite

import numpy as np
from flint import acb, arb

from symtppf.arithmetic.ball_tools import log2_size, majorant, power_of_two
from symtppf.arithmetic.precision import current_bits
from symtppf.spectrum.discs.disc import Disc
from symtppf.spectrum.function.characteristic import Characteristic

# Roots form a cluster if the others are 2⁶ times as far away.
_ISOLATION_BITS = 6
# A cluster's radius is 2^1.6 ≈ 3 times its scale: the lower terms then sum to under half.
_WIDENING_BITS = 1.6
# Newton's disc is sought within this many steps' lengths, where the function must be nearly linear.
_SPAN = 16
# A coefficient with fewer correct bits than this is no base for a decision.
TRUSTED_BITS = 24


def _resolution(function: Characteristic, point: acb) -> arb:
    """The smallest radius that is of use at this point and precision."""
    size = arb(function.length_scale) if point.is_zero() else point.abs_upper()
    return size * arb((1, -current_bits()))


def newton_disc(function: Characteristic, point: acb, taylor: Sequence[acb]) -> Disc | None:
    """The simple root that one Newton step from ``point`` reaches, given ``taylor`` there."""
    step, least = taylor[0] / taylor[1], _resolution(function, point)
    span = (_SPAN * (abs(step) + least)).abs_upper()
    if not span < function.length_scale_at(point):
        return None
    # On |s − point| ≤ span, c(s)/c′(point) is within `bend` of s − (point − step).
    bend = function.remainder(point, span, 1) * span * span / abs(taylor[1])
    target = point - step
    center = target.mid()
    # A real function's disc must be its own mirror image, or keep clear of that.
    if function.real and abs(center.imag) < 8 * (bend + target.rad()):
        center = acb(center.real)
    radius = (3 * (abs(target - center) + bend) + least).abs_upper()
    if not (abs(center - point) + radius < span and 4 * _SPAN * bend < span):
        return None
    if function.real and not (center.imag.is_zero() or abs(center.imag) > radius):
        return None
    return Disc(center, radius, 1, current_bits())


def sharpened(function: Characteristic, disc: Disc) -> Disc:
    """A simple root's disc, as small as the data and the current precision allow."""
    while disc.multiplicity == 1:
        better = newton_disc(function, disc.center, function.taylor(disc.center, 1))
        if better is None or not (4 * better.radius < disc.radius and disc.contains(better)):
            break
        disc = better
    return disc


def cluster_scale(taylor: Sequence[acb], count: int) -> float:
    """log₂ of the distance of the ``count`` nearest roots, from the coefficients' sizes."""
    top = log2_size(taylor[count])
    return max((log2_size(taylor[j]) - top) / (count - j) for j in range(count))


def local_roots(taylor: Sequence[acb], count: int) -> list[acb]:
    """Guesses of the ``count`` roots nearest to the centre, as offsets from it."""
    if not isfinite(scale := cluster_scale(taylor, count)):
        return [acb(0)] * count
    unit = power_of_two(scale)
    scaled = [(term * unit**j).mid() for j, term in enumerate(taylor)]
    top = max(term.abs_upper() for term in scaled)
    doubles = np.array([complex(term / top) for term in scaled])
    # Negligible leading coefficients would only add huge roots, and spoil the others.
    roots = np.roots(np.trim_zeros(np.where(abs(doubles) > 1e-30, doubles, 0), "b")[::-1])
    return [unit * acb(root) for root in sorted(roots.astype(complex).tolist(), key=abs)[:count]]


def tight_clusters(taylor: Sequence[acb], most: int) -> list[int]:
    """The numbers k ≥ 2 for which the k nearest roots seem far nearer than the others."""
    corners: list[tuple[int, float, float]] = []  # Newton's polygon: degree, size, slope before
    for degree, size in enumerate(map(log2_size, taylor)):
        if isfinite(size):
            while corners and (size - corners[-1][1]) / (degree - corners[-1][0]) >= corners[-1][2]:
                corners.pop()
            slope = (size - corners[-1][1]) / (degree - corners[-1][0]) if corners else inf
            corners.append((degree, size, slope))
    return [
        count
        for (count, _, before), (_, _, after) in pairwise([*corners, (0, 0, -inf)])
        if 2 <= count <= min(most, len(taylor) - 3)
        and before - after > _ISOLATION_BITS
        and not taylor[count].contains(0)
    ]


def cluster_disc(
    function: Characteristic, point: acb, taylor: Sequence[acb], count: int
) -> Disc | None:
    """A disc about ``point`` on whose edge the term of degree ``count`` outweighs all others."""
    if not (scale := cluster_scale(taylor, count)) < inf:
        return None
    radius = power_of_two(max(scale + _WIDENING_BITS, log2_size(_resolution(function, point))))
    disc = Disc(point, radius, count, current_bits())
    return disc if holds(function, disc, taylor) else None


def holds(function: Characteristic, disc: Disc, taylor: Sequence[acb]) -> bool:
    """Pellet's test that ``disc`` holds its multiplicity, given ``taylor`` at its centre."""
    center, radius, count, _ = disc
    order = len(taylor) - 1
    others = majorant([*taylor[:count], acb(0), *taylor[count + 1 :]], radius)
    others += function.remainder(center, radius, order) * radius ** (order + 1)
    return bool(others < abs(taylor[count]) * radius**count)


def blurred(taylor: Sequence[acb], count: int) -> bool:
    """Whether rounding, and not the roots' spread, sets the radius of this cluster."""
    if taylor[count].rel_accuracy_bits() < TRUSTED_BITS:
        return True
    noise = [*(coefficient.rad() for coefficient in taylor[:count]), taylor[count]]
    return cluster_scale(noise, count) >= cluster_scale(taylor, count) - TRUSTED_BITS / 2 / count
