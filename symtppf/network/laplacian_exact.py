"""Proved eigenvalues of a block of a Laplacian, from its exact characteristic polynomial."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import sympy as sp
from flint import acb, arb, fmpq, fmpq_mat, fmpz_mat, fmpz_poly, nmod_mat, nmod_poly

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.polynomial_roots import simple_roots
from symtppf.arithmetic.precision import current_bits, precision
from symtppf.errors import NoAnswerError
from symtppf.network.weights import Weights

_PRIME = 2**50 - 27


@dataclass(frozen=True)
class KnownEigenvalue:
    """An eigenvalue that is known as a real SymPy number."""

    value: sp.Expr

    def ball(self) -> acb:
        """The eigenvalue at the current precision."""
        bits = current_bits()
        with precision(2 * bits):
            return acb(to_ball(self.value).real)


@dataclass(frozen=True)
class AlgebraicEigenvalue:
    """One root of an irreducible integer polynomial, by its place in `isolated_roots`."""

    coefficients: tuple[int, ...]
    index: int

    def ball(self) -> acb:
        """The root, with its real part to the current precision."""
        return _refined(self, current_bits())


def _integer_matrix(block: Weights) -> tuple[fmpz_mat, int] | None:
    """The block as a numerator and a denominator, or None if a weight is irrational."""
    weights = block.expressions()
    if not all(weight.is_Rational for weight in weights):
        return None
    matrix = fmpq_mat(block.size, block.size)
    for row, column, weight in zip(
        block.rows.tolist(), block.columns.tolist(), weights, strict=True
    ):
        entry = fmpq(int(weight.p), int(weight.q))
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


def roots(characteristic: fmpz_poly) -> list[tuple[KnownEigenvalue | AlgebraicEigenvalue, int]]:
    """The distinct roots with their multiplicities. Equal roots of two blocks compare equal."""
    found: list[tuple[KnownEigenvalue | AlgebraicEigenvalue, int]] = []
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
    with precision(80):
        return simple_roots(fmpz_poly(list(coefficients)))


@lru_cache(maxsize=1024)
def _refined(root: AlgebraicEigenvalue, bits: int) -> acb:
    """Newton's method. Some root lies within degree·|p/p′|, and the others' balls say which."""
    function = fmpz_poly(list(root.coefficients))
    slope, others = function.derivative(), list(isolated_roots(root.coefficients))
    start = others.pop(root.index)
    point = start.mid()
    with precision(bits + 64 + 2 * function.height_bits() + 4 * function.degree()):
        for _ in range(64):
            step = function(point) / slope(point)
            radius = (function.degree() * abs(step)).upper()
            if radius < abs(point.real) * arb(2) ** (-bits - 4):
                error = arb(0, radius)
                ball = point + acb(error, error)
                if not any(ball.overlaps(other) for other in others):
                    return acb(ball.real) if start.imag.is_zero() else ball
            point = (point - step).mid()
    raise NoAnswerError(
        f"the Laplacian's eigenvalue near {complex(start):.6g} could not be told from its "
        "neighbours; round the weights to fewer digits"
    )
