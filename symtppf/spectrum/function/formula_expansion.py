"""Writes det Δ out exactly, for a system with a mass matrix or with derivatives in its terms.

Whether such a system is retarded, neutral or advanced depends on which coefficients vanish, and
balls cannot tell that. So the determinant is taken over the polynomials in s, in zₖ = exp(−s τₖ)
for each delay as it was written, and in whatever else the entries hold.
"""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import sympy as sp
from flint import acb, acb_poly, fmpq_mpoly, fmpq_mpoly_ctx

from symtppf._cached import cached_property
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.constants import sign
from symtppf.arithmetic.kernel import bounded_values
from symtppf.arithmetic.rationals import to_fmpq
from symtppf.arithmetic.zero import is_zero
from symtppf.errors import InputError, LimitError
from symtppf.model.computed import Columns, Values
from symtppf.model.description import System, Term, WrittenDelay
from symtppf.model.matrix import ExactMatrix
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.function.expansion import Powers, Spelling, accumulate, total_delay

# The products of terms that an exact determinant may take. This many take about ten seconds.
_MAX_WORK = 2 * 10**8

# For each product of the zₖ, the coefficients of s⁰, s¹, ...
_Parts = dict[Powers, list[sp.Expr]]


class FormulaExpansion:
    """One factor of det Δ, whose coefficients are formulas in the parameters."""

    def __init__(self, ring: "_Ring", polynomial: fmpq_mpoly) -> None:
        self._ring, self._polynomial = ring, polynomial
        self._delays = tuple(delay.length for delay in ring.delays)
        self._parts = ring.parts(polynomial)
        self.degree = int(polynomial.degrees()[0])

    @property
    def has_roots(self) -> bool:
        """False for a single term without s, such as exp(−s)."""
        return sum(map(len, self._parts.values())) > 1

    @cached_property
    def top_factors(self) -> list["FormulaExpansion"]:
        """The distinct factors of the coefficient of the highest power of s."""
        terms = self._polynomial.terms()
        top = {(0, *key[1:]): number for key, number in terms if key[0] == self.degree}
        factors = self._polynomial.context().from_dict(top).factor()[1]
        return [FormulaExpansion(self._ring, factor) for factor, _ in factors]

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
    ring = _Ring([term for _, term in terms])
    whole = _determinant(ring.matrix(terms, system.states))
    if whole.is_zero():
        raise identically_zero()
    degree = whole.degrees()[0]
    is_retarded = not any(
        key[0] == degree and any(key[1 : 1 + len(ring.delays)]) for key in whole.monoms()
    )
    factors = [(whole, 1)] if is_retarded else whole.factor()[1]
    expansions = [(FormulaExpansion(ring, factor), power) for factor, power in factors]
    return [pair for pair in expansions if pair[0].has_roots] or expansions[:1]


def identically_zero() -> InputError:
    """The error for equations that do not determine their solution."""
    return InputError(
        "the characteristic function is 0 for every s, so the equations do not determine the "
        "state; check E and the matrices for an equation that is missing or repeated"
    )


class _Ring:
    """The polynomials in s, a z for each of the ``delays``, and the entries' irrational parts."""

    def __init__(self, terms: list[Term]) -> None:
        self._written = [
            Counter(term.written or [WrittenDelay(term.delay, f"term {index}")])
            for index, term in enumerate(terms)
        ]
        listed = (delay for written in self._written for delay in written if delay.length != 0)
        self.delays = list(dict.fromkeys(listed))
        self._entries = [list(_nonzero_entries(term)) for term in terms]
        found = (part for entries in self._entries for _, parts in entries for part in parts)
        self._others = [part for part in dict.fromkeys(found) if part != 1]
        self._context = fmpq_mpoly_ctx.get(("x", 1 + len(self.delays) + len(self._others)))

    def matrix(self, terms: list[tuple[int, Term]], size: int) -> list[list[fmpq_mpoly]]:
        """The sum of the terms, each with its sign."""
        cells: list[dict] = [{} for _ in range(size * size)]
        for (factor, term), written, entries in zip(
            terms, self._written, self._entries, strict=True
        ):
            front = (term.order, *(written[delay] for delay in self.delays))
            for place, parts in entries:
                for part, number in parts.items():
                    key = (*front, *(int(part == other) for other in self._others))
                    accumulate(cells[place], key, factor * to_fmpq(number))
        polynomials = list(map(self._context.from_dict, cells))
        return [polynomials[start : start + size] for start in range(0, size * size, size)]

    def parts(self, polynomial: fmpq_mpoly) -> _Parts:
        """``polynomial`` with formulas again for its coefficients."""
        sums: dict[Powers, dict[int, list[sp.Expr]]] = {}
        end = 1 + len(self.delays)
        for exponents, number in polynomial.terms():
            key = tuple(map(int, exponents))
            others = (part**k for part, k in zip(self._others, key[end:], strict=True) if k)
            addend = sp.Mul(sp.Rational(int(number.p), int(number.q)), *others)
            sums.setdefault(key[1:end], {}).setdefault(key[0], []).append(addend)
        return {
            powers: [sp.Add(*row.get(power, ())) for power in range(max(row) + 1)]
            for powers, row in sums.items()
        }


def _nonzero_entries(term: Term) -> Iterable[tuple[int, dict[sp.Expr, sp.Rational]]]:
    """The place of each, and its addends with their rational factors."""
    matrix = term.matrix
    assert isinstance(matrix, ExactMatrix)
    for place, entry in enumerate(matrix.entries):
        if entry != 0:
            yield place, {sp.S.One: entry} if entry.is_Rational else entry.as_coefficients_dict()


def _determinant(rows: list[list[fmpq_mpoly]]) -> fmpq_mpoly:
    """Up to its sign, by Bareiss's elimination. The shortest entry is the pivot."""
    previous, work = 1, 0
    while len(rows) > 1:
        places = [(len(x), i, j) for i, row in enumerate(rows) for j, x in enumerate(row) if x != 0]
        if not places:
            break
        length, i, j = min(places)
        top = rows.pop(i)
        pivot = top.pop(j)
        column = [row.pop(j) for row in rows]
        # Later steps cost more than this one, so a hopeless case shows early.
        step = length * sum(place[0] for place in places)
        step += sum(map(len, top)) * sum(map(len, column))
        if (work := work + step) + step * len(rows) / 2 > _MAX_WORK:
            raise LimitError(
                "this neutral or descriptor system is too large to write its determinant out; "
                "use fewer states or delays, or give its parameters values"
            )
        rows = [
            [(pivot * x - left * above) / previous for x, above in zip(row, top, strict=True)]
            for row, left in zip(rows, column, strict=True)
        ]
        previous = pivot
    return rows[0][0]
