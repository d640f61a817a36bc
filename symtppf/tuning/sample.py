"""The abscissa at one value of a parameter, with the motion of every root near the axis."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import sympy as sp
from flint import acb, arb

from symtppf.arithmetic.bounded import EXTENDED, Array, Bounded
from symtppf.arithmetic.newton import log_derivatives
from symtppf.arithmetic.precision import GUARD_BITS, LOW_BITS, precision
from symtppf.errors import LimitError, NoAnswerError
from symtppf.spectrum.counts.in_floats import count_in_floats
from symtppf.spectrum.discs.disc import Disc
from symtppf.spectrum.factor import Factor, point_of
from symtppf.spectrum.family import Family
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.function.characteristic import Characteristic
from symtppf.spectrum.function.quasi_polynomial import QuasiPolynomial
from symtppf.spectrum.guesses.pade import is_central
from symtppf.spectrum.neutral.limit import unstable_limit
from symtppf.spectrum.neutral.strip import search_strip
from symtppf.spectrum.order import Root
from symtppf.spectrum.rightmost import Rightmost, rightmost
from symtppf.spectrum.search import search
from symtppf.tuning.branch import Branch, LostError
from symtppf.tuning.evaluate import SIGN_BITS, batch_leaders, rounded_real, top_of

# A sample from floats must have this relative accuracy; one in balls gets this many bits.
_TOLERANCE, _CAREFUL_BITS = 1e-6, 40
# Velocities are differences over this share of the parameter: about the square root of rounding
# in floats, and in balls, whose precision is chosen to suit, as many bits as a sample has.
_NUDGE, _CAREFUL_NUDGE = 2.0**-27, 2.0**-_CAREFUL_BITS
# A root's velocity is trusted if Newton's next step is below this share of its real part.
_TRUSTED_STEP = 1e-4
# Every root within this many length scales of the axis is followed, however many are slower.
_STRIP = 0.35
# A sample keeps this many of the rightmost roots, and as many of those that move fastest.
_KEPT = 10
# With more factors, or more roots in the strip, following all of them takes seconds for a sample.
_MAX_FACTORS, _MAX_FOLLOWED = 64, 300
# The chains of a neutral equation are followed up to this many length scales: about ten roots.
_CHAIN_HEIGHT = 60
# Segments for the count of the strip. A row that needs more is sampled in balls.
_STRIP_BUDGET = 3000
# Two estimates within this relative distance are of one root.
_SAME_ROOT = 1e-9


@dataclass(frozen=True)
class Sample:
    """The confirmed abscissa at ``value``, and estimates of how the leading roots move there.

    ``roots[0]`` is the rightmost; it belongs to that ``factor``, where it has ``count`` copies.
    Where the chains of a neutral equation settle that it is unstable, their limit stands for it.
    """

    value: float
    abscissa: float
    roots: list[complex]
    velocities: list[complex]
    factor: Factor
    count: int
    unrounded: arb | None = None

    @property
    def exact(self) -> arb:
        """``value``, or what it was rounded from."""
        return arb(self.value) if self.unrounded is None else self.unrounded

    @property
    def stable(self) -> bool:
        return self.abscissa < 0

    @property
    def slope(self) -> float:
        return self.velocities[0].real

    def branch(self) -> Branch:
        """The branch of the rightmost root."""
        return Branch(self.factor, acb(self.roots[0]), self.count)

    def clearance(self, level: float, direction: int) -> float:
        """How far the parameter can go before the roots' tangents reach ``level``."""
        below = self.abscissa < level
        times = []
        for root, velocity in zip(self.roots, self.velocities, strict=True):
            gap, speed = level - root.real, direction * velocity.real
            if below or gap <= 0:
                times.append(gap / speed if speed and (speed > 0) == below else np.inf)
        return min(times) if below else max(times, default=np.inf)

    def calm(self) -> float:
        """How far the parameter can go before a root has moved by its distance from the axis."""
        pairs = zip(self.roots, self.velocities, strict=True)
        times = [abs(root.real / velocity) if velocity else np.inf for root, velocity in pairs]
        if self.stable:
            return min(times)
        return max(
            t for t, root in zip(times, self.roots, strict=True) if root.real >= self.abscissa
        )


