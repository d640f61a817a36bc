"""Polynomials in one variable, and matrices, whose entries are exact `Element`s.

A polynomial is the list of its coefficients from the constant up, and is never empty.
A matrix is a NumPy array of objects.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import zip_longest

import numpy as np
from flint import fmpq_mpoly

from symtppf.errors import NoClosedFormError
from symtppf.model.matrix import ExactMatrix
from symtppf.symbolic.field import Element, Field
from symtppf.symbolic.ring import ONE, RING, ZERO, coefficients_in

Polynomial = list[Element]


def plus(left: Polynomial, right: Polynomial) -> Polynomial:
    """The sum of two polynomials."""
    return [a + b for a, b in zip_longest(left, right, fillvalue=left[0].field.zero)]


def scaled(polynomial: Polynomial, factor: Element | int) -> Polynomial:
    """A polynomial times a constant."""
    return [coefficient * factor for coefficient in polynomial]


def times(left: Polynomial, right: Polynomial, modulus: Polynomial | None = None) -> Polynomial:
    """The product of two polynomials, or its remainder by a monic ``modulus``."""
    result = [left[0].field.zero] * (len(left) + len(right) - 1)
    for i, a in enumerate(left):
        for j, b in enumerate(right if a else ()):
            result[i + j] += a * b
    return divide(result, modulus)[1] if modulus else result


def product(field: Field, factors: Iterable[tuple[Polynomial, int]]) -> Polynomial:
    """The product of polynomials, each with its multiplicity."""
    return reduce(times, (p for p, count in factors for _ in range(count)), [field.one])


def divide(polynomial: Polynomial, monic: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The quotient and the remainder."""
    rest, quotient, zero = list(polynomial), [], [monic[0].field.zero]
    while len(rest) >= len(monic):
        quotient.append(lead := rest.pop())
        for k, coefficient in enumerate(monic[:-1] if lead else (), len(rest) + 1 - len(monic)):
            rest[k] -= lead * coefficient
    return quotient[::-1] or zero, rest or zero


def derivative(polynomial: Polynomial) -> Polynomial:
    """The derivative of a polynomial."""
    return [c * k for k, c in enumerate(polynomial)][1:] or [polynomial[0].field.zero]


def compose(outer: Polynomial, inner: Polynomial, modulus: Polynomial | None = None) -> Polynomial:
    """outer(inner(x)) by Horner's rule, or its remainder by a monic ``modulus``."""
    result = outer[-1:]
    for coefficient in outer[-2::-1]:
        result = plus(times(result, inner, modulus), [coefficient])
    return result


