"""A `System` whose matrices and delays depend on the time, as arrays of doubles.

It is brought to the form x′(t) = A(t) x(t) + Σ Bₖ(t) v(t − τₖ(t)) with v(t) = K(t) x(t). The signal
v is all that has to be remembered: the input, then the states that occur with a delay.
"""

import operator
from abc import abstractmethod
from collections.abc import Callable
from functools import reduce
from typing import NamedTuple, TypeAlias

import numpy as np
import sympy as sp
from flint import acb, acb_mat

from symtppf.arithmetic.bounded import Array
from symtppf.errors import InputError, InputTypeError
from symtppf.model.computed import Computed, Matrix, Values
from symtppf.model.description import System
from symtppf.model.matrix import ExactMatrix
from symtppf.model.time import TIME, Point, value_of, values_of

#: A matrix at each of some times, along a first axis. The integer is a level of refinement: a
#: matrix that is itself approximated has another error at each level, so comparisons reveal it.
Sampler: TypeAlias = Callable[[Array, int], Array]


class SampledMatrix(Matrix):
    """A matrix in t that is known in doubles only, such as a periodic gain."""

    @abstractmethod
    def sampler(self, point: Point) -> Sampler:
        """The matrix at these values of the parameters."""

    @abstractmethod
    def known_exponents(self, system: System, point: Point) -> list[complex]:
        """Exponents that theory gives ``system`` if this is its gain, each as often as it does."""

    @property
    def formula(self) -> None:
        return None

    def ball(self, values: Values | None = None) -> acb_mat:
        raise InputTypeError("a periodic gain is known only in doubles, and cannot be enclosed")


class Samples(NamedTuple):
    """The coefficients at some times, which run along the first axis of each array."""

    A: Array
    K: Array
    B: list[Array]
    lags: list[Array]


class Coefficients:
    """Those of ``system`` at a ``point`` of its parameters. ``period`` may be infinite."""

    def __init__(self, system: System, point: Point) -> None:
        system.require_explicit("a period")
        assert system.period is not None
        self.system, self.point = system, point
        self.period = value_of(system.period, point)
        if not self.period > 0:
            raise InputError(f"the period {system.period} is {self.period:g} here; it must be > 0")
        self._now = [sampler(term.matrix, point) for term in system.state if term.delay == 0]
        delayed = [term for term in system.state if term.delay != 0]
        self._delayed = [sampler(term.matrix, point) for term in delayed]
        self._inputs = [sampler(term.matrix, point) for term in system.inputs]
        self._gain = [sampler(matrix, point) for matrix in (system.gain, system.output) if matrix]
        self.delays = tuple(term.delay for term in (*system.inputs, *delayed))
        used = np.zeros(system.states, dtype=bool)
        for term in delayed:
            used |= term.matrix.pattern.any(0) if isinstance(term.matrix, ExactMatrix) else True
        used[0] |= system.gain is None and not used.any()  # The signal is never empty.
        self._remembered = np.eye(system.states)[used]

    def at(self, times: Array, level: int = 0) -> Samples:
        """The coefficients at a flat array of times."""
        states, (kept, _) = self.system.states, self._remembered.shape
        A = sum((part(times, level) for part in self._now), np.zeros((len(times), states, states)))
        K = np.broadcast_to(self._remembered, (len(times), kept, states))
        B = [part(times, level) @ self._remembered.T for part in self._delayed]
        if self._gain:
            K = np.concatenate([self.gain(times, level), K], axis=1)
            inputs = K.shape[1] - kept
            own = [part(times, level) @ np.eye(inputs, inputs + kept) for part in self._inputs]
            B = own + [matrix @ np.eye(kept, inputs + kept, inputs) for matrix in B]
        return Samples(A, K, B, list(self.lags(times).T))

    def gain(self, times: Array, level: int) -> Array:
        """The gain from the state to the input, for a system that has one."""
        return reduce(np.matmul, (part(times, level) for part in self._gain))

    def lags(self, times: Array) -> Array:
        """The delays, along a new last axis."""
        return np.maximum(values_of(self.delays, times, self.point), 0)


def sampler(matrix: Matrix, point: Point) -> Sampler:
    """``matrix`` as a function of the time."""
    if isinstance(matrix, SampledMatrix):
        return matrix.sampler(point)
    if TIME not in matrix.parameters:
        if isinstance(matrix, ExactMatrix) and matrix.parameters:
            constant = values_of(matrix.entries, np.zeros(1), point).reshape(matrix.shape)
        else:
            constant = matrix.double(lambda: {name: acb(value) for name, value in point.items()})
        return lambda times, level: np.broadcast_to(constant, (len(times), *matrix.shape))
    if isinstance(matrix, Computed) and matrix.function in (operator.add, operator.mul):
        combine = np.add if matrix.function is operator.add else np.matmul
        first, second = (sampler(argument, point) for argument in matrix.arguments)
        return lambda times, level: combine(first(times, level), second(times, level))
    entries = _entries(matrix)
    return lambda times, level: values_of(entries, times, point).reshape(-1, *matrix.shape)


def _entries(matrix: Matrix) -> tuple[sp.Expr, ...]:
    if isinstance(matrix, ExactMatrix):
        return matrix.entries
    if matrix.formula is None:
        raise InputTypeError("this controller does not support a plant that varies with time")
    return tuple(matrix.formula)
