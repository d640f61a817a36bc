"""The rightmost roots and the spectral abscissa of a delay system."""

from math import inf
from numbers import Integral
from typing import Any

from flint import arb
from mpmath import libmp

from symtppf.errors import InputError, InputTypeError, LimitError
from symtppf.model.arithmetic import is_real
from symtppf.model.precision import (
    Real,
    bits_for,
    check_digits,
    complex_result,
    precision,
    raw,
    real_result,
)
from symtppf.model.reader import exact
from symtppf.model.typeset import brief
from symtppf.spectrum.family import point_of
from symtppf.spectrum.product import MAX_ROOT_DIGITS, Root, rightmost
from symtppf.spectrum.result import Spectrum
from symtppf.spectrum.search import MAX_ROOTS
from symtppf.spectrum.systems import fixed_family

_DEFAULT_COUNT = 6


def rightmost_roots(
    system: Any,
    count: int | None = None,
    *,
    right_of: Any = None,
    digits: int = 15,
    prove: bool = False,
) -> Spectrum:
    """The rightmost roots of det(sI − Σ Aₖ exp(−s τₖ)), with none left out.

    Give either ``count``, the number of distinct roots (6 by default; one more if that completes
    a conjugate pair, fewer if there are no more), or ``right_of``, for all roots with
    Re s ≥ right_of. Real and imaginary parts have ``digits`` correct digits each. With ``prove``,
    every step is done in ball arithmetic, and the result has an ``enclosure``.

    >>> from symtppf import DelaySystem
    >>> spectrum = rightmost_roots(DelaySystem(["-exp(-1)"], delays=[1]), count=2, digits=10)
    >>> [str(root) for root in spectrum.roots], spectrum.multiplicities
    (['(-1.0 + 0.0j)', '(-3.088843016 + 7.461489286j)', '(-3.088843016 - 7.461489286j)'], (2, 1, 1))
    """
    digits = check_digits(digits)
    if count is not None and right_of is not None:
        raise InputError("give count or right_of, not both")
    edge = None if right_of is None else real_number(right_of, "right_of")
    want = _checked_count(count, digits) if edge is None else None
    family, bits = fixed_family(system), bits_for(digits)
    family = family.rigorous() if prove else family
    found = rightmost(family, point_of(), bits, want, edge, prove)
    top = found if found.roots else rightmost(family, point_of(), bits, 1, None, prove)
    with precision(64):
        parts = [_parts(root) for root in found.roots]
        pairs = zip(found.roots, parts, strict=True)
        radii = [_radius(root, *pair, digits) for root, pair in pairs]
        zeros = [arb((1, int(root.zero_bits) + root.function.spare_bits + 4)) for root in top.roots]
    return Spectrum(
        roots=tuple(complex_result(*pair, digits) for pair in parts),
        multiplicities=tuple(root.disc.multiplicity for root in found.roots),
        abscissa=abscissa_of(top.roots, digits),
        radii=tuple(real_result(radius, 3) for radius in radii),
        right_of=found.line,
        zero_bound=real_result(max(zeros, default=0), 3),
        enclosure=outward(*top.bounds, digits) if prove else None,
    )


def spectral_abscissa(system: Any, digits: int = 15) -> Real:
    """The largest real part of a root, to ``digits`` significant digits of its own.

    It is 0 for a root on the axis, or within `Spectrum.zero_bound` of it.

    >>> from symtppf import DelaySystem
    >>> spectral_abscissa(DelaySystem([-1], delays=[1]), digits=20)
    mpf('-0.31813150520476413531')
    """
    bits = bits_for(check_digits(digits))
    return abscissa_of(rightmost(fixed_family(system), point_of(), bits, 1).roots, digits)


def abscissa_of(roots: list[Root], digits: int) -> Real:
    """The abscissa, given the leading roots."""
    return real_result(_parts(roots[0])[0] if roots else -inf, digits)


def outward(lower: Any, upper: Any, digits: int) -> tuple[Real, Real]:
    """Bounds moved apart so far that they still hold when printed, with two more digits."""
    bits = bits_for(digits + 2)
    unit = libmp.from_rational(1, 10 ** (digits + 1), 30, libmp.round_up)
    ends = []
    for end, move, rounding in ((lower, libmp.mpf_sub, "f"), (upper, libmp.mpf_add, "c")):
        slack = libmp.mpf_mul(libmp.mpf_abs(raw(end)), unit, 30, libmp.round_up)
        ends.append(real_result(move(raw(end), slack, bits, rounding), digits + 2))
    return ends[0], ends[1]


def real_number(value: Any, name: str) -> Any:
    """``value`` as an exact real number without parameters."""
    number = exact(value, where=name)
    if number.free_symbols or not is_real(number):
        raise InputError(f"{name} must be a real number, not {brief(number)}")
    return number


def _parts(root: Root) -> tuple[arb, arb]:
    center, radius = root.disc.center, root.disc.radius
    with precision(64):
        real, imag = (
            part if abs(part) > 2 * radius else arb(0) for part in (center.real, center.imag)
        )
    return real, imag


def _radius(root: Root, real: arb, imag: arb, digits: int) -> arb:
    """A radius that holds about the root as it is stored, and as both are printed."""
    center = root.disc.center
    stored = root.disc.radius + abs(center.real - real) + abs(center.imag - imag)
    # Printing moves each part by at most half a unit of its last digit, and a radius by 0.5%.
    printing = (abs(real) + abs(imag)) * arb(10) ** (1 - digits) / 2
    return ((stored + printing) * arb("1.01")).abs_upper()


def _checked_count(count: Any, digits: int) -> int:
    if count is None:
        return _DEFAULT_COUNT
    if isinstance(count, bool) or not isinstance(count, Integral):
        raise InputTypeError(f"count must be a whole number, not {count!r}")
    if (count := int(count)) < 1:
        raise InputError(f"count must be at least 1, not {count}")
    if count > MAX_ROOTS * 0.8:
        raise LimitError(
            f"count={count} is past the limit of {int(MAX_ROOTS * 0.8)}; ask for fewer"
        )
    if count * digits > MAX_ROOT_DIGITS / 2:
        raise LimitError(f"count × digits is past the limit of {MAX_ROOT_DIGITS // 2}; lower one")
    return count
