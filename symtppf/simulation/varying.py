"""The equations of a `System` whose matrices or delays vary with time, periodically or not."""

import math
from dataclasses import dataclass, field

import numpy as np
import scipy

from symtppf._cached import cached_property
from symtppf.arithmetic.bounded import EPSILON
from symtppf.arithmetic.piecewise import Basis, Piecewise, approximate
from symtppf.errors import NoAnswerError
from symtppf.model.description import System
from symtppf.model.time import TIME, largest
from symtppf.periodic.coefficients import Coefficients
from symtppf.simulation.equations import Equations, Frozen, with_controller

# The formulas are first looked at on a grid with this many points in a period, or without one in
# the whole run. Breakpoints are sought on a grid as fine, within the limits of the second line.
_PER_PERIOD = 256
_LEAST_POINTS, _MOST_POINTS = 4096, 200_000
# A step spans at most this many points of that grid, so that its nodes miss nothing seen there.
_POINTS_IN_A_STEP = 64
# A delay may exceed the longest that was found by this share, which is rounding.
_SLACK = 1e-9


@dataclass(frozen=True, kw_only=True)
class VaryingEquations(Equations):
    """``A``, ``B`` and ``K`` hold only the largest size of each entry, for the error control.

    Attributes:
        grid: Even times from 0 to the end of the run.
        sent: For each delay, t − τ(t) on that grid.
        longest: For each delay, its largest value.
        earliest: The least t − τ(t), which is as far as the history is read.
        spacing: The distance of the times at which the formulas were looked at.
    """

    coefficients: Coefficients
    grid: np.ndarray = field(repr=False)
    sent: np.ndarray = field(repr=False)
    longest: tuple[float, ...]
    earliest: float
    spacing: float
    varies = True

    @cached_property
    def lags(self) -> list[float]:
        return sorted({*self.longest, *(self.kernel.cuts if self.kernel else ())} - {0})

    @property
    def reach(self) -> float:
        return max([-self.earliest, *(self.kernel.cuts if self.kernel else ())])

    @property
    def longest_step(self) -> float:
        return min(_POINTS_IN_A_STEP * self.spacing, super().longest_step)

    def returns(self, origin: float) -> list[tuple[float, float]]:
        found = [(origin + lag, lag) for lag in (self.kernel.cuts if self.kernel else ()) if lag]
        for index, (sent, longest) in enumerate(zip(self.sent, self.longest, strict=True)):

            def excess(time: float, index: int = index) -> float:
                return time - float(self.coefficients.lags(np.array([time]))[0, index]) - origin

            if not self.coefficients.delays[index].has(TIME):
                found += [(origin + longest, longest)] if longest else []
                continue
            # Where τ′ > 1, the same discontinuity comes back more than once.
            for cell in np.flatnonzero(np.diff(sent > origin)):
                ends = self.grid[cell : cell + 2].tolist()
                if excess(ends[0]) * excess(ends[1]) <= 0:
                    time = scipy.optimize.brentq(excess, *ends, xtol=EPSILON * self.spacing)
                    found.append((time, time - origin))
        return found

    def during(self, time: float, offsets: np.ndarray, basis: Basis) -> Frozen:
        A, K, inputs, lags = self.coefficients.at(time + offsets, _level(basis))
        for lag, longest in zip(lags, self.longest, strict=True):
            if lag.max() > longest * (1 + _SLACK):
                raise NoAnswerError(f"a delay has a spike near t = {time:.6g} that is too narrow")
        return Frozen(A[1:], K, [(lag[1:], B[1:]) for lag, B in zip(lags, inputs, strict=True)])

    def past_inputs(self, states: Piecewise, tolerance: float) -> Piecewise:
        system = self.coefficients.system
        if not any(matrix and TIME in matrix.parameters for matrix in (system.gain, system.output)):
            K = self.coefficients.at(np.zeros(1)).K[0]
            return states.mapped(lambda values: self.feedback(values, K))

        def inputs(times: np.ndarray) -> np.ndarray:
            # At a cut, each piece takes the history from its own side.
            inset = np.clip(times, np.nextafter(times[0], np.inf), None)
            K = self.coefficients.gain(times, _level(states.basis))
            return self.feedback(states.at(0, inset), K)

        return approximate(inputs, states.cuts.tolist(), states.basis, tolerance, "the past input")


def _level(basis: Basis) -> int:
    """Each run gets a periodic gain with other errors, so that their difference includes those."""
    return basis.degree % 6


def varying_equations(system: System, stop: float) -> VaryingEquations:
    """``system``, which has a period, from t = 0 to ``stop``."""
    coefficients = Coefficients(system, {})
    period, stop = coefficients.period, stop or 1e-3 * min(coefficients.period, 1)
    points = int(np.clip(_PER_PERIOD * stop / period, _LEAST_POINTS, _MOST_POINTS))
    grid = np.linspace(0, stop, points)
    survey = grid if math.isinf(period) else np.linspace(0, period, _PER_PERIOD + 1)
    system.domain.check_in_time({}, grid)
    A, K, inputs, _ = coefficients.at(survey)

    def extreme(index: int, slope: float, times: np.ndarray) -> float:
        return largest(lambda t: coefficients.lags(t)[..., index] - slope * t, times)[0]

    delays = range(len(inputs))
    longest = tuple(extreme(index, 0, survey) for index in delays)
    first = np.linspace(0, min(stop, max(longest, default=0)), _LEAST_POINTS)
    # With the signs of its diagonal, this bounds the growth of x′ = A(t) x.
    bounds = _sizes(A)
    np.fill_diagonal(bounds, np.diagonal(A.real, axis1=1, axis2=2).max(axis=0))
    equations = VaryingEquations(
        bounds,
        {float(index): _sizes(B) for index, B in enumerate(inputs)},
        _sizes(K),
        coefficients=coefficients,
        grid=grid,
        sent=grid - coefficients.lags(grid).T,
        longest=longest,
        earliest=-max((extreme(index, 1, first) for index in delays), default=0.0),
        spacing=float(survey[1]),
    )
    return with_controller(equations, system)


def _sizes(samples: np.ndarray) -> np.ndarray:
    """The largest size of each entry, in the type of the entries."""
    return abs(samples).max(axis=0).astype(samples.dtype)
