"""The term L(y − Cx̂) by which an observer corrects its estimate, with L given or designed.

A − LC is the transpose of Aᵀ + CᵀF for F = −Lᵀ. So the low-gain design for the dual plant (Aᵀ, Cᵀ),
without delay and at γ = rate, gives an L that moves each mode λ that it controls to −λ̄ − rate.
"""

from dataclasses import dataclass, replace
from functools import partial

import mpmath
import sympy as sp
from flint import acb, acb_mat

from symtppf._cached import cached_property
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.constants import is_real, sign
from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.controllers.gain import precise_matrix
from symtppf.controllers.gain_matrix import GainMatrix, fixed_roots
from symtppf.controllers.problem import dividing_rate
from symtppf.errors import InputError, UncontrollableError, UndetectableError, warn
from symtppf.model.computed import Computed, Matrix
from symtppf.model.description import FixedRoot, Record
from symtppf.model.domain import Domain
from symtppf.model.matrix import ExactMatrix, is_float
from symtppf.model.output import read_output
from symtppf.model.parser import spelled
from symtppf.model.plant import Plant, read_input_matrix
from symtppf.model.reader import (
    MatrixLike,
    Number,
    Substitution,
    exact,
    named_values,
    parameter_values,
    require_values,
    substituted,
)
from symtppf.model.symbols import gamma
from symtppf.model.typeset import brief, plain
from symtppf.proving.problems import formula_text, matrix_rows
from symtppf.symbolic import slow_modes
from symtppf.symbolic.controllability import lost_modes
from symtppf.symbolic.design import LowGain, quiet_low_gain
from symtppf.symbolic.modes import Modes, find_modes


@dataclass(frozen=True)
class Correction:
    """C and L for the state matrix ``A``. L is ``given``, or else designed for the ``rate``."""

    A: ExactMatrix
    C: ExactMatrix
    given: ExactMatrix | None
    rate: sp.Expr = sp.S.One
    slower_than: sp.Expr = sp.S.Zero

    @cached_property
    def design(self) -> LowGain:
        """The design for the dual plant. It exists just if (A, C) is detectable."""
        dual = Plant(self.A.transpose(), self.C.transpose(), delays=0)
        try:
            return quiet_low_gain(dual, self.slower_than)
        except UncontrollableError:
            raise _undetectable(dual, self.slower_than) from None

    @cached_property
    def _dual_gain(self) -> GainMatrix:
        design = self.design
        try:
            return GainMatrix(design, sp.S.Zero, self.rate)
        except InputError as error:
            raise InputError(f"the observer's rate is the γ of its design, and {error}") from None

    @cached_property
    def L(self) -> Matrix:
        """L, as the solvers hold it."""
        return self.given or Computed(self.C.shape[::-1], _negated_transpose, (self._dual_gain,))

    @property
    def formula(self) -> sp.ImmutableMatrix:
        """L in SymPy. NoClosedFormError if it has no practical formula."""
        return self.given.sympy if self.given else -self.design.F.xreplace({gamma: self.rate}).T

    @property
    def conditions(self) -> tuple[sp.Basic, ...]:
        """The relations between the parameters under which that formula holds."""
        if self.given:
            return ()
        on_rate = (c.xreplace({gamma: self.rate}) for c in self.design.gamma_conditions)
        return *self.design.gain_conditions(0), *(c for c in on_rate if c.free_symbols)

    def values(self, digits: int | None) -> Array | mpmath.matrix:
        """L in doubles, or to so many ``digits``."""
        require_values(sorted(self.L.parameters, key=str))
        return self.L.double().copy() if digits is None else precise_matrix(self.L, digits)

    @property
    def error(self) -> Matrix:
        """A − LC."""
        return self.A + self.L @ -self.C

    @property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """The symbols that have no value yet, by name."""
        return tuple(sorted(self.error.parameters, key=str))

    @property
    def domain(self) -> Domain:
        """Where C and L are defined."""
        if self.given:
            return Domain.of([self.C, self.given], delays=())
        named = (("the observer's rate", self.rate),) if self.rate.free_symbols else ()
        return replace(self._dual_gain.domain, nonnegative=named)

    @cached_property
    def _given_modes(self) -> Modes | None:
        """The eigenvalues of A − LC for the user's L; None while it has parameters."""
        if self.given is None or self.parameters:
            return None
        rounded = any(matrix.from_floats for matrix in (self.A, self.C, self.given))
        error = ExactMatrix(self.error.formula, "A − LC", from_floats=rounded)
        with precision(LOW_BITS):
            return find_modes(Plant(error, self.given, delays=0))

    @cached_property
    def stable_roots(self) -> tuple[FixedRoot, ...] | None:
        """All eigenvalues of A − LC, if they are constant and proved stable; else None."""
        if self.parameters:
            return None
        modes = self._given_modes or self.design.modes
        roots = fixed_roots(modes, [e for e in modes.eigenvalues if e.side < 0])
        if self.given:
            return None if modes.controlled else roots
        with precision(LOW_BITS):
            for root in fixed_roots(modes, [e for e in modes.eigenvalues if e.side >= 0]):
                ball = partial(self._moved, root)
                roots += (FixedRoot(ball, ball(), root.multiplicity),)
        return roots if all(root.rough.real < 0 for root in roots) else None

    def _moved(self, root: FixedRoot) -> acb:
        return -root.ball().conjugate() - to_ball(self.rate)

    def subs(self, /, *pairs: Substitution, **values: Number) -> "Correction":
        """The same with values for some parameters. It is checked anew."""
        values = named_values(pairs, values)
        given = parameter_values(values, self.parameters)
        floats = {spelled(name) for name, value in values.items() if is_float(value)}
        return Correction(
            self.A.subs(given, floats),
            self.C.subs(given, floats),
            self.given and self.given.subs(given, floats),
            _read_rate(substituted(self.rate, given, "rate")),
            self.slower_than,
        ).checked()

    def checked(self) -> "Correction":
        """Itself, unless no observer can be made of it. It warns if A − LC is not stable."""
        for matrix in (self.C, self.given):
            if matrix and not matrix.is_real:
                raise InputError(f"{matrix.name} has a complex entry; an observer must be real")
        symbols = self.C.parameters | (self.given or self.C).parameters | self.rate.free_symbols
        if gamma in symbols:
            raise InputError("gamma is the gain's own parameter; give the observer's another name")
        # Each of these raises an error if it does not exist.
        _ = self.design, self.L
        if (modes := self._given_modes) and modes.controlled:
            named = modes.named(e for e in modes.eigenvalues if e.side >= 0)
            warn(
                f"A − LC is not stable, through {named}, so the estimation error does not decay "
                "and no γ stabilises the plant. Check the sign of L, or let rate= design it"
            )
        return self

    def record(self) -> Record:
        """How a certificate states it. It gives L if a parameter decides which modes are stable."""
        record, stable = Record(C=matrix_rows(self.C)), self.design.modes.stable
        if self.given or (stable and self.A.parameters):
            return record | {"L": matrix_rows(self.L)}
        record["rate"] = formula_text(self.rate)
        return record | {"slower_than": dividing_rate(self.design)} if stable else record

    @property
    def arguments(self) -> str:
        """Those that `observer` takes for it, as text."""
        if self.given:
            return f"C={self.C!r}, L={self.given!r}"
        return f"C={self.C!r}, rate={plain(self.rate)!r}{self.design.options}"

    def __reduce__(self) -> tuple[object, ...]:
        return Correction, (self.A, self.C, self.given, self.rate, self.slower_than)


