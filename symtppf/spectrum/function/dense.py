"""The characteristic matrix Δ(s) = sI − Σ Aₖ exp(−s τₖ) of a large system, in double precision."""

import numpy as np
import scipy

from symtppf._cached import cached_property
from symtppf.arithmetic.bounded import Array

# With ‖E‖ below this in the Frobenius norm, arg det(I + E) is within 1.41 < π/2 of Im tr E.
CONTRACTION = 0.9
# Bounds from LAPACK's norms and eigenvalues are widened by this share, for their rounding.
_SAFETY = 0.02


class Dense:
    """The matrices in balanced coordinates, x = ``scaling`` · (balanced x).

    ``lagging`` and ``lags`` are the matrices and delays of the terms that have a delay.
    """

    def __init__(self, matrices: list[Array], delays: list[float]) -> None:
        pattern = np.sum([abs(matrix) for matrix in matrices], axis=0)
        np.fill_diagonal(pattern, 0)
        self.scaling = scipy.linalg.matrix_balance(pattern, permute=False, separate=True)[1][0]
        ratios = self.scaling / self.scaling[:, None]
        self.size = len(pattern)
        self.matrices = np.array([matrix * ratios for matrix in matrices])
        self.delays = np.array(delays)
        self.real = np.isrealobj(self.matrices)
        self.longest = float(self.delays.max())
        self.undelayed = self.matrices[self.delays == 0].sum(axis=0)
        self.lagging, self.lags = self.matrices[self.delays > 0], self.delays[self.delays > 0]
        # Under a short delay the roots that matter are those of a matrix, and lie within its norm.
        norm = float(sum(np.linalg.norm(matrix, 1) for matrix in self.matrices))
        scale = min(1 / self.longest, 4 * norm or np.inf) if self.longest else norm
        self.length_scale = scale or 1.0

    @cached_property
    def singular_values(self) -> Array:
        """Those of each delayed matrix, in a row."""
        return np.linalg.svd(self.lagging, compute_uv=False).reshape(len(self.lags), self.size)

    def at(self, s: complex) -> Array:
        """Δ(s)."""
        matrix = -np.tensordot(np.exp(-s * self.delays), self.matrices, 1)
        matrix.flat[:: self.size + 1] += s
        return matrix

    def slope(self, s: complex, vector: Array) -> Array:
        """Δ′(s) times ``vector``."""
        return vector + (self.lags * np.exp(-s * self.lags)) @ (self.lagging @ vector)

    def heights(self, line: float) -> tuple[float, float]:
        """Bounds on Im s for the numerical range of Σ Aₖ exp(−s τₖ), for all Re s ≥ line."""
        spread = self.singular_values[:, 0] @ np.exp(-line * self.lags) + self.length_scale / 8
        margin = spread * (1 + _SAFETY) + _SAFETY**3 * abs(self._skew).max()
        return self._skew[0] - margin, self._skew[-1] + margin

    @cached_property
    def _skew(self) -> Array:
        return np.linalg.eigvalsh((self.undelayed - self.undelayed.conj().T) / 2j)

    def start_vector(self, length: int) -> Array:
        """A fixed vector without any pattern that a matrix could share: a chirp."""
        return np.cos(np.arange(1, length + 1) ** 2 * 0.77)
