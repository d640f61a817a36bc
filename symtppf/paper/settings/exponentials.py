"""Exact calculus on sums Σ Cₖ exp(ℓₖ), with rational matrices Cₖ and linear forms ℓₖ in times.

Exponentials of distinct linear forms are linearly independent, so such a sum is zero for all
values of its times exactly when it has no term left.
"""

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from itertools import count
from typing import TypeAlias

from flint import fmpq, fmpq_mat

from symtppf.errors import NoAnswerError

Coefficient: TypeAlias = int | fmpq | fmpq_mat

# Time variables are numbered, and this number stands for the constant 1.
_UNIT = 0
_variables = count(_UNIT + 1)


@dataclass(unsafe_hash=True, slots=True)
class Time:
    """An integer combination of time variables. The number 1 is read as one more variable."""

    rates: frozenset[tuple[int, int]]

    def __init__(self, pairs: Iterable[tuple[int, int]] = ()) -> None:
        rates: dict[int, int] = {}
        for variable, rate in pairs:
            rates[variable] = rates.get(variable, 0) + rate
        self.rates = frozenset(pair for pair in rates.items() if pair[1])

    @staticmethod
    def new() -> "Time":
        return Time([(next(_variables), 1)])

    @staticmethod
    def of(value: "Time | int") -> "Time":
        return value if isinstance(value, Time) else Time([(_UNIT, value)])

    def rate(self, variable: "Time") -> int:
        ((key, _),) = variable.rates
        return dict(self.rates).get(key, 0)

    def __add__(self, other: "Time | int") -> "Time":
        return Time([*self.rates, *Time.of(other).rates])

    def __rmul__(self, factor: int) -> "Time":
        return Time((variable, factor * rate) for variable, rate in self.rates)

    def __neg__(self) -> "Time":
        return -1 * self

    def __sub__(self, other: "Time | int") -> "Time":
        return self + -other


class Sum:
    """A sum of exponentials, whose coefficients are rational numbers or matrices."""

    def __init__(self, pairs: Iterable[tuple[Time, fmpq | fmpq_mat]]) -> None:
        terms: dict[Time, fmpq | fmpq_mat] = {}
        for exponent, factor in pairs:
            terms[exponent] = terms[exponent] + factor if exponent in terms else factor
        self.terms = [(key, factor) for key, factor in terms.items() if factor != 0 * factor]

    @staticmethod
    def of(value: "Sum | Coefficient") -> "Sum":
        return value if isinstance(value, Sum) else Sum([(Time(), value)])

    def constant(self) -> fmpq_mat:
        if [exponent for exponent, _ in self.terms] != [Time()]:
            raise NoAnswerError("exact arithmetic needs a constant matrix here")
        return self.terms[0][1]

    def product(
        self, other: "Sum | Coefficient", times: Callable[..., Coefficient] = operator.mul
    ) -> "Sum":
        right = Sum.of(other).terms
        return Sum((a + b, times(x, y)) for a, x in self.terms for b, y in right)

    # What stands on the left of a sum is always a number, which commutes with it.
    __mul__ = __rmul__ = product

    def __add__(self, other: "Sum | Coefficient") -> "Sum":
        return Sum(self.terms + Sum.of(other).terms)

    def __neg__(self) -> "Sum":
        return -1 * self

    def __sub__(self, other: "Sum | Coefficient") -> "Sum":
        return self + -other

    def transpose(self) -> "Sum":
        return Sum((exponent, factor.transpose()) for exponent, factor in self.terms)

    def at(self, variable: Time, time: Time | int) -> "Sum":
        """The sum with ``time`` in place of ``variable``."""
        shift = Time.of(time) - variable
        return Sum((key + key.rate(variable) * shift, factor) for key, factor in self.terms)

    def derivative(self, variable: Time) -> "Sum":
        return Sum((key, factor * key.rate(variable)) for key, factor in self.terms)

    def antiderivative(self, variable: Time) -> "Sum":
        if not all(key.rate(variable) for key, _ in self.terms):
            raise NoAnswerError("the integral of a constant is not a sum of exponentials")
        return Sum((key, factor * fmpq(1, key.rate(variable))) for key, factor in self.terms)


def identity(size: int) -> fmpq_mat:
    return fmpq_mat([[int(i == j) for j in range(size)] for i in range(size)])


def exponential(matrix: Sum | int, time: Time | int) -> Sum:
    """e^(matrix·time) by Sylvester's formula, for a diagonalisable matrix with integer spectrum.

    >>> t, matrix = Time.new(), Sum.of(fmpq_mat([[1, 5], [0, 2]]))
    >>> (exponential(matrix, t).derivative(t) - matrix * exponential(matrix, t)).terms
    []
    """
    time = Time.of(time)
    if isinstance(matrix, int):
        return Sum([(matrix * time, fmpq(1))])
    at_zero = reduce(operator.add, (factor for _, factor in matrix.terms))
    unit = Sum.of(identity(at_zero.nrows()))
    roots = [int(root) for root, _ in at_zero.charpoly().roots() if root.q == 1]
    if reduce(operator.mul, (matrix - root * unit for root in roots), unit).terms:
        raise NoAnswerError("exact arithmetic needs a diagonalisable matrix with integer spectrum")
    result = Sum([])
    for root in roots:
        factors = (fmpq(1, root - r) * (matrix - r * unit) for r in roots if r != root)
        result += reduce(operator.mul, factors, unit) * exponential(root, time)
    return result
