"""Where the stability of a periodic system changes along one parameter.

Samples are added until, at the speed that they show, no multiplier could have reached the unit
circle between two of them. Each change of sign is then bracketed by two confirmed signs.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import scipy

from symtppf.arithmetic.bounded import EPSILON, Array
from symtppf.errors import NoAnswerError
from symtppf.model.description import System
from symtppf.periodic.abscissa import Sample, sample
from symtppf.periodic.estimate import Wish
from symtppf.periodic.exponents import offsets

# Between two samples a multiplier may move this many times as fast as it does on average there, or
# in the cells on either side.
_CAUTION = 2.0
# Cells are not cut below this relative width. A stable or unstable range that is narrower, or a
# multiplier that only touches the circle, can go unseen.
_FINEST = 1e-7
# A cell with a change of sign is cut to this relative width, so that it holds only one.
_NARROW = 2e-3
# A scan that needs more samples takes minutes.
_MAX_SAMPLES = 4000
# So many of the largest multipliers are followed from one sample to the next.
_FOLLOWED = 6
# Cuts are off centre, and so off the round numbers at which exponents often meet.
_CUT = 0.4935
# Enough to know the sign, and to steer a search.
_ROUGH = Wish(4, insists=False)


class Crossing(NamedTuple):
    """Stability changes within ``error`` of ``value``. The two samples are on either side."""

    value: float
    error: float
    inside: Sample
    outside: Sample

    @property
    def is_onset(self) -> bool:
        """Whether stability begins here, as the parameter rises."""
        return self.inside.value > self.outside.value


class Scan:
    """``samples`` in rising order. Widths are relative to the value, but no less than ``least``."""

    def __init__(self, system: System, least: float = 0.0) -> None:
        self.system, self.least = system, least
        self.samples: list[Sample] = []

    def at(self, value: float) -> Sample:
        """A sample with all the digits that can be had. It is not kept."""
        return sample(self.system, [value], None)

    def scale(self, *values: float) -> float:
        return max(self.least, *map(abs, values))

    def add(self, values: Iterable[float]) -> None:
        """Sample these values."""
        todo = sorted(set(values) - {known.value for known in self.samples})
        if len(self.samples) + len(todo) > _MAX_SAMPLES:
            raise NoAnswerError(
                f"the exponents move too fast to be followed with {_MAX_SAMPLES} samples, near "
                f"{todo[0]:.6g}; search a shorter range"
            )
        for value in todo:
            rough = sample(self.system, [value], _ROUGH)
            self.samples.append(rough if rough.sign else self.at(value))
        self.samples.sort(key=lambda known: known.value)

    def resolve(self) -> None:
        """Add samples until no cell can hide a change of stability."""
        while values := list(self._doubtful()):
            self.add(values)

    def _doubtful(self) -> Iterator[float]:
        """A value in each cell that is in doubt."""
        cells = list(pairwise(self.samples))
        widths = np.array([right.value - left.value for left, right in cells])
        motions = np.array([_motion(*cell) for cell in cells]).reshape(-1, 3)
        reaches = _CAUTION * widths[:, None] * with_neighbours(motions / widths[:, None])
        for (left, right), reach, width in zip(cells, reaches, widths, strict=True):
            relative = width / self.scale(left.value, right.value)
            if (left.sign < 0) != (right.sign < 0):
                doubtful = relative > _NARROW
            elif left.sign * right.sign == 0:  # Neither is stable, and one is on the axis.
                doubtful = left.sign != right.sign and relative > _NARROW
            else:
                doubtful = _may_cross(left, right, *reach)
            if doubtful and relative > _FINEST:
                yield float(left.value + _CUT * width)

    def crossings(self) -> Iterator[Crossing]:
        """The changes of stability, in rising order."""
        for left, right in pairwise(self.samples):
            if (left.sign < 0) != (right.sign < 0):
                yield self._crossing(*((left, right) if left.sign < 0 else (right, left)))

    def _crossing(self, inside: Sample, outside: Sample) -> Crossing:
        scale, seen = self.scale(inside.value, outside.value), [inside, outside]
        outwards = np.sign(outside.value - inside.value)

        def excess(value: float) -> float:
            """It is negative where stability is confirmed."""
            known = [one for one in seen if one.value == value]
            seen.append(known[0] if known else self.at(value))
            return seen[-1].abscissa + seen[-1].error

        ends = inside.value, outside.value
        value = scipy.optimize.brentq(excess, *ends, xtol=64 * EPSILON * scale, disp=False)
        slope = abs((outside.abscissa - inside.abscissa) / (ends[1] - ends[0]))
        error = max(min(seen[-1].error / (slope or np.inf), _FINEST * scale), 64 * EPSILON * scale)
        low, high = self.samples[0].value, self.samples[-1].value
        # Where the abscissa stays at 0 on the other side, that shows no sign. Then the stable side
        # must fall so steeply that the rest of the way to 0 is short.
        clear = 1 if outside.sign else 4
        while error < scale:
            before, after = (
                self.at(float(np.clip(value + side * outwards * error, low, high)))
                for side in (-1, 1)
            )
            if before.abscissa < -clear * before.error and after.sign >= outside.sign:
                return Crossing(value, float(error), before, after)
            error *= 3
        return Crossing(value, error, inside, outside)


def with_neighbours(speeds: Array) -> Array:
    """For each cell, the largest of its own speed and those of the cells on either side."""
    padded = np.concatenate([speeds[:1], speeds, speeds[-1:]])
    return np.maximum(np.maximum(padded[:-2], padded[2:]), speeds)


def _multipliers(known: Sample) -> Array:
    """Those of a stable sample; else they are scaled to the unit disc."""
    return np.exp((known.rough - max(known.abscissa, 0)) * known.period)


def _motion(left: Sample, right: Sample) -> tuple[float, float, float]:
    """How far the abscissa moves in a cell, the multipliers' sizes, and the multipliers."""
    first, second = _multipliers(left), _multipliers(right)
    count = min(len(first), len(second), _FOLLOWED)
    distances = abs(first - second[:, None])
    moved = max(distances[:, :count].min(axis=0).max(), distances[:count].min(axis=1).max())
    grown = abs(abs(first[:count]) - abs(second[:count])).max()
    return abs(right.abscissa - left.abscissa), grown, moved


def _may_cross(left: Sample, right: Sample, rise: float, growth: float, motion: float) -> bool:
    """Whether two samples of one sign may have the other between them, at these reaches."""
    if abs(left.abscissa + right.abscissa) < rise:
        return True
    if left.sign > 0:
        return False
    # Where two multipliers meet, their motion along a circle turns into motion across it. That is
    # parametric resonance, of which the abscissa on either side shows nothing.
    meeting = min(_least_gap(left), _least_gap(right)) < motion
    room = -np.expm1(left.abscissa * left.period) - np.expm1(right.abscissa * right.period)
    return bool(room < (motion if meeting else growth))


def _least_gap(known: Sample) -> float:
    """The least distance between two of the largest multipliers that are not tiny."""
    exponents = known.rough[:_FOLLOWED]
    exponents = exponents[(known.abscissa - exponents.real) * known.period < 2]
    gaps = abs(offsets(exponents, exponents[:, None], known.period)) * known.period
    return float((gaps + np.diag(np.full(len(gaps), np.inf))).min(initial=np.inf))
