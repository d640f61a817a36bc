"""Characteristic functions written out as c(s) = Σ pₖ(s) exp(−s hₖ)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from flint import acb, acb_poly, arb

from symtppf._cached import cached_property
from symtppf.errors import NoAnswerError
from symtppf.kernels.bounded import Bounded
from symtppf.kernels.kernel import rung
from symtppf.model.precision import (
    current_bits,
    exact_complex_ball,
    mp_context,
    precision,
    raw,
)
from symtppf.spectrum.characteristic import Characteristic, Guesses, square
from symtppf.spectrum.guessing import census, central_guesses, chain_guesses
from symtppf.spectrum.table import Table
from symtppf.spectrum.winding import UNDECIDED, count_right

_ZERO = acb(0)
_VANISHING_BITS = 4096
_MAX_GUARD_BITS = 1 << 15


class Terms(NamedTuple):
    """The delays hₖ and polynomials pₖ. The first term is the undelayed one."""

    delays: list[arb]
    polynomials: list[acb_poly]

    def taylor(self, center: acb, order: int) -> list[acb]:
        """Taylor coefficients 0 to ``order`` at ``center``."""
        return expand(self.polynomials, self.waves(center, order), center, order)

    def remainder(self, center: acb, radius: arb, order: int) -> arb:
        """A bound on Taylor coefficient ``order`` + 1 over the disc."""
        return self.taylor(square(center, radius), order + 1)[-1].abs_upper()

    def bound(self, degree: int, line: arb) -> arb:
        """Fujiwara's bound: beyond it sⁿ outweighs all other terms, wherever Re s ≥ line."""
        growth = [(-line * delay).exp() for delay in self.delays]
        bound = arb(0)
        for power in range(degree):
            pairs = zip(self.polynomials, growth, strict=True)
            size = sum((abs(p[power]) * factor for p, factor in pairs), arb(0)).abs_upper()
            bound = bound.max(size if size.is_zero() else size.root(degree - power))
        return (2 * bound).abs_upper()

    def waves(self, center: acb, order: int) -> list[acb_poly]:
        """The Taylor polynomials of exp(−s hₖ) at ``center``, for the delayed terms."""
        waves = []
        for delay in self.delays[1:]:
            series = [(-delay * center).exp()]
            for power in range(1, order + 1):
                series.append(series[-1] * delay / -power)
            waves.append(acb_poly(series))
        return waves


def expand(
    polynomials: list[acb_poly], waves: list[acb_poly], center: acb, order: int
) -> list[acb]:
    """Taylor coefficients 0 to ``order`` of p₀ + Σ pₖ waveₖ at ``center``."""
    shift = acb_poly([center, 1])
    total = polynomials[0](shift)
    for polynomial, wave in zip(polynomials[1:], waves, strict=True):
        total += polynomial(shift).truncate(order + 1) * wave
    coefficients = total.coeffs()[: order + 1]
    return coefficients + [_ZERO] * (order + 1 - len(coefficients))


