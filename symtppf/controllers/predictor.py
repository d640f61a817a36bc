"""The two controllers with distributed terms: the PPF and model reduction."""

from dataclasses import dataclass
from typing import Any

from flint import acb_mat

from symtppf._cached import cached_property
from symtppf.controllers.families import (
    FeedbackFamily,
    formulas_of,
    has_fixed_matrices,
    parameters_of,
)
from symtppf.controllers.gain import Gain, tpf, tppf
from symtppf.controllers.loop import ClosedLoop
from symtppf.errors import InputError
from symtppf.model.balls import to_ball
from symtppf.model.plant import Plant
from symtppf.model.system import DelaySystem
from symtppf.spectrum.characteristic import Characteristic
from symtppf.spectrum.family import Factor, Family, Point
from symtppf.spectrum.feedback import MAX_INPUTS
from symtppf.spectrum.forms import diagonal
from symtppf.spectrum.systems import SystemFamily


@dataclass(frozen=True)
class Predictor:
    """u = K (x − φ) of the paper's (31), or u = K (x + Σ ∫ ...) of its (15), with K = ``gain``.

    In the reduced state y, the loop is y′ = A y + B F exp((A + BF) h) y(t − h), where the horizon
    h is the sum of the delays for the PPF, and 0 for model reduction.
    """

    name: str
    gain: Gain

    @property
    def plant(self) -> Plant:
        return self.gain.plant

    @property
    def design(self) -> Any:
        return self.gain.design

    @property
    def parameters(self) -> tuple[Any, ...]:
        return self.gain.parameters

    def subs(self, /, *pairs: Any, **values: Any) -> "Predictor":
        """The controller with values for some parameters of its plant."""
        return type(self)(self.name, self.gain.subs(*pairs, **values))

    def closed_loop(
        self, gamma: Any, *, plant: Plant | None = None, delays: Any = None
    ) -> ClosedLoop:
        """The loop at ``gamma``; ``plant`` or ``delays`` give the true ones, if they differ."""
        return ClosedLoop(self, gamma, plant=plant, delays=delays)

    @cached_property
    def _family(self) -> Family:
        plant, horizon = self.plant, self.gain.horizon
        if plant.parameters:
            delayed = self.design.exponential(horizon) * self.design.B * self.gain.expr
            system = DelaySystem([plant.A, delayed], [0, horizon])
            parameters, formulas = parameters_of(self.gain, plant), formulas_of(self.gain, plant)
            return SystemFamily(system, parameters, formulas)

        def constants() -> tuple[acb_mat, list[acb_mat], acb_mat]:
            return plant.state_matrix.ball(), [self._advanced_input()], diagonal([1] * plant.states)

        return FeedbackFamily(self.gain, plant, constants, [horizon], self.name)

    def _advanced_input(self) -> acb_mat:
        """exp(Ah) B: in the state exp(Ah) y, this is the input matrix, and K is the gain."""
        plant = self.plant
        A, total = plant.state_matrix.ball(), acb_mat(plant.states, plant.inputs)
        for matrix, delay in zip(plant.input_matrices, plant.delays, strict=True):
            total += (A * to_ball(self.gain.horizon - delay)).exp() * matrix.ball()
        return total

    def _family_around(self, plant: Plant) -> Family:
        """With the integral w as a state, in (x + w, w). That adds the roots of A, so divide."""
        design, n = self.plant, self.plant.states
        if self.parameters or not has_fixed_matrices(plant) or plant.inputs > MAX_INPUTS:
            raise InputError(
                f"around another plant, the {self.name} allows parameters in the true delays only, "
                f"and at most {MAX_INPUTS} inputs; use .subs(), or a static gain"
            )

        def constants() -> tuple[acb_mat, list[acb_mat], acb_mat]:
            A, true = design.state_matrix.ball(), plant.state_matrix.ball()
            columns = _stack(true, acb_mat(n, n)), _stack(A - true, A)
            inputs = [_stack(B.ball(), 0 * B.ball()) for B in plant.input_matrices]
            modelled = [self._advanced_input(), *(-B.ball() for B in design.input_matrices)]
            square = _stack(*(column.transpose() for column in columns)).transpose()
            readout = _stack(diagonal([1] * n), acb_mat(n, n)).transpose()
            return square, inputs + [_stack(B, B) for B in modelled], readout

        delays = [*plant.delays, self.gain.horizon, *design.delays]
        loop = FeedbackFamily(self.gain, plant, constants, delays, "mismatch")
        return _Quotient(
            loop, SystemFamily(DelaySystem([design.state_matrix], [0]), loop.parameters)
        )

    def __getstate__(self) -> dict[str, Any]:
        return {"name": self.name, "gain": self.gain}


def _stack(upper: acb_mat, lower: acb_mat) -> acb_mat:
    return acb_mat(upper.tolist() + lower.tolist())


class PseudoPredictor(Predictor):
    """The PPF, with its integral delay system."""

    def integral_system(self, gamma: Any) -> "IntegralSystem":
        """The paper's (32) at this γ, for `rightmost_roots` and `spectral_abscissa`."""
        return IntegralSystem(
            self.closed_loop(gamma), model_reduction(self.plant).closed_loop(gamma)
        )


@dataclass(frozen=True)
class IntegralSystem:
    """ρ(t) = −F ∫ exp((A + BF)(t − s)) B ρ(s) ds over [t − τ, t].

    Its characteristic function is that of the PPF's ``loop`` over that of the ``reduced`` one.
    """

    loop: ClosedLoop
    reduced: ClosedLoop

    @property
    def _family(self) -> Family:
        return _Quotient(self.loop._family, self.reduced._family)


class _Quotient(Family):
    factors = (Factor(1), Factor(-1))

    def __init__(self, *families: Family) -> None:
        self._families, self.parameters = families, families[0].parameters
        self.formulas = families[0].formulas

    def function(self, point: Point, index: int = 0, proving: bool = False) -> Characteristic:
        return self._families[index].function(point, 0, proving)


def ppf(plant: Plant) -> PseudoPredictor:
    """The pseudo-predictor feedback, the paper's (31). With one delay it is the TPPF, its (6).

    >>> from symtppf import Plant, spectral_abscissa
    >>> spectral_abscissa(ppf(Plant(0, 1, delays=1)).closed_loop("1/2"))
    mpf('-0.5')
    """
    return PseudoPredictor("ppf", tppf(plant))


def model_reduction(plant: Plant) -> Predictor:
    """The model reduction controller, the paper's (15). With one delay it is its predictor, (4).

    The roots of its loop are the eigenvalues of A + BF.
    """
    return Predictor("model_reduction", tpf(plant))
