"""The limit of the chains under the worst of ever smaller changes of the delays as written."""

import operator
from functools import partial

from flint import acb, acb_poly, arb

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import GUARD_BITS, LOW_BITS, precision, rung
from symtppf.spectrum.factor import Point, is_real_at
from symtppf.spectrum.family import Family
from symtppf.spectrum.function.quasi_polynomial import VANISHING_BITS, QuasiTerms, TermSource
from symtppf.spectrum.function.shape import Shape
from symtppf.spectrum.general import GeneralFactor
from symtppf.spectrum.neutral.difference import Bounds, Difference
from symtppf.spectrum.neutral.lattice import lattice_of
from symtppf.spectrum.neutral.limit import sharpened

# Enough to tell the sign of the limit, and to name it in a warning.
_WARNING_BITS = 20


def strong_limit(family: Family, point: Point, bits: int, floor: arb) -> Bounds:
    """That limit over all factors. Any part of it that is left of ``floor`` may be left out."""
    with precision(LOW_BITS):
        return Bounds.largest([_limit_of(factor, point, bits, floor) for factor in family.written])


def fragility(family: Family, point: Point) -> str | None:
    """For a stable system: a warning, unless it stays so when its delays change a little."""
    lower, upper = strong_limit(family, point, _WARNING_BITS, arb(0))
    if upper < 0:
        return None
    with precision(GUARD_BITS):
        is_zero = upper - lower < arb(2) ** -LOW_BITS and lower <= 0
    if lower >= 0 or is_zero:
        value = 0 if is_zero else float(lower)
        size = "is" if is_zero or float(upper) <= value * (1 + 1e-4) else "is at least"
        return (
            "this system is stable only for these exact delays: arbitrarily small changes of them "
            f"destroy its stability, for the strong abscissa {size} {value:.3g}"
        )
    return (
        "this system is stable, but whether it stays so under small changes of its delays "
        "could not be told: its strong abscissa is undecided"
    )


def _limit_of(factor: GeneralFactor, point: Point, bits: int, floor: arb) -> Bounds:
    shape = factor.shape(point, as_written=True)
    if len(shape.first) > 1:  # Which term comes first would depend on the change.
        return _limit_among_ties(factor, shape, point, bits)
    if not shape.leading:
        return Bounds.largest([])
    if shape.leading.is_advanced:
        return Bounds(arb.pos_inf(), arb.pos_inf())
    whole = _difference(factor, shape, point)
    if whole.ceiling < floor:
        return Bounds.largest([])
    shapes = [] if whole.lattice.is_free else factor.difference_shapes(point, as_written=True)
    parts = [_difference(factor, part, point) for part in shapes] or [whole]
    scale = whole.length_scale
    return Bounds.largest([sharpened(partial(_bounds, part), bits, scale) for part in parts])


def _limit_among_ties(factor: GeneralFactor, shape: Shape, point: Point, bits: int) -> Bounds:
    """Several terms share the shortest delay. That can be decided if the delay is 0.

    The changed delays are then tiny. If those terms alone have a chain right of the axis, it lies
    arbitrarily far out. If not, they only weaken the undelayed term against the later ones.
    """
    powers, unknown = shape.spelling.powers, Bounds(arb.neg_inf(), arb.pos_inf())
    assert powers
    undelayed = [index for index in shape.first if not any(powers[index])]
    if not undelayed:
        return unknown
    (own,) = undelayed
    with precision(VANISHING_BITS):
        polynomials = shape.spelling.polynomials(factor.values(point))
    degrees = list(map(_degree, polynomials))
    if max(degrees) > degrees[own]:
        return Bounds(arb.pos_inf(), arb.pos_inf())
    tops = [index for index, degree in enumerate(degrees) if degree == degrees[own]]
    tiny = [index for index in tops if index in shape.first and index != own]
    later = [index for index in tops if index not in shape.first]

    def difference(indices: list[int], against: list[int]) -> Difference:
        """Of those terms, with the undelayed one made smaller by all that are ``against`` it."""

        def terms() -> QuasiTerms:
            values = factor.values(point)
            weights = [p[degrees[own]] for p in shape.spelling.polynomials(values)]
            share = 1 - sum((abs(weights[index] / weights[own]) for index in against), arb(0))
            delays = [
                arb(sum(powers[k])) if k in tiny else to_ball(shape.spelling.delays[k], values).real
                for k in indices
            ]
            scale = 1 / (weights[own] * share) if share > 0 else acb(arb.nan())
            return QuasiTerms(delays, [acb_poly([weights[index] * scale]) for index in indices])

        lattice = lattice_of(tuple(powers[index] for index in indices))
        is_real = is_real_at(factor.system, point)
        return Difference(terms, tuple(range(len(indices))), 0, is_real, lattice)

    alone = _bounds(difference(tiny, []), _WARNING_BITS) if tiny else Bounds.largest([])
    if alone.lower > 0:
        return Bounds(arb.pos_inf(), arb.pos_inf())
    if not later:
        return Bounds.largest([]) if alone.upper < 0 else unknown
    weakened = difference(later, tiny)
    if not all(weight.is_finite() for weight in weakened.terms()[0]):
        return unknown
    bounds = sharpened(partial(_bounds, weakened), bits, weakened.length_scale)
    if not tiny or lattice_of(tuple(powers[index] for index in tiny + later)).is_free:
        return bounds
    return Bounds(arb.neg_inf(), arb(weakened.ceiling))


def _degree(polynomial: acb_poly) -> int:
    """Without leading coefficients that cannot be told from 0."""
    present = (power for power, ball in enumerate(polynomial.coeffs()) if not ball.contains(0))
    return max(present, default=-1)


def _difference(factor: GeneralFactor, shape: Shape, point: Point) -> Difference:
    """Its lattice ties together only the terms that are products of the same written delays."""
    powers, leading = shape.spelling.powers, shape.leading
    assert powers and leading
    rows = (powers[shape.later[term - 1][0]] for term in leading.terms)
    first = powers[shape.first[0]]
    lattice = lattice_of(tuple(tuple(map(operator.sub, row, first)) for row in rows))
    terms = TermSource(lambda: shape.terms(factor.values(point)))
    return Difference(terms, leading.terms, shape.top, is_real_at(factor.system, point), lattice)


def _bounds(difference: Difference, depth: int) -> Bounds:
    with precision(rung(depth + GUARD_BITS)):
        bounds = difference.limit()
    return bounds if difference.lattice.is_complete else bounds._replace(lower=arb.neg_inf())
