"""Working precision, and the passage between balls, mpmath numbers and doubles.

FLINT keeps one precision for the whole process, so all ball arithmetic runs inside
``with precision(bits)``, which holds a lock. mpmath's global precision is never set.
"""

import math
import os
import threading
import weakref
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from functools import partial
from numbers import Integral
from typing import Any

import flint
import mpmath
import numpy as np
from flint import acb, arb
from mpmath import libmp

from symtppf.errors import InputError, InputTypeError, LimitError
from symtppf.model.numpy_view import ComplexView, RealView

MAX_DIGITS = 20_000

_lock = threading.RLock()
_thread = threading.local()


def _renew_lock() -> None:
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


class precision:
    """Context in which balls have ``bits`` bits. Never wait for another thread inside it.

    On leaving it, FLINT's precision and its length of power series are what they were, and the
    lock is free, wherever a ``KeyboardInterrupt`` struck.
    """

    __slots__ = ("_bits", "_outer", "_own_lock", "_watch")

    def __init__(self, bits: int) -> None:
        self._bits = int(bits)
        self._outer: tuple[int, int] | None = None
        # Only the outermost context takes the lock, so that a second release can do no harm.
        self._own_lock = None if _lock._is_owned() else _lock  # type: ignore[attr-defined]

    def __enter__(self) -> None:
        if self._own_lock:
            self._own_lock.acquire()
        self._outer = flint.ctx.prec, flint.ctx.cap
        flint.ctx.prec = self._bits

    @property
    def __exit__(self) -> Callable[..., None]:
        # An interrupt can strike before the first line of any clean-up, where no ``finally``
        # helps. But the ``with`` statement fetches this function before it enters, holds the only
        # reference to it, and drops that however it ends. Dropping it finishes what was cut short.
        leave = partial(self._leave)
        self._watch: object = weakref.ref(leave, self._leave)
        return leave

    def _leave(self, *_: object) -> None:
        """Undo as much as `__enter__` did. It may stop at any point, and run again."""
        if self._outer:
            flint.ctx.prec, flint.ctx.cap = self._outer
            self._outer = None
        if self._own_lock:
            with suppress(RuntimeError):  # It was never taken, or is released already.
                self._own_lock.release()
        self._watch = None


def current_bits() -> int:
    """The precision of the enclosing ``precision`` context."""
    return flint.ctx.prec


def mp_context(bits: int) -> Any:
    """This thread's private mpmath context, set to ``bits``."""
    if not hasattr(_thread, "context"):
        _thread.context = mpmath.MPContext()
    _thread.context.prec = bits
    return _thread.context


def check_digits(digits: object) -> int:
    """``digits`` as an int, or an error that names what is wrong with it."""
    if isinstance(digits, bool) or not isinstance(digits, Integral):
        raise InputTypeError(f"digits must be a whole number, not {digits!r}")
    if int(digits) < 1:
        raise InputError(f"digits must be at least 1, not {digits}")
    if int(digits) > MAX_DIGITS:
        raise LimitError(f"digits={digits} is past the limit of {MAX_DIGITS}; ask for fewer")
    return int(digits)


def bits_for(digits: int) -> int:
    """Relative accuracy, in bits, that makes ``digits`` digits right with four to spare."""
    return math.ceil((digits + 4) * math.log2(10))


class _Shown:
    """Prints the digits that are known to be right, whatever ``mp.dps`` is.

    ``digits`` is None after arithmetic, which rounds and prints as mpmath's own numbers do.
    """

    digits: int | None = None

    def __str__(self) -> str:
        return mpmath.nstr(self, self.digits or mpmath.mp.dps)

    def __format__(self, spec: str) -> str:
        return self._formatted(spec) if spec else str(self)

    def _formatted(self, spec: str) -> str:
        raise NotImplementedError

    @staticmethod
    def _computed(value: Any) -> Any:
        """The outcome of mpmath's arithmetic, so that it too suits ``format`` and NumPy."""
        if isinstance(value, mpmath.mpf):
            return real_result(value, None)
        if isinstance(value, mpmath.mpc):
            return complex_result(value.real, value.imag, None)
        return value


def _with_arithmetic(cls: Any) -> Any:
    """Pass the outcome of each of mpmath's operations through ``cls._computed``."""

    def plain(operand: Any) -> Any:
        return mpmath.mpmathify(operand) if isinstance(operand, _Shown | np.number) else operand

    def wrapped(operation: Callable[..., Any]) -> Callable[..., Any]:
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

    def _formatted(self, spec: str) -> str:
        return format(Decimal(str(self)), spec)

    def __reduce__(self) -> tuple[Any, ...]:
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

    def _formatted(self, spec: str) -> str:
        imaginary = format(self.imag, spec).strip()
        return f"{self.real:{spec}}{'' if imaginary[0] in '+-' else '+'}{imaginary}j"

    def __reduce__(self) -> tuple[Any, ...]:
        return complex_result, (*self._mpc_, self.digits)


def raw(value: Any) -> tuple[Any, ...]:
    """mpmath's exact tuple for an ``arb`` (its midpoint), an ``mpf``, a float or a tuple."""
    if isinstance(value, arb) and value.mid().is_finite():
        mantissa, exponent = value.mid().man_exp()
        return libmp.from_man_exp(int(mantissa), int(exponent))
    if isinstance(value, tuple):
        return value
    return value._mpf_ if hasattr(value, "_mpf_") else libmp.from_float(float(value))


def real_result(value: Any, digits: int | None) -> Real:
    """``value``, unrounded, as a result of which ``digits`` digits are right."""
    result = object.__new__(Real)
    result._mpf_, result.digits = raw(value), digits
    return result


def complex_result(real: Any, imag: Any, digits: int | None) -> Complex:
    """The complex counterpart of `real_result`."""
    result = object.__new__(Complex)
    result._mpc_, result.digits = (raw(real), raw(imag)), digits
    return result


def exact_ball(value: Any) -> arb:
    """A finite ``mpf`` of any context as a ball of radius 0."""
    sign, mantissa, exponent, _ = raw(value)
    return arb((-int(mantissa) if sign else int(mantissa), int(exponent)))


def exact_complex_ball(value: Any) -> acb:
    """A finite ``mpc`` of any context as a ball of radius 0."""
    return acb(*(exact_ball(part) for part in value._mpc_))
