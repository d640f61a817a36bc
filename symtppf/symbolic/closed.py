"""The closed forms of one plant: derived on demand, within fixed limits, with their conditions."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import sympy as sp

from symtppf._cached import cached_property
from symtppf.arithmetic.precision import precision
from symtppf.errors import NoClosedFormError
from symtppf.model.plant import Plant
from symtppf.model.symbols import gamma
from symtppf.symbolic.algebra import each
from symtppf.symbolic.conditions import distinct, formula_conditions, side_conditions
from symtppf.symbolic.field import too_large
from symtppf.symbolic.forms import express, tidy
from symtppf.symbolic.formulas import Derivation
from symtppf.symbolic.modes import Modes

# Past these, a plant without parameters is quicker in ball arithmetic than through its formula.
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

    @cached_property
    def matrix(self) -> sp.ImmutableMatrix:
        with precision(64):
            self.entries.flat[0].field.budget = float("inf")
            factor = sp.exp(-gamma * self.decay)
            entries = [express(entry, factor) for entry in self.entries.flat]
            return sp.ImmutableMatrix(*self.entries.shape, entries)

    @cached_property
    def conditions(self) -> tuple[sp.Basic, ...]:
        with precision(64):
            field = self.entries.flat[0].field
            field.budget = float("inf")
            return distinct([*self.sides, *formula_conditions(field, self.entries.flat)])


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
            with precision(64):
                work = Derivation(self.plant, self.modes, _WORK * scale)
                sides = tuple(side_conditions(work.field, self.modes))
                return {h: Formula(_finished(work.gain(h), scale), sides, h) for h in horizons}
        except NoClosedFormError as error:
            return str(error)

    @property
    def exist(self) -> bool:
        return not isinstance(self._trial, str)

    def gain(self, horizon: sp.Expr) -> Formula:
        usual = self._usual("the gain")
        if horizon in usual:
            return usual[horizon]
        entries = self.derive("the gain", lambda work: work.gain(horizon), 2 * _LENIENCE).entries
        return Formula(entries, usual[sp.S.Zero].sides, horizon)

    def designed(self, name: str, step: Callable[[Derivation], np.ndarray]) -> Formula:
        """A formula that is tried only if the gain has one."""
        field = self._usual(name)[sp.S.Zero].entries.flat[0].field
        return self.derive(name, step, _ROOT_WEIGHT if field.has_root_objects else _LENIENCE)

    def derive(
        self, name: str, step: Callable[[Derivation], np.ndarray], scale: int = _LENIENCE
    ) -> Formula:
        try:
            with precision(64):
                work = Derivation(self.plant, self.modes, _WORK * scale)
                return Formula(_finished(step(work), scale))
        except NoClosedFormError as error:
            raise self._explained(name, str(error)) from None

    def _usual(self, name: str) -> dict[sp.Expr, Formula]:
        if isinstance(self._trial, str):
            raise self._explained(name, self._trial)
        return self._trial

    def _explained(self, name: str, reason: str) -> NoClosedFormError:
        if self.plant.parameters:
            names = ", ".join(map(str, self.plant.parameters))
            advice = (
                f"Give some of {names} values with .subs(); with all given, numbers always work"
            )
        else:
            advice = (
                "Numbers still work: gain(γ), gain(γ, digits=...), roots, tuning and simulation"
            )
        return NoClosedFormError(f"{name} has no practical closed form: {reason}. {advice}")


def _finished(entries: np.ndarray, scale: int) -> np.ndarray:
    """The entries in their final form, unless that is too long to be of use."""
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
