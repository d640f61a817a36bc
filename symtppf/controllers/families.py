"""Each controller's closed loop as a family of characteristic functions, with γ first."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp
from flint import acb, acb_mat, arb

from symtppf._cached import cached_property
from symtppf.controllers.gain import Gain
from symtppf.controllers.small_gain import small_gain_holds
from symtppf.controllers.stable_modes import stable_roots, without_stable_modes
from symtppf.errors import InputError, ProofError
from symtppf.kernels.bounded import Bounded
from symtppf.kernels.kernel import Kernel, to_accuracy
from symtppf.kernels.tail import tail_ball
from symtppf.model.balls import to_ball
from symtppf.model.plant import Plant
from symtppf.model.precision import precision
from symtppf.model.symbols import gamma
from symtppf.model.system import DelaySystem
from symtppf.spectrum.characteristic import Characteristic
from symtppf.spectrum.cover import Cover
from symtppf.spectrum.family import Delays, Family, Point, as_rows
from symtppf.spectrum.feedback import MAX_INPUTS, Constants, FeedbackForm
from symtppf.spectrum.forms import Matrices, diagonal
from symtppf.spectrum.quasi import QuasiPolynomial, Terms
from symtppf.spectrum.systems import SystemFamily, determinant, varying_entries
from symtppf.spectrum.table import Table


def loop_family(controller: Any, plant: Plant) -> Family:
    """The loop of ``controller`` around ``plant``."""
    if isinstance(controller, Gain):
        return _static_family(controller, plant)
    return controller._family if plant == controller.plant else controller._family_around(plant)


def parameters_of(gain: Any, plant: Plant) -> tuple[Any, ...]:
    """γ, then the other parameters of the loop by name."""
    return gamma, *sorted({*gain.parameters, *plant.parameters}, key=str)


def formulas_of(gain: Gain, plant: Plant) -> tuple[Any, ...]:
    """γ, and what varies in the true plant, the design's plant and the horizon."""
    plants = plant, gain.plant
    matrices = [matrix for each in plants for matrix in (each.state_matrix, *each.input_matrices)]
    return gamma, *varying_entries(matrices, (*plant.delays, *gain.plant.delays, gain.horizon))


def has_fixed_matrices(plant: Plant) -> bool:
    return not any(matrix.parameters for matrix in (plant.state_matrix, *plant.input_matrices))


def plant_constants(plant: Plant) -> Constants:
    identity = diagonal([1] * plant.states)
    return lambda: (plant.state_matrix.ball(), [B.ball() for B in plant.input_matrices], identity)


@lru_cache(maxsize=32)
def _static_family(gain: Gain, plant: Plant) -> Family:
    """The loop of u = K(γ) x around ``plant``."""
    if has_fixed_matrices(plant):
        return FeedbackFamily(gain, plant, plant_constants(plant), plant.delays)
    system = DelaySystem([plant.A, *(B * gain.expr for B in plant.B)], [0, *plant.delays])
    return SystemFamily(system, parameters_of(gain, plant), formulas_of(gain, plant))


