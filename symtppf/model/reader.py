"""Exact values from whatever a user gives for a number, and the arguments of ``subs``.

A float stands for its shortest decimal, so 0.1 is 1/10. Text is parsed, and never evaluated.
"""

import math
import reprlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from numbers import Rational
from typing import Any, Protocol, Self, TypeAlias, TypeVar

import mpmath
import numpy as np
import sympy as sp
from mpmath import libmp

from symtppf.arithmetic.constants import is_real, shortest_decimal, sign
from symtppf.arithmetic.precision import current_bits, precision
from symtppf.errors import (
    InputError,
    InputTypeError,
    LimitError,
    missing_value,
    warn,
)
from symtppf.model.expressions import DECIMAL, MAX_DECADES, decimal, finite, substitute
from symtppf.model.matrix_text import is_sum_or_row
from symtppf.model.parser import parse, spelled
from symtppf.model.symbols import symbol
from symtppf.model.typeset import brief

#: A number or a formula in parameters, as `exact` reads it.
Number: TypeAlias = complex | str | Decimal | Rational | np.number | mpmath.mpf | sp.Expr
#: One number, or several in a list, an array or MATLAB text.
Numbers: TypeAlias = Number | Sequence[Number] | np.ndarray
#: Nested lists, MATLAB text, a single number, or a NumPy, SciPy, SymPy or mpmath matrix.
MatrixLike: TypeAlias = Numbers | Sequence[Numbers] | sp.MatrixBase
#: A positional argument of ``subs``: a dictionary, a list of pairs, or a name and then its value.
Substitution: TypeAlias = Mapping[str | sp.Symbol, Number] | Iterable[tuple[str, Number]] | Number


class _HasParameters(Protocol):
    @property
    def parameters(self) -> tuple[sp.Symbol, ...]: ...

    def subs(self, /, *pairs: Substitution, **values: Number) -> Self: ...


_Part = TypeVar("_Part", bound=_HasParameters)


class _Brief(reprlib.Repr):
    """Short forms of values for messages, also of numbers too long for Python's own ``repr``."""

    def repr_int(self, x: int, level: int) -> str:
        return brief(sp.Integer(x))

    def repr_instance(self, x: object, level: int) -> str:
        if isinstance(x, Rational) and not isinstance(x, bool):
            return brief(sp.Rational(int(x.numerator), int(x.denominator)))
        return super().repr_instance(x, level)


_brief = _Brief()
_brief.maxstring = _brief.maxother = 60


def exact(value: object, *, where: str = "") -> sp.Expr:
    """``value`` as an exact SymPy expression. ``where`` names it in error messages.

    A float stands for its shortest decimal, and an mpmath number for its binary value.

    >>> exact(0.1), exact("pi/2"), exact("2 ω"), exact("1 + 2j")
    (1/10, pi/2, 2*omega, 1 + 2*I)
    """
    try:
        return _exact(value)
    except InputError as error:
        place = f"{where}: " if where else ""
        raise type(error)(f"{place}cannot use {_brief.repr(value)}: {error}") from None


def positive_gamma(value: Number) -> sp.Expr:
    """The low-gain parameter, exactly: a real number above zero, or a formula in parameters."""
    gamma = exact(value, where="gamma")
    if not is_real(gamma) or (gamma.is_nonpositive if gamma.free_symbols else sign(gamma) <= 0):
        raise InputError(f"gamma must be a positive real number, not {_brief.repr(value)}")
    return gamma


def named_values(
    given: Sequence[Substitution], keywords: Mapping[str, Number]
) -> dict[str, Number]:
    """The arguments of a ``subs`` call, as keywords.

    As in SymPy, ``given`` may be a dictionary, a list of pairs, or a parameter and its value.
    A parameter is a symbol or its name.

    >>> named_values([{symbol("k"): 1, "m": 2}], {"tau": 3}), named_values(["k", 1], {})
    ({'k': 1, 'm': 2, 'tau': 3}, {'k': 1})
    """
    pairs: Any = [given] if len(given) == 2 else given[0] if len(given) == 1 else given
    usage = 'subs takes values as subs(k=1), subs({"k": 1}) or subs("k", 1)'
    try:
        items = [(key, value) for key, value in getattr(pairs, "items", lambda: pairs)()]
    except (TypeError, ValueError):
        raise InputTypeError(usage) from None
    named = {}
    for key, value in [*items, *keywords.items()]:
        if not isinstance(key, str | sp.Symbol):
            raise InputTypeError(f"{_brief.repr(key)} is not the name of a parameter; {usage}")
        if str(key) in named:
            raise InputError(f"{key} is given twice; keep one value")
        named[str(key)] = value
    return named


