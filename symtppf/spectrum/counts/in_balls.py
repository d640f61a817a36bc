"""Counts the roots in a rectangle by the argument principle, in ball arithmetic.

The edge is halved until the function gives its `bearings` on each piece. Neighbouring pieces then
differ in angle by less than π, so no turn about 0 is missed.
"""

from itertools import pairwise
from math import inf, isfinite, nextafter

from flint import acb, arb

from symtppf.arithmetic.precision import LOW_BITS, ladder, precision
from symtppf.spectrum.function.characteristic import Characteristic, Rectangle

# A piece that is this short, relative to its place, and still fails has a root on it.
_FINEST = 2.0**-44
# A piece that is this short, where the value has under 8 correct bits, needs more precision.
_SHORT, _FEW_BITS = 2.0**-10, 8
# Past this precision, a count takes minutes.
_MAX_BITS = 8192


def enclosing_rectangle(function: Characteristic, line: float) -> Rectangle:
    """A rectangle that holds all the roots right of ``line``, well inside its other three sides."""
    if function.box:
        return function.box.from_line(line)
    with precision(LOW_BITS):
        size = nextafter(float(2 * function.root_bound(line) + function.length_scale / 16), inf)
    return Rectangle(line, max(size, line + size), -size, size)


def count_in_balls(function: Characteristic, box: Rectangle, budget: int) -> int | None:
    """The number of roots in ``box``; None if one is on its edge or ``budget`` steps did not do."""
    if not all(map(isfinite, box)):
        return None
    left, right, bottom, top = box
    half = function.real and bottom == -top  # The lower half is then the upper one's mirror image.
    corners = [acb(right, 0 if half else bottom), acb(right, top), acb(left, top)]
    corners += [acb(left, 0)] if half else [acb(left, bottom), corners[0]]
    stack = list(pairwise(corners))[::-1]
    pieces: list[tuple[arb, arb]] = []
    steps = iter(range(min(budget, function.max_steps)))
    for bits in ladder(LOW_BITS, _MAX_BITS):
        with precision(bits):
            for _ in steps:
                start, end = stack[-1]
                if bearings := function.bearings(start, end):
                    pieces.append(bearings)
                    stack.pop()
                    if not stack:
                        return _turns(pieces, half)
                    continue
                middle, length = ((start + end) / 2).mid(), abs(end - start)
                short = length < _SHORT * (abs(middle) + function.length_scale)
                if short and function.taylor(middle, 0)[0].rel_accuracy_bits() < _FEW_BITS:
                    break
                if length < _FINEST * abs(middle.real) + _FINEST**4 * function.length_scale:
                    return None
                stack[-1:] = [(middle, end), (start, middle)]
    return None


def _turns(pieces: list[tuple[arb, arb]], half: bool) -> int | None:
    """The winding number, from the angles at the ends of the pieces."""
    pi = arb.pi()
    first, last = pieces[0][0], pieces[-1][1]
    jumps = [after[0] - before[1] for before, after in pairwise(pieces)]
    total = sum((end - start for start, end in pieces), arb(0))
    # The function is real where the upper half of the contour begins and ends.
    ends = [_reduce(first, pi), _reduce(-last, pi)] if half else [_reduce(first - last, 2 * pi)]
    for jump in [*ends, *(_reduce(jump, 2 * pi) for jump in jumps)]:
        total += jump
    count = (total / (pi if half else 2 * pi)).unique_fmpz() if total.is_finite() else None
    return None if count is None else int(count)


def _reduce(angle: arb, period: arb) -> arb:
    """``angle`` modulo ``period``, strictly within half of it, or nan if that is not certain."""
    reduced = angle - period * round(float(angle / period))
    return reduced if abs(reduced) < period / 2 else arb.nan()
