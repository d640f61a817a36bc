"""A `System` in double precision, in the form that is integrated."""

import math
import operator
from dataclasses import dataclass, field, replace
from functools import lru_cache, reduce
from typing import ClassVar, NamedTuple, TypeVar

import numpy as np
from flint import acb, acb_mat

from symtppf._cached import cached_property
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.bounded import EPSILON, UNDERFLOW
from symtppf.arithmetic.constants import nearest_double
from symtppf.arithmetic.piecewise import Basis, Operator, Piecewise, approximate
from symtppf.arithmetic.precision import DOUBLE_BITS, MAX_BITS, ladder, precision
from symtppf.errors import InputTypeError, NoAnswerError
from symtppf.model.computed import Matrix
from symtppf.model.description import Integral, System, Term


class Frozen(NamedTuple):
    """The coefficients during one step: A, K, and each delay with its B.

    One that varies has a first axis, for the stages; K's also counts the start of the step.
    """

    A: np.ndarray
    K: np.ndarray
    inputs: list[tuple[float | np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class Equations:
    """For each agent i, x′ᵢ = A xᵢ + Σₖ Bₖ uᵢ(t − τₖ) and uᵢ = Σⱼ lᵢⱼ (K xⱼ + ∫ G(θ) uⱼ(t − θ) dθ).

    A single loop has L = 1. If ``shares`` is given, that average of the states stays 0.
    """

    A: np.ndarray
    B: dict[float, np.ndarray]
    K: np.ndarray
    kernel: "IntegralKernel | None" = None
    L: Operator = field(default_factory=lambda: np.ones((1, 1)))
    shares: np.ndarray | None = None
    varies: ClassVar[bool] = False

    @cached_property
    def lags(self) -> list[float]:
        """The times after which a discontinuity comes back."""
        return sorted({*self.B, *(self.kernel.cuts if self.kernel else ())} - {0})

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
        own = np.moveaxis(states @ K.swapaxes(-1, -2), -2, 0)
        return np.moveaxis((self.L @ own.reshape(len(own), -1)).reshape(own.shape), 0, -2)


_Equations = TypeVar("_Equations", bound=Equations)


def equations_of(system: System) -> Equations:
    """``system`` in doubles. Without a gain, delayed terms act on an input that is its state."""
    system.require_explicit("simulate")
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
    if system.integral and (kernel := IntegralKernel(system.gain, system.integral)).cuts[1:]:
        equations = replace(equations, kernel=kernel)
    if system.coupling is None:
        return equations
    L, shares = system.coupling.in_doubles()
    # A dense product is quicker once an eighth of the entries are filled.
    return replace(equations, L=L.toarray() if L.nnz > L.shape[0] ** 2 / 8 else L, shares=shares)


class IntegralKernel:
    """K G(θ) = K Σ e^(A(θ − θⱼ)) Mⱼ over the jumps before θ, which are at the ``cuts``.

    It is evaluated in balls, as K cancels the huge exponentials of fast stable modes.
    """

    def __init__(self, gain: Matrix, integral: Integral) -> None:
        self._gain, self._rate, self._jumps = gain, integral.rate, integral.jumps
        self._places = [nearest_double(jump.delay).real for jump in self._jumps]
        self.cuts = sorted(set(self._places))
        self._precisions = ladder(growth=2)
        self._bits = next(self._precisions)
        self._constants = lru_cache(maxsize=1)(self._constants_at)

    def approximation(self, basis: Basis) -> Piecewise:
        """The kernel to rounding."""
        return approximate(self._values, self.cuts, basis, 45 * EPSILON, "the predictor's kernel")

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
            f"the predictor's integral cancels more than {MAX_BITS} bits; leave the fastest "
            "stable modes out of the plant that the controller is designed for"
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
