"""The spectral, the essential and the strong abscissa of a system, from its first roots."""

from dataclasses import dataclass
from math import floor, inf, log2, log10, nan

from flint import arb

from symtppf._digits import DefaultDigits
from symtppf.arithmetic.ball_tools import log2_size
from symtppf.arithmetic.numbers import Real, real_result
from symtppf.arithmetic.precision import GUARD_BITS, bits_for, precision, rung
from symtppf.errors import NoAnswerError, warn
from symtppf.spectrum.factor import point_of
from symtppf.spectrum.family import Family
from symtppf.spectrum.neutral.difference import Bounds
from symtppf.spectrum.neutral.limit import is_sharp, sharpened
from symtppf.spectrum.neutral.strong import fragility, strong_limit
from symtppf.spectrum.order import ZERO_BITS, Root
from symtppf.spectrum.rightmost import Rightmost, rightmost


def first_roots(family: Family, bits: int, want: int) -> Rightmost:
    """`rightmost`, with any root that may lie on the limit of the chains looked at closely."""
    found = rightmost(family, point_of(), bits, want)
    if found.limit and not all(root.real > found.limit.bounds.upper for root in found.roots):
        return rightmost(family, point_of(), bits + ZERO_BITS, want)
    return found


def shown_parts(root: Root) -> tuple[arb, arb]:
    """The real and imaginary part of the centre; 0 for one that the disc cannot tell from 0."""
    center, radius = root.disc.center, root.disc.radius
    with precision(GUARD_BITS):
        real, imag = (p if abs(p) > 2 * radius else arb(0) for p in (center.real, center.imag))
    return real, imag


def abscissa_of(roots: list[Root], digits: int) -> Real:
    """The abscissa, given the leading roots."""
    return real_result(shown_parts(roots[0])[0] if roots else -inf, digits)


@dataclass(frozen=True)
class Abscissae:
    """Those of the one system of ``family``, whose first roots are ``top``."""

    family: Family
    top: Rightmost
    digits: int

    @property
    def attained(self) -> bool | None:
        """Whether some root has the abscissa as its real part."""
        if self.top.roots:
            return True
        return False if self.top.limit is None or self.top.limit.is_open else None

    def decided(self) -> Real | None:
        """The spectral abscissa, or None if it is not known to all the digits."""
        if self.top.roots or self.top.limit is None:
            return abscissa_of(self.top.roots, self.digits)
        return self._decided(self.top.limit.bounds, self.top.limit.zero_bits)

    def spectral(self, insists: bool, may_fail: bool = True) -> Real:
        """If it is undecided, it has fewer digits unless the user ``insists``; or is nan."""
        if (value := self.decided()) is not None:
            return value
        limit = self.top.limit
        assert limit
        lower, upper = limit.bounds
        known = _common_digits(limit.bounds)
        shown = [end.str(max(known + 3, 5), radius=False) for end in (lower, upper)]
        message = (
            f"the abscissa of this neutral equation lies between {shown[0]} and {shown[1]}, and is "
            "undecided beyond that, because roots too high to be searched may still matter"
        )
        if may_fail and (insists or known < 1):
            advice = f"ask for digits={known}, or" if known >= 1 else "to see some roots,"
            raise NoAnswerError(f"{message}; {advice} give rightmost_roots a box")
        warn(message)
        return real_result(self._middle(limit.bounds), known) if known >= 1 else real_result(nan, 1)

    def essential(self) -> Real | None:
        """The largest real part that a chain of roots tends to."""
        if self.top.limit and self.top.limit.bounds.lower == inf:
            return real_result(inf, self.digits)
        parts = [
            sharpened(chains.essential, self._bits, chains.function.length_scale)
            for chains in self.top.chains.values()
        ]
        return self._beside_spectral(Bounds.largest(parts))

    def strong(self) -> Real | None:
        """The limit of the worst abscissa under ever smaller changes of the delays."""
        own = self._bounds
        limit = strong_limit(self.family, point_of(), self._bits, own.lower)
        return self._beside_spectral(Bounds.largest([own, limit]))

    def warn_if_fragile(self) -> None:
        """Warn if it is stable, and small changes of its delays may destroy that."""
        if self.family.is_always_retarded or not self._bounds.upper < 0:
            return
        if words := fragility(self.family, point_of()):
            warn(words)

    @property
    def _bits(self) -> int:
        return bits_for(self.digits)

    @property
    def _bounds(self) -> Bounds:
        if not self.top.roots:
            return self.top.limit.bounds if self.top.limit else Bounds.largest([])
        with precision(self.top.roots[0].disc.bits):
            return Bounds.of(self.top.roots[0].real)

    @property
    def _zero_bits(self) -> float:
        functions = [root.function for root in self.top.roots[:1]]
        functions += [chains.function for chains in self.top.chains.values()]
        scale = max((function.length_scale for function in functions), default=1)
        return log2(scale) - self._bits - ZERO_BITS + 2  # A width is two radii.

    def _beside_spectral(self, bounds: Bounds) -> Real | None:
        """One that cannot be told from the spectral abscissa equals it in its spare digits too."""
        own, spectral = self._bounds, self.decided()
        if bounds == own:
            return spectral
        value = self._decided(bounds, self._zero_bits)
        meets = bounds.lower <= own.upper and own.lower <= bounds.upper
        return spectral if meets and value is not None and spectral is not None else value

    def _decided(self, bounds: Bounds, zero_bits: float) -> Real | None:
        if not is_sharp(bounds, self._bits, zero_bits) and _common_digits(bounds) < self.digits:
            return None
        lower, upper = bounds
        return real_result(0 if lower <= 0 <= upper else self._middle(bounds), self.digits)

    def _middle(self, bounds: Bounds) -> arb:
        with precision(rung(self._bits + GUARD_BITS)):
            return bounds.ball().mid()


def insists_on(digits: object) -> bool:
    """Whether the user has named these digits."""
    return not isinstance(digits, DefaultDigits)


def _common_digits(bounds: Bounds) -> int:
    """How many digits of the middle are right to within a tenth of a unit of the last."""
    lower, upper = bounds
    with precision(GUARD_BITS):
        width = log2_size(upper - lower)
    if lower <= 0 <= upper or width == inf:
        return 0
    return max(floor((min(map(log2_size, bounds)) - width) * log10(2) - 1), 0)
