"""Cuts paths into segments, on each of which a quasi-polynomial stays in one half-plane.

The bounds are in floating point, rounding errors included. docs/proofs.md gives the argument.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from symtppf.arithmetic.bounded import EPSILON, Array
from symtppf.spectrum.function.batch import Batch

# Segments are tested in slices that fit the processor's cache.
_SLICE = 8192
# A bound must stay below 1; the rest is for the rounding of the bound itself.
_ACCEPTED = 0.99
# A segment that fails by some factor is cut in that many pieces and two more, up to this.
_MAX_PIECES = 8

# Each segment's direction, its bound over the allowed one, and whether cutting it is futile.
Tested = tuple[Array, Array, Array]


def coefficient_noise(batch: Batch) -> Array:
    """The error of each coefficient, with its share of the rounding of a value."""
    # A value takes about this many complex operations, each of which rounds by under 4 units.
    operations = batch.degree + len(batch.delays) + 4
    return batch.errors + 4 * operations * EPSILON * abs(batch.doubles[0])


class Segments(NamedTuple):
    """The points s + t · heading for |t| ≤ half, where the heading is 1 or i."""

    s: Array
    half: Array
    heading: Array | complex

    def tested(
        self, taylor: Array, delays: Array, waves: Array, noises: Array, longest: Array
    ) -> Tested:
        """The test, for the coefficients ``taylor`` of each term, which it overwrites.

        They and the ``noises`` of each power hold the largest |exp(−s h)| on the segment as a
        factor, and ``waves`` is what is left of each delayed term's exponential at its middle.
        """
        s, half, heading = self
        # Each polynomial is shifted to the middle; ``curved`` bounds all past its tangent.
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
        noise = np.zeros(len(s))
        for bound in noises[::-1]:
            noise = noise * size + bound
        noise *= 1 + longest * size

        # Either the function stays near its tangent, or the undelayed term outweighs the rest.
        turn = delays[1:] * half
        whole = value[0] + (value[1:] * waves).sum(axis=0)
        tangent = slope[0] + ((slope[1:] - delays[1:] * value[1:]) * waves).sum(axis=0)
        flat, tilted, common = abs(value[1:]), abs(slope[1:]) * half, curved.sum(axis=0) + noise
        bend = ((flat * turn / 2 + tilted) * turn).sum(axis=0)
        magnitude = abs(whole)
        near = abs((heading * tangent / whole).real) * half + (bend + common) / magnitude
        rest = (flat + tilted).sum(axis=0) + common
        outweighs = abs((heading * slope[0] / value[0]).real) * half + rest / abs(value[0])
        # Along a chain this bound is close to 1 on any segment, so it gets no margin but rounding.
        outweighs = np.where(outweighs < 1 - 1e-12, 0, np.inf)
        direction = np.where(outweighs < near, value[0], whole)
        hopeless = ~(magnitude > 2 * noise) | (half <= 4.5 * EPSILON * abs((s / heading).real))
        return np.angle(direction), np.fmin(near, outweighs), hopeless


def directions(
    test: Callable[[Array, Array, Array], Tested],
    owners: Array,
    low: Array,
    high: Array,
    failed: Array,
    budget: int,
) -> tuple[Array, Array, Array]:
    """Cut the segments from ``low`` to ``high`` until each passes ``test(owners, low, high)``.

    Returns:
        The path that owns each piece and its direction, in their order along the paths, and which
        paths have failed: at the start, on a hopeless piece, or past ``budget`` pieces.
    """
    angles, spent, failed = np.zeros(len(owners)), np.zeros(len(failed)), failed.copy()
    (places,) = (~failed[owners]).nonzero()  # These are the undecided ones.
    low, high = low[places], high[places]
    while places.size:
        rows = owners[places]
        slices = [slice(start, start + _SLICE) for start in range(0, rows.size, _SLICE)]
        tests = [test(rows[part], low[part], high[part]) for part in slices]
        angles[places], excess, hopeless = map(np.concatenate, zip(*tests, strict=True))
        (bad,) = (~(excess < _ACCEPTED)).nonzero()
        if not bad.size:
            break
        rows, pieces = rows[bad], np.fmin(excess[bad] + 2, _MAX_PIECES).astype(int)
        spent += np.bincount(rows, pieces, len(failed))
        failed[rows[hopeless[bad]]] = True
        failed |= spent > budget
        bad, pieces = bad[~failed[rows]], pieces[~failed[rows]]
        low, high = _cut(low[bad], high[bad], pieces)
        copies = np.ones(len(owners), int)
        copies[places[bad]] = pieces
        owners, angles = owners.repeat(copies), angles.repeat(copies)
        (places,) = (copies > 1).repeat(copies).nonzero()
    return owners, angles, failed


def _cut(low: Array, high: Array, pieces: Array) -> tuple[Array, Array]:
    """Each segment in that many parts, which share their end points exactly."""
    owner = np.arange(len(low)).repeat(pieces)
    index = np.arange(len(owner)) - (pieces.cumsum() - pieces)[owner]
    start, step = low[owner], (high - low)[owner] / pieces[owner]
    ends = np.where(index + 1 == pieces[owner], high[owner], start + (index + 1) * step)
    return start + index * step, ends


def wrapped(angle: Array) -> Array:
    """``angle``, brought to within π of 0."""
    return angle - 2 * np.pi * np.rint(angle / (2 * np.pi))
