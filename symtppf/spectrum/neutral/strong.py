"""The limit of the chains under the worst of ever smaller changes of the delays as written."""

import operator
from functools import partial

from flint import arb

from symtppf.arithmetic.precision import GUARD_BITS, LOW_BITS, precision, rung
from symtppf.errors import warn
from symtppf.spectrum.factor import Point
from symtppf.spectrum.family import Family
from symtppf.spectrum.function.shape import Shape
from symtppf.spectrum.general import GeneralFactor
from symtppf.spectrum.neutral.difference import Bounds, Difference
from symtppf.spectrum.neutral.lattice import lattice_of
from symtppf.spectrum.neutral.limit import sharpened

# Enough to tell the sign of the limit, and to name it in a warning.
_WARNING_BITS = 20


def strong_limit(family: Family, point: Point, bits: int, floor: arb) -> Bounds:
    """That limit over all factors. Any part of it that is left of ``floor`` may be left out."""
    factors = (factor for factor in family.factors if isinstance(factor, GeneralFactor))
    with precision(LOW_BITS):
        return Bounds.largest([_limit_of(factor, point, bits, floor) for factor in factors])


def warn_if_fragile(family: Family, point: Point, subject: str = "this system") -> None:
    """For a stable system: warn unless it stays so when its delays change a little."""
    lower, upper = strong_limit(family, point, _WARNING_BITS, arb(0))
    if upper < 0:
        return
    with precision(GUARD_BITS):
        is_zero = upper - lower < arb(2) ** -LOW_BITS and lower <= 0
    if lower >= 0 or is_zero:
        value = 0 if is_zero else float(lower)
        size = "is" if is_zero or float(upper) <= value * (1 + 1e-4) else "is at least"
        warn(
            f"{subject} is stable only for these exact delays: arbitrarily small changes of them "
            f"destroy its stability, for the strong abscissa {size} {value:.3g}"
        )
    else:
        warn(
            f"{subject} is stable, but whether it stays so under small changes of its delays "
            "could not be told: its strong abscissa is undecided"
        )


def _limit_of(factor: GeneralFactor, point: Point, bits: int, floor: arb) -> Bounds:
    shape = factor.shape(point, as_written=True)
    if len(shape.first) > 1:  # Which term comes first would depend on the change.
        return _limit_among_ties(factor, shape, point)
    if not shape.leading:
        return Bounds.largest([])
    if shape.leading.is_advanced:
        return Bounds(arb.pos_inf(), arb.pos_inf())
    whole = _difference(factor, shape, point)
    if whole.ceiling < floor:
        return Bounds.largest([])
    shapes = [] if whole.lattice.is_free else factor.difference_shapes(point, as_written=True)
    parts = [_difference(factor, part, point) for part in shapes] or [whole]
    scale = whole.function.length_scale
    return Bounds.largest([sharpened(partial(_bounds, part), bits, scale) for part in parts])


def _limit_among_ties(factor: GeneralFactor, shape: Shape, point: Point) -> Bounds:
    """Several terms share the shortest delay. That is harmless if one of them is undelayed."""
    assert shape.spelling.powers
    is_undelayed = not all(any(shape.spelling.powers[index]) for index in shape.first)
    polynomials = shape.spelling.polynomials(factor.values(point))
    tops = [polynomial for polynomial in polynomials if polynomial.degree() >= shape.degree]
    if is_undelayed and len(tops) == 1:
        return Bounds.largest([])
    return Bounds(arb.neg_inf(), arb.pos_inf())


def _difference(factor: GeneralFactor, shape: Shape, point: Point) -> Difference:
    """Its lattice ties together only the terms that are products of the same written delays."""
    powers, leading = shape.spelling.powers, shape.leading
    assert powers and leading
    rows = (powers[shape.later[term - 1][0]] for term in leading.terms)
    first = powers[shape.first[0]]
    lattice = lattice_of(tuple(tuple(map(operator.sub, row, first)) for row in rows))
    function = factor.function_of(shape, point)
    return Difference(function.terms, leading.terms, function.degree, function.real, lattice)


def _bounds(difference: Difference, depth: int) -> Bounds:
    with precision(rung(depth + GUARD_BITS)):
        bounds = difference.limit()
    return bounds if difference.lattice.is_complete else bounds._replace(lower=arb.neg_inf())
