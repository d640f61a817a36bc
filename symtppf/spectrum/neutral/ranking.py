"""The rightmost roots of a neutral function: a strip grows until nothing above it can matter."""

from math import inf, log2, pi
from typing import NamedTuple

import numpy as np
from flint import acb

from symtppf.arithmetic.ball_tools import float_above
from symtppf.arithmetic.precision import LOW_BITS, precision, rung
from symtppf.errors import LimitError, NoAnswerError
from symtppf.spectrum.boxed import count_within
from symtppf.spectrum.discs.disc import RootSet, roots_in
from symtppf.spectrum.discs.isolate import isolate
from symtppf.spectrum.discs.refine import refine_all
from symtppf.spectrum.neutral.chains import Chains
from symtppf.spectrum.neutral.strip import search_strip, strip
from symtppf.spectrum.search import SEGMENTS_PER_ROOT, Found

# The first strip has room for this many roots above the axis, and for those that are wanted.
_FIRST_ROOTS = 6
# The strip grows by this factor, so that the last search costs most of the time.
_GROWTH = 4
# It stops at a height that would settle the answer, unless that is hardly a step.
_LEAST_GROWTH = 1.1
# To count up to this many strips' height costs less than to work out a sharper bound.
_CHEAP_COUNT = 32
# A line is put this share of the way from the last root that is wanted to whatever comes next.
_LINE_SHARE = 1 / 8
# Among the first few roots the gaps are wide, and a count is quickest well away from them.
_CENTRAL_SHARE = 0.4
# Real parts are compared to this many bits of the length scale, which a line in doubles can have.
_PLACE_BITS = 45
# Within this many bits of the limit, a count in doubles along a tall line may fail.
_BESIDE_BITS = 24
# Once the abscissa is known, further roots get only this share of the work that is allowed.
_SHARE_FOR_MORE = 1 / 16


class Ranking(NamedTuple):
    """``found`` holds the rightmost roots of a strip. No other root lies right of ``ceiling``.

    A ceiling of None is the limit of the chains, which are then known not to pass it.
    If it ``is_short``, fewer roots than were wanted lie right of the ceiling.
    """

    found: Found
    ceiling: float | None
    is_short: bool


def ranked(chains: Chains, want: int, most: int) -> Ranking:
    """The first ``want`` roots, as far as a strip with room for ``most`` roots can tell."""
    with precision(LOW_BITS):
        return _Ranker(chains, want, most).run()


def right_of(chains: Chains, line: float, height: float, most: int) -> Found:
    """All roots right of ``line``, given that none lies above ``height``."""
    with precision(LOW_BITS):
        ranker = _Ranker(chains, 0, most)
        while True:
            found = search_strip(chains.function, line, ranker.height, None)
            if ranker.is_whole(found, line, height):
                return found._replace(line=max(found.line, line))
            if not ranker.grow():
                raise LimitError(
                    f"the line Re s = {line:.6g} is so near the chains of this neutral equation "
                    f"that more than {most} of their roots would have to be looked at; move "
                    "right_of to the right, or give a box"
                )


