"""A formula as the user wrote it, which decides where a forcing enters its equations.

The `System` of a formula F has each row cleared of denominators and of a common delay. That moves
no root, but F(d/dt) x = f is the same equation only if f is multiplied alike.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp
from flint import acb, acb_mat, acb_poly

from symtppf.arithmetic.ball_tools import diagonal
from symtppf.arithmetic.balls import to_ball
from symtppf.errors import InputError
from symtppf.model.characteristic import CharacteristicEquation, entries_of
from symtppf.model.description import Model
from symtppf.model.formula import Lag, S
from symtppf.simulation.rows import Rows, TooVague, inverse, is_zero

# Two points of no special kind, on the axis where no exponential is large or small.
_POINTS = (1j / math.e, 1j * math.sqrt(2))


@dataclass(frozen=True)
class AsWritten:
    """The ``entries`` of F, as formulas in `S`."""

    entries: tuple[tuple[sp.Expr, ...], ...]

    def at(self, s: acb) -> acb_mat:
        """F(s)."""
        return acb_mat([[to_ball(entry, {S: s}) for entry in row] for row in self.entries])

    def forced(self, rows: Rows, divisors: Sequence[acb_poly]) -> Rows:
        """``rows``, with the source that makes them F x = f once each is divided by its divisor."""
        first, second = (self._factor(rows, divisors, acb(s)) for s in _POINTS)
        if not all(is_zero(entry) for entry in (first - second).entries()):
            raise InputError(
                "a forcing needs a formula without poles and without a delay that all terms of a "
                "row share; multiply it out, or give a loop 1 + P C as feedback(P, C)"
            )
        return replace(rows, source=first)

    def _factor(self, rows: Rows, divisors: Sequence[acb_poly], s: acb) -> acb_mat:
        """The matrix that F was multiplied by, at ``s``."""
        if (undone := inverse(self.at(s))) is None:
            raise TooVague
        return diagonal([1 / divisor(s) for divisor in divisors]) * rows.at(s) * undone


def as_written(model: Model, states: int) -> AsWritten | None:
    """The formula of ``model``, if it is one. Its `System` has that many ``states``."""
    if not isinstance(model, CharacteristicEquation):
        return None
    entries = entries_of(model)
    if len(entries) != states:
        raise InputError(
            "a matrix with a delay in a denominator stands only for its determinant; to simulate "
            "it, multiply each row by its denominators"
        )
    rows = ([entry.tree.replace(Lag, _exponential) for entry in row] for row in entries)
    return AsWritten(tuple(map(tuple, rows)))


def _exponential(length: sp.Expr, copy: sp.Expr) -> sp.Expr:
    return sp.exp(-S * length)
