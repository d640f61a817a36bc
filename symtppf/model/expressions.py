"""Building expressions from untrusted parts, with the cost of each step bounded beforehand.

SymPy evaluates as it builds, so a short text such as 9^9^9 would never finish. Each operation here
first estimates the digits, the degree and the size of its result from those of its operands.
"""

import math
import re
from collections.abc import Callable, Mapping

import sympy as sp
from flint import arb, fmpz

from symtppf.arithmetic.balls import ELEMENTARY, to_ball
from symtppf.arithmetic.constants import is_real, nearest_double
from symtppf.arithmetic.precision import ladder, precision
from symtppf.errors import InputError, LimitError
from symtppf.model.factoring import repair_factor_cache

repair_factor_cache()

# The limits lie far beyond any physical model, and keep the reading of one entry quick.
# The digits of a number: enough to read back a result with the most digits that can be asked for.
MAX_NUMBER_DIGITS = 50_000
# A number other than 0 lies between 10 to the minus and to the plus this power.
MAX_DECADES = 10_000
# The exponent of anything but a rational number, since later steps expand such powers.
MAX_POWER = 1_000
# SymPy tries to factor a number under a root, whenever it rebuilds that root.
MAX_RADICAND_DIGITS = 400
# The order of a root times the bits under it, since SymPy raises the factors to such powers.
_MAX_ROOT_BITS = 12_000
# Each digit of an angle before the point costs one more digit of π.
_MAX_ANGLE = 1e30

_BITS_PER_DIGIT = math.log2(10)
_NOT_FINITE = (sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds)
_GROWING = (sp.exp, sp.sinh, sp.cosh, sp.tanh, sp.coth)
_PERIODIC = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)
_INVERSE = (sp.asin, sp.acos, sp.atan, sp.asinh, sp.acosh, sp.atanh)
# A numeral's sign, its digits before and after the point, and its exponent.
DECIMAL = re.compile(r"([-+]?)(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([-+]?\d+))?", re.ASCII)

#: The functions that a formula may call, by each of their names.
FUNCTIONS: dict[str, Callable[[sp.Expr], sp.Expr]] = {
    **{name: getattr(sp, name) for name in ("sqrt", "cbrt", *ELEMENTARY)},
    **{f"arc{name}": getattr(sp, f"a{name}") for name in ("sin", "cos", "tan")},
    **{"ln": sp.log, "abs": sp.Abs, "Abs": sp.Abs},
}


def decimal(match: re.Match[str]) -> sp.Rational:
    """The exact value of a numeral that `DECIMAL` matched."""
    sign, whole, fraction, exponent = match.groups("0")
    if len(whole) + len(fraction) > MAX_NUMBER_DIGITS:
        raise LimitError(f"a number is past the limit of {MAX_NUMBER_DIGITS} digits; round it")
    if len(exponent) > 20 or abs(int(exponent)) > MAX_DECADES:
        raise _out_of_range()
    digits = int(fmpz(whole + fraction)) * (-1 if sign == "-" else 1)
    shift = int(exponent) - len(fraction)
    return sp.Integer(digits * 10**shift) if shift >= 0 else sp.Rational(digits, 10**-shift)


def combine(operation: Callable[..., sp.Expr], operands: list[sp.Expr]) -> sp.Expr:
    """The sum or the product of ``operands``."""
    if len(operands) == 1:
        return operands[0]
    _check_bits(sum(map(_bits, operands)) / 2)
    _check_radicand(sum(_radicand_bits(part) for part in operands) if operation is sp.Mul else 0)
    return operation(*operands)


def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """``base ** exponent``, refused before it is computed if it is past a limit."""
    if base is sp.E:
        return call(sp.exp, exponent)
    size = _scale(exponent)
    if size > (MAX_DECADES * 4 if base.is_Rational else MAX_POWER):
        raise LimitError(f"an exponent is past the limit of {MAX_POWER}; rescale the model")
    _check_bits(_bits(base) * size)
    if not exponent.is_Integer:
        _check_radicand(_bits(base))
        order = max((number.q for number in exponent.atoms(sp.Rational)), default=1)
        if not base.is_Symbol and (order > MAX_POWER or order * _bits(base) > _MAX_ROOT_BITS):
            raise LimitError("the order of a root is past the limit; round the exponent")
    if base.is_zero and exponent.is_negative:
        raise InputError("it divides by zero")
    if not base.is_Rational and size * _degree(base) > MAX_POWER:
        raise LimitError(f"nested powers are past the limit of {MAX_POWER}; rescale the model")
    return finite(base**exponent)


