"""Eigenvalues of a large block of a Laplacian in double precision, in clusters with bounds.

The error of an eigenvalue is estimated as its condition number times the backward error of the
Schur form. Eigenvalues whose discs meet are joined, for the mean of a cluster is well conditioned
even where its members are not.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import csgraph

from symtppf.arithmetic.bounded import EPSILON
from symtppf.errors import NoAnswerError
from symtppf.network.weights import Weights

# Below this condition number, first-order bounds are trusted for each member of a cluster.
_WELL_CONDITIONED = 1e5
# Each other cluster costs a reordering of the Schur form. Past this many, doubles are given up.
_MAX_REORDERINGS = 200


@dataclass(frozen=True, eq=False)
class Cluster:
    """Eigenvalues that doubles cannot tell apart, by their places on the Schur diagonal.

    ``error`` bounds the error of their mean ``value``. If ``tight``, it covers each of them too.
    """

    places: np.ndarray
    value: complex
    error: float
    is_real: bool
    tight: bool


class Schur:
    """The form M = Q T Qᴴ of a block, after a diagonal similarity by the powers 2^``scales``.

    For a symmetric block T is diagonal, and only its diagonal is kept.
    """

    def __init__(self, block: Weights) -> None:
        inside = block.columns < block.size
        weights = block.select(inside).sparse()
        self.symmetric = (weights != weights.T).nnz == 0
        self.scales = np.zeros(block.size, int) if self.symmetric else _balance(weights.tocoo())
        rows, columns = block.rows[inside], block.columns[inside]
        matrix = np.diag(np.bincount(block.rows, block.values))
        shifts = self.scales[columns] - self.scales[rows]
        matrix[rows, columns] = -np.ldexp(block.values[inside], shifts)
        norm = np.sqrt(linalg.norm(matrix, 1) * linalg.norm(matrix, np.inf))
        # LAPACK's backward error is measured at a few √n·ε·‖M‖; this is several times more.
        self.noise = float(16 * np.sqrt(block.size) * EPSILON * norm)
        if self.symmetric:
            self.values, self.Q = linalg.eigh(matrix, driver="evd")
            self.conditions = np.ones(block.size)
            return
        self.T, self.Q = linalg.rsf2csf(*linalg.schur(matrix / norm))
        self.T *= norm
        self.values = self.T.diagonal().copy()
        _, left, right = linalg.eig(self.T, left=True)  # a triangular matrix keeps its order
        self.conditions = 1 / np.maximum(abs((left.conj() * right).sum(axis=0)), 1e-100)

    def reordered(self, places: np.ndarray, job: str = "N") -> tuple[np.ndarray, np.ndarray, float]:
        """T and Q with ``places`` first. ``job="E"`` gives the condition of their mean, not Q."""
        chosen = np.zeros(len(self.values), dtype=np.int32)
        chosen[places] = 1
        T, Q, _, _, reciprocal, _, _ = linalg.lapack.ztrsen(
            chosen, self.T, self.Q, job=job, wantq=job == "N", lwork=len(places) * len(chosen)
        )
        return T, Q, 1 / max(reciprocal, 1e-100)

    def clusters(self) -> list[Cluster]:
        """Join eigenvalues, the nearest first, until the discs around the clusters are disjoint."""
        distances = abs(self.values[:, None] - self.values)
        links = distances <= 2 * self.noise
        sensitive: dict[bytes, float] = {}
        while True:
            count, labels = csgraph.connected_components(sparse.csr_array(links), directed=False)
            groups = [np.flatnonzero(labels == label) for label in range(count)]
            errors = self.noise * np.array([self._condition(g, sensitive) for g in groups])
            means = np.array([self.values[group].mean() for group in groups])
            spreads = np.zeros(count)
            np.maximum.at(spreads, labels, abs(self.values - means[labels]))
            gaps = abs(means[:, None] - means)
            np.fill_diagonal(gaps, np.inf)
            radii = errors + spreads
            gaps[gaps > 2 * (radii[:, None] + radii)] = np.inf
            nearest = gaps.min(axis=1)
            if np.isinf(nearest).all():
                break
            # A Jordan block's wide discs must not swallow simple eigenvalues before it is whole.
            joined = np.isfinite(gaps) & (gaps <= 2 * np.minimum(nearest[:, None], nearest))
            joined &= gaps <= 2 * np.minimum(radii[:, None], radii) + 2 * nearest.min()
            links |= joined[labels][:, labels]
        return [self._cluster(*parts) for parts in zip(groups, means, errors, spreads, strict=True)]

    def _condition(self, places: np.ndarray, sensitive: dict[bytes, float]) -> float:
        """The condition number of a cluster's mean. ``sensitive`` keeps the costly ones."""
        worst = float(self.conditions[places].max())
        if self.symmetric or len(places) == 1:
            return worst
        if worst < _WELL_CONDITIONED:
            return float(self.conditions[places].sum())
        if places.tobytes() not in sensitive:
            if len(sensitive) == _MAX_REORDERINGS:
                raise NoAnswerError("too many of them are sensitive to rounding")
            sensitive[places.tobytes()] = self.reordered(places, "E")[2]
        return sensitive[places.tobytes()]

    def _cluster(self, places: np.ndarray, mean: complex, error: float, spread: float) -> Cluster:
        # The discs are disjoint and the spectrum is its own mirror image.
        is_real = bool(abs(mean.imag) <= error + spread)
        tight = len(places) == 1 or bool(self.conditions[places].max() < _WELL_CONDITIONED)
        value = complex(mean.real if is_real else mean)
        return Cluster(places, value, float(error + tight * spread), is_real, tight)


def _balance(weights: sparse.coo_array) -> np.ndarray:
    """Exponents x that about minimise Σ (αᵢⱼ 2^(xⱼ − xᵢ))², and so the departure from normality.

    LAPACK's balancing stops early on long chains, such as a platoon that listens more to the
    front than to the back, and their eigenvalues then lose every digit. This is Newton's method.
    """
    size, rows, columns = weights.shape[0], weights.row, weights.col
    logs, x = np.log(weights.data / weights.data.max()), np.zeros(size)

    def squares(point: np.ndarray) -> np.ndarray:
        return np.exp(np.minimum(2 * (logs + point[columns] - point[rows]), 600))

    for _ in range(40):
        current = sparse.coo_array((squares(x), (rows, columns)), weights.shape).toarray()
        into, out = current.sum(axis=0), current.sum(axis=1)
        # A common shift of x changes nothing, so the Hessian needs a little more on its diagonal.
        hessian = np.diag((into + out) * (1 + 1e-12) + 1e-300) - current - current.T
        step = linalg.cho_solve(linalg.cho_factor(hessian), (out - into) / 2)
        step -= step.mean()
        # The exponents are rounded to whole numbers in the end, so small steps no longer matter.
        while abs(step).max() > 0.05 and squares(x + step).sum() > out.sum():
            step /= 2
        x += step
        if abs(step).max() <= 0.05:
            break
    return np.rint(x / np.log(2)).astype(int)
