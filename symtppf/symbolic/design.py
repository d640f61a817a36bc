"""The low-gain design of a plant: B, W(γ), P(γ) and F(γ), as formulas and as balls.

With B = Σ e^(−Aτᵢ)Bᵢ, the Lyapunov equation W(A + γ/2)ᵀ + (A + γ/2)W = BBᵀ is linear in W. Then
P = W⁻¹ solves the parametric Riccati equation, and F = −BᵀP moves each eigenvalue λ to −λ̄ − γ.
"""

from collections.abc import Mapping
from functools import lru_cache

import sympy as sp
from flint import acb, acb_mat, arb

from symtppf._cached import cached_property, remembered
from symtppf.arithmetic.ball_tools import float_above
from symtppf.arithmetic.constants import is_real, sign
from symtppf.arithmetic.precision import LOW_BITS, current_bits, precision
from symtppf.errors import InputError, InputTypeError, NoClosedFormError, warn
from symtppf.model.domain import Positive
from symtppf.model.plant import Plant
from symtppf.model.reader import Number, exact, require_values
from symtppf.model.symbols import gamma
from symtppf.model.time import require_no_period
from symtppf.model.typeset import brief, plain
from symtppf.symbolic import slow_modes
from symtppf.symbolic.closed import ClosedForms, Formula
from symtppf.symbolic.conditions import distinct, gamma_conditions
from symtppf.symbolic.controllability import require_controllable
from symtppf.symbolic.enclosures import Enclosures, enclose, input_matrix
from symtppf.symbolic.field import Field
from symtppf.symbolic.formulas import Derivation
from symtppf.symbolic.modes import find_modes

# The products of terms that the conditions on γ may cost; a gain's formula may cost about as many.
_BUDGET = 2e7


