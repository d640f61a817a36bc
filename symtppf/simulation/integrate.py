"""Adaptive steps across the breakpoints, and control of the global error."""

import heapq
import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from symtppf._progress import report
from symtppf.arithmetic.bounded import EPSILON
from symtppf.arithmetic.piecewise import Basis, Piecewise, basis_of, product
from symtppf.errors import LimitError, NoAnswerError
from symtppf.simulation.equations import Equations
from symtppf.simulation.stein import StepTooLong
from symtppf.simulation.step import Step

# That many steps take several minutes.
MAX_STEPS = 1_000_000
# The range of doubles, less room for the products and errors of a step.
_SMALLEST, _LARGEST = 1e-280, 1e280
# After this many passages through a delay, or this many breakpoints, the error control is cheaper.
_GENERATIONS, _SPARE_BREAKPOINTS = 8, 400
# If a delay is this many time constants long, the state follows a jump instead of smoothing it.
_STIFF = 50
# The degree of each run, and its local tolerance as a share of the global one.
_RUNS = ((13, 1e-1), (16, 1e-2), (15, 1e-4), (18, 1e-6))


@dataclass(frozen=True)
class Start:
    """The state at t = 0, and the input before it.

    ``size`` is that of the state's history, and ``varies`` says that the past is approximated.
    """

    state: np.ndarray
    inputs: Piecewise
    size: float
    varies: bool


@dataclass(frozen=True)
class Run:
    """States and inputs of shape (times, agents, components), and the recent size of the state."""

    states: np.ndarray
    inputs: np.ndarray
    sizes: np.ndarray


def solve(
    equations: Equations,
    times: np.ndarray,
    start: Callable[[Basis, float], Start],
    tolerance: float,
) -> tuple[Run, float]:
    """The first run that agrees with a coarser one to ``tolerance``, and their difference."""
    coarse = None
    for degree, share in _RUNS:
        basis, local = basis_of(degree), max(min(tolerance, 1e-4) * share, 1e-14)
        with np.errstate(over="ignore", invalid="ignore"):
            fine = _Integration(equations, basis, start(basis, max(local / 100, 1e-14)), local).run(
                times
            )
        if coarse:
            differences = abs(fine.states - coarse.states).max(axis=(1, 2))
            errors = differences / fine.sizes
            # While a finer run remains, aim at the size of the state at each single time.
            aim = np.clip(abs(fine.states).max(axis=(1, 2)), fine.sizes / 1000, fine.sizes)
            if (differences / (fine.sizes if degree == _RUNS[-1][0] else aim)).max() <= tolerance:
                return fine, float(errors.max())
        coarse = fine
    raise NoAnswerError(
        f"the response is too sensitive to rounding: its relative error passes {tolerance:g} at "
        f"t = {times[(errors > tolerance).argmax()]:.6g} and reaches {errors.max():.1e}; stop "
        "earlier, or give a larger tolerance"
    )


def breakpoints(equations: Equations, seeds: list[float], stop: float, speed: float) -> list[float]:
    """The times in (0, stop] at which the solution is not smooth, in order, and ``stop`` itself.

    Each passage through a delay smooths a discontinuity once, so late generations are left to the
    error control. In a system that is stiff against that delay, the front stays sharp.
    """
    found: dict[int, float] = {}
    lags = equations.lags
    grain = 16 * EPSILON * min(stop, max(lags, default=stop))
    queue = [(0.0, seed) for seed in sorted(seeds)]
    budget = len(seeds) * len(lags) + _SPARE_BREAKPOINTS
    while queue and budget > 0:
        generation, origin = heapq.heappop(queue)
        for time, lag in equations.returns(origin):
            sharp = lag * speed > _STIFF
            key = round(time / grain) if time < stop else 0
            if key <= 0 or key in found:
                continue
            found[key] = time
            budget -= not (sharp and len(found) < MAX_STEPS / 100)
            if generation + 1 < _GENERATIONS:
                heapq.heappush(queue, (generation + (1e-4 if sharp else 1), time))
    points = np.array([*sorted(found.values()), stop])
    return points[np.diff(points, append=np.inf) > 16 * EPSILON * points].tolist()


def _evenness(states: np.ndarray) -> float:
    """How far the state at the smaller end of a step is below its largest value, up to 1."""
    norms = abs(states).max(axis=(1, 2))
    if not norms[0] > _SMALLEST:
        return 1.0
    third = len(norms) // 3
    return float(np.clip(4 * min(norms[:third].max(), norms[-third:].max()) / norms.max(), 1e-3, 1))


