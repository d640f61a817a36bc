"""The times, histories and signals that users give to `simulate`."""

from collections.abc import Callable
from typing import TypeAlias, cast

import numpy as np
import sympy as sp

from symtppf._sizes import has_more_entries
from symtppf.arithmetic.constants import nearest_double
from symtppf.arithmetic.piecewise import Basis, Piecewise, approximate
from symtppf.errors import InputError, InputTypeError, LimitError
from symtppf.model.reader import MatrixLike, Numbers, exact, located
from symtppf.model.time import TIME, values_of

#: A history, a reference or a forcing: a constant, or a function of t.
Past: TypeAlias = MatrixLike | Callable[[float], MatrixLike]

# Enough for a smooth plot.
DEFAULT_POINTS = 501
# As doubles, these are 800 MB.
MAX_VALUES = 100_000_000
# A history is first sampled on this many pieces, so a pulse of a hundredth of the delay is seen.
_FIRST_PIECES = 8
# A history that is too long by no more than this is read, so that the error can name its shape.
_SPARE_VALUES = 100_000
# The kinds of entry that can hold the time t.
_WRITTEN = (str, sp.Basic)


def read_times(times: Numbers, values_per_time: int) -> np.ndarray:
    """The output times. A single number is the final time of an even grid from 0."""
    _check_size(has_more_entries(times, MAX_VALUES // values_per_time))
    array = _numbers(times, "times")
    if array.dtype.kind == "c" or array.ndim > 1 or not array.size:
        raise InputError("times must be a list of real numbers, or the final time alone")
    if array.min() < 0:
        raise InputError("times must not be negative: the history ends at t = 0")
    if array.ndim == 0:
        array = np.linspace(0, array, DEFAULT_POINTS)
    if (np.diff(array) < 0).any():
        raise InputError("times must be in increasing order")
    _check_size(len(array) * values_per_time > MAX_VALUES)
    return array


def _check_size(is_too_large: bool) -> None:
    if is_too_large:
        raise LimitError(f"the response is past the limit of {MAX_VALUES} values; give fewer times")


class History:
    """A constant or a function of t, with values of shape (agents, components)."""

    def __init__(self, given: Past, shape: tuple[int, int], name: str) -> None:
        self._shape, self.name = shape, name
        self._given = cast(Callable[[float], MatrixLike], given)
        self.varies = callable(given) and not isinstance(given, sp.Basic)
        self.last = self._value(self._given(0.0) if self.varies else given)

    def approximation(self, memory: float, basis: Basis, tolerance: float) -> Piecewise:
        """The history from −``memory`` to 0."""
        if self.varies and memory:
            cuts = np.linspace(-memory, 0, _FIRST_PIECES + 1).tolist()
            return approximate(self.values, cuts, basis, tolerance, f"the {self.name}")
        values = np.tile(self.last, (1, len(basis.nodes), 1, 1))
        return Piecewise(basis, np.array([-memory or -1.0]), np.zeros(1), values)

    def values(self, times: np.ndarray) -> np.ndarray:
        """The values at ``times``, along a first axis."""
        return np.array([self.at(time) for time in times.tolist()])

    def at(self, time: float) -> np.ndarray:
        """The value at one ``time``."""
        return self._value(self._given(time)) if self.varies else self.last

    def _value(self, given: object) -> np.ndarray:
        agents, size = self._shape
        wanted = f"{size} values" + (f" for each of {agents} agents, a row each" * (agents > 1))
        if has_more_entries(given, agents * size + _SPARE_VALUES):
            raise InputError(f"the {self.name} must have {wanted}; it has far more")
        array = _numbers(given, self.name)
        if array.ndim == 0:
            return np.full(self._shape, array)
        if array.shape in (self._shape, (agents * size,), (agents * size, 1)):
            return array.reshape(self._shape)
        raise InputError(f"the {self.name} must have {wanted}; its shape is {array.shape}")


def read_signal(given: Past, shape: tuple[int, int], name: str) -> History:
    """A reference or a forcing. Unlike a history, it may be a formula in t, or a truth value."""
    if callable(given) and not isinstance(given, sp.Basic):
        return History(lambda time: _as_number(given(time)), shape, name)
    if has_more_entries(given, shape[0] * shape[1] + _SPARE_VALUES):
        return History(given, shape, name)  # It says what is wrong.
    table = _table(given)
    formulas = tuple(_formula(entry, name) for entry in table.flat if isinstance(entry, _WRITTEN))
    if others := set().union(*(formula.free_symbols for formula in formulas)) - {TIME}:
        raise InputError(f"{name}: {min(map(str, others))} has no value; only t, the time, is open")
    if not any(formula.free_symbols for formula in formulas):
        return History(given, shape, name)
    formulas = tuple(_formula(entry, name) for entry in table.flat)

    def value(time: float) -> np.ndarray:
        with located(name):
            return values_of(formulas, np.array([time]), {}).reshape(table.shape)

    return History(value, shape, name)


def _as_number(value: MatrixLike) -> MatrixLike:
    """1 for True, so that ``lambda t: t > 5`` is a late step."""
    if isinstance(value, bool | np.bool_ | np.ndarray) and np.asarray(value).dtype == bool:
        return np.asarray(value, float)
    return value


def _table(given: object) -> np.ndarray:
    return np.array(given.tolist() if hasattr(given, "tolist") else given, dtype=object)


def _numbers(given: object, name: str) -> np.ndarray:
    """A finite float or complex array, from numbers or formulas such as "pi/2"."""
    if isinstance(given, float | np.ndarray) and np.asarray(given).dtype.kind in "iufc":
        array = np.array(given, dtype=np.result_type(given, float))
    else:
        table = _table(given)
        array = np.array([_number(entry, name) for entry in table.flat]).reshape(table.shape)
    if not np.isfinite(array).all():
        raise InputError(f"{name}: a value is NaN or infinite")
    return array.astype(complex) if array.imag.any() else array.real.astype(float)


def _number(entry: object, name: str) -> complex:
    if isinstance(entry, float | complex):
        return entry
    number = _formula(entry, name)
    if number.free_symbols:
        raise InputError(f"{name}: {number} is not a number; for a formula in t, pass a function")
    return nearest_double(number)


def _formula(entry: object, name: str) -> sp.Expr:
    if isinstance(entry, list | tuple | np.ndarray):
        raise InputTypeError(f"{name}: the rows differ in length")
    return exact(entry, where=name)
