"""The low-gain design for a periodic plant. docs/periodic.md gives the equations.

In a frame Z of `transition.py` the plant has no state matrix. With b = ZB and V = ZWZᵀ,

    b(t) = Σ Z(ψᵢ(t)) Bᵢ(ψᵢ(t)) ψᵢ′(t),     V(t) = ∫ e^(−γ(s − t)) b(s) b(s)ᵀ ds over s ≥ t,

and the gain is K(t) = −e^(−γh) b(t)ᵀ V(t − h)⁻¹ Z(t). V is ill conditioned, so it is only ever
held as a triangular factor, V = UᵀU, which loses half as many digits.
"""

import math
from functools import lru_cache

import numpy as np
import sympy as sp

from symtppf.arithmetic.bounded import EPSILON, Array
from symtppf.arithmetic.piecewise import basis_of
from symtppf.errors import InputError, NoAnswerError, UncontrollableError
from symtppf.model.plant import Plant
from symtppf.model.time import PROBES, TIME, Point, largest, over_a_period, value_of, values_of
from symtppf.model.typeset import brief
from symtppf.periodic.coefficients import Sampler, sampler
from symtppf.periodic.mesh import fitted_cuts, located, perron_root, subdivided
from symtppf.periodic.transition import Transition

# The degree at level 0. Each level adds one, which changes every rounding error.
_DEGREE = 19
# In a piece, A turns a solution by at most the first angle, and e^(−γs) falls by the second power.
_ANGLE, _DECAY = 3.0, 10.0
# Halving alone brings a bracket to rounding in fewer steps. So many doublings sum 2^60 periods.
_MAX_STEPS = 60
# A factor of V that is this near to singular is so by rounding.
_SINGULAR = 1e-13
# ψ′ = 1 / (1 − τ′), so a slope that is this near to 1 leaves no digit.
_STEEPEST = 1 - 1e-9


class Arrival:
    """ψ, the inverse of t − τ(t): the time at which the input of time t reaches the plant."""

    def __init__(self, delay: sp.Expr, period: float, point: Point) -> None:
        self._formulas, self._point = (delay, sp.diff(delay, TIME)), point
        grid = over_a_period(period)
        steepest, time = largest(lambda times: self._delay(times)[1], grid)
        if steepest >= _STEEPEST:
            raise InputError(
                f"the delay {brief(delay)} has the slope τ′ = {steepest:.6g} at t = {time:.6g}. A "
                "design needs τ′ < 1, so that inputs arrive in the order in which they were sent. "
                "Design for a constant delay, and give this one to closed_loop as the true delay"
            )
        self.fastest = 1 / (1 - steepest)
        # Between two points of the grid the delay rises by less than their distance.
        self._longest = float(self._delay(grid)[0].max()) + grid[1] - grid[0]

    def _delay(self, times: Array) -> tuple[Array, Array]:
        values = values_of(self._formulas, times, self._point)
        return values[..., 0], values[..., 1]

    def __call__(self, times: Array) -> tuple[Array, Array]:
        """ψ and ψ′, by Newton's method within a bracket."""
        low, high, arrival = times, times + self._longest, times + self._delay(times)[0]
        for _ in range(_MAX_STEPS):
            delay, slope = self._delay(arrival)
            excess = arrival - delay - times
            low, high = np.where(excess < 0, arrival, low), np.where(excess > 0, arrival, high)
            newton = arrival - excess / (1 - slope)
            found = abs(excess) <= 8 * EPSILON * (abs(arrival) + self._longest)
            arrival = np.where(found | ((newton > low) & (newton < high)), newton, (low + high) / 2)
            if found.all():
                break
        return arrival, 1 / (1 - self._delay(arrival)[1])


