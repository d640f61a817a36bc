"""Where stability changes: finding every such place in a scan, and solving for one of them."""

import operator
from dataclasses import replace
from math import inf, log, log2
from typing import NamedTuple

from flint import acb, arb

from symtppf.arithmetic.ball_tools import log2_size
from symtppf.arithmetic.bounded import UNDERFLOW
from symtppf.arithmetic.precision import LOW_BITS, precision, rung
from symtppf.errors import NoAnswerError
from symtppf.spectrum.factor import point_of
from symtppf.spectrum.family import Family
from symtppf.spectrum.nearby import Nearby, search_nearby
from symtppf.spectrum.order import ZERO_BITS, Root
from symtppf.tuning.branch import SPARE_BITS, Branch, nudged, solve
from symtppf.tuning.evaluate import signed_leader
from symtppf.tuning.sample import Sample
from symtppf.tuning.scan import Cell, Scan

# Cells are not cut below this relative width, where velocities are mostly noise.
_FINEST = 1e-7
# Below this width a cell is no longer cut merely because its roots move fast.
_FINEST_FOR_SPEED = 0.02
# A cell with a change of sign is accepted if it is this narrow, and the tangents at its ends agree
# on the crossing to this share of it.
_NARROW, _AGREEMENT = 0.125, 0.15
# Two zeros in a cell set the logarithmic slopes at its ends at least 2 apart; this is far less.
_EVEN = 0.5
# A power law is trusted across a cell whose ends are up to this factor apart.
_WIDEST = 11
# In a chain, many roots cross at almost the same place. This many are followed; then it bisects.
_MAX_RIVALS = 12
# A spike takes some hundreds of cuts. Balls that need more do not converge on the true range.
_MAX_SPIKE_CUTS = 3000
# A ball may be 4 times as wide as the samples vary, plus this share of their size.
_BALL_EXCESS, _RIPPLE = 4, 1e-4
# Roots from infinity are looked for this many bits from a jump, where doubles still hold them.
_JUMP_BITS = 200
# Their tangents never agree on a crossing, so beside a jump, cells stop at this share of the range.
_JUMP_SHARE = 1e-6


class Anchor(NamedTuple):
    """An exact ``value``, the abscissa's ``sign`` there, a sample nearby, and maybe the root."""

    value: arb
    sign: int
    sample: Sample
    root: Root | None = None


class Change(NamedTuple):
    """Stability changes once between ``inside``, which is stable, and ``outside``."""

    inside: Anchor
    outside: Anchor

    @property
    def is_onset(self) -> bool:
        """Whether stability begins here, as the parameter rises."""
        return bool(self.inside.value > self.outside.value)


class Crossing(NamedTuple):
    """Stability changes at ``value``, between ``inside``, which is stable, and ``outside``."""

    value: arb
    inside: Anchor
    outside: Anchor


def resolve_signs(scan: Scan) -> None:
    """Add samples until no cell can hide a change of stability, judged by the roots' tangents."""
    spare = _MAX_SPIKE_CUTS
    smooth: set[tuple[float, float]] = set()

    def pieces(cell: Cell) -> float:
        nonlocal spare
        left, right = cell
        width, key = right.value - left.value, (left.value, right.value)
        if key in smooth:
            return 1
        if scan.width(cell) < _FINEST:
            _check_finest(scan, cell)
            smooth.add(key)
            return 1
        ahead, behind = left.clearance(0, 1), right.clearance(0, -1)
        if left.abscissa == right.abscissa == 0:
            wanted = 1.0
        elif left.stable != right.stable:
            steady = abs(ahead + behind - width) < _AGREEMENT * width
            is_known = (steady and scan.width(cell) < _NARROW) or _is_beside_a_jump(scan, cell)
            wanted = 1 if is_known else inf
        elif 0 in (left.abscissa, right.abscissa):
            wanted = inf
        elif left.stable and _moves_evenly(cell, scan.width(cell)):
            wanted = 1
        else:
            wanted = 0.999 * width / (min(ahead, behind) or UNDERFLOW)  # A tie is no reason to cut.
            if scan.width(cell) > _FINEST_FOR_SPEED:
                wanted = max(wanted, 0.5 * width / (_mean_calm(cell) or UNDERFLOW))
        if wanted <= 1 and hides_a_spike(scan.family, left.value, right.value):
            if (spare := spare - 1) < 0:
                raise NoAnswerError(
                    f"an entry of the system may have a narrow spike near {left.value:.7g}, which "
                    "could not be ruled out; search a shorter range, or write it more simply"
                )
            wanted = 2
        if wanted <= 1:
            smooth.add(key)
        return wanted

    while scan.refine(pieces):
        pass


