"""Proved eigenvalues of a block of a Laplacian, from its exact characteristic polynomial.

The polynomial is factored over the integers, which gives the multiplicities. A linear factor gives
a rational eigenvalue. The roots of the others are isolated in balls, and refined when asked for.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import islice

import sympy as sp
from flint import acb, arb, fmpq_mat, fmpz_mat, fmpz_poly, nmod_mat, nmod_poly

from symtppf.arithmetic.ball_tools import square
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.newton import newton_in_balls
from symtppf.arithmetic.polynomial_roots import simple_roots
from symtppf.arithmetic.precision import GUARD_BITS, current_bits, precision
from symtppf.arithmetic.rationals import to_fmpq
from symtppf.errors import NoAnswerError
from symtppf.network.weights import Weights

# A prime that fits a machine word, and is so large that it hardly divides a number by chance.
_PRIME = 2**50 - 27
# An eigenvalue is first enclosed to more bits than the double that it is rounded to.
FIRST_BITS = 80
# Each of Newton's steps doubles the digits, so an iteration that needs more has failed.
_MAX_STEPS = 64


@dataclass(frozen=True)
class KnownEigenvalue:
    """An eigenvalue that is known as a real SymPy number."""

    value: sp.Expr

    def ball(self) -> acb:
        """The eigenvalue at the current precision."""
        with precision(2 * current_bits()):  # A constant keeps at least half of the bits.
            return acb(to_ball(self.value).real)


@dataclass(frozen=True)
class AlgebraicEigenvalue:
    """One root of an irreducible integer polynomial, by its place in `isolated_roots`."""

    coefficients: tuple[int, ...]
    index: int

    def ball(self) -> acb:
        """The root, with its real part to the current precision."""
        return _refined(self, current_bits())

    def first_ball(self) -> acb:
        """The ball that isolates it. That of a complex root does not meet the real axis."""
        return isolated_roots(self.coefficients)[self.index]


ExactEigenvalue = KnownEigenvalue | AlgebraicEigenvalue


def _integer_matrix(block: Weights) -> tuple[fmpz_mat, int] | None:
    """The block as a numerator and a denominator, or None if a weight is irrational."""
    weights = block.expressions()
    if not all(weight.is_Rational for weight in weights):
        return None
    matrix = fmpq_mat(block.size, block.size)
    rows, columns = block.rows.tolist(), block.columns.tolist()
    for row, column, entry in zip(rows, columns, map(to_fmpq, weights), strict=True):
        matrix[row, row] += entry
        if column < block.size:
            matrix[row, column] = -entry
    numerator, denominator = matrix.numer_denom()
    return numerator, int(denominator)


def polynomial(block: Weights) -> fmpz_poly | None:
    """The characteristic polynomial without its root 0, or None if a weight is irrational."""
    if (scaled := _integer_matrix(block)) is None:
        return None
    result = scaled[0].charpoly()(fmpz_poly([0, scaled[1]]))
    return result if result[0] else fmpz_poly(result.coeffs()[1:])


def rational_roots(
    block: Weights, guesses: list[tuple[float, int]]
) -> list[KnownEigenvalue | None]:
    """For each guess of a value and a multiplicity, the rational eigenvalue that fits, or None.

    The multiplicity is tested modulo one large prime: strong evidence, but not a proof.
    """
    if not guesses or (scaled := _integer_matrix(block)) is None:
        return [None] * len(guesses)
    characteristic = nmod_mat(scaled[0], _PRIME).charpoly()
    found: list[KnownEigenvalue | None] = []
    for value, multiplicity in guesses:
        root = round(Fraction(value) * scaled[1])
        factor = nmod_poly([-root % _PRIME, 1], _PRIME) ** multiplicity
        quotient, remainder = divmod(characteristic, factor)
        fits = remainder == 0 and quotient(root % _PRIME) != 0
        found.append(KnownEigenvalue(sp.Rational(root, scaled[1])) if fits else None)
    return found


def roots(characteristic: fmpz_poly) -> list[tuple[ExactEigenvalue, int]]:
    """The distinct roots with their multiplicities. Equal roots of two blocks compare equal."""
    found: list[tuple[ExactEigenvalue, int]] = []
    for factor, multiplicity in characteristic.factor()[1]:
        terms = tuple(int(c) for c in factor.coeffs())
        if factor.degree() == 1:
            found.append((KnownEigenvalue(sp.Rational(-terms[0], terms[1])), multiplicity))
        else:
            found += [(AlgebraicEigenvalue(terms, k), multiplicity) for k in range(factor.degree())]
    return found


@lru_cache(maxsize=1024)
def isolated_roots(coefficients: tuple[int, ...]) -> list[acb]:
    """Disjoint balls around all roots. A real root has an imaginary part of exactly 0."""
    with precision(FIRST_BITS):
        return simple_roots(fmpz_poly(list(coefficients)))


@lru_cache(maxsize=1024)
def _refined(root: AlgebraicEigenvalue, bits: int) -> acb:
    """Newton's method. Some root lies within degree·|p/p′|, and the others' balls say which."""
    function = fmpz_poly(list(root.coefficients))
    slope, others = function.derivative(), list(isolated_roots(root.coefficients))
    start = others.pop(root.index)
    iterates = newton_in_balls(lambda point, _: (function(point), slope(point)), start.mid())
    with precision(bits + GUARD_BITS + 2 * function.height_bits() + 4 * function.degree()):
        for point, _, step in islice(iterates, _MAX_STEPS):
            radius = (function.degree() * abs(step)).upper()
            ball = square(point, radius)
            is_accurate = radius < abs(point.real) * arb(2) ** (-bits - 4)
            if is_accurate and not any(map(ball.overlaps, others)):
                return acb(ball.real) if start.imag.is_zero() else ball
    raise NoAnswerError(
        f"the Laplacian's eigenvalue near {complex(start):.6g} could not be told from its "
        "neighbours; round the weights to fewer digits"
    )
