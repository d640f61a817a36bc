"""Expressions, lambdified once, as NumPy, mpmath and ball functions.

The expressions become a straight-line program with one operation a line, and with Horner's rule
for polynomials. The same program then runs on balls and on `Bounded`
arrays. Doubles are tried first, and only the points whose error bound is too wide get more bits.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache, partial, reduce
from typing import Any, TypeAlias

import numpy as np
import sympy as sp
from flint import acb
from numpy.typing import ArrayLike

from symtppf._cached import cached_property
from symtppf.arithmetic.ball_tools import to_accuracy
from symtppf.arithmetic.balls import BALL_FUNCTIONS, integer_power, to_ball, without_bounds
from symtppf.arithmetic.bounded import EXTENDED, Bounded
from symtppf.arithmetic.constants import shortest_decimal
from symtppf.arithmetic.numbers import Complex, Real, complex_result, real_result
from symtppf.arithmetic.precision import LOW_BITS, bits_for, check_digits, current_bits, precision
from symtppf.errors import InputError, missing_value

# A relative error up to this leaves the 13 digits that `Kernel.numpy` promises.
_DOUBLE_TOLERANCE = 2e-14
# A constant is enclosed to more bits than the extended double of x86 has, and then rounded.
_CONSTANT_BITS = 80

_Operand: TypeAlias = acb | Bounded


class Kernel:
    """``expressions`` as numerical functions of ``arguments``.

    Parts that depend on no argument are evaluated once for each precision.

    >>> x = sp.Symbol("x")
    >>> kernel = Kernel([sp.exp(x) - 1, sp.pi], [x])
    >>> kernel.numpy(1e-30).tolist()
    [1e-30, 3.141592653589793]
    >>> kernel.mpmath(sp.Integer(1), digits=25)[0]
    mpf('1.718281828459045235360287')
    """

    def __init__(self, expressions: Iterable[sp.Expr], arguments: Iterable[sp.Symbol]) -> None:
        self.expressions = tuple(expressions)
        self.arguments = tuple(arguments)
        self._constants: dict[int | type, list[acb | Bounded]] = {}  # by precision, or by type

    def __reduce__(self) -> tuple[object, ...]:
        return Kernel, (self.expressions, self.arguments)

    def ball(self, *values: acb) -> list[acb]:
        """Enclosures at the current precision."""
        function, constants = self._program
        bits = current_bits()
        if bits not in self._constants:
            self._constants[bits] = [to_ball(constant) for constant in constants]
        return function(*self._constants[bits], *values)

    def bounded(self, *values: Bounded) -> Bounded:
        """Values with error bounds, one expression along the last axis."""
        function, constants = self._program
        dtype = values[0].error.dtype.type if values else EXTENDED
        if dtype not in self._constants:
            balls = [
                to_accuracy(partial(_balls, [constant]), _CONSTANT_BITS)[0]
                for constant in constants
            ]
            with precision(LOW_BITS):
                self._constants[dtype] = [Bounded.from_balls([ball], dtype)[0] for ball in balls]
        shape = np.broadcast_shapes(*(np.shape(value.value) for value in values))
        with np.errstate(all="ignore"):
            return Bounded.stack(function(*self._constants[dtype], *values), shape)

    def numpy(self, *arrays: ArrayLike) -> np.ndarray:
        """Doubles with 13 correct digits each. Points that lose more are redone in more bits."""
        columns = np.broadcast_arrays(*(np.asarray(array, dtype=float) for array in arrays))
        shape = columns[0].shape if columns else ()
        columns = tuple(column.ravel() for column in columns)
        result = np.empty((int(np.prod(shape)), len(self.expressions)))
        todo = np.arange(len(result))
        for dtype in (np.float64, EXTENDED) if columns else ():
            found = self.bounded(*(Bounded.from_doubles(column[todo], dtype) for column in columns))
            with np.errstate(all="ignore"):
                result[todo] = found.value.real
                error = found.error + abs(found.value.imag)
                good = (error <= _DOUBLE_TOLERANCE * abs(found.value)) & np.isfinite(error)
            todo = todo[~good.all(axis=-1)]
            if not todo.size:
                break
        for index in todo:
            point = [shortest_decimal(column[index]) for column in columns]
            result[index] = [_real_double(value) for value in self.mpmath(*point, digits=16)]
        return result.reshape(*shape, len(self.expressions))

    def mpmath(self, *values: sp.Expr, digits: int = 15) -> list[Real | Complex]:
        """mpmath numbers with ``digits`` correct digits each, at exact SymPy ``values``."""
        digits = check_digits(digits)
        balls = to_accuracy(lambda: self.ball(*_balls(values)), bits_for(digits))
        return [
            real_result(ball.real, digits)
            if ball.imag.contains(0)
            else complex_result(ball.real, ball.imag, digits)
            for ball in balls
        ]

    @cached_property
    def _program(self) -> tuple[Callable[..., list[Any]], list[sp.Expr]]:
        """The lambdified function, and the constants that are its first arguments."""
        steps = _Steps(self.arguments)
        with precision(LOW_BITS):
            results = [steps.name(expression) for expression in self.expressions]
            function = sp.lambdify(
                [*steps.constants.values(), *steps.arguments],
                results,
                modules=[_NAMESPACE],
                cse=lambda outputs: (steps.lines, outputs),
                docstring_limit=0,
                use_imps=False,
            )
        return function, list(steps.constants)


@lru_cache(maxsize=128)
def compiled(expressions: Iterable[sp.Expr], arguments: tuple[sp.Symbol, ...]) -> Kernel:
    """The `Kernel` of a tuple or an immutable matrix, shared by all who ask for it."""
    return Kernel(expressions, arguments)


def bounded_values(
    formulas: Iterable[sp.Expr], columns: Mapping[sp.Symbol, Bounded], points: int
) -> Bounded:
    """The formulas at many points, with a row for each point."""
    if not (formulas := tuple(formulas)):
        return Bounded(np.zeros((points, 0)), np.zeros((points, 0)))
    return compiled(formulas, tuple(columns)).bounded(*columns.values()).repeated(points)


class _Steps:
    """Flattens expressions to one operation a line, in names that no user chose."""

    def __init__(self, arguments: Sequence[sp.Symbol]) -> None:
        self.arguments = [sp.Symbol(f"x{index}") for index in range(len(arguments))]
        self.constants: dict[sp.Expr, sp.Symbol] = {}
        self.lines: list[tuple[sp.Symbol, sp.Expr]] = []
        self._names = dict(zip(arguments, self.arguments, strict=True))

    def name(self, expr: sp.Expr) -> sp.Expr:
        """The name that holds the value of ``expr``. Lines are added for what is new in it."""
        if expr not in self._names:
            if expr.is_Symbol:
                raise missing_value(expr)
            if expr.free_symbols:
                line = self._operation(expr)
                self._names[expr] = sp.Symbol(f"t{len(self.lines)}")
                self.lines.append((self._names[expr], line))
            else:
                self._names[expr] = self.constants[expr] = sp.Symbol(f"c{len(self.constants)}")
        return self._names[expr]

    def _operation(self, expr: sp.Expr) -> sp.Expr:
        if expr.is_Add and (coefficients := _coefficients(expr)):
            (variable,) = expr.free_symbols
            return sp.Function("f_polynomial")(*map(self.name, (variable, *coefficients)))
        if expr.is_Add or expr.is_Mul:
            varying, fixed = sp.sift(expr.args, lambda part: bool(part.free_symbols), binary=True)
            parts = [*varying, expr.func(*fixed, evaluate=False)] if fixed else varying
            return expr.func(*map(self.name, parts), evaluate=False)
        if expr.is_Pow:
            base, exponent = self.name(expr.base), expr.exp
            if exponent.is_Rational and exponent.q <= 2:
                root = base if exponent.q == 1 else sp.Function("f_sqrt")(base)
                return sp.Function("f_power")(root, exponent.p)
            return sp.Function("f_exp")(self.name(exponent) * sp.Function("f_log")(base))
        name = type(expr).__name__
        if name not in BALL_FUNCTIONS:
            raise without_bounds(expr)
        return sp.Function(f"f_{name}")(*map(self.name, expr.args))


def _coefficients(expr: sp.Expr) -> list[sp.Expr]:
    """The coefficients of a polynomial in one symbol, from the constant up.

    The list is empty for any other sum, and for a polynomial too sparse to gain by Horner's rule.
    """
    if len(expr.free_symbols) != 1:
        return []
    (variable,), terms = expr.free_symbols, defaultdict(list)
    for term in expr.args:
        constant, power = term.as_independent(variable, as_Add=False)
        base, exponent = (variable, sp.S.Zero) if power == 1 else power.as_base_exp()
        if base != variable or not (exponent.is_Integer and 0 <= exponent < 4 * len(expr.args)):
            return []
        terms[int(exponent)].append(constant)
    return [sp.Add(*terms[power], evaluate=False) for power in range(max(terms) + 1)]


def _polynomial(x: _Operand, *coefficients: _Operand) -> _Operand:
    if isinstance(x, Bounded):
        return x.polynomial(coefficients)
    return reduce(lambda total, coefficient: total * x + coefficient, reversed(coefficients))


def _apply(name: str, first: Any, *rest: _Operand) -> _Operand:
    if varying := [value for value in (first, *rest) if isinstance(value, Bounded)]:
        return varying[0].apply(name)
    return first.sqrt() if name == "sqrt" else BALL_FUNCTIONS[name](first, *rest)


# What the program calls. The prefix keeps SymPy from taking these names for its own functions.
_NAMESPACE: dict[str, Callable[..., _Operand]] = {
    "f_power": integer_power,
    "f_polynomial": _polynomial,
}
_NAMESPACE |= {f"f_{name}": partial(_apply, name) for name in (*BALL_FUNCTIONS, "sqrt")}


def _balls(values: Iterable[sp.Expr]) -> list[acb]:
    return [to_ball(value) for value in values]


def _real_double(value: Real | Complex) -> float:
    if value.imag:
        raise InputError("the formula is not real at these values; check its conditions")
    return float(value)
