"""What a run starts from, and how large the error of one of its steps is."""

from dataclasses import dataclass

import numpy as np

from symtppf.arithmetic.bounded import EPSILON
from symtppf.arithmetic.piecewise import Basis, Piecewise
from symtppf.simulation.equations import Equations
from symtppf.simulation.signals import Signal
from symtppf.simulation.step import Values

# The range of doubles, less room for the products and errors of a step.
SMALLEST, LARGEST = 1e-280, 1e280
# Rounding must be this far below the tolerance, or a step could never grow again.
_HEADROOM = 1e4


@dataclass(frozen=True)
class Start:
    """The state at t = 0, the input before it, and the forcing ``signal`` after it.

    ``size`` is that of the state's history, and ``varies`` says that the past is approximated.
    """

    state: np.ndarray
    inputs: Piecewise
    size: float
    varies: bool
    signal: Signal | None = None


def evenness(states: np.ndarray) -> float:
    """How far the state at the smaller end of a step is below its largest value, up to 1."""
    norms = abs(states).max(axis=(1, 2))
    if not norms[0] > SMALLEST:
        return 1.0
    third = len(norms) // 3
    share = 4 * min(norms[:third].max(), norms[-third:].max()) / norms.max()
    return float(min(max(share, 1e-3), 1))


class LocalError:
    """Judges steps against a local ``tolerance``. ``speed`` bounds the rates of x′ = A x."""

    def __init__(self, equations: Equations, basis: Basis, start: Start, tolerance: float) -> None:
        self._equations, self._basis, self._start = equations, basis, start
        self._tolerance, self._memory = tolerance, equations.memory
        self._magnitudes = abs(equations.A)
        self.speed = float(self._magnitudes.sum(axis=1).max())
        # What a forcing of size 1 adds to a slope and to an input, at once or after one delay.
        self._push = 1.0 if equations.F is None else float(abs(equations.F).max())
        self._through = np.zeros(len(equations.K))
        if equations.H is not None:
            direct = abs(equations.H).max(axis=1)
            self._push += sum((abs(B) @ direct).max() for B in equations.B.values())
            self._through = direct + sum(abs(D) @ direct for D in equations.D.values())

    def __call__(self, time: float, length: float, values: Values) -> float:
        """The local error over the tolerance.

        A small component is held to its own size, plus that of the terms that drive it, so that
        one which matters later is not lost. No scale is below the noise of what drives the step.
        """
        equations, start, (states, inputs, forcing, echo) = self._equations, self._start, values
        sizes = abs(states).max(axis=(0, 1))
        lasting = length / (1 + length * self.speed)
        largest = sizes.max() + forcing.max() * lasting / 100
        scales = np.minimum(sizes + length * (self._magnitudes @ sizes + forcing), largest)
        floor = EPSILON * largest + SMALLEST
        if start.varies and time < self._memory:
            floor += start.size / 10
        noise = 0.0
        if start.signal and start.signal.varies:
            noise = 10 * start.signal.noise(time - self._memory, time + length) / self._tolerance
            floor += noise * self._push * lasting
        if equations.can_jump:
            floor += self._rounding(lasting, forcing)
        error = (self._basis.tail(states).max(axis=0) / (scales + floor)).max()
        if equations.can_jump:
            terms = abs(equations.K) @ (sizes + floor) + echo + noise * self._through
            scales = abs(inputs).max(axis=(0, 1)) + terms
            scales += EPSILON * scales.max() + SMALLEST
            error = max(error, (self._basis.tail(inputs).max(axis=0) / scales).max())
        elif equations.kernel or equations.varies:
            scale = abs(inputs).max() + (abs(equations.K) @ (sizes + floor)).max() + SMALLEST
            error = max(error, self._basis.tail(inputs).max() / scale)
        return float(error) / (self._tolerance * evenness(equations.solution(states, inputs)))

    def _rounding(self, lasting: float, forcing: np.ndarray) -> np.ndarray:
        """A scale for each state at which the rounding of the ``forcing`` that reaches it passes.

        Delayed terms may cancel exactly, as those of u and r do until a loop's output answers.
        That leaves noise in one state, and its integrals in the others.
        """
        reach = np.linalg.solve(np.eye(len(forcing)) - lasting / 2 * self._magnitudes, forcing)
        return abs(reach) * lasting * min(_HEADROOM * EPSILON / self._tolerance, 1)
