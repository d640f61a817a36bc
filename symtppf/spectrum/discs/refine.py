"""From a disc to the digits asked. A cluster shrinks as a whole, until it is seen to split."""

from collections.abc import Callable, Sequence
from itertools import islice
from math import inf, log2

import numpy as np
from flint import acb, arb

from symtppf.arithmetic.ball_tools import log2_size, power_of_two
from symtppf.arithmetic.newton import newton_in_balls
from symtppf.arithmetic.precision import GUARD_BITS, current_bits, precision, rung
from symtppf.errors import NoAnswerError
from symtppf.spectrum.discs.disc import Disc, RootSet, roots_in
from symtppf.spectrum.discs.in_balls import (
    TRUSTED_BITS,
    blurred,
    cluster_disc,
    cluster_scale,
    local_roots,
    newton_disc,
)
from symtppf.spectrum.discs.isolate import LEAST_RISE, MAX_CLUSTER_BITS, isolate
from symtppf.spectrum.function.characteristic import Characteristic

# log₂ of the radius that a disc should reach; the disc is finished when it is within it.
Goal = Callable[[Disc], float]

# Guard bits at the first try. Most functions lose fewer near a root.
_FIRST_GUARD = 48
# From inside its disc, a simple root is reached in this many steps or needs more precision.
_MAX_STEPS = 8
# Past this many bits more than a step in balls can gain, the steps in mpmath are quicker.
_POLISH_BITS = 160
# The golden angle spreads any number of starts evenly about a circle.
_GOLDEN_ANGLE = 2.4


def refine_all(function: Characteristic, discs: Sequence[Disc], goal: Goal) -> list[Disc]:
    """`refine` for each. Of a real function, the lower half-plane is the upper one's image."""
    leaves: list[Disc] = []
    for disc in discs:
        if not (function.real and disc.center.imag < 0):
            parts = refine(function, disc, goal)
            paired = function.real and not disc.center.imag.is_zero()
            leaves += parts + [part.mirror() for part in parts if paired]
    return leaves


def refine(function: Characteristic, disc: Disc, goal: Goal) -> list[Disc]:
    """Discs within ``disc`` that hold all its roots and meet ``goal``; a cluster may split."""
    guard, last_noise, last_bits = _FIRST_GUARD, inf, 0
    while (size := log2_size(disc.radius)) > (target := goal(disc)):
        scale = max(log2_size(disc.center), size, log2(function.length_scale))
        # k roots move by the k-th root of a change in the function.
        bits = max(rung(disc.multiplicity * (scale - target + 4) + guard), disc.bits)
        with precision(bits):
            if disc.multiplicity == 1:
                better = _tighten_simple(function, disc, target, int(scale - size))
                noisy = not better or log2_size(better.radius) > max(target, size - TRUSTED_BITS)
            else:
                point, taylor = _centre(function, disc, target)
                better = cluster_disc(function, point, taylor, disc.multiplicity)
                noisy = blurred(taylor, disc.multiplicity)
            if (
                better
                and log2_size(better.radius) <= max(target, size - 2)
                and disc.contains(better)
            ):
                disc = better
            elif disc.multiplicity == 1:
                noisy = True
            elif not noisy:
                return _split(function, disc, point, taylor, goal)
        if noisy and log2_size(disc.radius) > target:
            guard = 2 * max(guard, bits // 4)
            with precision(bits):
                noise = log2_size(function.taylor(disc.center, 0)[0].rad())
            # If more bits made the value no sharper, the data are as wide as that.
            stuck = bits > last_bits and -inf < last_noise - 1 < noise < inf
            if stuck or guard > MAX_CLUSTER_BITS + 64 * (scale - target):
                raise _unresolved(disc)
            last_noise, last_bits = noise, bits + LEAST_RISE
    return [disc]


def _tighten_simple(
    function: Characteristic, disc: Disc, target: float, known_bits: int
) -> Disc | None:
    start, bits = disc.center, current_bits()
    if found := function.floats.simple_root(start, power_of_two(target - 1)):
        return Disc(*found, 1, bits)
    if bits > 4 * known_bits + _POLISH_BITS:
        polished = function.floats.polish(start, known_bits, bits // 2)
        if abs(polished - start) < disc.radius:  # Otherwise it was lost in a cluster.
            start = polished
    for point, taylor, _ in islice(newton_in_balls(function.taylor, start), _MAX_STEPS):
        if better := newton_disc(function, point, taylor):
            return better
    return None


def _centre(function: Characteristic, disc: Disc, target: float) -> tuple[acb, Sequence[acb]]:
    """The middle of a cluster, as far as the goal needs and precision allows, and its series."""
    count, previous = disc.multiplicity, inf
    real = function.real and disc.center.imag.is_zero()
    iterates = newton_in_balls(function.taylor, disc.center, count, count + 3, real)
    while True:
        point, taylor, step = next(iterates)
        size = log2_size(step)
        if size < target - 4 - log2(count) or not size < previous - 1 or step.contains(0):
            return point, taylor
        previous = size


def _split(
    function: Characteristic, disc: Disc, point: acb, taylor: Sequence[acb], goal: Goal
) -> list[Disc]:
    """The separate roots of a cluster, from those of its Taylor polynomial."""
    count = disc.multiplicity
    unit = power_of_two(cluster_scale(taylor, count))
    starts = local_roots(taylor, count)
    starts += [unit * acb(np.exp(1j * _GOLDEN_ANGLE * turn) / 2) for turn in range(2 * count)]
    found = RootSet(function.real and disc.center.imag.is_zero())
    bits = rung(max(disc.bits, GUARD_BITS + count * (log2_size(disc.box) - log2_size(unit))))

    def well_inside(child: Disc) -> float:
        return min(goal(child), log2_size(disc.radius) - 8)

    for start in starts:
        child = isolate(function, (point + start).mid(), list(found), count - 1, bits)
        if child is not None and disc.meets(child):
            for leaf in filter(disc.contains, refine(function, child, well_inside)):
                found.add(leaf)
        if roots_in(found) == count:
            return list(found)
    raise _unresolved(disc)


def _unresolved(disc: Disc) -> NoAnswerError:
    return NoAnswerError(
        f"the {disc.multiplicity} root(s) within {arb(disc.radius).str(3, radius=False)} of "
        f"{complex(disc.center):.6g} could not be resolved further; ask for fewer digits"
    )
