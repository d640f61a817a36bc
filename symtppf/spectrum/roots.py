"""The public calls of the root finder: the rightmost roots and the spectral abscissa."""

from collections.abc import Sequence
from functools import partial
from math import inf

from flint import arb

from symtppf._digits import DEFAULT_DIGITS
from symtppf.arithmetic.ball_tools import float_above
from symtppf.arithmetic.numbers import Real, complex_result, real_result
from symtppf.arithmetic.precision import GUARD_BITS, bits_for, check_count, check_digits, precision
from symtppf.errors import InputError, LimitError, warn
from symtppf.model.description import Model, fixed_system_of
from symtppf.model.reader import Number, real_number
from symtppf.periodic.abscissa import sample
from symtppf.periodic.estimate import Wish
from symtppf.proving.certificate import Certificate
from symtppf.spectrum.abscissae import Abscissae, first_roots, insists_on, shown_parts
from symtppf.spectrum.factor import point_of
from symtppf.spectrum.family import Family
from symtppf.spectrum.floquet import floquet_spectrum
from symtppf.spectrum.order import Root
from symtppf.spectrum.proof import certified_roots
from symtppf.spectrum.region import Region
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
    box: Sequence[Number] | None = None,
    digits: int = DEFAULT_DIGITS,
    prove: bool = False,
) -> Spectrum:
    """The rightmost roots of the characteristic function, with none left out.

    For a system with a period they are its Floquet exponents, which are estimated and not proved.
    Without ``digits``, each then has as many digits as its error estimate supports.
    A neutral equation may have few rightmost roots or none: see `Spectrum.essential_abscissa`.

    Args:
        system: A `DelaySystem`, formula or closed loop, with values for all its parameters.
        count: How many distinct roots; 6 by default. One more is given if that completes a
            conjugate pair, and fewer if there are no more.
        right_of: Instead of ``count``, all roots with Re s ≥ this.
        box: Instead of either, all roots in the closed box (re_min, re_max, im_min, im_max).
        digits: The correct significant digits of each real part and each imaginary part.
        prove: Prove the result in ball arithmetic, which gives it an ``enclosure``.

    Returns:
        The roots with their multiplicities, rightmost first.

    Raises:
        InputError: A parameter has no value, or the roots are chosen in more than one way.
        LimitError: That would be too many roots or digits.
        NoAnswerError: The roots that were found could not be matched with their count; or
            infinitely many lie right of ``right_of``; or the abscissa is undecided.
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
    region = _region(count, right_of, box, prove)
    want = None if region else _checked_count(count, digits)
    if (description := fixed_system_of(system)).period is not None:
        if box is not None:
            raise InputError("Floquet exponents are chosen by count or right_of, not by a box")
        line, is_free = float(region.left) if region else None, count is None and not region
        return floquet_spectrum(description, want, line, Wish.of(asked, prove), settles=is_free)
    family, bits = Family(description), bits_for(digits)
    first = partial(first_roots, family, bits)
    found = first(want) if want else rightmost(family, point_of(), bits, None, region)
    top = found if want or (found.roots and box is None) else first(1)
    abscissae = Abscissae(family, top, digits)
    abscissa = abscissae.spectral(insists_on(asked), may_fail=box is None)
    certificate = certified_roots(system, top, first, digits, not region) if prove else None
    abscissae.warn_if_fragile()
    if count and 0 < len(found.roots) < count and found.limit and not found.limit.is_open:
        warn(f"only {len(found.roots)} roots could be ranked; give a box to see others")
    with precision(GUARD_BITS):
        parts = [shown_parts(root) for root in found.roots]
        pairs = zip(found.roots, parts, strict=True)
        radii = [_radius(root, *pair, digits) for root, pair in pairs]
    # A part given as 0 is within three radii of it; the fourth bit is for printing.
    zeros = [arb((1, int(r.zero_bits) + r.function.floats.spare_bits + 4)) for r in top.roots]
    zeros += [arb((1, int(top.limit.zero_bits) + 4))] if top.limit else []
    line = _proved_line(certificate, found) if certificate else found.line
    if box is not None:
        line = max([top.line, *(float_above(root.real) for root in top.roots)])
    return Spectrum(
        roots=tuple(complex_result(*pair, digits) for pair in parts),
        multiplicities=tuple(root.disc.multiplicity for root in found.roots),
        abscissa=abscissa,
        radii=tuple(real_result(radius, 3) for radius in radii),
        right_of=line,
        zero_bound=real_result(max(zeros, default=0), 3),
        enclosure=certificate.pair("enclosure", digits + 2) if certificate else None,
        certificate=certificate,
        essential_abscissa=abscissae.essential(),
        strong_abscissa=abscissae.strong(),
        attained=abscissae.attained,
        box=region.corners() if region else None,
    )


def spectral_abscissa(system: Model, digits: int = DEFAULT_DIGITS) -> Real:
    """The largest real part of a root. The system is stable if that is negative.

    For a neutral equation it is their supremum, and +∞ for an advanced one. A warning says when a
    stable system does not stay so under small changes of its delays.
    For a system with a period it is an `Estimate`, as in `rightmost_roots`.

    Args:
        system: A `DelaySystem`, formula or closed loop, with values for all its parameters.
        digits: The correct significant digits, however small the result is.

    Returns:
        The abscissa. It is 0 for a root on the axis, or within `Spectrum.zero_bound` of it.

    Raises:
        InputError: A parameter has no value.
        NoAnswerError: The roots that were found could not be matched with their count, or the
            abscissa of a neutral equation is undecided at the ``digits`` that were named.

    Example:
        >>> from symtppf import DelaySystem
        >>> spectral_abscissa(DelaySystem([-1], delays=[1]), digits=20)
        mpf('-0.31813150520476413531')
    """
    bits = bits_for(check_digits(digits))
    if (description := fixed_system_of(system)).period is not None:
        return sample(description, (), wish := Wish.of(digits)).result(wish)
    family = Family(description)
    abscissae = Abscissae(family, rightmost(family, point_of(), bits, 1), digits)
    abscissa = abscissae.spectral(insists_on(digits))
    abscissae.warn_if_fragile()
    return abscissa


def _region(count: object, right_of: Number | None, box: object, prove: bool) -> Region | None:
    """Where all roots are wanted, unless they are chosen by their number."""
    if count is not None and right_of is not None:
        raise InputError("give count or right_of, not both")
    if box is None:
        return None if right_of is None else Region(real_number(right_of, "right_of"))
    if count is not None or right_of is not None:
        raise InputError("give a box without count or right_of")
    if prove:
        raise InputError("a certificate is for all roots right of a line, and not for a box")
    return Region.box(box)


def _proved_line(certificate: Certificate, found: Rightmost) -> float:
    """A double right of the certificate's line, and of its discs that the result leaves out."""
    claim = certificate.claim
    if claim["right_of"] == "-inf" and len(claim["discs"]) == len(found.roots):
        return -inf
    with precision(GUARD_BITS):
        others = (arb(real) + arb(radius) for real, _, radius in claim["discs"][len(found.roots) :])
        return max(map(float_above, (arb(claim["right_of"]), *others)))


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
