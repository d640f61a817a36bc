"""Counts the roots right of a vertical line in floating point, for all rows of a batch at once.

The line is cut into segments until a Taylor bound, rounding errors included, keeps the function
in one half-plane on each. No turn about 0 can then be missed. docs/proofs.md gives the argument.
"""

from functools import cache

import numpy as np

from symtppf.arithmetic.bounded import Array
from symtppf.spectrum.counts.segments import (
    Segments,
    Tested,
    coefficient_noise,
    directions,
    wrapped,
)
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.function.root_bound import tight_root_bound

UNDECIDED = -1
# Shares of the root bound at which the line is cut first. Roots crowd at its lower end.
_FIRST_CUTS = np.array([0, 0.06, 0.14, 0.23, 0.32, 0.41, 0.5, 0.6, 0.71, 0.84, 1])


def count_in_floats(batch: Batch, line: Array, budget: int) -> Array:
    """For each row, the number of roots with Re s > line, in the batch's units.

    It is UNDECIDED where a root is within rounding of the line, or ``budget`` segments did not do.
    """
    with np.errstate(all="ignore"):
        walk = _Walk(batch, line)
        failed = ~(batch.valid & np.isfinite(walk.height))
        # A round costs about the same for few rows as for many, so few rows start with more cuts.
        cuts = _first_cuts(batch.real, fineness=max(1, 7 - len(batch) // 10))
        edges = walk.height[:, None] * cuts
        owners = np.arange(len(batch)).repeat(len(cuts) - 1)
        low, high = edges[:, :-1].ravel(), edges[:, 1:].ravel()
        owners, angles, failed = directions(walk.test, owners, low, high, failed, budget)
        counts = _total(batch, walk, owners, angles)
    return np.where(failed, UNDECIDED, counts).astype(int)


@cache
def _first_cuts(real: bool, fineness: int) -> Array:
    places = np.arange(fineness * (len(_FIRST_CUTS) - 1) + 1) / fineness
    cuts = np.interp(places, np.arange(len(_FIRST_CUTS)), _FIRST_CUTS)
    return cuts if real else np.concatenate([-cuts[:0:-1], cuts])


class _Walk:
    """The batch on its lines, and the height above which sⁿ outweighs all other terms."""

    def __init__(self, batch: Batch, line: Array) -> None:
        coefficients, self.delays = batch.doubles
        self.line, self.longest = line, batch.longest
        growth = np.exp(-line * self.delays)
        self.coefficients = (coefficients * growth).astype(complex)
        self.noise = (coefficient_noise(batch) * growth).sum(axis=1)
        sizes = abs(self.coefficients).sum(axis=1) + self.noise
        self.height = tight_root_bound(sizes[:-1] / batch.leading_margin(sizes[-1]))

    def test(self, rows: Array, low: Array, high: Array) -> Tested:
        """These segments of the lines of those rows."""
        middle = (low + high) / 2
        half = np.maximum(high - middle, middle - low)
        delays = self.delays.take(rows, axis=1)
        segments = Segments(self.line[rows] + 1j * middle, half, 1j)
        waves = np.exp(-1j * (delays[1:] * middle))
        terms = self.coefficients.take(rows, axis=2), delays, waves
        return segments.tested(*terms, self.noise.take(rows, axis=1), self.longest[rows])


def _total(batch: Batch, walk: _Walk, rows: Array, angles: Array) -> Array:
    """The argument principle, from the directions of the segments. On the arc, c turns as sⁿ."""
    ends = np.bincount(rows, minlength=len(batch)).cumsum()
    firsts = np.concatenate([[0], ends])[:-1]
    arc = batch.degree * np.arctan2(walk.height, walk.line)
    before = np.concatenate([angles[:1], angles[:-1]])
    before[firsts] = np.pi * np.rint(angles[firsts] / np.pi) if batch.real else -arc
    along = np.bincount(rows, wrapped(angles - before), len(batch))
    along = along + wrapped(arc - angles[ends - 1])
    return np.rint((arc - along) / np.pi if batch.real else (2 * arc - along) / (2 * np.pi))
