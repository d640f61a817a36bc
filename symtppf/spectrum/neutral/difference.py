"""The terms of the highest degree, D(s) = 1 + Σ aₖ exp(−s hₖ). Chains tend to its zeros."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, reduce
from math import inf, log2, pi
from typing import NamedTuple

import numpy as np
from flint import acb, acb_mat, acb_poly, arb

from symtppf._cached import cached_property
from symtppf.arithmetic.ball_tools import float_above, log2_size
from symtppf.arithmetic.precision import GUARD_BITS, LOW_BITS, current_bits, precision, rung
from symtppf.errors import LimitError, NoAnswerError
from symtppf.spectrum.discs.disc import Disc
from symtppf.spectrum.discs.isolate import isolate
from symtppf.spectrum.discs.refine import refine
from symtppf.spectrum.estimators import quasi_polynomial
from symtppf.spectrum.function.quasi_polynomial import QuasiPolynomial, QuasiTerms
from symtppf.spectrum.neutral.lattice import Lattice, frequency_with
from symtppf.spectrum.neutral.strip import search_strip
from symtppf.spectrum.neutral.summit import Conditions, Summit, summit
from symtppf.spectrum.neutral.torus import Cells, least_size
from symtppf.spectrum.search import Found

# Newton's method on a convex function, from the side that never overshoots, needs no more steps.
_MAX_STEPS = 200
# With more phases than this, no search of the torus ends.
_MAX_RANK = 8
# A reduced basis with this many bits in its largest entry, times its rank, takes seconds.
_MAX_LATTICE_BITS = 500_000
# Up to this degree, all roots of a polynomial are quicker to find than the rightmost by a search.
_MAX_DENSE_DEGREE = 16
# They may lose this many of the guard bits.
_ROOT_LOSS = GUARD_BITS // 2


class Bounds(NamedTuple):
    """Exact ends of an interval. Either may be infinite."""

    lower: arb
    upper: arb

    @classmethod
    def of(cls, ball: arb) -> "Bounds":
        return cls(ball.lower(), ball.upper())

    def ball(self) -> arb:
        """A ball that holds the interval."""
        return self.lower if self.lower == self.upper else self.lower.union(self.upper)

    @classmethod
    def largest(cls, parts: "list[Bounds]") -> "Bounds":
        """Bounds on the largest of several numbers; −∞ if there is none."""
        least = arb.neg_inf()
        lower = max((part.lower for part in parts), default=least)
        return cls(lower, max((part.upper for part in parts), default=least))


@dataclass(frozen=True, eq=False)
class Difference:
    """The terms ``indices`` of ``whole``, cut to the power ``degree``, with the delays' lattice."""

    whole: Callable[[], QuasiTerms]
    indices: tuple[int, ...]
    degree: int
    real: bool
    lattice: Lattice

    def terms(self) -> tuple[list[acb], list[arb]]:
        """The aₖ and the hₖ at the current precision."""
        delays, polynomials = self.whole()
        weights = [polynomials[index][self.degree] for index in self.indices]
        return weights, [delays[index] for index in self.indices]

    @cached_property
    def function(self) -> QuasiPolynomial:
        def terms() -> QuasiTerms:
            weights, delays = self.terms()
            return QuasiTerms([arb(0), *delays], [acb_poly([a]) for a in (1, *weights)])

        return quasi_polynomial(terms, 0, self.real, whole=True)

    def triangle_limit(self) -> arb:
        """The c with Σ |aₖ| exp(−c hₖ) = 1. No zero lies right of it, whatever the phases."""
        weights, delays = self.terms()
        pairs = [(abs(weight).log(), delay) for weight, delay in zip(weights, delays, strict=True)]
        if len(pairs) == 1:
            return pairs[0][0] / pairs[0][1]
        line = max((size / delay).mid() for size, delay in pairs)
        for _ in range(_MAX_STEPS):
            shares = [(size - line * delay).exp() for size, delay in pairs]
            total = sum(shares, arb(0))
            if (excess := total.log()).contains(0):
                break
            slope = sum((a * h for a, h in zip(shares, delays, strict=True)), arb(0)) / total
            line = (line + excess / slope).mid()
        # The logarithm of the sum falls at least as fast as the shortest delay makes it.
        return line + arb(0, abs(excess) / min(delay.lower() for delay in delays))

    @cached_property
    def ceiling(self) -> float:
        """A double right of the `triangle_limit`."""
        with precision(LOW_BITS):
            return float_above(self.triangle_limit())

    @cached_property
    def floor(self) -> float:
        """A line left of the mean real part of the zeros, which Jensen's formula gives."""
        with precision(LOW_BITS):
            weight, delay = max(zip(*self.terms(), strict=True), key=lambda term: float(term[1]))
            return float((abs(weight).log() - arb(1) / 2) / delay)

    def limit(self) -> Bounds:
        """The largest real part of a zero, over all the phases that the lattice allows."""
        if self.lattice.is_free:
            return Bounds.of(self.triangle_limit())
        if self.lattice.rank > 1:
            return self._limit_on_torus()[0]
        if (limit := self._limit_of_polynomial()) is not None:
            return limit
        try:
            return Bounds.largest([Bounds.of(disc.real) for disc in self.sharp(self._first.discs)])
        except (NoAnswerError, LimitError):
            return Bounds(arb(self.floor), arb(self.ceiling))

    def reached(self, bits: int) -> arb:
        """A lower bound on the real part of some zero of D itself, about 2^−bits from the limit.

        It rests on no claim that delays are unrelated: the zero is found, however high it lies.
        """
        rank, bits = self.lattice.rank, bits + GUARD_BITS // 2
        if bits * rank**2 > _MAX_LATTICE_BITS:
            return arb.neg_inf()
        with precision(rung(bits * (rank + 1) + LOW_BITS)):
            weights, delays = self.terms()
            if self.lattice.is_free:
                line = self.triangle_limit()
                phases = [acb(-weight.mid()).arg() for weight in weights]
            else:
                (line, _), phases = self._limit_on_torus()
            if not phases:
                return arb.neg_inf()
            start = acb(line, frequency_with(self.lattice.base(delays), phases, bits)).mid()
            disc = isolate(self.function, start, bits=current_bits())
            goal = log2(self.function.length_scale) - bits
            discs = refine(self.function, disc, lambda _: goal) if disc else []
            return max((disc.real.lower() for disc in discs), default=arb.neg_inf())

    def least(self, line: float) -> float:
        """A lower bound on |D| along Re s = line; 0 if none was found."""
        return least_size(self._cells(line, 0)) if self.lattice.rank <= _MAX_RANK else 0

    def zeros(self, period: float, want: int, floor: float) -> Found:
        """The rightmost zeros within half a ``period`` of the real axis, or a little more."""
        with precision(LOW_BITS):
            return search_strip(self.function, floor, period / 2 + self.function.length_scale, want)

    def sharp(self, discs: list[Disc]) -> list[Disc]:
        """The same zeros at the current precision."""
        goal = log2(self.function.length_scale) - current_bits() + GUARD_BITS // 2
        return [leaf for disc in discs for leaf in refine(self.function, disc, lambda _: goal)]

    @cached_property
    def _first(self) -> Found:
        """With one base delay, the zeros repeat, and the rightmost of one period are the limit."""
        (base,) = self.lattice.base(self.terms()[1])
        found = self.zeros(2 * pi / float(base), 1, self.floor)
        top = max(disc.real.lower() for disc in found.discs)
        upper = (disc for disc in found.discs if not (self.real and disc.center.imag < 0))
        return found._replace(discs=[disc for disc in upper if not disc.real < top])

    def _limit_of_polynomial(self) -> Bounds | None:
        """With one base delay b, D is a polynomial in exp(−s b). None if its roots do not do."""
        powers = [power for (power,) in self.lattice.powers]
        if max(powers) > _MAX_DENSE_DEGREE:
            return None
        weights, delays = self.terms()
        coefficients = [acb(1), *[acb(0)] * max(powers)]
        for power, weight in zip(powers, weights, strict=True):
            coefficients[power] += weight
        bits = current_bits()
        try:
            roots = simple_roots(acb_poly(coefficients[::-1]), bits - _ROOT_LOSS)
        except ValueError:  # They are multiple or close, or the weights have lost bits.
            return None
        size = reduce(arb.max, map(abs, roots))
        if size.rel_accuracy_bits() < bits - _ROOT_LOSS - 4:
            return None
        return Bounds.of(size.log() * powers[0] / delays[0])

    def _weights_at(self, line: float) -> list[acb]:
        return [a * (-delay * line).exp() for a, delay in zip(*self.terms(), strict=True)]

    def _cells(self, line: float, depth: float) -> Cells:
        with precision(LOW_BITS):
            weights, delays = map(complex, self._weights_at(line)), map(float, self.terms()[1])
            columns = np.array(list(weights)), np.array(list(delays))
        return Cells.covering(*columns, np.array(self.lattice.powers), depth)

    @cached_property
    def length_scale(self) -> float:
        """The inverse of its longest delay. It is the unit of c in the cells."""
        with precision(LOW_BITS):
            return 1 / max(map(float, self.terms()[1]))

    @cached_property
    def _summit(self) -> Summit:
        if self.lattice.rank > _MAX_RANK:
            return Summit([], 0)

        @lru_cache(maxsize=2)
        def terms(bits: int) -> tuple[list[acb], acb_mat]:
            pairs = zip(self.terms()[1], self.lattice.powers, strict=True)
            rates = [[-h * self.length_scale, *(acb(0, -m) for m in powers)] for h, powers in pairs]
            return self._weights_at(self.ceiling), acb_mat(rates)

        with precision(LOW_BITS):
            sizes = list(map(log2_size, self.lattice.base(self.terms()[1])))
            conditions = Conditions(lambda: terms(current_bits()), 1 + int(np.argmax(sizes)))
            depth = (self.ceiling - self.floor) / self.length_scale
            return summit(self._cells(self.ceiling, depth), conditions)

    def _limit_on_torus(self) -> tuple[Bounds, list[arb]]:
        """The limit, and the phases of the rightmost zero that is known."""
        points, ceiling = self._summit
        balls = sorted((point.ball() for point in points), key=lambda ball: -ball[0].mid())
        parts = [Bounds.of(self.ceiling + ball[0] * self.length_scale) for ball in balls]
        if ceiling > -inf:
            parts.append(
                Bounds(arb.neg_inf(), (self.ceiling + arb(ceiling) * self.length_scale).upper())
            )
        return Bounds.largest(parts), balls[0][1:] if balls else []


def simple_roots(polynomial: acb_poly, bits: int) -> list[acb]:
    """Its roots to that many bits of their bound. ValueError unless they can be told apart."""
    # FLINT doubles its precision from 32 bits on, and gives up once that passes the limit.
    return polynomial.roots(tol=polynomial.root_bound() * arb((1, -bits)), maxprec=4 * bits)
