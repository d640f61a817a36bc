"""The gain margin: the point of (−1, 0) nearest to −1 that the frequency response meets.

With L(iω) = −m, the loop k·L has the root iω for k = 1/m. There may be infinitely many such
frequencies, so the search skips whatever cannot beat the best m so far.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import sympy as sp
from flint import acb, arb, fmpq

from symtppf.arithmetic.ball_tools import to_accuracy
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.arithmetic.rationals import to_rational
from symtppf.frequency.axis import Interval
from symtppf.frequency.exact import UndecidedError, exact_sign
from symtppf.frequency.far import FarResponse
from symtppf.frequency.response import OpenLoop, decided_sign
from symtppf.frequency.zeros import Search, Zero

# The level below which the search skips is the best m, rounded down by about this many bits.
_LEVEL_BITS = 40


class Crossing(NamedTuple):
    """``value()`` is L at the ``zero``, or its limit at high frequencies if there is none."""

    value: Callable[[], acb]
    zero: Zero | None

    def frequency(self) -> arb:
        return self.zero.frequency() if self.zero else arb.pos_inf()

    def size(self) -> arb:
        return abs(self.value())


def nearest_crossing(loop: OpenLoop) -> Crossing | None:
    """The crossing of (−1, 0) that is nearest to −1. Of equal ones, that of lowest frequency.

    Raises:
        UndecidedError: A better one could not be ruled out.
    """
    if not loop.imaginary.coefficients:
        return _of_real_response(loop)
    return _Nearest(loop).find()


def _of_real_response(loop: OpenLoop) -> Crossing | None:
    if not loop.is_constant:
        raise UndecidedError("the response is real at every frequency")
    value = loop.exact_value(sp.S.Zero)
    origin = Zero(loop.imaginary, arb(0), sp.S.Zero)
    return Crossing(partial(to_ball, value), origin) if value and _is_on_segment(value) else None


def _is_on_segment(value: sp.Expr) -> bool:
    """Whether an exact real value lies in (−1, 0)."""
    return exact_sign(value) < 0 < exact_sign(value + 1)


class _Nearest:
    """One search. ``level`` is exact, and no larger than the size of the ``best`` crossing."""

    def __init__(self, loop: OpenLoop) -> None:
        self.loop, self.far = loop, FarResponse(loop)
        self.search = Search(loop.imaginary, loop.suspects)
        self.best: Crossing | None = None
        self.level = sp.S.Zero
        for limit in self.far.limits:
            crossing = Crossing(partial(to_ball, limit), None)
            if _is_on_segment(limit) and self._is_better(crossing):
                self.best, self.level = crossing, -limit

    def find(self) -> Crossing | None:
        search = self.search
        while not (search.end and self._is_done(search.end)):
            for zero in search.advance(self._is_needless, self._rank):
                self._consider(zero)
            search.doubts = [doubt for doubt in search.doubts if not self._is_needless(doubt)]
        search.require_no_doubt()
        return self.best

    def _consider(self, zero: Zero) -> None:
        value = self.loop.value(zero)
        if value is None:
            return
        # Where N and D are both 0, the function vanishes whether or not L is real.
        if zero.exact is not None and decided_sign(lambda: value().imag):
            return
        sides = decided_sign(lambda: value().real + 1), decided_sign(lambda: value().real)
        if 0 in sides:
            middle, radius = zero.known.mid().fmpq(), zero.known.rad().fmpq()
            self.search.doubts.append(Interval(middle - radius, middle + radius))
        elif sides == (1, -1) and self._is_better(crossing := Crossing(value, zero)):
            self.best = crossing
            level = _just_below(crossing.size)
            if exact_sign(level - self.level) > 0:
                self.level = level

    def _is_better(self, new: Crossing) -> bool:
        if (best := self.best) is None:
            return True
        gain = decided_sign(lambda: new.size() - best.size())
        return gain > 0 or (gain == 0 and bool(new.frequency() < best.frequency()))

    def _is_needless(self, interval: Interval) -> bool:
        loop = self.loop
        if self.level != 0 and loop.excess(self.level).sign_on(interval) < 0:
            return True
        return loop.excess().sign_on(interval) > 0 or loop.real.sign_on(interval) > 0

    def _rank(self, interval: Interval) -> float:
        """Large responses come first, which spares most of the others."""
        with precision(LOW_BITS):
            size = abs(self.loop.at(arb(interval.middle)))
            return -float(size.mid()) if size.is_finite() else 0.0

    def _is_done(self, frequency: fmpq) -> bool:
        """Whether no better crossing lies at or above ``frequency``."""
        loop, excess = self.loop, self.loop.excess(self.level)
        # If the size is the same everywhere, only the first crossing is wanted.
        if not excess.coefficients and self.best and self.best.zero:
            return True
        return (
            excess.sign_beyond(frequency) < 0
            or loop.excess().sign_beyond(frequency) > 0
            or loop.real.sign_beyond(frequency) > 0
            or loop.imaginary.sign_beyond(frequency) != 0
            or self.far.repeats_by(frequency)
            or self.far.avoids_segment(frequency, self.level)
        )


def _just_below(size: Callable[[], arb]) -> sp.Rational:
    (ball,) = to_accuracy(lambda: [acb(size())], _LEVEL_BITS + 2)
    with precision(LOW_BITS):
        return to_rational((ball.real * (1 - 2.0**-_LEVEL_BITS)).lower().fmpq())
