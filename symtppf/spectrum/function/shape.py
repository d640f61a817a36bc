"""Which terms and which powers of s a quasi-polynomial really has, at one point of its parameters.

That makes it retarded, neutral or advanced. The term with the shortest delay is made undelayed and
monic, which moves no root.
"""

from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp
from flint import acb, acb_poly, arb

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.model.computed import Values
from symtppf.spectrum.function.characteristic import Leading
from symtppf.spectrum.function.expansion import Spelling
from symtppf.spectrum.function.formula_expansion import identically_zero
from symtppf.spectrum.function.quasi_polynomial import VANISHING_BITS, QuasiTerms


@dataclass(frozen=True)
class Shape:
    """The terms of a ``spelling`` that are left, by their indices.

    Attributes:
        first: The terms with the shortest delay, whose sum has this ``degree``.
        later: Each other term, with the highest power of s that it may have.
        delays: The delay of each of those, less the shortest.
    """

    spelling: Spelling
    first: tuple[int, ...]
    degree: int
    later: tuple[tuple[int, int], ...]
    delays: tuple[sp.Expr, ...]

    @property
    def top(self) -> int:
        """The highest power of s in any term."""
        return max([self.degree, *(power for _, power in self.later)])

    @property
    def leading(self) -> Leading | None:
        """None if it is retarded."""
        tops = tuple(k for k, (_, power) in enumerate(self.later, 1) if power >= self.degree)
        return Leading(tops, (sp.S.Zero, *self.delays), self.top > self.degree) if tops else None

    def terms(self, values: Values) -> QuasiTerms:
        """The function at the current precision."""
        polynomials = self.spelling.polynomials(values)
        first = sum((polynomials[index] for index in self.first), acb_poly())
        scale = 1 / first[self.degree]
        monic = acb_poly([first[power] * scale for power in range(self.degree)] + [1])
        later = [polynomials[index].truncate(power + 1) * scale for index, power in self.later]
        delays = [to_ball(delay, values).real for delay in self.delays]
        return QuasiTerms([arb(0), *delays], [monic, *later])


def shape_of(spelling: Spelling, values: Callable[[], Values]) -> Shape:
    """The shape at the point that ``values`` encloses.

    What vanishes for all parameters has been removed exactly. What vanishes at this point only is
    taken to do so if `VANISHING_BITS` cannot tell it from 0.
    """
    for bits in (LOW_BITS, VANISHING_BITS):
        with precision(bits):
            shape, is_certain = _attempt(spelling, values())
        if is_certain:
            break
    if shape is None:
        raise identically_zero()
    return shape


def _attempt(spelling: Spelling, values: Values) -> tuple[Shape | None, bool]:
    """The shape if all that may be 0 is, and whether nothing was in doubt."""
    doubts = []

    def vanishes(ball: acb) -> bool:
        if not ball.is_finite():
            return False
        doubts.append(ball.contains(0) and not ball.is_zero())
        return bool(ball.contains(0))

    def degree_of(polynomial: acb_poly, least: int = 0) -> int:
        power = polynomial.degree()
        while power >= least and vanishes(polynomial[power]):
            power -= 1
        return power

    polynomials, delays = spelling.polynomials(values), spelling.delays
    left = list(range(len(polynomials)))
    while left:
        gaps = _beyond_shortest([delays[index] for index in left], values)
        pairs = list(zip(left, gaps, strict=True))
        first = tuple(index for index, gap in pairs if vanishes(to_ball(gap, values)))
        left = [index for index in left if index not in first]
        if (degree := degree_of(sum((polynomials[k] for k in first), acb_poly()))) >= 0:
            rest = [(k, degree_of(polynomials[k], degree), gap) for k, gap in pairs if k in left]
            rest = [term for term in rest if term[1] >= 0]
            later = tuple((index, power) for index, power, _ in rest)
            shape = Shape(spelling, first, degree, later, tuple(gap for *_, gap in rest))
            return shape, not any(doubts)
    return None, not any(doubts)


def _beyond_shortest(delays: list[sp.Expr], values: Values) -> list[sp.Expr]:
    """Each delay less the shortest. None is negative, so 0 is the shortest if it is among them."""
    if sp.S.Zero in delays:
        return delays
    shortest = delays[0]
    for delay in delays[1:]:
        if to_ball(delay - shortest, values).real < 0:
            shortest = delay
    return [delay - shortest for delay in delays]
