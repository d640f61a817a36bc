"""The frequency response L(iω) = N(iω)/D(iω), and the real functions that locate its crossovers."""

from collections.abc import Callable
from functools import partial

import sympy as sp
from flint import acb, arb

from symtppf._cached import cached_property
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import LOW_BITS, current_bits, ladder, precision
from symtppf.frequency.axis import OnAxis, RealPart, sign
from symtppf.frequency.exact import axis_roots, first_derivative_at, from_coefficients, mirrored
from symtppf.frequency.zeros import Zero
from symtppf.model.quasi import DelayPolynomial, Monomial

# Two values count as equal if they agree to this many bits, or 600 digits, more than are asked for.
_TIE_BITS = 2048
_MINUS = DelayPolynomial([Monomial(sp.S.NegativeOne)])


class OpenLoop:
    """L = ``numerator``/``denominator``. The roots of ``divisor`` are roots of both."""

    def __init__(
        self, numerator: DelayPolynomial, denominator: DelayPolynomial, divisor: DelayPolynomial
    ) -> None:
        self.top = OnAxis(from_coefficients(numerator.merged()))
        self.bottom = OnAxis(from_coefficients(denominator.merged()))
        self._divisor = divisor
        self._excesses: dict[sp.Expr, RealPart] = {}

    def inverse(self) -> "OpenLoop":
        """1/L."""
        return OpenLoop(self.bottom.exact, self.top.exact, self._divisor)

    @cached_property
    def _product(self) -> DelayPolynomial:
        return self.top.exact * mirrored(self.bottom.exact)

    @cached_property
    def _squares(self) -> list[DelayPolynomial]:
        return [part.exact * mirrored(part.exact) for part in (self.top, self.bottom)]

    @cached_property
    def real(self) -> RealPart:
        """|D|² Re L."""
        return RealPart(self._product)

    @cached_property
    def imaginary(self) -> RealPart:
        """ω |D|² Im L."""
        return RealPart(self._product * DelayPolynomial([Monomial(sp.S.NegativeOne, 1)]))

    def excess(self, level: sp.Expr = sp.S.One) -> RealPart:
        """|N|² − ``level``² |D|², which is positive where |L| is above that level."""
        if level not in self._excesses:
            top, bottom = self._squares
            factor = DelayPolynomial([Monomial(-(level**2))])
            self._excesses[level] = RealPart(top + bottom * factor)
        return self._excesses[level]

    @property
    def is_constant(self) -> bool:
        """Whether L is one number, however it is written."""
        top, bottom = self.top.exact, self.bottom.exact
        return not (top.derivative() * bottom + top * bottom.derivative() * _MINUS).merged()

    @cached_property
    def suspects(self) -> list[sp.Expr]:
        """The exact frequencies at which L may be 0, infinite or 0/0."""
        parts = self.top.exact, self.bottom.exact, self._divisor
        return [sp.S.Zero, *(root for part in parts for root in axis_roots(part))]

    def at(self, frequency: arb) -> acb:
        """L(iω) at the current precision."""
        return self.top(frequency) / self.bottom(frequency)

    def value(self, zero: Zero) -> Callable[[], acb] | None:
        """What gives L there at the current precision; None at a known pole or zero of L."""
        if zero.exact is None:
            return lambda: self.at(zero.frequency())
        value = self.exact_value(zero.exact)
        return None if value is None else partial(to_ball, value)

    def exact_value(self, frequency: sp.Expr) -> sp.Expr | None:
        """L(iω), by l'Hôpital's rule where it is 0/0; None at a pole or a zero."""
        above, top = first_derivative_at(self.top.exact, frequency)
        below, bottom = first_derivative_at(self.bottom.exact, frequency)
        return top / bottom if above == below else None


def decided_sign(value: Callable[[], arb]) -> int:
    """The sign of a value; 0 if far more than the current precision cannot tell it from 0."""
    for bits in ladder(LOW_BITS, current_bits() + _TIE_BITS):
        with precision(bits):
            if found := sign(value()):
                return found
    return 0
