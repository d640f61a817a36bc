"""Exact polynomials in s, in the exponentials of the delays, and in the entries' other parts."""

from collections import Counter
from collections.abc import Iterable
from copy import copy
from math import gcd, lcm

import numpy as np
import sympy as sp
from flint import fmpq_mpoly, fmpq_mpoly_ctx

from symtppf.arithmetic.rationals import to_fmpq
from symtppf.model.description import Term, WrittenDelay
from symtppf.model.matrix import ExactMatrix
from symtppf.spectrum.function.expansion import Powers, accumulate

# Common divisors take well under a second while the product of the degrees is below this.
_MAX_DEGREES = 10**8

# For each product of the zₖ, the coefficients of s⁰, s¹, ...
Parts = dict[Powers, list[sp.Expr]]


class DelayRing:
    """The polynomials in s, a z for each of the ``delays``, and the entries' irrational parts."""

    def __init__(self, terms: list[Term]) -> None:
        self._written = list(map(Counter, _written_delays(terms)))
        listed = (delay for written in self._written for delay in written if delay.length != 0)
        self.delays = list(dict.fromkeys(listed))
        self._entries = [list(_nonzero_entries(term)) for term in terms]
        found = (part for entries in self._entries for _, parts in entries for part in parts)
        self._others = [part for part in dict.fromkeys(found) if part != 1]
        self._context = fmpq_mpoly_ctx.get(("x", 1 + len(self.delays) + len(self._others)))
        self._is_as_written = True

    def factors(self, polynomial: fmpq_mpoly) -> list[tuple[fmpq_mpoly, int]]:
        """With their powers. In the high degrees of `with_relations`, only those that gcds show."""
        return (polynomial.factor() if self._is_as_written else polynomial.factor_squarefree())[1]

    def with_relations(self, polynomial: fmpq_mpoly) -> tuple["DelayRing", fmpq_mpoly] | None:
        """The same over unrelated delays, of which these are sums of multiples.

        None unless the delays are numbers with some relation, and not too long a one.
        """
        sums = [sp.expand(delay.length).as_coefficients_dict() for delay in self.delays]
        parts = list(dict.fromkeys(part for addends in sums for part in addends))
        if len(parts) >= len(sums) or not all(p.is_number and p.is_positive for p in parts):
            return None
        columns = [[sp.Rational(addends.get(part, 0)) for addends in sums] for part in parts]
        units = [sp.Rational(gcd(*(c.p for c in cs)), lcm(*(c.q for c in cs))) for cs in columns]
        steps = [[int(c / unit) for c in cs] for cs, unit in zip(columns, units, strict=True)]
        end = 1 + len(self.delays)
        keys = np.array([list(map(int, key)) for key in polynomial.monoms()], dtype=object)
        powers = keys[:, 1:end] @ np.array(steps, dtype=object).T
        powers -= powers.min(axis=0)
        if (powers.max(axis=0) + 1).prod() > _MAX_DEGREES:
            return None
        terms: dict = {}
        new_keys = np.hstack([keys[:, :1], powers, keys[:, end:]]).tolist()
        for key, number in zip(new_keys, polynomial.coeffs(), strict=True):
            accumulate(terms, tuple(key), number)
        ring = copy(self)
        ring.delays = [WrittenDelay(u * part, "") for u, part in zip(units, parts, strict=True)]
        ring._context = fmpq_mpoly_ctx.get(("x", len(new_keys[0])))
        ring._is_as_written = False
        return ring, ring._context.from_dict(terms)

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

    def parts(self, polynomial: fmpq_mpoly) -> Parts:
        """``polynomial`` with formulas again for its coefficients."""
        sums: dict[Powers, dict[int, list[sp.Expr]]] = {}
        end = 1 + len(self.delays)
        for exponents, number in polynomial.terms():
            key = tuple(map(int, exponents))
            others = [part**k for part, k in zip(self._others, key[end:], strict=True) if k]
            addend = sp.Rational(int(number.p), int(number.q))
            addend = sp.Mul(addend, *others) if others else addend
            sums.setdefault(key[1:end], {}).setdefault(key[0], []).append(addend)
        return {
            powers: [_sum(row.get(power, [])) for power in range(max(row) + 1)]
            for powers, row in sums.items()
        }


def _written_delays(terms: list[Term]) -> list[tuple[WrittenDelay, ...]]:
    """Those of each term. The first term is E, and the others are taken from it.

    If E is regular, only delayed derivatives shape the chains. The other terms then borrow any
    delay of the same length, since each further variable makes the determinant dearer.
    """
    written = [t.written or (WrittenDelay(t.delay, f"term {k}"),) for k, t in enumerate(terms)]
    mass, *others = terms
    assert isinstance(mass.matrix, ExactMatrix)
    if any(t.written or t.order > 1 or (t.order and t.delay == 0) for t in others):
        return written
    if (rational := mass.matrix.rational()) is None or rational.rank() < rational.nrows():
        return written
    pairs = sorted(zip(terms, written, strict=True), key=lambda pair: pair[0].order)
    shared = {term.delay: own for term, own in pairs}
    return [own if t.order else shared[t.delay] for t, own in zip(terms, written, strict=True)]


def _sum(addends: list[sp.Expr]) -> sp.Expr:
    """SymPy's own takes ten times as long to see that there is only one."""
    return addends[0] if len(addends) == 1 else sp.Add(*addends)


def _nonzero_entries(term: Term) -> Iterable[tuple[int, dict[sp.Expr, sp.Rational]]]:
    """The place of each, and its addends with their rational factors."""
    matrix = term.matrix
    assert isinstance(matrix, ExactMatrix)
    for place, entry in enumerate(matrix.entries):
        if entry != 0:
            yield place, {sp.S.One: entry} if entry.is_Rational else entry.as_coefficients_dict()
