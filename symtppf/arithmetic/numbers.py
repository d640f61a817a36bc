"""Results that print their correct digits, and the exact passage between balls and mpmath."""

from collections.abc import Callable
from decimal import Decimal
from typing import TypeAlias

import mpmath
import numpy as np
from flint import acb, arb
from mpmath import libmp

from symtppf.arithmetic.numpy_view import ComplexView, RealView
from symtppf.arithmetic.precision import bits_for

# Whatever stands for one binary number. The tuple is mpmath's: sign, mantissa, exponent and length.
_Exact: TypeAlias = arb | mpmath.mpf | float | tuple[int, ...]


class _Shown:
    """Prints the digits that are known to be right, whatever ``mp.dps`` is.

    ``digits`` is None after arithmetic, which rounds and prints as mpmath's own numbers do.
    """

    digits: int | None = None

    def __str__(self) -> str:
        return mpmath.nstr(self, self.digits or mpmath.mp.dps)

    @staticmethod
    def _computed(value: object) -> object:
        """The outcome of mpmath's arithmetic, so that it too suits ``format`` and NumPy."""
        if isinstance(value, mpmath.mpf):
            return real_result(value, None)
        if isinstance(value, mpmath.mpc):
            return complex_result(value.real, value.imag, None)
        return value


def _with_arithmetic(cls: type[_Shown]) -> type[_Shown]:
    """Pass the outcome of each of mpmath's operations through ``cls._computed``."""

    def plain(operand: object) -> object:
        return mpmath.mpmathify(operand) if isinstance(operand, _Shown | np.number) else operand

    def wrapped(operation: Callable[..., object]) -> Callable[..., object]:
        return lambda *operands: cls._computed(operation(*map(plain, operands)))

    binary = ("add", "sub", "mul", "truediv", "pow", "mod")
    for name in ("pos", "abs", *binary, *(f"r{name}" for name in binary)):
        method = f"__{name}__"
        if hasattr(cls, method) and method not in vars(cls):
            setattr(cls, method, wrapped(getattr(cls, method)))
    return cls


@_with_arithmetic
class Real(_Shown, RealView, mpmath.mpf):
    """An ``mpmath.mpf`` that prints its correct digits, and that NumPy understands.

    ``-x`` and ``abs(x)`` keep those digits. Other arithmetic has the precision of ``mp.dps``.
    """

    @property
    def imag(self) -> "Real":
        return real_result(0, self.digits)

    def __neg__(self) -> "Real":
        return real_result(libmp.mpf_neg(self._mpf_), self.digits)

    def __abs__(self) -> "Real":
        return real_result(libmp.mpf_abs(self._mpf_), self.digits)

    def __repr__(self) -> str:
        return f"mpf('{self}')" if self.digits else super().__repr__()

    def __format__(self, spec: str) -> str:
        return format(Decimal(str(self)), spec) if spec else str(self)

    def __reduce__(self) -> tuple[object, ...]:
        return real_result, (self._mpf_, self.digits)


@_with_arithmetic
class Complex(_Shown, ComplexView, mpmath.mpc):
    """The complex counterpart of `Real`. ``-z`` and ``z.conjugate()`` keep its digits."""

    @property
    def real(self) -> Real:
        return real_result(self._mpc_[0], self.digits)

    @property
    def imag(self) -> Real:
        return real_result(self._mpc_[1], self.digits)

    def __neg__(self) -> "Complex":
        return complex_result(-self.real, -self.imag, self.digits)

    def conjugate(self) -> "Complex":
        return complex_result(self.real, -self.imag, self.digits)

    def __repr__(self) -> str:
        if self.digits is None:
            return repr(mpmath.mp.make_mpc(self._mpc_))
        return f"mpc(real='{self.real}', imag='{self.imag}')"

    def __format__(self, spec: str) -> str:
        if not spec:
            return str(self)
        imaginary = format(self.imag, spec).strip()
        return f"{self.real:{spec}}{'' if imaginary[0] in '+-' else '+'}{imaginary}j"

    def __reduce__(self) -> tuple[object, ...]:
        return complex_result, (*self._mpc_, self.digits)


def raw(value: _Exact) -> tuple[int, ...]:
    """mpmath's exact tuple for an ``arb`` (its midpoint), an ``mpf``, a float or a tuple."""
    if isinstance(value, arb):
        if not value.mid().is_finite():
            return libmp.from_float(float(value))
        mantissa, exponent = value.mid().man_exp()
        return libmp.from_man_exp(int(mantissa), int(exponent))
    if isinstance(value, tuple):
        return value
    return value._mpf_ if hasattr(value, "_mpf_") else libmp.from_float(float(value))


def real_result(value: _Exact, digits: int | None) -> Real:
    """``value``, unrounded, as a result of which ``digits`` digits are right."""
    result = object.__new__(Real)
    result._mpf_, result.digits = raw(value), digits
    return result


def complex_result(real: _Exact, imag: _Exact, digits: int | None) -> Complex:
    """The complex counterpart of `real_result`."""
    result = object.__new__(Complex)
    result._mpc_, result.digits = (raw(real), raw(imag)), digits
    return result


def exact_ball(value: mpmath.mpf) -> arb:
    """A finite ``mpf`` of any context as a ball of radius 0."""
    sign, mantissa, exponent, _ = raw(value)
    return arb((-int(mantissa) if sign else int(mantissa), int(exponent)))


def exact_complex_ball(value: mpmath.mpc) -> acb:
    """A finite ``mpc`` of any context as a ball of radius 0."""
    return acb(*(exact_ball(part) for part in value._mpc_))


def to_mpmath(ball: arb | acb, context: mpmath.MPContext) -> mpmath.mpf | mpmath.mpc:
    """The midpoint of a ball as a number of ``context``, unrounded."""
    if isinstance(ball, arb):
        return context.make_mpf(raw(ball))
    return context.make_mpc((raw(ball.real), raw(ball.imag)))


def outward(lower: arb | float, upper: arb | float, digits: int) -> tuple[Real, Real]:
    """Bounds moved apart so far that they still hold when printed, with two more digits."""
    bits = bits_for(digits + 2)
    unit = libmp.from_rational(1, 10 ** (digits + 1), bits, libmp.round_up)
    ends = []
    for end, move, rounding in ((lower, libmp.mpf_sub, "f"), (upper, libmp.mpf_add, "c")):
        slack = libmp.mpf_mul(libmp.mpf_abs(raw(end)), unit, bits, libmp.round_up)
        ends.append(real_result(move(raw(end), slack, bits, rounding), digits + 2))
    return ends[0], ends[1]
