"""The closed forms of one plant: derived on demand, within fixed limits, with their conditions.

A closed form is an exact formula that is written out in full. Each is derived within its own
budget. All work on a field is done inside a `precision`, whose lock keeps threads apart.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import sympy as sp

from symtppf._cached import cached_property, remembered
from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.errors import NoClosedFormError
from symtppf.model.plant import Plant
from symtppf.model.symbols import gamma
from symtppf.symbolic.algebra import each
from symtppf.symbolic.conditions import distinct, formula_conditions, side_conditions
from symtppf.symbolic.field import Field, too_large
from symtppf.symbolic.forms import express, tidy
from symtppf.symbolic.formulas import Derivation
from symtppf.symbolic.modes import Modes

# Past these limits on the products of terms in a derivation, and on the terms and the bits in its
# result, SymPy would need several seconds to hold the formula, and nobody would read it.
_WORK = 2e6
_TERMS = 2_500
_BITS = 400_000
#: The most controlled modes for which a gain without a closed form is printed. With several
#: inputs, the degree of its denominator grows with the square of their number.
MAX_PRINTED_MODES = 16
# A formula that has no numerical stand-in may be this many times larger.
_LENIENCE = 8
# Within this share of the limits, a formula is derived and compiled in under 0.1 s, which a few
# hundred evaluations repay. For a longer one, ball arithmetic is quicker.
_SHORT = 1 / 16
# SymPy is slow to order and print terms that hold a CRootOf.
_ROOT_WEIGHT = 2


@dataclass(frozen=True)
class Formula:
    """A derived matrix, times e^(−γ·``decay``). It becomes SymPy only when it is looked at."""

    entries: np.ndarray
    sides: tuple[sp.Basic, ...] = ()
    decay: sp.Expr = sp.S.Zero

    @property
    def field(self) -> Field:
        """The field of its entries."""
        return self.entries.flat[0].field

    @cached_property
    def matrix(self) -> sp.ImmutableMatrix:
        """The formula in SymPy."""
        with precision(LOW_BITS):
            factor = sp.exp(-gamma * self.decay)
            entries = [express(entry, factor) for entry in self.entries.flat]
            return sp.ImmutableMatrix(*self.entries.shape, entries)

    @cached_property
    def conditions(self) -> tuple[sp.Basic, ...]:
        """The relations between the parameters under which it holds."""
        with precision(LOW_BITS):
            return distinct([*self.sides, *formula_conditions(self.field, self.entries.flat)])


class ClosedForms:
    """Each formula starts from a new field, so none depends on what was asked before it."""

    def __init__(self, plant: Plant, modes: Modes) -> None:
        self.plant, self.modes = plant, modes
        self._gains: dict[tuple[sp.Expr, float], Formula | str] = {}
        self._scale = _LENIENCE if plant.parameters else 1

    @property
    def _usual(self) -> list[sp.Expr]:
        """The horizons that decide whether the plant counts as having a closed form."""
        if self.plant.parameters:
            return [sp.S.Zero]
        return [sp.S.Zero, self.plant.total_delay or sp.S.One]

    @property
    def exist(self) -> bool:
        """Whether the gains for the usual horizons have a closed form."""
        return not any(isinstance(self._attempt(h, self._scale), str) for h in self._usual)

    def gain(self, horizon: sp.Expr) -> Formula:
        """The gain for a horizon, with the conditions on the sides of the modes."""
        if horizon not in self._usual and self.exist:
            # A plant that has closed forms should have them for every horizon.
            return self._required("the gain", horizon, 2 * _LENIENCE)
        if self.plant.parameters:
            self._required("the gain", sp.S.Zero, self._scale)
        return self._required("the gain", horizon, self._scale)

    def short_gain(self, horizon: sp.Expr) -> Formula | None:
        """The gain, if a small budget finds a short formula for it."""
        found = self._attempt(horizon, _SHORT)
        return None if isinstance(found, str) else found

    def designed(self, name: str, step: Callable[[Derivation], np.ndarray]) -> Formula:
        """A formula that is tried only if the TPF has one."""
        field = self._required(name, sp.S.Zero, self._scale).field
        return self.derive(name, step, _ROOT_WEIGHT if field.has_root_objects else _LENIENCE)

    def derive(
        self, name: str, step: Callable[[Derivation], np.ndarray], scale: float = _LENIENCE
    ) -> Formula:
        """What ``step`` gives within ``scale`` times the limits. ``name`` is for the error."""
        try:
            with precision(LOW_BITS):
                work = Derivation(self.plant, self.modes, _WORK * scale)
                entries = _finished(step(work), scale)
                work.field.lift_limit()
                return Formula(entries)
        except NoClosedFormError as error:
            raise self._explained(name, str(error)) from None

    def _required(self, name: str, horizon: sp.Expr, scale: float) -> Formula:
        if isinstance(found := self._attempt(horizon, scale), str):
            raise self._explained(name, found)
        return found

    def _attempt(self, horizon: sp.Expr, scale: float) -> Formula | str:
        """The gain within ``scale`` times the limits, or the reason that there is none."""

        def derived() -> Formula | str:
            # A short formula is the same under any larger budget, and is not derived twice.
            if isinstance(short := self._gains.get((horizon, _SHORT)), Formula):
                return short
            try:
                work = Derivation(self.plant, self.modes, _WORK * scale)
                sides = tuple(side_conditions(work.field, self.modes))
                entries = _finished(work.gain(horizon), scale)
            except NoClosedFormError as error:
                return str(error)
            work.field.lift_limit()
            return Formula(entries, sides, horizon)

        with precision(LOW_BITS):
            return remembered(self._gains, (horizon, scale), derived, kept=16)

    def _explained(self, name: str, reason: str) -> NoClosedFormError:
        advice = (
            "Numbers still work: gain(γ), gain(γ, digits=...), roots, tuning and simulation. So "
            f"do gain.latex() and gain.code(...), for up to {MAX_PRINTED_MODES} controlled modes"
        )
        if names := ", ".join(map(str, self.plant.parameters)):
            advice = (
                f"Give some of {names} values with .subs(); with all given, numbers always work"
            )
        return NoClosedFormError(f"{name} has no practical closed form: {reason}. {advice}")


def _finished(entries: np.ndarray, scale: float) -> np.ndarray:
    """The entries in their final form, unless that is too long to be of use."""
    # Tidying shortens a formula, but one that is this far past the limit is not worth the time.
    if sum(len(entry.num) + len(entry.den) for entry in entries.flat) > 20 * _TERMS * scale:
        raise too_large("terms")
    entries = each(tidy, entries)
    parts = [part for entry in entries.flat if entry for part in (entry.num, entry.den)]
    weight = _ROOT_WEIGHT if entries.flat[0].field.has_root_objects else 1
    if weight * sum(map(len, parts)) > _TERMS * scale:
        raise too_large("terms")
    heights = [coefficient.height_bits() for part in parts for coefficient in part.coeffs()]
    if sum(heights) > _BITS * scale or max(heights, default=0) > _BITS // 100:
        raise too_large("digits")
    return entries
