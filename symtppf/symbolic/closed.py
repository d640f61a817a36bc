"""The closed forms of one plant: derived on demand, within fixed limits, with their conditions.

The usual gains are tried first. If they outgrow the limits, the plant counts as having no closed
form. All work on a field is done inside a `precision`, whose lock keeps threads apart.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import sympy as sp

from symtppf._cached import cached_property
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
# result, a plant without parameters is quicker in ball arithmetic than through its formula.
_WORK = 2e6
_TERMS = 2_500
_BITS = 400_000
# A formula that has no numerical stand-in may be this many times larger.
_LENIENCE = 8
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

    @cached_property
    def _trial(self) -> dict[sp.Expr, Formula] | str:
        """The usual gains by horizon, or the reason that they have no closed form."""
        numeric = not self.plant.parameters
        scale = 1 if numeric else _LENIENCE
        # Without parameters, a horizon that is not zero is tried too, so that all of them work.
        horizons = [self.plant.total_delay or sp.S.One, sp.S.Zero] if numeric else [sp.S.Zero]
        try:
            with precision(LOW_BITS):
                work = Derivation(self.plant, self.modes, _WORK * scale)
                sides = tuple(side_conditions(work.field, self.modes))
                gains = {h: Formula(_finished(work.gain(h), scale), sides, h) for h in horizons}
                work.field.lift_limit()
                return gains
        except NoClosedFormError as error:
            return str(error)

    @property
    def exist(self) -> bool:
        """Whether the usual gains have a closed form."""
        return not isinstance(self._trial, str)

    def gain(self, horizon: sp.Expr) -> Formula:
        """The gain for a horizon, with the conditions on the sides of the modes."""
        usual = self._usual("the gain")
        if horizon in usual:
            return usual[horizon]
        entries = self.derive("the gain", lambda work: work.gain(horizon), 2 * _LENIENCE).entries
        return Formula(entries, usual[sp.S.Zero].sides, horizon)

    def designed(self, name: str, step: Callable[[Derivation], np.ndarray]) -> Formula:
        """A formula that is tried only if the gain has one."""
        field = self._usual(name)[sp.S.Zero].field
        return self.derive(name, step, _ROOT_WEIGHT if field.has_root_objects else _LENIENCE)

    def derive(
        self, name: str, step: Callable[[Derivation], np.ndarray], scale: int = _LENIENCE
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

    def _usual(self, name: str) -> dict[sp.Expr, Formula]:
        if isinstance(self._trial, str):
            raise self._explained(name, self._trial)
        return self._trial

    def _explained(self, name: str, reason: str) -> NoClosedFormError:
        advice = "Numbers still work: gain(γ), gain(γ, digits=...), roots, tuning and simulation"
        if names := ", ".join(map(str, self.plant.parameters)):
            advice = (
                f"Give some of {names} values with .subs(); with all given, numbers always work"
            )
        return NoClosedFormError(f"{name} has no practical closed form: {reason}. {advice}")


def _finished(entries: np.ndarray, scale: int) -> np.ndarray:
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
