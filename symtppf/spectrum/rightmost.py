"""The driver of the root finder: the rightmost roots of all factors, each to the digits asked."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from math import inf, log2, log10

import numpy as np

from symtppf.arithmetic.ball_tools import float_above, log2_size
from symtppf.arithmetic.bounded import EPSILON, Bounded
from symtppf.arithmetic.precision import GUARD_BITS, precision, rung
from symtppf.errors import LimitError, NoAnswerError
from symtppf.spectrum.boxed import searched_within
from symtppf.spectrum.counts.in_floats import count_in_floats
from symtppf.spectrum.discs.disc import Disc
from symtppf.spectrum.discs.refine import refine_all
from symtppf.spectrum.factor import Factor, Point
from symtppf.spectrum.family import Family
from symtppf.spectrum.function.characteristic import Characteristic
from symtppf.spectrum.function.quasi_polynomial import QuasiPolynomial
from symtppf.spectrum.general import GeneralFactor
from symtppf.spectrum.leaders import leading_roots
from symtppf.spectrum.nearby import Nearby, ceiling_of
from symtppf.spectrum.neutral.chains import Chains
from symtppf.spectrum.neutral.difference import Bounds
from symtppf.spectrum.neutral.limit import Limit
from symtppf.spectrum.neutral.solve import solve_neutral
from symtppf.spectrum.order import ZERO_BITS, Root, ordered
from symtppf.spectrum.region import Region
from symtppf.spectrum.search import Found, refuse_many, search

# About ten megabytes of digits, and minutes of work.
MAX_ROOT_DIGITS = 2 * 10**7
# With more factors than this, it pays to rule most of them out together, in floating point.
_FEW_FACTORS = 4
# Segments for such a count; a factor that needs more has a root near the line anyway.
_SCREEN_BUDGET = 2000
# Guesses left of the line that are handed on, for scans to follow.
_MAX_OTHERS = 400
# While a part cannot be told from 0, each refinement gains at least this many bits.
_LEAST_GAIN = 300


@dataclass(frozen=True)
class Rightmost:
    """``roots``, rightmost first. No root that is not among them lies right of ``line``.

    ``others`` are guesses of further roots with their factors.
    Right of its line in ``counted``, each root of a factor is in ``roots`` or in ``others``.
    If a neutral equation has fewer roots than were wanted, they end at its ``limit``.
    """

    roots: list[Root]
    line: float
    others: list[tuple[complex, Factor]]
    counted: dict[Factor, float]
    limit: Limit | None
    chains: dict[Factor, Chains]


def rightmost(
    family: Family,
    point: Point,
    bits: int,
    want: int | None,
    region: Region | None = None,
    nearby: Nearby | None = None,
) -> Rightmost:
    """The first ``want`` distinct roots, or those in the ``region``.

    Real and imaginary parts get ``bits`` correct bits each. A search ``nearby`` saves a new one.
    """
    with precision(rung(bits + GUARD_BITS)):
        return _Collector(family, point, bits, want, region, nearby).run()


@dataclass
class _Collector:
    """The arguments of `rightmost`, and the fields of its result so far."""

    family: Family
    point: Point
    bits: int
    want: int | None
    region: Region | None
    nearby: Nearby | None
    roots: list[Root] = field(default_factory=list)
    line: float = -inf
    others: list[tuple[complex, Factor]] = field(default_factory=list)
    counted: dict[Factor, float] = field(default_factory=dict)
    limits: list[Limit] = field(default_factory=list)
    chains: dict[Factor, Chains] = field(default_factory=dict)

    @property
    def start(self) -> float | None:
        return self.region.start if self.region else None

    def run(self) -> Rightmost:
        factors = self.family.factors
        if len(factors) > _FEW_FACTORS:
            self._solve_above(self._screened(factors))
        else:
            for factor in factors:
                self._solve(factor)
        self._solve_above([(factor.ceiling, factor) for factor in self.family.fixed])
        roots = self._ordered()
        limit = self._limit(roots)
        chosen = self._chosen(roots, limit)
        kept = [root for root, is_chosen in zip(roots, chosen, strict=True) if is_chosen]
        rest = [root for root, is_chosen in zip(roots, chosen, strict=True) if not is_chosen]
        line = max([self.line, *(float_above(root.disc.real) for root in rest)])
        if limit:
            line = max(line, float_above(limit.bounds.upper))
        others = [(complex(root.own_center), root.factor) for root in rest] + self.others
        return Rightmost(kept, line, others, self.counted, limit, self.chains)

    def _limit(self, roots: list[Root]) -> Limit | None:
        """The rightmost of the factors' limits."""
        if not self.limits:
            return None
        bounds = Bounds.largest([limit.bounds for limit in self.limits])
        rivals = [limit for limit in self.limits if limit.bounds.upper >= bounds.lower]
        first = max(rivals, key=lambda limit: limit.bounds.upper)
        # A root that cannot be ranked still bounds the supremum from below.
        unranked = (root.real.lower() for root in roots if root.real < bounds.upper)
        bounds = bounds._replace(lower=max([bounds.lower, *unranked]))
        return first._replace(bounds=bounds, is_open=all(limit.is_open for limit in rivals))

    def _chosen(self, roots: list[Root], limit: Limit | None) -> list[bool]:
        """Which of the ordered roots are given."""
        if self.region:
            return [self.region.holds(root.disc) for root in roots]
        count = len(roots)
        if limit and limit.is_sharp(self.bits):
            count = sum(not root.real < limit.bounds.lower for root in roots)
        elif limit:
            count = sum(root.real > limit.bounds.upper for root in roots)
        if self.want and count > self.want:
            last, following = (root.disc for root in roots[self.want - 1 : self.want + 1])
            count = self.want + (following.center == last.mirror().center)  # No pair is parted.
        return [index < count for index in range(len(roots))]

    def _solve_above(self, ceilings: Sequence[tuple[float, Factor]]) -> None:
        """Solve factors, by falling bounds on their abscissae, until the rest cannot matter."""
        for ceiling, factor in ceilings:
            if ceiling < self._threshold():
                self.line = max(self.line, ceiling)
                break
            self._solve(factor)

    def _screened(self, factors: Sequence[Factor]) -> list[tuple[float, Factor]]:
        """Solve the likeliest factor, and bound those that a count in floats does not rule out."""
        batch = self.family.batch([Bounded.from_balls([ball]) for ball in self.point()], 1)
        rest = np.arange(len(factors))
        if batch is not None:
            rest = np.argsort(-leading_roots(batch).roots[0].real)
            while rest.size and (line := self._threshold()) == -inf:
                self._solve(factors[int(rest[0])])
                rest = rest[1:]
            if rest.size:
                counts = count_in_floats(batch.take(rest), line / batch.unit[rest], _SCREEN_BUDGET)
                if (counts == 0).any():
                    self.line = max(self.line, line)
                rest = rest[counts != 0]
        open_factors = (factors[index] for index in rest.tolist())
        ceilings = [(ceiling_of(self.family, f, self.point), f) for f in open_factors]
        return sorted(ceilings, key=lambda pair: -pair[0])

    def _threshold(self) -> float:
        """A line left of which no further root matters."""
        if self.want is None:
            return self.start or 0.0
        if len(roots := self._ordered()) < self.want:
            return -inf
        real = roots[self.want - 1].disc.real
        return float(real.lower()) - 4.5 * EPSILON * abs(float(real))

    def _solve(self, factor: Factor) -> None:
        want = self.want
        if self.nearby and factor is self.family.factors[0]:
            function = factor.function(self.point, length_scale=self.nearby.length_scale)
            return self._refine(function, factor, self.nearby.found, want)
        function = factor.function(self.point)
        if not (function.degree or function.leading):
            return  # A constant has no roots.
        if want is not None and factor.power < 0:
            want = function.degree  # A divisor is a polynomial, and all its roots may cancel.
        elif want is not None:
            want += sum(root.disc.multiplicity < 0 for root in self.roots)
        function, found = self._search(factor, function, want)
        refuse_many(len(found.discs))
        if len(found.discs) * self.bits * log10(2) > MAX_ROOT_DIGITS:
            raise LimitError(
                f"{len(found.discs)} roots at these digits are past the limit of "
                f"{MAX_ROOT_DIGITS} digits in all; ask for fewer digits or fewer roots"
            )
        self._refine(function, factor, found, want)

    def _search(
        self, factor: Factor, function: Characteristic, want: int | None
    ) -> tuple[Characteristic, Found]:
        """The roots of ``function``, and the form of it in which they were found."""
        if isinstance(function, QuasiPolynomial) and not function.is_polynomial:
            if self.region and self.region.sides:
                box = self.region.rectangle(function, factor.mirrored)
                return function, searched_within(function, box, None)
            if isinstance(factor, GeneralFactor) and function.leading:
                wanted = self.region or want or 1
                found, limit, chains = solve_neutral(
                    factor, function, self.point, self.bits, wanted, self.family.is_one_of_many
                )
                self.limits += [limit] if limit else []
                self.chains |= {factor: chains} if chains else {}
                return function, found
        # A determinant may hide that it is a polynomial, with fewer roots than are wanted.
        if want is not None and want > function.degree:
            other = factor.other_function(self.point)
            function = other if other and other.is_polynomial else function
        try:
            return function, search(function, want, self.start)
        except (NoAnswerError, LimitError):
            if (other := factor.other_function(self.point)) is None:
                raise
            return other, search(other, want, self.start)

    def _refine(
        self, function: Characteristic, factor: Factor, found: Found, want: int | None
    ) -> None:
        """Bring the discs that are wanted to the digits asked, and add them to the result."""
        zero_bits = log2(function.length_scale) - self.bits - ZERO_BITS
        goal = partial(self._goal, function, zero_bits)
        discs = sorted(found.discs, key=lambda disc: -float(disc.center.real))
        skipped: list[Disc] = []
        if want is not None and len(discs) > want:
            cut = min(disc.real.lower() for disc in discs[:want])
            skipped = [disc for disc in discs[want:] if disc.real < cut]
            discs = [disc for disc in discs if not disc.real < cut]
        leaves = refine_all(function, discs, goal)
        needed = min([self.start or 0, *(float(leaf.center.real) for leaf in leaves)])
        line = max(found.line, function.trusted_from(needed))
        self.line = max([self.line, line, *(float_above(disc.real) for disc in skipped)])
        guesses = [complex(disc.center) for disc in skipped] + found.others[:_MAX_OTHERS].tolist()
        self.counted[factor] = found.line
        self.others += [(guess, factor) for guess in guesses]
        for leaf in leaves:
            own = leaf.center, leaf.multiplicity
            leaf = leaf._replace(multiplicity=leaf.multiplicity * factor.power)
            for copy in (leaf, leaf.mirror()) if factor.mirrored else (leaf,):
                self.roots.append(Root(copy, factor, function, zero_bits, *own))

    def _goal(self, function: Characteristic, zero_bits: float, disc: Disc) -> float:
        """Each part gets the bits asked. One that may be 0 is pursued ever faster to zero_bits."""
        size = log2_size(disc.radius)
        parts = [disc.center.real]
        if not (function.real and disc.center.imag.is_zero()):
            parts.append(disc.center.imag)
        gain = max(self.bits, _LEAST_GAIN, log2(function.length_scale) - size)
        target, undecided = inf, max(size - gain, zero_bits)
        for part in map(log2_size, parts):
            target = min(target, part - self.bits if part > size + 1 else undecided)
        if self.region and self.region.may_cut(disc):
            target = min(target, undecided)
        return target + (function.floats.spare_bits if disc.multiplicity == 1 else 0)

    def _ordered(self) -> list[Root]:
        factors = self.family.factors
        return ordered(self.roots, len(factors) + len(self.family.fixed) > 1 or factors[0].mirrored)
