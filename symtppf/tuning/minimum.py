"""A local minimum of the abscissa to any precision: a kink, a smooth one, or a multiple root."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from flint import acb, arb

from symtppf.arithmetic.ball_tools import log2_size
from symtppf.arithmetic.precision import GUARD_BITS, LOW_BITS, precision, rung
from symtppf.errors import NoAnswerError
from symtppf.spectrum.discs.in_balls import cluster_scale, tight_clusters
from symtppf.spectrum.family import Family
from symtppf.spectrum.nearby import search_nearby
from symtppf.spectrum.order import Root
from symtppf.tuning.branch import SPARE_BITS, Branch, LostError, derivative, nudged, solve
from symtppf.tuning.evaluate import leader
from symtppf.tuning.golden import golden_section
from symtppf.tuning.sample import Sample
from symtppf.tuning.scan import Cell, Scan, cuts

# Golden section gains 0.7 bits for each search of the roots, so more than this takes many minutes.
_MAX_GOLDEN_BITS = 1000
# A relative slope below this is the noise of a sample's velocities.
SLOPE_NOISE = 1e-7
# An equation is solved to this many bits more than are confirmed.
_EXTRA_BITS = 32
# A plateau must be level this many bits into it, as well as right at its start.
_PLATEAU_BITS = 24
# Roots count as meeting if they agree in this many bits of their real part.
_MEETING_BITS = 20


class Minimum(NamedTuple):
    """The place of a minimum, its rightmost root, and its kind as in `GammaOpt`."""

    value: arb
    root: Root
    kind: str


class _Equation(NamedTuple):
    """One way to define the minimum. The solution needs ``depth`` times the bits of the answer."""

    kind: str
    residual: Callable[[arb], arb]
    depth: int
    overhead: int


def minimum(scan: Scan, cell: Cell, bits: int) -> Minimum:
    """The minimum in ``cell``. The root finder confirms that both its neighbours lie higher."""
    family = scan.family
    for attempt in range(3):
        low, high = (arb(sample.value) for sample in cell)
        for kind, residual, depth, overhead in _equations(*cell):
            kink = tangents_meet(cell) if kind == "kink" else None
            value = solve(
                residual, low, high, depth * bits + _EXTRA_BITS, overhead, kink and kink[0]
            )
            if value is not None and (found := _confirmed(family, value, kind, bits, cell)):
                return found
        if attempt < 2:
            cell = _narrowed(scan, cell)
    return _by_golden_section(family, cell, bits)


def is_falling(sample: Sample, scale: float) -> bool:
    """Whether the abscissa falls here by more than the noise of its slope."""
    return sample.slope * scale < -SLOPE_NOISE * abs(sample.abscissa)


def tangents_meet(cell: Cell) -> tuple[float, float] | None:
    """The place and level of a kink in this cell, to first order; None if it has none."""
    left, right = cell
    if not (left.stable and right.stable and left.slope < 0 < right.slope):
        return None
    rise = right.abscissa - left.abscissa - right.slope * (right.value - left.value)
    run = rise / (left.slope - right.slope)
    return left.value + run, left.abscissa + left.slope * run


def _narrowed(scan: Scan, cell: Cell) -> Cell:
    """The lowest of its parts in which the abscissa turns, 512 times as narrow."""
    for _ in range(3):
        low, high = (sample.value for sample in cell)
        scan.add(cuts(low, high, 8))
        scale = scan.scale(high)
        turns = [
            (left, right)
            for left, right in scan.cells()
            if low <= left.value < high and is_falling(left, scale) > is_falling(right, scale)
        ]
        cell = min(turns, key=lambda pair: min(s.abscissa for s in pair), default=cell)
    return cell


def _equations(left: Sample, right: Sample) -> Iterator[_Equation]:
    """The likeliest first."""
    scale = arb(max(abs(left.value), abs(right.value)))
    roots = [sample.roots[0] for sample in (left, right)]
    distance = min(abs(roots[0] - roots[1]), abs(roots[0] - roots[1].conjugate()))
    near = left.factor == right.factor and distance < 0.5 * abs(left.abscissa)
    if near and left.count == right.count and _same_branch(left, right):
        branch = left.branch()
        yield _Equation("smooth", partial(branch.speed, scale), 1, 3)
    most = max(left.count, right.count)
    if near:
        for count in sorted({most + 1, most + 2, 2 * most}, key=lambda k: k != 2 * most):
            yield _meeting(left, right, count, scale)
    first, second = left.branch(), right.branch()
    yield _Equation("kink", partial(first.lead_over, second), 1, left.count)
    if near:
        for count in range(most + 3, most + 6):
            yield _meeting(left, right, count, scale)


def _same_branch(left: Sample, right: Sample) -> bool:
    with precision(LOW_BITS * left.count):
        try:
            end = complex(left.branch().at(arb(right.value)))
        except LostError:
            return False
    miss = min(abs(end - right.roots[0]), abs(end.conjugate() - right.roots[0]))
    return miss < 1e-6 * abs(left.abscissa)


def _meeting(left: Sample, right: Sample, count: int, scale: arb) -> _Equation:
    """``count`` roots meet where their spread has a zero, simple or not: so has spread/spread′."""
    start = left.roots[0]
    if abs(start.imag) < 0.5 * abs(left.abscissa) and not (start.imag and right.roots[0].imag):
        start = complex(start.real)
    branch = Branch(left.factor, acb(start), count)

    def residual(value: arb) -> arb:
        spread = branch.spread(value)
        if spread.is_zero():
            return arb(0)
        return (spread.mid() / derivative(branch.spread, value, scale).mid()).real

    return _Equation("meeting", residual, count, 3)


def _confirmed(family: Family, value: arb, kind: str, bits: int, cell: Cell) -> Minimum | None:
    """``value``, if both neighbours lie higher, or the abscissa is constant from there on."""
    flat = cell[1].slope * cell[1].value < -SLOPE_NOISE * cell[1].abscissa
    simple = all(sample.count == 1 for sample in cell)
    nearby = None if flat or kind == "meeting" or not simple else search_nearby(family, value, bits)
    # Beside a smooth minimum the abscissa rises by the square of the step.
    for depth in (2, 4) if kind == "smooth" else (1, 2):
        finer = depth * bits + _EXTRA_BITS
        root = leader(family, [value], finer, nearby)

        def rise(direction: int, shift: int, root: Root = root, finer: int = finer) -> arb:
            side = nudged(value, direction, shift)
            with precision(rung(finer + SPARE_BITS)):
                return leader(family, [side], finer, nearby).real - root.real

        if (before := rise(-1, bits)) < 0:
            return None
        if flat and all(abs(rise(1, shift)) < before / 1024 for shift in (bits, _PLATEAU_BITS)):
            return Minimum(value, root, "plateau")
        if (after := rise(1, bits)) < 0:
            return None
        if before > 0 and after > 0:
            return Minimum(value, root, _meeting_name(root) if kind == "meeting" else kind)
    return None


def _meeting_name(root: Root) -> str:
    """The multiplicity that the roots next to ``root`` have together."""
    with precision(root.disc.bits):
        taylor = root.function.taylor(root.own_center, 3 * root.function.degree + 6)
        tiny = log2_size(root.disc.center.real) - _MEETING_BITS
        counts = [k for k in tight_clusters(taylor, len(taylor)) if cluster_scale(taylor, k) < tiny]
    count = max(counts, default=1) * root.factor.power
    return {1: "kink", 2: "double root", 3: "triple root"}.get(count, f"{count}-fold root")


def _by_golden_section(family: Family, cell: Cell, bits: int) -> Minimum:
    left, right = (sample.value for sample in cell)
    if bits > _MAX_GOLDEN_BITS:
        raise NoAnswerError(
            f"the minimum near {left:.6g} is of no known kind, and can be located to "
            f"{int(0.29 * _MAX_GOLDEN_BITS)} digits at most; ask for fewer"
        )
    inner = min(cell, key=lambda sample: sample.abscissa).value
    for width in [(right - left) * 4**k for k in range(12)]:  # A flat minimum lies further on.
        points = [arb(max(inner + 2 * step * width, inner / 2)) for step in (-1, 0, 1)]
        for bracket in islice(golden_section(family, points, 4 * bits + GUARD_BITS), 12 * bits):
            if max(bracket.width, bracket.rise) < -bits:
                return Minimum(bracket.value, leader(family, [bracket.value], bits), "other")
    raise NoAnswerError(f"the minimum of the abscissa near {left:.6g} could not be located")
