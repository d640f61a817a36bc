"""The trees of `formula` as quotients of polynomials in lowest terms, with bounded work.

The variables of the polynomials are s, each delay's exponential, and the parameters and irrational
numbers. No relation between these is used, so a common factor that is found is truly one.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import sympy as sp
from flint import fmpq_mpoly, fmpq_mpoly_ctx

from symtppf.arithmetic.rationals import to_fmpq
from symtppf.errors import InputError, LimitError
from symtppf.model.expressions import MAX_NUMBER_DIGITS, MAX_POWER
from symtppf.model.formula import Lag, S, held_power, held_product, held_sum, varies
from symtppf.model.quasi import MAX_TERMS, DelayPolynomial, Monomial, too_long

# The roots of a polynomial of higher degree are better found from its matrices.
MAX_DEGREE = 400
# The products of terms in one product of polynomials, which then takes a fraction of a second.
_MAX_WORK = 2_000_000
# Every term holds an exponent for each variable.
_MAX_VARIABLES = 1_000


class Quotient(NamedTuple):
    top: fmpq_mpoly
    bottom: fmpq_mpoly


class Ring:
    """The polynomials in which some ``trees`` can be written.

    Attributes:
        lags: The exponentials, which are the variables after s.
        constants: The remaining variables.
        parts: The numerator of every part of a tree that `quotient` has met.
    """

    def __init__(self, trees: Iterable[sp.Expr], max_power: int = MAX_POWER) -> None:
        found = dict.fromkeys(leaf for tree in trees for leaf in _leaves(tree))
        self.lags = [leaf for leaf in found if isinstance(leaf, Lag)]
        self.constants = [leaf for leaf in found if not varies(leaf)]
        leaves = [S, *self.lags, *self.constants]
        if len(leaves) > _MAX_VARIABLES:
            raise LimitError(
                f"it is past the limit of {_MAX_VARIABLES} delays, parameters and irrationals"
            )
        self.context = fmpq_mpoly_ctx.get(("x", len(leaves)), "lex")
        self.variables = dict(zip(leaves, self.context.gens(), strict=True))
        self.one = self.context.constant(1)
        self.max_power = max_power
        self.parts: list[fmpq_mpoly] = []

    def quotient(self, tree: sp.Expr) -> Quotient:
        """The value of a tree."""
        value = self._evaluated(tree)
        self.parts.append(value.top)
        return value

    def _evaluated(self, tree: sp.Expr) -> Quotient:
        if tree.is_Rational:
            return Quotient(self.one * to_fmpq(tree), self.one)
        if tree in self.variables:
            return Quotient(self.variables[tree], self.one)
        if tree.is_Add or tree.is_Mul:
            return reduce(self.add if tree.is_Add else self.multiply, map(self.quotient, tree.args))
        top, bottom = self.quotient(tree.base)
        if tree.exp < 0:
            if top.is_zero():
                raise InputError("it divides by zero")
            top, bottom = bottom, top
        times = abs(int(tree.exp))
        return Quotient(self.power(top, times), self.power(bottom, times))

    def add(self, left: Quotient, right: Quotient) -> Quotient:
        shared = left.bottom.gcd(right.bottom)
        left_factor, right_factor = right.bottom / shared, left.bottom / shared
        top = self.product(left.top, left_factor) + self.product(right.top, right_factor)
        return lowest_terms(top, self.product(left.bottom, left_factor))

    def multiply(self, left: Quotient, right: Quotient) -> Quotient:
        first, second = lowest_terms(left.top, right.bottom), lowest_terms(right.top, left.bottom)
        top = self.product(first.top, second.top)
        return Quotient(top, self.product(first.bottom, second.bottom))

    def product(self, left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
        """The product, unless it is past a limit."""
        if right.is_one() or left.is_one():
            return left * right
        if len(left) * len(right) > _MAX_WORK:
            raise too_long()
        if (_bits(left) + _bits(right)) * math.log10(2) > MAX_NUMBER_DIGITS:
            raise LimitError(f"a coefficient is past the limit of {MAX_NUMBER_DIGITS} digits")
        result = left * right
        if len(result) > MAX_TERMS:
            raise too_long()
        if result.degrees()[0] > MAX_DEGREE:
            raise LimitError(
                f"its degree is past the limit of {MAX_DEGREE}; give the system by its matrices, "
                "with DelaySystem"
            )
        if max(result.degrees()) > self.max_power:
            raise LimitError(f"an exponent is past the limit of {self.max_power}")
        return result

    def power(self, base: fmpq_mpoly, times: int) -> fmpq_mpoly:
        if times > self.max_power:
            raise LimitError(f"an exponent is past the limit of {self.max_power}")
        if times < 2:
            return base if times else self.one
        half = self.power(base, times // 2)
        return self.product(self.product(half, half), base if times % 2 else self.one)

    def determinant(self, rows: Sequence[Sequence[fmpq_mpoly]]) -> fmpq_mpoly:
        """The determinant up to its sign, by Bareiss's elimination, whose divisions are exact."""
        rest, previous = [list(row) for row in rows], self.one
        while rest:
            rest.sort(key=lambda row: len(row[0]) or math.inf)
            (pivot, *first), *others = rest
            if pivot.is_zero():
                return pivot
            if any(len(pivot) * len(entry) > _MAX_WORK for row in rest for entry in row):
                raise too_long()
            rest = [
                [(pivot * a - lead * b) / previous for a, b in zip(row, first, strict=True)]
                for lead, *row in others
            ]
            if any(len(entry) > MAX_TERMS for row in rest for entry in row):
                raise too_long()
            previous = pivot
        return previous

    def has_delay(self, polynomial: fmpq_mpoly) -> bool:
        """Whether it holds an exponential other than as a factor of all its terms."""
        return len({powers[1 : 1 + len(self.lags)] for powers in polynomial.monoms()}) > 1

    def polynomial_part(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """Its greatest factor without a delay."""
        parts = self._coefficients(polynomial, 1).values()
        return reduce(fmpq_mpoly.gcd, parts, self.one * 0)

    def constant_part(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """Its greatest factor without s, scaled so that the rest has whole coefficients."""
        part = reduce(fmpq_mpoly.gcd, self._coefficients(polynomial, 0).values())
        numbers = (polynomial / part).coeffs()
        scale = math.gcd(*(int(number.p) for number in numbers))
        common = math.lcm(*(int(number.q) for number in numbers))
        return part * (scale if numbers[0] > 0 else -scale) / common

    def _coefficients(self, polynomial: fmpq_mpoly, first: int) -> dict[tuple, fmpq_mpoly]:
        """Its coefficients as a polynomial in the exponentials, and with ``first`` = 0 in s too."""
        end = 1 + len(self.lags)
        groups: dict[tuple, dict] = {}
        for powers, number in polynomial.terms():
            rest = (*powers[:first], *[0] * (end - first), *powers[end:])
            groups.setdefault(powers[first:end], {})[rest] = number
        return {key: self.context.from_dict(group) for key, group in groups.items()}

    def expr(self, polynomial: fmpq_mpoly) -> sp.Expr:
        """A polynomial in SymPy."""
        terms = []
        for powers, number in polynomial.terms():
            factors = (leaf ** int(k) for leaf, k in zip(self.variables, powers, strict=True) if k)
            terms.append(sp.Mul(sp.Rational(int(number.p), int(number.q)), *factors))
        return sp.Add(*terms)

    def tree(self, polynomial: fmpq_mpoly, new: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
        """A polynomial with ``new`` trees for some variables. SymPy would make exp(2) of e·e."""
        leaves, terms = [new.get(leaf, leaf) for leaf in self.variables], []
        for powers, number in polynomial.terms():
            factors = (held_power(x, int(k)) for x, k in zip(leaves, powers, strict=True) if k)
            terms.append(held_product(sp.Rational(int(number.p), int(number.q)), *factors))
        return held_sum(*terms)

    def quasi(self, polynomial: fmpq_mpoly, over: fmpq_mpoly | None = None) -> DelayPolynomial:
        """A polynomial in plain form, divided by one that is constant in s."""
        if len(polynomial) > MAX_TERMS:
            raise too_long()
        delays = [leaf.written for leaf in self.lags]
        monomials = []
        for (order, *counts), coefficient in self._coefficients(polynomial, 0).items():
            top, bottom = lowest_terms(coefficient, self.one if over is None else over)
            written = (d for d, count in zip(delays, counts, strict=True) for _ in range(count))
            value = self.expr(top) / self.expr(bottom)
            monomials.append(Monomial(value, int(order), tuple(written)))
        return DelayPolynomial(monomials)


def lowest_terms(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Quotient:
    """The quotient without its common factors."""
    if bottom.is_one():
        return Quotient(top, bottom)
    shared = top.gcd(bottom)
    return Quotient(top / shared, bottom / shared)


def _leaves(tree: sp.Expr) -> Iterator[sp.Expr]:
    if tree.is_Add or tree.is_Mul or (tree.is_Pow and tree.exp.is_Integer):
        for part in tree.args:
            yield from _leaves(part)
    elif not tree.is_Rational:
        yield tree


def _bits(polynomial: fmpq_mpoly) -> int:
    return max((number.height_bits() for number in polynomial.coeffs()), default=0)
