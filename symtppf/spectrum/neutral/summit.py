"""The rightmost zero of 1 + Σ aₖ exp(−c hₖ − i mₖ·θ) over all phases θ, by branch and bound.

At that zero no change of the phases can raise c, which makes it a critical point. Cells are cut
until each holds no zero right of the best critical point, or lies in a box with only one.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from flint import acb, acb_mat, arb, arb_mat

from symtppf.arithmetic.ball_tools import diagonal, float_above, log2_size
from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.precision import current_bits
from symtppf.spectrum.neutral.torus import Cells

# From a cell near a critical point Newton's method needs fewer steps than this to reach it.
_STEPS = 12
# It has arrived when a step is below 2^−40, and is lost when a step is above 2².
_ARRIVED_BITS, _LOST_BITS = -40, 2
# A box is tried with these half-widths in turn. Cells cannot be excluded beside a smaller one.
_RADII = [2.0**-power for power in range(3, 23)]
# Steps must shrink by this factor within the box, which leaves room for the error bound.
_CONTRACTION = 0.9


@dataclass(frozen=True)
class Conditions:
    """The equations of a critical point, in the coordinates of `Cells`.

    Attributes:
        terms: Gives the weights and the rates at the current precision.
        implied: The phase whose equation follows from the others.
    """

    terms: Callable[[], tuple[list[acb], acb_mat]]
    implied: int

    def at(self, point: arb_mat) -> tuple[arb_mat, arb_mat]:
        """The residuals and their Jacobian. D is 0, and each ∂D/∂θⱼ is normal to ∂D/∂c."""
        weights, rates = self.terms()
        exponents = (rates * acb_mat(point)).entries()
        terms = [weight * power.exp() for weight, power in zip(weights, exponents, strict=True)]
        value, slopes = 1 + sum(terms, acb(0)), (acb_mat([terms]) * rates).entries()
        bends = (rates.transpose() * diagonal(terms) * rates).tolist()
        residuals = [value.real, value.imag]
        rows = [[slope.real for slope in slopes], [slope.imag for slope in slopes]]
        along_c = slopes[0].conjugate()
        for phase in range(1, len(slopes)):
            if phase != self.implied:
                residuals.append((slopes[phase] * along_c).real)
                pairs = zip(bends[phase], bends[0], strict=True)
                rows.append([(a * along_c + slopes[phase] * b.conjugate()).real for a, b in pairs])
        return arb_mat(len(residuals), 1, residuals), arb_mat(rows)

    def solved(self, point: arb_mat, goal_bits: float) -> arb_mat | None:
        """Newton's method, until a step is below 2^goal_bits; None if it is lost."""
        for _ in range(_STEPS + current_bits().bit_length()):
            residuals, jacobian = self.at(point)
            step = jacobian.mid().solve(residuals.mid(), nonstop=True, algorithm="approx")
            if not (size := log2_size(_norm(step))) < _LOST_BITS:
                return None
            point = (point - step).mid()
            if size < goal_bits:
                return point
        return None


class Critical(NamedTuple):
    """The only critical point within ``radius`` of ``center``, in each coordinate.

    There, a step by ``inverse`` times the residuals is a contraction.
    """

    conditions: Conditions
    center: arb_mat
    radius: float
    inverse: arb_mat

    def ball(self) -> list[arb]:
        """Its coordinates at the current precision."""
        point = self.conditions.solved(self.center, -0.6 * current_bits())
        if point is None or not _norm(point - self.center) < self.radius:
            point = self.center
        error = _norm(self.inverse * self.conditions.at(point)[0]) / (1 - _CONTRACTION)
        return [entry + arb(0, error) for entry in point.entries()]

    def covers(self, cells: Cells) -> Array:
        """Which cells lie within its box, or a copy of that one turn away."""
        offsets = cells.centers - [float(entry) for entry in self.center.entries()]
        offsets[:, 1:] -= 2 * np.pi * np.rint(offsets[:, 1:] / (2 * np.pi))
        return (abs(offsets) + cells.halves < 0.99 * self.radius).all(axis=1)


class Summit(NamedTuple):
    """The rightmost zero is one of the ``points``, or has c below ``ceiling``."""

    points: list[Critical]
    ceiling: float


def summit(cells: Cells, conditions: Conditions) -> Summit:
    """Search the cells. No zero may lie right of them."""
    points: list[Critical] = []
    floor = -np.inf
    bottom = cells.centers[:, 0].min() - cells.halves[0]
    rounds = 0
    while cells.is_workable:
        sizes, bounds = cells.sizes(floor)
        is_open = ~(bounds > 0) & (cells.centers[:, 0] + cells.halves[0] >= floor)
        for point in points:
            is_open &= ~point.covers(cells)
        # New critical points are sought each time that every side has been halved.
        while is_open.any() and rounds % len(cells.halves) == 0:
            order = np.lexsort((sizes, -cells.centers[:, 0], ~is_open))
            if not (new := _critical_near(cells.centers[order[0]], conditions, points)):
                break
            points.append(new)
            floor = max(floor, -float_above(-new.ball()[0]))
            is_open &= ~new.covers(cells)
        if not is_open.any():
            return Summit(points, -np.inf if floor >= bottom else bottom)
        cells, rounds = cells.halved(is_open), rounds + 1
    return Summit(points, min(cells.centers[:, 0].max() + 1.01 * cells.halves[0], 0))


def _critical_near(start: Array, conditions: Conditions, known: list[Critical]) -> Critical | None:
    """The critical point to which ``start`` leads, if it is isolated and not ``known``."""
    size = len(start)
    if (center := conditions.solved(arb_mat(size, 1, start.tolist()), _ARRIVED_BITS)) is None:
        return None
    place = np.array([[float(entry) for entry in center.entries()]])
    alone = Cells(np.zeros(0), np.zeros(0), place, np.zeros(size))
    if any(point.covers(alone)[0] for point in known):
        return None
    residuals, jacobian = conditions.at(center)
    unit = arb_mat(np.eye(size).tolist())
    inverse = jacobian.mid().solve(unit, nonstop=True, algorithm="approx").mid()
    for radius in _RADII:
        box = center + arb_mat(size, 1, [arb(0, radius)] * size)
        shrinks = _norm(unit - inverse * conditions.at(box)[1]) < _CONTRACTION
        if shrinks and _norm(inverse * residuals) < (1 - _CONTRACTION) * radius:
            return Critical(conditions, center, radius, inverse)
    return None


def _norm(matrix: arb_mat) -> arb:
    """A bound on the largest sum of the sizes in a row."""
    largest = arb(0)
    for row in matrix.tolist():
        largest = largest.max(sum(map(abs, row), arb(0)))
    return largest.abs_upper()
