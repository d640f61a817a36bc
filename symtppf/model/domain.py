"""For which values of its parameters the description of a system holds."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import sympy as sp
from flint import acb

from symtppf._cached import cached_property
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.bounded import Array, Bounded
from symtppf.arithmetic.constants import is_real, shortest_decimal, sign
from symtppf.arithmetic.kernel import Kernel, bounded_values, compiled
from symtppf.errors import InputError, LimitError
from symtppf.model import time
from symtppf.model.computed import Columns, Values
from symtppf.model.matrix import ExactMatrix
from symtppf.model.reader import substituted
from symtppf.model.terms import parameters_of

# The signs of its left side that satisfy a relation with 0. A value that is 0 is never trusted: a
# design changes its form there, even where the relation allows it.
_SIGNS = {"!=": (-1, 1), ">": (1,), ">=": (1,), "<": (-1,), "<=": (-1,)}
# Across a cell of a scan, a power up to this one changes by less than a factor of 3.
_GENTLE_POWER = 8


class Positive(NamedTuple):
    """A ``formula`` that must be positive, and the error's ``message`` where it is not."""

    formula: sp.Expr
    message: str


@dataclass(frozen=True)
class Domain:
    """What the user wrote about the parameters. Solvers cannot see it in the matrices.

    Attributes:
        entries: The user's matrix entries that hold a parameter.
        nonnegative: Delays and the like that hold one, each with its name for messages.
        conditions: Relations with 0 under which a matrix derived from the entries is right.
        positive: What must be positive for such a matrix to exist at all.
        period: If given, t is the time and no parameter. It is ∞ if the formulas do not repeat.
    """

    entries: tuple[sp.Expr, ...] = ()
    nonnegative: tuple[tuple[str, sp.Expr], ...] = ()
    conditions: tuple[sp.Rel, ...] = ()
    positive: tuple[Positive, ...] = ()
    period: sp.Expr | None = None

    @classmethod
    def of(
        cls,
        matrices: Iterable[ExactMatrix],
        delays: Iterable[sp.Expr],
        period: sp.Expr | None = None,
    ) -> "Domain":
        """The domain of the user's matrices and delays."""
        entries = (entry for matrix in matrices if matrix.parameters for entry in matrix.entries)
        return cls(
            tuple(dict.fromkeys(entry for entry in entries if entry.free_symbols)),
            tuple(("the delay", delay) for delay in delays if delay.free_symbols),
            period=period,
        )

    def __and__(self, other: "Domain") -> "Domain":
        """Where both hold."""
        return Domain(
            tuple(dict.fromkeys(self.entries + other.entries)),
            tuple(dict.fromkeys(self.nonnegative + other.nonnegative)),
            self.conditions + other.conditions,
            self.positive + other.positive,
            time.common_period(self.period, other.period),
        )

    @property
    def formulas(self) -> tuple[sp.Expr, ...]:
        """Every formula through which a parameter enters."""
        return (*self.entries, *(formula for _, formula in self.nonnegative))

    @cached_property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """The symbols that have no value, by name."""
        return parameters_of((), self.formulas, self.period)

    def check_in_time(self, point: time.Point, run: Array | None = None) -> None:
        """Refuse a formula without the period, and a delay or its like that is ever negative.

        If the period is ∞, the times of a ``run`` are looked at instead. The ``point`` must also
        meet the conditions.
        """
        assert self.period is not None
        for formula, message in self.positive:
            if not time.value_of(formula, point) > 0:
                raise InputError(message)
        if self.conditions:
            exact = {name: shortest_decimal(value) for name, value in point.items()}
            if (broken := self.broken_condition(exact)) is not None:
                raise time.UndefinedError(f"the gain's formula needs {broken}; use .subs() there")
        if self.period is not sp.oo:
            period = time.value_of(self.period, point)
            time.require_period(self.formulas, period, point)
            run = time.over_a_period(period)
        for name, formula in self.nonnegative if run is not None else ():
            time.require_nonnegative(name, formula, np.asarray(run), point)

    @cached_property
    def sharp_parts(self) -> Kernel:
        """The parts of the formulas that can have a spike, a pole or a complex value."""
        parts = (part for formula in self.formulas for part in sp.preorder_traversal(formula))
        sharp = (part for part in parts if part.free_symbols and not _is_gentle(part))
        return Kernel(dict.fromkeys(sharp), self.parameters)

    def values(self, balls: Sequence[acb]) -> Values:
        """``balls`` by parameter. InputError if a delay or its like is negative there."""
        values = dict(zip(self.parameters, balls, strict=True))
        for name, formula in self.nonnegative:
            ball = to_ball(formula, values)
            if ball.real < 0 or not ball.imag.contains(0):
                raise InputError(
                    f"{name} {formula} is {ball.str(6, radius=False)} here, and must be real and "
                    "not negative; change the range of the parameter"
                )
        for formula, message in self.positive:
            # A proof's ball may reach past the bound, but its centre is a point of the search.
            if not to_ball(formula, values).real.mid() > 0:
                raise InputError(message)
        return values

    def allows(self, columns: Columns, points: int) -> Array:
        """The check of `values`, for many points in floats."""
        formulas = [formula for _, formula in self.nonnegative]
        allowed = (bounded_values(formulas, columns, points).value.real >= 0).all(axis=1)
        if self.positive:
            found = bounded_values([bound.formula for bound in self.positive], columns, points)
            allowed &= (found.value.real > found.error).all(axis=1)
        return allowed

    def doubtful(self, points: Mapping[sp.Symbol, Array]) -> Array:
        """The indices of the points at which floats do not rule out the next two faults."""
        formulas = [*(relation.lhs for relation in self.conditions), *self._partial]
        if not formulas:
            return np.zeros(0, dtype=int)
        found = compiled(tuple(formulas), tuple(points)).bounded(
            *map(Bounded.from_doubles, points.values())
        )
        ordinary = (np.isfinite(found.value) & np.isfinite(found.error)).all(axis=1)
        for index, relation in enumerate(self.conditions):
            value, error = found.value[:, index], found.error[:, index]
            ordinary &= (abs(value.real) > error) & (value.imag == 0)
            ordinary &= np.isin(np.sign(value.real), _SIGNS[relation.rel_op])
        return np.flatnonzero(~ordinary)

    def undefined_formula(self, point: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr | None:
        """A formula that has no value at the exact ``point``, if there is one."""
        return next((entry for entry in self._partial if _value(entry, point) is None), None)

    def broken_condition(self, point: Mapping[sp.Symbol, sp.Expr]) -> sp.Rel | None:
        """A condition that does not hold at the exact ``point`` with room to spare, if any."""
        for relation in self.conditions:
            value = _value(relation.lhs, point)
            if value is None or not is_real(value) or sign(value) not in _SIGNS[relation.rel_op]:
                return relation
        return None

    @cached_property
    def _partial(self) -> list[sp.Expr]:
        """The formulas that may be undefined somewhere."""
        return [formula for formula in self.formulas if not formula.is_polynomial()]


def _is_gentle(expr: sp.Expr) -> bool:
    if expr.is_Pow:
        return bool(expr.exp.is_Integer and 0 < expr.exp <= _GENTLE_POWER)
    return bool(expr.is_Symbol or expr.is_Add or expr.is_Mul)


def _value(formula: sp.Expr, point: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr | None:
    """``formula`` at ``point``, exactly; None where it is undefined."""
    try:
        return substituted(formula, point, "a formula")
    except LimitError:
        raise
    except InputError:
        return None
