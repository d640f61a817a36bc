"""Whether a polynomial in γ, parameters and irrational constants is zero.

It is not, if its ball at a generic point excludes 0. It is, if algebra proves that: by Liouville's
bound where the constants are algebraic numbers, and else by the relations that `is_zero` knows.
"""

import zlib
from dataclasses import dataclass
from math import lcm, prod

import numpy as np
import sympy as sp
from flint import acb, acb_mat, acb_poly, arb, fmpq, fmpq_mpoly, fmpq_poly

from symtppf.arithmetic.ball_tools import log2_size
from symtppf.arithmetic.balls import integer_power, to_ball
from symtppf.arithmetic.precision import LOW_BITS, MAX_BITS, ladder, precision
from symtppf.arithmetic.rationals import to_rational
from symtppf.arithmetic.zero import is_zero
from symtppf.model.matrix import ExactMatrix
from symtppf.symbolic.ring import coefficients_in, used

# How many generic points are tried for one at which a plant is real. The later half has both signs.
ATTEMPTS = 40


@dataclass(frozen=True)
class GenericPoint:
    """A generic rational value for every name, which decides what cannot be decided for all values.

    The first attempt gives values between 0.2 and 0.9. Later ones spread wider, in either sign.
    """

    attempt: int = 0

    def __call__(self, symbol: sp.Symbol) -> fmpq:
        # A checksum is the same in every run. It is linear, so it is cubed modulo a prime, lest
        # similar names get related values.
        code = zlib.crc32(f"{symbol.name} {self.attempt}".encode()) ** 3 % 1_000_000_007
        value = fmpq(2, 10) + fmpq(7 * code, 10_000_000_070)
        if self.attempt:
            value *= fmpq(10) ** (code % 5 - 1)
        return -value if 2 * self.attempt >= ATTEMPTS and code % 2 else value

    def ball(self, expr: sp.Expr) -> acb:
        """``expr`` at this point, at the current precision."""
        return to_ball(expr, {symbol: acb(self(symbol)) for symbol in expr.free_symbols})

    def matrix(self, matrix: ExactMatrix) -> acb_mat:
        """``matrix`` at this point, at the current precision."""
        return matrix.ball({symbol: acb(self(symbol)) for symbol in matrix.parameters})

    def doubles(self, matrix: ExactMatrix) -> np.ndarray:
        """``matrix`` at this point in doubles, which are infinite past their range."""
        with precision(LOW_BITS):
            return np.array(self.matrix(matrix).real.tolist(), dtype=float)


class Generators:
    """What the slots of the ring stand for, and so what its polynomials are worth.

    Attributes:
        sample: The point at which the symbols are taken.
        values: By slot, the generator as a SymPy expression.
        minimal: By slot, a rational polynomial of which the generator is a root, if one is known.
    """

    def __init__(self, sample: GenericPoint) -> None:
        self.sample = sample
        self.values: dict[int, sp.Expr] = {}
        self.minimal: dict[int, fmpq_poly] = {}

    def ball(self, polynomial: fmpq_mpoly) -> acb:
        """The value at the sample point, at the current precision."""
        point = {slot: self.sample.ball(self.values[slot]) for slot in used(polynomial)}
        total = acb(0)
        for powers, coefficient in polynomial.terms():
            factors = (integer_power(point[s], int(powers[s])) for s in point if powers[s])
            total += prod(factors, start=acb(coefficient))
        return total

    def vanishes(self, polynomial: fmpq_mpoly) -> bool | None:
        """True and False are proved. None means that it could not be told."""
        if polynomial.is_zero() or all(self.values[s].is_Symbol for s in used(polynomial)):
            return polynomial.is_zero()
        for bits in ladder(growth=8):
            with precision(bits):
                if not self.ball(polynomial).contains(0):
                    return False
            # Algebra is slow, so it is tried once, when two precisions have both suggested zero.
            if bits == 8 * LOW_BITS and self._is_proved_zero(polynomial):
                return True
        return None

    def _is_proved_zero(self, polynomial: fmpq_mpoly) -> bool:
        slots = used(polynomial)
        if self.minimal.keys() & slots and all(
            map(self._is_zero_number, self._numbers(polynomial))
        ):
            return True
        terms = (
            sp.Mul(to_rational(c), *(self.values[s] ** int(powers[s]) for s in slots))
            for powers, c in polynomial.terms()
        )
        return is_zero(sp.Add(*terms))

    def _numbers(self, polynomial: fmpq_mpoly) -> list[fmpq_mpoly]:
        """Its coefficients, as a polynomial in the generators that have no ``minimal`` one."""
        parts = [polynomial]
        for slot in set(used(polynomial)).difference(self.minimal):
            parts = [c for part in parts for c in coefficients_in(part, slot) if not c.is_zero()]
        return parts

    def _is_zero_number(self, number: fmpq_mpoly) -> bool:
        """Liouville's test of a polynomial in algebraic numbers, which needs no relation of theirs.

        A multiple of it is an algebraic integer. Unless that is zero, the product of its conjugates
        is at least 1, and so it cannot be smaller than the others are large.
        """
        with precision(LOW_BITS):
            multiple = arb(lcm(*(int(c.q) for c in number.coeffs())))
            conjugates, sizes = 1, {}
            for slot in used(number):
                whole = self.minimal[slot].numer()
                multiple *= abs(whole.leading_coefficient()) ** number.degrees()[slot]
                conjugates *= whole.degree()
                sizes[slot] = acb_poly(whole).root_bound()
            largest = multiple * sum(
                abs(c) * prod(sizes[s] ** powers[s] for s in sizes) for powers, c in number.terms()
            )
            least = 1 / (multiple * largest.max(1) ** (conjugates - 1))
        if (bits := LOW_BITS + 2 * int(log2_size(1 / least))) > MAX_BITS:
            return False
        with precision(bits):
            return bool(abs(self.ball(number)) < least)
