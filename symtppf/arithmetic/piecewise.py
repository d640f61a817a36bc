"""Piecewise polynomials, stored by their values at the Radau points of each piece."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from typing import TypeAlias

import numpy as np
import scipy
from numpy.polynomial import chebyshev, legendre

from symtppf.arithmetic.bounded import EPSILON
from symtppf.errors import NoAnswerError

#: A dense or sparse matrix.
Operator: TypeAlias = "np.ndarray | scipy.sparse.csr_array"

# A function that needs more pieces is noise.
_MAX_PIECES = 10_000


class Basis:
    """The Lagrange basis on 0 and the ``degree`` Radau points of (0, 1]."""

    def __init__(self, degree: int) -> None:
        radau = legendre.Legendre([0] * (degree - 1) + [-1, 1], domain=[0, 1])
        stages = radau.roots().real.copy()
        stages -= radau(stages) / radau.deriv()(stages)
        self.degree, self.nodes = degree, np.concatenate([[0], stages[:-1], [1]])
        points, weights = legendre.leggauss(degree + 1)
        self.gauss_points, self.gauss_weights = (points + 1) / 2, weights / 2
        self._weights = _barycentric_weights(self.nodes)
        self._highest = np.linalg.inv(chebyshev.chebvander(2 * self.nodes - 1, degree))[-2:]
        stages = self.nodes[1:]
        slopes = _lagrange(stages, _barycentric_weights(stages), np.outer(stages, points + 1) / 2)
        #: Radau IIA: slopes at the stages give the integrals from 0 to each stage.
        self.integrator = stages[:, None] * (self.gauss_weights @ slopes)

    def __call__(self, points: np.ndarray) -> np.ndarray:
        """Each basis polynomial at ``points``, along a new last axis."""
        return _lagrange(self.nodes, self._weights, points)

    def tail(self, values: np.ndarray) -> np.ndarray:
        """The size of the two highest Chebyshev coefficients, which measures the error."""
        return abs(product(self._highest, values - values[0])).max(axis=0)


basis_of = cache(Basis)


def product(M: Operator, Y: np.ndarray) -> np.ndarray:
    """The product of a dense or sparse matrix with the first axis of an array."""
    return (M @ Y.reshape(len(Y), -1)).reshape(M.shape[0], *Y.shape[1:])


class Piecewise:
    """An array-valued function on adjoining pieces, growing at the right end."""

    def __init__(
        self, basis: Basis, starts: np.ndarray, ends: np.ndarray, values: np.ndarray
    ) -> None:
        self.basis, self._count = basis, len(starts)
        self._starts, self._ends, self._values = starts, ends, values

    @property
    def cuts(self) -> np.ndarray:
        """The ends of all pieces."""
        return np.append(self._starts[: self._count], self._ends[self._count - 1])

    @property
    def values(self) -> np.ndarray:
        """The values, by piece and node."""
        return self._values[: self._count]

    def mapped(self, function: Callable[[np.ndarray], np.ndarray]) -> "Piecewise":
        """The image under a linear ``function`` of the last axes."""
        cuts = self.cuts
        return Piecewise(self.basis, cuts[:-1], cuts[1:], function(self.values))

    def at(
        self, origin: float | np.ndarray, offsets: np.ndarray, slack: float | np.ndarray = 0
    ) -> np.ndarray:
        """Values at origin + offsets. A point up to ``slack`` past a cut counts as left of it."""
        index = np.maximum(
            self._starts[: self._count].searchsorted(offsets + (origin - slack)) - 1, 0
        )
        starts = self._starts[index]
        # In this order the rounding of a large origin shifts all points alike, and adds no noise.
        local = ((origin - starts) + offsets) / (self._ends[index] - starts)
        weights = self.basis(np.minimum(np.maximum(local, 0), 1))[..., None, :]
        values = self._values.reshape(*self._values.shape[:2], -1)[index]
        return (weights @ values).reshape(index.shape + self._values.shape[2:])

    def append(self, start: float, end: float, values: np.ndarray, memory: float) -> None:
        """Add a piece. Those that ended more than ``memory`` before it may be forgotten."""
        if self._count == len(self._starts):
            first = min(int(self._ends.searchsorted(start - memory)), self._count - 1)
            self._count -= first
            index = np.minimum(first + np.arange(2 * self._count + 4), len(self._starts) - 1)
            self._starts, self._ends = self._starts[index], self._ends[index]
            self._values = self._values[index].astype(np.result_type(self._values, values))
        self._starts[self._count], self._ends[self._count] = start, end
        self._values[self._count] = values
        self._count += 1

    def is_smooth(self, start: float, end: float, tolerance: float) -> bool:
        """Whether one polynomial from ``start`` to ``end`` misses no feature of narrower pieces."""
        cuts, margin = self.cuts, 64 * EPSILON * abs(start)
        start, length = start + margin, end - start - 2 * margin
        inside = cuts[(cuts > start) & (cuts < start + length)] - start
        if len(inside) < 2:
            return True
        middles = (inside[1:] + inside[:-1]) / 2
        samples, truth = self.at(start, length * self.basis.nodes), self.at(start, middles)
        missed = abs(product(self.basis(middles / length), samples) - truth).T @ np.diff(inside)
        return missed.max() <= tolerance * length * max(abs(truth).max(), abs(samples).max())

    def corners(self) -> np.ndarray:
        """Where `approximate` closed in on a jump or a kink."""
        cuts = self.cuts
        widths = np.concatenate([[np.inf], np.diff(cuts), [np.inf]])
        narrowest = (widths[1:-1] < widths[:-2]) & (widths[1:-1] <= widths[2:])
        return cuts[:-1][narrowest & (widths[1:-1] < 1e-6 * (cuts[-1] - cuts[0]))]


def approximate(
    function: Callable[[np.ndarray], np.ndarray],
    cuts: Sequence[float],
    basis: Basis,
    tolerance: float,
    name: str,
) -> Piecewise:
    """Bisect between ``cuts`` until polynomials match ``function``, relative to its largest value.

    ``function`` takes the nodes of one piece at a time.
    """

    def sampled(start: float, end: float) -> tuple[float, float, np.ndarray]:
        return start, end, function(np.minimum(start + (end - start) * basis.nodes, end))

    pending = [sampled(start, end) for start, end in pairwise(cuts)][::-1]
    size = max(abs(values).max() for _, _, values in pending)
    narrowest = 4 * EPSILON * max(abs(cuts[0]), abs(cuts[-1]))
    done = []
    while pending:
        start, end, values = piece = pending.pop()
        size = max(size, abs(values).max())
        # Rounding the argument changes the value by its slope times this.
        noise = narrowest / (end - start) * abs(values - values[0]).max() / 64
        if end - start <= narrowest or basis.tail(values).max() <= tolerance * size + noise:
            done.append(piece)
        elif len(done) < _MAX_PIECES:
            pending += [sampled((start + end) / 2, end), sampled(start, (start + end) / 2)]
        else:
            raise NoAnswerError(
                f"{name} is too rough or noisy near t = {start:.6g} to be followed this closely; "
                "smooth it, or give a larger tolerance"
            )
    return Piecewise(basis, *(np.array(column) for column in zip(*done, strict=True)))


def _barycentric_weights(nodes: np.ndarray) -> np.ndarray:
    return 1 / (nodes[:, None] - nodes + np.eye(len(nodes))).prod(axis=1)


def _lagrange(nodes: np.ndarray, weights: np.ndarray, points: np.ndarray) -> np.ndarray:
    gaps = points[..., None] - nodes
    on_node = abs(gaps) < 1e-200
    terms = weights / (gaps + on_node)
    hits = on_node.any(axis=-1)
    terms[hits] = on_node[hits]
    return terms / terms.sum(axis=-1, keepdims=True)