class FeedbackFamily(Family):
    """det(sI − A − Σ Bᵢ K exp(−s delays[i])), for a `Gain` K and the matrices of ``constants``.

    ``law`` is empty for a static gain, else "ppf", "model_reduction" or, for either of those around
    another plant, "mismatch".
    """

    def __init__(
        self, gain: Any, plant: Plant, constants: Constants, delays: Sequence[Any], law: str = ""
    ) -> None:
        self.gain, self.plant, self._law = gain, plant, law
        self.parameters, self.formulas = parameters_of(gain, plant), formulas_of(gain, plant)
        self._constants, self._delays = constants, Delays(delays, self.parameters)
        self._shape, self._reduced = (plant.inputs, plant.states), constants
        # The gain leaves stable modes where they are, unless the true A differs from the design's.
        modes, same = gain.design.modes, plant.state_matrix == gain.plant.state_matrix
        plain = law != "mismatch" and plant.inputs <= MAX_INPUTS and not gain.plant.parameters
        if plain and same and 0 < modes.stable < plant.states:
            self._reduced, self.fixed = (
                without_stable_modes(gain.design, constants),
                stable_roots(modes),
            )
        self._kernel = Kernel(gain.expr, self.parameters) if gain.closed_form else None
        if self._kernel is None and gain.plant.parameters:
            raise InputError(
                "this plant has no practical closed form, so its parameters need values; "
                f"use .subs({gain.plant.parameters[0]}=...)"
            )

    @cached_property
    def _form(self) -> FeedbackForm:
        return FeedbackForm(self._reduced, self._delays.expressions)

    def _gain(self, values: Sequence[acb]) -> acb_mat:
        given = dict(zip(self.parameters, values, strict=True))
        horizon = to_ball(self.gain.horizon, given if self.gain.parameters else None)
        if values[0].real < 0 or horizon.real < 0:
            raise InputError("γ and the horizon must not be negative; change the parameter's range")
        if self._kernel is None:
            return self.gain.design.ball_gain(
                values[0], horizon if self.gain.parameters else self.gain.horizon
            )
        return acb_mat(*self._shape, self._kernel.ball(*values))

    def function(self, point: Point, index: int = 0, proving: bool = False) -> Characteristic:
        return self.scaled_function(point, None, True, proving)

    def scaled_function(
        self, point: Point, scale: Callable[[], acb] | None, real: bool, proving: bool
    ) -> Characteristic:
        """The function with the gain multiplied by ``scale()``."""

        def data() -> tuple[acb_mat, list[arb]]:
            values = point()
            gain = self._gain(values)
            return gain * scale() if scale else gain, self._delays.ball(values)

        def terms() -> Terms:
            gain, delays = data()
            return self._form.terms([gain], delays)[0]

        def matrices() -> Matrices:
            (gain, delays), (A, inputs, _) = data(), self._constants()
            return [A, *(B * gain for B in inputs)], [arb(0), *delays]

        if self.plant.inputs > MAX_INPUTS:
            return determinant(matrices, real)
        return QuasiPolynomial(terms, self._form.states, real, proving)

    def scaled_cover(self, point: Point, scale: acb) -> Characteristic | None:
        """The function for every multiple of the gain in the ball ``scale``: a polynomial in it."""
        if self.plant.inputs > MAX_INPUTS:
            return None
        with precision(256):
            values = point()
            gain = self._gain(values)
            if not sum(map(abs, gain.entries()), arb(0)).rel_accuracy_bits() > 100:
                return None
            gains = [gain * scale.mid(), gain, *[0 * gain] * (self.plant.inputs - 1)]
            orders = self._form.terms(gains, self._delays.ball(values))
            return Cover(orders, scale - scale.mid(), self._form.states)

    def table(self, columns: Sequence[Bounded], points: int) -> Table | None:
        return self.scaled_table(columns, points, None)

    def scaled_table(
        self, columns: Sequence[Bounded], points: int, scales: Bounded | None
    ) -> Table | None:
        """The table with a row for each point and each of ``scales``."""
        if self.plant.inputs > MAX_INPUTS:
            return None
        with np.errstate(all="ignore"):
            gains, delays = self._gain_rows(columns, points), self._delays.bounded(columns, points)
            if scales is not None:
                gains = gains[:, None] * scales[:, None]
                delays = delays.arrange(lambda array: array.repeat(len(scales.value), axis=0))
            gains = gains.arrange(lambda array: array.reshape(-1, *self._shape))
            return self._form.table(gains, delays, np.isrealobj(gains.value))

    def _gain_rows(self, columns: Sequence[Bounded], points: int) -> Bounded:
        if self._kernel is not None:
            rows = as_rows(self._kernel.bounded(*columns), points)
            negative = np.any([c.value.real < 0 for c in self._signed(columns)], axis=0)
            return Bounded(rows.value, np.where(negative[:, None], np.inf, rows.error))
        balls: list[acb] = []
        for index in range(points):
            # The point's own rounding moves the gain by far less than the error added below.
            ratios = [column.value[index].real.as_integer_ratio() for column in columns]
            values = [sp.Rational(*ratio) for ratio in ratios]
            balls += to_accuracy(lambda v=values: self._gain(list(map(to_ball, v))).entries(), 70)  # type: ignore[misc]
        with precision(128):
            rows = Bounded.from_balls(balls).arrange(lambda flat: flat.reshape(points, -1))
        slack = 64 * self.plant.states * np.finfo(rows.error.dtype).eps
        return Bounded(rows.value.real, rows.error + slack * abs(rows.value).max(1, keepdims=True))

    def _signed(self, columns: Sequence[Bounded]) -> list[Bounded]:
        """γ, and the horizon if it varies."""
        if not self.gain.horizon.free_symbols:
            return [columns[0]]
        return [columns[0], self._horizon.bounded(*columns)[:, 0]]

    @cached_property
    def _horizon(self) -> Kernel:
        return Kernel([self.gain.horizon], self.parameters)

    def series(self, center: acb, order: int, index: int) -> list[Terms]:
        return self.scaled_series(center, order, acb(1))

    def scaled_series(self, center: acb, order: int, scale: acb) -> list[Terms]:
        """The series with the gain multiplied by ``scale``."""
        if self._kernel is None or self.plant.inputs > MAX_INPUTS:
            raise ProofError(
                f"a proof over a range of γ needs a gain in closed form with at most {MAX_INPUTS} "
                "inputs; rightmost_roots(..., prove=True) still proves single values of γ"
            )
        columns = zip(*self._kernel.series(center, order), strict=True)
        gains = [acb_mat(*self._shape, column) * scale for column in columns]
        return self._form.terms(gains, self._delays.for_series())

    def tail(self, start: arb, index: int, scale: acb | int = 1) -> Terms | None:
        if self._kernel is None or self.plant.inputs > MAX_INPUTS:
            return None
        gain = acb_mat(*self._shape, [tail_ball(entry, gamma, start) for entry in self.gain.expr])
        return self._form.terms([gain * scale], self._delays.for_series())[0]

    def gain_range(self) -> tuple[float, float]:
        with precision(64):
            lags = [float(to_ball(delay).real) for delay in self.plant.delays if delay != 0]
            horizon = float(to_ball(self.gain.horizon).real)
        if not lags and not horizon:
            rate = float(abs(self.plant.state_matrix.double()).max()) or 1.0
            return rate, 1000 * rate
        limits = [1000 / min(lags)] if lags else []
        return 1 / max([horizon, *lags]), min(limits + ([100 / horizon] if horizon else []))

    def safe_gain(self, value: arb) -> bool:
        return self.plant == self.gain.plant and small_gain_holds(self.gain, value, self._law)
