"""Counts the roots in a rectangle in floating point, for a quasi-polynomial of any kind."""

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
from symtppf.spectrum.function.characteristic import Rectangle

# Each side is first cut at these shares of its length. A round of tests costs about the same for
# few segments as for some hundreds.
_FIRST_CUTS = np.linspace(0, 1, 65)
# The direction of the right, the upper, the left and the lower side, anticlockwise.
_HEADINGS = np.array([1j, -1, -1j, 1])


def count_in_box(batch: Batch, box: Rectangle, budget: int) -> int | None:
    """The roots of the batch's one row in ``box``, which is in its unit.

    None if one is within rounding of the edge, or ``budget`` segments for a side did not do.
    """
    left, right, bottom, top = box
    if left == right:
        return 0
    if batch.real:  # The lower half is the upper one's mirror image.
        bottom = 0
    # A point of a side is its anchor plus a distance times its heading, without any rounding.
    anchors = np.array([right, 1j * top, left, 1j * bottom])
    spans = np.array([[bottom, top], [-right, -left], [-top, -bottom], [left, right]])
    spans = spans[:3] if batch.real else spans
    edges = spans[:, :1] + (spans[:, 1:] - spans[:, :1]) * _FIRST_CUTS
    edges[:, -1] = spans[:, 1]
    coefficients, delays = batch.doubles
    noise = coefficient_noise(batch)[..., 0]

    def test(sides: Array, low: Array, high: Array) -> Tested:
        middle, heading = (low + high) / 2, _HEADINGS[sides]
        half = np.maximum(high - middle, middle - low)
        s, leftwards = anchors[sides] + heading * middle, half * abs(heading.real)
        growth = np.exp(delays * (leftwards - s.real))
        waves = np.exp(-delays[1:] * (leftwards + 1j * s.imag))
        terms = (coefficients * growth).astype(complex), delays, waves
        return Segments(s, half, heading).tested(*terms, noise @ growth, batch.longest)

    sides = np.arange(len(spans)).repeat(len(_FIRST_CUTS) - 1)
    low, high = edges[:, :-1].ravel(), edges[:, 1:].ravel()
    with np.errstate(all="ignore"):
        invalid = ~batch.valid.repeat(len(spans))
        _, angles, failed = directions(test, sides, low, high, invalid, budget)
    if failed.any():
        return None
    if batch.real:  # The function is real where this half of the edge begins and ends.
        first, last = np.pi * np.rint(angles[[0, -1]] / np.pi)
        return round(wrapped(np.diff(np.concatenate([[first], angles, [last]]))).sum() / np.pi)
    return round(wrapped(angles - np.roll(angles, 1)).sum() / (2 * np.pi))
