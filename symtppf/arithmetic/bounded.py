"""Arrays of floating-point numbers that carry a bound on their own error.

This is ball arithmetic at the speed of NumPy, by running error analysis: each operation passes on
the errors of its operands, and adds its own rounding.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from flint import acb
from numpy.typing import ArrayLike

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import LOW_BITS, precision

Array = np.ndarray
# One unit of rounding of a double, relative to its value.
EPSILON = float(np.finfo(float).eps)
# 64 significant bits on x86 and 113 on Linux for ARM, but 53 on Windows and Apple silicon. Every
# bound takes its rounding unit from the type, so fewer bits cost speed and never a right answer.
EXTENDED = np.longdouble
# Bounds on what underflow loses, far enough above it that arithmetic on them stays fast.
UNDERFLOW = 1e-290
_UNDERFLOW = {np.float64: UNDERFLOW, EXTENDED: np.sqrt(np.finfo(EXTENDED).tiny)}


class Bounded:
    """Values whose distance from the truth is at most ``error``, entry by entry.

    Overflow and invalid operations give nan or inf, which no accuracy test passes.
    """

    __slots__ = ("error", "value")
    __array_ufunc__ = None

    def __init__(self, value: Any, error: Any) -> None:
        """Both are arrays of one shape, or both are NumPy scalars."""
        self.value = value
        self.error = error

    @classmethod
    def from_doubles(cls, doubles: ArrayLike, dtype: type = EXTENDED) -> "Bounded":
        """The shortest decimals that ``doubles`` stand for; SymPy numbers stand for themselves."""
        if isinstance(doubles, np.ndarray) and doubles.dtype == object:
            with precision(2 * LOW_BITS):  # A constant keeps at least half of the bits.
                return cls.from_balls([to_ball(number) for number in doubles], dtype)
        doubles = np.asarray(doubles, dtype=float)
        if dtype is np.float64:
            return _rounded(doubles, 0)
        decimals: Array = np.array([repr(x) for x in doubles.ravel().tolist()], dtype=dtype)
        return _rounded(decimals.reshape(doubles.shape), 0)

    @classmethod
    def from_balls(cls, balls: Sequence[acb], dtype: type = EXTENDED) -> "Bounded":
        """A vector that encloses ``balls``; real if their midpoints are."""
        # Each midpoint is the sum of two doubles, a head and a tail, which fills an extended one.
        heads = np.array([complex(ball) for ball in balls], dtype=complex)
        rests = [ball - head for ball, head in zip(balls, heads.tolist(), strict=True)]
        tails = np.array([complex(rest) for rest in rests], dtype=complex)
        error: Array = np.array([float(rest.real.rad() + rest.imag.rad()) for rest in rests], dtype)
        # A radius or a tail may have been below the least double, and rounded to 0.
        error += [0 if rest.is_zero() else 1e-322 for rest in rests]
        error += EPSILON * abs(tails)  # It matters where ``dtype`` has over 106 bits.
        if not heads.imag.any():
            heads, tails = heads.real, tails.real
        with np.errstate(all="ignore"):
            value = heads.astype(np.result_type(dtype, heads)) + tails
            # What that sum has lost is found exactly, as in Dekker's sum. Often it is nothing.
            return cls(value, 1.01 * (error + abs(value - heads - tails)))

    @classmethod
    def stack(cls, items: Sequence["Bounded"], shape: tuple[int, ...]) -> "Bounded":
        """``items``, each broadcast to ``shape``, along a new last axis."""
        value = np.empty((*shape, len(items)), np.result_type(*{i.value.dtype for i in items}))
        error = np.empty(value.shape, value.real.dtype)
        for index, item in enumerate(items):
            value[..., index], error[..., index] = item.value, item.error
        return cls(value, error)

    def arrange(self, move: Callable[[Array], Array]) -> "Bounded":
        """Apply a function that only moves, repeats or drops entries."""
        return Bounded(move(self.value), move(self.error))

    def reshaped(self, *shape: int) -> "Bounded":
        """The same entries in another shape."""
        return Bounded(self.value.reshape(shape), self.error.reshape(shape))

    def repeated(self, points: int) -> "Bounded":
        """With a row for each of ``points``, also if all have the same one."""
        shape = points, self.value.shape[-1]
        if self.value.shape == shape:
            return self
        value, error = np.empty(shape, self.value.dtype), np.empty(shape, self.error.dtype)
        value[:], error[:] = self.value, self.error
        return Bounded(value, error)

    def __getitem__(self, index: Any) -> "Bounded":
        return Bounded(self.value[index], self.error[index])

    def __neg__(self) -> "Bounded":
        return Bounded(-self.value, self.error)

    def __add__(self, other: "Bounded | int") -> "Bounded":
        other = self._lift(other)
        return _rounded(self.value + other.value, self.error + other.error)

    __radd__ = __add__

    def __sub__(self, other: "Bounded | int") -> "Bounded":
        return self + -other

    def __mul__(self, other: "Bounded | int") -> "Bounded":
        other = self._lift(other)
        spread = abs(self.value) * other.error + self.error * (abs(other.value) + other.error)
        product = _rounded(self.value * other.value, spread)
        product.error += _UNDERFLOW[product.error.dtype.type]
        return product

    __rmul__ = __mul__

    def __matmul__(self, other: "Bounded") -> "Bounded":
        left, right = abs(self.value), abs(other.value)
        terms, unit = self.value.shape[-1], np.finfo(left.dtype).eps
        real = np.isrealobj(self.value) and np.isrealobj(other.value)
        slack = unit * (0.51 * terms if real else terms + 1)  # A real step rounds by half a unit.
        error = left @ (other.error + slack * right) + self.error @ (right + other.error)
        return Bounded(self.value @ other.value, error)

    def __truediv__(self, other: "Bounded | int") -> "Bounded":
        return self * (1 / self._lift(other))

    def __rtruediv__(self, numerator: int) -> "Bounded":
        size = abs(self.value)
        spread = abs(numerator) * self.error / size / np.maximum(size - self.error, 0)
        return _rounded(numerator / self.value, spread, ulps=2)

    def sum(self) -> "Bounded":
        """The sum along the last axis."""
        ones = np.ones(self.value.shape[-1], self.error.dtype)
        return self @ Bounded(ones, 0 * ones)

    def polynomial(self, coefficients: Sequence["Bounded"]) -> "Bounded":
        """Σ coefficients[j] selfʲ, by Horner's rule with a running error bound."""
        # This unit covers a complex product and a sum. Real ones round by a quarter of it.
        x, unit = self.value, np.finfo(self.error.dtype).eps * 2.1
        size = abs(x) + self.error
        real = all(item.value.dtype.kind == "f" for item in (self, *coefficients))
        unit = unit / 4 if real else unit
        # A partial sum is rounded, and then so is its product with x, which has an error too.
        spread = self.error + 2 * unit * size
        value, error = coefficients[-1].value, coefficients[-1].error
        for coefficient in coefficients[-2::-1]:
            error = error * size + abs(value) * spread + coefficient.error
            value = value * x + coefficient.value
        error = error + unit * abs(value)
        return Bounded(value, error + _UNDERFLOW[self.error.dtype.type])

    def apply(self, name: str) -> "Bounded":
        """The elementary function of that name; unknown ones give an infinite error."""
        value, error = self.value, self.error
        if name == "exp":
            result = np.exp(value)
            spread = abs(result) * np.expm1(error) + _UNDERFLOW[error.dtype.type]
            return _rounded(result, spread, ulps=4)
        if name in ("sin", "cos") and np.isrealobj(value):
            return _rounded(getattr(np, name)(value), error, ulps=4)
        if name == "sqrt" and np.isrealobj(value):
            return _rounded(np.sqrt(value), error / np.sqrt(value - error))
        if name == "log" and np.isrealobj(value):
            return _rounded(np.log(value), error / np.maximum(value - error, 0), ulps=4)
        return Bounded(value * np.nan, error + np.inf)

    def _lift(self, other: "Bounded | int") -> "Bounded":
        if isinstance(other, Bounded):
            return other
        return Bounded(self.error.dtype.type(other), self.error.dtype.type(0))


def _rounded(value: Array, error: Array | float, ulps: int = 1) -> Bounded:
    """``value`` with the ``error`` that it inherits, and that of ``ulps`` roundings."""
    size = abs(value)
    return Bounded(value, error + _unit(value.dtype, ulps) * size)


@cache
def _unit(dtype: np.dtype, ulps: int) -> np.floating:
    """The relative error of ``ulps`` roundings.

    A real operation errs by ε/2 at most and a complex product by √2 ε. The rest is a margin for the
    rounding of the bound itself.
    """
    return ulps * np.finfo(dtype).eps * (1.5 if dtype.kind == "c" else 0.51)
