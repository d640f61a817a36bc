"""The monodromy operator of a periodic system, discretised by Radau collocation.

The operator takes the state at t = 0, with the past of the delayed signal, to the same a period T
later. Its eigenvalues are the multipliers e^(λT). They can differ by more than doubles resolve, so
the equations are written for e^(−σt) x(t), which brings the exponents λ near a chosen line
Re λ = σ to the unit circle.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
import scipy

from symtppf._cached import cached_property
from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.piecewise import Basis, Operator, basis_of
from symtppf.errors import InputError, InputTypeError, LimitError
from symtppf.model.description import System
from symtppf.model.time import PROBES, TIME, Point
from symtppf.periodic.coefficients import Coefficients, SampledMatrix, Samples
from symtppf.periodic.mesh import fitted_cuts, located, nodes_of, perron_root, subdivided

#: The degree of each level of refinement, and the parts into which it cuts each piece.
LEVELS = ((11, 1), (14, 1), (17, 1), (20, 1), (23, 1), (19, 2), (22, 2), (21, 4), (24, 4))
# The fastest solution turns by at most this angle in a piece. Degree 17 follows that to 1e-13.
_ANGLE = 5.0
# Far to the left, the bound on that speed is several times too high. There the mesh only has to
# show every exponent, which degree 14 does up to this angle. Refinement then makes it accurate.
_BOUND_ANGLE = 13.0
# Up to this many unknowns, dense matrices are quicker than sparse ones.
_DENSE = 320
# The eigenvalues of a larger operator take over ten seconds, and more entries a gigabyte.
_MAX_ORDER, _MAX_ENTRIES = 2500, 3e7
# e^700 is near the end of the doubles.
_MAX_POWER = 700.0


class Monodromy:
    """The operator of ``system`` at a ``point`` of its parameters.

    Attributes:
        period: T.
        memory: The longest delay.
        is_real: Whether the exponents come in conjugate pairs.
    """

    def __init__(self, system: System, point: Point) -> None:
        _require_supported(system)
        self._coefficients = coefficients = Coefficients(system, point)
        self.period, self.states = coefficients.period, system.states
        system.domain.check_in_time(point)
        probed = self._at(self.period * PROBES, 0)
        self.memory = max((float(lag.max()) for lag in probed.lags), default=0.0)
        self.is_real = not any(map(np.iscomplexobj, (probed.A, probed.K, *probed.B)))
        self._probed, self._gain_sizes = probed, abs(probed.K).max(axis=0)
        delays = [delay for delay in coefficients.delays if delay != 0]
        pairs = zip(delays, probed.lags, strict=True)
        constant = [float(lag[0]) for delay, lag in pairs if not delay.has(TIME)]
        self._cuts = fitted_cuts(
            lambda times: _arrays(self._at(times, 0)), self.period, _arrays(probed), constant
        )
        self._rates: dict[float, float] = {}

    def _at(self, times: Array, level: int) -> Samples:
        """The coefficients, with the inputs that have no delay as a part of A."""
        A, K, inputs, lags = self._coefficients.at(times, level)
        kept = [k for k, delay in enumerate(self._coefficients.delays) if delay != 0]
        A = sum((B @ K for k, B in enumerate(inputs) if k not in kept), A)
        return Samples(A, K, [inputs[k] for k in kept], [lags[k] for k in kept])

    def rate(self, line: float) -> float:
        """How fast e^(−σt) x(t) can turn or grow, for solutions with exponents right of σ.

        A negative diagonal entry only damps, so it does not count, and stiffness costs little.
        """
        if line not in self._rates:
            A, _, inputs, lags = self._probed
            sizes, diagonal = abs(A).max(axis=0), np.diagonal(A, axis1=1, axis2=2)
            undamped = np.maximum(diagonal.real - line, 0) + abs(diagonal.imag)
            np.fill_diagonal(sizes, undamped.max(axis=0) + np.ptp(diagonal.real, axis=0) / 2)
            for B, lag in zip(inputs, lags, strict=True):
                weights = np.exp(np.minimum(-line * lag, _MAX_POWER / 2))[:, None, None]
                sizes += (abs(B) * weights).max(axis=0) @ self._gain_sizes
            self._rates[line] = perron_root(sizes) + 1 / self.period
        return self._rates[line]

    @cached_property
    def total(self) -> float:
        """The number of exponents: that of the states, unless a delay lies in a feedback loop."""
        delayed = sum(abs(B).max(axis=0) @ self._gain_sizes for B in self._probed.B)
        links = abs(self._probed.A).max(axis=0) + delayed
        _, blocks = scipy.sparse.csgraph.connected_components(links > 0, connection="strong")
        return math.inf if (delayed * (blocks[:, None] == blocks)).any() else self.states

    @cached_property
    def known(self) -> Array:
        """Exponents that theory gives, each as often as it does."""
        system = self._coefficients.system
        if isinstance(system.gain, SampledMatrix):
            return np.array(system.gain.known_exponents(system, self._coefficients.point), complex)
        roots = system.fixed.roots if system.fixed else ()
        upper = [complex(root.rough) for root in roots for _ in range(root.multiplicity)]
        return np.array(upper + [root.conjugate() for root in upper if root.imag], complex)

    def exponents(self, line: float, floor: float, level: int, leading: bool) -> Array:
        """All exponents of one discretisation, rightmost first. Those near ``line`` are accurate.

        The mesh resolves every solution whose exponent is right of ``floor``. ``leading`` says that
        no exponent is far right of the line. If one is, it would swamp the others. Then the
        operator is never formed, but only its resolvent, from a boundary value problem.
        """
        degree, parts = LEVELS[level]
        bound = self.rate(floor) + line - floor
        longest = min(_ANGLE / self.rate(max(floor, 0.0)), _BOUND_ANGLE / bound)
        cuts = subdivided(self._cuts, longest, parts)
        with np.errstate(all="ignore"):
            equations, later = self._discretised(cuts, basis_of(degree), line, level)
            order = later.shape[0]
            if leading:
                inner = _solve(equations[:, order:], -_dense(equations[:, :order]))
                matrix = _dense(later[:, :order]) + later[:, order:] @ inner
            else:
                # The pole differs between levels, so that it cannot spoil all of them.
                pole = -1.37 - 0.19 * level
                matrix = _resolvent(equations, later, pole)
            if not np.isfinite(matrix).all():
                return np.array([line + _MAX_POWER / self.period], complex)
            values = np.linalg.eigvals(matrix).astype(complex)
            multipliers = values if leading else pole + 1 / values
            growth = np.clip(np.log(abs(multipliers)), -_MAX_POWER, _MAX_POWER)
            found = line + (growth + 1j * np.nan_to_num(np.angle(multipliers))) / self.period
        return found[np.argsort(-found.real, kind="stable")]

    def _discretised(
        self, cuts: Array, basis: Basis, line: float, level: int
    ) -> tuple[Operator, Operator]:
        """The collocation equations, and the matrix that reads off the state a period later.

        The unknowns are the signal at the nodes before t = 0, and then x at all later ones.
        """
        times, degree = nodes_of(cuts, basis), basis.degree
        A, K, inputs, lags = self._at(times, level)
        (nodes, signals, states), stages = K.shape, np.arange(len(times) - 1)
        # Rounding must not put a delayed time past the end of the period, into the next.
        latest = np.nextafter(cuts[-1], 0)
        places = [located(cuts, np.minimum(times - lag, latest)[1:], basis) for lag in lags]
        past = degree * max([0, *(-int(pieces.min()) for pieces, _ in places)])
        start, rows = past * signals, len(stages) * states
        size = start + nodes * states
        if start + states > _MAX_ORDER or size * (start + states * degree) > _MAX_ENTRIES:
            raise LimitError(
                f"the monodromy matrix would have the order {start + states}, from {size} "
                "unknowns, which is past the limit: the delays are too long against the period, "
                "or against the fastest motion"
            )
        build = partial(_assembled, size <= _DENSE)
        own, one = start + states * np.arange(nodes), np.ones((1, 1, 1))
        signal = build(
            ((past + nodes) * signals, size),
            (np.arange(start), np.arange(start), one),
            (start + signals * np.arange(nodes), own, K),
        )
        slopes = build((rows, size), (states * stages, own[1:], A[1:] - line * np.eye(states)))
        for B, lag, (pieces, weights) in zip(inputs, lags, places, strict=True):
            weights = weights * np.exp(-line * lag[1:, None])
            blocks = (B[1:, :, None] * weights[:, None, :, None]).reshape(len(stages), states, -1)
            reading = (states * stages, signals * (past + degree * pieces), blocks)
            slopes = slopes + build((rows, signal.shape[0]), reading) @ signal
        identity, firsts = np.eye(states)[None], states * stages[::degree]
        blocks = np.diff(cuts)[:, None, None] * _kron(basis, states)
        increments = build(
            (rows, size),
            (states * stages, own[1:], identity),
            (states * stages, own[stages - stages % degree], -identity),
        )
        equations = increments - build((rows, rows), (firsts, firsts, blocks)) @ slopes
        shifted = np.arange(start), signals * len(stages) + np.arange(start), one
        later = build((start + states, signal.shape[0]), shifted) @ signal
        return equations, later + build(later.shape, (np.array([start]), own[-1:], identity))


def _require_supported(system: System) -> None:
    if system.period is not None and system.period.is_infinite:
        raise InputError(
            "this system varies with time and has no period, so it has no Floquet exponents; it "
            "can only be simulated. A gain and its plant need periods with a rational ratio"
        )
    if system.integral or system.divisor or system.coupling:
        raise InputTypeError(
            "Floquet exponents are not supported for a network, or for a controller with an "
            "integral (ppf, model_reduction); simulate takes such a loop"
        )


def _arrays(samples: Samples) -> list[Array]:
    return [samples.A, samples.K, *samples.B, *samples.lags]


def _kron(basis: Basis, states: int) -> Array:
    """The integrator of one piece, for each state."""
    blocks = basis.integrator[:, None, :, None] * np.eye(states)[:, None]
    return blocks.reshape(basis.degree * states, -1)


def _assembled(dense: bool, shape: tuple[int, ...], *parts: tuple[Array, Array, Array]) -> Operator:
    """A matrix from blocks that do not overlap. A part gives first rows, first columns, blocks."""
    triples = [
        (
            rows[:, None, None] + np.arange(blocks.shape[1])[:, None],
            columns[:, None, None] + np.arange(blocks.shape[2]),
            blocks,
        )
        for rows, columns, blocks in parts
    ]
    if dense:
        matrix = np.zeros(shape, np.result_type(*(part[2] for part in parts)))
        for rows, columns, blocks in triples:
            matrix[rows, columns] = blocks
        return matrix
    flat = [[array.ravel() for array in np.broadcast_arrays(*triple)] for triple in triples]
    rows, columns, values = map(np.concatenate, zip(*flat, strict=True))
    kept = values != 0
    return scipy.sparse.csr_array((values[kept], (rows[kept], columns[kept])), shape)


def _dense(matrix: Operator) -> Array:
    return matrix if isinstance(matrix, np.ndarray) else matrix.toarray()


def _solve(matrix: Operator, right: Array) -> Array:
    """The solution, or NaN if the matrix is singular or has overflowed."""
    try:
        if isinstance(matrix, np.ndarray):
            return np.linalg.solve(matrix, right)
        solver: Callable[[Array], Array] = scipy.sparse.linalg.splu(matrix.tocsc()).solve
    except (np.linalg.LinAlgError, RuntimeError):
        return right * np.nan
    # Pivoting can grow the errors along a long chain of pieces, which one correction undoes.
    solution = solver(right.astype(matrix.dtype))
    return solution + solver(right - matrix @ solution)


def _resolvent(equations: Operator, later: Operator, pole: float) -> Array:
    """(U − pole)⁻¹, for the monodromy matrix U."""
    order, size = later.shape
    if isinstance(equations, np.ndarray):
        matrix = np.vstack([later - pole * np.eye(order, size), equations])
    else:
        matrix = scipy.sparse.vstack(
            [later - pole * scipy.sparse.eye_array(order, size), equations]
        )
    return _solve(matrix, np.eye(size, order))[:order]
