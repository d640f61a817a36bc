"""What the root finder needs of a characteristic function: what is rigorous, and what is quick."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import sympy as sp
from flint import acb, arb

from symtppf.arithmetic.bounded import Array

# Right of the axis the delayed terms have died out, so the length scale grows with Re s. By this
# share of it, a step still changes a polynomial of modest degree by less than its own size.
FAR_RIGHT_SHARE = 1 / 64


class Guesses(NamedTuple):
    """Approximate roots; ``settled`` marks those on which Newton's method has converged."""

    points: Array
    settled: Array


class Rectangle(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    def from_line(self, line: float) -> "Rectangle":
        """The same heights from ``line`` on. It is empty if the line is past its right side."""
        return self._replace(left=line, right=max(self.right, line))


class Leading(NamedTuple):
    """What keeps Σ pₖ(s) exp(−s hₖ) from being retarded.

    Attributes:
        terms: The k > 0 for which pₖ has the degree of p₀, or a higher one.
        delays: Every hₖ as a formula, which shows the rational relations among them.
        is_advanced: Whether some degree is higher.
    """

    terms: tuple[int, ...]
    delays: tuple[sp.Expr, ...]
    is_advanced: bool


class Estimator(ABC):
    """The work on one function that floating point does. No proof rests on it.

    Attributes:
        spare_bits: How many of a result's spare bits a simple root may do without.
    """

    spare_bits: int

    @abstractmethod
    def guesses(self, line: float | None, effort: int) -> Guesses:
        """Roots near the origin if ``line`` is None; else ever more of those right of it."""

    @abstractmethod
    def is_central(self, line: float) -> bool:
        """Whether the guesses near the origin are known to cover all roots right of ``line``."""

    @abstractmethod
    def expected_count(self, line: float) -> float:
        """About how many roots lie right of ``line``."""

    @abstractmethod
    def count(self, line: float, budget: int) -> int | None:
        """How many do, with bounded rounding errors; None if ``budget`` steps cannot tell."""

    @abstractmethod
    def simple_root(self, start: acb, radius: arb | None) -> tuple[acb, arb] | None:
        """A simple root near ``start`` and its error, if that is quicker than Taylor series."""

    @abstractmethod
    def polish(self, start: acb, known_bits: int, bits: int) -> acb:
        """A better start for a simple root, with up to ``bits`` correct bits."""


class Characteristic(ABC):
    """An entire function c(s) = det Δ(s) of exact data. It never changes.

    Its methods work at the current precision, and their balls are rigorous.

    Attributes:
        real: Whether c(s̄) is the conjugate of c(s).
        degree: The highest power of s. In a retarded function it outweighs all else far out.
        length_scale: A distance in s over which c keeps its size: about 1/delay.
        max_steps: The most segments that a count in balls may take.
        floats: The same function in floating point.
        leading: None if it is retarded. Otherwise a search needs a box.
        box: If given, a search looks only there.
    """

    real: bool
    degree: int
    length_scale: float
    max_steps: int
    floats: Estimator
    leading: Leading | None = None
    box: Rectangle | None = None

    @property
    @abstractmethod
    def is_polynomial(self) -> bool:
        """Whether it is known to have no delay, and so just ``degree`` roots."""

    @abstractmethod
    def taylor(self, center: acb, order: int) -> list[acb]:
        """Taylor coefficients 0 to ``order`` at ``center``."""

    @abstractmethod
    def remainder(self, center: acb, radius: arb, order: int) -> arb:
        """M such that the Taylor polynomial errs by at most M |w|^(order + 1) for |w| ≤ radius."""

    @abstractmethod
    def root_bound(self, line: float) -> arb:
        """A bound on |s| for the roots with Re s ≥ line."""

    @abstractmethod
    def bearings(self, start: acb, end: acb) -> tuple[arb, arb] | None:
        """Angles within π/2 of one continuous branch of arg c at the ends of a short segment.

        None if the segment is too long to tell. Otherwise it holds no root.
        """

    @abstractmethod
    def trusted_from(self, needed: float) -> float:
        """A line left of ``needed``, right of which no term that was left out can add a root."""

    def length_scale_at(self, point: acb) -> float:
        """`length_scale`, which is longer far on the right."""
        return max(self.length_scale, FAR_RIGHT_SHARE * float(point.real))
