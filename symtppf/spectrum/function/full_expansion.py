"""Writes out det(sI − Σ Aₖ zₖ) for any matrices, by the recurrence of Faddeev and LeVerrier.

That divides by whole numbers only, so it serves for balls, fractions and bounded floats alike.
"""

import operator
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any, TypeVar

import numpy as np
from flint import acb, acb_mat, acb_poly, fmpq, fmpq_mat

from symtppf._cached import cached_property
from symtppf.arithmetic.ball_tools import diagonal
from symtppf.arithmetic.bounded import Bounded
from symtppf.arithmetic.kernel import bounded_values
from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.model.computed import Columns, Values
from symtppf.model.description import System, Term, merged
from symtppf.model.matrix import ExactMatrix
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.function.expansion import (
    Expansion,
    Monomials,
    Powers,
    accumulate,
)
from symtppf.spectrum.function.quasi_polynomial import QuasiTerms

_Square = TypeVar("_Square", acb_mat, fmpq_mat, Bounded)
# What Python spends on one monomial in one step, in multiplications of balls.
_OVERHEAD = 200


class FullExpansion(Expansion):
    """For any system without an integral. The feedback adds the terms Bᵢ K C zᵢ.

    Attributes:
        terms: The matrices Aₖ with their delays. The feedback's come last.
    """

    def __init__(self, system: System) -> None:
        own, fed_back = merged(system.state), []
        self._inputs = system.gain.shape[0] if system.gain else 0
        if (gain := system.gain) is not None:
            gain = gain @ system.output if system.output else gain
            fed_back = [Term(term.matrix @ gain, term.delay) for term in merged(system.inputs)]
        self.terms, self._own, self._size = (*own, *fed_back), len(own), system.states

    @cached_property
    def monomials(self) -> Monomials:  # type: ignore[override]
        delays = [term.delay for term in self.terms]
        return Monomials(delays, [term.matrix.rank for term in self.terms], self._joint_rank())

    def _joint_rank(self) -> int:
        """A bound on the rank of any sum of the delayed matrices. A companion form has 1."""
        own = [term.matrix for term in self.terms[: self._own] if term.delay != 0]
        exact = [matrix for matrix in own if isinstance(matrix, ExactMatrix)]
        if len(exact) < len(own):
            return self._size
        pattern = np.any([np.zeros((self._size,) * 2), *(m.pattern for m in exact)], axis=0)
        rank = min(pattern.any(axis=0).sum(), pattern.any(axis=1).sum())
        rationals = [rational for matrix in exact if (rational := matrix.rational()) is not None]
        if rank > 1 and len(rationals) == len(own):
            for matrices in (rationals, [matrix.transpose() for matrix in rationals]):
                rank = min(rank, fmpq_mat([row for m in matrices for row in m.tolist()]).rank())
        return min(int(rank) + self._inputs, self._size)

    def costs_less(self, multiplications: int) -> bool:
        """Whether one expansion takes no more. Ranks are computed only if they could matter."""
        work = self._size**4 * len(self.terms)
        if work > multiplications:
            return False
        return (work + _OVERHEAD) * self.monomials.count <= multiplications

    def matrices(self, values: Values, multiplier: acb | None) -> list[acb_mat]:
        """The Aₖ at the current precision."""
        return self.scaled([term.matrix.ball(values) for term in self.terms], multiplier)

    def scaled(self, matrices: list[acb_mat], multiplier: acb | complex | None) -> list[acb_mat]:
        """One matrix for each term, with the feedback's times ``multiplier``."""
        if multiplier is None:
            return matrices
        return [*matrices[: self._own], *(m * multiplier for m in matrices[self._own :])]

    @cached_property
    def _rational(self) -> dict[Powers, list[fmpq]]:
        """The coefficients as fractions, if the matrices are rational; else nothing."""
        matrices = [term.matrix for term in self.terms]
        exact = [m.rational() if isinstance(m, ExactMatrix) else None for m in matrices]
        if any(matrix is None for matrix in exact):
            return {}
        parts = self._expand(exact)
        return {key: row for key, row in parts.items() if any(c != 0 for c in row)}

    def in_balls(self, values: Values, multiplier: acb | None) -> QuasiTerms:
        parts = self._rational or self._expand(self.matrices(values, multiplier))
        polynomials = [(powers, acb_poly(row)) for powers, row in parts.items()]
        return self.monomials.in_balls(polynomials, values)

    def in_floats(self, columns: Columns, points: int) -> Batch:
        matrices = [term.matrix for term in self.terms]
        if self._rational:
            with precision(LOW_BITS):
                parts = {
                    k: Bounded.from_balls(list(map(acb, r))) for k, r in self._rational.items()
                }
        else:
            rows = points if any(matrix.parameters for matrix in matrices) else 1
            lists = self._expand([matrix.bounded(columns, rows) for matrix in matrices])
            parts = {key: Bounded.stack(row, (rows,)) for key, row in lists.items()}
        return self.monomials.in_floats(
            [(powers, part.repeated(points)) for powers, part in parts.items()],
            bounded_values(self.monomials.delays, columns, points),
            all(matrix.is_real for matrix in matrices),
        )

    def _expand(self, matrices: Sequence[_Square]) -> dict[Powers, list[Any]]:
        """For each product of the zₖ that multiply ``matrices``, the coefficients of s⁰ to sⁿ."""
        size, origin = self._size, self.monomials.origin
        identity, multiply, trace, multiple = _algebra(matrices[0], size)
        one = trace(identity) / size
        result = {origin: [one * 0] * size + [one]}
        current = {origin: identity}
        for step in range(1, size + 1):
            following: dict[Powers, _Square] = {}
            for (powers, factor), index in product(current.items(), range(len(matrices))):
                if (higher := self.monomials.times(powers, index)) is not None:
                    accumulate(following, higher, multiply(matrices[index], factor))
            current = {}
            for key, matrix in following.items():
                coefficient = -trace(matrix) / step
                result.setdefault(key, [one * 0] * (size + 1))[size - step] = coefficient
                current[key] = matrix + multiple(identity, coefficient)
        return result


def _algebra(like: _Square, size: int) -> tuple[_Square, Callable, Callable, Callable]:
    """The identity, and the product, trace and multiple of matrices of the kind of ``like``."""
    mul = operator.mul
    if isinstance(like, Bounded):
        eye = np.broadcast_to(np.eye(size, dtype=like.error.dtype), like.value.shape)
        return (
            Bounded(eye, 0 * eye),
            operator.matmul,
            lambda matrix: matrix.arrange(lambda array: array.diagonal(axis1=1, axis2=2)).sum(),
            lambda matrix, number: matrix * number[:, None, None],
        )
    if isinstance(like, fmpq_mat):
        return diagonal([1] * size, fmpq_mat), mul, lambda m: sum(m.entries()[:: size + 1]), mul
    return diagonal([1] * size), mul, acb_mat.trace, mul
