"""Equations Σ M x⁽ʲ⁾(t − τ) = S f(t) in balls, and the form in which they can be integrated.

Balls decide what cancels and what is singular, which doubles cannot. A number counts as 0 if its
ball holds 0 and is narrower than half of the working precision.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import scipy
import sympy as sp
from flint import acb, acb_mat, arb, ctx

from symtppf.arithmetic.ball_tools import diagonal
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.constants import nearest_double
from symtppf.arithmetic.precision import DOUBLE_BITS
from symtppf.errors import InputError
from symtppf.model.description import System, Term

# Multiplying by the inverse of such a matrix costs two digits at most, and is much the quickest.
_WELL_CONDITIONED = 100
# A move by this many rounding errors outweighs the new rounding that follows it.
_MISROUNDING = 8


class TooVague(Exception):
    """The balls are too wide at this precision."""


class Place(NamedTuple):
    """Where a matrix acts: on the derivative of that ``order``, ``lag`` ago."""

    lag: float
    order: int


@dataclass(frozen=True)
class Rows:
    """The matrices M as ``terms``, the exact ``delays`` by their doubles, and S as ``source``."""

    terms: dict[Place, acb_mat]
    delays: dict[float, sp.Expr]
    source: acb_mat

    @property
    def size(self) -> int:
        """The number of equations, and of unknowns."""
        return int(self.source.nrows())

    def orders(self) -> np.ndarray:
        """The highest derivative in each row, delayed or not."""
        found = np.zeros(self.size, int)
        for place, matrix in self.terms.items():
            found = np.maximum(found, place.order * doubles(matrix).any(axis=1))
        return found

    def leading(self, orders: np.ndarray) -> list[list[acb]]:
        """Each row's undelayed coefficients of the derivative of its order."""
        zero = acb_mat(self.size, self.size)
        tables = {k: self.terms.get(Place(0.0, k), zero).tolist() for k in set(orders.tolist())}
        return [tables[order][row] for row, order in enumerate(orders.tolist())]

    def at(self, s: acb) -> acb_mat:
        """The characteristic matrix."""
        total = acb_mat(self.size, self.size)
        for (lag, order), matrix in self.terms.items():
            total += matrix * (s**order * (-s * to_ball(self.delays[lag])).exp())
        return total

    def combined(self, left: acb_mat) -> "Rows":
        """The same equations, multiplied by a regular matrix."""
        terms = {place: left * matrix for place, matrix in self.terms.items()}
        return replace(self, terms=terms, source=left * self.source)


def rows_of(system: System) -> Rows:
    """Δ(d/dt) x = f, for a system without a gain."""
    one = identity(system.states)
    mass = system.mass.ball() if system.mass else one
    return _gathered([(sp.S.Zero, 1, mass), *_negated(system.state)], one)


def driven_rows(system: System, readout: Sequence[Term]) -> Rows:
    """The equations Δ y = N r and r = f for (y, r), where y = N x is a ``readout`` of Δ x = r.

    With the signal itself as the unknown, its error is the one that is controlled.
    """
    own, beside = acb_mat([[1, 0], [0, 0]]), acb_mat([[0, 1], [0, 0]])
    terms = [(sp.S.Zero, 0, acb_mat([[0, 0], [0, 1]]))]
    for unit, given in ((own, system.state), (beside, readout)):
        terms += [(delay, order, unit * ball[0, 0]) for delay, order, ball in _negated(given)]
    return _gathered(terms, acb_mat([[0], [1]]))


def _negated(terms: Iterable[Term]) -> list[tuple[sp.Expr, int, acb_mat]]:
    return [(term.delay, term.order, -term.matrix.ball()) for term in terms]


def _gathered(terms: Iterable[tuple[sp.Expr, int, acb_mat]], source: acb_mat) -> Rows:
    sums: dict[Place, acb_mat] = {}
    delays = {}
    for delay, order, matrix in terms:
        place = Place(float(nearest_double(delay).real), order)
        sums[place] = sums[place] + matrix if place in sums else matrix
        delays[place.lag] = delay
    return Rows({place: M for place, M in sums.items() if doubles(M).any()}, delays, source)


def reduced(rows: Rows) -> Rows:
    """The equations combined so that those of one order have independent highest derivatives.

    Where E is singular, this brings out the equations that hold no derivative.
    """
    for order in range(rows.orders().max(), 0, -1):
        orders = rows.orders()
        if group := np.flatnonzero(orders == order).tolist():
            rows = rows.combined(_eliminator(rows.leading(orders), group))
    return rows


def _eliminator(leading: list[list[acb]], group: list[int]) -> acb_mat:
    """The matrix that brings the rows of ``group`` to echelon form, with pivots of 1.

    Rows that nearly depend on others come last, and are not subtracted from those. So a nearly
    singular E makes only its own equations stiff, and their rounding spares the slow ones.
    """
    size, rough = len(leading), doubles(acb_mat([leading[index] for index in group]))
    if len(group) == size and np.linalg.cond(rough) < _WELL_CONDITIONED:
        return acb_mat(leading).inv()
    order = [group[k] for k in scipy.linalg.qr(rough.T, mode="r", pivoting=True)[1]]
    units = identity(size).tolist()
    rows = {index: acb_mat([leading[index] + units[index]]) for index in group}
    for done, index in enumerate(order, 1):
        entries = rows[index].entries()[:size]
        sizes = [abs(double(entry)) for entry in entries]
        if any(sizes):
            column = int(np.argmax(sizes))
            pivot = rows[index] = rows[index] / entries[column]
            for other in order[done:]:
                if (factor := rows[other][0, column]) != 0:
                    rows[other] = rows[other] - pivot * factor
    return acb_mat([rows[i].entries()[size:] if i in rows else units[i] for i in range(size)])


def inverse(matrix: acb_mat) -> acb_mat | None:
    """The inverse, or None if balls do not show that there is one."""
    try:
        return matrix.inv()
    except ZeroDivisionError:
        return None


def identity(size: int) -> acb_mat:
    """The identity matrix."""
    return diagonal([1] * size)


def is_zero(ball: acb) -> bool:
    """Whether it counts as 0. If not, it has the accuracy of a double."""
    if ball.contains(0) and ball.rad() <= arb(2) ** (-ctx.prec // 2):
        return True
    if ball.rel_accuracy_bits() < DOUBLE_BITS:
        raise TooVague
    return False


def double(ball: acb) -> complex:
    """The nearest double, which is 0 only for a ball that counts as 0."""
    if ball == 0 or is_zero(ball):
        return 0
    value = complex(0 if ball.real.contains(0) else ball.real.mid(), 0)
    value += 0 if ball.imag.contains(0) else 1j * float(ball.imag.mid())
    if not 1e-300 < abs(value) < 1e300:
        raise InputError("a coefficient is past the range of doubles; rescale the model")
    return value


def doubles(matrix: acb_mat) -> np.ndarray:
    """The matrix in doubles, with exact zeros where terms cancel."""
    values = np.array([double(ball) for ball in matrix.entries()], complex)
    values = values.reshape(matrix.nrows(), matrix.ncols())
    return values if values.imag.any() else values.real


def misrounded(matrix: acb_mat) -> np.ndarray:
    """`doubles`, with each entry off by several times its rounding error."""
    values = doubles(matrix)
    errors = acb_mat(values.tolist()) - matrix
    moves = np.array([complex(error) for error in errors.entries()]).reshape(values.shape)
    return values + _MISROUNDING * (values != 0) * (
        moves if np.iscomplexobj(values) else moves.real
    )