def call(function: Callable[[sp.Expr], sp.Expr], argument: sp.Expr) -> sp.Expr:
    """``function(argument)``, refused before it is computed if it is past a limit."""
    if function in (sp.sqrt, sp.cbrt):
        return power(argument, sp.Rational(1, 2 if function is sp.sqrt else 3))
    if function in _GROWING or argument.has(sp.I):
        if _scale(argument) > MAX_DECADES * math.log(10):
            raise _out_of_range()
        for logarithm in argument.atoms(sp.log):  # SymPy turns exp(a*log(b)) into b**a.
            power(logarithm.args[0], argument.coeff(logarithm))
    if function in _PERIODIC and _scale(argument) > _MAX_ANGLE:
        raise LimitError(f"an angle is past the limit of {_MAX_ANGLE:g}")
    if argument.has(*_INVERSE) or function is sp.Abs:  # These may become square roots.
        _check_radicand(0 if argument.is_Rational else _bits(argument))
    if function in _INVERSE and not (is_real(argument) and is_real(function(argument))):
        raise InputError(f"{function} is taken outside its real domain")
    return finite(function(argument))


def finite(expr: sp.Expr) -> sp.Expr:
    """``expr``, unless it is infinite, undefined or out of range."""
    if expr.has(*_NOT_FINITE):
        raise InputError("it is not a finite number")
    if expr.free_symbols or expr.is_Rational:
        return expr
    for bits in ladder(growth=8):
        with precision(bits):
            size = abs(to_ball(expr))
            if size.is_finite():
                if size > arb(10) ** MAX_DECADES or 0 < size < arb(10) ** -MAX_DECADES:
                    raise _out_of_range()
                return expr
    raise InputError("it is not a finite number")


def substitute(expr: sp.Expr, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """``expr`` with ``values`` for its symbols, all at once and within the limits."""
    if expr.is_Symbol:
        return values.get(expr, expr)
    if expr.free_symbols.isdisjoint(values):
        return expr
    parts = [substitute(argument, values) for argument in expr.args]
    if expr.is_Add or expr.is_Mul:
        return combine(expr.func, parts)
    if expr.is_Pow:
        return power(*parts)
    return call(expr.func, *parts) if len(parts) == 1 else finite(expr.func(*parts))


def _bits(expr: sp.Expr) -> int:
    """The length of the longest numerator or denominator in ``expr``."""
    numbers = (expr,) if expr.is_Rational else expr.atoms(sp.Rational)
    return max((max(abs(r.p), r.q).bit_length() for r in numbers), default=1)


def _radicand_bits(expr: sp.Expr) -> int:
    return sum(_bits(f.base) for f in sp.Mul.make_args(expr) if f.is_Pow and f.base.is_Rational)


def _scale(expr: sp.Expr) -> float:
    """The largest constant factor among the terms of ``expr``."""
    terms = map(sp.Mul.make_args, sp.Add.make_args(expr))
    constants = (sp.Mul(*(f for f in factors if not f.free_symbols)) for factors in terms)
    return max(math.hypot(z.real, z.imag) for z in map(nearest_double, constants))


def _degree(expr: sp.Expr) -> float:
    """The exponent that the nested powers in ``expr`` amount to."""
    if expr.is_Pow:
        return _degree(expr.base) * max(_scale(expr.exp), 1)
    return max(map(_degree, expr.args)) if expr.is_Add or expr.is_Mul else 1


def _check_bits(bits: float) -> None:
    if bits > MAX_NUMBER_DIGITS * _BITS_PER_DIGIT:
        raise LimitError(f"its value is past the limit of {MAX_NUMBER_DIGITS} digits; rescale it")


def _check_radicand(bits: float) -> None:
    if bits > MAX_RADICAND_DIGITS * _BITS_PER_DIGIT:
        raise LimitError(
            f"a number under a root is past the limit of {MAX_RADICAND_DIGITS} digits; round it"
        )


def _out_of_range() -> LimitError:
    return LimitError(f"its size is past the limits 1e-{MAX_DECADES} and 1e{MAX_DECADES}")
