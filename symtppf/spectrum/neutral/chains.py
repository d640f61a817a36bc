"""What is known about the chains of one neutral function, worked out as it is needed."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from math import inf

from flint import arb

from symtppf._cached import cached_property
from symtppf.arithmetic.ball_tools import float_above
from symtppf.arithmetic.precision import GUARD_BITS, LOW_BITS, precision, rung
from symtppf.spectrum.function.quasi_polynomial import QuasiPolynomial
from symtppf.spectrum.neutral.branches import Branches, Reach, branches_of
from symtppf.spectrum.neutral.difference import Bounds, Difference
from symtppf.spectrum.neutral.heights import height_by_polynomials
from symtppf.spectrum.neutral.lattice import lattice_of_delays


def difference_of(function: QuasiPolynomial) -> Difference:
    """The difference part of a neutral function."""
    assert function.leading
    indices, delays, _ = function.leading
    lattice = lattice_of_delays(tuple(delays[index] for index in indices))
    return Difference(function.terms, indices, function.degree, function.real, lattice)


@dataclass(frozen=True, eq=False)
class Chains:
    """The chains of ``function``.

    Attributes:
        factored: Gives the factors of its difference part, or none if it has no others.
        deep_bits: What cannot be told from 0 at this many bits counts as 0.
    """

    function: QuasiPolynomial
    factored: Callable[[], list[QuasiPolynomial]]
    deep_bits: int

    @cached_property
    def difference(self) -> Difference:
        return difference_of(self.function)

    @cached_property
    def _factors(self) -> list[tuple[Difference, bool]]:
        """Each with whether its limit needs a zero to confirm it.

        Delays that are parameters are taken as unrelated, as they are at almost all values.
        """
        functions = [] if self.difference.lattice.is_free else self.factored()
        pairs = [(difference_of(f), f) for f in functions] or [(self.difference, self.function)]
        factors = []
        for part, function in pairs:
            assert function.leading
            varies = any(function.leading.delays[index].free_symbols for index in part.indices)
            is_sure = part.lattice.is_complete and (part.lattice.rank == 1 or varies)
            factors.append((part, not is_sure))
        return factors

    def essential(self, bits: int) -> Bounds:
        """The largest real part that a chain tends to, within about 2^−bits length scales."""
        with precision(rung(bits + GUARD_BITS)):
            parts = [(part.limit(), part, is_unsure) for part, is_unsure in self._factors]
            return Bounds.largest(
                [
                    limit._replace(lower=part.reached(bits)) if is_unsure else limit
                    for limit, part, is_unsure in parts
                ]
            )

    def limit(self) -> Bounds:
        """The same at the current precision, if delays without a known relation have none."""
        return Bounds.largest([part.limit() for part, _ in self._factors])

    @cached_property
    def rough(self) -> tuple[float, float]:
        """Doubles on either side of the `limit`."""
        with precision(LOW_BITS):
            lower, upper = self.limit()
            return -float_above(-lower), float_above(upper)

    def bound_below(self, line: float) -> float:
        """An upper bound on the limit. The quick one is taken if it is left of ``line``."""
        ceiling = self.difference.ceiling
        return ceiling if ceiling < line else self.rough[1]

    def height(self, line: float, enough: float = 0) -> float:
        """A height above which no root has Re s ≥ ``line``, which is right of the limit; or inf.

        Ever sharper and dearer bounds are tried, until one is at most ``enough``.
        """
        with precision(LOW_BITS):
            terms = self.function.terms()
            best = _as_height(terms.root_bound(line))
            if best > enough and self._is_all_leading and line > self.difference.ceiling:
                best = min(
                    best, height_by_polynomials(terms, arb(line), self.function.length_scale)
                )
            if best > enough and not self.difference.lattice.is_free:
                best = min(best, _as_height(terms.root_bound(line, self.difference.least(line))))
        return min(best, self.height_beside(arb(line))) if best > enough else best

    def height_beside(self, line: arb) -> float:
        """A height above which no root is right of ``line``, however near the limit; or inf."""
        if not self.branches:
            return inf
        with precision(self._deep_precision):
            if not all(line > part.zero.real for part in self.branches.parts):
                return inf
            return self.branches.reach(line).height

    def reach(self, enough: float = 0) -> Reach:
        """The same at the limit itself."""
        best = Reach(inf, False)
        if self.function.degree == 0:
            return Reach(0, self.difference.lattice.rank == 1)
        if self._is_all_leading and self.difference.lattice.is_free:
            with precision(LOW_BITS):
                line, scale = self.difference.triangle_limit(), self.function.length_scale
                best = Reach(height_by_polynomials(self.function.terms(), line, scale), False)
        if best.height > enough and self.branches:
            best = min(best, self._reach_of_branches)
        return best

    @property
    def may_touch(self) -> bool:
        """Whether a root above the `reach` may lie on the limit, although none is known to.

        With free phases and real weights, such a root of a difference equation has every ω hₖ a
        multiple of π. Unless ω is 0, the ratios of the delays are then rational.
        """
        difference, leading = self.difference, self.function.leading
        if self.function.degree > 0 or difference.lattice.rank == 1:
            return False
        assert leading
        ratios = (first / second for first, second in combinations(leading.delays[1:], 2))
        is_irrational = any(ratio.is_rational is False for ratio in ratios)
        return not (difference.lattice.is_free and difference.real and is_irrational)

    @property
    def _is_all_leading(self) -> bool:
        assert self.function.leading
        return len(self.function.leading.terms) == len(self.function.leading.delays) - 1

    @property
    def _deep_precision(self) -> int:
        # The roots that start several branches are found to three quarters of the bits.
        return rung(3 * self.deep_bits // 2)

    @cached_property
    def branches(self) -> Branches | None:
        """The rightmost chains as power series, if they have such."""
        assert self.function.leading
        lattice = lattice_of_delays(self.function.leading.delays[1:])
        if lattice.rank > 1 or self.function.degree == 0:
            return None
        with precision(self._deep_precision):
            return branches_of(self.function, self.difference, lattice)

    @cached_property
    def _reach_of_branches(self) -> Reach:
        assert self.branches
        with precision(self._deep_precision):
            line = arb.neg_inf()
            for part in self.branches.parts:
                line = line.max(part.zero.real) if line.is_finite() else part.zero.real
            return self.branches.reach(line)


def _as_height(ball: arb) -> float:
    return float_above(ball) if ball.is_finite() else inf