def quick_samples(family: Family, values: list[float], scales: list[float]) -> list[Sample | None]:
    """Samples from one batch; None where floating point does not do."""
    points, factors = len(values), len(family.factors)
    here, nudge = np.array(values, EXTENDED), _NUDGE * np.array(scales)
    both = np.concatenate([here, here + nudge])
    batch = family.batch([Bounded(both, np.zeros_like(both))], 2 * points)
    if batch is None:
        return [None] * points
    rows = points * factors
    central = batch.take(slice(rows))
    roots, error, _ = batch_leaders(central, points)
    abscissa = np.fmax.reduce(roots[0].real, axis=1)
    with np.errstate(all="ignore"):
        roots = roots[: max(np.isfinite(roots).any(axis=(1, 2)).sum(), 1)].reshape(-1, rows)
        value, slope = batch.evaluate(np.tile(roots, 2).astype(np.clongdouble) / batch.unit)
        steps = (value / slope * batch.unit).astype(complex)
        velocities = (steps[:, :rows] - steps[:, rows:]) / nudge.repeat(factors)
        trusted = (abs(steps[:, :rows]) < _TRUSTED_STEP * abs(roots.real)) & batch.valid[rows:]
        trusted &= np.isfinite(velocities)
        complete = _strip_is_known(central, roots / central.unit, trusted)
        roots, velocities, trusted = (
            array.reshape(-1, points, factors).transpose(1, 0, 2).reshape(points, -1)
            for array in (roots, velocities, trusted)
        )
        order = _most_telling(roots, velocities, trusted)
    roots, velocities = (np.take_along_axis(array, order, 1) for array in (roots, velocities))
    good = (error < _TOLERANCE * abs(abscissa)) & (roots[:, 0].real == abscissa)
    good &= trusted.any(axis=1) & complete.reshape(points, -1).all(axis=1)
    columns = values, abscissa, roots, velocities, order[:, 0] % factors, trusted.sum(1), good
    return [
        _capped(family, Sample(value, top, near[:kept], speeds[:kept], family.factors[factor], 1))
        if ok
        else None
        for value, top, near, speeds, factor, kept, ok in zip(
            *(np.asarray(column).tolist() for column in columns), strict=True
        )
    ]


def _strip_is_known(batch: Batch, roots: Array, trusted: Array) -> Array:
    """Which rows are unstable, or have all their roots in the strip among the trusted ones."""
    edge = -_STRIP * batch.length_scale
    inside = roots.real > edge
    known = ~(inside & ~trusted).any(axis=0)
    doubtful = np.flatnonzero(known & inside[0] & (roots[0].real < 0) & ~is_central(batch, edge))
    if doubtful.size:
        listed = (inside * (1 + (batch.real & (roots.imag != 0)))).sum(axis=0)
        known[doubtful] = (
            count_in_floats(batch.take(doubtful), edge[doubtful], _STRIP_BUDGET) == listed[doubtful]
        )
    return known | (roots[0].real > 0)


def _most_telling(roots: Array, velocities: Array, trusted: Array) -> Array:
    """Indices of the rightmost roots, then of those that could reach the axis soonest."""
    order = np.argsort(np.where(trusted, -roots.real, np.inf), axis=1, kind="stable")
    if order.shape[1] <= 2 * _KEPT:
        return order
    times = np.where(trusted, np.fmin(abs(roots.real / velocities), sys.float_info.max), np.inf)
    rest = np.argsort(np.take_along_axis(times, order[:, _KEPT:], 1), axis=1)[:, :_KEPT]
    return np.hstack([order[:, :_KEPT], np.take_along_axis(order[:, _KEPT:], rest, 1)])


def _capped(family: Family, sample: Sample) -> Sample:
    """``sample`` with the first fixed root, where that is the rightmost."""
    if not family.fixed or (root := family.fixed[0].estimate).real < sample.abscissa:
        return sample
    roots, velocities = [root, *sample.roots], [0j, *sample.velocities]
    return Sample(sample.value, root.real, roots, velocities, family.fixed[0], 1)


