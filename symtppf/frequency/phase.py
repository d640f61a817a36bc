"""The gain crossovers, where |L(iω)| = 1. The phase and the delay margin are read at these."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

from flint import acb, arb

from symtppf.frequency.exact import UndecidedError
from symtppf.frequency.far import FarResponse
from symtppf.frequency.response import OpenLoop, decided_sign
from symtppf.frequency.zeros import Search, Zero


class Crossover(NamedTuple):
    """``value()`` is L at the ``zero``, and ``side`` the sign of its imaginary part."""

    value: Callable[[], acb]
    zero: Zero
    side: int

    def frequency(self) -> arb:
        return self.zero.frequency()

    @property
    def is_root(self) -> bool:
        """Whether L is −1, so that the closed loop has a root here."""
        return not self.side and decided_sign(lambda: self.value().real) < 0

    def angle(self) -> arb:
        """The lag in (−π, π] that turns L into −1."""
        if self.side:
            return (-self.value()).arg()
        return arb(0) if self.is_root else arb.pi()

    def degrees(self) -> arb:
        return self.angle() * 180 / arb.pi()

    def delay(self) -> arb:
        """The least dead time that does so. The frequency must not be 0."""
        return (self.angle() + (2 * arb.pi() if self.side > 0 else 0)) / self.frequency()


def crossovers(loop: OpenLoop) -> list[Crossover]:
    """All of them, by rising frequency.

    Raises:
        UndecidedError: There are infinitely many, or one may have been missed.
    """
    excess, far = loop.excess(), FarResponse(loop)
    if not excess.coefficients:
        raise UndecidedError("|L| is 1 at every frequency")
    if far.keeps_crossing():
        raise UndecidedError("|L| passes 1 at infinitely many frequencies")
    search, found = Search(excess, loop.suspects), []
    while not (search.end and (excess.sign_beyond(search.end) or far.avoids_circle(search.end))):
        found += [crossover for zero in search.advance() if (crossover := _at(loop, zero))]
        search.require_no_doubt()
    return found


def _at(loop: OpenLoop, zero: Zero) -> Crossover | None:
    value = loop.value(zero)
    # Where N and D are both 0, the function vanishes whatever the size of L.
    if value is None or (zero.exact is not None and decided_sign(lambda: abs(value()) - 1)):
        return None
    return Crossover(value, zero, decided_sign(lambda: value().imag))


def least(found: Sequence[Crossover], measure: Callable[[Crossover], arb]) -> Crossover | None:
    """The crossover whose ``measure`` is least. Of equal ones, the first."""

    def lesser(first: Crossover, second: Crossover) -> Crossover:
        return second if decided_sign(lambda: measure(second) - measure(first)) < 0 else first

    return reduce(lesser, found) if found else None
