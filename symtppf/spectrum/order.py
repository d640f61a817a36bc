"""The roots of several factors as one list: rightmost first, and a root that they share, once."""

from typing import NamedTuple

from flint import acb, arb

from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.spectrum.discs.disc import Disc
from symtppf.spectrum.factor import Factor
from symtppf.spectrum.function.characteristic import Characteristic

# A part of a root counts as 0 when it cannot be told from 0 at this many bits more than asked.
ZERO_BITS = 1000


class Root(NamedTuple):
    """A disc of the whole product, which stems from ``function``, that ``factor`` at some point.

    Attributes:
        zero_bits: log₂ of the size below which a part counts as 0.
        own_center: The centre as a root of ``function``; ``disc`` may be its mirror image.
        own_multiplicity: Its multiplicity in ``function``.
    """

    disc: Disc
    factor: Factor
    function: Characteristic
    zero_bits: float
    own_center: acb
    own_multiplicity: int = 1

    @property
    def real(self) -> arb:
        """A ball around the real part, at the precision of the root."""
        with precision(self.disc.bits):
            return self.disc.real


def ordered(roots: list[Root], merge: bool) -> list[Root]:
    """By real part, and where those may be equal, from the real axis outwards, the upper first."""

    def height(root: Root) -> tuple[arb, bool]:
        return abs(root.disc.center.imag).mid(), root.disc.center.imag < 0

    groups = (_merged(group) if merge else group for group in _ties(roots))
    return [root for group in groups for root in sorted(group, key=height)]


def _ties(roots: list[Root]) -> list[list[Root]]:
    """Groups, rightmost first, such that real parts that may be equal are in the same one."""
    with precision(max((root.disc.bits for root in roots), default=LOW_BITS)):
        ends = [(root.disc.real.upper(), root.disc.real.lower(), root) for root in roots]
    groups: list[list[Root]] = []
    floor = arb.pos_inf()
    for upper, lower, root in sorted(ends, key=lambda end: end[0], reverse=True):
        if upper < floor:
            groups.append([])
        groups[-1].append(root)
        floor = min(floor, lower)
    return groups


def _merged(roots: list[Root]) -> list[Root]:
    """Discs that meet become one, which holds the roots of all. A divisor's roots cancel so."""
    kept: list[Root] = []
    for root in roots:
        while met := [other for other in kept if _meet(root.disc, other.disc)]:
            kept.remove(met[0])
            wide, narrow = sorted((root.disc, met[0].disc), key=lambda d: d.radius, reverse=True)
            with precision(narrow.bits):
                center = narrow.center
                if wide.center == center.conjugate(exact=True):
                    center = acb(center.real)
                radius = (abs(wide.center - center) + wide.radius).max(narrow.radius).abs_upper()
            count = wide.multiplicity + narrow.multiplicity
            root = root if root.factor.power > 0 else met[0]
            root = root._replace(disc=Disc(center, radius, count, narrow.bits))
        kept.append(root)
    return [root for root in kept if root.disc.multiplicity > 0]


def _meet(first: Disc, second: Disc) -> bool:
    with precision(max(first.bits, second.bits)):
        return first.meets(second)
