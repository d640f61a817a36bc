"""Counts the roots right of a vertical line in floating point, for all rows of a batch at once.

The line is cut into segments until a Taylor bound, rounding errors included, keeps the function
in one half-plane on each. No turn about 0 can then be missed. docs/proofs.md gives the argument.
"""

from functools import cache

import numpy as np

from symtppf.arithmetic.bounded import EPSILON, Array
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.function.root_bound import tight_root_bound

UNDECIDED = -1
# Shares of the root bound at which the line is cut first. Roots crowd at its lower end.
_FIRST_CUTS = np.array([0, 0.06, 0.14, 0.23, 0.32, 0.41, 0.5, 0.6, 0.71, 0.84, 1])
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
        edges = walk.height[:, None] * cuts
        # All segments stay in their order along the lines; ``places`` are the undecided ones.
        owners = np.arange(len(batch)).repeat(len(cuts) - 1)
        angles = np.zeros(len(owners))
        (places,) = (~failed[owners]).nonzero()
        low, high = edges[:, :-1].ravel()[places], edges[:, 1:].ravel()[places]
        spent = np.zeros(len(batch))
        while places.size:
            rows = owners[places]
            slices = [slice(start, start + _SLICE) for start in range(0, rows.size, _SLICE)]
            tests = [walk.test(rows[part], low[part], high[part]) for part in slices]
            angles[places], excess, hopeless = map(np.concatenate, zip(*tests, strict=True))
            (bad,) = (~(excess < _ACCEPTED)).nonzero()
            if not bad.size:
                break
            rows, pieces = rows[bad], np.fmin(excess[bad] + 2, _MAX_PIECES).astype(int)
            spent += np.bincount(rows, pieces, len(batch))
            failed[rows[hopeless[bad]]] = True
            failed |= spent > budget
            bad, pieces = bad[~failed[rows]], pieces[~failed[rows]]
            low, high = _cut(low[bad], high[bad], pieces)
            copies = np.ones(len(owners), int)
            copies[places[bad]] = pieces
            owners, angles = owners.repeat(copies), angles.repeat(copies)
            (places,) = (copies > 1).repeat(copies).nonzero()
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
        sizes = abs(coefficients * growth).sum(axis=1)
        # A value takes about this many complex operations, each of which rounds by under 4 units.
        operations = batch.degree + len(growth) + 4
        self.noise = (batch.errors * growth).sum(axis=1) + 4 * operations * EPSILON * sizes
        self.height = tight_root_bound((sizes + self.noise)[:-1])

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
        for higher in abs(taylor[:1:-1]):
            curved = curved * half + higher
        curved *= half * half
        size = abs(s) + half
        noise = np.zeros(len(rows))
        for bound in self.noise.take(rows, axis=1)[::-1]:
            noise = noise * size + bound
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


def _cut(low: Array, high: Array, pieces: Array) -> tuple[Array, Array]:
    """Each segment in that many parts, which share their end points exactly."""
    owner = np.arange(len(low)).repeat(pieces)
    index = np.arange(len(owner)) - (pieces.cumsum() - pieces)[owner]
    start, step = low[owner], (high - low)[owner] / pieces[owner]
    ends = np.where(index + 1 == pieces[owner], high[owner], start + (index + 1) * step)
    return start + index * step, ends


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


def wrapped(angle: Array) -> Array:
    """``angle``, brought to within π of 0."""
    return angle - 2 * np.pi * np.rint(angle / (2 * np.pi))