def parameter_values(
    values: Mapping[str, Number], parameters: tuple[sp.Symbol, ...]
) -> dict[sp.Symbol, sp.Expr]:
    """The keywords of a ``subs`` call as exact values of some of ``parameters``."""
    known = {parameter.name: parameter for parameter in parameters}
    result = {}
    for name, value in values.items():
        # ``lambda_=`` is how Python spells a keyword argument called lambda.
        found = known.get(name, known.get(spelled(name).removesuffix("_")))
        if found is None:
            choice = f"the parameters are {', '.join(known)}" if known else "there are none"
            raise InputError(f"there is no parameter {name!r}; {choice}")
        if found in result:
            raise InputError(f"{found} is given twice; keep one value")
        result[found] = exact(value, where=name)
    return result


def with_own_values(
    part: _Part, values: Mapping[str, Number], whole: tuple[sp.Symbol, ...]
) -> _Part:
    """``part`` with those ``values`` of the ``whole``'s parameters that concern it.

    They are handed on as given, so that floats stay floats.
    """
    symbols = [next(iter(parameter_values({name: 0}, whole))) for name in values]
    pairs = zip(symbols, values.values(), strict=True)
    own = {symbol.name: value for symbol, value in pairs if symbol in part.parameters}
    return part.subs(**own) if own else part


def require_values(parameters: Iterable[sp.Symbol]) -> None:
    """Refuse parameters that have no value."""
    for name in parameters:
        raise missing_value(name)


def real_number(value: Number, name: str) -> sp.Expr:
    """``value`` as an exact real number without parameters."""
    number = exact(value, where=name)
    if number.free_symbols or not is_real(number):
        raise InputError(f"{name} must be a real number, not {brief(number)}")
    return number


def substituted(expr: sp.Expr, values: Mapping[sp.Symbol, sp.Expr], where: str) -> sp.Expr:
    """``expr`` at exact ``values``, or an error that says which of them it cannot take."""
    if expr.is_Rational:
        return expr
    used = sorted(str(name) for name in expr.free_symbols if name in values)
    place = f"{where} is undefined at this value of {', '.join(used)}"
    with located(place), precision(current_bits()):
        return substitute(expr, values)


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put ``place`` in front of the message of any input error."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def _exact(value: Any) -> sp.Expr:
    if isinstance(value, bool | np.bool_):
        raise InputTypeError("a truth value is not a number; write 0 or 1")
    if isinstance(value, int):
        return sp.Integer(value)
    if isinstance(value, float):
        if not math.isfinite(value):
            raise InputError("it is NaN or infinite, not a finite number")
        return shortest_decimal(value)
    if isinstance(value, str | Decimal | np.floating):
        if numeral := DECIMAL.fullmatch(str(value)):
            return decimal(numeral)
        if str(value).strip() in ("n/a", "N/A", "NA"):
            raise InputError("it marks a missing value; give the number")
        if is_sum_or_row(str(value)):
            warn(
                f"{_brief.repr(value)} was read as a sum, which is one number. For a row, put it "
                "in square brackets; for a sum, a space after each sign ends this warning"
            )
        with precision(current_bits()):
            return parse(str(value))
    if isinstance(value, sp.Expr) and not value.is_Matrix:
        return value if value.is_Rational else _from_sympy(value)
    if isinstance(value, Rational):
        return sp.Rational(int(value.numerator), int(value.denominator))
    if hasattr(value, "_mpf_"):
        return _from_binary(value)
    if isinstance(value, complex | np.complexfloating) or hasattr(value, "_mpc_"):
        return _exact(value.real) + sp.I * _exact(value.imag)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return _exact(value[()])
    raise InputTypeError(f"expected a number or a formula, not a {type(value).__name__}")


def _from_binary(value: mpmath.mpf | sp.Float) -> sp.Rational:
    _, mantissa, exponent, length = value._mpf_
    if not mantissa and exponent:
        raise InputError("it is NaN or infinite, not a finite number")
    if abs(exponent + length) > MAX_DECADES * math.log2(10):
        raise LimitError(f"its exponent is past the limit of {MAX_DECADES}")
    return sp.Rational(*map(int, libmp.to_rational(value._mpf_)))


def _from_sympy(value: sp.Expr) -> sp.Expr:
    """``value`` in this package's own symbols, and with exact numbers for its floats."""
    has_unknown_function = any(not type(f).__module__ for f in value.atoms(sp.Function))
    if has_unknown_function or not all(isinstance(s, sp.Symbol) for s in value.free_symbols):
        raise InputError("only plain symbols can be parameters")
    plain = {s: symbol(spelled(s.name)) for s in value.free_symbols}
    for number in value.atoms(sp.Float):
        shortest = number._prec <= 53 and (number.is_zero or 1e-300 < abs(number) < 1e300)
        plain[number] = _exact(float(number)) if shortest else _from_binary(number)
    with precision(current_bits()):
        return finite(value.xreplace(plain))
