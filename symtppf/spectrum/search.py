"""Finds every root of one function right of some line. An independent count decides.

Each round puts a line in a gap between the guesses, encloses those right of it, and counts. If the
count finds more, the guesses get denser; the last resort is to subdivide rectangles by counts.
"""

from math import inf, log2
from typing import NamedTuple

import numpy as np
from flint import acb

from symtppf.arithmetic.ball_tools import log2_size
from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.precision import DOUBLE_BITS, LOW_BITS, precision
from symtppf.errors import LimitError, NoAnswerError
from symtppf.spectrum.counts.in_balls import count_in_balls, enclosing_rectangle
from symtppf.spectrum.discs.disc import Disc, RootSet, roots_in
from symtppf.spectrum.discs.isolate import isolate, recentred
from symtppf.spectrum.discs.refine import refine
from symtppf.spectrum.function.characteristic import Characteristic, Guesses, Rectangle
from symtppf.spectrum.leaders import dividing_line

# More roots than this take minutes, and their discs hundreds of megabytes.
MAX_ROOTS = 25_000
# Where in a gap a line is tried, in turn. They are unrelated, so no pattern of roots meets all.
_SHARES = (0.5, 0.37, 0.61, 0.23)
# A search that needs more rounds, or rectangles, is going in circles.
_MAX_ROUNDS, _MAX_RECTANGLES = 80, 4000
# A line with more than 4 times the roots found, plus 200, on its right is better moved than served.
_CROWD_FACTOR, _CROWD_ROOTS = 4, 200
# A count may take this many segments for each root, as if there were ten, or in balls fifty, more.
SEGMENTS_PER_ROOT = 100
# A count in balls halves its way down from the fastest rate to 1/delay, ever more slowly.
_MAX_TIME_SCALES = 1e25
# Doubles cannot put a line between real parts that differ by less than this share.
_RESOLUTION = 1e-13
# Within a box it costs little to take in a whole chain, so real parts this close count as tied.
# The next shares are taken when a count fails, as it does beside double or triple roots.
_CHAIN_TIES = (1e-10, 1e-6, 1e-3)
# A new disc is shrunk to this many correct bits, enough to place lines and tell roots apart. A
# cluster needs more, to show whether it splits. At the origin, bits count from the length scale.
_SIMPLE_BITS, _CLUSTER_BITS, _ORIGIN_BITS = 30, 70, 100
# In a box the guesses go left by this many length scales, a column of their grid, and then by twice
# as many each time.
_FIRST_STRIDE = 3


class Found(NamedTuple):
    """``discs`` hold all the roots right of ``line``. ``others`` are guesses left of it."""

    discs: list[Disc]
    line: float
    others: Array


def search(
    function: Characteristic, want: int | None, edge: float | None = None, patient: bool = True
) -> Found:
    """At least ``want`` distinct roots, if there are as many, or all those from ``edge`` on.

    If the function has a ``box``, these and the result speak only of the roots at its heights.
    Unless ``patient``, it raises NoAnswerError as soon as the first guesses miss a root.
    """
    with precision(LOW_BITS):
        return _RootSearch(function, want, edge).run(patient)


def refuse_many(estimate: float, advice: str = "move right_of to the right, or use count=") -> None:
    """Raise if ``estimate`` roots are past the limit."""
    if not estimate <= MAX_ROOTS:
        amount = f"about {estimate:.2g}" if estimate < 1e300 else "astronomically many"
        raise LimitError(f"this takes {amount} roots, past the limit of {MAX_ROOTS}; {advice}")