class PeriodicDesign:
    """What does not depend on γ, for ``plant`` at a ``point`` of its parameters.

    ``stable`` counts the stable modes, if that is known exactly.
    """

    def __init__(self, plant: Plant, point: Point, stable: int | None) -> None:
        assert plant.period is not None
        plant.domain.check_in_time(point)
        self.period, self._stable = value_of(plant.period, point), stable
        self._shape = plant.inputs, plant.states
        self._A = sampler(plant.state_matrix, point)
        self._channels = [
            (sampler(matrix, point), Arrival(delay, self.period, point))
            for matrix, delay in zip(plant.input_matrices, plant.delays, strict=True)
        ]
        probed = self._ingredients(self.period * PROBES)
        self._cuts = fitted_cuts(self._ingredients, self.period, probed)
        fastest = max(1, *(arrival.fastest for _, arrival in self._channels))
        self._rate = fastest * perron_root(abs(probed[0]).max(axis=0)) + 1 / self.period
        self._frames = lru_cache(maxsize=32)(self._new_frames)

    def _ingredients(self, times: Array) -> list[Array]:
        """Everything that b and Z are made of, for a mesh to follow."""
        parts = [self._A(times, 0)]
        for B, arrival in self._channels:
            later, stretch = arrival(times)
            parts += [self._A(later, 0), B(later, 0) * stretch[:, None, None]]
        return parts

    def _new_frames(self, level: int, parts: int) -> tuple[Transition, Array]:
        """The frames, and b at the nodes of each piece, in the frame of that piece."""
        basis = basis_of(_DEGREE + level)
        cuts = subdivided(subdivided(self._cuts, math.inf, 2), _ANGLE / self._rate, parts)
        transition = Transition(self._A, cuts, basis, self._stable)
        times = (cuts[:-1, None] + np.diff(cuts)[:, None] * basis.nodes).ravel()
        own = np.arange(len(cuts) - 1).repeat(len(basis.nodes))
        b = np.zeros((len(times), transition.size, self._shape[0]))
        for B, arrival in self._channels:
            later, stretch = arrival(times)
            # Rounding must not take the start of a piece into the one before.
            frames, Z = transition.at(later := np.maximum(later, times))
            b += transition.carried(Z @ B(later, 0) * stretch[:, None, None], frames, own)
        return transition, b.reshape(len(cuts) - 1, len(basis.nodes), *b.shape[1:])

    def growth(self) -> float:
        """The largest Floquet exponent of A, if a mode is not stable; else −∞."""
        transition, _ = self._frames(0, 1)
        if not transition.size:
            return -math.inf
        backwards = np.linalg.multi_dot([np.eye(transition.size), *transition.backwards])
        return -math.log(abs(np.linalg.eigvals(backwards)).min()) / self.period

    def require_controllable(self) -> None:
        """Refuse a plant whose input cannot move a mode that is not stable."""
        transition, b = self._frames(0, 1)
        if not transition.size:
            return
        factors = _Gramian(transition, b, self._rate).ends
        sizes = np.linalg.svd(factors, compute_uv=False)
        if not (sizes[:, -1] > _SINGULAR * sizes[:, 0]).any():
            raise UncontrollableError(
                "the input cannot move a Floquet mode of A that is not stable, as far as double "
                "precision can tell"
            )

    def gain(self, gamma: float, horizon: sp.Expr, point: Point) -> Sampler:
        """K(t) at this γ, for a ``horizon`` that may depend on t."""
        widest = float(np.diff(self._frames(0, 1)[0].cuts).max())
        parts = 2 ** max(math.ceil(math.log2(gamma * widest / _DECAY)), 0)

        @lru_cache(maxsize=4)
        def gramian(level: int) -> _Gramian:
            return _Gramian(*self._frames(level, parts), gamma)

        def at(times: Array, level: int) -> Array:
            if not self._frames(level, parts)[0].size:
                return np.zeros((len(times), *self._shape))
            lengths = np.maximum(values_of((horizon,), times, point)[:, 0], 0)
            return gramian(level).gain(times, lengths)

        return at


class _Gramian:
    """V at one γ. ``ends`` holds its factor at the end of each piece, in that piece's frame."""

    def __init__(self, transition: Transition, b: Array, gamma: float) -> None:
        self._transition, self._b, self._gamma = transition, b, gamma
        cuts, size = transition.cuts, transition.size
        within, decays = self._rest_of_piece(np.arange(len(b)), cuts[:-1])
        backwards = transition.backwards.swapaxes(1, 2)

        def one_period(factor: Array) -> list[Array]:
            """From the factor at T, the factors at the cuts before it, down to 0."""
            factors = [factor]
            for piece in reversed(range(len(b))):
                stacked = np.vstack([within[piece], decays[piece] * factors[-1]])
                factors.append(_triangular(stacked) @ backwards[piece])
            return factors

        # The periods after the first are summed by doubling their number.
        total = one_period(np.zeros((size, size)))[-1]
        shift = np.linalg.multi_dot([np.eye(size), *(decays[:, None, None] * backwards)[::-1]])
        with np.errstate(all="ignore"):
            for _ in range(_MAX_STEPS):
                if not abs(shift).max() > EPSILON**2:
                    break
                total, shift = _triangular(np.vstack([total, total @ shift])), shift @ shift
        if not abs(shift).max() <= EPSILON**2:
            raise NoAnswerError(f"γ = {gamma:.3g} is too small for a periodic design in doubles")
        self.ends = np.array(one_period(total)[-2::-1])

    def _rest_of_piece(self, pieces: Array, phases: Array) -> tuple[Array, Array]:
        """A factor of the integral from each phase to the end of its piece, and the decay there."""
        cuts, basis = self._transition.cuts, self._transition.basis
        lengths = (cuts[pieces + 1] - phases)[:, None]
        steps = lengths * basis.gauss_points
        local = ((phases - cuts[pieces])[:, None] + steps) / np.diff(cuts)[pieces, None]
        weights = np.sqrt(lengths * basis.gauss_weights * np.exp(-self._gamma * steps))
        b = self._b[pieces].swapaxes(2, 3)
        rows = (basis(local) * weights[..., None]) @ b.reshape(*b.shape[:2], -1)
        return rows.reshape(len(b), -1, b.shape[-1]), np.exp(-self._gamma * lengths[:, 0] / 2)

    def gain(self, times: Array, horizons: Array) -> Array:
        """K at ``times``, where the horizon has these values."""
        transition, cuts = self._transition, self._transition.cuts
        times = times % cuts[-1]
        frames, Z = transition.at(times)
        _, weights = located(cuts, times, transition.basis)
        b = np.einsum("ij,ijab->iab", weights, self._b[frames % len(self._b)])
        earlier, _ = located(cuts, times - horizons, transition.basis)
        pieces = earlier % len(self._b)
        rows, decays = self._rest_of_piece(pieces, (times - horizons) % cuts[-1])
        U = _triangular(np.hstack([rows, decays[:, None, None] * self.ends[pieces]]))
        both = transition.carried(np.concatenate([b, Z], axis=2), frames, earlier)
        try:
            scaled = np.linalg.solve(U.swapaxes(1, 2), both)
        except np.linalg.LinAlgError:
            raise NoAnswerError(f"the periodic gain overflows at γ = {self._gamma:.3g}") from None
        b, Z = np.split(scaled, [b.shape[2]], axis=2)
        return -np.exp(-self._gamma * horizons)[:, None, None] * (b.swapaxes(1, 2) @ Z)


def _triangular(factor: Array) -> Array:
    """The triangular U with UᵀU = factorᵀ factor."""
    return np.asarray(np.linalg.qr(factor, mode="r"))
