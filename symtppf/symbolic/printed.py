"""The form in which a design's matrices are printed: written out, in stages, or in decimals.

A closed form is taken where there is one that fits a page. Otherwise exact data give `Stages`, and
floating-point data give decimal coefficients. Whatever is rounded says what its values keep.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp
from flint import acb, acb_mat, arb

from symtppf.arithmetic.ball_tools import to_accuracy
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.constants import nearest_double
from symtppf.arithmetic.precision import GUARD_BITS, bits_for, precision, rung
from symtppf.errors import InputError, NoClosedFormError, warn
from symtppf.formats.accuracy import Accuracy, Function, measured
from symtppf.formats.decimals import numeral, value_of, with_decimals
from symtppf.formats.quotient import Quotient
from symtppf.formats.stages import Chain, Stages
from symtppf.formats.widths import LONGEST_NUMBER
from symtppf.model.reader import require_values
from symtppf.model.symbols import gamma
from symtppf.model.typeset import Numeral
from symtppf.symbolic.closed import MAX_PRINTED_MODES
from symtppf.symbolic.design import LowGain
from symtppf.symbolic.interpolation import gain_quotient, riccati_quotient
from symtppf.symbolic.modal import jordan_chains, longest_number
from symtppf.symbolic.rounding import tolerance_of

#: The digits of a coefficient that has no exact form: as many as a double shows.
DEFAULT_DIGITS = 15
# The true gain may lose this many bits at the small γ that are examined.
_SMALL_GAMMA_BITS = 384
# Terms that rounding left in floating-point data are dropped, if they do not count above this
# share of the typical γ.
_SMALL_GAMMA = 1e-3
# Beside a gain in stages, B is written out only up to this many operations: about ten lines.
_SHORT_B = 150
# A float that was computed has about twice as many digits as this.
_TYPED_DIGITS = 8
#: What is said of rounding errors that cannot be measured.
UNMEASURED = (
    "The values lose digits where terms cancel; with numbers for all names this is measured."
)


@dataclass(frozen=True)
class Printed:
    """A formula, and a sentence on its accuracy unless it is exact."""

    formula: sp.ImmutableMatrix | Stages
    note: str = ""


def printed_gain(
    design: LowGain, horizon: sp.Expr, digits: int | None = None, *, stages: bool = False
) -> Printed:
    """The gain for a horizon: exact if it can be, unless ``digits`` are given."""
    if stages:
        if digits is not None:
            raise InputError("stages are exact; leave out either digits= or stages=")
        require_values({*design.plant.parameters, *horizon.free_symbols})
        if design.modes.controlled:
            return Printed(Stages(_chains(design), horizon))
    matrix = _Matrix(
        design,
        horizon,
        lambda: design.gain(horizon),
        lambda point: design.ball_gain(point, horizon),
        lambda count: gain_quotient(design, horizon, count),
    )
    if digits is None or not matrix.is_general:
        return matrix.printed(digits, horizon)
    # A short closed form keeps its factors, such as γ + 2. Only a long one is not worth deriving.
    short = None if design.modes.rounded else design.short_gain(horizon)
    return matrix.decimal(digits) if short is None else matrix.rounded(short, digits)


def printed_P(design: LowGain, digits: int | None) -> Printed:
    """The solution of the Riccati equation."""
    matrix = _Matrix(
        design, sp.S.Zero, lambda: design.P, design.ball_P, lambda n: riccati_quotient(design, n)
    )
    return matrix.printed(digits, None)


def printed_W(design: LowGain, digits: int | None) -> Printed | None:
    """The solution of the Lyapunov equation; None if it has no closed form that fits a page."""
    if (W := _fitting(design, lambda: design.W, digits)) is None or digits is None:
        return None if W is None else Printed(W)
    rounded = with_decimals(W, digits)
    if design.plant.parameters:
        return Printed(rounded, UNMEASURED if rounded.has(Numeral) else "")
    return _Matrix(design, sp.S.Zero, lambda: W, _balls(W), None).rounded(W, digits)


def printed_B(design: LowGain, digits: int | None) -> Printed:
    """Σ e^(−Aτᵢ)Bᵢ, in decimals if it has no closed form that fits a page."""
    B = _fitting(design, lambda: design.B, digits)
    is_short = B is not None and sp.count_ops(B) <= _SHORT_B
    if B is not None and (is_short or design.plant.parameters or design.closed_form):
        return Printed(B if digits is None else with_decimals(B, digits))
    count = digits or DEFAULT_DIGITS
    balls = to_accuracy(lambda: design.ball_B().entries(), bits_for(count) + GUARD_BITS)
    entries = [numeral(ball.real, count) for ball in balls]
    B = sp.ImmutableMatrix(design.plant.states, design.plant.inputs, entries)
    return Printed(B, "" if digits else f"The entries are rounded to {count} digits.")


def _fitting(
    design: LowGain, derive: Callable[[], sp.ImmutableMatrix], digits: int | None
) -> sp.ImmutableMatrix | None:
    """A closed form, if it is fit to print. With parameters it must be, as there is no other."""
    if design.plant.parameters:
        return derive()
    with suppress(NoClosedFormError):
        formula = derive()
        is_noise = _is_computed(design) and longest_number(formula) > LONGEST_NUMBER
        if digits or not (is_noise or formula.has(sp.CRootOf)):
            return formula
    return None


@lru_cache(maxsize=8)
def _chains(design: LowGain) -> tuple[Chain, ...]:
    return jordan_chains(design.plant, design.modes)


def has_general_form(design: LowGain, horizon: sp.Expr) -> bool:
    """Whether the gain can be printed without a closed form."""
    numeric = not (design.plant.parameters or horizon.free_symbols)
    return numeric and 0 < design.modes.controlled <= MAX_PRINTED_MODES


def typical_gamma(design: LowGain, horizon: sp.Expr) -> float:
    """The inverse of the longest time in the loop; without one, the size of A."""
    longest = max(nearest_double(time).real for time in (horizon, *design.plant.delays))
    return 1 / longest if longest else float(abs(design.plant.state_matrix.double()).max()) or 1.0


def accuracy(
    design: LowGain,
    horizon: sp.Expr,
    formula: Function,
    truth: Callable[[acb], acb_mat],
    most: int,
) -> Accuracy:
    """The digits, up to ``most``, that ``formula`` keeps of a matrix of the design."""
    controlled = (e for e in design.modes.eigenvalues if e.side >= 0 and not e.on_axis)
    least = max([0.0, *(-2 * float(eigenvalue.ball.real) for eigenvalue in controlled)])

    def true(point: arb) -> list[arb]:
        return [entry.real for entry in truth(acb(point)).entries()]

    with precision(rung(bits_for(most) + _SMALL_GAMMA_BITS)):
        return measured(formula, true, typical_gamma(design, horizon), least, most)


def as_function(formula: sp.MatrixBase) -> Function:
    """The values of a formula in γ, which may hold decimals."""
    balls = _balls(formula)
    return lambda point: [entry.real for entry in balls(acb(point)).entries()]


def _balls(formula: sp.MatrixBase) -> Callable[[acb], acb_mat]:
    entries = [value_of(entry) for entry in formula]
    return lambda point: acb_mat(*formula.shape, [to_ball(e, {gamma: point}) for e in entries])


@dataclass(frozen=True)
class _Matrix:
    """One matrix of a design that depends on γ, by each of the ways in which it can be had."""

    design: LowGain
    horizon: sp.Expr
    closed: Callable[[], sp.ImmutableMatrix]
    truth: Callable[[acb], acb_mat]
    quotient: Callable[[int], Quotient] | None

    @property
    def is_general(self) -> bool:
        return has_general_form(self.design, self.horizon)

    def printed(self, digits: int | None, staged: sp.Expr | None) -> Printed:
        """The best form. ``staged`` is the horizon of its `Stages`."""
        if not self.is_general:
            return Printed(self.closed()) if digits is None else self.rounded(self.closed(), digits)
        if digits is not None:
            return self.decimal(digits)
        # A plant whose usual gains are not both within the limits has long formulas throughout.
        written_out = self.design.closed_form or self.design.short_gain(self.horizon) is not None
        if written_out and (formula := _fitting(self.design, self.closed, None)) is not None:
            return Printed(formula)
        if not _is_computed(self.design):
            with suppress(NoClosedFormError):
                return Printed(Stages(_chains(self.design), staged))
        return self.decimal(DEFAULT_DIGITS)

    def rounded(self, formula: sp.ImmutableMatrix, digits: int) -> Printed:
        """A closed form with decimal coefficients."""
        rounded = with_decimals(formula, digits)
        if not rounded.has(Numeral) and rounded == formula:
            return Printed(rounded)
        if self.design.plant.parameters or self.horizon.free_symbols:
            return Printed(rounded, UNMEASURED if rounded.has(Numeral) else "")
        return self._noted(rounded, as_function(rounded), digits)

    def decimal(self, digits: int) -> Printed:
        """e^(−γh) N(γ)/d(γ) with decimal coefficients."""
        assert self.quotient is not None
        quotient = self.quotient(digits)
        with precision(bits_for(digits) + _SMALL_GAMMA_BITS):
            if self.design.modes.rounded:
                least = _SMALL_GAMMA * min(typical_gamma(self.design, self.horizon), 1)
                quotient = quotient.without_noise(least, digits)
            return self._noted(*quotient.rounded(digits), digits)

    def _noted(self, formula: sp.ImmutableMatrix, values: Function, digits: int) -> Printed:
        kept = accuracy(self.design, self.horizon, values, self.truth, max(digits - 1, 1))
        if not kept.digits:
            warn(f"coefficients of {digits} digits are too short for this formula. {kept}")
        return Printed(formula, str(kept))


def _is_computed(design: LowGain) -> bool:
    """Whether A was computed in floats. Floats that were typed, such as 9.81, are meant exactly."""
    if not tolerance_of(design.plant.state_matrix):
        return False
    return design.modes.rounded or longest_number(design.plant.A) > _TYPED_DIGITS