class LowGain:
    """The solution of AᵀP + PA − PBBᵀP = −γP on the controlled modes, with u = +Fx.

    Made by `low_gain`. Each formula is a SymPy matrix in ``gamma``, derived when it is first used.
    One that would be too long raises `NoClosedFormError`.

    Attributes:
        plant: The plant that it was designed for.
        slower_than: Stable modes that decay more slowly than this are controlled too.
        modes: Counts the ``stable``, ``slow``, ``marginal`` and ``unstable`` eigenvalues of A.

    Example:
        >>> design = low_gain(Plant([[0, 0], [0, -1]], B=[1, 1], delays=1))
        >>> design.modes
        Modes(stable=1, marginal=1, unstable=0)
        >>> design.P
        Matrix([
        [gamma, 0],
        [    0, 0]])
    """

    def __init__(self, plant: Plant, slower_than: sp.Expr = sp.S.Zero) -> None:
        require_no_period(plant.period, "a design in closed form")
        self.plant, self.slower_than = plant, slower_than
        self.modes = slow_modes.with_slow_modes(find_modes(plant), slower_than)
        require_controllable(plant, self.modes)
        self._forms = ClosedForms(plant, self.modes)
        self._balls: dict[int, Enclosures] = {}

    @property
    def closed_form(self) -> bool:
        """Whether the TPF and the TPPF can both be written out in full, as SymPy matrices."""
        return self._forms.exist

    @cached_property
    def least_gamma(self) -> float:
        """The design exists for γ above this: −2 min Re λ over the slow modes, rounded up; or 0.

        For modes that depend on parameters, see `gamma_conditions`.
        """
        with precision(2 * LOW_BITS):
            bound = self.ball_least_gamma()
            return 0.0 if bound.is_zero() else float_above(bound)

    def ball_least_gamma(self) -> arb:
        """An enclosure of the bound that `least_gamma` rounds, at the current precision."""
        return slow_modes.least_gamma(self.modes)

    @property
    def gamma_conditions(self) -> tuple[sp.Basic, ...]:
        """What the slow modes ask of γ, for P to be positive definite; a number has 15 digits."""
        fixed = [gamma > sp.Float(self.least_gamma)] if self.least_gamma else []
        return (*fixed, *self._varying_conditions)

    @cached_property
    def _varying_conditions(self) -> tuple[sp.Basic, ...]:
        if self.slower_than == 0:
            return ()
        with precision(LOW_BITS):
            return distinct(gamma_conditions(Field(self.modes.sample, _BUDGET), self.modes))

    def gamma_bounds(self, value: sp.Expr) -> tuple[Positive, ...]:
        """The formulas that must be positive for the design to exist at γ = ``value``."""
        if self.slower_than == 0:
            return ()
        reason = "since P is positive definite only for γ > −2 Re λ of each controlled mode"
        bounds = [
            Positive(
                (c.lhs**2 if isinstance(c, sp.Ne) else c.gts - c.lts).xreplace({gamma: value}),
                f"γ must satisfy {c}, {reason}; raise γ, or lower slower_than",
            )
            for c in self._varying_conditions
        ]
        if self.least_gamma:
            modes = self.modes.named(slow_modes.fixed_slow_modes(self.modes))
            message = (
                f"γ must be above {self.least_gamma:.10g}, {reason}, and slower_than controls "
                f"{modes}; raise γ, or lower slower_than"
            )
            bounds.append(Positive(value - sp.Rational(self.least_gamma), message))
        return tuple(bounds)

    def check_gamma(self, value: sp.Expr) -> None:
        """InputError if the design does not exist at γ = ``value``, as far as that is a number."""
        for formula, message in self.gamma_bounds(value):
            if not formula.free_symbols and sign(formula) <= 0:
                raise InputError(message)

    @property
    def B(self) -> sp.ImmutableMatrix:
        """Σ e^(−Aτᵢ)Bᵢ."""
        return self._input.matrix

    @cached_property
    def _input(self) -> Formula:
        return self._forms.derive("B", Derivation.B)

    @cached_property
    def W(self) -> sp.ImmutableMatrix:
        """The solution of W(A + γ/2)ᵀ + (A + γ/2)W = BBᵀ, once B has lost its stable part."""
        return self._forms.designed("W", Derivation.W).matrix

    @cached_property
    def P(self) -> sp.ImmutableMatrix:
        """W⁻¹ on the modes that are not stable, and zero on the others."""
        return self._forms.designed("P", Derivation.P).matrix

    @property
    def F(self) -> sp.ImmutableMatrix:
        """−BᵀP."""
        return self.gain(0)

    @cached_property
    def conditions(self) -> tuple[sp.Basic, ...]:
        """The relations between the parameters under which B, P and F hold."""
        needed = (*self.gain_conditions(0), *self.gamma_conditions)
        if not self.plant.parameters:
            return needed
        try:
            return distinct([*needed, *self._input.conditions])
        except NoClosedFormError:
            return needed

    def exponential(self, t: Number) -> sp.ImmutableMatrix:
        """e^(At) in real form, for a number or a name ``t``."""
        time = _real(t, "t")
        return self._forms.derive("e^(At)", lambda work: work.exponential(time)).matrix

    def gain(self, horizon: Number) -> sp.ImmutableMatrix:
        """F e^((A+BF)h) e^(−Ah) for the horizon h."""
        return self._gain(horizon).matrix

    def short_gain(self, horizon: Number) -> sp.ImmutableMatrix | None:
        """The formula for numerical work, or None where `ball_gain` is quicker or the only way.

        A plant with parameters has no `ball_gain`, so its formula is taken however long it is.
        """
        if not self.plant.parameters:
            short = self._forms.short_gain(read_horizon(horizon))
            return None if short is None else short.matrix
        try:
            return self.gain(horizon)
        except NoClosedFormError:
            return None

    def gain_conditions(self, horizon: Number) -> tuple[sp.Basic, ...]:
        """The relations between the parameters under which ``gain(horizon)`` holds."""
        return self._gain(horizon).conditions if self.plant.parameters else ()

    def broken_conditions(self, values: Mapping[sp.Symbol, sp.Expr]) -> list[str]:
        """The conditions of the form "… ≠ 0" on F that fail at ``values``, as text."""
        conditions = self.gain_conditions(0) if self.closed_form else ()
        divisors = (condition.lhs for condition in conditions if isinstance(condition, sp.Ne))
        return [f"{d} ≠ 0" for d in divisors if d.xreplace(values).expand() == 0]

    def _gain(self, horizon: Number) -> Formula:
        return self._forms.gain(read_horizon(horizon))

    def ball_B(self) -> acb_mat:
        """An enclosure of B at the current precision."""
        require_values(self.plant.parameters)
        return input_matrix(self.plant)

    def ball_P(self, gamma: acb) -> acb_mat:
        """An enclosure of P(γ) at the current precision. It is wide or nan if that is too low."""
        if self.modes.stable == self.plant.states:
            return acb_mat(self.plant.states, self.plant.states)
        return self._enclosures().riccati(acb(gamma))

    def ball_gain(self, gamma: acb | sp.Expr, horizon: acb | sp.Expr) -> acb_mat:
        """An enclosure of the gain, as for `ball_P`. An exact horizon loses the fewest bits."""
        if self.modes.stable == self.plant.states:
            return acb_mat(self.plant.inputs, self.plant.states)
        return self._enclosures().gain(gamma if isinstance(gamma, sp.Expr) else acb(gamma), horizon)

    def ball_reduction(self) -> tuple[acb_mat, acb_mat]:
        """A_c and T with T A = A_c T: the modes that are not stable. Every gain is K_c T."""
        enclosures = self._enclosures()
        return enclosures.A, enclosures.basis

    def _enclosures(self) -> Enclosures:
        require_values(self.plant.parameters)
        return remembered(self._balls, current_bits(), lambda: enclose(self.plant, self.modes))

    def __reduce__(self) -> tuple[object, ...]:
        return _silent_design, (self.plant, self.slower_than)

    @property
    def options(self) -> str:
        """Its keyword arguments, as they follow the plant in a ``repr``."""
        return "" if self.slower_than == 0 else f", slower_than={plain(self.slower_than)!r}"

    def __repr__(self) -> str:
        return f"low_gain({self.plant!r}{self.options})"

    def _repr_latex_(self) -> str | None:
        from symtppf.formats.display import displayed

        if not self.closed_form:
            return None
        return displayed("F", self.F, (*self.gain_conditions(0), *self.gamma_conditions))


