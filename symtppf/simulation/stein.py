"""The linear equations of one implicit step, solved without forming a large Kronecker product."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import linalg

from symtppf.arithmetic.bounded import EPSILON
from symtppf.arithmetic.piecewise import Operator, product

# Up to this many unknowns, one dense factorisation is the quickest way.
_SMALL = 300
# The Schur form of a wider G takes longer than halving the step.
_MAX_WIDTH = 2500
# A series that needs more terms falls by under half a term, and is slower than the Schur form.
_MAX_ITERATIONS = 50


class StepTooLong(Exception):
    """The equations are practical only for a shorter step."""


class Stein:
    """Solves Y = C + M Y Gᵀ for arrays of shape (len(M), batch, width).

    M may be large and sparse. ``right`` is the map Y ↦ Y Gᵀ. A small equation is factored whole.
    A large one is iterated while that converges, and else split by the Schur form of G.
    """

    def __init__(self, M: Operator, right: Callable[[np.ndarray], np.ndarray], width: int) -> None:
        self._M, self._right, self._width = M, right, width
        self._small = M.shape[0] * width <= _SMALL
        self._iterating = not self._small

    def solve(self, C: np.ndarray) -> np.ndarray:
        """The solution for one right-hand side."""
        if self._iterating:
            if (Y := self._iterate(C)) is not None:
                return Y
            if self._width > _MAX_WIDTH:
                raise StepTooLong
            self._iterating = False
        if self._small or len(C) == 1:
            columns = C.transpose(0, 2, 1).reshape(-1, C.shape[1])
            return self._whole(columns).reshape(len(C), self._width, -1).transpose(0, 2, 1)
        Y = self._substitute(C)
        return Y + self._substitute(C + product(self._M, self._right(Y)) - Y)

    def _iterate(self, C: np.ndarray) -> np.ndarray | None:
        """The Neumann series, unless its terms grow enough to cancel or fall too slowly."""
        Y, term, size = C, C, abs(C).max()
        for _ in range(_MAX_ITERATIONS):
            term = product(self._M, self._right(term))
            Y, last = Y + term, abs(term).max()
            if last <= EPSILON * size / 4:
                return Y
            if not last < 100 * size:
                break
        return None

    @cached_property
    def _G(self) -> np.ndarray:
        return self._right(np.eye(self._width)[None])[0].T

    @cached_property
    def _whole(self) -> Callable[[np.ndarray], np.ndarray]:
        M = self._M if isinstance(self._M, np.ndarray) else self._M.toarray()
        return solver(np.kron(M, self._G))

    @cached_property
    def _split(self) -> tuple[np.ndarray, np.ndarray, list[Callable[[np.ndarray], np.ndarray]]]:
        T, Z = linalg.schur(self._G, output="complex")
        return T, Z, [solver(shift * self._M) for shift in T.diagonal()]

    def _substitute(self, C: np.ndarray) -> np.ndarray:
        T, Z, solvers = self._split
        Y = C @ Z.conj()
        for k in reversed(range(self._width)):
            Y[..., k] = solvers[k](Y[..., k] + self._M @ (Y[..., k + 1 :] @ T[k, k + 1 :]))
        Y = Y @ Z.T
        return Y if np.result_type(C, self._G, self._M.dtype).kind == "c" else Y.real


def solver(M: Operator) -> Callable[[np.ndarray], np.ndarray]:
    """A solver for I − M."""
    if isinstance(M, np.ndarray):
        balanced, scales = _balanced(M)
        factors = linalg.lu_factor(np.eye(len(M)) - balanced, check_finite=False)
        return lambda C: scales * linalg.lu_solve(factors, C / scales, check_finite=False)
    from scipy.sparse import eye_array
    from scipy.sparse.linalg import splu

    return splu((eye_array(M.shape[0]) - M).tocsc(), permc_spec="MMD_AT_PLUS_A").solve


def _balanced(M: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """D⁻¹ M D with rows and columns of like size, and the diagonal of D as a column.

    Pivots are chosen by size. Without this, the units of the states would choose them, and the
    rounding errors of a large state would swamp a small one. D holds powers of two, so it is exact.
    """
    (balance,) = linalg.get_lapack_funcs(("gebal",), (M,))
    balanced, _, _, scales, _ = balance(M, scale=True, permute=False)
    return balanced, scales[:, None]
