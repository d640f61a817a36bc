"""The design whose worst abscissa over a range of delays is least, by the method of exchange.

A search on the surrogate minimises the worst of a few scenarios. The delays that are worst for its
result join them, until none is worse. The root finder then judges the result. If it finds a root
that the surrogate lacks, everything is repeated with a higher order.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from symtppf.arithmetic.bounded import Array
from symtppf.model.description import Model
from symtppf.tuning.delay_range import DelayRange, Delays
from symtppf.tuning.surrogate import MAX_ORDER, Scenarios, Surrogate

Values = TypeVar("Values")

# Two or three exchanges are usual. After this many, the best design so far is taken.
_MAX_EXCHANGES = 8
# The exchange ends when no delays are worse than the scenarios by this share of the abscissa.
_SETTLED = 2e-3
# The surrogate is believed if it is this close. Rounding alone moves a fivefold root by 1e-3.
_AGREEMENT = 0.01
# Designs are compared with this many digits.
_DIGITS = 9


@dataclass(frozen=True)
class Candidate(Generic[Values]):
    """A design: its rounded ``values``, its gain for the surrogate, and its exact loop."""

    values: Values
    gain: Array
    loop: Callable[[Delays], Model]


def least_worst(
    search: Callable[[Scenarios], Iterable[Candidate[Values]]],
    known: Iterable[Candidate[Values]],
    surrogate: Surrogate,
    delays: DelayRange,
    floor: float = -np.inf,
) -> tuple[Candidate[Values] | None, Surrogate]:
    """The best of the ``known`` designs and of those that ``search`` finds, if there is any.

    ``floor`` is the abscissa of any modes of the plant that the surrogate leaves out. The surrogate
    that is returned has the order that proved necessary.
    """
    judged: list[tuple[float, Candidate[Values]]] = []

    def judge(candidate: Candidate[Values], points: Array) -> float:
        abscissa = float(delays.confirmed(candidate.loop, points, _DIGITS)[0])
        judged.append((abscissa, candidate))
        return abscissa

    while found := _exchange(search, surrogate, delays):
        expected, points, candidate = found
        expected = max(expected, floor)
        agrees = judge(candidate, points) <= expected + _AGREEMENT * abs(expected)
        # A loop that is unstable even on the surrogate gains nothing from more roots.
        if agrees or expected >= 0 or surrogate.order == MAX_ORDER:
            break
        surrogate = replace(surrogate, order=min(2 * surrogate.order, MAX_ORDER))
    for candidate in known:
        expected, points = delays.worst_points(surrogate, candidate.gain)
        if all(expected - _AGREEMENT * abs(expected) <= other for other, _ in judged):
            judge(candidate, points)
    # Of equals, the last is taken: a known design has the simpler values.
    return min(judged[::-1], key=lambda pair: pair[0], default=(0, None))[1], surrogate


def _exchange(
    search: Callable[[Scenarios], Iterable[Candidate[Values]]],
    surrogate: Surrogate,
    delays: DelayRange,
) -> tuple[float, Array, Candidate[Values]] | None:
    """The surrogate's best design, after its worst abscissa and the points to confirm that at."""
    points, results = delays.first_points(), []
    for _ in range(_MAX_EXCHANGES):
        scenarios = delays.scenarios(surrogate, points)
        rated = [(scenarios.worst(candidate.gain), candidate) for candidate in search(scenarios)]
        if not rated:
            break
        level, candidate = min(rated, key=lambda pair: pair[0])
        worst, places = delays.worst_points(surrogate, candidate.gain)
        results.append((worst, places, candidate))
        if level >= 0 or min(result[0] for result in results) <= level + _SETTLED * abs(level):
            break
        points = np.vstack([points, places[0]])
    return min(results, key=lambda result: result[0], default=None)