def read_correction(
    feedback: LowGain,
    C: MatrixLike,
    rate: Number | None,
    L: MatrixLike | None,
    slower_than: Number | None,
) -> Correction:
    """The arguments of `observer`, for a gain with the design ``feedback``."""
    A = feedback.plant.state_matrix
    output = read_output(C, A.shape[0])
    if L is not None:
        if rate is not None or slower_than is not None:
            raise InputError("rate and slower_than are for designing L; give them or L, not both")
        given = read_input_matrix(L, "L", A.shape[0])
        if given.shape[1] != output.shape[0]:
            raise InputError(
                f"L has {given.shape[1]} column(s) but C has {output.shape[0]} row(s); "
                "both need one for each output"
            )
        return Correction(A, output, given).checked()
    designed = Correction(A, output, None, _read_rate(1 if rate is None else rate))
    if slower_than is not None:
        return replace(designed, slower_than=slow_modes.read_slower_than(slower_than)).checked()
    correction = _as_fast_as(feedback, designed.checked())
    _warn_of_slow_error(correction)
    return correction


def _read_rate(rate: Number) -> sp.Expr:
    value = exact(rate, where="rate")
    if not is_real(value) or (value.is_nonpositive if value.free_symbols else sign(value) <= 0):
        raise InputError(f"rate must be a positive real number, not {brief(value)}")
    return value


def _as_fast_as(feedback: LowGain, correction: Correction) -> Correction:
    """Also move the slow modes that the gain moves, which would else stay roots of the loop."""
    line, half = feedback.slower_than, correction.rate / 2
    if not half.free_symbols and sign(line - half) > 0:
        line = half
    try:
        return replace(correction, slower_than=line).checked()
    except UndetectableError:  # The output hides one of them, which is no fault.
        return correction


def _warn_of_slow_error(correction: Correction) -> None:
    modes, rate = correction.design.modes, correction.rate
    slowest = [e for e in slow_modes.slowest_left_alone(modes) if not e.factor.varies]
    if rate.free_symbols or not slowest:
        return
    with precision(LOW_BITS):
        if 2 * slowest[0].ball.real + to_ball(rate).real > 0:
            warn(
                f"the estimation error decays much more slowly than rate={brief(rate)} asks, "
                f"because the observer leaves {modes.named(slowest)} alone. Its slower_than="
                f"{brief(rate / 2)} moves such modes too, if the output shows them, and "
                "slower_than=0 leaves them without this warning"
            )


def _undetectable(dual: Plant, slower_than: sp.Expr) -> UndetectableError:
    with precision(LOW_BITS):
        modes = slow_modes.with_slow_modes(find_modes(dual), slower_than)
        lost, qualifier = lost_modes(dual, modes)
    if all(eigenvalue.slow for eigenvalue in lost):
        return UndetectableError(
            f"the output does not show {modes.named(lost)}{qualifier}, so no L can move it. It is "
            "stable, so a lower slower_than would leave it alone"
        )
    return UndetectableError(
        f"(A, C) is not detectable{qualifier}: the output does not show "
        f"{modes.named(e for e in lost if not e.slow)}, so no L makes the estimation error decay. "
        "Change C, add an output, or take the mode out of the model"
    )


def _negated_transpose(matrix: acb_mat) -> acb_mat:
    return -matrix.transpose()
