"""The closed part of the plane in which all roots are wanted: a half-plane, or a box."""

from dataclasses import dataclass
from typing import NamedTuple

import sympy as sp
from flint import arb

from symtppf._cached import cached_property
from symtppf.arithmetic.ball_tools import float_above
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.constants import sign
from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.errors import InputError, InputTypeError
from symtppf.model.reader import real_number
from symtppf.spectrum.discs.disc import Disc
from symtppf.spectrum.function.characteristic import Characteristic, Rectangle

# Past this, the doubles of a search no longer tell the roots of a chain apart.
_MAX_SIDE = 1e15


class Sides(NamedTuple):
    """The sides of a box other than its left one."""

    right: sp.Expr
    bottom: sp.Expr
    top: sp.Expr


@dataclass(frozen=True)
class Region:
    """Re s ≥ ``left``, and within the other ``sides`` if there are any."""

    left: sp.Expr
    sides: Sides | None = None

    @classmethod
    def box(cls, box: object) -> "Region":
        """From the user's (re_min, re_max, im_min, im_max)."""
        shape = "box must be four numbers, (re_min, re_max, im_min, im_max)"
        if isinstance(box, str | dict | set) or not hasattr(box, "__len__"):
            raise InputTypeError(f"{shape}, not {box!r}")
        if len(box) != 4:
            raise InputError(f"{shape}, but it has {len(box)}")
        left, right, bottom, top = (real_number(side, "a side of box") for side in box)  # type: ignore[attr-defined]
        if sign(right - left) < 0 or sign(top - bottom) < 0:
            raise InputError(f"{shape}, but a minimum is above its maximum")
        if any(abs(side) > _MAX_SIDE for side in (left, right, bottom, top)):
            raise InputError(f"the sides of box must be within ±{_MAX_SIDE:g}")
        return cls(left, Sides(right, bottom, top))

    @cached_property
    def start(self) -> float:
        """A double just left of it."""
        return -_above(-self.left)

    def corners(self) -> tuple[float, float, float, float] | None:
        """The sides of a box as doubles."""
        if not self.sides:
            return None
        right, bottom, top = map(float, self.sides)
        return float(self.left), right, bottom, top

    def gaps(self, disc: Disc) -> list[arb]:
        """How far inside each side the roots of ``disc`` lie."""
        with precision(disc.bits):
            real, imag = disc.real, disc.box.imag
            gaps = [real - to_ball(self.left).real]
            if self.sides:
                right, bottom, top = (to_ball(side).real for side in self.sides)
                gaps += [right - real, imag - bottom, top - imag]
        return gaps

    def holds(self, disc: Disc) -> bool:
        """Whether its roots are inside, or cannot be told from the edge."""
        return not any(gap < 0 for gap in self.gaps(disc))

    def may_cut(self, disc: Disc) -> bool:
        """Whether the edge may pass through the disc or its mirror image."""
        copies = (disc, disc.mirror()) if self.sides else (disc,)
        return any(gap.contains(0) for copy in copies for gap in self.gaps(copy))

    def rectangle(self, function: Characteristic, mirrored: bool) -> Rectangle:
        """Where to search, so that its roots and their mirror images cover the box."""
        assert self.sides
        right, bottom, top = (
            _above(self.sides.right),
            -_above(-self.sides.bottom),
            _above(self.sides.top),
        )
        if function.real or mirrored:
            bottom, top = max(bottom, -top), max(top, -bottom)
            if mirrored or bottom < function.length_scale:
                bottom = -top
        return Rectangle(self.start, right, bottom, top)


def _above(number: sp.Expr) -> float:
    with precision(LOW_BITS):
        return float_above(to_ball(number).real)
