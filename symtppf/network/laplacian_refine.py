"""One eigenvalue of a large block of a Laplacian to any precision.

Newton's method on M V = V H, for a basis V of the eigenvalue's invariant subspace. Residuals are
taken in ball arithmetic from the exact weights, and corrections come from the double Schur form,
so a step costs little more than a product with M and gains about ten digits.
"""

from collections.abc import Callable

import numpy as np
from flint import acb, acb_mat, arb
from scipy import linalg

from symtppf._cached import cached_property
from symtppf.arithmetic.ball_tools import square
from symtppf.arithmetic.precision import GUARD_BITS, current_bits, precision
from symtppf.errors import NoAnswerError
from symtppf.network.laplacian_schur import Cluster, Schur
from symtppf.network.weights import Weights

# A Jordan block is refined with a whole basis, and with as many times the bits as its order.
_MAX_DEFECTIVE = 40

_to_balls = np.frompyfunc(acb, 1, 1)
_midpoints = np.frompyfunc(acb.mid, 1, 1)


class Block:
    """A strongly connected block. Pickles as its weights; its Schur form is made again."""

    def __init__(self, weights: Weights) -> None:
        self.weights = weights
        self._product: tuple[int, Callable[[np.ndarray], np.ndarray]] | None = None

    def __reduce__(self) -> tuple[object, ...]:
        return Block, (self.weights,)

    @cached_property
    def schur(self) -> Schur:
        """The block in double precision."""
        return Schur(self.weights)

    def times(self, vectors: np.ndarray) -> np.ndarray:
        """The balanced block times columns of balls, at the current precision."""
        if self._product is None or self._product[0] < current_bits():
            with precision(2 * current_bits()):
                self._product = current_bits(), self._multiplier()
        return self._product[1](vectors)

    def _multiplier(self) -> Callable[[np.ndarray], np.ndarray]:
        weights, scales = self.weights, self.schur.scales
        entries, inside = weights.balls(), weights.columns < weights.size
        diagonal = np.add.reduceat(entries, _starts(weights.rows))[:, None]
        rows, columns, entries = weights.rows[inside], weights.columns[inside], entries[inside]
        shifts = scales[columns] - scales[rows]
        entries[shifts != 0] *= np.ldexp(1.0, shifts[shifts != 0])
        # FLINT's dense product is quicker than NumPy's on objects, unless few entries are set.
        if len(rows) < weights.size**2 / 16:
            starts = _starts(rows)
            return lambda V: diagonal * V - np.add.reduceat(entries[:, None] * V[columns], starts)
        dense = np.zeros((weights.size, weights.size), dtype=object)
        dense[rows, columns] = entries
        matrix = _matrix(dense)
        return lambda V: diagonal * V - _array(matrix * _matrix(V))


class Refinable:
    """A cluster of a block, taken for one multiple eigenvalue and checked to be one."""

    def __init__(self, block: Block, cluster: Cluster) -> None:
        self.block, self.cluster = block, cluster
        self._best: tuple[int, acb] | None = None

    def __reduce__(self) -> tuple[object, ...]:
        return Refinable, (self.block, self.cluster)

    def ball(self) -> acb:
        """A ball around the whole cluster, its real part to the current precision."""
        bits = current_bits()
        if self._best is None or self._best[0] < bits:
            self._best = bits, self._refine(bits)
        return self._best[1]

    def _refine(self, bits: int) -> acb:
        cluster = self.cluster
        iteration = _Iteration(self.block.schur, cluster)
        target = arb(cluster.value.real) * arb(2) ** (-bits - 4)
        lost = int(np.log2(2**53 * cluster.error / cluster.value.real)) + 4
        # A Jordan block of order d needs d times the digits to show that it is one.
        for order in range(iteration.order, min(2 * iteration.order, len(iteration.H)) + 1):
            with precision(order * (bits + lost) + GUARD_BITS):
                error = iteration.converge(self.block, arb(2) ** (-order * (bits + lost)))
                mean, radius = _enclose(iteration.H, error, order)
                if radius < target:
                    ball = square(mean, radius)
                    return acb(ball.real) if cluster.is_real else ball
        raise NoAnswerError(
            f"the Laplacian has {len(cluster.places)} eigenvalues near {cluster.value:.6g} that "
            "could be neither separated nor confirmed equal; ask for fewer digits, or change "
            "a weight a little"
        )