def euclid(polynomial: Polynomial, monic: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The monic gcd, and the u with u · polynomial ≡ gcd: the inverse, if they are coprime."""
    field = monic[0].field
    last, rest = monic, divide(polynomial, monic)[1]
    before, cofactor = [field.zero], [field.one]
    while True:
        while rest and rest[-1].vanishes():
            rest = rest[:-1]
        if not rest:
            return last, before
        scale = field.inverse(rest[-1])
        rest, cofactor = [*scaled(rest[:-1], scale), field.one], scaled(cofactor, scale)
        quotient, remainder = divide(last, rest)
        last, rest = rest, remainder
        before, cofactor = cofactor, plus(before, scaled(times(quotient, cofactor), -1))


def each(function: Callable[[Element], Element], matrix: np.ndarray) -> np.ndarray:
    """``function`` of every entry."""
    return np.fromiter(map(function, matrix.flat), dtype=object).reshape(matrix.shape)


def converted(field: Field, matrix: ExactMatrix) -> np.ndarray:
    """An `ExactMatrix` as a matrix of elements."""
    return np.fromiter(map(field, matrix.entries), dtype=object).reshape(matrix.shape)


def identity(field: Field, size: int) -> np.ndarray:
    """The identity matrix."""
    return np.where(np.eye(size, dtype=bool), np.array(field.one), np.array(field.zero))


def dot(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """The matrix product, at the cost of the entries that are not zero."""
    result = np.full((len(left), right.shape[1]), left.flat[0].field.zero)
    rows = [[(j, b) for j, b in enumerate(row) if b] for row in right]
    for i, k in zip(*np.nonzero(left), strict=True):
        for j, b in rows[k]:
            result[i, j] += left[i, k] * b
    return result


def powers(matrix: np.ndarray, start: np.ndarray, count: int) -> list[np.ndarray]:
    """start, matrix · start, matrix² · start and so on: ``count`` of them."""
    result = [start]
    while len(result) < count:
        result.append(dot(matrix, result[-1]))
    return result


def combine(weights: Sequence[Element], matrices: Sequence[np.ndarray]) -> np.ndarray:
    """Σ weights[k] · matrices[k], as far as both lists go."""
    result = np.full(matrices[0].shape, weights[0].field.zero)
    for weight, matrix in zip(weights, matrices, strict=False):
        for index in zip(*np.nonzero(matrix), strict=True) if weight else ():
            result[index] += weight * matrix[index]
    return result


def apply(polynomial: Polynomial, matrix: np.ndarray, start: np.ndarray) -> np.ndarray:
    """polynomial(matrix) · start."""
    return combine(polynomial, powers(matrix, start, len(polynomial)))


def row_basis(rows: Iterable[Polynomial], rank: int) -> np.ndarray:
    """A reduced basis for the span of ``rows``, of which no more are taken than ``rank`` needs."""
    basis: dict[int, Polynomial] = {}
    for row in rows:
        for column, other in basis.items():
            row = plus(row, scaled(other, -row[column]))
        sizes = sorted((len(entry.num) + len(entry.den), j) for j, entry in enumerate(row))
        pivot = next((j for _, j in sizes if not row[j].vanishes()), None)
        if pivot is not None:
            row = scaled(row, row[pivot].field.inverse(row[pivot]))
            basis = {j: plus(other, scaled(row, -other[pivot])) for j, other in basis.items()}
            basis[pivot] = row
        if len(basis) == rank:
            break
    return np.array(list(basis.values()), dtype=object)


def common_denominator(entries: Iterable[Element]) -> fmpq_mpoly:
    """The least common multiple of the denominators."""
    return reduce(lambda a, e: a if e.den is ONE else a * (e.den / a.gcd(e.den)), entries, ONE)


def solve(matrix: np.ndarray, right: np.ndarray) -> np.ndarray:
    """matrix⁻¹ · right, one decoupled block at a time."""
    linked = matrix.astype(bool) | matrix.T.astype(bool) | np.eye(len(matrix), dtype=bool)
    for _ in range(len(matrix).bit_length()):  # Each squaring doubles the length of the paths.
        linked = linked @ linked
    result = right.copy()
    for block in {tuple(np.flatnonzero(row)): None for row in linked}:
        result[list(block)] = _eliminate(matrix[np.ix_(block, block)], right[list(block)])
    return result


def _eliminate(matrix: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Bareiss's fraction-free elimination. It ignores the relations, so its divisions are exact."""
    field, size = matrix[0, 0].field, len(matrix)
    rows = [_primitive(row) for row in np.hstack([matrix, right])]
    product, last = field.times, ONE
    for k in range(size):
        # The shortest pivot keeps the entries short.
        choices = (i for i in range(k, size) if not rows[i][k].is_zero())
        best = min(choices, key=lambda i: len(rows[i][k]), default=None)
        if best is None:
            raise NoClosedFormError("the formula would divide by zero")
        rows[k], rows[best] = rows[best], rows[k]
        top = rows[k]
        for row in rows[k + 1 :]:
            for j in range(k + 1, len(row)):
                if not (row[j].is_zero() and (row[k].is_zero() or top[j].is_zero())):
                    row[j] = (product(top[k], row[j]) - product(row[k], top[j])) / last
        last = top[k]
    if field.fraction(last, ONE).vanishes():
        raise NoClosedFormError("the formula would divide by zero")
    result = np.full(right.shape, field.zero)
    for column in range(right.shape[1]):
        found: dict[int, fmpq_mpoly] = {}
        for i in reversed(range(size)):
            known = (product(rows[i][j], x) for j, x in found.items() if not x.is_zero())
            found[i] = (product(last, rows[i][size + column]) - sum(known)) / rows[i][i]
            entry = field.cancelled(found[i], last)
            result[i, column] = field.fraction(entry.num, entry.den)
    return result


def _primitive(row: np.ndarray) -> list[fmpq_mpoly]:
    """The same equation with polynomial coefficients that share no factor."""
    denominator = common_denominator(row)
    entries = [e.field.times(e.num, denominator / e.den) for e in row]
    common = reduce(fmpq_mpoly.gcd, sorted(entries, key=len))
    return entries if common.is_zero() else [entry / common for entry in entries]


def characteristic_factors(matrix: np.ndarray) -> list[tuple[Polynomial, int]]:
    """The monic factors of det(xI − matrix), with multiplicities, by Berkowitz's method."""
    field, denominator = matrix[0, 0].field, common_denominator(matrix.flat)
    rows = [[entry.num * (denominator / entry.den) for entry in row] for row in matrix]

    def inner(left: Sequence[fmpq_mpoly], right: Sequence[fmpq_mpoly]) -> fmpq_mpoly:
        pairs = zip(left, right, strict=False)
        return sum((field.times(a, b) for a, b in pairs if a and b), ZERO)

    coefficients = [ONE]
    for k, row in enumerate(rows):
        column, toeplitz = [above[k] for above in rows[:k]], [ONE, -row[k]]
        for _ in range(k):
            toeplitz.append(-inner(row, column))
            column = [inner(above, column) for above in rows[:k]]
        coefficients = [inner(coefficients, toeplitz[i::-1]) for i in range(k + 2)]
    whole = reduce(lambda total, c: total * denominator * RING.gen(0) + c, coefficients)
    return [
        (_monic(field, part), count * again)
        for factor, count in whole.factor()[1]
        for part, again in field.fraction(factor, ONE).num.factor()[1]
        if part.degrees()[0]
    ]


def _monic(field: Field, polynomial: fmpq_mpoly) -> Polynomial:
    """A polynomial of the ring, read as one in slot 0 and divided by its leading coefficient."""
    *lower, lead = (Element(field, c) for c in coefficients_in(polynomial, 0))
    return [*scaled(lower, field.inverse(lead)), field.one]
