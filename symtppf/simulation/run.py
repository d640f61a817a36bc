"""One run: adaptive steps across the breakpoints."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from symtppf._progress import report
from symtppf.arithmetic.bounded import EPSILON
from symtppf.arithmetic.piecewise import Basis, product
from symtppf.errors import LimitError, NoAnswerError
from symtppf.simulation.breakpoints import breakpoints, echoes
from symtppf.simulation.envelope import Envelope
from symtppf.simulation.equations import Equations
from symtppf.simulation.local_error import LARGEST, LocalError, Start, evenness
from symtppf.simulation.stein import StepTooLong
from symtppf.simulation.step import Step, Values

# That many steps take several minutes.
MAX_STEPS = 1_000_000
# A response that sets out like t²⁰ is at first lost in the rounding of the states that lead up to
# it, so it counts as at least this share of them.
_FAINTEST = 1e-12


@dataclass(frozen=True)
class Run:
    """States and inputs of shape (times, agents, components), and the sizes that errors go by.

    The inputs have a scale only if their error does not follow from that of the states.
    """

    states: np.ndarray
    inputs: np.ndarray
    scale: np.ndarray
    input_scale: np.ndarray | None


class Integration:
    """One run at one degree and one local tolerance."""

    def __init__(self, equations: Equations, basis: Basis, start: Start, tolerance: float) -> None:
        self.equations, self.basis, self.start, self.tolerance = equations, basis, start, tolerance
        self.memory, self.longest = equations.memory, equations.longest_step
        self.error = LocalError(equations, basis, start, tolerance)
        self.kernel = equations.kernel.approximation(basis) if equations.kernel else None
        self.signal = start.signal.pieces if start.signal else None
        # Lengths are powers of two or end at a breakpoint, so that few need factoring.
        self.step = lru_cache(6)(partial(Step, equations, basis, self.kernel))
        self.envelope = Envelope(start.size, self.memory, start.signal)
        self.input_envelope = None
        if equations.D and not equations.shown:
            size = float(abs(start.inputs.values).max())
            self.input_envelope = Envelope(size, self.memory, start.signal)

    def run(self, times: np.ndarray) -> Run:
        """The solution at ``times``. At a jump, it is the value just after."""
        equations, past, speed = self.equations, self.start.inputs, self.error.speed
        state = self.start.state.astype(self._number_type())
        shapes = equations.solution(state, past.values[0, 0]).shape, past.values.shape[2:]
        states, inputs = (np.empty((len(times), *shape), state.dtype) for shape in shapes)
        envelopes = [each for each in (self.envelope, self.input_envelope) if each]
        scales = np.empty((len(envelopes), len(times)))
        result, done = Run(states, inputs, scales[0], scales[1] if len(scales) > 1 else None), 0
        stop = float(times[-1]) or 1e-3 * min([1 / (1 + speed), *equations.lags])
        first = min(stop, self.longest, 8 / (speed + 1 / stop))
        time, length = 0.0, 2.0 ** math.ceil(math.log2(first))
        for target in self._targets(stop):
            while time < target:
                end, (states, inputs, *_), length = self._advance(time, target, state, length)
                past.append(time, end, inputs, self.memory + self._slack(end))
                solution = equations.solution(states, inputs)
                self._record_sizes(end, states, inputs)
                last = end - self._slack(end) * equations.can_jump
                if (reached := int(times.searchsorted(last, "right"))) > done:
                    weights = self.basis(np.maximum(times[done:reached] - time, 0) / (end - time))
                    result.states[done:reached] = product(weights, solution)
                    result.inputs[done:reached] = product(weights, inputs)
                    scales[:, done:reached] = [[each.scale(time)] for each in envelopes]
                    done = reached
                time, state = end, states[-1]
                if equations.shares is not None:
                    state = state - equations.shares @ state
                self._check_progress(stop)
                report("time of this run", min(time, stop), stop)
        np.maximum(scales, [[each.least_scale()] for each in envelopes], out=scales)
        return result

    def _record_sizes(self, end: float, states: np.ndarray, inputs: np.ndarray) -> None:
        equations = self.equations
        solution = equations.solution(states, inputs)
        size = float(abs(solution).max()) * evenness(solution)
        if equations.shown:
            size = max(size, _FAINTEST * float(abs(states).max()))
        self.envelope.add(end, size)
        if self.input_envelope:
            # An input may be a small difference of the terms of K x.
            terms = abs(equations.K) @ abs(states).max(axis=(0, 1))
            self.input_envelope.add(end, float(max(abs(inputs).max(), terms.max())))

    def _number_type(self) -> np.dtype:
        equations = self.equations
        matrices = equations.A, equations.K, equations.F, equations.H
        pieces = (p.values for p in (self.start.inputs, self.signal, self.kernel) if p)
        parts = *matrices, *equations.B.values(), *equations.D.values(), self.start.state, *pieces
        return np.result_type(*{part.dtype for part in parts if part is not None})

    def _targets(self, stop: float) -> Iterator[float]:
        """The times at which steps must end."""
        seeds = [0.0, *self.start.inputs.corners(), *(self.signal.corners() if self.signal else ())]
        if self.equations.has_echoes:
            yield from echoes(self.equations, seeds, stop, self._slack, self.envelope.decay)
        else:
            yield from breakpoints(self.equations, seeds, stop, self.error.speed)
        if self.equations.can_jump:
            yield stop + 8 * self._slack(stop)  # For the value after a jump at the very end.

    def _slack(self, time: float) -> float:
        """How far rounding may have moved a jump. As a power of two, it rarely changes."""
        signal = self.start.signal
        size = time + self.memory + (signal.span if signal else 0)
        if not size or not (self.equations.can_jump or signal):
            return 0.0
        return 32 * EPSILON * 2.0 ** math.ceil(math.log2(size))

    def _advance(
        self, time: float, target: float, state: np.ndarray, length: float
    ) -> tuple[float, Values, float]:
        """One accepted step: its end, its values, and the next length to try."""
        slack = self._slack(time)
        shortest = max(16 * EPSILON * time, 8 * slack, 1e-300)
        while True:
            taken = min(length, target - time)
            if taken > shortest and not self._sees_all(time, taken, slack):
                length = 2.0 ** (math.ceil(math.log2(taken)) - 1)
                continue
            try:
                step = self.step(taken, time if self.equations.varies else 0.0, slack)
                values = step.take(time, state, self.start.inputs, self.signal)
                error = self.error(time, taken, values)
            except StepTooLong:
                error = 2.0
            if error <= 1 or (taken <= shortest and math.isfinite(error)):
                break
            if taken <= shortest:
                raise NoAnswerError(f"the equations overflow at t = {time:.6g}; rescale the model")
            length = 2.0 ** (math.ceil(math.log2(taken)) - (1 if error < 1e5 else 2))
        # Doubling multiplies the error by up to 2^degree, but rounding hides a smaller one.
        room = max(2.0 ** (2 - self.basis.degree), EPSILON / self.tolerance)
        if taken == length < self.longest and error < room:
            length *= 2
        return (target if taken == target - time else time + taken), values, length

    def _sees_all(self, time: float, length: float, slack: float) -> bool:
        """Whether the step's nodes see all of the past and the signal, a short pulse too."""
        start, tolerance = self.start, self.tolerance
        is_driven = start.signal is not None and start.signal.varies
        if self.signal and not self.signal.is_smooth(
            time + slack, time + length - slack, tolerance
        ):
            return False
        # Only the history can hold such a pulse, unless something hands it on to the inputs.
        lasts = is_driven or (start.varies and self.equations.has_echoes)
        if not (lasts or (start.varies and time < self.memory + self._first_echo)):
            return True
        known = time if lasts or self.equations.D else 0
        offsets = np.array([0, 0, length / 2, length])  # Delays are given at all but the first.
        _, _, inputs = self.equations.during(time, offsets, self.basis)
        delays = (*(delay for delay, _ in inputs), *self.equations.D)
        return all(
            start.inputs.is_smooth(times.min() + slack, min(times.max(), known) - slack, tolerance)
            for times in (time + offsets[1:] - delay for delay in delays)
            if times.min() < known
        )

    @property
    def _first_echo(self) -> float:
        return max(self.equations.D, default=0.0)

    def _check_progress(self, stop: float) -> None:
        ends, time = self.envelope.ends, self.envelope.ends[-1]
        if self.envelope.sizes[-1] > LARGEST:
            raise NoAnswerError(
                f"the state diverges past {LARGEST:g} at t = {time:.6g}; stop before that"
            )
        if len(ends) % 2000 == 0:
            pace = (time - ends[-2000]) / 2000
            settled = time > 4 * self.memory or len(ends) > MAX_STEPS / 20
            if settled and stop - time > pace * (MAX_STEPS - len(ends)):
                raise LimitError(
                    f"at steps of about {pace:.2g}, reaching t = {stop:g} is past the limit of "
                    f"{MAX_STEPS} steps; stop earlier, or give a larger tolerance"
                )
