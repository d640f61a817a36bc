"""Output feedback: a gain or a consensus protocol that acts on an estimate of the state.

With y = Cx, the observer x̂′ = Ax̂ + Σ Bₖ u(t − τₖ) + L(y − Cx̂) feeds u = Kx̂. Around a true plant
with Ã, B̃ₖ and τ̃ₖ, the loop is written in x and the error e = x − x̂:

    x′ = Ãx + Σ B̃ₖ u(t − τ̃ₖ),        u = K(x − e),
    e′ = (Ã − A)x + (A − LC)e + Σ B̃ₖ u(t − τ̃ₖ) − Σ Bₖ u(t − τₖ).

An agent of a network estimates its relative state Σⱼ lᵢⱼ xⱼ. For each eigenvalue λ ≠ 0 of the
Laplacian, that estimate over λ obeys the same equations with the gain μλK. These forms are ours,
not the paper's; docs/observers.md derives them.
"""

from dataclasses import dataclass, replace

import mpmath
import numpy as np
import sympy as sp
from flint import arb

from symtppf._cached import cached_property
from symtppf.arithmetic.bounded import Array
from symtppf.controllers.consensus import Consensus, LimitingMode, limiting_mode_of
from symtppf.controllers.correction import Correction, read_correction
from symtppf.controllers.gain import Gain, GainController
from symtppf.controllers.gain_matrix import stable_modes
from symtppf.controllers.loop import Controller
from symtppf.errors import InputError, InputTypeError
from symtppf.model.computed import Computed
from symtppf.model.description import Estimator, FixedModes, Record, System, Term, merged
from symtppf.model.matrix import ExactMatrix
from symtppf.model.parser import spelled
from symtppf.model.plant import Plant
from symtppf.model.reader import (
    MatrixLike,
    Number,
    Substitution,
    named_values,
    with_own_values,
)
from symtppf.model.symbols import gamma as GAMMA
from symtppf.proving.problems import plant_record, written_out
from symtppf.symbolic.slow_modes import slowest_left_alone


@dataclass(frozen=True, repr=False)
class Observer(GainController):
    """``controller``, acting on the estimate of an observer. Made by `observer`."""

    controller: Gain | Consensus
    correction: Correction

    @property
    def name(self) -> str:  # type: ignore[override]
        return f"{self.controller.name}_observer"

    @property
    def gain(self) -> Gain:  # type: ignore[override]
        """The gain K that acts on the estimate."""
        return self.controller if isinstance(self.controller, Gain) else self.controller.gain

    @property
    def C(self) -> sp.ImmutableMatrix:
        """The output matrix, with one row for each output."""
        return self.correction.C.sympy

    @property
    def L(self) -> sp.ImmutableMatrix:
        """L as an n × p formula. NoClosedFormError if there is none; `L_values` always works."""
        return self.correction.formula

    @property
    def conditions(self) -> tuple[sp.Basic, ...]:
        """The relations between the parameters under which the formula `L` holds."""
        return self.correction.conditions

    def L_values(self, digits: int | None = None) -> Array | mpmath.matrix:
        """L as an array of doubles; with ``digits``, as an ``mpmath.matrix``."""
        return self.correction.values(digits)

    @property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """The symbols other than γ that have no value yet, by name."""
        return tuple(sorted({*self.controller.parameters, *self.correction.parameters}, key=str))

    def subs(self, /, *pairs: Substitution, **values: Number) -> "Observer":
        """The observer with values for some parameters. K and L are designed anew."""
        values = named_values(pairs, values)
        if GAMMA.name in map(spelled, values):
            raise InputError("gamma is not set by subs; .closed_loop(0.3) gives the loop")
        return Observer(
            with_own_values(self.controller, values, self.parameters),
            with_own_values(self.correction, values, self.parameters),
        )

    def close(self, plant: Plant, gamma: sp.Expr) -> System:
        loop, own, estimator = self.controller.close(plant, gamma), self.plant, self._estimator
        (into_x, into_e), (x, e) = estimator.embeddings, estimator.projections
        state = into_x @ plant.state_matrix @ x + into_e @ estimator.error @ e
        if plant.state_matrix != own.state_matrix:
            state += into_e @ (plant.state_matrix + -own.state_matrix) @ x
        # What the observer has right about the inputs cancels exactly.
        expected = map(Term, (-B for B in own.input_matrices), own.delays)
        inputs = [replace(term, matrix=into_x @ term.matrix) for term in merged(loop.inputs)]
        if plant != own:
            unexpected = merged((*loop.inputs, *expected))
            inputs += [replace(term, matrix=into_e @ term.matrix) for term in unexpected]
        return replace(
            loop,
            state=(Term(state),),
            domain=loop.domain & self.correction.domain,
            inputs=tuple(inputs),
            output=ExactMatrix(x.double() - e.double()),
            fixed=self._separated if plant == own else loop.fixed and self._unseen,
            estimator=estimator,
        )

    @cached_property
    def _estimator(self) -> Estimator:
        return Estimator(self.correction.error, self.correction.stable_roots)

    @cached_property
    def _separated(self) -> FixedModes | None:
        """Around its own plant, and only there, no input reaches e, so A − LC keeps its roots."""
        if (roots := self._estimator.roots) is None:
            return None
        x, _ = self._estimator.projections
        if (modes := stable_modes(self.gain.design)) is None:
            return FixedModes(roots, self.plant.state_matrix, Computed(x.shape, x.ball))
        return FixedModes(roots + modes.roots, modes.rest, modes.basis @ x)

    @cached_property
    def _unseen(self) -> FixedModes | None:
        """With the design's A, e does not see x. So the modes of x that K ignores stay roots."""
        if (modes := stable_modes(self.gain.design)) is None or self.correction.parameters:
            return None
        kept, size = modes.rest.shape[0], modes.rest.shape[0] + self.plant.states
        z, rest = map(ExactMatrix, np.vsplit(np.eye(size, dtype=int), [kept]))
        into_z, into_rest = z.transpose(), rest.transpose()
        x, e = self._estimator.projections
        state = into_z @ modes.rest @ z + into_rest @ self._estimator.error @ rest
        return FixedModes(modes.roots, state, into_z @ modes.basis @ x + into_rest @ e)

    def gamma_range(self, plant: Plant) -> tuple[float, float]:
        return self.controller.gamma_range(plant)

    def is_stable_up_to(self, epsilon: arb) -> bool:
        """The roots are those of A − LC and those of the loop that feeds back the state itself."""
        return self._estimator.roots is not None and self.controller.is_stable_up_to(epsilon)

    def problem(self, plant: Plant, gamma: sp.Expr) -> Record:
        loop = self.controller.problem(plant, gamma) or written_out(self.gain.close(plant, gamma))
        # A gain that is written out comes with the true plant alone, and the observer needs both.
        true: Record = {} if plant == self.plant else {"true_plant": plant_record(plant)}
        return loop | plant_record(self.plant) | true | {"observer": self.correction.record()}

    def own_limit(self) -> tuple[float, str] | None:
        if not (roots := self._estimator.roots):
            return None
        real = max(float(root.rough.real) for root in roots)
        if any(float(e.ball.real) >= real for e in slowest_left_alone(self.gain.design.modes)):
            return None  # The gain leaves as slow a mode, so a faster observer would not help.
        return real, (
            f"the observer limits the rate, since A − LC has an eigenvalue with the real part "
            f"{real:.6g}. Change its rate, slower_than or L"
        )

    def limiting_mode(self, gamma: Number, digits: int = 15) -> LimitingMode:
        """Around a consensus protocol, the mode of the network that sets the rate at this γ."""
        if isinstance(self.controller, Gain):
            raise InputTypeError("limiting_mode belongs to an observer around consensus(...)")
        return limiting_mode_of(self.closed_loop(gamma), digits)

    def __reduce__(self) -> tuple[object, ...]:
        return Observer, (self.controller, self.correction)

    def __repr__(self) -> str:
        return f"observer({self.controller!r}, {self.correction.arguments})"


