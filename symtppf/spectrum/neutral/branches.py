"""The rightmost chains of a function with commensurate delays, as power series in w = 1/s.

Divided by sⁿ the function is G(s, w) = Σ wʲ Dⱼ(s), where D₀ is the difference part and each Dⱼ is
periodic. Near a zero σ of D₀, the zeros of G(·, w) are σ + w v(w) for some analytic v. The real
part of w v(w) says from which side the chain approaches σ, or that it lies on the line.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import factorial, inf, pi
from typing import NamedTuple

import flint
from flint import acb, acb_poly, acb_series, arb, arb_poly

from symtppf.arithmetic.ball_tools import float_above, majorant
from symtppf.arithmetic.precision import LOW_BITS, current_bits, precision
from symtppf.errors import LimitError, NoAnswerError
from symtppf.spectrum.discs.disc import Disc
from symtppf.spectrum.function.quasi_polynomial import QuasiPolynomial, QuasiTerms
from symtppf.spectrum.neutral.difference import Difference, simple_roots
from symtppf.spectrum.neutral.heights import positive_beyond
from symtppf.spectrum.neutral.lattice import Lattice

# So many zeros of one period are looked at, for the widest gap between their real parts.
_ZEROS = 12
# If there are fewer, the gap goes on for this many length scales, since |D₀| grows with it.
_DEPTH = 10
# Each series takes about a millisecond, so past this many a taller search is the better way.
_MAX_BRANCHES = 400
# The terms of a series that are tried in turn. The last take about a second.
_ORDERS = (4, 12, 28, 64)
# More terms are taken while the bound on the rest makes the height this many times as large.
# Chains that share a zero come so close together that doubles soon fail, so they get less room.
_LOOSE, _LOOSE_IF_SHARED = 16, 1.5
# The radius in w is halved this often at most, from the length scale's inverse.
_HALVINGS = 60
# So many powers of w are bounded as they are, for at a multiple zero their terms nearly cancel.
_EXPLICIT_POWERS = 4
# Zeros whose real parts differ by less than this many length scales have no usable gap.
_NARROW = 1e-9


class Reach(NamedTuple):
    """Above ``height`` no root lies right of some line. None lies on it, unless ``on_line``."""

    height: float
    on_line: bool


@dataclass(frozen=True, eq=False)
class Branch:
    """The zeros ``zero`` + w v(w), for the v that starts at ``start``.

    Attributes:
        slope: The derivative there of the polynomial whose root v(0) is.
        radius: Up to this |w|, v is analytic and |v| is at most ``size``.
    """

    terms: QuasiTerms
    zero: acb
    multiplicity: int
    start: acb
    slope: acb
    radius: arb
    size: arb

    @lru_cache(maxsize=_MAX_BRANCHES)  # noqa: B019
    def offset(self, order: int) -> acb_poly:
        """w v(w) up to that power. Each new coefficient cancels the lowest one left in G."""
        degree, coefficients = self.terms.polynomials[0].degree(), [acb(0), self.start]
        with precision(current_bits()):
            for power in range(self.multiplicity + 1, self.multiplicity + order):
                flint.ctx.cap = power + 1
                place, total = self.zero + acb_series(coefficients), acb_series([])
                for delay, polynomial in zip(*self.terms, strict=True):
                    turned = acb_series([polynomial[degree - j] for j in range(degree + 1)])
                    total += turned * (place * -delay).exp()
                coefficients.append(-total[power] / self.slope)
        return acb_poly(coefficients)

    @property
    def _is_constant(self) -> bool:
        """Whether v is 0, because all Dⱼ share the zero. The function then has a hidden factor."""
        pairs = zip(*self.terms, strict=True)
        total = sum((p * (-delay * self.zero).exp() for delay, p in pairs), acb_poly())
        return self.start.contains(0) and all(part.contains(0) for part in total.coeffs())

    def reach(self, line: arb, whole_order: int) -> Reach:
        """For a line not left of its zero. A series that is 0 to ``whole_order`` stays 0."""
        gap = _or_zero(line - self.zero.real)
        radius = 1 / (1 / self.radius + abs(line))  # The same bounds hold in t = 1/Im s up to here.
        least, height = float_above(2 / radius), inf
        if self._is_constant:
            return Reach(least, gap.is_zero())
        for order in _ORDERS:
            # On the line, w = t/(i + line·t).
            w = acb_poly([0, *(acb(0, -1) * acb(0, line) ** power for power in range(order))])
            series = acb_poly()
            for coefficient in self.offset(order).coeffs()[::-1]:
                series = (series * w).truncate(order + 1) + coefficient
            margin = [gap, *(_or_zero(-series[power].real) for power in range(1, order + 1))]
            if on_line := all(coefficient.is_zero() for coefficient in margin):
                if order >= whole_order:
                    return Reach(least, True)
                if whole_order > _ORDERS[-1] and order > _ORDERS[0]:
                    break
                continue
            # By Cauchy's estimate, for |t| up to half the radius. The last 0 evens the degree.
            tail = 2 * self.radius * self.size / radius ** (order + 1)
            height = min(height, positive_beyond([arb(0), arb(0, tail), *margin[::-1]]))
            loose = _LOOSE if self.multiplicity == 1 else _LOOSE_IF_SHARED
            if height <= loose * max(least, positive_beyond(margin[::-1])):
                break
        return Reach(max(height, least), on_line)


class Branches(NamedTuple):
    """Above ``height``, every root right of the difference part's limit is on one of the ``parts``.

    ``whole_order`` is Bézout's bound on how closely a chain can touch a line that it is not on.
    """

    parts: list[Branch]
    height: float
    whole_order: int

    def reach(self, line: arb) -> Reach:
        height, on_line = self.height, False
        for part in self.parts:
            own = part.reach(line, self.whole_order)
            height, on_line = max(height, own.height), on_line or own.on_line
            if height == inf:
                break
        return Reach(height, on_line)


def branches_of(
    function: QuasiPolynomial, difference: Difference, lattice: Lattice
) -> Branches | None:
    """At the current precision, where what may be 0 is. None if the chains have no such series.

    ``lattice`` is that of all the delays, and has one base delay.
    """
    terms = function.terms()
    (base,) = lattice.base(terms.delays[1:])
    if difference.lattice.base(difference.terms()[1])[0] > _MAX_BRANCHES * base:
        return None  # Each zero of D₀ has that many copies in a period.
    period = 2 * pi / float(base)
    try:
        line, discs = _leading_zeros(difference, period)
        if sum(disc.multiplicity for disc in discs) > _MAX_BRANCHES:
            return None
        discs = difference.sharp(discs)
    except (NoAnswerError, LimitError):
        return None
    # Above this height, G(·, w) has as many zeros right of the line as D₀, by Rouché's theorem.
    with precision(LOW_BITS):
        height = terms.root_bound(line, difference.least(line))
    parts: list[Branch] = []
    for disc in discs:
        # The branches stay right of the line, and apart from those of all other zeros.
        apart = [abs(disc.center - other.center) for other in discs if other is not disc]
        across = [abs(abs(disc.center.imag - other.center.imag) - period) for other in discs]
        sideways = [abs(disc.center.real - other.center.real) for other in discs]
        apart += [a.max(b) for a, b in zip(across, sideways, strict=True)]
        room = min(distance.lower() for distance in (disc.real - line, *apart)) / 3
        own = list(_branches_at(terms, disc, room, function.length_scale))
        if len(own) < disc.multiplicity:
            return None
        parts += own
    whole_order = 2 * function.degree * max(power for (power,) in lattice.powers)
    return Branches(parts, float_above(height), whole_order) if height.is_finite() else None


def _leading_zeros(difference: Difference, period: float) -> tuple[float, list[Disc]]:
    """A line in a wide gap, and the zeros of one period that lie right of it."""
    scale = difference.function.length_scale
    found = difference.zeros(period, _ZEROS, difference.floor - _DEPTH * scale)
    # The period is cut off the middle, where a real function often has zeros.
    shift = 0.37 * min(scale, period / 2)
    discs = [disc for disc in found.discs if abs(float(disc.center.imag) - shift) < period / 2]
    cuts = (abs(abs(float(disc.center.imag) - shift) - period / 2) for disc in found.discs)
    if min(cuts) < _NARROW * period:
        raise NoAnswerError("a zero lies where the period is cut")
    reals = sorted((float(disc.center.real) for disc in discs), reverse=True)
    upper, lower = max(pairwise([*reals, found.line]), key=lambda pair: pair[0] - pair[1])
    line = (upper + lower) / 2
    return line, [disc for disc in discs if disc.real > line]


def _branches_at(terms: QuasiTerms, disc: Disc, room: arb, length_scale: float) -> Iterator[Branch]:
    """The branches that start at a zero and stay within ``room`` of it, or some of them.

    For a zero of multiplicity m, Q(v, w) = G(σ + w v, w)/wᵐ must be analytic, and Q(v, 0) must
    have simple roots. Rouché's theorem then gives the radius up to which each stays apart.
    """
    zero, count, degree = disc.box, disc.multiplicity, terms.polynomials[0].degree()
    parts = [
        QuasiTerms(terms.delays, [acb_poly([p[degree - j]]) for p in terms.polynomials])
        for j in range(degree + 1)
    ]
    # The coefficient of wⁱ in G(σ + w v, w) is a polynomial in v.
    last = count + _EXPLICIT_POWERS
    rows = [[acb(0)] * (power + 1) for power in range(last + 1)]
    for j, part in enumerate(parts[: last + 1]):
        for power, coefficient in enumerate(part.taylor(zero, last - j)):
            rows[j + power][power] = coefficient
    if not all(coefficient.contains(0) for row in rows[:count] for coefficient in row):
        return
    lowest, *higher = rows[count:]
    polynomial, bits = acb_poly(lowest), 3 * current_bits() // 4
    try:
        starts = [-lowest[0] / lowest[1]] if count == 1 else simple_roots(polynomial, bits)
    except ValueError:
        return
    for start in starts:
        distances = [abs(start - other) for other in starts if other is not start]
        spread = min([abs(start).upper() + length_scale**2, *(d.lower() / 3 for d in distances)])
        least = abs(lowest[count]) * spread
        for distance in distances:
            least *= distance - spread
        size, radius = (abs(start) + spread).upper(), arb(1 / length_scale)
        shifted = (acb_poly(row)(acb_poly([start, 1])).coeffs() for row in higher)
        explicit = arb_poly([0, *(majorant(coefficients, spread) for coefficients in shifted)])
        for _ in range(_HALVINGS):
            radius /= 2
            is_near = radius * size < room and radius * radius * size < 1
            if is_near and explicit(radius) + _rest(parts, zero, count, radius, size) < least:
                slope = polynomial.derivative()(start)
                yield Branch(terms, zero, count, start, slope, radius, size)
                break


def _rest(parts: list[QuasiTerms], zero: acb, count: int, radius: arb, size: arb) -> arb:
    """A bound on Q past its explicit powers of w, for |w| ≤ ``radius`` and |v| ≤ ``size``."""
    with precision(LOW_BITS):
        reach, total = radius * size, arb(0)
        growths = [((reach - zero.real) * delay).exp() for delay in parts[0].delays]
        for j, (delays, constants) in enumerate(parts):
            # Dⱼ's Taylor series from this power on makes that rest.
            power = max(count + _EXPLICIT_POWERS - j + 1, 0)
            weights = zip(constants, growths, delays, strict=True)
            rest = sum(
                (abs(p[0]) * growth * (h * reach) ** power for p, growth, h in weights), arb(0)
            )
            total += rest / factorial(power) * radius ** (j - count)
        return total


def _or_zero(ball: arb) -> arb:
    return arb(0) if ball.is_finite() and ball.contains(0) else ball