class _RootSearch:
    """The state of one search.

    Attributes:
        roots: The discs so far.
        pending: The guesses that are not yet enclosed, rightmost first.
        edge: How far left the guesses reach.
        anchor: The rightmost place that the line may take.
        margin: How far left of that it may lie.
        floor: No root is wanted left of this, even if there are too few.
        ties: What is left of `_CHAIN_TIES`.
    """

    def __init__(self, function: Characteristic, want: int | None, edge: float | None) -> None:
        self.function, self.floats, self.want, self.edge = function, function.floats, want, edge
        self.roots = RootSet(function.real)
        self.pending = Guesses(np.zeros(0, complex), np.zeros(0, bool))
        self.anchor, self.margin = 0.0, function.length_scale / (1 if edge is None else 16)
        self.effort, self.looked_right = 0, False
        self.floor = function.box.left if function.box else -inf
        self.ties = list(_CHAIN_TIES)
        self.stride = _FIRST_STRIDE * function.length_scale

    def run(self, patient: bool) -> Found:
        function, floats = self.function, self.floats
        self._queue(recentred(function, floats.guesses(None, 0)))
        if self.edge is not None:
            refuse_many(floats.expected_count(self.edge))
            self._guess_from(self.edge)
        misses = 0
        for _ in range(_MAX_ROUNDS):
            line, enough = self._settle(_SHARES[misses % len(_SHARES)])
            discs = self._right_of(line)
            held = roots_in(discs)
            if enough and held == function.degree and function.is_polynomial:
                return Found(discs, -inf, self.pending.points[:0])
            if not enough and self.edge is None and not function.is_polynomial:
                self._guess_from(self._further_left(line))
                continue
            crowd = _CROWD_FACTOR * held + _CROWD_ROOTS
            total = floats.count(line, SEGMENTS_PER_ROOT * (crowd + 10))
            if total is None and function.box and len(self.ties) > 1:
                del self.ties[0]
                continue
            if total is None or total > crowd:
                estimate = floats.expected_count(line)
                if estimate > crowd and self._thin_out(line, estimate):
                    continue
                refuse_many(
                    estimate, "they crowd too closely on the rightmost one to be told apart"
                )
                if total is None:
                    total = self._patient_count(line, max(held, int(estimate)))
            if total is None or any(disc.real.contains(line) for disc in self.roots):
                if (misses := misses + 1) > len(_SHARES):
                    break
            elif total < held or (total > held and not patient):
                break
            elif total > held:
                self._look_harder(line, total)
            elif enough:
                rest = [complex(disc.center) for disc in self.roots if disc.real < line]
                others = np.concatenate([rest, self.pending.points])
                return Found(discs, line, others[np.argsort(-others.real)])
            else:
                self.effort = 1
                self._guess_from(self._further_left(line))
        raise NoAnswerError(
            f"the roots right of Re s = {line:.6g} could not be counted and matched; "
            "the system may be too stiff, or its roots too crowded there"
        )

    def _patient_count(self, line: float, expected: int) -> int | None:
        """In doubles with a far larger budget, else in balls."""
        if (count := self.floats.count(line, 20 * _budget(expected))) is not None:
            return count
        box = enclosing_rectangle(self.function, line)
        if box.top > _MAX_TIME_SCALES * max(self.function.length_scale, line):
            raise LimitError(
                f"the longest delay times the fastest rate is past the limit of "
                f"{_MAX_TIME_SCALES:g}; check the units of the delays"
            )
        return count_in_balls(self.function, box, _budget(expected))

    def _guess_from(self, edge: float) -> None:
        self.edge = edge
        self._queue(self.floats.guesses(edge - self.margin, 1))

    def _thin_out(self, line: float, estimate: float) -> bool:
        """Many roots lie right of ``line``: guess the rightmost of them, or else move closer."""
        if self.want is not None and not self.looked_right:
            self.looked_right = True
            self._queue(self.floats.guesses(self._line_with(self.want + 2, line), 1))
            return True
        if self.floats.expected_count(self.anchor) > estimate / 2:
            return False
        self.margin = min(self.margin, self.anchor - line) / 4
        return self.margin > _RESOLUTION * self.function.length_scale

    def _further_left(self, line: float) -> float:
        """A line with the missing roots between it and ``line``, and some more for safety."""
        if self.function.box:
            self.stride *= 2
            return max(line - self.stride / 2, self.floor)
        target = 1.1 * (self.want or 0) + 2
        if self._right_of(line):
            target = max(target, 1.3 * self.floats.expected_count(line) + 2)
        return self._line_with(target, line)

    def _line_with(self, target: float, start: float) -> float:
        """A line with ``target`` roots on its right, or a third more: bracket it, then bisect."""
        expected = self.floats.expected_count
        high, step = start, self.function.length_scale / 2
        while expected(high) >= target:
            high, step = high + step, 2 * step
        for _ in range(DOUBLE_BITS):
            if expected(high - step) >= target:
                break
            high, step = high - step, 2 * step
        low = high - step
        while expected(low) > 1.3 * target + 4 and high - low > _RESOLUTION * abs(low):
            middle = (low + high) / 2
            low, high = (middle, high) if expected(middle) >= target else (low, middle)
        return low

    def _right_of(self, line: float) -> list[Disc]:
        return [disc for disc in self.roots if float(disc.center.real) > line]

    def _queue(self, guesses: Guesses) -> None:
        """Add guesses. Of a real function's settled ones, those in the upper half-plane do."""
        points, settled = map(np.concatenate, zip(self.pending, guesses, strict=True))
        keep = np.isfinite(points)
        if self.function.real:
            keep &= ~settled | (points.imag >= -self._blur(points))
        order = np.flatnonzero(keep)[np.argsort(-points.real[keep], kind="stable")]
        self.pending = Guesses(points[order], settled[order])

    def _blur(self, points: Array) -> Array:
        """How far from the real axis the settled guess of a real root may lie."""
        return 1e-7 * abs(points) + 1e-14 * self.function.length_scale

    def _settle(self, share: float) -> tuple[float, bool]:
        """A line with no open guess right of it, and whether the roots there would be enough."""
        while True:
            line, enough = self._line(share)
            if not self._enclose_pending(self.pending.points.real > line):
                return line, enough

    def _enclose_pending(self, chosen: Array) -> bool:
        """Enclose the chosen guesses. False if there is none."""
        points, settled = self.pending
        alive = np.ones(len(points), bool)
        for index in np.flatnonzero(chosen).tolist():
            if alive[index]:
                alive[index] = False
                for disc in self._enclose(complex(points[index]), retry=not settled[index]):
                    if not settled[index]:
                        alive[self._scattered_by(disc, alive & ~settled, points[index])] = False
        self.pending = Guesses(points[alive], settled[alive])
        return bool(chosen.any())

    def _scattered_by(self, disc: Disc, loose: Array, used: complex) -> list[int]:
        """The other ``loose`` guesses that stand for the cluster to which ``used`` has led."""
        center = complex(disc.center)
        indices: list[int] = []
        clusters = [(center, disc.multiplicity - 1)]
        if self.function.real and center.imag:
            clusters.append((center.conjugate(), disc.multiplicity))
        for place, count in clusters:
            distance = np.where(loose, abs(self.pending.points - place), inf)
            distance[indices] = inf
            nearest = np.argsort(distance)[:count]
            indices += nearest[distance[nearest] <= 4 * abs(used - center)].tolist()
        return indices

    def _look_harder(self, line: float, total: int) -> None:
        """The count has found more roots than the guesses."""
        # One of the next guesses may have fallen on the wrong side of the line.
        near = np.arange(len(self.pending.points)) < 2 * self.function.degree + 8
        self.effort += 1
        if self.effort <= 2:
            self._enclose_pending(near & ~self.pending.settled)
            if roots_in(self._right_of(line)) < total:
                self._queue(self.floats.guesses(line, self.effort))
        elif self.effort > 3 or not self._enclose_pending(near):
            self._subdivide(line, total)

    def _line(self, share: float) -> tuple[float, bool]:
        """A line left of the roots that are wanted, and whether there are enough of them."""
        points, settled = self.pending
        known = np.array([float(disc.center.real) for disc in self.roots])
        twice = self.function.real & settled & (points.imag > self._blur(points))
        reals = np.sort(np.concatenate([known, points.real, points.real[twice]]))[::-1]
        at_floor = self.edge is not None and self.edge <= self.floor
        if self.want is not None and len(reals) >= self.want:
            reals, enough = reals[self.want - 1 :], True
            if self.edge is not None and reals[0] < self.edge:
                reals, enough = np.concatenate([[self.edge], reals]), at_floor
            elif reals[0] < self.floor:
                reals = np.concatenate([[self.floor], reals])
        elif self.edge is not None:
            reals = np.concatenate([[self.edge], reals[reals < self.edge]])
            enough = self.want is None or at_floor
        else:
            reals, enough = reals[-1:] if len(reals) else np.zeros(1), self.function.is_polynomial
        self.anchor = float(reals[0])
        # Conjugates and ties are no places for a line.
        margin = max(self.margin, _RESOLUTION * abs(reals[0]))
        least = _RESOLUTION * (abs(reals[1:]) + margin / 1000)
        if self.function.box:
            least = self.ties[0] * (abs(reals[1:]) + self.function.length_scale)
        wide = reals[:-1] - reals[1:] > least
        return float(dividing_line(reals[np.append(wide, True)], margin, share)), enough

    def _enclose(self, guess: complex, retry: bool) -> list[Disc]:
        """The new discs that ``guess`` leads to. On a known root, ``retry`` without the known."""
        function = self.function
        if function.real and abs(guess.imag) < _RESOLUTION / 10 * abs(guess):
            guess = complex(guess.real)
        new = self._add(isolate(function, acb(guess)))
        if retry and not new and (known := self.roots.near(guess.imag, 16 * function.length_scale)):
            new = self._add(isolate(function, acb(guess), known))
        return new

    def _add(self, disc: Disc | None) -> list[Disc]:
        if disc is None or roots_in(self.roots.meeting(disc)) >= disc.multiplicity:
            return []
        floor = log2(self.function.length_scale) - _ORIGIN_BITS

        def goal(disc: Disc) -> float:
            bits = _SIMPLE_BITS if disc.multiplicity == 1 else _CLUSTER_BITS
            return max(log2_size(disc.center) - bits, floor)

        leaves = filter(self._is_in_box, refine(self.function, disc, goal))
        return [leaf for leaf in leaves if self.roots.add(leaf)]

    def _is_in_box(self, disc: Disc) -> bool:
        """Whether it is within the three sides of the box that do not move, if there is a box."""
        if (box := self.function.box) is None:
            return True
        with precision(disc.bits):
            real, imag = disc.box.real, disc.box.imag
            gaps = box.right - real, imag - box.bottom, box.top - imag
        if not any(gap < 0 for gap in gaps) and not all(gap > 0 for gap in gaps):
            raise NoAnswerError(f"the root {complex(disc.center):.6g} is on the edge of the search")
        return all(gap > 0 for gap in gaps)

    def _subdivide(self, line: float, total: int) -> None:
        """The slow and sure way: halve the rectangles that hold a root not yet found."""
        function = self.function
        stack = [(enclosing_rectangle(function, line), total)]
        for _ in range(_MAX_RECTANGLES):
            while stack and self._held(stack[-1][0]) >= stack[-1][1]:
                stack.pop()
            if not stack:
                return
            box, count = stack[-1]
            middle = complex((box.left + box.right) / 2, (box.bottom + box.top) / 2)
            small = box.top - box.bottom < 16 * function.length_scale
            if small and self._enclose(middle, retry=True):
                continue
            for share in _SHARES[1:]:
                first, second = _halves(box, share)
                if (part := count_in_balls(function, first, _budget(total))) is not None:
                    stack[-1:] = [(second, count - part), (first, part)]
                    break
            else:
                break
        raise NoAnswerError(f"some of the {total} roots right of Re s = {line:.6g} were not found")

    def _held(self, box: Rectangle) -> int:
        return roots_in(
            disc
            for disc in self.roots
            if box.left < disc.center.real < box.right and box.bottom < disc.center.imag < box.top
        )


def _budget(roots: int) -> int:
    """The segments that a count of so many roots may take in balls."""
    return SEGMENTS_PER_ROOT * (roots + 50)


def _halves(box: Rectangle, share: float) -> tuple[Rectangle, Rectangle]:
    if box.right - box.left > box.top - box.bottom:
        cut = box.right - share * (box.right - box.left)
        return box._replace(left=cut), box._replace(right=cut)
    cut = box.top - share * (box.top - box.bottom)
    return box._replace(bottom=cut), box._replace(top=cut)