def observer(
    controller: Controller,
    C: MatrixLike,
    rate: Number | None = None,
    *,
    L: MatrixLike | None = None,
    slower_than: Number | None = None,
) -> Observer:
    """Feed back an estimate of the state, made from the output y = C x.

    Args:
        controller: From `tpf`, `tppf` or `consensus`. Agents measure relative outputs only.
        C: The p × n output matrix; a flat list is one row. It may hold parameters, as may
            ``rate`` and ``L``. A state-space model stands for its C.
        rate: Designs L as −Fᵀ of the delay-free low-gain design for (Aᵀ, Cᵀ) at γ = ``rate``,
            which moves each mode λ that is not stable to −λ̄ − ``rate``. By default it is 1.
        L: Instead, your own n × p matrix, for which A − LC should be stable.
        slower_than: Also move the stable modes with Re λ > −``slower_than``. By default it is
            the gain's, but at most ``rate``/2, since a faster mode would only be slowed down.

    Returns:
        A controller, for ``closed_loop``, `sweep`, `gamma_sup` and `gamma_opt`.

    Raises:
        UndetectableError: The output does not show a mode that is not stable.
        InputError: A shape does not fit, or both ``rate`` and ``L`` are given.
        InputTypeError: ``controller`` is of another kind.

    Warns:
        SymtppfWarning: Your A − LC is not stable, or a stable mode keeps the error from decaying
            even at half of ``rate``.

    Example:
        >>> from symtppf import Plant, spectral_abscissa, tppf
        >>> gain = tppf(Plant([[0, 1], [0, 0]], B=[0, 1], delays=1))
        >>> law = observer(gain, C=[1, 0], rate="r")
        >>> law.L.T
        Matrix([[2*r, r**2]])
        >>> spectral_abscissa(law.subs(r="1/4").closed_loop("1/2"))
        mpf('-0.25')
    """
    if not isinstance(controller, Gain | Consensus):
        kind = f"a {type(controller).__name__}"
        raise InputTypeError(
            "an observer goes around tpf(plant), tppf(plant) or consensus(gain, network), for a "
            "plant that does not vary with time; not around "
            + (f"this {controller.name}" if isinstance(controller, Controller) else kind)
        )
    gain = controller if isinstance(controller, Gain) else controller.gain
    return Observer(controller, read_correction(gain.design, C, rate, L, slower_than))
