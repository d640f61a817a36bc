"""The two controllers with an integral over past inputs: the PPF and model reduction.

Both are u = K (x + w), with w(t) = Σ ∫ e^(A(θ − τᵢ)) Bᵢ u(t − θ) dθ from θ = h to θ = τᵢ. The
horizon h is 0 for model reduction, the paper's (15), and the sum of the delays for the PPF, (31).
"""

from dataclasses import dataclass, replace
from typing import Self

import sympy as sp
from flint import acb_mat, arb

from symtppf._cached import cached_property
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.controllers.gain import Gain, GainController, tpf, tppf
from symtppf.controllers.loop import ClosedLoop
from symtppf.controllers.problem import designed_loop
from symtppf.controllers.quadrature import TrapezoidPredictor
from symtppf.controllers.small_gain import theory_applies
from symtppf.errors import NoClosedFormError
from symtppf.model.computed import Matrix, Values
from symtppf.model.description import Integral, Model, Record, System, Term
from symtppf.model.plant import Plant
from symtppf.model.reader import Number, Substitution
from symtppf.model.time import require_no_period
from symtppf.symbolic.design import LowGain


@dataclass(frozen=True)
class Predictor(GainController):
    """u = K (x + w), with K = ``gain``. Made by `model_reduction` and `ppf`."""

    name: str
    gain: Gain

    def __post_init__(self) -> None:
        require_no_period(self.gain.plant.period, self.name)

    @property
    def design(self) -> LowGain:
        """The low-gain design behind the gain."""
        return self.gain.design

    def subs(self, /, *pairs: Substitution, **values: Number) -> Self:
        return replace(self, gain=self.gain.subs(*pairs, **values))

    def close(self, plant: Plant, gamma: sp.Expr) -> System:
        own, horizon = self.plant, self.gain.horizon
        pairs = zip(own.input_matrices, own.delays, strict=True)
        jumps = [Term(-matrix, delay) for matrix, delay in pairs if not matrix.is_zero]
        jumps.append(Term(_AdvancedInput(self.design, horizon), horizon))
        integral = Integral(own.state_matrix, tuple(jumps))
        return replace(self.gain.close(plant, gamma), integral=integral)

    def with_quadrature(self, panels: int) -> TrapezoidPredictor:
        return TrapezoidPredictor(self.name, self.gain, panels)

    def problem(self, plant: Plant, gamma: sp.Expr) -> Record | None:
        return designed_loop(self.name, self.design, None, plant, gamma)

    def is_stable_up_to(self, epsilon: arb) -> bool:
        """The roots are those of A + BF and of the paper's (32), whose kernel is at most nγ."""
        with precision(LOW_BITS):
            size = self.design.modes.marginal * epsilon * to_ball(self.gain.horizon).real
        return theory_applies(self.design) and bool(size < 1)


class PseudoPredictor(Predictor):
    """The PPF, with its integral delay system."""

    def integral_system(self, gamma: Number) -> "IntegralSystem":
        """The paper's (32) at this γ, for `rightmost_roots` and `spectral_abscissa`."""
        reduced = Predictor("model_reduction", Gain("tpf", self.design, sp.S.Zero))
        return IntegralSystem(self.closed_loop(gamma), reduced.closed_loop(gamma))


@dataclass(frozen=True)
class IntegralSystem(Model):
    """ρ(t) = −F ∫ exp((A + BF)(t − s)) B ρ(s) ds over [t − τ, t].

    Its characteristic function is that of the PPF's ``loop`` over that of the ``reduced`` one.
    """

    loop: ClosedLoop
    reduced: ClosedLoop

    def system(self) -> System:
        loop, reduced = self.loop.system(), self.reduced.system()
        fixed = loop.fixed and replace(loop.fixed, roots=())  # Both have them, so they cancel.
        return replace(loop, fixed=fixed, divisor=replace(reduced, fixed=fixed))

    def problem(self) -> Record | None:
        loop = self.loop
        assert isinstance(loop.controller, Predictor)
        return designed_loop("ppf_integral", loop.controller.design, None, loop.plant, loop.gamma)

    def subs(self, /, *pairs: Substitution, **values: Number) -> "IntegralSystem":
        return IntegralSystem(self.loop.subs(*pairs, **values), self.reduced.subs(*pairs, **values))


@dataclass(frozen=True)
class _AdvancedInput(Matrix):
    """e^(Ah) B = Σ e^(A(h − τᵢ)) Bᵢ: the jump of the kernel at θ = h."""

    design: LowGain
    horizon: sp.Expr
    is_real = True

    @property
    def shape(self) -> tuple[int, int]:  # type: ignore[override]
        return self.design.plant.states, self.design.plant.inputs

    @property
    def parameters(self) -> frozenset[sp.Symbol]:
        return frozenset(self.design.plant.parameters)

    def ball(self, values: Values | None = None) -> acb_mat:
        plant = self.design.plant
        A, total = plant.state_matrix.ball(values), acb_mat(*self.shape)
        for matrix, delay in zip(plant.input_matrices, plant.delays, strict=True):
            total += (A * to_ball(self.horizon - delay, values)).exp() * matrix.ball(values)
        return total

    @cached_property
    def formula(self) -> sp.ImmutableMatrix | None:
        try:
            return self.design.exponential(self.horizon) * self.design.B
        except NoClosedFormError:
            return None


def ppf(plant: Plant, *, slower_than: Number | None = None) -> PseudoPredictor:
    """The pseudo-predictor feedback, the paper's (31). With one delay it is the TPPF, its (6).

    Args:
        plant: The plant to design for.
        slower_than: Also control the stable modes with Re λ > −``slower_than``, as in `low_gain`.

    Returns:
        A controller, whose ``gain`` multiplies the state plus the integral. Its
        ``closed_loop(γ, quadrature=N)`` computes the integral by the trapezoid rule.

    Raises:
        UncontrollableError: The input cannot move a mode that is to be controlled.

    Example:
        >>> from symtppf import Plant, spectral_abscissa
        >>> spectral_abscissa(ppf(Plant(0, 1, delays=1)).closed_loop("1/2"))
        mpf('-0.5')
    """
    return PseudoPredictor("ppf", tppf(plant, slower_than=slower_than))


def model_reduction(plant: Plant, *, slower_than: Number | None = None) -> Predictor:
    """The model reduction controller, the paper's (15). With one delay it is its predictor, (4).

    Args:
        plant: The plant to design for.
        slower_than: Also control the stable modes with Re λ > −``slower_than``, as in `low_gain`.

    Returns:
        A controller whose loop has the eigenvalues of A + BF as its only roots, unless
        ``closed_loop(γ, quadrature=N)`` computes its integral by the trapezoid rule.

    Raises:
        UncontrollableError: The input cannot move a mode that is to be controlled.

    Example:
        >>> from symtppf import Plant, spectral_abscissa
        >>> spectral_abscissa(model_reduction(Plant(0, 1, delays=1)).closed_loop(10))
        mpf('-10.0')
    """
    return Predictor("model_reduction", tpf(plant, slower_than=slower_than))
