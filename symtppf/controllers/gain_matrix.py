"""A low-gain design as data of a `System`: the gain at some γ, and the modes that it ignores."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial

import sympy as sp
from flint import acb, acb_mat

from symtppf._cached import cached_property
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.kernel import Kernel, compiled
from symtppf.arithmetic.precision import current_bits
from symtppf.errors import InputError, NoClosedFormError
from symtppf.model.computed import Computed, Matrix, Values
from symtppf.model.description import FixedModes, FixedRoot
from symtppf.model.domain import Domain
from symtppf.model.symbols import gamma
from symtppf.symbolic.design import LowGain
from symtppf.symbolic.modes import Eigenvalue, Modes


@dataclass(frozen=True)
class GainMatrix(Matrix):
    """K = F e^((A+BF)h) e^(−Ah) at ``gamma``, which may be a formula in parameters."""

    design: LowGain
    horizon: sp.Expr
    gamma: sp.Expr
    is_real = True

    def __post_init__(self) -> None:
        self.design.check_gamma(self.gamma)

    @property
    def shape(self) -> tuple[int, int]:  # type: ignore[override]
        return self.design.plant.inputs, self.design.plant.states

    @cached_property
    def parameters(self) -> frozenset[sp.Symbol]:
        own = self.horizon.free_symbols | self.gamma.free_symbols
        return frozenset(self.design.plant.parameters) | own

    @property
    def domain(self) -> Domain:
        """Where the design's plant is defined, γ and h are not negative, and the formula holds."""
        named = ("γ =", self.gamma), ("the horizon", self.horizon)
        varying = tuple(pair for pair in named if pair[1].free_symbols)
        if (names := self.design.plant.parameters) and self._kernel is None:
            raise InputError(
                "this plant has no practical closed form, so its parameters need values; "
                f"use .subs({names[0]}=...)"
            )
        conditions = self.design.gain_conditions(self.horizon)
        bounds = self.design.gamma_bounds(self.gamma)
        return self.design.plant.domain & Domain((), varying, conditions, bounds)

    @cached_property
    def _kernel(self) -> Kernel | None:
        return _compiled_gain(self.design, self.horizon)

    @cached_property
    def formula(self) -> sp.ImmutableMatrix | None:
        try:
            return self.design.gain(self.horizon).xreplace({gamma: self.gamma})
        except NoClosedFormError:
            return None

    @cached_property
    def short_formula(self) -> sp.ImmutableMatrix | None:
        formula = self.design.short_gain(self.horizon)
        return None if formula is None else formula.xreplace({gamma: self.gamma})

    def ball(self, values: Values | None = None) -> acb_mat:
        if (kernel := self._kernel) is None:
            return self._from_design(values)
        given = {**(values or {}), gamma: to_ball(self.gamma, values)}
        entries = kernel.ball(*(given[name] for name in kernel.arguments))
        if not all(entry.imag.contains(0) for entry in entries):
            raise InputError("the gain's formula is not real at these values; check its conditions")
        return acb_mat(*self.shape, entries)

    def double(self, values: Callable[[], Values | None] = dict) -> Array:
        if self.parameters:
            return super().double(values)
        return Computed(self.shape, self._from_design).double()  # This derives no formula.

    def _from_design(self, values: Values | None = None) -> acb_mat:
        pair = self.gamma, self.horizon
        return self.design.ball_gain(*(to_ball(x, values) if x.free_symbols else x for x in pair))


@lru_cache(maxsize=32)
def _compiled_gain(design: LowGain, horizon: sp.Expr) -> Kernel | None:
    """The gain's formula as a function of its symbols; None if balls serve better."""
    if (formula := design.short_gain(horizon)) is None:
        return None
    return compiled(formula, tuple(sorted(formula.free_symbols, key=str)))


@lru_cache(maxsize=32)
def stable_modes(design: LowGain) -> FixedModes | None:
    """The plant's stable modes, which no gain of the design sees; None if that saves nothing."""
    modes, states = design.modes, design.plant.states
    if design.plant.parameters or not 0 < modes.stable < states:
        return None
    roots = fixed_roots(modes, [e for e in modes.eigenvalues if e.side < 0])
    rest = states - modes.stable
    return FixedModes(
        roots,
        Computed((rest, rest), lambda: design.ball_reduction()[0]),
        Computed((rest, states), lambda: design.ball_reduction()[1]),
    )


def fixed_roots(modes: Modes, eigenvalues: list[Eigenvalue]) -> tuple[FixedRoot, ...]:
    """Some ``eigenvalues`` of ``modes``, as roots that can be enclosed to any precision."""
    refined = lru_cache(maxsize=16)(lambda factor, bits: modes.refined(factor))

    def ball(eigenvalue: Eigenvalue) -> acb:
        pairs = refined(eigenvalue.factor, current_bits())
        return next(root for other, root in pairs if other is eigenvalue)

    return tuple(
        FixedRoot(partial(ball, eigenvalue), eigenvalue.ball, eigenvalue.factor.multiplicity)
        for eigenvalue in eigenvalues
        if eigenvalue.ball.imag >= 0
    )
