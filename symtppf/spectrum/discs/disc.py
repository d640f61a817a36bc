"""A disc with a known number of roots, and sets of disjoint ones."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from flint import acb, arb

from symtppf.arithmetic.ball_tools import square
from symtppf.arithmetic.bounded import EPSILON
from symtppf.arithmetic.precision import precision


class Disc(NamedTuple):
    """Holds exactly ``multiplicity`` roots. ``bits`` is the precision at which that was shown."""

    center: acb
    radius: arb
    multiplicity: int
    bits: int

    @property
    def real(self) -> arb:
        """A ball around the real parts of its roots."""
        return self.center.real + arb(0, self.radius)

    @property
    def box(self) -> acb:
        """A square around the disc."""
        return square(self.center, self.radius)

    def mirror(self) -> "Disc":
        """The complex conjugate, exactly."""
        return self._replace(center=self.center.conjugate(exact=True))

    def contains(self, inner: "Disc") -> bool:
        """Whether ``inner`` certainly lies in it."""
        return bool(abs(self.center - inner.center) + inner.radius <= self.radius)

    def meets(self, other: "Disc") -> bool:
        """Whether the two may have a point in common."""
        return not abs(self.center - other.center) > self.radius + other.radius


class RootSet:
    """Disjoint discs of one function, by height. A real function's come in conjugate pairs."""

    def __init__(self, real: bool) -> None:
        self._real = real
        self._heights: list[float] = []
        self._discs: list[Disc] = []
        self._widest = 0.0

    def __iter__(self) -> Iterator[Disc]:
        return iter(self._discs)

    def near(self, height: float, distance: float) -> list[Disc]:
        """The discs that may come within ``distance`` of this imaginary part."""
        distance += 2 * self._widest + 45 * EPSILON * abs(height)
        first = bisect_left(self._heights, height - distance)
        return self._discs[first : bisect_right(self._heights, height + distance)]

    def meeting(self, disc: Disc) -> list[Disc]:
        """The discs that may meet ``disc``."""
        nearby = self.near(float(disc.center.imag), 2 * float(disc.radius))
        with precision(disc.bits):
            return [other for other in nearby if disc.meets(other)]

    def add(self, disc: Disc) -> bool:
        """Take ``disc`` in place of those it meets, unless they hold as many roots."""
        met = self.meeting(disc)
        if roots_in(met) >= disc.multiplicity:
            return False
        paired = self._real and not disc.center.imag.is_zero()
        for other in [*met, *(self.meeting(disc.mirror()) if paired else ())]:
            if other in self._discs:
                index = self._discs.index(other)
                del self._discs[index], self._heights[index]
        for new in (disc, disc.mirror()) if paired else (disc,):
            height = float(new.center.imag)
            index = bisect_left(self._heights, height)
            self._heights.insert(index, height)
            self._discs.insert(index, new)
        self._widest = max(self._widest, float(disc.radius))
        return True


def roots_in(discs: Iterable[Disc]) -> int:
    """How many roots the discs hold together."""
    return sum(disc.multiplicity for disc in discs)
