"""Proofs that an expression is identically zero.

The expression becomes a quotient of polynomials in generators: symbols, π, exponentials (which
also carry sines and cosines) and algebraic quantities. The numerator is reduced by relations that
the generators are known to satisfy, so a zero remainder is a proof. A non-zero one proves nothing.
"""

import math
from collections.abc import Iterator
from functools import cache

import sympy as sp
from flint import fmpq_mpoly, fmpq_mpoly_ctx

from symtppf.arithmetic.rationals import to_fmpq

_WAVES = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc, sp.sinh, sp.cosh, sp.tanh, sp.coth)

# Each of these limits trades proofs for time: past it, the answer may be "not proved".
# The products of terms in one product of polynomials.
_MAX_WORK = 30_000_000
# The degree of a relation, or of a power that is expanded.
_MAX_DEGREE = 5_000
# The length of a number that is searched for small prime factors.
_MAX_FACTORED_BITS = 1_500
# The size and the degree of an expression that SymPy, which is far slower, is asked to rewrite.
_MAX_OPERATIONS_TO_REWRITE = 200
_MAX_DEGREE_TO_REWRITE = 50
# The order of a root of unity that keeps its relation. It admits every whole number of degrees.
_MAX_ORDER = 360

# The generator e^(iπ), whose roots obey a cyclotomic polynomial, and its stand-in without one.
_HALF_TURN = sp.exp(sp.I * sp.pi, evaluate=False)
_FINE_TURN = sp.Dummy()

_Quotient = tuple[fmpq_mpoly, fmpq_mpoly]


class _TooLargeError(Exception):
    """The polynomials would outgrow the limit on work."""


def is_zero(expr: sp.Expr) -> bool:
    """True if ``expr`` is proved to vanish wherever it is defined; False if not proved.

    >>> x = sp.Symbol("x")
    >>> is_zero(sp.sin(2 * x) - 2 * sp.sin(x) * sp.cos(x)), is_zero(sp.sin(x) - x)
    (True, False)
    """
    if expr == 0:
        return True
    try:
        if _Ring(expr).vanishes():
            return True
        if (in_radicals := expr.replace(sp.exp, _with_radicals)) != expr:
            return is_zero(in_radicals)
        if (
            sp.count_ops(expr) > _MAX_OPERATIONS_TO_REWRITE
            or _degree(expr) > _MAX_DEGREE_TO_REWRITE
        ):
            return False
        if any(max(abs(r.p), r.q) > 10**9 for r in expr.atoms(sp.Rational)):
            return False
        rewritten = sp.expand_log(sp.sqrtdenest(expr), factor=True)
        return rewritten != expr and _Ring(rewritten).vanishes()
    except _TooLargeError:
        return False


def _prepared(expr: sp.Expr) -> sp.Expr:
    """``expr`` with waves and general powers as exponentials, and radicands factored."""
    if not expr.args or isinstance(expr, sp.CRootOf):
        return expr
    parts = [_prepared(argument) for argument in expr.args]
    if isinstance(expr, _WAVES):
        # A shift such as π/3 is split off, so that it meets √3 as a radical.
        angle, shift = sp.Dummy(), _simple_angle(parts[0].coeff(sp.pi))
        wave = sp.expand_trig(expr.func(angle + shift))
        wave = wave.rewrite(_WAVES, sp.exp)
        return wave.xreplace({angle: parts[0] - shift})
    if isinstance(expr, sp.log) and expr.args[0].is_Rational and expr.args[0] > 0:
        primes = _primes(expr.args[0])
        return sp.Add(*(times * sp.log(prime) for prime, times in primes.items()))
    if expr.is_Pow and not expr.exp.is_Rational and expr.base.is_positive:
        return sp.exp(parts[1] * sp.log(parts[0]), evaluate=False)
    if expr.is_Pow and expr.exp.is_Rational and not expr.exp.is_Integer:
        small = not expr.base.is_number and sp.count_ops(expr.base) < _MAX_OPERATIONS_TO_REWRITE / 2
        is_quick = small and _degree(parts[0]) < _MAX_DEGREE_TO_REWRITE
        return (sp.factor(parts[0]) if is_quick else parts[0]) ** expr.exp
    return expr.func(*parts)


