"""The abscissa of a family at one point in balls, or at many points in floating point."""

import math
from collections.abc import Sequence

import numpy as np
import sympy as sp
from flint import acb, arb

from symtppf.arithmetic.bounded import EPSILON, Array, Bounded
from symtppf.arithmetic.numbers import Real, real_result
from symtppf.arithmetic.precision import LOW_BITS, bits_for, precision
from symtppf.errors import NoAnswerError
from symtppf.spectrum.abscissae import abscissa_of
from symtppf.spectrum.discs.disc import Disc
from symtppf.spectrum.discs.refine import refine
from symtppf.spectrum.factor import point_of
from symtppf.spectrum.family import Family
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.leaders import Leaders, leading_roots
from symtppf.spectrum.nearby import Nearby
from symtppf.spectrum.neutral.limit import unstable_limit
from symtppf.spectrum.order import ZERO_BITS, Root
from symtppf.spectrum.rightmost import Rightmost, rightmost

# Batches of this size keep NumPy busy, and their arrays fit the processor's cache.
ROWS_AT_ONCE = 512
# The bits that are asked of a root when only the sign of its real part is wanted.
SIGN_BITS = 8
# A root of multiplicity k moves by the k-th root of the parameter. Up to this k, a sign is sought.
_MAX_MULTIPLICITY = 32


def leader(
    family: Family, values: Sequence[sp.Expr | arb], bits: int, nearby: Nearby | None = None
) -> Root:
    """The rightmost root at a point given by SymPy numbers or exact balls."""
    found = rightmost(family, point_of(*values), bits, 1, nearby=nearby)
    return top_of(family, found, values, bits)


def top_of(family: Family, found: Rightmost, values: Sequence[sp.Expr | arb], bits: int) -> Root:
    """The first of the roots ``found``, or what stands in for it in a neutral equation.

    With `SIGN_BITS`, that need only have a sign.
    """
    point, limit = point_of(*values), found.limit
    if found.roots:
        return found.roots[0]
    if limit is None:  # A constant has no roots.
        factor, nowhere = family.factors[0], acb(arb.neg_inf())
        return Root(Disc(nowhere, arb(0), 1, LOW_BITS), factor, factor.function(point), 0, nowhere)
    root = limit.root(point, bits)
    if limit.is_sharp(bits) or (bits <= SIGN_BITS and not root.real.contains(0)):
        return root
    place = place_of(family, values)
    lower, upper = map(float, limit.bounds)
    raise NoAnswerError(
        f"at {place}, the abscissa of this neutral equation lies between {lower + 0:.17g} and "
        f"{upper:.17g}, and is undecided beyond that; ask for fewer digits, or another range"
    )


def place_of(family: Family, values: Sequence[sp.Expr | arb]) -> str:
    """A point in words."""
    pairs = zip(family.domain.parameters, values, strict=True)
    return ", ".join(f"{name} = {float(value):.6g}" for name, value in pairs)


def signed_leader(family: Family, value: arb, bits: int, nearby: Nearby | None) -> tuple[int, Root]:
    """The sign of the abscissa, and its root, within about 2^-bits of a change of stability."""
    # With few bits asked, a real part of about 2^-bits must not fall below what counts as 0.
    depths = [SIGN_BITS] if bits < ZERO_BITS // 2 else []
    for depth in (*depths, bits, _MAX_MULTIPLICITY * bits):
        chain = unstable_limit(family, point_of(value), depth)
        root = chain or leader(family, [value], depth, nearby)
        if not root.real.contains(0):
            return 1 if root.real > 0 else -1, root
    return 0, root


def rounded_real(root: Root) -> float:
    """The real part as a double: 0 if it cannot be told from 0, else never 0."""
    real = root.real
    return 0.0 if real.contains(0) else float(real) or math.ulp(0) * (1 if real > 0 else -1)


def batch_leaders(batch: Batch, points: int, first_order: int = 4) -> Leaders:
    """The leaders of each point, over all its factors; the roots as (roots, points, factors)."""
    starts = range(0, len(batch), ROWS_AT_ONCE)
    parts = [
        leading_roots(batch.take(slice(start, start + ROWS_AT_ONCE)), first_order)
        for start in starts
    ]
    fields = (np.concatenate(field, axis=-1) for field in zip(*parts, strict=True))
    roots, errors, runners_up = (field.reshape(*field.shape[:-1], points, -1) for field in fields)
    tops = np.fmax(roots[0].real, -np.inf)
    with np.errstate(invalid="ignore"):
        margins = np.where(
            np.isfinite(errors), errors + (tops - tops.max(1, keepdims=True)), np.inf
        )
    return Leaders(roots, margins.max(axis=1), runners_up.max(axis=1))


def quick_abscissae(family: Family, columns: Sequence[Array]) -> tuple[Array, Array, Array]:
    """Abscissae at the numbers that ``columns`` stand for, and their errors; inf if unconfirmed.

    The third array holds the rightmost root where it is simple and clearly ahead, else nan.
    """
    points = len(columns[0])
    batch = family.batch([Bounded.from_doubles(column) for column in columns], points)
    if batch is None:
        return np.full(points, np.nan), np.full(points, np.inf), np.full(points, np.nan)
    roots, error, runner_up = batch_leaders(batch, points, 3)  # No far root is followed here.
    abscissa = np.fmax.reduce(roots[0].real, axis=1)
    floor = family.fixed[0].estimate.real if family.fixed else -np.inf
    with np.errstate(invalid="ignore"):
        ahead = (len(family.factors) == 1) & (abscissa - 2 * error > np.maximum(runner_up, floor))
        error = np.where(error < floor - abscissa, 0, error)
    return np.maximum(abscissa, floor), error, np.where(ahead, roots[0, :, 0], np.nan)


def precise_abscissa(
    family: Family, values: Sequence[sp.Expr | arb], digits: int, root: complex, error: float
) -> Real | None:
    """The abscissa at a point, or None if no root is known to be the rightmost there.

    Unless it is nan, ``root`` is the rightmost, within ``error``.
    """
    bits = bits_for(digits)
    if abs(root.real) > 4 * error + 45 * EPSILON * abs(root):
        with precision(LOW_BITS):
            # Any fair length scale does here.
            function = family.factors[0].function(point_of(*values), length_scale=abs(root))
            disc = Disc(acb(root), arb(2 * error + 4.5 * EPSILON * abs(root)), 1, LOW_BITS)
            (disc,) = refine(function, disc, lambda _: np.log2(abs(root.real)) - bits - 1)
            return real_result(disc.center.real, digits)
    found = rightmost(family, point_of(*values), bits, 1)
    return None if found.limit else abscissa_of(found.roots, digits)