class QuasiPolynomial(Characteristic):
    """The function whose `Terms`, at the current precision, ``source`` returns.

    Unless ``proving``, a delayed term that cannot be told from 0 in 4096 bits is left out.
    """

    def __init__(
        self, source: Callable[[], Terms], degree: int, real: bool, proving: bool = False
    ) -> None:
        self.degree, self.real = degree, real
        self._source, self._proving = source, proving
        self._guard = 0
        self._vanishing: set[int] = set()
        self._terms: dict[int, Terms] = {}

    def terms(self) -> Terms:
        """The terms, with the guard bits that their own computation has been seen to need."""
        bits = rung(current_bits() + self._guard)
        if bits not in self._terms:
            with precision(bits):
                terms = self._source()
            if self._vanishing:
                kept = [k for k in range(len(terms.delays)) if k not in self._vanishing]
                terms = Terms([terms.delays[k] for k in kept], [terms.polynomials[k] for k in kept])
            self._terms[bits] = terms
        return self._terms[bits]

    @cached_property
    def table(self) -> Table:
        """The function as one row, accurate to the last bit if the data are."""
        with precision(128):
            table, previous = self._tabulate(), np.inf
            while not table.valid[0] or 1e-18 < table.errors.max() < previous / 2:
                if self._guard > _MAX_GUARD_BITS:
                    raise NoAnswerError(
                        "the characteristic function is undefined here, or its coefficients pass "
                        "1e300; check the parameters, or measure time in other units"
                    )
                previous = table.errors.max() if table.valid[0] else np.inf
                self._guard = 2 * self._guard + 128
                table = self._tabulate()
            if not self._proving and _doubtful(self.terms()):
                with precision(_VANISHING_BITS + self._guard):
                    self._vanishing = _doubtful(self._source())
                self._terms.clear()
                table = self._tabulate()
        return table

    def trusted_from(self, needed: float) -> float:
        """A line left of ``needed``, right of which the terms that are left out do not matter."""
        if not self._vanishing:
            return -np.inf
        with precision(128):
            delays, polynomials = self._source()
        hidden = [k for k in self._vanishing if polynomials[k].length()]
        if not (longest := max((float(delays[k]) for k in hidden), default=0)):
            return -np.inf
        # With this many bits, exp(−s h) makes up for under a third of those that vanish.
        bits = int(max(_VANISHING_BITS, min(-5.5 * needed * longest, 1e18)))
        if bits > _VANISHING_BITS:
            with precision(min(bits, _MAX_GUARD_BITS << 3)):
                if bits > current_bits() or not self._vanishing <= _doubtful(self._source()):
                    raise NoAnswerError(
                        f"a delayed term is too small to be told from zero, and the roots near "
                        f"Re s = {needed:.6g} depend on it; write the entries more simply"
                    )
        return -bits / 5 / longest

    def calibrate(self) -> None:
        _ = self.table

    def _tabulate(self) -> Table:
        delays, polynomials = self.terms()
        balls = [p[power] for p in polynomials for power in range(self.degree + 1)]
        both = Bounded.from_balls([*balls, *map(acb, delays)])
        rows = both[: len(balls)].arrange(lambda flat: flat.reshape(1, len(delays), -1))
        return Table.build(rows, both[None, len(balls) :], self.real)

    @cached_property
    def reach(self) -> float:
        return float(self.table.reach[0] * self.table.unit[0])

    @cached_property
    def finite(self) -> bool:
        with precision(128):
            return not self.table.longest[0] and all(d.is_zero() for d in self.terms().delays)

    def taylor(self, center: acb, order: int) -> list[acb]:
        return self.terms().taylor(center, order)

    def remainder(self, center: acb, radius: arb, order: int) -> arb:
        return self.terms().remainder(center, radius, order)

    def bound(self, line: float) -> arb:
        return self.terms().bound(self.degree, arb(line))

    def bearings(self, start: acb, end: acb) -> tuple[arb, arb] | None:
        center, half = (start + end) / 2, (end - start) / 2
        radius = half.abs_upper()
        delays, polynomials = self.terms()
        shift = acb_poly([center, 1])
        shifted = [polynomial(shift).coeffs() for polynomial in polynomials]
        leftmost = start.real.min(end.real)
        rest = arb(0)
        for delay, coefficients in zip(delays[1:], shifted[1:], strict=True):
            rest += majorant(coefficients, radius) * (-delay * leftmost).exp()
        angle = _bearing(shifted[0], rest, half)
        if angle is None:
            order = min(self.degree + 3, 24)
            rest = self.remainder(center, radius, order) * radius ** (order + 1)
            angle = _bearing(self.taylor(center, order), rest, half)
        return None if angle is None else (angle, angle)

    def guesses(self, line: float | None, effort: int) -> Guesses:
        table = self.table
        unit = table.unit[0]
        with np.errstate(all="ignore"):
            if line is None or not table.longest[0]:
                points, settled = central_guesses(table)
            else:
                points, settled = chain_guesses(table, line / unit, effort)
        return Guesses(points * unit, settled)

    def census(self, line: float) -> float:
        return census(self.table, line / self.table.unit[0]) if self.table.longest[0] else 0

    def quick_count(self, line: float, budget: int) -> int | None:
        count = int(count_right(self.table, line / self.table.unit, budget)[0])
        return None if count == UNDECIDED else count

    def polish(self, start: acb, known_bits: int, bits: int) -> acb:
        """Newton's method in mpmath, at a precision that doubles with the accuracy."""
        ladder = [bits // 2 + 32]
        while ladder[-1] > max(2 * known_bits, 160):
            ladder.append(ladder[-1] // 2 + 32)
        context = mp_context(bits)

        def number(ball: acb) -> object:
            return context.make_mpc((raw(ball.real), raw(ball.imag)))

        delays, polynomials = self.terms()
        terms = [
            (context.make_mpf(raw(delay)), [number(c) for c in reversed(polynomial.coeffs())])
            for delay, polynomial in zip(delays, polynomials, strict=True)
        ]
        s = context.mpc(number(start))
        for context.prec in reversed(ladder):
            value = slope = context.zero
            for delay, coefficients in terms:
                p, derivative = context.polyval(coefficients or [0], s, derivative=True)
                wave = context.exp(-delay * s) if delay else 1
                value, slope = value + p * wave, slope + (derivative - delay * p) * wave
            s -= value / slope if slope else 0
        return exact_complex_ball(s)


def _doubtful(terms: Terms) -> set[int]:
    """The delayed terms that may be zero."""
    polynomials = enumerate(terms.polynomials)
    return {k for k, p in polynomials if all(c.contains(0) for c in p.coeffs())}


def majorant(coefficients: list[acb], radius: arb) -> arb:
    """Σ |aⱼ| radiusʲ."""
    total = arb(0)
    for coefficient in reversed(coefficients):
        total = total * radius + abs(coefficient)
    return total


def _bearing(taylor: list[acb], rest: arb, half: acb) -> arb | None:
    """The angle of a₀, if the polynomial plus anything up to ``rest`` stays on its side of 0."""
    value, radius = taylor[0].mid(), half.abs_upper()
    loss = rest + abs(taylor[0] - value) + majorant(taylor[2:], radius) * radius * radius
    if not abs((taylor[1] * half / value).real) + loss / abs(value) < 1:
        return None
    return value.arg()
