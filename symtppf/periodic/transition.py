"""The transition matrix Φ of a periodic A(t), on the modes that are not stable.

Over a long time Φ mixes sizes that doubles cannot hold together. So each piece j of the period has
a frame of its own: Zⱼ(t) = Qⱼ Φ(tⱼ₊₁, t), where the orthonormal rows of Qⱼ annihilate the stable
modes at the piece's end tⱼ₊₁. Neighbouring frames differ by a constant matrix: Zⱼ = Rⱼ Zⱼ₋₁.
"""

from functools import reduce

import numpy as np
import scipy

from symtppf.arithmetic.bounded import EPSILON, Array
from symtppf.arithmetic.piecewise import Basis
from symtppf.errors import NoAnswerError
from symtppf.periodic.coefficients import Sampler
from symtppf.periodic.mesh import located

# The relative error of a computed monodromy matrix, with room to spare.
_NOISE = 500 * EPSILON


class Transition:
    """The frames of ``A`` between ``cuts``. ``stable`` counts its stable modes, if that is known.

    Attributes:
        size: The number of modes that are not stable.
        backwards: The matrices Rⱼ⁻¹.
    """

    def __init__(self, A: Sampler, cuts: Array, basis: Basis, stable: int | None) -> None:
        self.cuts, self.basis = cuts, basis
        local = _within_pieces(A, cuts, basis)
        steps, states = local[:, -1], local.shape[-1]
        rows = np.eye(states) if stable == 0 else _not_stable(steps, stable)
        self.size, frames = len(rows), [rows]
        for step in steps[:0:-1]:
            # Without stable modes the states themselves serve, which keeps their units apart.
            frames.append(rows if self.size == states else np.linalg.qr((frames[-1] @ step).T)[0].T)
        Q = np.array(frames[::-1])
        self._values = Q[:, None] @ local
        self.backwards = np.linalg.inv(self._values[:, -1] @ np.roll(Q, 1, axis=0).swapaxes(1, 2))

    def at(self, times: Array) -> tuple[Array, Array]:
        """The piece j of each time t, and Zⱼ(t)."""
        pieces, _ = located(self.cuts, times, self.basis)
        own = pieces % len(self._values)
        ends, widths = self.cuts[own + 1], np.diff(self.cuts)[own]
        weights = self.basis((ends - times % self.cuts[-1]) / widths)
        return pieces, np.einsum("ij,ijab->iab", weights, self._values[own])

    def carried(self, matrices: Array, frames: Array, targets: Array) -> Array:
        """``matrices``, each taken from its frame to a target that is not later."""
        matrices = matrices.copy()
        for step in range(int((frames - targets).max(initial=0))):
            moving = frames - step > targets
            factors = self.backwards[(frames[moving] - step) % len(self.backwards)]
            matrices[moving] = factors @ matrices[moving]
        return matrices


def _within_pieces(A: Sampler, cuts: Array, basis: Basis) -> Array:
    """Φ(tⱼ₊₁, t) for each piece, at nodes that run back from its end.

    Backwards in time the stable modes fade from the rows of Φ, and so do their errors.
    """
    widths, degree = np.diff(cuts), basis.degree
    times = cuts[1:, None] - widths[:, None] * basis.nodes[1:]
    samples = A(times.ravel(), 0)
    states = samples.shape[-1]
    identity, result = np.eye(states), np.empty((len(widths), degree + 1, states, states))
    result[:, 0] = identity
    for piece, values in enumerate(samples.reshape(-1, degree, states, states)):
        coupling = widths[piece] * np.einsum("ij,jba->iajb", basis.integrator, values)
        matrix = np.eye(degree * states) - coupling.reshape(degree * states, -1)
        increments = np.linalg.solve(matrix, coupling.sum(axis=2).reshape(-1, states))
        result[piece, 1:] = identity + increments.reshape(degree, states, states).swapaxes(1, 2)
    return result


def _not_stable(steps: Array, stable: int | None) -> Array:
    """Orthonormal rows that span the left invariant subspace of the modes that are not stable."""
    with np.errstate(all="ignore"):
        monodromy = reduce(lambda total, step: step @ total, steps)
    if not abs(monodromy).max() * _NOISE < 1e-3:
        raise NoAnswerError(
            "the plant grows so much in one period that doubles cannot tell its stable modes"
        )
    states = len(monodromy)
    stable = _count_stable(monodromy) if stable is None else stable
    if stable in (0, states):
        return np.eye(states)[stable:]
    sizes = np.sort(abs(np.linalg.eigvals(monodromy)))
    edge = (sizes[stable - 1] + sizes[stable]) / 2
    _, vectors, count = scipy.linalg.schur(monodromy.T, sort=lambda x, y: np.hypot(x, y) > edge)
    if count != states - stable:
        raise NoAnswerError("a stable mode of the plant is too slow for doubles to set it apart")
    return vectors[:, :count].T


def _count_stable(monodromy: Array) -> int:
    """The multipliers inside the unit circle. One that is on it to within rounding is not.

    Rounding splits a multiple one, to both sides of the circle. Its mean decides for all.
    """
    values, left, right = scipy.linalg.eig(monodromy, left=True)
    noise = _NOISE * max(float(abs(monodromy).max()), 1)
    distances = abs(values - values[:, None])
    neighbours = (distances + np.diag(np.full(len(values), np.inf))).min(axis=1)
    with np.errstate(divide="ignore"):
        errors = np.minimum(noise / abs((left.conj() * right).sum(axis=0)), neighbours) + noise
    touching = distances <= errors + errors[:, None]
    _, labels = scipy.sparse.csgraph.connected_components(touching, directed=False)
    # The product of a cluster is as well conditioned as its sum, and has the mean's logarithm.
    means = [abs(values[labels == k].prod()) ** (1 / (labels == k).sum()) for k in labels]
    return int((np.array(means) < 1 - 100 * noise).sum())
