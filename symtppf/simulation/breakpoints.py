"""The times at which a solution is not smooth, where steps must end."""

import heapq
import math
from collections.abc import Callable, Iterator
from itertools import count, islice

import numpy as np

from symtppf.arithmetic.bounded import EPSILON
from symtppf.errors import LimitError
from symtppf.simulation.equations import Equations

# After this many passages through a delay, or this many breakpoints, the error control is cheaper.
_GENERATIONS, _SPARE_BREAKPOINTS = 8, 400
# If a delay is this many time constants long, the state follows a jump instead of smoothing it.
_STIFF = 50
# So many such fronts are followed whatever else is.
_MAX_FRONTS = 10_000
# Each jump that comes back costs a step in every run, and this many take a minute or two.
MAX_ECHOES = 50_000
# Times are added as whole numbers of this many bits, so that no rounding builds up.
_TIME_BITS = 120
# A jump that is this small a share of the state cannot be told from rounding.
_FAINT = EPSILON
# Weights stop growing here, short of overflow.
_LOUDEST = 1e100


def breakpoints(equations: Equations, seeds: list[float], stop: float, speed: float) -> list[float]:
    """The times in (0, stop] at which the solution is not smooth, in order, and ``stop`` itself.

    Each passage through a delay smooths a discontinuity once, so late generations are left to the
    error control. In a system that is stiff against that delay, the front stays sharp.
    """
    lags = equations.lags
    grain = 16 * EPSILON * min(stop, max(lags, default=stop))
    found = {round(seed / grain): seed for seed in seeds if grain < seed < stop}
    queue = [(0.0, seed) for seed in sorted(seeds)]
    budget = len(seeds) * len(lags) + _SPARE_BREAKPOINTS
    while queue and budget > 0:
        generation, origin = heapq.heappop(queue)
        for time, lag in equations.returns(origin):
            sharp = lag * speed > _STIFF
            key = round(time / grain) if time < stop else 0
            if key <= 0 or key in found:
                continue
            found[key] = time
            budget -= not (sharp and len(found) < _MAX_FRONTS)
            if generation + 1 < _GENERATIONS:
                heapq.heappush(queue, (generation + (1e-4 if sharp else 1), time))
    points = np.array([*sorted(found.values()), stop])
    return points[np.diff(points, append=np.inf) > 16 * EPSILON * points].tolist()


def echoes(
    equations: Equations,
    seeds: list[float],
    stop: float,
    slack: Callable[[float], float],
    decay: Callable[[], float],
) -> Iterator[float]:
    """`breakpoints` where the terms Dₖ u(t − τₖ) bring a jump back as a jump, again and again.

    Each is followed until it is lost in rounding. ``decay()`` is the share of its largest size that
    the solution has by now, and ``slack(t)`` the distance within which two times count as one.
    """
    # A step must fit between a jump and its echo, with room to spare.
    if min(equations.D) < 64 * slack(stop):
        raise LimitError(
            f"doubles cannot tell jumps {min(equations.D):.3g} apart in a run to t = {stop:g}; "
            "stop earlier, or take that delay for 0"
        )
    fewest = _echoes(equations, seeds, stop, slack, lambda: 1.0)
    if (late := next(islice(fewest, MAX_ECHOES, None), None)) is not None:
        raise LimitError(
            f"jumps come back at every sum of the delays, and by t = {late:.3g} they are past the "
            f"limit of {MAX_ECHOES}; stop earlier, or round the delays to multiples of one step"
        )
    return _echoes(equations, seeds, stop, slack, decay)


def _echoes(
    equations: Equations,
    seeds: list[float],
    stop: float,
    slack: Callable[[float], float],
    decay: Callable[[], float],
) -> Iterator[float]:
    """Each time carries weights: how much each input jumps there, in each of its derivatives."""
    shift = _TIME_BITS - math.frexp(stop + equations.memory)[1]
    lags = [int(math.ldexp(lag, shift)) for lag in equations.lags]
    direct, smoothed = _passages(equations)
    first = np.zeros((_GENERATIONS, len(equations.K)))
    first[0] = 1
    order = count()  # It keeps the heap from comparing arrays.
    queue = [(int(math.ldexp(seed, shift)), next(order), first) for seed in sorted(seeds)]
    while queue:
        exact, _, weights = heapq.heappop(queue)
        time = math.ldexp(exact, -shift)
        margin = slack(max(time, 0)) / 2
        if time >= stop - margin:
            break
        near = int(math.ldexp(margin, shift))
        while queue and queue[0][0] <= exact + near:
            weights = np.minimum(weights + heapq.heappop(queue)[2], _LOUDEST)
        if time > margin:
            yield time
        later = weights @ direct
        later[:, 1:] += (weights[:-1] * smoothed).max(axis=2, keepdims=True)
        for index in np.flatnonzero(later.max(axis=(1, 2)) > _FAINT * decay()):
            if lags[index] > near and exact + lags[index] > 0:
                heapq.heappush(queue, (exact + lags[index], next(order), later[index]))
    yield stop


def _passages(equations: Equations) -> tuple[np.ndarray, np.ndarray]:
    """For each lag, |Dₖ|ᵀ, and which inputs come back through it under an integral."""
    size, cuts = len(equations.K), equations.kernel.cuts if equations.kernel else ()
    direct = np.zeros((len(equations.lags), size, size))
    smoothed = np.zeros((len(equations.lags), 1, size))
    for index, lag in enumerate(equations.lags):
        if lag in equations.D:
            direct[index] = abs(equations.D[lag]).T
        if lag in equations.B:
            smoothed[index] = equations.B[lag].any(axis=0)
        if lag in cuts:
            smoothed[index] = 1
    return direct, smoothed
