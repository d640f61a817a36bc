"""Floquet exponents with error estimates, from discretisations that must agree.

The plane is searched in vertical bands from the right. In each, ever finer discretisations run
until they agree on the exponents in the band, and on the number of those to the right of it.
Exponents that rounding cannot tell apart are one cluster: its mean, with a radius that holds all.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import scipy

from symtppf.arithmetic.bounded import EPSILON, Array
from symtppf.errors import LimitError, NoAnswerError
from symtppf.periodic.monodromy import LEVELS, Monodromy

# An error is estimated as this many times the distance from the two runs before.
_SAFETY = 5
# The last but two may be far worse than the last two. Those could agree by luck, but hardly to a
# thousandth of their error.
_LUCK = 1000
# No estimate is below this many units of rounding of the system's rates.
_ROUNDING = 8 * EPSILON
# Within a band the multipliers differ by at most e^±4, which costs two digits. Its half width is
# also at most 0.5 / delay, so that its left side needs a mesh not much finer than its middle.
_BAND_GROWTH, _BAND_DELAY = 4.0, 0.5
# One step to the left multiplies the delayed terms, and so the mesh, by up to e^1.5.
_STRIDE = 1.5
# A run still sees a multiplier that is e^−25 of the unit circle above its own noise.
_VISIBLE = 25.0
_MAX_STEPS = 200
# The mesh for a line also serves exponents left of it whose solutions are this much faster.
_UNDERRATED = 1.5
# Runs that agree to this share of the rate and twice fail to improve have reached the rounding,
# which is far larger for a cluster.
_SETTLED, _SETTLED_CLUSTER = 1e-10, 1e-3
# Runs that never agree to this share give no answer.
_USELESS = 3e-2


class Exponent(NamedTuple):
    """``multiplicity`` exponents within about ``radius`` of ``value``, modulo 2πi / period."""

    value: complex
    multiplicity: int
    radius: float


class Band(NamedTuple):
    """All ``exponents`` between two lines, of which the left is ``floor``, rightmost first.

    ``rough`` lists every eigenvalue of the finest run, confirmed or not.
    """

    exponents: list[Exponent]
    floor: float
    rough: Array


#: Whether these exponents are accurate enough to stop refining.
Goal = Callable[[Sequence[Exponent]], bool]


def leading(operator: Monodromy, goal: Goal, insist: bool = False) -> Band:
    """The first band, which holds the rightmost exponent.

    With ``insist``, refinement goes on to the last level, even where it gains little.
    """
    line = 0.0
    for _ in range(_MAX_STEPS):
        run = operator.exponents(line, line, 0, leading=True)
        top = float(run[0].real)
        near = abs(top - line) <= min(_BAND_GROWTH / operator.period, _stride(operator))
        if near and operator.rate(top) <= _UNDERRATED * operator.rate(line):
            return _band(operator, line, [run], math.inf, 0, goal, insist)
        line = max(top, line - _stride(operator))
    raise NoAnswerError("the rightmost Floquet exponent could not be located")


def rightmost(
    operator: Monodromy, count: float, edge: float, goal: Goal, insist: bool
) -> tuple[list[Exponent], float, Exception | None]:
    """At least ``count`` clusters, or all right of ``edge``; a line right of which is no other.

    If the search ends early, the third result is the reason.
    """
    band = leading(operator, goal, insist)
    found = list(band.exponents)
    for _ in range(_MAX_STEPS):
        seen = sum(exponent.multiplicity for exponent in found)
        if seen >= operator.total:
            return found, -math.inf, None
        if len(found) >= count or band.floor < edge:
            return found, band.floor, None
        hint = band.rough[seen].real if seen < len(band.rough) else -math.inf
        # Noise is right of what it hides, so this step passes no exponent; the count checks that.
        reach = min(_stride(operator), (_VISIBLE - _BAND_GROWTH) / operator.period)
        line = min(max(hint, band.floor - reach), band.floor - _half_width(operator) / 2)
        try:
            band = _band(operator, line, [], band.floor, seen, goal, insist)
        except (LimitError, NoAnswerError) as error:
            return found, band.floor, error
        found += band.exponents
    return found, band.floor, LimitError(f"the search is past the limit of {_MAX_STEPS} bands")


def _stride(operator: Monodromy) -> float:
    return _STRIDE / operator.memory if operator.memory else math.inf


def _half_width(operator: Monodromy) -> float:
    return 1 / max(operator.period / _BAND_GROWTH, operator.memory / _BAND_DELAY)


def _band(
    operator: Monodromy,
    line: float,
    runs: list[Array],
    ceiling: float,
    seen: int,
    goal: Goal,
    insist: bool,
) -> Band:
    """The band about ``line`` and left of ``ceiling``, right of which ``seen`` exponents lie."""
    width, scale = _half_width(operator), operator.rate(line)
    # The first band reaches only a little left of its leader, which keeps an abscissa cheap.
    low = line - width if seen else float(runs[0][0].real) - width / 4
    best, least, idle = None, math.inf, 0
    for level in range(len(runs), len(LEVELS)):
        try:
            runs.append(operator.exponents(line, low if seen else line, level, leading=not seen))
        except LimitError:
            if best is None:
                raise
            break
        if not seen:
            low = float(runs[-1][0].real) - width / 4
        floor = _gap(runs[-1].real, low - width / 4, low)
        counts = {((run.real > ceiling).sum(), (run.real > floor).sum()) for run in runs[-2:]}
        if len(runs) < 2 or counts != {(seen, (runs[-1].real > floor).sum())}:
            best, least = None, math.inf  # A finer run that disagrees overrules the earlier ones.
            continue
        members = runs[-1][seen : (runs[-1].real > floor).sum()]
        exponents = _clusters(operator, members, runs[-3:], _ROUNDING * (scale + abs(line)))
        error = max((exponent.radius for exponent in exponents), default=0.0)
        if error <= _USELESS * scale and goal(exponents):
            return Band(exponents, floor, runs[-1])
        # The first runs are too coarse to show whether a cluster will come apart.
        is_split = level > 3 and any(exponent.multiplicity > 1 for exponent in exponents)
        is_settled = error < (_SETTLED_CLUSTER if is_split else _SETTLED) * scale
        idle = idle + 1 if is_settled and error > least / 4 else 0
        if error <= min(least, _USELESS * scale):
            best, least = Band(exponents, floor, runs[-1]), error
        if (idle > 1 and not insist) or error <= 4 * _ROUNDING * (scale + abs(line)):
            break
    if best is None:
        raise NoAnswerError(
            f"the discretisations do not agree on the Floquet exponents near Re λ = {line:.4g}, "
            "which are too sensitive for double precision"
        )
    return best


def _gap(reals: Array, low: float, high: float) -> float:
    """The middle of the widest gap between ``reals`` in a range."""
    points = np.concatenate([[high], reals[(reals > low) & (reals < high)], [low]])
    widest = int((points[:-1] - points[1:]).argmax())
    return float(points[widest] + points[widest + 1]) / 2


def offsets(points: Array, origin: Array | complex, period: float) -> Array:
    """``points − origin``, with the least imaginary part modulo 2π / period."""
    difference, turn = points - origin, 2 * np.pi / period
    return difference - 1j * turn * np.round(difference.imag / turn)


def _estimate(distances: Sequence[Array]) -> Array:
    """The error of the last run, from its ``distances`` to the one or two before."""
    older = _SAFETY * distances[0] if len(distances) > 1 else np.inf
    return np.maximum(_SAFETY * distances[-1], np.minimum(older, _LUCK * distances[-1]))


def _clusters(
    operator: Monodromy, members: Array, runs: list[Array], rounding: float
) -> list[Exponent]:
    """The ``members`` of the last of the ``runs``, merged where their errors overlap."""
    period, column = operator.period, members[:, None]
    errors = _estimate([abs(offsets(run, column, period)).min(axis=1) for run in runs[:-1]])
    errors = errors + rounding
    touching = abs(offsets(members, column, period)) <= errors + errors[:, None]
    if touching.sum() == len(members):
        found = list(map(Exponent, members.tolist(), [1] * len(members), errors.tolist()))
    else:
        count, labels = scipy.sparse.csgraph.connected_components(touching, directed=False)
        found = [_merged(operator, members[labels == k], runs, rounding) for k in range(count)]
    found = [_principal(exponent, operator) for exponent in found]
    return sorted(found, key=lambda e: (-e.value.real, abs(e.value.imag), -e.value.imag))


def _merged(operator: Monodromy, members: Array, runs: list[Array], rounding: float) -> Exponent:
    """One cluster. Rounding splits a k-fold exponent by its k-th root, but keeps the mean."""
    period, count = operator.period, len(members)
    center = complex(members[0] + offsets(members, members[0], period).mean())
    around = [offsets(run, center, period) for run in runs]
    nearest = [points[np.argsort(abs(points))[:count]] for points in around]
    radius = float(_estimate([abs(points.mean()) for points in nearest[:-1]])) + rounding
    spread = 3 * max(float(abs(points).max()) for points in nearest[-2:])
    # Only theory can tell a multiple exponent from several that are this close.
    if count > 1 and (abs(offsets(operator.known, center, period)) <= radius).sum() != count:
        radius += spread
    return Exponent(center, count, radius)


def _principal(exponent: Exponent, operator: Monodromy) -> Exponent:
    """With the imaginary part in (−π/T, π/T], and exactly 0 or π/T for a real multiplier."""
    value, edge = (
        complex(offsets(np.array(exponent.value), 0, operator.period)),
        np.pi / operator.period,
    )
    for height in (0.0, edge):
        if (distance := abs(abs(value.imag) - height)) <= exponent.radius:
            radius = exponent.radius + (0 if operator.is_real else distance)
            return Exponent(complex(value.real, height), exponent.multiplicity, radius)
    return exponent._replace(value=value)