def _simple_angle(multiple: sp.Expr) -> sp.Expr:
    """π times the rational term of ``multiple``, if its cosine is a short radical; else 0."""
    turns = multiple.as_coeff_Add(rational=True)[0]
    return turns * sp.pi if 60 % turns.q == 0 and turns.q <= 12 else sp.S.Zero


def _with_radicals(exponent: sp.Expr) -> sp.Expr:
    """exp(exponent), with a factor such as exp(iπ/4) written so that it meets √2."""
    angle = _simple_angle(exponent.coeff(sp.I * sp.pi))
    return sp.exp(exponent - sp.I * angle) * (sp.cos(angle) + sp.I * sp.sin(angle))


def _primes(number: sp.Rational) -> dict[sp.Expr, int]:
    """The small prime factors and their powers. A long number stays whole, for it takes long."""
    if max(number.p, number.q).bit_length() > _MAX_FACTORED_BITS:
        return {number: 1}
    return sp.factorrat(number, limit=10**4)


def _degree(expr: sp.Expr) -> int:
    """A bound on the degree that ``expr`` has once it is expanded."""
    return math.prod(abs(int(p.exp)) or 1 for p in expr.atoms(sp.Pow) if p.exp.is_Rational)


def _factors(expr: sp.Expr) -> Iterator[tuple[sp.Expr, sp.Rational]]:
    """``expr`` as a product of rational powers of generators."""
    if expr is sp.E or isinstance(expr, sp.exp):
        exponent = expr.as_base_exp()[1]
        if _degree(exponent) > _MAX_DEGREE_TO_REWRITE:
            raise _TooLargeError
        for term in sp.Add.make_args(sp.expand(exponent)):
            multiple, rest = term.as_coeff_Mul(rational=True)
            generator = sp.exp(rest, evaluate=False)
            yield _turn(multiple) if generator == _HALF_TURN else (generator, multiple)
    elif expr is sp.I:
        yield _HALF_TURN, sp.S.Half
    elif not (expr.is_Pow and expr.exp.is_Rational):
        yield expr, sp.S.One
    elif expr.base == -1:
        yield _turn(expr.exp)
    elif expr.base.is_Rational and expr.base > 0:
        for prime, times in _primes(expr.base).items():
            yield sp.Pow(prime, sp.S.One, evaluate=False), times * expr.exp
    else:
        yield sp.Pow(expr.base, sp.S.One, evaluate=False), expr.exp


def _turn(multiple: sp.Rational) -> tuple[sp.Expr, sp.Rational]:
    """exp(iπ multiple). A root of unity of high order gets a generator without a relation."""
    return (_HALF_TURN, multiple % 2) if multiple.q <= _MAX_ORDER else (_FINE_TURN, multiple)


def _is_arithmetic(expr: sp.Expr) -> bool:
    return expr.is_Rational or expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer)