class _Ranker:
    def __init__(self, chains: Chains, want: int, most: int) -> None:
        self.chains, self.function, self.want, self.most = chains, chains.function, want, most
        self.spacing = 2 * pi / max(map(float, self.function.terms().delays))
        self.floor = chains.difference.floor
        self.height = (_FIRST_ROOTS + want / 2) * self.spacing
        self.needed = inf  # The height of the last bound that the strip fell short of.
        self.tallest = max(most * self.spacing, self.height)

    def grow(self) -> bool:
        """Make the strip taller. False if it is as tall as is allowed."""
        before, self.height = self.height, min(_GROWTH * self.height, self.tallest)
        if _LEAST_GROWTH * before < self.needed < self.height:
            self.height = self.needed
        return self.height > before

    def run(self) -> Ranking:
        if ranking := self._central():
            return ranking
        found = self._search()
        while not (ranking := self._ranking(found)):
            height = self.height
            if height >= max(_SHARE_FOR_MORE * self.tallest, _GROWTH * self.want * self.spacing):
                ceiling = self._lowest_line(found)
                if any(disc.real > ceiling for disc in found.discs):
                    return Ranking(found, ceiling, True)
            try:
                if not self.grow():
                    raise LimitError
                found = self._search()
            except (NoAnswerError, LimitError):
                self.height = height
                return Ranking(found, self._lowest_line(found), True)
        return ranking

    def _central(self) -> Ranking | None:
        """The answer, if the roots near the origin are the first. One count then shows that."""
        function = self.function
        if not function.degree:
            return None
        points, settled = function.floats.guesses(None, 0)
        points = points[settled]
        points = points[np.argsort(-points.real)]
        if len(points) < self.want:
            return None
        last = points[self.want - 1].real
        is_held = points.real > last - function.length_scale / 2**_BESIDE_BITS
        if not (limit := self.chains.bound_below(last)) < last:
            return None
        following = points[~is_held].real.max(initial=max(limit, last - function.length_scale))
        line, roots = last - _CENTRAL_SHARE * (last - following), RootSet(function.real)
        for point in points[is_held].tolist():
            if function.real and abs(point.imag) < abs(point) / 2**_PLACE_BITS:
                point = complex(point.real)
            if not (function.real and point.imag < 0):
                disc = isolate(function, acb(point))
                if not (disc and disc.real > line and roots.add(disc)):
                    return None
        height = self.chains.height(line, _CHEAP_COUNT * self.height)
        if len(discs := list(roots)) < self.want or height > _CHEAP_COUNT * self.height:
            return None
        box = strip(function, line, 1.01 * height + function.length_scale)
        if count_within(function, box, SEGMENTS_PER_ROOT * _CHEAP_COUNT) != roots_in(discs):
            return None
        return Ranking(Found(discs, line, points[~is_held]), line, False)

    def _ranking(self, found: Found) -> Ranking | None:
        return self._above_limit(found) or self._down_to_limit(found) or self._beside_limit(found)

    def _search(self) -> Found:
        found = search_strip(self.function, self.floor, self.height, self.want)
        return self._placed(found, _PLACE_BITS)

    def _placed(self, found: Found, bits: int) -> Found:
        """The same roots in order, each to that many bits of the length scale."""
        goal = log2(self.function.length_scale) - bits
        discs = refine_all(self.function, found.discs, lambda _: goal)
        discs.sort(key=lambda disc: disc.center.real, reverse=True)
        return found._replace(discs=discs)

    def _last_wanted(self, found: Found) -> float | None:
        """A double just left of the last root that is wanted, if that is right of the limit."""
        if len(found.discs) < self.want:
            return None
        last = -max(float_above(-disc.real) for disc in found.discs[: self.want])
        return last if self.chains.bound_below(last) < last else None

    def _above_limit(self, found: Found) -> Ranking | None:
        """The answer, if the strip has enough roots right of the limit, and they are the first."""
        if (last := self._last_wanted(found)) is None:
            return None
        others = [real for disc in found.discs if (real := float_above(disc.real)) < last]
        following = max(found.line, self.chains.bound_below(last), *others)
        line = last - _LINE_SHARE * (last - following)
        height = self.chains.height(line, _CHEAP_COUNT * self.height)
        return Ranking(found, line, False) if self.is_whole(found, line, height) else None

    def _down_to_limit(self, found: Found) -> Ranking | None:
        """The answer, if the strip has too few roots right of the limit, and there are no more."""
        if self._last_wanted(found) is not None:
            return None
        lower, _ = self.chains.rough
        if lower == -inf:
            return None
        self.floor = lower - self.function.length_scale / 2**_PLACE_BITS
        height, on_line = self.chains.reach(_CHEAP_COUNT * self.height)
        held = sum(not disc.real < lower for disc in found.discs)
        if found.line > lower and held < self.want:
            return None
        if on_line:
            is_whole = height <= self.height and held >= self.want
        else:
            is_whole = self.is_whole(found, max(self.floor, found.line), height)
        return Ranking(found, None, True) if is_whole else None

    def _beside_limit(self, found: Found) -> Ranking | None:
        """The answer, if the roots are right of the limit by less than doubles can show.

        That is so next to a design that puts a whole chain on one line, as optimal ones often do.
        """
        if len(found.discs) < self.want or not self.chains.branches:
            return None
        gap = found.discs[self.want - 1].real - self.chains.rough[1]
        if not abs(gap) < self.function.length_scale / 2**_BESIDE_BITS:
            return None
        found = self._placed(found, self.chains.deep_bits)
        with precision(rung(self.chains.deep_bits + LOW_BITS)):
            last = min(disc.real.lower() for disc in found.discs[: self.want])
        is_whole = self.chains.height_beside(last) <= self.height
        return Ranking(found, float_above(last), False) if is_whole else None

    def is_whole(self, found: Found, line: float, height: float) -> bool:
        """Whether the strip holds all the roots right of ``line`` that lie below ``height``."""
        if height <= self.height:
            return True
        self.needed = height
        if height == inf or any(disc.real.contains(line) for disc in found.discs):
            return False
        held = roots_in(disc for disc in found.discs if disc.real > line)
        # A box many times as tall is not tried while a small part of it may show more roots.
        top = self.height
        while top < height:
            top = min(top * _CHEAP_COUNT, height)
            box = strip(self.function, line, 1.01 * top)
            if count_within(self.function, box, SEGMENTS_PER_ROOT * self.most) != held:
                return False
        return True

    def _lowest_line(self, found: Found) -> float:
        """About the lowest line right of which no root lies above the strip."""
        limit, scale = self.chains.rough[1], self.function.length_scale
        low, high = -2.0 * _PLACE_BITS, 0.0

        def holds(exponent: float) -> bool:
            line = limit + scale * 2**exponent
            return line > limit and self.chains.height(line, self.height) <= self.height

        while not holds(high):
            if (high := high + 4) > 2 * _PLACE_BITS:
                return inf
        while high - low > 1 / 4:
            middle = (low + high) / 2
            low, high = (low, middle) if holds(middle) else (middle, high)
        return max(limit + scale * 2**high, found.line)
