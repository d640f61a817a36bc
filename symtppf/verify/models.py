"""Taylor models: enclosures of numbers and matrices over a cell of the parameter (Lemma 1).

The cell is mapped to −1 ≤ t ≤ 1. A model holds a function f if for each t there are values cₖ in
its balls with f(t) = Σ cₖ tᵏ. Nothing is assumed of f itself, not even continuity.
"""

from collections.abc import Callable, Iterable
from functools import reduce
from math import factorial
from typing import TypeAlias

from flint import acb, acb_mat, acb_poly, arb, ctx, fmpq

from .reading import afford, require

UNIT = acb(arb(0, 1))  # holds every power of t
SQUARE = acb(arb(0, 1), arb(0, 1))  # holds the unit disc
EXACT = 10**9  # an order at which no term is dropped
_PIECES = 16  # of a cell, on each of which a divisor is bounded away from 0

Ball: TypeAlias = acb | acb_mat


class Model:
    """Σ terms[k] tᵏ. Terms past ``order`` are taken into the radius of the first."""

    def __init__(self, terms: Iterable[Ball], order: int = EXACT) -> None:
        self.terms, self.order = list(terms) or [acb(0)], order
        for term in self.terms[order + 1 :]:
            self.terms[0] = self.terms[0] + term * UNIT
        del self.terms[order + 1 :]

    def term(self, power: int) -> Ball:
        return self.terms[power] if power < len(self.terms) else self.terms[0] * 0

    def rows(self) -> int:
        return self.terms[0].nrows()

    def __add__(self, other: "Model") -> "Model":
        sums = [a + b for a, b in zip(self.terms, other.terms, strict=False)]
        rest = self.terms[len(sums) :] + other.terms[len(sums) :]
        return Model(sums + rest, min(self.order, other.order))

    def __neg__(self) -> "Model":
        return self * -1

    def __sub__(self, other: "Model") -> "Model":
        return self + -other

    def __mul__(self, other: "Model | Ball | arb | fmpq | int") -> "Model":
        if not isinstance(other, Model):
            return Model([term * other for term in self.terms], self.order)
        sums: dict[int, Ball] = {}
        for j, a in enumerate(self.terms):
            afford()
            for k, b in enumerate(other.terms, j):
                sums[k] = sums[k] + a * b if k in sums else a * b
        return Model(sums.values(), min(self.order, other.order))

    def transpose(self) -> "Model":
        return Model([term.transpose() for term in self.terms], self.order)

    def hull(self) -> Ball:
        """One ball for the whole cell."""
        return Model(self.terms, 0).terms[0]

    def least(self) -> arb:
        """A lower bound on the real part of a number."""
        return (self.terms[0].real - sum(abs(term.real) for term in self.terms[1:])).lower()

    def size(self) -> arb:
        """An upper bound on the modulus of a number."""
        return sum(map(abs, self.terms), arb(0)).upper()

    def entries(self) -> list["Model"]:
        """The entries of a matrix, row by row."""
        columns = zip(*(term.entries() for term in self.terms), strict=True)
        return [Model(column, self.order) for column in columns]

    def is_zero(self) -> bool:
        return self.hull().is_zero()

    def is_real(self) -> bool:
        return all(term.imag.is_zero() for term in self.terms)


def constant(value: acb | arb | fmpq | int) -> Model:
    return Model([acb(value)])


def identity(size: int) -> Model:
    afford(size**3)
    return Model([acb_mat(size, size, 1)])


def matrix(rows: int, entries: list[Model]) -> Model:
    """The matrix with these entries, row by row."""
    powers = range(max(len(entry.terms) for entry in entries))
    terms = (acb_mat(rows, len(entries) // rows, [e.term(k) for e in entries]) for k in powers)
    return Model(terms, min(entry.order for entry in entries))


def frobenius(ball: acb_mat) -> arb:
    """A ball around an upper bound on the Frobenius norm."""
    return sum((entry.abs_upper() ** 2 for entry in ball.entries()), arb(0)).sqrt()


def quotient(top: Model, bottom: Model, order: int = EXACT) -> Model:
    """Lemma 1(b): any polynomial q differs from top/bottom by (top − q bottom)/bottom."""
    order = min(order, top.order, bottom.order)
    if len(bottom.terms) == 1:
        return Model(top.terms, order) * (1 / bottom.terms[0])
    series: list[Ball] = []
    for power in range(order + 1):
        known = (series[power - j] * bottom.term(j) for j in range(1, power + 1))
        series.append((reduce(lambda a, b: a - b, known, top.term(power)) / bottom.terms[0]).mid())
    residual = Model(top.terms) - Model(series) * Model(bottom.terms)
    lines = (acb_poly([fmpq(k, _PIECES), fmpq(1, _PIECES)]) for k in range(1 - _PIECES, _PIECES, 2))
    pieces = (Model(acb_poly(bottom.terms)(line).coeffs()) for line in lines)
    inverse = reduce(acb.union, (1 / piece.hull() for piece in pieces))
    return Model([series[0] + residual.hull() * inverse, *series[1:]], order)


def _composed(x: Model, coefficient: Callable[[acb, int], acb]) -> Model:
    """Lemma 1(c): f(x), where f is analytic on the hull of x and has these Taylor coefficients."""
    if len(x.terms) == 1:
        return Model([coefficient(x.terms[0], 0)], x.order)
    center, result = x.terms[0].mid(), constant(coefficient(x.hull(), x.order + 1))
    for power in range(x.order, -1, -1):
        result = result * (x - constant(center)) + constant(coefficient(center, power))
    return result


def exp(x: Model) -> Model:
    return _composed(x, lambda z, k: z.exp() / factorial(k))


def sin(x: Model, quarters: int = 0) -> Model:
    """sin(x + quarters π/2)."""
    cycle = acb.sin, acb.cos, lambda z: -z.sin(), lambda z: -z.cos()
    return _composed(x, lambda z, k: cycle[(k + quarters) % 4](z) / factorial(k))


def log(x: Model) -> Model:
    if not x.hull().log(analytic=True).is_finite():  # Taylor's theorem fails at the branch cut.
        return constant(x.hull().log())
    return _composed(x, lambda z, k: -((-1 / z) ** k) / k if k else z.log())


def matrix_exp(x: Model) -> Model:
    """Lemma 1(d): scale the matrix to a norm below 2⁻⁸, sum the series, and square."""
    size, norm = x.rows(), frobenius(x.hull())
    halvings = 8 + sum(not norm < 2**k for k in range(60))
    require(norm < 2**59, "a matrix is too large for its exponential")
    afford(size**3 * ctx.prec // 8)
    if len(x.terms) == 1:
        return Model([x.terms[0].exp()], x.order)
    count = ctx.prec // 8
    rest = (UNIT if all(e.is_real() for e in x.entries()) else SQUARE) * fmpq(2, 256**count)
    result = identity(size)
    for power in range(count - 1, 0, -1):
        result = result * x * fmpq(1, power << halvings) + identity(size)
    result += Model([acb_mat(size, size, [rest] * size**2)])
    for _ in range(halvings):
        result *= result
    return result
