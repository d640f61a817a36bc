"""How NumPy sees the mpmath numbers in results.

To NumPy a plain mpmath number is an opaque object: an array of them has the imaginary part 0, and
``np.exp`` fails. The numbers in results follow these rules instead.

- In an array, a complex number is a ``complex128``, unless ``dtype=object`` is asked for. A real
  number is a ``float64`` if that holds its known digits and its size, and else stays itself.
- Comparisons, and arithmetic with NumPy's scalars, are mpmath's, which rounds only the outcome.
- Other functions, and arithmetic with arrays, are in doubles. But if ``mp.dps`` has been raised,
  or an array holds objects, they too are mpmath's, where it has them.
"""

import sys
from collections.abc import Callable
from typing import Any

import mpmath
import numpy as np

_COMPARISONS = {np.equal, np.not_equal, np.less, np.less_equal, np.greater, np.greater_equal}
_ARITHMETIC = {
    *(np.add, np.subtract, np.multiply, np.divide, np.power, np.remainder, np.square, np.sqrt),
    *(np.negative, np.positive, np.absolute, np.conjugate, np.reciprocal, np.maximum, np.minimum),
}
# On an array of objects, each of these calls the entries' method of its own name.
_FUNCTIONS = {
    np.exp: mpmath.exp,
    np.expm1: mpmath.expm1,
    np.log: mpmath.log,
    np.log1p: mpmath.log1p,
    np.log10: mpmath.log10,
    np.sqrt: mpmath.sqrt,
    np.sin: mpmath.sin,
    np.cos: mpmath.cos,
    np.tan: mpmath.tan,
    np.arcsin: mpmath.asin,
    np.arccos: mpmath.acos,
    np.arctan: mpmath.atan,
    np.sinh: mpmath.sinh,
    np.cosh: mpmath.cosh,
    np.tanh: mpmath.tanh,
    np.degrees: mpmath.degrees,
    np.radians: mpmath.radians,
}


class _View:
    """What real and complex numbers share."""

    _computed: Callable[[Any], Any]

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        is_for_mpmath = method == "__call__" and _is_for_mpmath(ufunc, inputs, options)
        convert = _boxed if is_for_mpmath else _double
        return getattr(ufunc, method)(*map(convert, inputs), **options)

    @property
    def __array_interface__(self) -> dict[str, Any]:
        # Code that finds ``__array__`` takes the object for an array. This older protocol gives
        # NumPy the same double, and leaves a number a number to everyone else.
        double = np.array(_double(self))
        return {"version": 3, "shape": (), "typestr": double.dtype.str, "data": double}


def _method(function: Callable[[Any], Any]) -> Callable[[_View], Any]:
    return lambda self: self._computed(function(self))


for _ufunc, _function in _FUNCTIONS.items():
    setattr(_View, _ufunc.__name__, _method(_function))


class ComplexView(_View):
    """NumPy's view of an ``mpc``. It is always a double, since objects report wrong parts."""


class RealView(_View):
    """NumPy's view of an ``mpf`` of which ``digits`` digits are known, or all bits if None."""

    digits: int | None
    _mpf_: tuple[Any, ...]

    @property
    def __array_interface__(self) -> dict[str, Any]:
        _, _, exponent, bits = self._mpf_
        double = sys.float_info
        is_short = self.digits <= double.dig if self.digits else bits <= double.mant_dig
        is_special = bits <= 0  # mpmath's 0, infinities and NaN
        if not (is_short and (is_special or double.min_exp < exponent + bits < double.max_exp)):
            raise AttributeError("a double cannot hold this number")
        return super().__array_interface__

    @property
    def exp(self) -> "_Exponent":
        """The binary exponent to mpmath, and the exponential function to NumPy."""
        exponent = _Exponent(self._mpf_[2])
        exponent.number = self
        return exponent


class _Exponent(int):
    number: RealView

    def __call__(self) -> Any:
        return self.number._computed(mpmath.exp(self.number))


def _is_for_mpmath(ufunc: np.ufunc, inputs: tuple[Any, ...], options: dict[str, Any]) -> bool:
    """Whether a call would lose digits, in doubles, that mpmath keeps."""
    if ufunc not in _COMPARISONS and ufunc not in _ARITHMETIC and ufunc not in _FUNCTIONS:
        return False
    others = [np.asarray(item) for item in inputs if not isinstance(item, _View)]
    if any(array.dtype == object for array in (*others, *options.get("out", ()))):
        return True
    if options:  # The caller has chosen the type of the outcome, as in ``array *= number``.
        return False
    if ufunc in _COMPARISONS or mpmath.mp.prec > sys.float_info.mant_dig:
        return True
    return ufunc in _ARITHMETIC and all(array.ndim == 0 for array in others)


def _double(value: Any) -> Any:
    if not isinstance(value, _View):
        return value
    number: Any = value
    return complex(number) if isinstance(value, ComplexView) else float(number)


def _boxed(value: Any) -> Any:
    """``value`` as an operand that NumPy hands to Python's operators unchanged."""
    if isinstance(value, np.longdouble | np.clongdouble):
        return mpmath.mpmathify(value)  # It would hand the operation back to NumPy, for ever.
    if not isinstance(value, _View):
        return value
    box = np.empty((), dtype=object)
    box[()] = value
    return box