class _Iteration:
    """The pair (V, H), and the parts of the Schur form that correct it."""

    def __init__(self, schur: Schur, cluster: Cluster) -> None:
        count = len(cluster.places)
        if schur.symmetric:
            rest = np.delete(np.arange(len(schur.values)), cluster.places)
            self.Q = schur.Q[:, np.concatenate([cluster.places, rest])]
            head, self.tail = np.diag(schur.values[cluster.places]), schur.values[rest]
            self.coupling = np.zeros((count, len(rest)))
        else:
            T, self.Q, _ = schur.reordered(cluster.places)
            head, self.coupling = T[:count, :count], T[:count, count:]
            self.tail = np.asfortranarray(T[count:, count:])
        nilpotent = head - cluster.value * np.eye(count)
        self.order = _order(nilpotent, 4 * cluster.error)
        if self.order == 1:
            # A generic vector of the subspace is an eigenvector only if all of them are.
            self.basis = linalg.orth(np.random.default_rng(0).standard_normal((count, 1)))
        elif count <= _MAX_DEFECTIVE:
            self.basis = np.eye(count)
        else:
            raise NoAnswerError(
                f"{count} eigenvalues of the Laplacian near {cluster.value:.6g} are sensitive to "
                f"rounding, and at most {_MAX_DEFECTIVE} can be refined together"
            )
        self.head = self.basis.T @ head @ self.basis
        self.V = _to_balls((self.Q[:, :count] @ self.basis).astype(complex))
        self.H = _to_balls(self.head.astype(complex))
        self.unit = arb(schur.noise * 2.0**53)
        self.condition = 4 * cluster.error / schur.noise

    def converge(self, block: Block, tolerance: arb) -> arb:
        """Iterate while it helps, down to a relative ``tolerance``; give the error of H."""
        sizes: list[arb] = []
        while True:
            residual = block.times(self.V) - _array(_matrix(self.V) * _matrix(self.H))
            size = max(entry.abs_upper() for entry in residual.flat)
            sizes.append(size * np.sqrt(residual.size))
            if sizes[-1] < tolerance * self.unit / 2**16 or (
                len(sizes) > 3 and not sizes[-1] < sizes[-4] / 8
            ):
                return sizes[-1] * self.condition
            vectors, values = self._correction((residual / size).astype(complex))
            self.V = _midpoints(self.V + _to_balls(vectors) * size)
            self.H = _midpoints(self.H + _to_balls(values) * size)

    def _correction(self, residual: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Newton's steps for V and H, from a Sylvester equation in the Schur form."""
        count = len(self.basis)
        top, bottom = np.split((residual.conj().T @ self.Q).conj().T, [count])
        if not len(bottom):
            step = bottom
        elif self.tail.ndim == 1:
            step = bottom / (self.head[0, 0] - self.tail[:, None])
        else:
            step, scale, _ = linalg.lapack.ztrsyl(self.tail, self.head, -bottom, isgn=-1)
            step /= scale
        return self.Q[:, count:] @ step, self.basis.T @ (top + self.coupling @ step)


def _order(nilpotent: np.ndarray, noise: float) -> int:
    """The first power of a matrix that vanishes within the effect of ``noise``, or its size."""
    norm = linalg.norm(nilpotent, 2)
    power = nilpotent
    for order in range(1, len(nilpotent)):
        if linalg.norm(power, 2) <= noise:
            return order
        power = power @ nilpotent / norm
    return len(nilpotent)


def _enclose(H: np.ndarray, error: arb, order: int) -> tuple[acb, arb]:
    """A disc around the eigenvalues of H ± error, from ρ(N) ≤ ‖N^order‖^(1/order)."""
    mean = (H.trace() / len(H)).mid()
    shifted = _matrix(H - np.eye(len(H), dtype=object) * mean + square(acb(0), error.upper()))
    largest = max(entry.abs_upper() for entry in (shifted**order).entries())
    return mean, (len(H) * largest).root(order).upper()


def _starts(rows: np.ndarray) -> np.ndarray:
    """Where each row begins in a sorted list of row numbers."""
    return np.flatnonzero(np.diff(rows, prepend=-1))


def _matrix(array: np.ndarray) -> acb_mat:
    return acb_mat(*array.shape, array.ravel().tolist())


def _array(matrix: acb_mat) -> np.ndarray:
    return np.array(matrix.entries(), dtype=object).reshape(matrix.nrows(), matrix.ncols())