def _is_beside_a_jump(scan: Scan, cell: Cell) -> bool:
    """Whether the cell is narrow, and the equation changes its kind at one of its ends."""
    left, right = cell
    if right.value - left.value > _JUMP_SHARE * (scan.samples[-1].value - scan.samples[0].value):
        return False
    return scan.family.kind(point_of(left.exact)) != scan.family.kind(point_of(right.exact))


def _moves_evenly(cell: Cell, relative_width: float) -> bool:
    """Whether every root that could reach the axis only tends to it, by one law across the cell.

    That law is exponential under a gain that decays, and a power of γ as γ tends to 0. Tangents
    always announce such roots. But zeros of a real part would set its logarithmic slopes apart.
    """
    left, right = cell
    width = right.value - left.value
    if relative_width < _NARROW:
        run, units = 1.0, (width, width)
    elif right.value < _WIDEST * left.value:
        run, units = log(right.value / left.value), (left.value, right.value)
    else:
        return False
    slopes = []
    for sample, unit in zip(cell, units, strict=True):
        pairs = zip(sample.roots, sample.velocities, strict=True)
        near = ((r.real, v.real) for r, v in pairs if abs(r.real) < 4 * unit * abs(v))
        slopes.append(sorted(unit * speed / (real or UNDERFLOW) for real, speed in near))
    secant = log(right.abscissa / left.abscissa) / run - units[0] * left.slope / left.abscissa
    gaps = [secant, *map(operator.sub, *slopes)]
    return len(slopes[0]) == len(slopes[1]) > 0 and max(map(abs, gaps)) < _EVEN / max(run, 1)


def _mean_calm(cell: Cell) -> float:
    """Near the lower of the two ends' values, which next to a crossing tends to 0."""
    low, high = sorted(sample.calm() for sample in cell)
    return min(high, 3 * low)


def _check_finest(scan: Scan, cell: Cell) -> None:
    """Raise if a cell that is not cut further holds a pole, or a touch behind the leading root."""
    left, right = cell
    width = right.value - left.value
    with precision(LOW_BITS):
        balls = scan.family.domain.sharp_parts.ball(acb(left.exact.union(right.exact)))
    if not all(ball.is_finite() for ball in balls):
        raise NoAnswerError(
            f"an entry of the system seems to be infinite near {left.value:.7g}; search the "
            "ranges on either side of it"
        )
    if left.stable and right.stable and left.slope * right.slope >= 0:
        ahead, behind = (replace(s, velocities=[0j, *s.velocities[1:]]) for s in cell)
        if max(ahead.clearance(0, 1), behind.clearance(0, -1)) < 2 * width:
            raise too_close(left.value)


def too_close(value: float) -> NoAnswerError:
    """The error for a near miss that cannot be told from a touch."""
    return NoAnswerError(
        f"a root comes very close to the axis near {value:.9g}, and whether it reaches it could "
        "not be told"
    )


def hides_a_spike(family: Family, start: float, end: float) -> bool:
    """Whether a part of an entry may vary far more in this range than three samples show."""
    if not (parts := family.domain.sharp_parts).expressions:
        return False
    low, high = arb(start), arb(end)
    with precision(LOW_BITS):
        whole = parts.ball(acb(low.union(high)))
        points = [parts.ball(acb(x)) for x in (low, (low + high) / 2, high)]
        for ball, first, middle, last in zip(whole, *points, strict=True):
            seen = abs(first - middle) + abs(middle - last)
            if not ball.rad() <= _BALL_EXCESS * seen + _RIPPLE * abs(middle):
                return True
    return False


