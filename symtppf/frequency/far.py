"""A biproper loop at high frequencies, where its response keeps circling.

If all delays are multiples of one step h, then L is a function of the angle θ = ωh and of x = 1/ω.
What holds for every θ and all 0 ≤ x ≤ 1/Ω holds for all ω ≥ Ω, and that is a bounded search.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import sympy as sp
from flint import acb, acb_series, arb, fmpq

from symtppf._cached import cached_property
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.frequency.axis import Interval, OnAxis, sign
from symtppf.frequency.exact import exact_sign, from_coefficients
from symtppf.frequency.response import OpenLoop
from symtppf.model.identities import vanishes

# The search cuts each turn of the fastest wave into dozens of boxes, so more turns take too long.
_MAX_TURNS = 200
# An attempt ends after so many boxes for each turn, or at a box that is so much narrower than one.
_BOXES_PER_TURN = 400
_NARROWEST = 2**-14
# Signs are sampled at so many points, which are so many radians of the fastest wave apart.
_SAMPLES, _SAMPLE_ANGLE = 2000, 0.5


class FarResponse:
    """The behaviour of ``loop`` as ω → ∞. Angles are in units of π."""

    def __init__(self, loop: OpenLoop) -> None:
        self.loop = loop
        self.is_biproper = loop.top.degree == loop.bottom.degree
        delays = [delay for part in (loop.top, loop.bottom) for delay, _ in part.coefficients]
        self._multiples = _multiples(delays)
        self._turns = max(self._multiples.values(), default=0)

    @cached_property
    def limits(self) -> list[sp.Expr]:
        """The real values that L comes ever closer to, where its leading waves are all ±1."""
        if not self.is_biproper:
            return []
        delays = [*self.loop.top.leading, *self.loop.bottom.leading]
        choices = [dict.fromkeys(delays, 0), _multiples(delays)]
        found = (self._limit(multiples) for multiples in choices if multiples)
        return [value for value in found if value is not None]

    @property
    def nears_minus_one(self) -> bool:
        """Whether −1 is among those. The closed loop then amplifies fast signals without bound."""
        return any(vanishes(limit + 1) for limit in self.limits)

    def _limit(self, multiples: dict[sp.Expr, int]) -> sp.Expr | None:
        """The limit of L where each wave is (−1) to the power of its multiple."""
        top, bottom = (
            sp.Add(*(c * (-1) ** multiples[delay] for delay, c in part.leading.items()))
            for part in (self.loop.top, self.loop.bottom)
        )
        return None if vanishes(bottom) else top / bottom

    def repeats_by(self, frequency: fmpq) -> bool:
        """Whether L has waves but no power of s, and ``frequency`` is past its first period."""
        if not (self._turns and self.is_biproper and self.loop.top.degree == 0):
            return False
        longest = max(self._multiples, key=self._multiples.__getitem__)
        with precision(LOW_BITS):
            return to_ball(longest).real * frequency > 2 * arb.pi() * self._turns

    def avoids_circle(self, frequency: fmpq) -> bool:
        """Whether |L| ≠ 1 is proved from ``frequency`` on."""
        with precision(LOW_BITS):
            return self._holds(lambda top, bottom: abs(top) != abs(bottom), frequency, [])

    def avoids_segment(self, frequency: fmpq, level: sp.Expr) -> bool:
        """Whether L is proved to stay out of [−1, −``level``) from ``frequency`` on."""
        if not self._is_searchable:
            return False
        with precision(LOW_BITS):
            least = to_ball(level).real

            def is_clear(top: acb, bottom: acb) -> bool:
                product = top * bottom.conjugate()
                is_outside = abs(top) > abs(bottom) or abs(top) < least * abs(bottom)
                return is_outside or product.real > 0 or not product.imag.contains(0)

            # The angles run from −1/2 to 3/2, so that 0 and 1 are inside.
            spared = (self._around_limit(angle, 1 / frequency, level) for angle in (0, 1))
            return self._holds(is_clear, frequency, [found for found in spared if found])

    @property
    def _is_searchable(self) -> bool:
        return self.is_biproper and 0 < self._turns <= _MAX_TURNS

    def _holds(
        self, claim: Callable[[acb, acb], bool], frequency: fmpq, spared: Sequence[Interval]
    ) -> bool:
        """Whether N and D satisfy ``claim`` at all angles but the ``spared`` ones."""
        if not self._is_searchable:
            return False
        ends = [fmpq(-1, 2), *(end for interval in spared for end in interval), fmpq(3, 2)]
        whole = Interval(fmpq(0), 1 / frequency)
        boxes = [(Interval(*ends[k : k + 2]), whole) for k in range(0, len(ends), 2)]
        for _ in range(_BOXES_PER_TURN * self._turns):
            if not boxes:
                return True
            angles, xs = boxes.pop()
            if claim(*self._parts(_ball(angles), _ball(xs))):
                continue
            if float(angles.radius) * self._turns < _NARROWEST or xs.radius < whole.high / 64:
                break
            if claim(*self._parts(arb(angles.middle), _ball(xs))):
                boxes += [(half, xs) for half in angles.halves()]
            else:
                boxes += [(angles, half) for half in xs.halves()]
        return False

    def _around_limit(self, angle: int, reach: fmpq, level: sp.Expr) -> Interval | None:
        """Angles about 0 or 1 at which L is proved to be real only right of −``level``.

        Boxes cannot show that if the limit is −``level`` itself. But L is real along one curve
        θ(x), on which it is even in x by symmetry. So its second derivative there decides.
        """
        limit = self._limit({delay: k * angle for delay, k in self._multiples.items()})
        if limit is None:
            return None
        slope, _ = self._along_curve(arb(angle), arb(0))
        if not slope.is_finite():
            return None
        width = (2 * slope.abs_upper().fmpq() + fmpq(1, self._turns)) * reach
        angles = Interval(angle - width, angle + width)
        slope, bend = self._along_curve(_ball(angles), _ball(Interval(fmpq(0), reach)))
        if not (width < fmpq(1, 2) and abs(slope) * reach < width):
            return None
        gap = to_ball(limit + level).real
        is_right = gap + bend.min(0) * reach**2 > 0 or (bend > 0 and vanishes(limit + level))
        return angles if is_right else None

    def _along_curve(self, angle: arb, x: arb) -> tuple[arb, arb]:
        """θ′(x) and half the second derivative of Re L, along curves on which Im L is constant."""

        def series(angle_rate: arb | int, x_rate: int) -> list[acb]:
            moving = (acb_series(pair, prec=3) for pair in ([angle, angle_rate], [x, x_rate]))
            top, bottom = self._parts(*moving)
            if bottom[0].contains(0) or not bottom[0].is_finite():
                return [acb(arb.nan(), arb.nan())] * 3
            quotient = top / bottom
            return [quotient[power] for power in range(3)]

        by_angle = series(1, 0)[1]
        slope = -series(0, 1)[1].imag / by_angle.imag
        second = series(slope, 1)[2]
        return slope, second.real - second.imag * by_angle.real / by_angle.imag

    def _parts(self, angle: Any, x: Any) -> tuple[Any, Any]:
        """N and D, each divided by its highest power of s. The arguments are balls or series."""
        turn = acb(0, -arb.pi())
        waves = {delay: (angle * turn * k).exp() for delay, k in self._multiples.items()}
        inverse = x * acb(0, -1)

        def part(function: OnAxis) -> Any:
            rows: list[Any] = [0] * (function.degree + 1)
            for (delay, order), coefficient in function.coefficients.items():
                rows[order] += waves[delay] * to_ball(coefficient)
            total = rows[0]
            for row in rows[1:]:
                total = total * inverse + row
            return total

        return part(self.loop.top), part(self.loop.bottom)

    def reaches_circle(self) -> bool:
        """Whether |L| is proved to come ever closer to 1, or to pass it, as ω → ∞."""
        loop = self.loop
        if not self.is_biproper:
            return loop.top.degree > loop.bottom.degree
        if loop.excess().degree < 2 * loop.top.degree or 1 in self._recurring_signs:
            return True
        return any(exact_sign(value**2 - 1) >= 0 for value in self.limits)

    def keeps_crossing(self) -> bool:
        """Whether |L| − 1 is proved to change its sign without end."""
        return self._recurring_signs >= {1, -1}

    @cached_property
    def _recurring_signs(self) -> set[int]:
        """Some signs of the leading part of |N|² − |D|². It is almost periodic, so they recur."""
        excess = self.loop.excess()
        leading = OnAxis(
            from_coefficients({(h, excess.degree): c for h, c in excess.leading.items()})
        )
        with precision(LOW_BITS):
            longest = max((abs(delay).mid() for delay, _ in leading.waves()), default=0)
            if longest == 0:
                return {sign(leading(arb(1)).real)}
            return {sign(leading(k * _SAMPLE_ANGLE / longest).real) for k in range(1, _SAMPLES)}


def _multiples(delays: Sequence[sp.Expr]) -> dict[sp.Expr, int]:
    """Each delay as a multiple of their greatest common step; nothing if they have none.

    >>> _multiples([sp.S.Zero, sp.pi / 2, sp.pi / 3])
    {0: 0, pi/2: 3, pi/3: 2}
    """
    unit = next((delay for delay in delays if delay != 0), sp.S.One)
    ratios = {delay: sp.cancel(delay / unit) for delay in delays}
    if not all(ratio.is_Rational for ratio in ratios.values()):
        return {}
    # One ratio is 1, so these whole numbers have no common factor.
    steps = math.lcm(*(ratio.q for ratio in ratios.values()))
    return {delay: int(ratio * steps) for delay, ratio in ratios.items()}


def _ball(interval: Interval) -> arb:
    return arb(interval.low).union(arb(interval.high))
