"""All the changes of stability that a scan shows, the ones hidden between samples included."""

from collections.abc import Iterator
from functools import partial
from itertools import islice, pairwise
from math import log2

from flint import arb

from symtppf.arithmetic.ball_tools import log2_size
from symtppf.arithmetic.precision import GUARD_BITS
from symtppf.spectrum.order import ZERO_BITS
from symtppf.tuning.branch import solve
from symtppf.tuning.crossing import Anchor, Change, too_close
from symtppf.tuning.evaluate import SIGN_BITS, leader
from symtppf.tuning.golden import golden_section
from symtppf.tuning.sample import Sample
from symtppf.tuning.scan import Scan


def changes(scan: Scan, bits: int) -> Iterator[Change]:
    """In rising order, after `resolve_signs`. A touch gives a loss and an onset at one value."""
    samples = scan.samples
    anchors = [Anchor(s.exact, (s.abscissa > 0) - s.stable, s) for s in samples]
    for trio in zip([samples[0], *samples], samples, [*samples[1:], samples[-1]], strict=False):
        if _may_reach_zero(*trio) and (anchor := _extreme(scan, trio, bits)):
            anchors.append(anchor)
    for left, right in pairwise(sorted(anchors, key=lambda anchor: anchor.value)):
        if (left.sign < 0) != (right.sign < 0):
            yield Change(left, right) if left.sign < 0 else Change(right, left)


def _may_reach_zero(left: Sample, middle: Sample, right: Sample) -> bool:
    """Whether the abscissa turns back at ``middle``, nearer to 0 than tangents vouch for."""
    sign = -1 if middle.stable else 1
    before, here, after = (sign * sample.abscissa for sample in (left, middle, right))
    if not (0 < here <= after and (here < before or left is middle)):
        return False
    return any(
        min(first.clearance(0, 1), second.clearance(0, -1)) < second.value - first.value
        for first, second in ((left, middle), (middle, right))
    )


def _extreme(scan: Scan, trio: tuple[Sample, Sample, Sample], bits: int) -> Anchor | None:
    """A point between these samples at which stability differs from theirs, if there is one."""
    family, middle = scan.family, trio[1]
    points = [sample.exact for sample in trio]
    zero = log2(max(abs(sample.abscissa) for sample in trio)) - bits - ZERO_BITS

    def is_zero(abscissa: arb) -> bool:
        return abscissa.contains(0) or log2_size(abscissa) < zero

    if middle.stable:
        branch, scale = middle.branch(), arb(scan.scale(middle.value))
        # Where a root only touches the axis, its real part is the square of this error.
        accuracy = bits + ZERO_BITS // 2 + GUARD_BITS
        value = solve(partial(branch.speed, scale), points[0], points[2], accuracy, 3)
        if value is not None and points[0] < value < points[2]:
            if is_zero(real := leader(family, [value], bits).real):
                return Anchor(value, 0, middle)
            if real > 0:
                return Anchor(value, 1, middle)
    sign = -1 if middle.stable else 1
    for bracket in islice(golden_section(family, points, bits, sign), 2 * (bits + ZERO_BITS)):
        if sign * bracket.abscissa < 0:
            return Anchor(bracket.value, -sign, middle)
        if sign < 0 and is_zero(bracket.abscissa):
            if bracket.width > -bits:
                break
            return Anchor(bracket.value, 0, middle)
        # The abscissa is level to 8 bits across the bracket, so it does not reach 0 in it.
        if bracket.rise < -SIGN_BITS or (sign > 0 and bracket.width < -bits - 16):
            return None
    raise too_close(middle.value)
