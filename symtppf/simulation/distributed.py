"""Distributed delays: equations divided by the polynomial that their formula was multiplied by.

With pₖ = d·qₖ + rₖ, a row Σ pₖ(s) e^(−sτₖ)/d(s) is Σ qₖ(s) e^(−sτₖ) plus the transform of a kernel
that ends at the longest delay. Integrating over the stored solution, and not the equation with d,
keeps the roots of d out: rounding would excite them, and nothing would damp them.
"""

from dataclasses import dataclass
from typing import NamedTuple

from flint import acb, acb_mat, acb_poly

from symtppf.arithmetic.balls import to_ball
from symtppf.errors import InputError
from symtppf.model.description import System
from symtppf.simulation.rows import Place, Rows, is_zero, rows_of

# The polynomials of one entry of a matrix, by their delay.
_Entry = dict[float, acb_poly]


class Integrals(NamedTuple):
    """w = ``picks`` ξ, where ξ′ = ``rate`` ξ + Σ Mₖ x(t − τₖ) with the ``jumps`` Mₖ by delay."""

    picks: acb_mat
    rate: acb_mat
    jumps: dict[float, acb_mat]


@dataclass(frozen=True)
class _Row:
    """The equation of that ``index``, and the monic factor of the divisor that is its own."""

    index: int
    entries: list[_Entry]
    divisor: acb_poly


def row_divisors(rows: Rows, divisor: System | None) -> list[acb_poly]:
    """For each row, the largest monic factor of ``divisor`` that divides it."""
    if divisor is None:
        return [acb_poly([1])] * rows.size
    monic = _monic(_polynomials(rows_of(divisor), 0)[0][0.0])
    found, product = [], acb_poly([1])
    for index in range(rows.size):
        common = monic
        for entry in _polynomials(rows, index):
            common = _common_factor(common, _remainder(entry, monic, rows))
        found.append(common)
        product *= common
    if _trimmed(product - monic).length():
        raise InputError(
            "simulate cannot tell which equations the denominators of this matrix belong to; "
            "give its determinant as one formula, or write each integral within one entry"
        )
    return found


def divided(rows: Rows, divisors: list[acb_poly]) -> tuple[Rows, Integrals]:
    """The left side of each row over its divisor, with a new unknown w for each integral.

    The equation of each w is left as w = 0, to which the caller adds the integral.
    """
    parts = [_Row(index, _polynomials(rows, index), own) for index, own in enumerate(divisors)]
    integrals = [part for part in parts if part.divisor.degree()]
    size, length = rows.size + len(integrals), sum(part.divisor.degree() for part in integrals)
    terms = {Place(0.0, 0): acb_mat(size, size)}
    for part in parts:
        for column, entry in enumerate(part.entries):
            for lag, polynomial in entry.items():
                for order, value in enumerate(divmod(polynomial, part.divisor)[0].coeffs()):
                    matrix = terms.setdefault(Place(lag, order), acb_mat(size, size))
                    matrix[part.index, column] = value

    found, first = Integrals(acb_mat(size, length), acb_mat(length, length), {}), 0
    for own, part in enumerate(integrals, rows.size):
        terms[Place(0.0, 0)][part.index, own] = terms[Place(0.0, 0)][own, own] = 1
        _add_integral(found, part, own, first)
        first += part.divisor.degree()
    source = rows.source.tolist() + [[0] * rows.source.ncols()] * len(integrals)
    return Rows(terms, rows.delays, acb_mat(source)), found


def _add_integral(found: Integrals, part: _Row, own: int, first: int) -> None:
    """With C for the product by s modulo d, r(s)/d(s) is the last entry of (s − C)⁻¹ r."""
    found.picks[own, first + part.divisor.degree() - 1] = 1
    for i, row in enumerate(_companion(part.divisor).tolist()):
        for j, value in enumerate(row):
            found.rate[first + i, first + j] = value
    shape = found.picks.ncols(), found.picks.nrows()
    for column, entry in enumerate(part.entries):
        for lag, polynomial in entry.items():
            for i, value in enumerate(divmod(polynomial, part.divisor)[1].coeffs()):
                if not is_zero(value):
                    found.jumps.setdefault(lag, acb_mat(*shape))[first + i, column] = value


def _polynomials(rows: Rows, index: int) -> list[_Entry]:
    entries: list[_Entry] = [{} for _ in range(rows.size)]
    for (lag, order), matrix in rows.terms.items():
        for column, entry in enumerate(entries):
            if not is_zero(value := matrix[index, column]):
                entry[lag] = entry.get(lag, acb_poly()) + acb_poly([0] * order + [value])
    return entries


def _remainder(entry: _Entry, divisor: acb_poly, rows: Rows) -> acb_poly:
    """The polynomial of lower degree that agrees with ``entry`` at the roots of ``divisor``."""
    total, companion = acb_poly(), _companion(divisor)
    for lag, polynomial in entry.items():
        flow = (companion * -to_ball(rows.delays[lag])).exp()
        total += polynomial * acb_poly([row[0] for row in flow.tolist()])
    return _trimmed(divmod(total, divisor)[1])


def _common_factor(monic: acb_poly, other: acb_poly) -> acb_poly:
    """Euclid's algorithm."""
    while other.length():
        monic, other = _monic(other), _trimmed(divmod(monic, _monic(other))[1])
    return monic


def _companion(monic: acb_poly) -> acb_mat:
    degree = monic.degree()
    matrix = acb_mat(degree, degree)
    for row in range(degree):
        matrix[row, degree - 1] = -monic[row]
        if row:
            matrix[row, row - 1] = 1
    return matrix


def _monic(polynomial: acb_poly) -> acb_poly:
    *lower, top = polynomial.coeffs()
    return acb_poly([*(value / top for value in lower), 1])


def _trimmed(polynomial: acb_poly) -> acb_poly:
    return acb_poly([acb(0) if is_zero(value) else value for value in polynomial.coeffs()])
