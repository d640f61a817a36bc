"""Writes det Δ out exactly, for a system with a mass matrix or with derivatives in its terms.

Whether such a system is retarded, neutral or advanced depends on which coefficients vanish, and
balls cannot tell that. So the determinant is taken over the polynomials in s, in zₖ = exp(−s τₖ)
for each delay as it was written, and in whatever else the entries hold.
"""

from functools import lru_cache

import numpy as np
import sympy as sp
from flint import acb, acb_poly, fmpq_mpoly

from symtppf._cached import cached_property
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.constants import sign
from symtppf.arithmetic.kernel import bounded_values
from symtppf.arithmetic.zero import is_zero
from symtppf.errors import InputError
from symtppf.model.computed import Columns, Values
from symtppf.model.description import System, Term
from symtppf.model.matrix import ExactMatrix
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.function.delay_ring import DelayRing, Parts
from symtppf.spectrum.function.exact_determinant import determinant
from symtppf.spectrum.function.expansion import Powers, Spelling, total_delay


class FormulaExpansion:
    """One factor of det Δ, whose coefficients are formulas in the parameters."""

    def __init__(self, ring: DelayRing, polynomial: fmpq_mpoly) -> None:
        self._ring, self._polynomial = ring, polynomial
        self._delays = tuple(delay.length for delay in ring.delays)
        self.degree = int(polynomial.degrees()[0])

    @cached_property
    def _parts(self) -> Parts:
        return self._ring.parts(self._polynomial)

    @property
    def has_roots(self) -> bool:
        """False for a single term without s, such as exp(−s)."""
        products = {key[: 1 + len(self._delays)] for key in self._polynomial.monoms()}
        return self.degree > 0 or len(products) > 1

    @property
    def has_fixed_top(self) -> bool:
        """Whether the terms with the highest power of s are the same for all parameters."""
        tops = ((powers, row) for powers, row in self._parts.items() if len(row) > self.degree)
        parts = (part for key, row in tops for part in (total_delay(key, self._delays), row[-1]))
        return not any(part.free_symbols for part in parts)

    @cached_property
    def top_factors(self) -> list["FormulaExpansion"]:
        """The distinct factors of the coefficient of the highest power of s."""
        terms = self._polynomial.terms()
        top = {(0, *key[1:]): number for key, number in terms if key[0] == self.degree}
        factors = self._ring.factors(self._polynomial.context().from_dict(top))
        return [FormulaExpansion(self._ring, factor) for factor, _ in factors]

    @cached_property
    def hidden_factors(self) -> list[tuple["FormulaExpansion", int]]:
        """Any factors, with their powers, that show only once the delays' values are used.

        A product that was multiplied out has terms with the sums of its factors' delays. Left in
        one piece, a factor without s would give roots that cannot be told from their chain's limit.
        """
        if _is_retarded(self._ring, self._polynomial):
            return []
        if (related := self._ring.with_relations(self._polynomial)) is None:
            return []
        ring, polynomial = related
        factors = ring.factors(polynomial)
        if sum(len(factor) - 1 for factor, _ in factors) > len(polynomial):
            return []  # Such as 1 − z out of 1 − z¹⁰⁰⁰, which leaves a thousand terms.
        expansions = [(FormulaExpansion(ring, factor), power) for factor, power in factors]
        expansions = [pair for pair in expansions if pair[0].has_roots]
        return expansions if sum(power for _, power in expansions) > 1 else []

    def spelling(self, as_written: bool) -> Spelling:
        """The terms, one for each total delay or one for each product of delays as written."""
        return self._written if as_written else self._merged[0]

    @cached_property
    def _written(self) -> Spelling:
        totals = [total_delay(powers, self._delays) for powers in self._parts]
        return _spelled(totals, list(map(_trimmed, self._parts.values())), tuple(self._parts))

    @cached_property
    def _merged(self) -> tuple[Spelling, list[list[sp.Expr]]]:
        sums: dict[sp.Expr, list[sp.Expr]] = {sp.S.Zero: []}
        for powers, row in self._parts.items():
            total = total_delay(powers, self._delays)
            if not (total.is_Rational and all(other.is_Rational for other in sums)):
                total = next((other for other in sums if _vanishes(other - total)), total)
            known = sums.setdefault(total, [])
            known += [sp.S.Zero] * (len(row) - len(known))
            known[: len(row)] = map(sp.Add, known, row)
        rows = {total: row for total, whole in sums.items() if (row := _trimmed(whole))}
        return _spelled(list(rows), list(rows.values()), None), list(rows.values())

    def in_floats(self, columns: Columns, points: int, real: bool) -> Batch | None:
        """A row for each point. None unless the undelayed term has the highest degree, above 0."""
        spelling, rows = self._merged
        length = max(map(len, rows), default=0)
        if length < 2 or spelling.delays[0] != 0 or len(rows[0]) < length:
            return None
        padded = (c for row in rows for c in (*row, *[sp.S.Zero] * (length - len(row))))
        coefficients = bounded_values(padded, columns, points).reshaped(points, len(rows), length)
        if rows[0][-1] != 1:
            coefficients = coefficients / coefficients[:, :1, -1:]
        return Batch.build(coefficients, bounded_values(spelling.delays, columns, points), real)


def _spelled(
    totals: list[sp.Expr], rows: list[list[sp.Expr]], powers: tuple[Powers, ...] | None
) -> Spelling:
    def polynomials(values: Values) -> list[acb_poly]:
        return [acb_poly([to_ball(c, values) if c else acb(0) for c in row]) for row in rows]

    return Spelling(tuple(totals), polynomials, powers)


def _trimmed(row: list[sp.Expr]) -> list[sp.Expr]:
    """``row`` without the zeros at its end."""
    while row and _vanishes(row[-1]):
        row = row[:-1]
    return row


def _vanishes(formula: sp.Expr) -> bool:
    """Whether it is 0 for all parameters. For a constant, InputError if that cannot be told."""
    if formula.is_Rational:
        return formula == 0
    if formula.free_symbols:
        return is_zero(formula)
    return sign(sp.Abs(formula, evaluate=False)) == 0


@lru_cache(maxsize=8)
def formula_factors(system: System) -> list[tuple[FormulaExpansion, int]]:
    """The factors of det Δ with their powers, for a system without a gain.

    Only a neutral or advanced determinant is factored: a repeated factor would hide where its
    chains of roots go. A retarded one is quicker to sweep in one piece.
    """
    unit = ExactMatrix(np.eye(system.states, dtype=int))
    terms = [(1, Term(system.mass or unit, order=1)), *((-1, term) for term in system.state)]
    ring = DelayRing([term for _, term in terms])
    whole = determinant(ring.matrix(terms, system.states))
    if whole.is_zero():
        raise identically_zero()
    factors = [(whole, 1)] if _is_retarded(ring, whole) else ring.factors(whole)
    expansions = [(FormulaExpansion(ring, factor), power) for factor, power in factors]
    return [pair for pair in expansions if pair[0].has_roots] or expansions[:1]


def _is_retarded(ring: DelayRing, polynomial: fmpq_mpoly) -> bool:
    degree = polynomial.degrees()[0]
    tops = (key for key in polynomial.monoms() if key[0] == degree)
    return not any(any(key[1 : 1 + len(ring.delays)]) for key in tops)


def identically_zero() -> InputError:
    """The error for equations that do not determine their solution."""
    return InputError(
        "the characteristic function is 0 for every s, so the equations do not determine the "
        "state; check E and the matrices for an equation that is missing or repeated"
    )