def low_gain(plant: Plant, *, slower_than: Number | None = None) -> LowGain:
    """The low-gain design for ``plant``. Stable modes are left alone, unless they are slow.

    It warns if the gain is 0, of unstable modes, and of floating-point eigenvalues that count as
    marginal.

    Args:
        plant: The plant, which may have parameters.
        slower_than: Also control the modes with Re λ > −``slower_than``. The design then exists
            only for γ above its ``least_gamma``.

    Returns:
        The design, whose formulas are derived when they are first used.

    Raises:
        UncontrollableError: The input cannot move a mode that is to be controlled.
        LimitError: The plant has too many states.
        NoAnswerError: The eigenvalues of A could not be told apart.

    Example:
        >>> design = low_gain(Plant([[0, 1], [0, 0]], B=[0, 1], delays="tau"))
        >>> design.B.T, design.F
        (Matrix([[-tau, 1]]), Matrix([[-gamma**2, -gamma*(gamma*tau + 2)]]))
    """
    design = quiet_low_gain(plant, slower_than)
    modes = design.modes
    assumed = " under the stated conditions" if plant.state_matrix.parameters else ""
    if not modes.controlled:
        warn(f"the gain is 0, because A is stable{assumed}. {slow_modes.advice(modes)}")
    if rounded := [e for e in modes.eigenvalues if e.rounded is not None]:
        distance = max(abs(float(eigenvalue.ball.real)) for eigenvalue in rounded)
        warn(
            f"the floating-point A has {modes.named(rounded)} to within rounding. Eigenvalues up "
            f"to {distance:.1e} from the imaginary axis count as on it and are controlled; keep γ "
            "well above that. If the entries are meant exactly, give them as fractions, or as text "
            "with few digits"
        )
    if unstable := [eigenvalue for eigenvalue in modes.eigenvalues if eigenvalue.side > 0]:
        warn(
            f"A is unstable{assumed}, through {modes.named(unstable)}. The gain exists, but the "
            "theorem that small γ stabilises the delayed loop does not apply; gamma_sup finds "
            "the stable range of γ, if there is one"
        )
    return design


def quiet_low_gain(plant: Plant, slower_than: Number | None) -> LowGain:
    """`low_gain` without its warnings, for a search that only starts from the design."""
    if not isinstance(plant, Plant):
        raise InputTypeError(f"expected a Plant(A, B, delays), not a {type(plant).__name__}")
    return _silent_design(plant, slow_modes.read_slower_than(slower_than))


def _silent_design(plant: Plant, slower_than: sp.Expr = sp.S.Zero) -> LowGain:
    floats = tuple(matrix.from_floats for matrix in (plant.state_matrix, *plant.input_matrices))
    with precision(LOW_BITS):
        return _cached_design(plant, slower_than, floats)


@lru_cache(maxsize=32)
def _cached_design(plant: Plant, slower_than: sp.Expr, floats: tuple[bool, ...]) -> LowGain:
    """``floats`` is part of the key: equal plants differ in what counts as rounding."""
    return LowGain(plant, slower_than)


def read_horizon(horizon: Number) -> sp.Expr:
    """A horizon, exactly: a number that is not negative, or a formula in parameters."""
    value = _real(horizon, "horizon")
    if value.is_negative if value.free_symbols else sign(value) < 0:
        raise InputError(f"the horizon must be zero or positive, not {brief(value)}")
    return value


def _real(value: Number, name: str) -> sp.Expr:
    result = exact(value, where=name)
    if not is_real(result) or gamma in result.free_symbols:
        raise InputError(f"{name} must be real and free of gamma, not {brief(result)}")
    return result
