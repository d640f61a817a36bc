"""Exact SymPy values as balls that contain them.

The expression tree is evaluated in FLINT's ball arithmetic, each shared part once. If the terms of
a constant cancel, the lost bits are measured, and it is evaluated again with that many more.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache
from math import prod
from numbers import Rational
from typing import Any

import sympy as sp
from flint import acb, arb, fmpq

from symtppf.arithmetic.polynomial_roots import simple_roots
from symtppf.arithmetic.precision import current_bits, ladder, precision
from symtppf.arithmetic.rationals import to_fmpq, to_polynomial
from symtppf.arithmetic.zero import is_zero
from symtppf.errors import InputError, missing_value

# A ball with this many correct bits shows the size of a value, and so how many bits were lost.
_TELLING_BITS = 16

#: The functions that have the same name in SymPy, in FLINT and in the formulas that users write.
ELEMENTARY = (
    *("exp", "log", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth"),
    *("asin", "acos", "atan", "asinh", "acosh", "atanh"),
)
# Every function that can be enclosed, by the name of its SymPy class.
BALL_FUNCTIONS: dict[str, Callable[..., acb]] = {
    **{name: getattr(acb, name) for name in ELEMENTARY},
    "Abs": lambda z: acb(abs(z)),
    "re": lambda z: acb(z.real),
    "im": lambda z: acb(z.imag),
    "conjugate": lambda z: z.conjugate(),
    "sign": lambda z: z.sgn(),
    "atan2": lambda y, x: acb(arb.atan2(y.real, x.real)),
    "LambertW": lambda z, branch=0: z.lambertw(int(acb(branch).unique_fmpz())),
}


def to_ball(expr: sp.Expr, values: Mapping[sp.Symbol, acb] | None = None) -> acb:
    """A ball around ``expr`` at the current precision, with ``values`` for its symbols.

    A constant keeps at least half of these bits however much its terms cancel, and is exactly 0 if
    algebra proves it so. Its ball holds 0 only if neither could be had.

    >>> with precision(64):
    ...     to_ball(sp.sqrt(2) ** 3 / sp.pi).real.str(10, radius=False)
    '0.9003163162'
    """
    if expr.is_Rational:
        return acb(to_fmpq(expr))
    if values and expr.free_symbols:
        return _walk(expr, dict(values))
    return _constant(expr, current_bits())


@lru_cache(maxsize=4096)
def _constant(expr: sp.Expr, bits: int) -> acb:
    ball = _walk(expr, {})
    if ball.rel_accuracy_bits() >= bits // 2:
        return ball
    if (lost := _cancelled_bits(expr)) is None:
        return acb(0)
    with precision(bits + lost):
        return _walk(expr, {})


@lru_cache(maxsize=4096)
def _cancelled_bits(expr: sp.Expr) -> int | None:
    """How many bits the evaluation of a constant loses; None if it is proved to be zero."""
    for bits in ladder(growth=8):
        with precision(bits):
            if (kept := _walk(expr, {}).rel_accuracy_bits()) > _TELLING_BITS:
                return max(bits - kept, 0) + _TELLING_BITS
    return None if is_zero(expr) else 0


def _walk(expr: sp.Expr, known: dict[sp.Expr, acb]) -> acb:
    """The ball of ``expr``. ``known`` holds those of the symbols and of the parts met so far."""
    if expr.is_Rational:
        return acb(to_fmpq(expr))
    if expr not in known:
        known[expr] = _node(expr, known)
    return known[expr]


def _node(expr: sp.Expr, known: dict[sp.Expr, acb]) -> acb:
    if expr.is_Symbol:
        raise missing_value(expr)
    if expr is sp.pi:
        return acb.pi()
    if expr is sp.E:
        return acb(1).exp()
    if expr is sp.I:
        return acb(0, 1)
    if isinstance(expr, sp.CRootOf):
        return _algebraic(expr, current_bits())
    if expr.is_Pow and expr.exp.is_Integer:
        return integer_power(_walk(expr.base, known), int(expr.exp))
    name = type(expr).__name__
    if not (expr.is_Add or expr.is_Mul or expr.is_Pow or name in BALL_FUNCTIONS):
        raise without_bounds(expr)
    first, *rest = (_walk(argument, known) for argument in expr.args)
    if expr.is_Add:
        return sum(rest, first)
    if expr.is_Mul:
        return prod(rest, start=first)
    if expr.is_Pow:
        return first.sqrt() if expr.exp is sp.S.Half else first ** rest[0]
    return BALL_FUNCTIONS[name](first, *rest)


def without_bounds(expr: sp.Expr) -> InputError:
    """The error for a function that is not among the `BALL_FUNCTIONS`."""
    return InputError(f"{expr} cannot be evaluated with error bounds; write it another way")


def integer_power(base: Any, exponent: int) -> Any:
    """``base ** exponent`` by multiplications, which stay finite on a ball around 0."""
    if exponent < 0:
        return 1 / integer_power(base, -exponent)
    if exponent < 2:
        return base if exponent else base * 0 + 1
    half = integer_power(base, exponent // 2)
    return half * half * base if exponent % 2 else half * half


@lru_cache(maxsize=256)
def _algebraic(root: sp.CRootOf, bits: int) -> acb:
    """The one root of the polynomial that lies in SymPy's isolating region for ``root``."""
    polynomial, region = to_polynomial(root.poly), root._get_interval()
    # The region and the balls shrink in step, until it no longer touches a neighbour's ball.
    while True:
        with precision(bits):
            if root.is_real:
                box = acb(_span(region.a, region.b))
            else:
                box = acb(_span(region.ax, region.bx), _span(region.ay, region.by))
            inside = [ball for ball in simple_roots(polynomial) if ball.overlaps(box)]
        if len(inside) == 1:
            return inside[0]
        region, bits = region.refine(), bits + 8


def _span(low: Rational, high: Rational) -> arb:
    return arb.union(*(arb(fmpq(int(end.numerator), int(end.denominator))) for end in (low, high)))
