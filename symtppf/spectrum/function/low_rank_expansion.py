"""Writes out det(sI − A − Σ Bᵢ K C zᵢ) as an m × m determinant, for a gain K with m rows.

With u = 1/s and a(u) = det(I − uA), it is sⁿ a(u) det(I − Σ zᵢ K Gᵢ(u)), where Gᵢ is the series
Σⱼ C Aʲ Bᵢ uʲ⁺¹. That is a polynomial, so every series may be cut after uⁿ. All that does not depend
on K is computed once; with one input, the coefficients are then a linear function of K.
A term Gⱼ u(t − θⱼ) of a quadrature is one more channel, whose series is the constant Gⱼ.
"""

import operator
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import TypeVar

import numpy as np
from flint import acb, acb_mat, acb_poly

from symtppf._cached import cached_property
from symtppf.arithmetic.ball_tools import log2_size
from symtppf.arithmetic.bounded import Bounded
from symtppf.arithmetic.kernel import bounded_values
from symtppf.arithmetic.precision import EXTENDED_BITS, LOW_BITS, current_bits, ladder, precision
from symtppf.model.computed import Columns, Matrix, Values
from symtppf.model.description import System, Term, merged
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.function.expansion import (
    Expansion,
    Monomials,
    Powers,
    Spelling,
    accumulate,
)
from symtppf.spectrum.function.quasi_polynomial import QuasiTerms

# Laplace's expansion takes 2ᵐ minors. Past this, the determinant of order n is quicker.
MAX_INPUTS = 5
# The series lose about a bit for each state. A coefficient that is below 2^−150 even at 3,072 bits
# is a zero that balls cannot see, and needs no relative accuracy.
_FIRST_BITS, _LAST_BITS, _NEGLIGIBLE_BITS = 192, 3072, 150

_Series = TypeVar("_Series", acb_poly, Bounded)


def has_low_rank(system: System) -> bool:
    """Whether `LowRankExpansion` applies: few inputs, and constant matrices without state delay."""
    if system.gain is None or system.gain.shape[0] > MAX_INPUTS:
        return False
    if len(system.state) > 1 or system.state[0].delay != 0:
        return False
    matrices = [term.matrix for term in (*system.state, *system.inputs)]
    return not any(matrix and matrix.parameters for matrix in (*matrices, system.output))


def has_quadrature_form(system: System) -> bool:
    """Whether `LowRankExpansion.spelling` applies to a loop that is not explicit."""
    assert system.gain is not None
    is_plain = replace(system, memory=()).is_explicit and not system.coupling
    is_undelayed = [term.delay for term in system.state] == [0]
    return is_plain and is_undelayed and system.gain.shape[0] <= MAX_INPUTS


