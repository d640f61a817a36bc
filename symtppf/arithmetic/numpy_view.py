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
_ELEMENTARY = (
    *(np.exp, np.expm1, np.log, np.log1p, np.log10, np.sqrt, np.degrees, np.radians),
    *(np.sin, np.cos, np.tan, np.arcsin, np.arccos, np.arctan, np.sinh, np.cosh, np.tanh),
)


class _View:
    """What real and complex numbers share."""

    _computed: Callable[[object], object]

    def __array_ufunc__(
        self, ufunc: np.ufunc, method: str, *inputs: object, **options: object
    ) -> object:
        is_for_mpmath = method == "__call__" and _is_for_mpmath(ufunc, inputs, options)
        convert = _boxed if is_for_mpmath else _double
        return getattr(ufunc, method)(*map(convert, inputs), **options)

    @property
    def __array_interface__(self) -> dict[str, object]:
        # Code that finds ``__array__`` takes the object for an array. This older protocol gives
        # NumPy the same double, and leaves a number a number to everyone else.
        double = np.array(_double(self))
        return {"version": 3, "shape": (), "typestr": double.dtype.str, "data": double}


def _method(name: str) -> Callable[[_View], object]:
    function = getattr(mpmath, name.replace("arc", "a"))  # NumPy's arcsin is mpmath's asin.
    return lambda self: self._computed(function(self))


# On an array of objects, each of these functions calls the entries' method of its own name.
for _ufunc in _ELEMENTARY:
    setattr(_View, _ufunc.__name__, _method(_ufunc.__name__))


class ComplexView(_View):
    """NumPy's view of an ``mpc``. It is always a double, since objects report wrong parts."""


class RealView(_View):
    """NumPy's view of an ``mpf`` of which ``digits`` digits are known, or all bits if None."""

    digits: int | None
    _mpf_: tuple[int, ...]

    @property
    def __array_interface__(self) -> dict[str, object]:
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
    """The binary exponent of ``number``, which gives e^number when it is called."""

    number: RealView

    def __call__(self) -> object:
        return self.number._computed(mpmath.exp(self.number))


def _is_for_mpmath(ufunc: np.ufunc, inputs: tuple[object, ...], options: dict[str, Any]) -> bool:
    """Whether a call would lose digits, in doubles, that mpmath keeps."""
    if ufunc not in _COMPARISONS and ufunc not in _ARITHMETIC and ufunc not in _ELEMENTARY:
        return False
    others = [np.asarray(item) for item in inputs if not isinstance(item, _View)]
    if any(array.dtype == object for array in (*others, *options.get("out", ()))):
        return True
    if options:  # The caller has chosen the type of the outcome, as in ``array *= number``.
        return False
    if ufunc in _COMPARISONS or mpmath.mp.prec > sys.float_info.mant_dig:
        return True
    return ufunc in _ARITHMETIC and all(array.ndim == 0 for array in others)


def _double(value: Any) -> object:
    kind = complex if isinstance(value, ComplexView) else float
    return kind(value) if issubclass(type(value), _View) else value


def _boxed(value: object) -> object:
    """``value`` as an operand that NumPy hands to Python's operators unchanged."""
    if isinstance(value, np.longdouble | np.clongdouble):
        return mpmath.mpmathify(value)  # It would hand the operation back to NumPy, for ever.
    if not isinstance(value, _View):
        return value
    box = np.empty((), dtype=object)
    box[()] = value
    return box