def careful_sample(
    family: Family, value: float, scale: float, exact: sp.Expr | None = None
) -> Sample:
    """A sample in balls, at ``value`` or at the SymPy number that it was rounded from."""
    place = arb(value) if exact is None else exact
    found, top = None, unstable_limit(family, point_of(place), _CAREFUL_BITS)
    if top is None:
        found = rightmost(family, point_of(place), _CAREFUL_BITS, 1)
        top = top_of(family, found, [place], SIGN_BITS)
    count, abscissa = top.own_multiplicity, rounded_real(top)
    if np.isinf(abscissa):
        return Sample(value, abscissa, [complex(abscissa)], [0j], top.factor, count)
    # The other roots of a determinant are followed in doubles, which need a longer step.
    nudge = _CAREFUL_NUDGE if all(factor.is_written_out for factor in family.factors) else _NUDGE
    with precision(max(top.disc.bits, (LOW_BITS + GUARD_BITS) * count)):
        places = arb(value), (value + arb(scale * nudge)).mid()

        @cache
        def functions(factor: Factor) -> tuple[Characteristic, ...]:
            """The factor at both places."""
            here = top.function if factor is top.factor else factor.function(point_of(places[0]))
            return here, factor.function(point_of(places[1]))

        leading = _followed(
            Branch(top.factor, top.own_center, count), places, functions(top.factor)
        )
        roots = [complex(abscissa, float(top.own_center.imag))]
        velocities = [leading[1] if leading else 0j]
        if found is None:
            return Sample(value, abscissa, roots, velocities, top.factor, count)
        divisors = [functions(factor)[0] for factor in family.factors if factor.power < 0]
        removed = [complex(d.center) for f in divisors for d in search(f, f.degree).discs]
        for factor in _factors_to_follow(family, found):
            for root, velocity in _other_roots(factor, found, top, places, functions(factor)):
                apart = abs(root - roots[0]) > _SAME_ROOT * abs(root) or factor is not top.factor
                apart &= all(abs(root - false) > _SAME_ROOT * (1 + abs(root)) for false in removed)
                if np.isfinite(velocity) and root.real <= abscissa and apart:
                    roots.append(root)
                    velocities.append(velocity)
    return Sample(value, abscissa, roots, velocities, top.factor, count)


def _followed(
    branch: Branch, places: tuple[arb, arb], functions: Sequence[Characteristic]
) -> tuple[complex, complex] | None:
    """The branch's root at the first place, and its velocity."""
    try:
        before, after = map(branch.at, places, functions)
    except LostError:
        return None
    return complex(before), complex((after - before) / (places[1] - places[0]))


def _factors_to_follow(family: Family, found: Rightmost) -> list[Factor]:
    if len(family.factors) <= _MAX_FACTORS:
        return [factor for factor in family.factors if factor.power > 0]
    solved = {factor for _, factor in found.others}
    return [factor for factor in family.factors if factor in solved]


def _other_roots(
    factor: Factor,
    found: Rightmost,
    top: Root,
    places: tuple[arb, arb],
    functions: Sequence[Characteristic],
) -> Iterator[tuple[complex, complex]]:
    """Roots of one factor with their velocities: if the loop is stable, all those in the strip."""
    here, stable = functions[0], top.real < 0
    guesses = [guess for guess, owner in found.others if owner is factor]
    guesses.sort(key=lambda guess: -guess.real)
    if not factor.is_written_out:
        upper = [guess for guess in guesses if guess.imag >= 0 or not here.real]
        for guess in upper[: 2 * _KEPT]:
            first = here.floats.simple_root(acb(guess), None)
            second = first and functions[1].floats.simple_root(first[0], None)
            if first and second:
                yield complex(first[0]), complex((second[0] - first[0]) / (places[1] - places[0]))
            elif followed := _followed(Branch(factor, acb(guess), 1), places, functions):
                yield followed
        return
    edge = -_STRIP * here.length_scale
    guesses = guesses[:4] + [guess for guess in guesses[4:] if guess.real > edge]
    unseen = edge < found.counted.get(factor, np.inf)
    unseen = unseen and not (guesses and here.floats.is_central(edge))
    if stable and unseen and (discs := _in_strip(here, edge)) is not None:
        guesses = [complex(disc.center) for disc in discs] + [g for g in guesses if g.real <= edge]
    for guess in guesses[:_MAX_FOLLOWED]:
        if guess.imag >= 0 or not here.real:
            start = acb(guess * (1 + _SAME_ROOT))  # The step is undefined on the root itself.
            before, after = (_schroeder_step(function, start) for function in functions)
            if abs(before) < _STRIP * here.length_scale:
                yield complex(start - before), complex((before - after) / (places[1] - places[0]))


def _in_strip(function: Characteristic, edge: float) -> list[Disc] | None:
    """The roots right of ``edge``, or the lowest if they never end; None if they are too many."""
    try:
        if isinstance(function, QuasiPolynomial) and function.leading:
            height = float(function.root_bound(edge).min(_CHAIN_HEIGHT * function.length_scale))
            return search_strip(function, edge, height, None).discs
        if function.degree and function.floats.expected_count(edge) < _MAX_FOLLOWED:
            return search(function, None, edge).discs
    except (NoAnswerError, LimitError):
        return []
    return None


def _schroeder_step(function: Characteristic, point: acb) -> acb:
    """The offset of ``point`` from a root nearby, of any multiplicity."""
    first, second = log_derivatives(function.taylor(point, 2))
    return first / second
