"""A quick stand-in for the loop u = Kx, on which a search can try many thousands of gains.

The input's past over [t − T, t] is expanded in Legendre polynomials (the tau method, which for the
delay T is Padé's approximant). The loop becomes z′ = (M + G K [I 0]) z, whose rightmost eigenvalues
follow the roots near the origin. Nothing here is confirmed: it only steers, and every figure that
a user sees comes from the root finder.
"""

from dataclasses import dataclass
from math import ceil

import numpy as np
from numpy.polynomial import legendre
from scipy import linalg

from symtppf._cached import cached_property
from symtppf.arithmetic.bounded import Array
from symtppf.model.plant import Plant

# Near the origin this order is accurate to about 1e-10, which a fourfold root still needs.
_LEAST_ORDER = 10
# Each radian that a mode of the plant turns during the longest delay takes this much more.
_ORDER_PER_RADIAN = 0.7
# Past this order, an eigenvalue problem is no quicker than the root finder.
MAX_ORDER = 48
# Matrices are solved in groups of this many entries, which are 16 MB.
_ENTRIES_AT_ONCE = 2_000_000


@dataclass(frozen=True, eq=False)
class Surrogate:
    """The plant with ``A`` and the stacked Bᵢ of ``B``, for any delays up to ``span``.

    A *scenario* is a row with a value for each delay.
    """

    A: Array
    B: Array
    span: float
    order: int

    @classmethod
    def of(cls, A: Array, B: Array, span: float) -> "Surrogate":
        """With an order that follows the plant's own oscillations."""
        turn = span * abs(np.linalg.eigvals(A).imag).max()
        order = min(_LEAST_ORDER + _ORDER_PER_RADIAN * max(turn - 2, 0), MAX_ORDER)
        return cls(A, B, span, ceil(order))

    @classmethod
    def of_plant(cls, plant: Plant, span: float) -> "Surrogate":
        """For all states of ``plant``."""
        B = np.array([matrix.double() for matrix in plant.input_matrices])
        return cls.of(plant.state_matrix.double(), B, span)

    @cached_property
    def _past(self) -> tuple[Array, Array]:
        """S and e of c′ = Sc + eu. The top coefficient is not in c: it makes the past end at u."""
        slopes = legendre.legder(np.eye(self.order + 1)) * (2 / self.span)
        unit = np.eye(self.B.shape[2])
        return np.kron(slopes[:, :-1] - slopes[:, -1:], unit), np.kron(slopes[:, -1:], unit)

    def open_loops(self, scenarios: Array) -> tuple[Array, Array]:
        """M and G for each scenario."""
        S, e = self._past
        count, states = len(scenarios), len(self.A)
        weights = legendre.legvander(1 - 2 * scenarios / self.span, self.order)
        delayed = np.einsum("sik,inm->snkm", weights, self.B)
        direct = delayed[:, :, -1]
        M = np.tile(linalg.block_diag(self.A, S), (count, 1, 1))
        through_past = delayed[:, :, :-1] - direct[:, :, None]
        M[:, :states, states:] = through_past.reshape(count, states, -1)
        return M, np.concatenate([direct, np.tile(e, (count, 1, 1))], axis=1)


class Scenarios:
    """The surrogate's loops for some ``delays``, a row each, ready for any gain."""

    def __init__(self, surrogate: Surrogate, delays: Array) -> None:
        self._M, self._G = surrogate.open_loops(delays)
        self._states = len(surrogate.A)

    def __len__(self) -> int:
        return len(self._M)

    @property
    def entries(self) -> int:
        """The entries of all its matrices, which at these sizes measure an evaluation's cost."""
        return self._M.size

    def abscissae(self, gains: Array) -> Array:
        """For gains of shape (count, m, n), an array (count, scenarios); inf on overflow."""
        step = max(_ENTRIES_AT_ONCE // self.entries, 1)
        parts = []
        for start in range(0, len(gains), step):
            loops = self._closed(gains[start : start + step])
            finite = np.isfinite(loops).all(axis=(-2, -1))
            values = np.full(finite.shape, np.inf)
            values[finite] = np.linalg.eigvals(loops[finite]).real.max(axis=-1, initial=-np.inf)
            parts.append(values)
        return np.concatenate(parts)

    def worst(self, gain: Array) -> float:
        """The largest abscissa of any scenario."""
        return float(self.abscissae(gain[None]).max())

    def worst_with_gradient(self, gain: Array) -> tuple[float, Array]:
        """`worst`, and its derivative by each entry of the gain: dλ = wᴴ G dK v / wᴴv."""
        index = int(self.abscissae(gain[None]).argmax()) if len(self) > 1 else 0
        loop = self._closed(gain[None])[0, index]
        if not np.isfinite(loop).all():
            return np.inf, np.zeros_like(gain)
        roots, left, right = linalg.eig(loop, left=True, check_finite=False)
        first = roots.real.argmax()
        w, v = left[:, first].conj(), right[:, first]
        with np.errstate(all="ignore"):  # At a multiple root there is no derivative.
            gradient = np.outer(w @ self._G[index], v[: self._states]) / (w @ v)
        return float(roots[first].real), np.nan_to_num(gradient.real, posinf=0, neginf=0)

    def gramian(self, gain: Array, shift: float) -> Array:
        """How far the input moves the plant's states in the first loop, if damped by ``shift``."""
        loop, G = self._closed(gain[None])[0, 0], self._G[0]
        loop, (scales, _) = linalg.matrix_balance(loop, permute=False, separate=True)
        G = G / scales[:, None]
        whole = linalg.solve_continuous_lyapunov(loop - shift * np.eye(len(loop)), -G @ G.T)
        return (whole * scales * scales[:, None])[: self._states, : self._states]

    def _closed(self, gains: Array) -> Array:
        loops = np.tile(self._M, (len(gains), 1, 1, 1))
        with np.errstate(all="ignore"):
            loops[..., : self._states] += self._G @ gains[:, None]
        return loops
