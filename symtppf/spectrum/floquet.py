"""The Floquet exponents of a periodic system, as the `Spectrum` that roots come in."""

import math
from collections.abc import Sequence

from symtppf.arithmetic.numbers import Complex, complex_result, real_result
from symtppf.model.description import System
from symtppf.periodic.abscissa import abscissa_of
from symtppf.periodic.estimate import Wish, supported_digits
from symtppf.periodic.exponents import Exponent, rightmost
from symtppf.periodic.monodromy import Monodromy
from symtppf.spectrum.result import Spectrum, retarded_fields


def floquet_spectrum(
    system: System, count: int | None, edge: float | None, wish: Wish, settles: bool
) -> Spectrum:
    """``count`` exponents, or all right of ``edge``. If it ``settles``, fewer will do."""
    operator = Monodromy(system, {})
    scale = operator.rate(0.0)

    def goal(exponents: Sequence[Exponent]) -> bool:
        parts = ((part, e.radius) for e in exponents for part in (e.value.real, e.value.imag))
        return all(wish.is_met(part, radius, scale) for part, radius in parts)

    wanted, line = count or math.inf, -math.inf if edge is None else edge
    found, floor, obstacle = rightmost(operator, wanted, line, goal, wish.insists)
    if obstacle and not settles:
        raise type(obstacle)(
            f"there are {len(found)} Floquet exponents right of {floor:.4g}, and the search ends "
            f"there: {obstacle}"
        )
    kept = [exponent for exponent in found if exponent.value.real + exponent.radius >= line]
    if count and len(kept) > count:
        completes = operator.is_real and kept[count].value == kept[count - 1].value.conjugate()
        kept = kept[: count + completes]
    floor = max([floor, *(e.value.real + e.radius for e in found[len(kept) :])])
    shown = [_shown(exponent, wish, scale) for exponent in kept]
    zeros = [radius for root, radius in shown if not (root.real and root.imag)]
    abscissa = wish.result(*abscissa_of(found), "the abscissa", scale)
    return Spectrum(
        roots=tuple(root for root, _ in shown),
        multiplicities=tuple(exponent.multiplicity for exponent in kept),
        abscissa=abscissa,
        radii=tuple(real_result(radius, 3) for _, radius in shown),
        right_of=floor,
        zero_bound=real_result(max(zeros, default=0), 3),
        enclosure=None,
        **retarded_fields(abscissa),
    )


def _shown(exponent: Exponent, wish: Wish, scale: float) -> tuple[Complex, float]:
    """An exponent with the digits that both its parts have, and a radius that holds as printed."""
    value, name = exponent.value, f"a part of the exponent {exponent.value:.4g}"
    parts = [wish.result(part, exponent.radius, name, scale) for part in (value.real, value.imag)]
    digits = min([wish.digits, *(supported_digits(float(p), p.error) for p in parts if p)])
    # Printing moves each part by at most half a unit of its last digit, and a radius by 0.5%.
    printing = sum(abs(float(part)) for part in parts) * 10.0 ** (1 - digits) / 2
    radius = exponent.radius + abs(value - complex(*parts)) + printing
    return complex_result(parts[0], parts[1], digits), 1.01 * radius
