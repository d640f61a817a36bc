"""A matrix that depends on parameters, as the solvers see it: whatever can enclose itself in balls.

An entry need not have a formula. A gain that solves a Riccati equation, or a basis of an invariant
subspace, is exact data all the same, because it can be enclosed to any precision.
"""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import sympy as sp
from flint import acb, acb_mat, fmpq

from symtppf._cached import cached_property
from symtppf.arithmetic.ball_tools import to_accuracy
from symtppf.arithmetic.bounded import Array, Bounded
from symtppf.arithmetic.kernel import compiled
from symtppf.arithmetic.precision import DOUBLE_BITS, EXTENDED_BITS

# A ball for each parameter, at the current precision.
Values = Mapping[sp.Symbol, acb]
# The values of each parameter at many points.
Columns = Mapping[sp.Symbol, Bounded]

# Rounding a parameter moves an entry by about its degree in units of rounding. This many units for
# each row or column of the matrix are allowed for that.
_SENSITIVITY = 64


class Matrix(ABC):
    """An exact, immutable matrix. Equal matrices compare equal, so that work on them is shared."""

    shape: tuple[int, int]

    @property
    @abstractmethod
    def parameters(self) -> frozenset[sp.Symbol]:
        """The symbols on which it depends."""

    @property
    @abstractmethod
    def is_real(self) -> bool:
        """Whether it is real wherever the formulas that the user wrote are."""

    @abstractmethod
    def ball(self, values: Values | None = None) -> acb_mat:
        """An enclosure at the current precision. It may be shared: do not change it."""

    @property
    @abstractmethod
    def formula(self) -> sp.ImmutableMatrix | None:
        """The matrix in SymPy, or None if that is not practical."""

    @property
    def short_formula(self) -> sp.ImmutableMatrix | None:
        """`formula` for numerical work: None also where deriving it would cost more than balls."""
        return self.formula

    @property
    def rank(self) -> int:
        """An upper bound on the rank."""
        return min(self.shape)

    def double(self, values: Callable[[], Values | None] = dict) -> Array:
        """The entries in double precision, at the point that ``values`` encloses."""
        balls = to_accuracy(lambda: self.ball(values()).entries(), DOUBLE_BITS)
        array = np.array([complex(ball) for ball in balls]).reshape(self.shape)
        return array if array.imag.any() else array.real

    def bounded(self, columns: Columns, points: int) -> Bounded:
        """The matrix at many points, in floats with error bounds, along a first axis."""
        if not self.parameters:
            rows = self._constant_row
        elif self.short_formula is None:
            rows = self._rows_from_balls(columns, points)
        else:
            rows = compiled(self.short_formula, tuple(columns)).bounded(*columns.values())
        return rows.repeated(points).reshaped(points, *self.shape)

    @cached_property
    def _constant_row(self) -> Bounded:
        return Bounded.from_balls(to_accuracy(lambda: self.ball().entries(), EXTENDED_BITS))

    def _rows_from_balls(self, columns: Columns, points: int) -> Bounded:
        def entries(index: int) -> list[acb]:
            ratios = {p: c.value[index].real.as_integer_ratio() for p, c in columns.items()}
            return self.ball({p: acb(fmpq(*ratio)) for p, ratio in ratios.items()}).entries()

        balls = [b for k in range(points) for b in to_accuracy(partial(entries, k), EXTENDED_BITS)]
        rows = Bounded.from_balls(balls).reshaped(points, -1)
        slack = _SENSITIVITY * max(self.shape) * np.finfo(rows.error.dtype).eps
        return Bounded(rows.value, rows.error + slack * abs(rows.value).max(1, keepdims=True))

    def __add__(self, other: "Matrix") -> "Matrix":
        return Computed(self.shape, operator.add, (self, other))

    def __matmul__(self, other: "Matrix") -> "Matrix":
        return Computed((self.shape[0], other.shape[1]), operator.mul, (self, other))


@dataclass(frozen=True)
class Computed(Matrix):
    """``function`` of the ``arguments``, as balls or as formulas alike. It keeps real ones real.

    Without arguments it is a constant that is known in balls only.
    """

    shape: tuple[int, int]
    function: Callable[..., acb_mat]
    arguments: tuple[Matrix, ...] = ()

    @cached_property
    def parameters(self) -> frozenset[sp.Symbol]:
        return frozenset().union(*(matrix.parameters for matrix in self.arguments))

    @property
    def is_real(self) -> bool:
        return all(matrix.is_real for matrix in self.arguments)

    def ball(self, values: Values | None = None) -> acb_mat:
        return self.function(*(matrix.ball(values) for matrix in self.arguments))

    @cached_property
    def formula(self) -> sp.ImmutableMatrix | None:
        return self._applied([matrix.formula for matrix in self.arguments])

    @cached_property
    def short_formula(self) -> sp.ImmutableMatrix | None:
        return self._applied([matrix.short_formula for matrix in self.arguments])

    def _applied(self, formulas: list[sp.ImmutableMatrix | None]) -> sp.ImmutableMatrix | None:
        if not formulas or any(formula is None for formula in formulas):
            return None
        return self.function(*formulas)

    @property
    def rank(self) -> int:
        factors = self.arguments if self.function is operator.mul else ()
        return min((*self.shape, *(matrix.rank for matrix in factors)))
