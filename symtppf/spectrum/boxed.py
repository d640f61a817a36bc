"""A quasi-polynomial of any kind, seen within a rectangle. There it has finitely many roots."""

from dataclasses import replace
from functools import reduce

import numpy as np
from flint import acb_poly, arb

from symtppf.arithmetic.ball_tools import float_above, majorant
from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.errors import NoAnswerError
from symtppf.spectrum.counts.in_box import count_in_box
from symtppf.spectrum.estimators import BatchEstimator
from symtppf.spectrum.function.characteristic import Guesses, Rectangle
from symtppf.spectrum.function.quasi_polynomial import QuasiPolynomial
from symtppf.spectrum.guesses.chains import central_guesses, chain_guesses
from symtppf.spectrum.search import SEGMENTS_PER_ROOT, Found, refuse_many, search

# A box is widened by these many length scales in turn, until no root lies on its edge. They are
# unrelated, so no pattern of roots meets all.
_MARGINS = (0.173, 0.419, 0.761)
# Past this many length scales, a search would spend its time where exp(−s h) is astronomical.
_FAR_LEFT = 30


class BoxEstimator(BatchEstimator):
    """Guesses and counts the roots that are in ``box`` but for its left side, which is the line."""

    def __init__(self, function: QuasiPolynomial, box: Rectangle, real: bool) -> None:
        assert isinstance(function.floats, BatchEstimator)
        super().__init__(function.terms, function.degree, real)
        whole = function.floats.batch
        self.batch = whole if whole.real == real else replace(whole, real=real)
        self._box = Rectangle(*(side / float(whole.unit[0]) for side in box))
        self._is_advanced_or_constant = not whole.coefficients[-1, 0, 0]

    @property
    def capacity(self) -> float:
        """About how many roots lie at the heights of the box, however far to the left."""
        return (self._box.top - self._box.bottom) * float(self.batch.longest[0]) / (2 * np.pi)

    def guesses(self, line: float | None, effort: int) -> Guesses:
        unit = self.batch.unit[0]
        with np.errstate(all="ignore"):
            if line is not None:
                points, settled = chain_guesses(self.batch, line / unit, effort, self._box)
            elif self._is_advanced_or_constant:  # Padé's polynomial would have no leading term.
                points, settled = np.zeros(0, complex), np.zeros(0, bool)
            else:
                points, settled = central_guesses(self.batch)
        _, right, bottom, top = self._box
        inside = (points.real < right) & (bottom < points.imag) & (points.imag < top)
        return Guesses(points[inside] * unit, settled[inside])

    def is_central(self, line: float) -> bool:
        return False

    def expected_count(self, line: float) -> float:
        return 0  # No line is moved to spare the work: `_within` has limited that.

    def count(self, line: float, budget: int) -> int | None:
        box = self._box.from_line(line / float(self.batch.unit[0]))
        # Roots just left of the line cost as many segments as those right of it.
        return count_in_box(self.batch, box, budget + int(SEGMENTS_PER_ROOT * self.capacity))


def searched_within(function: QuasiPolynomial, box: Rectangle, want: int | None) -> Found:
    """The ``want`` rightmost roots of a box a little larger than ``box``, or all of them."""
    if want is None:
        box = box._replace(left=_left_end(function, box))
    if box.left > box.right:
        return Found([], box.right, np.zeros(0, complex))
    for margin in _MARGINS:
        step = margin * function.length_scale
        wider = Rectangle(box.left, box.right + step, box.bottom - step, box.top + step)
        try:
            return search(_within(function, wider), want, box.left if want is None else None)
        except NoAnswerError as error:
            failure = error
    raise failure


def count_within(function: QuasiPolynomial, box: Rectangle, budget: int) -> int | None:
    """The roots in ``box``, which is its own mirror image; None if doubles cannot tell."""
    assert isinstance(function.floats, BatchEstimator)
    batch = function.floats.batch
    return count_in_box(batch, Rectangle(*(side / float(batch.unit[0]) for side in box)), budget)


def _left_end(function: QuasiPolynomial, box: Rectangle) -> float:
    """The left side of ``box``, or a line right of it that no root at its heights passes.

    Far to the left, the term with the longest delay outweighs all others.
    """
    if box.left > -_FAR_LEFT * function.length_scale:
        return box.left
    with precision(LOW_BITS):
        *others, (longest, last) = sorted(zip(*function.terms(), strict=True), key=_delay_of)
        gaps = [longest - delay for delay, _ in others]
        if last[last.degree()].contains(0) or not all(gap > 0 for gap in gaps):
            return box.left
        # Beyond this, |last| is at least ``least``, and each of the others' shares only falls.
        largest_root = last.root_bound() if last.degree() else 0
        narrowest = reduce(arb.min, gaps)
        reach = 2 * largest_root + function.degree / narrowest + function.length_scale
        least = abs(last[last.degree()]) * (reach / 2) ** last.degree()
        distance, height = float_above(reach), max(box.top, -box.bottom)
        while -distance > box.left:
            sizes = (majorant(p.coeffs(), arb(distance) + height) for _, p in others)
            shares = (size * (-gap * distance).exp() for size, gap in zip(sizes, gaps, strict=True))
            if sum(shares, arb(0)) < least:
                return -distance
            distance *= 2
    return box.left


def _delay_of(term: tuple[arb, acb_poly]) -> float:
    return float(term[0])


def _within(function: QuasiPolynomial, box: Rectangle) -> QuasiPolynomial:
    """``function``, of which a search then sees only the roots at the heights of ``box``.

    A search goes left until it has the roots that it wants, or has passed the box's left side.
    """
    real = function.real and box.bottom == -box.top
    floats = BoxEstimator(function, box, real)
    refuse_many(floats.capacity / 2 if real else floats.capacity, "give a box that is less tall")
    return replace(function, real=real, floats=floats, box=box)
