"""A matrix e^(−γh) N(γ)/d(γ) whose coefficients are known as balls, and its decimal form."""

from dataclasses import dataclass, replace

import sympy as sp
from flint import arb, arb_poly

from symtppf.arithmetic.balls import to_ball
from symtppf.formats.decimals import numeral, rounded_constant, value_of
from symtppf.model.symbols import gamma


@dataclass(frozen=True)
class Quotient:
    """The entries row by row, over one monic denominator, times e^(−γ·``decay``).

    Its methods work at the current precision.
    """

    shape: tuple[int, int]
    numerators: tuple[arb_poly, ...]
    denominator: arb_poly
    decay: sp.Expr

    def __call__(self, point: arb) -> list[arb]:
        """The entries at γ = ``point``."""
        scale = (-point * to_ball(self.decay).real).exp() / self.denominator(point)
        return [numerator(point) * scale for numerator in self.numerators]

    def without_noise(self, least: float, digits: int) -> "Quotient":
        """The same without the low powers that change no digit from γ = ``least`` on.

        Rounding in the plant's data leaves such terms, where the exact plant would have none.
        """

        def trimmed(polynomial: arb_poly) -> arb_poly:
            coefficients = polynomial.coeffs()
            sizes = [abs(c.mid()) * arb(least) ** k for k, c in enumerate(coefficients)]
            noise = max((size.mid() for size in sizes), default=arb(0)) * arb(10) ** -(digits + 1)
            first = next((k for k, size in enumerate(sizes) if size > noise), 0)
            return arb_poly([0] * first + coefficients[first:])

        numerators = tuple(map(trimmed, self.numerators))
        return replace(self, numerators=numerators, denominator=trimmed(self.denominator))

    def rounded(self, digits: int) -> tuple[sp.ImmutableMatrix, "Quotient"]:
        """The formula with ``digits`` digits in each coefficient, and what it then stands for."""
        *numerators, denominator = (
            [numeral(coefficient, digits) for coefficient in polynomial.coeffs()]
            for polynomial in (*self.numerators, self.denominator)
        )
        decay = rounded_constant(self.decay, digits)
        power, below = _polynomial(denominator)
        factor = sp.exp(-decay * gamma) / below
        entries = [sp.Mul(gamma ** (k - power), factor, p) for k, p in map(_polynomial, numerators)]
        *above, under = (
            arb_poly([to_ball(value_of(c)).real for c in row]) for row in (*numerators, denominator)
        )
        meaning = Quotient(self.shape, tuple(above), under, value_of(decay))
        return sp.ImmutableMatrix(*self.shape, entries), meaning


def _polynomial(coefficients: list[sp.Expr]) -> tuple[int, sp.Expr]:
    """The power of γ that divides a polynomial, and the other factor."""
    low = next((k for k, coefficient in enumerate(coefficients) if coefficient != 0), 0)
    return low, sp.Add(*(c * gamma**k for k, c in enumerate(coefficients[low:])))
