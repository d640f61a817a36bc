"""Heights above which a neutral function has no root on or right of a line."""

from collections.abc import Sequence
from math import inf

from flint import acb, acb_poly, arb, arb_poly

from symtppf.arithmetic.ball_tools import float_above
from symtppf.spectrum.function.quasi_polynomial import QuasiTerms
from symtppf.spectrum.function.root_bound import root_bound_in_balls

# The widths of the band beside the line that are tried, in length scales.
_WIDTHS = [8.0**-power for power in range(8)]


def positive_beyond(coefficients: Sequence[arb]) -> float:
    """A height beyond which Σ cⱼ ωʲ is positive for ω of both signs; inf if there is none.

    The degree must be even. Leading coefficients that are not negative may be left out, and the
    best bound of all those choices is taken.
    """
    best = inf
    for degree in range(len(coefficients) - 1, -1, -1):
        leading = coefficients[degree]
        if leading.is_zero():
            continue
        if degree % 2 or not leading >= 0:
            break
        if leading > 0:
            lower = enumerate(coefficients[:degree])
            against = [abs(c) if power % 2 else (-c).max(0) for power, c in lower]
            bound = root_bound_in_balls([size / leading for size in against])
            best = min(best, float_above(bound) if bound.is_finite() else inf)
    return best


def height_by_polynomials(terms: QuasiTerms, line: arb, length_scale: float) -> float:
    """The height from |p₀| ≤ Σ |pₖ| exp(−hₖ Re s), which grows only as 1/√gap.

    Every term must have the full degree, and ``line`` must not be left of the triangle limit. With
    qₖ = pₖ/aₖ, wₖ = |aₖ| exp(−hₖ line) and W = Σ wₖ ≤ 1, a root has |p₀|² ≤ W Σ wₖ |qₖ|², by
    Cauchy and Schwarz. That is a polynomial in Im s. It is used in a band beside the line.
    """
    (_, *delays), (first, *later) = terms
    degree = first.degree()
    weights = [abs(p[degree]) * (-line * h).exp() for p, h in zip(later, delays, strict=True)]
    total = sum(weights, arb(0))
    best = inf
    for width in _WIDTHS:
        end = float_above(line) + width * length_scale
        if not (beyond := terms.root_bound(end)) < best:
            break
        band = line.union(arb(end))
        margin = _squared_size(first, band)
        for polynomial, weight in zip(later, weights, strict=True):
            margin -= _squared_size(polynomial, band) * (
                total * weight / abs(polynomial[degree]) ** 2
            )
        # The leading coefficient is 1 − W², and so not negative.
        leading = margin[2 * degree].lower().max(0).lower()
        height = positive_beyond([*(margin[power] for power in range(2 * degree)), leading])
        best = min(best, max(height, float_above(beyond)))
    return best


def _squared_size(polynomial: acb_poly, real_part: arb) -> arb_poly:
    """|p(x + iω)|² as a polynomial in ω."""
    coefficients = polynomial(acb_poly([real_part, acb(0, 1)])).coeffs()
    real, imag = arb_poly([c.real for c in coefficients]), arb_poly([c.imag for c in coefficients])
    return real * real + imag * imag
