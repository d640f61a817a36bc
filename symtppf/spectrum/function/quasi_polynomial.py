"""A characteristic function written out as c(s) = Σ pₖ(s) exp(−s hₖ), in balls."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import factorial, inf
from typing import NamedTuple

from flint import acb, acb_poly, arb

from symtppf._cached import cached_property
from symtppf.arithmetic.ball_tools import majorant, square
from symtppf.arithmetic.precision import LOW_BITS, current_bits, precision, rung
from symtppf.errors import NoAnswerError
from symtppf.spectrum.function.characteristic import (
    Characteristic,
    Estimator,
    Leading,
    Rectangle,
)
from symtppf.spectrum.function.root_bound import root_bound_in_balls

# A delayed term that cannot be told from 0 at this precision is left out of a search. Structure,
# such as a nilpotent matrix with irrational entries, makes such terms, and balls never see it.
VANISHING_BITS = 4096
# Past this, looking again at such a term takes more than seconds.
_MAX_VANISHING_BITS = 1 << 18
# Left of the axis, exp(−s h) magnifies a term by 1.44 |Re s| h bits. With this many bits for each
# unit of |Re s| h, what was left out stays far below the terms that were kept.
_BITS_PER_DECAY = 5
# A longer Taylor polynomial costs more than the segments that it saves.
_MAX_SEGMENT_ORDER = 24
# Terms are computed with up to this many bits more than are needed so far.
_AHEAD_BITS = 512
_ZERO = acb(0)


class QuasiTerms(NamedTuple):
    """The delays hₖ and polynomials pₖ. The first is undelayed and monic."""

    delays: list[arb]
    polynomials: list[acb_poly]

    def taylor(self, center: acb, order: int) -> list[acb]:
        """Taylor coefficients 0 to ``order`` at ``center``."""
        if order > 2:
            return self.taylor_with(self.waves(center, order), center, order)
        # Newton's method and its discs need no more, and this is much quicker than a series.
        derivatives = []
        polynomial = self.polynomials[0]
        for power in range(order + 1):
            polynomial = polynomial.derivative() if power else polynomial
            derivatives.append(polynomial(center))
        for delay, polynomial in zip(self.delays[1:], self.polynomials[1:], strict=True):
            wave = (-delay * center).exp()
            for power in range(order + 1):
                # The derivative of p(s) exp(−s h) is (p′ − h p)(s) exp(−s h).
                polynomial = polynomial.derivative() - polynomial * delay if power else polynomial
                derivatives[power] += wave * polynomial(center)
        if order == 2:
            derivatives[2] /= 2
        return derivatives

    def waves(self, center: acb, order: int) -> list[acb_poly]:
        """The Taylor polynomials of exp(−s hₖ) at ``center``, for the delayed terms."""
        series = acb_poly([arb(1) / factorial(power) for power in range(order + 1)])
        return [
            series(acb_poly([0, -delay])) * (-delay * center).exp() for delay in self.delays[1:]
        ]

    def taylor_with(self, waves: list[acb_poly], center: acb, order: int) -> list[acb]:
        """`taylor`, given the `waves`."""
        shift = acb_poly([center, 1])
        total = self.polynomials[0](shift)
        for polynomial, wave in zip(self.polynomials[1:], waves, strict=True):
            total += polynomial(shift).truncate(order + 1) * wave
        coefficients = total.coeffs()[: order + 1]
        return coefficients + [_ZERO] * (order + 1 - len(coefficients))

    def root_bound(self, line: float | arb, least: float = 0) -> arb:
        """A bound on |s| for the roots with Re s ≥ line, which may be infinite.

        No term may have a higher degree than the first. The sum of all terms of that degree is at
        least sⁿ times what the triangle inequality leaves, or times ``least`` if that is known.
        """
        sizes = [arb(0)] * self.polynomials[0].length()
        for delay, polynomial in zip(*self, strict=True):
            growth = (-line * delay).exp()
            sizes = [size + abs(polynomial[j]) * growth for j, size in enumerate(sizes)]
        margin = (2 - sizes.pop()).max(least)
        if not margin > 0:
            return arb.pos_inf()
        return root_bound_in_balls([size / margin for size in sizes])

    def vanishing(self) -> frozenset[int]:
        """The indices of the terms that may be zero."""
        pairs = enumerate(self.polynomials)
        return frozenset(k for k, p in pairs if all(c.contains(0) for c in p.coeffs()))


@dataclass(frozen=True)
class TermSource:
    """Gives the terms at the current precision, and remembers them.

    Attributes:
        compute: Makes them anew.
        guard: The bits that ``compute`` loses.
        left_out: The indices of terms that vanish to `VANISHING_BITS`.
    """

    compute: Callable[[], QuasiTerms]
    guard: int = 0
    left_out: frozenset[int] = frozenset()
    _by_bits: dict[int, QuasiTerms] = field(default_factory=dict, init=False, compare=False)

    def __call__(self) -> QuasiTerms:
        bits = current_bits() + self.guard
        for known, terms in self._by_bits.items():
            if known >= bits:
                return terms
        # Up to some thousand bits, Python's overhead is most of the cost. And whoever comes back
        # for more bits is likely to come again.
        bits = rung(bits + (_AHEAD_BITS if self._by_bits else _AHEAD_BITS // 4))
        with precision(bits):
            terms = self.compute()
        if self.left_out:
            kept = [k for k in range(len(terms.delays)) if k not in self.left_out]
            terms = QuasiTerms(*([part[k] for k in kept] for part in terms))
        return self._by_bits.setdefault(bits, terms)


@dataclass(frozen=True, eq=False)
class QuasiPolynomial(Characteristic):
    """The function with these ``terms``."""

    terms: TermSource
    degree: int
    real: bool
    length_scale: float
    floats: Estimator
    leading: Leading | None = field(default=None, kw_only=True)
    box: Rectangle | None = field(default=None, kw_only=True)
    max_steps = 10**7  # Segments are cheap, so this is minutes of work.

    @cached_property
    def is_polynomial(self) -> bool:
        with precision(LOW_BITS):
            return all(delay.is_zero() for delay in self.terms().delays)

    def taylor(self, center: acb, order: int) -> list[acb]:
        return self.terms().taylor(center, order)

    def remainder(self, center: acb, radius: arb, order: int) -> arb:
        return self.terms().taylor(square(center, radius), order + 1)[-1].abs_upper()

    def root_bound(self, line: float) -> arb:
        return self.terms().root_bound(line)

    def bearings(self, start: acb, end: acb) -> tuple[arb, arb] | None:
        center, half = (start + end) / 2, (end - start) / 2
        radius = half.abs_upper()
        delays, polynomials = self.terms()
        shift = acb_poly([center, 1])
        shifted = [polynomial(shift).coeffs() for polynomial in polynomials]
        # Far from the origin the undelayed term outweighs the others, on a segment of any length.
        leftmost = start.real.min(end.real)
        rest = arb(0)
        for delay, coefficients in zip(delays[1:], shifted[1:], strict=True):
            rest += majorant(coefficients, radius) * (-delay * leftmost).exp()
        angle = _bearing([*shifted[0], _ZERO], rest, half)  # It may be a constant.
        if angle is None:
            order = min(self.degree + 3, _MAX_SEGMENT_ORDER)
            rest = self.remainder(center, radius, order) * radius ** (order + 1)
            angle = _bearing(self.taylor(center, order), rest, half)
        return None if angle is None else (angle, angle)

    def trusted_from(self, needed: float) -> float:
        if not (left_out := self.terms.left_out):
            return -inf
        with precision(LOW_BITS):
            delays, polynomials = self.terms.compute()
        hidden = (float(delays[k]) for k in left_out if polynomials[k].length())
        if not (longest := max(hidden, default=0)):
            return -inf
        bits = max(VANISHING_BITS, -(_BITS_PER_DECAY + 1) * needed * longest)
        if bits > VANISHING_BITS:
            with precision(int(min(bits, _MAX_VANISHING_BITS))):
                if bits > _MAX_VANISHING_BITS or not left_out <= self.terms.compute().vanishing():
                    raise NoAnswerError(
                        f"a delayed term is too small to be told from zero, and the roots near "
                        f"Re s = {needed:.6g} depend on it; write the entries more simply"
                    )
        return -bits / _BITS_PER_DECAY / longest


def _bearing(taylor: list[acb], rest: arb, half: acb) -> arb | None:
    """The angle of a₀, if the polynomial plus anything up to ``rest`` stays on its side of 0."""
    value, radius = taylor[0].mid(), half.abs_upper()
    loss = rest + abs(taylor[0] - value) + majorant(taylor[2:], radius) * radius * radius
    if not abs((taylor[1] * half / value).real) + loss / abs(value) < 1:
        return None
    return value.arg()
