"""The public calls of the root finder: the rightmost roots and the spectral abscissa."""

from functools import partial
from math import inf

from flint import arb

from symtppf._digits import DEFAULT_DIGITS
from symtppf.arithmetic.ball_tools import float_above
from symtppf.arithmetic.numbers import Real, complex_result, real_result
from symtppf.arithmetic.precision import GUARD_BITS, bits_for, check_count, check_digits, precision
from symtppf.errors import InputError, LimitError
from symtppf.model.description import Model, fixed_system_of
from symtppf.model.reader import Number, real_number
from symtppf.periodic.abscissa import sample
from symtppf.periodic.estimate import Wish
from symtppf.proving.certificate import Certificate
from symtppf.spectrum.factor import point_of
from symtppf.spectrum.family import Family
from symtppf.spectrum.floquet import floquet_spectrum
from symtppf.spectrum.order import Root
from symtppf.spectrum.proof import certified_roots
from symtppf.spectrum.result import Spectrum
from symtppf.spectrum.rightmost import MAX_ROOT_DIGITS, Rightmost, rightmost
from symtppf.spectrum.search import MAX_ROOTS

# Three conjugate pairs show how a chain of roots begins.
_DEFAULT_COUNT = 6
# A search encloses some more roots than are asked for.
_MAX_COUNT = MAX_ROOTS * 4 // 5


def rightmost_roots(
    system: Model,
    count: int | None = None,
    *,
    right_of: Number | None = None,
    digits: int = DEFAULT_DIGITS,
    prove: bool = False,
) -> Spectrum:
    """The rightmost roots of the characteristic function, with none left out.

    For a system with a period they are its Floquet exponents, which are estimated and not proved.
    Without ``digits``, each then has as many digits as its error estimate supports.

    Args:
        system: A `DelaySystem` or a closed loop, with values for all its parameters.
        count: How many distinct roots; 6 by default. One more is given if that completes a
            conjugate pair, and fewer if there are no more.
        right_of: Instead of ``count``, all roots with Re s ≥ this.
        digits: The correct significant digits of each real part and each imaginary part.
        prove: Prove the result in ball arithmetic, which gives it an ``enclosure``.

    Returns:
        The roots with their multiplicities, rightmost first.

    Raises:
        InputError: A parameter has no value, or both ``count`` and ``right_of`` are given.
        LimitError: That would be too many roots or digits.
        NoAnswerError: The roots that were found could not be matched with their count.
        ProofError: The proof could not be finished.

    Example:
        >>> from symtppf import DelaySystem
        >>> spectrum = rightmost_roots(DelaySystem(["-exp(-1)"], delays=[1]), count=2, digits=10)
        >>> [str(root) for root in spectrum.roots]
        ['(-1.0 + 0.0j)', '(-3.088843016 + 7.461489286j)', '(-3.088843016 - 7.461489286j)']
        >>> spectrum.multiplicities
        (2, 1, 1)
    """
    asked, digits = digits, check_digits(digits)
    if count is not None and right_of is not None:
        raise InputError("give count or right_of, not both")
    edge = None if right_of is None else real_number(right_of, "right_of")
    want = _checked_count(count, digits) if edge is None else None
    if (description := fixed_system_of(system)).period is not None:
        line, is_free = None if edge is None else float(edge), count is None and edge is None
        return floquet_spectrum(description, want, line, Wish.of(asked, prove), settles=is_free)
    family, bits = Family(description), bits_for(digits)
    first = partial(rightmost, family, point_of(), bits)
    found = first(want, edge)
    top = found if found.roots else first(1)
    certificate = certified_roots(system, top, first, digits, edge is None) if prove else None
    with precision(GUARD_BITS):
        parts = [_parts(root) for root in found.roots]
        pairs = zip(found.roots, parts, strict=True)
        radii = [_radius(root, *pair, digits) for root, pair in pairs]
    # A part given as 0 is within three radii of it; the fourth bit is for printing.
    zeros = [arb((1, int(r.zero_bits) + r.function.floats.spare_bits + 4)) for r in top.roots]
    return Spectrum(
        roots=tuple(complex_result(*pair, digits) for pair in parts),
        multiplicities=tuple(root.disc.multiplicity for root in found.roots),
        abscissa=abscissa_of(top.roots, digits),
        radii=tuple(real_result(radius, 3) for radius in radii),
        right_of=_proved_line(certificate, found) if certificate else found.line,
        zero_bound=real_result(max(zeros, default=0), 3),
        enclosure=certificate.pair("enclosure", digits + 2) if certificate else None,
        certificate=certificate,
    )


def spectral_abscissa(system: Model, digits: int = DEFAULT_DIGITS) -> Real:
    """The largest real part of a root. The system is stable if that is negative.

    For a system with a period it is an `Estimate`, as in `rightmost_roots`.

    Args:
        system: A `DelaySystem` or a closed loop, with values for all its parameters.
        digits: The correct significant digits, however small the result is.

    Returns:
        The abscissa. It is 0 for a root on the axis, or within `Spectrum.zero_bound` of it.

    Raises:
        InputError: A parameter has no value.
        NoAnswerError: The roots that were found could not be matched with their count.

    Example:
        >>> from symtppf import DelaySystem
        >>> spectral_abscissa(DelaySystem([-1], delays=[1]), digits=20)
        mpf('-0.31813150520476413531')
    """
    bits = bits_for(check_digits(digits))
    if (description := fixed_system_of(system)).period is not None:
        return sample(description, (), wish := Wish.of(digits)).result(wish)
    found = rightmost(Family(description), point_of(), bits, 1)
    return abscissa_of(found.roots, digits)


def abscissa_of(roots: list[Root], digits: int) -> Real:
    """The abscissa, given the leading roots."""
    return real_result(_parts(roots[0])[0] if roots else -inf, digits)


def _proved_line(certificate: Certificate, found: Rightmost) -> float:
    """A double right of the certificate's line, and of its discs that the result leaves out."""
    claim = certificate.claim
    if claim["right_of"] == "-inf" and len(claim["discs"]) == len(found.roots):
        return -inf
    with precision(GUARD_BITS):
        others = (arb(real) + arb(radius) for real, _, radius in claim["discs"][len(found.roots) :])
        return max(map(float_above, (arb(claim["right_of"]), *others)))


def _parts(root: Root) -> tuple[arb, arb]:
    """The real and imaginary part of the centre; 0 for one that the disc cannot tell from 0."""
    center, radius = root.disc.center, root.disc.radius
    with precision(GUARD_BITS):
        real, imag = (p if abs(p) > 2 * radius else arb(0) for p in (center.real, center.imag))
    return real, imag


def _radius(root: Root, real: arb, imag: arb, digits: int) -> arb:
    """A radius that holds about the root as it is stored, and as both are printed."""
    center = root.disc.center
    stored = root.disc.radius + abs(center.real - real) + abs(center.imag - imag)
    # Printing moves each part by at most half a unit of its last digit, and a radius by 0.5%.
    printing = (abs(real) + abs(imag)) * arb(10) ** (1 - digits) / 2
    return ((stored + printing) * arb("1.01")).abs_upper()


def _checked_count(count: object, digits: int) -> int:
    number = _DEFAULT_COUNT if count is None else check_count(count, "count", _MAX_COUNT)
    if number * digits > MAX_ROOT_DIGITS / 2:
        raise LimitError(f"count × digits is past the limit of {MAX_ROOT_DIGITS // 2}; lower one")
    return number
