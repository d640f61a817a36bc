"""Whether a formula in parameters is zero for all their values: balls say no, and algebra yes."""

import zlib
from collections.abc import Iterable
from functools import lru_cache

import sympy as sp
from flint import acb, fmpq

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import LOW_BITS, ladder, precision
from symtppf.arithmetic.zero import is_zero


def sample(parameters: Iterable[sp.Symbol]) -> dict[sp.Symbol, acb]:
    """Values between 1 and 2 that depend on the names alone, and bear no simple relation."""
    return {p: acb(1 + fmpq(zlib.crc32(p.name.encode()), 2**32)) for p in parameters}


def is_nonzero(ball: acb) -> bool:
    """Whether the ball proves that its value is not 0."""
    return ball.is_finite() and not ball.contains(0)


@lru_cache(maxsize=4096)
def is_identically_zero(expr: sp.Expr) -> bool | None:
    """True or False if that is proved, and otherwise None."""
    if expr.is_Rational:
        return expr == 0
    if _differs_from_zero(expr, LOW_BITS):
        return False
    if is_zero(expr):
        return True
    return False if any(_differs_from_zero(expr, bits) for bits in ladder(growth=8)) else None


def vanishes(expr: sp.Expr) -> bool:
    """Whether ``expr`` is proved to be zero for all values of its parameters."""
    return bool(is_identically_zero(expr))


def _differs_from_zero(expr: sp.Expr, bits: int) -> bool:
    with precision(bits):
        return is_nonzero(to_ball(expr, sample(expr.free_symbols)))