def _hermite_zero(first: Sample, second: Sample) -> float | None:
    """The zero of the abscissa by cubic interpolation of its inverse, if it is monotonic."""
    rise = second.abscissa - first.abscissa
    if not (first.slope * second.slope > 0 and rise):
        return None
    t, run = -first.abscissa / rise, second.value - first.value
    bends = rise / first.slope - run, run - rise / second.slope
    return first.value + t * run + t * (1 - t) * ((1 - t) * bends[0] + t * bends[1])


def _bits_below_modulus(change: Change) -> float:
    """By how many bits the real part of the root that crosses stays below its modulus."""
    real = max(abs(anchor.sample.abscissa) for anchor in change)
    modulus = max(abs(anchor.sample.roots[0]) for anchor in change)
    return log2(modulus) - log2(real) if 0 < real < modulus else 0


def _jump(scan: Scan, inside: Anchor, outside: Anchor, bits: int) -> Crossing | None:
    """The loss of stability right at ``inside``, if the equation is of another kind only there.

    That is so where a leading coefficient or a neutral delay is 0. Roots then come in from
    infinity, and none crosses the axis.
    """
    family = scan.family
    if family.kind(point_of(inside.value)) == family.kind(point_of(outside.value)):
        return None
    size = inside.value if inside.value != 0 else arb(scan.scale(0))
    outwards = 1 if outside.value > inside.value else -1
    beside = nudged(inside.value, outwards, max(bits, _JUMP_BITS), size)
    sign, root = signed_leader(family, beside, bits, None)
    if sign < 0:
        return None
    return Crossing(inside.value, inside, Anchor(beside, sign, outside.sample, root))


def crossing(scan: Scan, change: Change, bits: int) -> Crossing:
    """The change of stability between two anchors, to ``bits`` bits."""
    family, (inside, outside) = scan.family, change

    def anchor(value: arb, near: Anchor, nearby: Nearby | None = None) -> Anchor:
        sign, root = signed_leader(family, value, bits, nearby)
        return Anchor(value, sign, near.sample, root)

    def neighbour(value: arb, near: Anchor, direction: int, nearby: Nearby | None = None) -> Anchor:
        size = value if value != 0 else arb(scan.scale(0))
        outwards = direction if outside.value > inside.value else -direction
        return anchor(nudged(value, outwards, bits, size), near, nearby)

    if not outside.sign:
        if (before := neighbour(outside.value, inside, -1)).sign < 0:
            # Past the end of a given range the system need not exist.
            after = neighbour(outside.value, outside, 1) if scan.stops_at_loss else outside
            return Crossing(outside.value, before, after if after.sign > 0 else outside)
        outside = before
    if jump := _jump(scan, inside, outside, bits):
        return jump
    guess = _hermite_zero(change.inside.sample, change.outside.sample)
    lost_bits = _bits_below_modulus(change)
    branches, tries = [outside.sample.branch(), inside.sample.branch()], 0
    for _ in range(_MAX_RIVALS + bits + 2 * ZERO_BITS):
        if branches and (tries := tries + 1) <= _MAX_RIVALS:
            branch, ends = branches.pop(0), (outside.value, inside.value)
            value = solve(branch.real_part, *ends, bits + 16, guess=guess, lost_bits=lost_bits)
            if value is None or not min(ends) <= value <= max(ends):
                continue
            simple = branch.count == 1 and value != 0
            nearby = search_nearby(family, value, bits) if simple else None
            earlier = neighbour(value, inside, -1, nearby)
            if earlier.sign < 0 <= (after := neighbour(value, outside, 1, nearby)).sign:
                return Crossing(value, earlier, after)
            if earlier.sign <= 0:
                continue
        else:  # The root is multiple just there, or cannot be followed: bisect.
            with precision(rung(bits + SPARE_BITS)):
                value = ((inside.value + outside.value) / 2).mid()
                if log2_size(outside.value - inside.value) < log2_size(value) - bits:
                    return Crossing(value, inside, outside)
            if (earlier := anchor(value, outside)).sign < 0:
                inside = earlier
                continue
        # Stability is lost before `outside`. The root that leads there is followed next.
        outside, guess = earlier._replace(sample=outside.sample), None
        if root := earlier.root:
            branches.append(Branch(root.factor, root.own_center, root.own_multiplicity))
    raise NoAnswerError(
        f"the change of stability near {float(inside.value):.9g} could not be located"
    )
