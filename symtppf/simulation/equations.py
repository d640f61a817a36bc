"""A `System` in double precision, in the form that is integrated."""

import math
import operator
from dataclasses import dataclass, field, replace
from functools import lru_cache, reduce
from typing import ClassVar, NamedTuple, TypeVar

import numpy as np
import scipy
from flint import acb, acb_mat

from symtppf._cached import cached_property
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.bounded import EPSILON, UNDERFLOW
from symtppf.arithmetic.constants import nearest_double
from symtppf.arithmetic.piecewise import Basis, Operator, Piecewise, approximate, product
from symtppf.arithmetic.precision import DOUBLE_BITS, MAX_BITS, ladder, precision
from symtppf.errors import InputError, InputTypeError, NoAnswerError
from symtppf.model.computed import Matrix
from symtppf.model.description import System, Term

# Solving for u(t) may lose this factor of the accuracy of doubles.
_MAX_CONDITION = 1e4


class Frozen(NamedTuple):
    """The coefficients during one step: A, K, and each delay with its B.

    One that varies has a first axis, for the stages; K's also counts the start of the step.
    """

    A: np.ndarray
    K: np.ndarray
    inputs: list[tuple[float | np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class Equations:
    """For each agent i, and with a forcing f,

        x′ᵢ = A xᵢ + Σₖ Bₖ uᵢ(t − τₖ) + F fᵢ,
         uᵢ = Σⱼ lᵢⱼ K xⱼ + Σₖ Dₖ uᵢ(t − τₖ) + ∫ G(θ) uᵢ(t − θ) dθ + H fᵢ.

    A single loop has L = 1. If ``shares`` is given, that average of the states stays 0. By default
    F is the identity and H is 0. With ``shown``, the solution that was asked for is not x but so
    many of the first inputs. If the matrices were derived from the user's, they may be more
    sensitive to rounding than those. Their ``twin`` is then rounded worse, to show by how much.
    """

    A: np.ndarray
    B: dict[float, np.ndarray]
    K: np.ndarray
    kernel: "IntegralKernel | None" = None
    L: Operator = field(default_factory=lambda: np.ones((1, 1)))
    shares: np.ndarray | None = None
    D: dict[float, np.ndarray] = field(default_factory=dict)
    F: np.ndarray | None = None
    H: np.ndarray | None = None
    shown: int = 0
    twin: "Equations | None" = None
    varies: ClassVar[bool] = False

    @cached_property
    def lags(self) -> list[float]:
        """The times after which a discontinuity comes back."""
        return sorted({*self.B, *self.D, *(self.kernel.cuts if self.kernel else ())} - {0})

    @cached_property
    def can_jump(self) -> bool:
        """Whether a signal of the response can jump after t = 0."""
        return bool(self.D or self.shown)

    @cached_property
    def has_echoes(self) -> bool:
        """Whether a jump that has come back as a jump can do so once more."""
        total = sum((abs(D) for D in self.D.values()), np.zeros((len(self.K),) * 2))
        return bool((total.any(axis=0) & total.any(axis=1)).any())

    def solution(self, states: np.ndarray, inputs: np.ndarray) -> np.ndarray:
        """What was asked for, whose error is controlled."""
        return inputs[..., : self.shown] if self.shown else states

    @property
    def memory(self) -> float:
        """How far back the equations look."""
        return max(self.lags, default=0.0)

    @property
    def reach(self) -> float:
        """How far before t = 0 they look."""
        return self.memory

    @property
    def longest_step(self) -> float:
        """A longer step could pass over a feature of the equations."""
        # A long implicit step would damp an unstable mode that is still too small to be seen.
        growth = float(np.linalg.eigvals(self.A).real.max())
        return 2 / growth if growth > UNDERFLOW else math.inf

    def returns(self, origin: float) -> list[tuple[float, float]]:
        """Each time at which a discontinuity at ``origin`` comes back, with the delay it took."""
        return [(origin + lag, lag) for lag in self.lags]

    def during(self, time: float, offsets: np.ndarray, basis: Basis) -> Frozen:
        """The coefficients at the nodes of a step."""
        return Frozen(self.A, self.K, list(self.B.items()))

    def past_inputs(self, states: Piecewise, tolerance: float) -> Piecewise:
        """The input that the gain gives for a history of the states."""
        return states.mapped(lambda values: self.feedback(values, self.K))

    def feedback(self, states: np.ndarray, K: np.ndarray) -> np.ndarray:
        """The input Σⱼ lᵢⱼ K xⱼ, for states of shape (..., agents, n)."""
        return product(self.L, (states @ K.swapaxes(-1, -2)).swapaxes(0, -2)).swapaxes(0, -2)


_Equations = TypeVar("_Equations", bound=Equations)


def equations_of(system: System) -> Equations:
    """``system`` in doubles. Without a gain, delayed terms act on an input that is its state."""
    replace(system, memory=()).require_explicit("the simulation of a closed loop")
    system.require_constant()
    state, size = _by_delay(system.state), system.states
    A = state.pop(0.0, np.zeros((size, size)))
    if system.gain is None:
        return Equations(A, state, np.eye(size))
    K = system.gain.double() @ system.output.double() if system.output else system.gain.double()
    return with_controller(Equations(A, _by_delay(system.inputs), K), system)


def with_controller(equations: _Equations, system: System) -> _Equations:
    """``equations`` with the integral and the coupling of ``system``."""
    if system.gain is None:
        return equations
    if system.divisor or any(term.delay != 0 for term in system.state):
        raise InputTypeError("simulate takes a DelaySystem or a closed loop, and this is neither")
    if integral := system.integral:
        kernel = IntegralKernel(system.gain, integral.rate, integral.jumps)
        equations = replace(equations, kernel=kernel) if kernel.cuts[1:] else equations
    if system.memory:
        equations = _with_memory(equations, system, system.gain)
    if system.coupling is None:
        return equations
    L, shares = system.coupling.in_doubles()
    # A dense product is quicker once an eighth of the entries are filled.
    return replace(equations, L=L.toarray() if L.nnz > L.shape[0] ** 2 / 8 else L, shares=shares)


def _with_memory(equations: _Equations, system: System, gain: Matrix) -> _Equations:
    """The controller u = K x + Σ K Gⱼ u(t − θⱼ), solved for the u(t) that its sum also holds."""
    if system.coupling or system.integral or equations.varies:
        raise InputError("simulate takes quadrature= only for a single, constant loop")
    sums = _by_delay(tuple(replace(term, matrix=gain @ term.matrix) for term in system.memory))
    own = sums.pop(0.0, np.zeros((len(equations.K),) * 2))
    left = np.eye(len(own)) - own
    # Every run would share the rounding of this solution, so their difference would not show it.
    if scipy.linalg.svdvals(left).min() * _MAX_CONDITION < 1 + abs(own).max():
        raise NoAnswerError(
            "the controller's sum holds u(t) with a weight that all but cancels u(t) itself, so "
            "it does not determine the input; take another number of panels"
        )
    D = {lag: np.linalg.solve(left, matrix) for lag, matrix in sums.items()}
    return replace(equations, K=np.linalg.solve(left, equations.K), D=D)


class IntegralKernel:
    """K G(θ) = K Σ e^(A(θ − θⱼ)) Mⱼ over the jumps before θ, which are at the ``cuts``.

    It is evaluated in balls, as K cancels the huge exponentials of fast stable modes.
    """

    def __init__(self, gain: Matrix, rate: Matrix, jumps: tuple[Term, ...]) -> None:
        self._gain, self._rate, self._jumps = gain, rate, jumps
        self._places = [nearest_double(jump.delay).real for jump in self._jumps]
        self.cuts = sorted(set(self._places))
        self._precisions = ladder(growth=2)
        self._bits = next(self._precisions)
        self._constants = lru_cache(maxsize=1)(self._constants_at)

    def approximation(self, basis: Basis) -> Piecewise:
        """The kernel to rounding."""
        return approximate(self._values, self.cuts, basis, 45 * EPSILON, "the integral's kernel")

    def _values(self, lags: np.ndarray) -> np.ndarray:
        middle = (lags[0] + lags[-1]) / 2
        while self._bits:
            with precision(self._bits):
                (K, columns), A = self._constants(self._bits), self._rate.ball()
                pairs = zip(columns, self._places, strict=True)
                right = reduce(operator.add, (column for column, place in pairs if place <= middle))
                balls = [b for lag in lags for b in (K * (A * acb(lag)).exp() * right).entries()]
                size, blur = max(abs(b.mid()) for b in balls), max(b.rad() for b in balls)
                accurate = blur * 2**DOUBLE_BITS < size or blur < UNDERFLOW
                if accurate and all(ball.is_finite() for ball in balls):
                    return _doubles(balls).reshape(len(lags), K.nrows(), -1)
            self._bits = next(self._precisions, 0)
        raise NoAnswerError(
            f"the integral cancels more than {MAX_BITS} bits; leave the fastest stable modes out "
            "of its kernel, or of the plant that the controller is designed for"
        )

    def _constants_at(self, bits: int) -> tuple[acb_mat, list[acb_mat]]:
        A = self._rate.ball()
        columns = [(A * -to_ball(jump.delay)).exp() * jump.matrix.ball() for jump in self._jumps]
        return self._gain.ball(), columns


def _by_delay(terms: tuple[Term, ...]) -> dict[float, np.ndarray]:
    matrices: dict[float, np.ndarray] = {}
    for term in terms:
        if (matrix := term.matrix.double()).any():
            lag = float(nearest_double(term.delay).real)
            matrices[lag] = matrices.get(lag, 0) + matrix
    return matrices


def _doubles(balls: list[acb]) -> np.ndarray:
    values = np.array([complex(ball) for ball in balls])
    return values if values.imag.any() else values.real
