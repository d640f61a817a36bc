"""A square matrix of formulas as one of quasi-polynomials, and the roots that this adds."""

import math
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import sympy as sp
from flint import acb, acb_mat, fmpq_mpoly

from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.errors import InputError
from symtppf.model.clearing import cleared
from symtppf.model.identities import is_nonzero, sample
from symtppf.model.quasi import ONE, DelayPolynomial, advanced_by, least_delay
from symtppf.model.quotients import Quotient, Ring, lowest_terms
from symtppf.model.removable import ball_at

# A point of no special kind, at which a determinant that is not always 0 is unlikely to be.
_SOME_POINT = complex(1 / math.e, math.sqrt(2))

Rows = tuple[tuple[DelayPolynomial, ...], ...]


class Entire(NamedTuple):
    """The function det(``rows``)/``divisor``, which has no pole. The divisor is a polynomial."""

    rows: Rows
    divisor: DelayPolynomial


def without_poles(trees: Sequence[Sequence[sp.Expr]]) -> Entire:
    """A function with just the zeros of the determinant of ``trees``."""
    ring = Ring(tree for row in trees for tree in row)
    tops, bottoms = zip(*(_over_one_bar(ring, row) for row in trees), strict=True)
    scales = [ring.constant_part(bottom) for bottom in bottoms]
    rows = [[ring.quasi(top, k) for top in row] for row, k in zip(tops, scales, strict=True)]
    bottom = reduce(ring.product, bottoms)
    divisor = ONE
    if ring.has_delay(bottom) or bottom.degrees()[0] or not _is_regular(rows):
        top = ring.determinant(tops)
        if not ring.quasi(top).merged():
            raise InputError("it is 0 everywhere, so every number would be a root")
        numerator, _, divisor = cleared(ring, lowest_terms(top, bottom))
        if len(rows) == 1 or ring.has_delay(bottom):
            rows = [[numerator]]
        else:
            shared = ring.polynomial_part(top.gcd(bottom))
            divisor *= ring.quasi(shared, ring.constant_part(shared))
    if not ring.quasi(bottom).merged():
        raise InputError("it divides by zero")
    return Entire(tuple(map(_least_delayed, rows)), divisor)


def _over_one_bar(ring: Ring, row: Sequence[sp.Expr]) -> tuple[list[fmpq_mpoly], fmpq_mpoly]:
    """The numerators of a row over their least common denominator, and that."""
    entries: list[Quotient] = [ring.quotient(tree) for tree in row]
    common = ring.one
    for _, bottom in entries:
        common = ring.product(common, bottom / common.gcd(bottom))
    return [ring.product(top, common / bottom) for top, bottom in entries], common


def _least_delayed(row: Sequence[DelayPolynomial]) -> tuple[DelayPolynomial, ...]:
    """The row without the delay that all its terms have."""
    terms = (term._replace(coefficient=sp.S.One) for entry in row for term in entry.monomials)
    return tuple(advanced_by(row, least_delay(DelayPolynomial(terms))))


def _is_regular(rows: Sequence[Sequence[DelayPolynomial]]) -> bool:
    """Whether balls show that the determinant is not 0 everywhere."""
    parameters = {p for row in rows for entry in row for p in entry.domain.parameters}
    with precision(2 * LOW_BITS):
        values, s = sample(parameters), acb(_SOME_POINT)
        return is_nonzero(acb_mat([[ball_at(f, s, values) for f in row] for row in rows]).det())