class _Integration:
    """One run at one degree and one local tolerance."""

    def __init__(self, equations: Equations, basis: Basis, start: Start, tolerance: float) -> None:
        self.equations, self.basis, self.start, self.tolerance = equations, basis, start, tolerance
        self.memory, self.magnitudes = equations.memory, abs(equations.A)
        self.speed = float(self.magnitudes.sum(axis=1).max())
        self.longest = equations.longest_step
        kernel = equations.kernel.approximation(basis) if equations.kernel else None
        # Lengths are powers of two or end at a breakpoint, so that few need factoring.
        self.step = lru_cache(6)(partial(Step, equations, basis, kernel))

    def run(self, times: np.ndarray) -> Run:
        equations, past, stop = self.equations, self.start.inputs, float(times[-1])
        parts = equations.A, equations.K, *equations.B.values(), self.start.state, past.values
        state = self.start.state.astype(np.result_type(*parts))
        shapes = state.shape, past.values.shape[2:]
        states, inputs = (np.empty((len(times), *shape), state.dtype) for shape in shapes)
        result = Run(states, inputs, np.empty(len(times)))
        ends, sizes, done = [0.0], [self.start.size], 0
        stop = stop or 1e-3 * min([1 / (1 + self.speed), *equations.lags])
        first = min(stop, self.longest, 8 / (self.speed + 1 / stop))
        time, length = 0.0, 2.0 ** math.ceil(math.log2(first))
        for target in breakpoints(equations, [0.0, *past.corners()], stop, self.speed):
            while time < target:
                end, states, inputs, length = self._advance(time, target, state, length)
                past.append(time, end, inputs, self.memory)
                ends.append(end)
                sizes.append(float(abs(states).max()) * _evenness(states))
                if (reached := int(times.searchsorted(end, "right"))) > done:
                    weights = self.basis((times[done:reached] - time) / (end - time))
                    result.states[done:reached] = product(weights, states)
                    result.inputs[done:reached] = product(weights, inputs)
                    recent = sizes[min(bisect_left(ends, time - self.memory), len(ends) - 1) :]
                    result.sizes[done:reached] = max(*recent, _SMALLEST)
                time, state, done = end, states[-1], reached
                if equations.shares is not None:
                    state = state - equations.shares @ state
                self._check_progress(ends, sizes[-1], stop)
                report("time of this run", time, stop)
        return result

    def _advance(
        self, time: float, target: float, state: np.ndarray, length: float
    ) -> tuple[float, np.ndarray, np.ndarray, float]:
        """One accepted step: its end, its states and inputs, and the next length to try."""
        shortest = max(16 * EPSILON * time, 1e-300)
        while True:
            taken = min(length, target - time)
            if taken > shortest and not self._follows_history(time, taken):
                length = 2.0 ** (math.ceil(math.log2(taken)) - 1)
                continue
            try:
                step = self.step(taken, time if self.equations.varies else 0.0)
                states, inputs, forcing = step.take(time, state, self.start.inputs)
                error = self._error(time, taken, states, inputs, forcing)
            except StepTooLong:
                error = 2.0
            if error <= 1 or (taken <= shortest and math.isfinite(error)):
                break
            if taken <= shortest:
                raise NoAnswerError(f"the equations overflow at t = {time:.6g}; rescale the model")
            length = 2.0 ** (math.ceil(math.log2(taken)) - (1 if error < 1e5 else 2))
        # Doubling multiplies the error by up to 2^degree, but rounding hides a smaller one.
        slack = max(2.0 ** (2 - self.basis.degree), EPSILON / self.tolerance)
        if taken == length < self.longest and error < slack:
            length *= 2
        return (target if taken == target - time else time + taken), states, inputs, length

    def _follows_history(self, time: float, length: float) -> bool:
        """Whether the step's nodes see all of the history that it reads, a short pulse too."""
        if not self.start.varies or time >= self.memory:
            return True
        offsets = np.array([0, 0, length / 2, length])  # Delays are given at all but the first.
        _, _, inputs = self.equations.during(time, offsets, self.basis)
        read = (time + offsets[1:] - delay for delay, _ in inputs)
        return all(
            self.start.inputs.is_smooth(times.min(), min(times.max(), 0), self.tolerance)
            for times in read
            if times.min() < 0
        )

    def _error(
        self,
        time: float,
        length: float,
        states: np.ndarray,
        inputs: np.ndarray,
        forcing: np.ndarray,
    ) -> float:
        """The local error over the tolerance.

        A small component is held to its own size, plus that of the terms that drive it, so that
        one which matters later is not lost. No scale is below the noise of what drives the step.
        """
        sizes = abs(states).max(axis=(0, 1))
        driven = forcing.max() * length / (1 + length * self.speed)
        largest = sizes.max() + driven / 100
        scales = np.minimum(sizes + length * (self.magnitudes @ sizes + forcing), largest)
        floor = EPSILON * largest + _SMALLEST
        if self.start.varies and time < self.memory:
            floor += self.start.size / 10
        error = (self.basis.tail(states).max(axis=0) / (scales + floor)).max()
        if self.equations.kernel or self.equations.varies:
            scale = abs(inputs).max() + (abs(self.equations.K) @ (sizes + floor)).max() + _SMALLEST
            error = max(error, self.basis.tail(inputs).max() / scale)
        return float(error) / (self.tolerance * _evenness(states))

    def _check_progress(self, ends: list[float], size: float, stop: float) -> None:
        time = ends[-1]
        if size > _LARGEST:
            raise NoAnswerError(
                f"the state diverges past {_LARGEST:g} at t = {time:.6g}; stop before that"
            )
        if len(ends) % 2000 == 0:
            pace = (time - ends[-2000]) / 2000
            settled = time > 4 * self.memory or len(ends) > MAX_STEPS / 20
            if settled and stop - time > pace * (MAX_STEPS - len(ends)):
                raise LimitError(
                    f"at steps of about {pace:.2g}, reaching t = {stop:g} is past the limit of "
                    f"{MAX_STEPS} steps; stop earlier, or give a larger tolerance"
                )