class _Ring:
    """Polynomials in the generators of one expression. Each variable is a root of a generator."""

    def __init__(self, expr: sp.Expr) -> None:
        self.expr = _prepared(expr)
        self.orders: dict[sp.Expr, int] = {}
        self.quotient = cache(self.convert)  # Parts that occur again are converted once.
        self.collect(self.expr, set())
        # Outer radicals come first, so that each relation is monic in its leading variable.
        generators = list(reversed(self.orders))
        self.context = fmpq_mpoly_ctx.get(("x", len(generators) + 1), "lex")
        self.variables = dict(zip(generators, self.context.gens(), strict=False))
        self.one = self.context.constant(1)

    def collect(self, expr: sp.Expr, seen: set[sp.Expr]) -> None:
        """Note each generator in ``expr``, and the order of the root of it that is needed."""
        if expr in seen:
            return
        seen.add(expr)
        if _is_arithmetic(expr):
            for argument in expr.args:
                self.collect(argument, seen)
            return
        for generator, exponent in _factors(expr):
            if (radicand := _radicand(generator)) is not None:
                self.collect(radicand[0], seen)
            self.orders[generator] = math.lcm(self.orders.get(generator, 1), exponent.q)

    def vanishes(self) -> bool:
        """Whether the relations reduce the numerator to 0, and not the denominator."""
        numerator, denominator = self.quotient(self.expr)
        for generator in self.variables:
            if (relation := self.relation(generator)) is not None:
                numerator, denominator = numerator % relation, denominator % relation
        return numerator.is_zero() and not denominator.is_zero()

    def relation(self, generator: sp.Expr) -> fmpq_mpoly | None:
        """A polynomial that vanishes at the variable of ``generator``."""
        variable, order = self.variables[generator], self.orders[generator]
        if (radicand := _radicand(generator)) is not None:
            top, bottom = self.quotient(radicand[0])
            order *= radicand[1]
            if order > _MAX_DEGREE:
                return None
            return _power(variable, order) - _product(top, _power(bottom, order - 1))
        if generator == _HALF_TURN and order <= _MAX_DEGREE:
            polynomial = sp.cyclotomic_poly(2 * order, polys=True)
        elif isinstance(generator, sp.CRootOf):
            polynomial = generator.poly
        else:
            return None
        return sum(to_fmpq(c) * variable**k for (k,), c in polynomial.terms())

    def convert(self, expr: sp.Expr) -> _Quotient:
        """``expr`` as a numerator and a denominator."""
        if expr.is_Rational:
            return self.one * to_fmpq(expr), self.one
        if expr.is_Add:
            top, bottom = self.one * 0, self.one
            for p, q in map(self.quotient, expr.args):
                shared = _common_divisor(bottom, q)
                top = _product(top, q / shared) + _product(p, bottom / shared)
                bottom = _product(bottom, q / shared)
            return top, bottom
        if expr.is_Mul:
            powers = [(self.quotient(factor), 1) for factor in expr.args]
        elif _is_arithmetic(expr):
            powers = [(self.quotient(expr.base), int(expr.exp))]
        else:
            powers = [(self.root(g), int(e * self.orders[g])) for g, e in _factors(expr)]
        top = bottom = self.one
        for (p, q), exponent in powers:
            p, q = (p, q) if exponent > 0 else (q, p)
            top = _product(top, _power(p, abs(exponent)))
            bottom = _product(bottom, _power(q, abs(exponent)))
        if bottom.is_zero():
            raise _TooLargeError
        return top, bottom

    def root(self, generator: sp.Expr) -> _Quotient:
        """The root of ``generator``. For a radical, the variable is it times its denominator."""
        radicand = _radicand(generator)
        bottom = self.one if radicand is None else self.quotient(radicand[0])[1]
        return self.variables[generator], bottom


def _radicand(generator: sp.Expr) -> tuple[sp.Expr, int] | None:
    """(r, k) if ``generator ** k`` is r, a simpler expression."""
    if generator.is_Pow and generator.exp == 1:
        return generator.base, 1
    if isinstance(generator, sp.Abs) and generator.args[0].is_real:
        return generator.args[0] ** 2, 2
    return None


def _common_divisor(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    """The greatest one, unless long decimals in exponentials have made the degrees huge."""
    if max(left.total_degree(), right.total_degree()) <= _MAX_DEGREE:
        return left.gcd(right)
    return left if left == right else left.term_content().gcd(right.term_content())


def _product(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    if len(left) * len(right) > _MAX_WORK:
        raise _TooLargeError
    return left * right


def _power(base: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
    if exponent > _MAX_DEGREE and base.coeffs() != [1]:
        raise _TooLargeError
    if exponent < 2 or len(base) < 2:
        return base**exponent
    half = _power(base, exponent // 2)
    return _product(_product(half, half), base ** (exponent % 2))