class _OpenLoop:
    """The series that do not depend on K. A channel is a column of some Bᵢ that is not zero."""

    def __init__(
        self, A: Matrix, inputs: tuple[Term, ...], output: Matrix | None, memory: tuple[Term, ...]
    ) -> None:
        self._A, self._inputs, self._output = A, (*merged(inputs), *memory), output
        self._first_memory = len(self._inputs) - len(memory)
        self._varies = any(
            m.parameters for m in (A, output or A, *(t.matrix for t in self._inputs))
        )
        self._by_bits: dict[int, tuple[list[acb], acb_mat, acb_mat]] = {}
        self.is_real = all(m.is_real for m in (A, output or A, *(t.matrix for t in inputs)))
        with precision(LOW_BITS):
            self.channels = [
                (index, column)
                for index, term in enumerate(self._inputs)
                for column in _used_columns(term.matrix)
            ]
        ranks = [sum(i == index for i, _ in self.channels) for index in range(len(self._inputs))]
        delays = [term.delay for term in self._inputs]
        self.monomials = Monomials(delays, ranks, inputs[0].matrix.shape[1])

    def in_balls(self, values: Values | None = None) -> tuple[list[acb], acb_mat, acb_mat]:
        """a(u); and a(u)G(u) and G(u), with n + 1 columns for each channel."""
        if self._varies:
            return self._series(values)
        if (bits := current_bits()) not in self._by_bits:
            self._by_bits[bits] = self._series(None)
        return self._by_bits[bits]

    def _series(self, values: Values | None) -> tuple[list[acb], acb_mat, acb_mat]:
        A, inputs = self._A.ball(values), [term.matrix.ball(values) for term in self._inputs]
        C = self._output.ball(values) if self._output else 1
        a, n = A.charpoly().coeffs()[::-1], A.nrows()
        adjugates, markovs = [], []
        for index, column in self.channels:
            b = acb_mat([[row[column]] for row in inputs[index].tolist()])
            if index >= self._first_memory:
                adjugates += [(b * coefficient).entries() for coefficient in a]
                markovs += [b.entries()] + [[0] * b.nrows()] * n
                continue
            adjugate = markov = acb_mat(n, 1)
            for power in range(n + 1):
                adjugates.append((C * adjugate).entries())
                markovs.append((C * markov).entries())
                adjugate = A * adjugate + b * a[power]
                markov = A * markov if power else b
        nothing = [[0] * (self._output or self._A).shape[0]]
        first, second = (acb_mat(rows or nothing).transpose() for rows in (adjugates, markovs))
        return a, first, second

    @cached_property
    def in_floats(self) -> tuple[Bounded, Bounded, Bounded]:
        """The same, accurate to the last bit."""
        for bits in ladder(_FIRST_BITS, _LAST_BITS):
            with precision(bits):
                a, adjugate, markov = self.in_balls()
            parts = [a, adjugate.entries(), markov.entries()]
            vague = (b for part in parts for b in part if b.rel_accuracy_bits() < EXTENDED_BITS)
            if all(log2_size(ball) < -_NEGLIGIBLE_BITS for ball in vague):
                break
        first, second, third = map(Bounded.from_balls, parts)
        return first, second.reshaped(markov.nrows(), -1), third.reshaped(markov.nrows(), -1)


def _used_columns(matrix: Matrix) -> list[int]:
    if matrix.parameters:
        return list(range(matrix.shape[1]))
    columns = enumerate(matrix.ball().transpose().tolist())
    return [index for index, entries in columns if not all(entry.is_zero() for entry in entries)]


# Loops that differ only in their gain share this work.
_open_loop = lru_cache(maxsize=32)(_OpenLoop)


