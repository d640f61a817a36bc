"""A predictor as it is implemented: with each of its integrals computed by the trapezoid rule.

The integral of e^(A(θ − τᵢ)) Bᵢ u(t − θ) from θ = h to θ = τᵢ becomes a sum over the nodes
θⱼ = h + j(τᵢ − h)/N. That makes the controller a difference equation in u, and the loop neutral.
"""

from dataclasses import dataclass, field, replace
from typing import Self

import sympy as sp
from flint import acb_mat, arb

from symtppf._cached import cached_property
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import check_count
from symtppf.controllers.gain import Gain, GainController
from symtppf.errors import NoClosedFormError
from symtppf.model.computed import Matrix, Values
from symtppf.model.description import System, Term, merged
from symtppf.model.plant import Plant
from symtppf.model.reader import Number, Substitution
from symtppf.symbolic.design import LowGain

# Each panel adds a delay, and the roots that matter move up to frequencies near 2πN/τ.
_MAX_PANELS = 1000


@dataclass(frozen=True)
class TrapezoidPredictor(GainController):
    """u = K (x + Σ Gⱼ u(t − θⱼ)), with K = ``gain``. Made by ``closed_loop(γ, quadrature=N)``.

    It is a law of its own, so that no theorem or certificate of the exact predictor reaches it.
    """

    name: str = field()
    gain: Gain = field()
    quadrature: int = field()

    def __post_init__(self) -> None:
        panels = check_count(self.quadrature, "quadrature", _MAX_PANELS)
        object.__setattr__(self, "quadrature", panels)

    def subs(self, /, *pairs: Substitution, **values: Number) -> Self:
        return replace(self, gain=self.gain.subs(*pairs, **values))

    def with_quadrature(self, panels: int) -> Self:
        return replace(self, quadrature=panels)

    def close(self, plant: Plant, gamma: sp.Expr) -> System:
        return replace(self.gain.close(plant, gamma), memory=self._memory)

    @cached_property
    def _memory(self) -> tuple[Term, ...]:
        """The terms Gⱼ u(t − θⱼ). They use the design's plant, whatever the true one is."""
        own, horizon, panels = self.plant, self.gain.horizon, self.quadrature
        terms = []
        for index, delay in enumerate(own.delays):
            # The step is negative for the PPF, whose integrals run backwards from h.
            step = sp.expand((delay - horizon) / panels)
            if step == 0 or own.input_matrices[index].is_zero:
                continue
            for j in range(panels + 1):
                node = sp.expand(horizon + j * step)
                weight = step / 2 if j in (0, panels) else step
                lead = sp.expand((j - panels) * step)
                terms.append(Term(_Sample(self.gain.design, index, lead, weight), node))
        return merged(terms)

    def is_stable_up_to(self, epsilon: arb) -> bool:
        """The paper's theorems are about the exact integral."""
        return False


@dataclass(frozen=True)
class _Sample(Matrix):
    """``weight`` e^(A ``lead``) Bᵢ, where i = ``index`` and ``lead`` = θ − τᵢ at a node θ."""

    design: LowGain
    index: int
    lead: sp.Expr
    weight: sp.Expr
    is_real = True

    @property
    def shape(self) -> tuple[int, int]:  # type: ignore[override]
        return self.design.plant.states, self.design.plant.inputs

    @cached_property
    def parameters(self) -> frozenset[sp.Symbol]:
        return frozenset(self.design.plant.parameters)

    def ball(self, values: Values | None = None) -> acb_mat:
        plant = self.design.plant
        flow = (plant.state_matrix.ball(values) * to_ball(self.lead, values)).exp()
        return flow * plant.input_matrices[self.index].ball(values) * to_ball(self.weight, values)

    @cached_property
    def formula(self) -> sp.ImmutableMatrix | None:
        try:
            flow = self.design.exponential(self.lead)
        except NoClosedFormError:
            return None
        return flow * self.design.plant.input_matrices[self.index].sympy * self.weight

    @property
    def short_formula(self) -> sp.ImmutableMatrix | None:
        # Where the gain is quicker in balls than by its formula, so is the exponential.
        return None if self.design.short_gain(0) is None else self.formula
