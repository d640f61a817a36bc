"""Counts the roots right of a vertical line in floating point, for all rows of a batch at once.

The line is cut into segments until a Taylor bound, rounding errors included, keeps the function
in one half-plane on each. No turn about 0 can then be missed. docs/proofs.md gives the argument.
"""

from functools import cache

import numpy as np

from symtppf.arithmetic.bounded import EPSILON, Array
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.function.root_bound import root_bound_in_floats

UNDECIDED = -1
# Shares of the root bound at which the line is cut first. Roots crowd at its lower end.
_FIRST_CUTS = np.array([0, 0.02, 0.05, 0.09, 0.13, 0.18, 0.24, 0.32, 0.5, 1])
# Segments are tested in slices that fit the processor's cache.
_SLICE = 8192
# A bound must stay below 1; the rest is for the rounding of the bound itself.
_ACCEPTED = 0.99
# A segment that fails by some factor is cut in that many pieces and two more, up to this.
_MAX_PIECES = 8


def count_in_floats(batch: Batch, line: Array, budget: int) -> Array:
    """For each row, the number of roots with Re s > line, in the batch's units.

    It is UNDECIDED where a root is within rounding of the line, or ``budget`` segments did not do.
    """
    with np.errstate(all="ignore"):
        walk = _Walk(batch, line)
        failed = ~(batch.valid & np.isfinite(walk.height))
        # A round costs about the same for few rows as for many, so few rows start with more cuts.
        cuts = _first_cuts(batch.real, fineness=max(1, 7 - len(batch) // 10))
        edges = walk.height[~failed, None] * cuts
        rows = np.repeat(np.flatnonzero(~failed), len(cuts) - 1)
        low, high = edges[:, :-1].ravel(), edges[:, 1:].ravel()
        spent = np.zeros(len(batch), int)
        done = [(rows[:0], low[:0], low[:0])]
        while rows.size:
            slices = [slice(start, start + _SLICE) for start in range(0, rows.size, _SLICE)]
            tests = [walk.test(rows[part], low[part], high[part]) for part in slices]
            angle, excess, hopeless = map(np.concatenate, zip(*tests, strict=True))
            good = excess < _ACCEPTED
            done.append((rows[good], low[good], angle[good]))
            pieces = np.where(good, 0, np.fmin(excess + 2, _MAX_PIECES)).astype(int)
            spent += np.bincount(rows, pieces, len(batch)).astype(int)
            failed[rows[hopeless & ~good]] = True
            failed |= spent > budget
            pieces[failed[rows]] = 0
            rows, low, high = _cut(rows, low, high, pieces)
        counts = _total(batch, walk, *map(np.concatenate, zip(*done, strict=True)))
    return np.where(failed, UNDECIDED, counts)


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
        sizes = abs(coefficients * growth).sum(axis=1)
        # A value takes about this many complex operations, each of which rounds by under 4 units.
        operations = batch.degree + len(growth) + 4
        self.noise = (batch.errors * growth).sum(axis=1) + 4 * operations * EPSILON * sizes
        self.height = root_bound_in_floats((sizes + self.noise)[:-1])

    def test(self, rows: Array, low: Array, high: Array) -> tuple[Array, Array, Array]:
        """Each segment's direction, its bound over the allowed one, and if cutting is futile."""
        middle = (low + high) / 2
        half = np.maximum(high - middle, middle - low)
        s = self.line[rows] + 1j * middle
        delays = self.delays.take(rows, axis=1)
        # Each polynomial is shifted to the middle; ``curved`` bounds all past its tangent.
        taylor = self.coefficients.take(rows, axis=2)
        degree = len(taylor) - 1
        for first in range(degree):
            for power in range(degree - 1, first - 1, -1):
                taylor[power] += s * taylor[power + 1]
        value, slope = taylor[0], taylor[1]
        curved = np.zeros(value.shape)
        for higher in taylor[:1:-1]:
            curved = curved * half + (abs(higher.real) + abs(higher.imag))
        curved *= half * half
        size = abs(s) + half
        noise = np.zeros(len(rows))
        for bound in self.noise[::-1]:
            noise = noise * size + bound[rows]
        noise *= 1 + self.longest[rows] * size

        # Either the function stays near its tangent, or the undelayed term outweighs the rest.
        turn = delays[1:] * half
        waves = np.exp(-1j * (delays[1:] * middle))
        whole = value[0] + (value[1:] * waves).sum(axis=0)
        tangent = slope[0] + ((slope[1:] - delays[1:] * value[1:]) * waves).sum(axis=0)
        flat, tilted, common = abs(value[1:]), abs(slope[1:]) * half, curved.sum(axis=0) + noise
        bend = ((flat * turn / 2 + tilted) * turn).sum(axis=0)
        magnitude = abs(whole)
        near = abs((tangent / whole).imag) * half + (bend + common) / magnitude
        rest = (flat + tilted).sum(axis=0)
        outweighs = abs((slope[0] / value[0]).imag) * half + (rest + common) / abs(value[0])
        # Along a chain this bound is close to 1 on any segment, so it gets no margin but rounding.
        outweighs = np.where(outweighs < 1 - 1e-12, 0, np.inf)
        direction = np.where(outweighs < near, value[0], whole)
        hopeless = ~(magnitude > 2 * noise) | (half <= 4.5 * EPSILON * abs(middle))
        return np.angle(direction), np.fmin(near, outweighs), hopeless


def _cut(rows: Array, low: Array, high: Array, pieces: Array) -> tuple[Array, Array, Array]:
    """Each segment in that many parts, which share their end points exactly."""
    owner = np.repeat(np.arange(len(rows)), pieces)
    index = np.arange(len(owner)) - (np.cumsum(pieces) - pieces)[owner]
    start, step = low[owner], (high - low)[owner] / pieces[owner]
    ends = np.where(index + 1 == pieces[owner], high[owner], start + (index + 1) * step)
    return rows[owner], start + index * step, ends


def _total(batch: Batch, walk: _Walk, rows: Array, low: Array, angle: Array) -> Array:
    """The argument principle, from the directions of the segments. On the arc, c turns as sⁿ."""
    if not rows.size:
        return np.zeros(len(batch), int)
    order = np.argsort(low)
    order = order[np.argsort(rows[order].astype(np.min_scalar_type(len(batch))), kind="stable")]
    rows, angle = rows[order], angle[order]
    first = np.concatenate([[True], rows[1:] != rows[:-1]])
    last = np.roll(first, -1)
    arc = batch.degree * np.arctan2(walk.height, walk.line)
    before = np.roll(angle, 1)
    before[first] = np.pi * np.round(angle[first] / np.pi) if batch.real else -arc[rows[first]]
    turns = wrapped(angle - before)
    turns[last] += wrapped(arc[rows[last]] - angle[last])
    along = np.bincount(rows, turns, len(batch))
    count = (arc - along) / np.pi if batch.real else (2 * arc - along) / (2 * np.pi)
    return np.round(np.nan_to_num(count)).astype(int)


def wrapped(angle: Array) -> Array:
    """``angle``, brought to within π of 0."""
    return angle - 2 * np.pi * np.round(angle / (2 * np.pi))
