"""Factors of det(sI − A) split over the reals.

Quadratics and even quartics split in square roots. For another rational factor, resultants give
the polynomials of which the real part and the squared frequency of a pair of roots are real roots.
"""

from dataclasses import dataclass

import sympy as sp
from flint import acb, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from symtppf.arithmetic.polynomial_roots import simple_roots
from symtppf.arithmetic.precision import ladder, precision
from symtppf.errors import NoClosedFormError
from symtppf.symbolic.algebra import Polynomial
from symtppf.symbolic.field import Element, Field
from symtppf.symbolic.forms import square_root, tidy
from symtppf.symbolic.modes import Modes, PolynomialFactor
from symtppf.symbolic.ring import univariate

# A resultant squares the degree. Past this degree, or twice it for an even factor, and past these
# bits in a coefficient, the algebraic numbers make a formula too slow to be of use.
_MAX_DEGREE = 4
_MAX_HEIGHT_BITS = 80
_UNIDENTIFIED = "an eigenvalue of A could not be identified"


@dataclass(frozen=True)
class Piece:
    """The real root ``rate``, or, with ``square`` = ω² > 0, the pair rate ± iω."""

    rate: Element
    square: Element | None = None

    def polynomial(self) -> Polynomial:
        """The monic polynomial with these roots."""
        one = self.rate.field.one
        if self.square is None:
            return [-self.rate, one]
        return [self.rate * self.rate + self.square, self.rate * -2, one]

    def is_stable(self, modes: Modes, factor: PolynomialFactor) -> bool:
        """Whether ``modes`` counts these roots of ``factor`` as stable."""
        for bits in ladder(growth=8):
            with precision(bits):
                root = self.rate.ball()
                if self.square is not None:
                    root += acb(0, self.square.ball().real.sqrt())
                if len(sides := {e.side < 0 for e in modes.meeting(root, factor)}) == 1:
                    return sides.pop()
        raise NoClosedFormError(_UNIDENTIFIED)


def split(field: Field, factor: PolynomialFactor) -> list[Piece]:
    """The real linear and quadratic factors, in radicals where those are short."""
    polynomial = coefficients(field, factor)
    degree = len(polynomial) - 1
    if degree == 1:
        return [Piece(-polynomial[0])]
    if degree == 2:
        return _quadratic(*polynomial[:2])
    if degree == 4 and factor.is_even:
        return _biquadratic(polynomial[0], polynomial[2])
    exact = factor.rational
    reason = f"the eigenvalues of A solve an equation of degree {degree}"
    if exact is None or degree > _MAX_DEGREE * (1 + factor.is_even):
        raise NoClosedFormError(reason)
    if exact.numer().height_bits() > _MAX_HEIGHT_BITS:
        raise NoClosedFormError(f"{reason} with long coefficients")
    with precision(field.bits):
        return [_algebraic(field, exact, root) for root in factor.roots() if not root.imag < 0]


def coefficients(field: Field, factor: PolynomialFactor) -> Polynomial:
    """``factor`` as a polynomial over ``field``."""
    if factor.coefficients is None:
        raise NoClosedFormError("the characteristic polynomial of A is too long to write")
    return [field(coefficient) for coefficient in factor.coefficients]


def _quadratic(constant: Element, linear: Element) -> list[Piece]:
    """The pieces of s² + linear · s + constant."""
    rate = linear / -2
    square = tidy(constant - rate * rate)
    if square.is_positive():
        return [Piece(rate, square)]
    root = square_root(-square)
    return [Piece(rate + root), Piece(rate - root)]


def _biquadratic(constant: Element, middle: Element) -> list[Piece]:
    """s⁴ + middle · s² + constant."""
    zero, discriminant = constant.field.zero, tidy(middle * middle - constant * 4)
    if discriminant.is_positive():
        root = square_root(discriminant)
        return _quadratic((middle - root) / 2, zero) + _quadratic((middle + root) / 2, zero)
    modulus = square_root(constant)
    modulus = modulus if modulus.is_positive() else -modulus
    width = square_root(modulus * 2 - middle)
    return _quadratic(modulus, width) + _quadratic(modulus, -width)


def _algebraic(field: Field, polynomial: fmpq_poly, root: acb) -> Piece:
    """The piece in real algebraic numbers, since SymPy is slow with complex ones."""
    if root.imag.is_zero():
        return Piece(_real_root(field, polynomial, root))
    x, y = fmpq_mpoly_ctx.get(("x", "y"), "lex").gens()

    def eliminated(other: fmpq_mpoly) -> fmpq_poly:
        """The polynomial in x that vanishes where both y and ``other`` are roots."""
        terms = list(enumerate(polynomial.coeffs()))
        left, right = (sum((c * z**k for k, c in terms), 0 * y) for z in (y, other))
        return univariate(left.resultant(right, "y"), 0)

    # (λ + λ̄)/2 and (λ − λ̄)/2 = iω are among the half sums and half differences of two roots.
    differences = eliminated(y + 2 * x).right_shift(polynomial.degree()).coeffs()[::2]
    squares = fmpq_poly([c * (-1) ** k for k, c in enumerate(differences)])
    rate = _real_root(field, eliminated(2 * x - y), acb(root.real))
    return Piece(rate, _real_root(field, squares, acb(root.imag * root.imag)))


def _real_root(field: Field, polynomial: fmpq_poly, ball: acb) -> Element:
    """The one real root of ``polynomial`` in ``ball``."""
    matches = [
        (factor, index)
        for factor, _ in polynomial.factor()[1]
        for index, root in enumerate(simple_roots(factor))
        if root.imag.is_zero() and root.overlaps(ball)
    ]
    if len(matches) != 1:
        raise NoClosedFormError(_UNIDENTIFIED)
    factor, index = matches[0]
    whole = [int(c) for c in reversed(factor.numer().coeffs())]
    return field(sp.rootof(sp.Poly(whole, sp.Symbol("x")), index, radicals=True))
