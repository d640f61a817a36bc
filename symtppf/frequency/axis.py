"""A real function of the frequency, f(ω) = Re Σ pₖ(iω) e^(−iωhₖ), enclosed on intervals."""

from math import factorial
from typing import NamedTuple

import sympy as sp
from flint import acb, acb_poly, arb, arb_poly, fmpq

from symtppf._cached import cached_property
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import LOW_BITS, current_bits, ladder, precision
from symtppf.frequency.exact import from_coefficients, mirrored
from symtppf.model.quasi import DelayPolynomial

# The Taylor polynomial of a wave has this many terms. Over one radian it is then right to 2e-9.
_WAVE_TERMS = 12
# Over more radians than this, a wave is better bounded by 1 than by its Taylor polynomial.
_WIDE_ANGLE = 3
# Rounding errors that are this far below a function's size on an interval do not hide its sign.
_NOISE = 2.0**-20
# Enough for coefficients that cancel to a thousand digits.
_MAX_BITS = 8192


class Interval(NamedTuple):
    """The frequencies from ``low`` to ``high``."""

    low: fmpq
    high: fmpq

    @property
    def middle(self) -> fmpq:
        return (self.low + self.high) / 2

    @property
    def radius(self) -> fmpq:
        return (self.high - self.low) / 2

    def halves(self) -> tuple["Interval", "Interval"]:
        return Interval(self.low, self.middle), Interval(self.middle, self.high)


#: A delay h, and the polynomial in ω that multiplies e^(−iωh).
Wave = tuple[arb, acb_poly]


class OnAxis:
    """A quasi-polynomial q(iω) and its derivatives by ω, in balls of the current precision."""

    def __init__(self, exact: DelayPolynomial) -> None:
        self.exact = exact
        self.coefficients = exact.merged()
        self.degree = max((order for _, order in self.coefficients), default=-1)
        self._known: dict[tuple[int, int], list[Wave]] = {}

    @cached_property
    def leading(self) -> dict[sp.Expr, sp.Expr]:
        """The coefficients of the highest power of s, by delay."""
        return {delay: c for (delay, k), c in self.coefficients.items() if k == self.degree}

    def waves(self, order: int = 0) -> list[Wave]:
        """The terms of the derivative of that ``order``."""
        key = order, current_bits()
        if key not in self._known:
            if order:
                lower = self.waves(order - 1)
                self._known[key] = [(h, p.derivative() + p * acb(0, -h)) for h, p in lower]
            else:
                self._known[key] = self._own_waves()
        return self._known[key]

    def _own_waves(self) -> list[Wave]:
        rows: dict[sp.Expr, acb_poly] = {}
        for (delay, order), coefficient in self.coefficients.items():
            row = rows.setdefault(delay, acb_poly())
            row[order] = to_ball(coefficient).real * acb(0, 1) ** (order % 4)
        return [(to_ball(delay).real, row) for delay, row in rows.items()]

    def __call__(self, frequency: arb) -> acb:
        return sum((p(frequency) * acb(0, -h * frequency).exp() for h, p in self.waves()), acb(0))


class RealPart(OnAxis):
    """f(ω) = Re q(iω), for a q with real coefficients whose delays may have either sign."""

    def __init__(self, function: DelayPolynomial) -> None:
        # A term and its mirror image have the same real part. Of each pair one is kept, so that
        # whatever cancels does so exactly.
        self.symmetric = function + mirrored(function)
        folded = {}
        for (delay, order), coefficient in self.symmetric.merged().items():
            if delay == 0:
                folded[delay, order] = coefficient / 2
            elif not delay.could_extract_minus_sign():
                folded[delay, order] = coefficient
        super().__init__(from_coefficients(folded))

    def around(self, middle: arb, radius: arb, order: int = 0) -> tuple[arb, arb]:
        """A ball for that derivative within ``radius`` of ``middle``, and its rounding error."""
        shift = acb_poly([middle, radius])
        total, rest = acb_poly(), arb(0)
        for delay, polynomial in self.waves(order):
            shifted, angle = polynomial(shift), delay * radius
            if delay.is_zero():
                total += shifted
                continue
            size = sum(map(abs, shifted.coeffs()), arb(0))
            if abs(angle) < _WIDE_ANGLE:
                series = _exponential_series()(acb_poly([0, acb(0, -angle)]))
                total += shifted * series * acb(0, -delay * middle).exp()
                size *= angle.abs_upper() ** _WAVE_TERMS / factorial(_WAVE_TERMS)
            rest += size
        value, *others = [c.real for c in total.coeffs()] or [arb(0)]
        spread = sum((c.abs_upper() for c in others), rest)
        return value + arb(0, spread.abs_upper()), sum((c.rad() for c in others), value.rad())

    def sign_on(self, interval: Interval, order: int = 0) -> int:
        """The sign of that derivative if it is proved to keep one, and otherwise 0."""
        for bits in ladder(LOW_BITS, _MAX_BITS):
            with precision(bits):
                values, noise = self.around(arb(interval.middle), arb(interval.radius), order)
                if sign(values) or noise <= values.abs_upper() * _NOISE:
                    break
        return sign(values)

    def sign_at(self, frequency: fmpq) -> int:
        """The sign at one point; 0 if it could not be told."""
        for bits in ladder(LOW_BITS, _MAX_BITS):
            with precision(bits):
                if found := sign(self(arb(frequency)).real):
                    return found
        return 0

    def sign_beyond(self, frequency: fmpq) -> int:
        """The sign if it is proved to keep one for all ω ≥ ``frequency``, and otherwise 0.

        Each wave is bounded by 1. That leaves a polynomial, which keeps its sign if all its
        coefficients have it when it is expanded about ``frequency``.
        """
        with precision(4 * LOW_BITS):
            steady, swing = arb_poly(), arb_poly()
            for delay, polynomial in self.waves():
                if delay.is_zero():
                    steady += arb_poly([c.real for c in polynomial.coeffs()])
                else:
                    swing += arb_poly([abs(c) for c in polynomial.coeffs()])
            for side in (1, -1):
                least = (side * steady - swing)(arb_poly([frequency, 1]))
                if least.length() and all(c > 0 for c in least.coeffs()):
                    return side
        return 0


def sign(ball: arb) -> int:
    """1 or −1 if the whole ball has that sign, and otherwise 0."""
    return (ball > 0) - (ball < 0)


def _exponential_series() -> acb_poly:
    return acb_poly([arb(1) / factorial(power) for power in range(_WAVE_TERMS)])
