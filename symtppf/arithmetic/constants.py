"""Exact decisions about a SymPy constant: by balls that exclude 0, or by algebra."""

import math
from decimal import Decimal

import sympy as sp

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import LOW_BITS, ladder, precision
from symtppf.arithmetic.zero import is_zero
from symtppf.errors import InputError


def sign(expr: sp.Expr) -> int:
    """The sign of a real constant, decided exactly. InputError if that cannot be done."""
    if expr.is_Rational:
        return (expr.p > 0) - (expr.p < 0)
    with precision(LOW_BITS):
        value = to_ball(expr).real
    if value.contains(0) and not value.is_zero():
        raise InputError("whether a number is zero could not be told; write it more simply")
    return (value > 0) - (value < 0)


def is_real(expr: sp.Expr) -> bool:
    """Whether ``expr`` is proved real. ``sqrt(k)`` and its like count, for they can be."""
    if expr.is_Rational:
        return True
    if expr.free_symbols:
        return all(is_real(argument) for argument in expr.args)
    for bits in ladder(growth=8):
        with precision(bits):
            imaginary = to_ball(expr).imag
        if imaginary.is_zero() or not imaginary.contains(0):
            return imaginary.is_zero()
    return is_zero(sp.im(expr))


def nearest_double(expr: sp.Expr) -> complex:
    """The constant ``expr`` with both parts correctly rounded; infinite past the doubles."""
    if expr.is_Rational:
        try:
            return expr.p / expr.q
        except OverflowError:
            return math.inf
    for bits in ladder(growth=8):
        with precision(bits):
            ball = to_ball(expr)
            ends = [(float(part.lower()), float(part.upper())) for part in (ball.real, ball.imag)]
        if all(low == high for low, high in ends):
            break
    return complex(ends[0][1] + 0.0, ends[1][1] + 0.0)


def shortest_decimal(value: float) -> sp.Rational:
    """The number that a finite double stands for: 1/10 for 0.1."""
    return sp.Rational(*Decimal(repr(float(value))).as_integer_ratio())