class LowRankExpansion(Expansion):
    """For a system that `has_low_rank`, or that `has_quadrature_form`."""

    def __init__(self, system: System) -> None:
        assert system.gain is not None
        self.gain, self._states, self._inputs = system.gain, system.states, system.gain.shape[0]
        A = system.state[0].matrix
        self._open = _open_loop(A, system.inputs, system.output, system.memory)
        self.monomials = self._open.monomials

    def in_balls(self, values: Values, multiplier: acb | None) -> QuasiTerms:
        gain = self.gain.ball(values)
        return self.for_gains([gain if multiplier is None else gain * multiplier], values)[0]

    def for_gains(self, gains: Sequence[acb_mat], values: Values) -> list[QuasiTerms]:
        """The coefficients of q⁰, q¹, ... for the gain Σ gains[l] qˡ, up to the length given."""
        return [self.monomials.in_balls(parts, values) for parts in self._parts(gains, values)]

    def spelling(self, as_written: bool) -> Spelling:
        """The terms, one for each total delay or one for each product of delays as written."""
        return self.monomials.spelling(
            lambda values: self._parts([self.gain.ball(values)], values)[0], as_written
        )

    def _parts(
        self, gains: Sequence[acb_mat], values: Values
    ) -> list[list[tuple[Powers, acb_poly]]]:
        n, orders = self._states, len(gains)
        a, adjugate, markov = self._open.in_balls(values)
        # One variable X carries both series: q = X and u = X^stride.
        stride = self._inputs * (orders - 1) + 1

        def packed(series: Sequence[Sequence[acb]]) -> acb_poly:
            if stride == 1:
                return acb_poly(series[0])
            padding = [0] * (stride - len(series))
            return acb_poly([c for power in zip(*series, strict=True) for c in (*power, *padding)])

        def unpacked(polynomial: acb_poly, order: int) -> acb_poly:
            return acb_poly([polynomial[power * stride + order] for power in range(n, -1, -1)])

        first = [(gain * adjugate).tolist()[0] for gain in gains]
        others = [(gain * markov).tolist() for gain in gains] if self._inputs > 1 else []

        def entry(row: int, channel: int) -> acb_poly:
            lists = [rows[row] for rows in others] if row else first
            return packed([items[channel * (n + 1) : (channel + 1) * (n + 1)] for items in lists])

        parts = self._laplace(
            packed([a]), acb_poly([1]), entry, lambda p, q: (p * q).truncate((n + 1) * stride)
        )
        return [[(k, unpacked(p, order)) for k, p in parts.items()] for order in range(orders)]

    def in_floats(self, columns: Columns, points: int, multipliers: Bounded | None = None) -> Batch:
        """A row for each point, or for each point and each of the ``multipliers``."""
        n = self._states
        gains = self.gain.bounded(columns, points)
        delays = bounded_values(self.monomials.delays, columns, points)
        if multipliers is not None:
            gains = (gains[:, None] * multipliers[:, None, None]).reshaped(-1, *self.gain.shape)
            delays = delays.arrange(lambda array: array.repeat(len(multipliers.value), axis=0))
        a, adjugate, markov = self._open.in_floats
        rows = [gains[:, row] @ (markov if row else adjugate) for row in range(self._inputs)]
        one = np.eye(1, n + 1, dtype=a.error.dtype)
        shift = np.arange(n + 1) - np.arange(n + 1)[:, None]

        def multiply(p: Bounded, q: Bounded) -> Bounded:
            toeplitz = q.arrange(lambda array: np.where(shift >= 0, array[:, shift], 0))
            return (p[:, None] @ toeplitz)[:, 0]

        parts = self._laplace(
            a.repeated(len(gains.value)),
            Bounded(one, 0 * one),
            lambda row, channel: rows[row][:, channel * (n + 1) : (channel + 1) * (n + 1)],
            multiply,
        )
        real = self._open.is_real and np.isrealobj(gains.value)
        return self.monomials.in_floats([(k, p[:, ::-1]) for k, p in parts.items()], delays, real)

    def _laplace(
        self,
        a: _Series,
        one: _Series,
        entry: Callable[[int, int], _Series],
        multiply: Callable[[_Series, _Series], _Series],
    ) -> dict[Powers, _Series]:
        """The determinant by minors, with a(u) taken into the first row."""
        origin, size = self.monomials.origin, self._inputs
        cells: list[list[dict]] = [[{} for _ in range(size)] for _ in range(size)]
        for row in range(size):
            cells[row][row][origin] = one if row else a
            for channel, (index, column) in enumerate(self._open.channels):
                powers = self.monomials.times(origin, index)
                accumulate(cells[row][column], powers, -entry(row, channel))

        minors: dict[tuple[int, ...], dict[Powers, _Series]] = {}

        def minor(columns: tuple[int, ...]) -> dict[Powers, _Series]:
            row = cells[size - len(columns)]
            if len(columns) == 1:
                return row[columns[0]]
            if columns in minors:
                return minors[columns]
            total = minors[columns] = {}
            for place, column in enumerate(columns):
                rest = minor(columns[:place] + columns[place + 1 :])
                for (left, p), (right, q) in product(row[column].items(), rest.items()):
                    powers = tuple(map(operator.add, left, right))
                    accumulate(total, powers, multiply(-p if place % 2 else p, q))
            return total

        return minor(tuple(range(size))) if size > 1 else cells[0][0]
