"""Cuts a vertical line until the checker's test passes on every segment."""

from bisect import bisect_left

from flint import acb, arb, ctx, fmpq

from symtppf.proving.numerals import text
from symtppf.verify.functions import Quasipolynomial
from symtppf.verify.models import Model
from symtppf.verify.reading import NotEstablishedError
from symtppf.verify.roots import Function

MAX_SEGMENTS = 200_000
_EXPONENTS = range(-4096, 4096)  # of the powers of 2 that may bound the roots


class BlockedError(NotEstablishedError):
    """No cut of the line helps near some height: the cell is too wide, or a root is there."""

    def __init__(self, height: fmpq) -> None:
        super().__init__(f"a root could not be ruled out at ω = {float(arb(abs(height))):.10g}")


class BlurredError(BlockedError):
    """It is the Taylor model's remainder that blocks the line, so a higher order would help."""


class CrowdedError(BlockedError):
    """The line needs more segments than were allowed."""


def cut_line(function: Function, line: fmpq, most: float = MAX_SEGMENTS) -> tuple[str, str]:
    """For `roots_right_of`: a bound on the roots, and a tree with ``most`` leaves in each half."""
    place = bisect_left(
        _EXPONENTS, True, key=lambda k: function.is_led_by_power(line, fmpq(2) ** k)
    )
    if place == len(_EXPONENTS):
        raise NotEstablishedError("the roots could not be bounded")
    top = fmpq(2) ** (_EXPONENTS[place] if place else 0)  # Any bound holds for a power of s.
    upper = _depths(function, line, top / 2, most)
    lower = upper[::-1] if _looks_real(function) else _depths(function, line, -top / 2, most)
    marks, waiting = [], [0]
    for depth in lower + upper:
        level = waiting.pop()
        marks.append("1" * (depth - level) + "0")
        waiting += range(level + 1, depth + 1)
    return text(top), "".join(marks)


def _looks_real(function: Function) -> bool:
    """Then the cuts of the upper half serve the lower too. The checker tests both."""
    if not isinstance(function, Quasipolynomial):
        return False
    entries = function.coefficients.entries()
    return all(abs(x.hull().imag) <= x.size() * 2.0**-60 for x in entries)


def _depths(function: Function, line: fmpq, center: fmpq, most: float) -> list[int]:
    """The depths of the leaves of the half line about ``center``, from below."""
    depths, waiting = [], [(center, abs(center), 1, arb("inf"))]
    while waiting:
        middle, half, depth, earlier = waiting.pop()
        passed, error = function.direction(line, middle, half) is not None, earlier
        if not passed and isinstance(function, Quasipolynomial):
            polynomial, error = function.on_segment(line, middle, half)
            if _hopeless(function, polynomial, error, earlier, half):
                value = polynomial.entries()[0].terms[0]
                raise (BlurredError if 4 * value.rad() > abs(value.mid()) else BlockedError)(middle)
        elif not passed and function.direction(line, middle, fmpq(0)) is None:
            raise BlockedError(middle)
        if passed:
            depths.append(depth)
        elif len(depths) > most:
            raise CrowdedError(middle)
        elif depth >= ctx.prec - 2:
            raise BlockedError(middle)
        else:
            waiting += [(middle + side * half / 2, half / 2, depth + 1, error) for side in (1, -1)]
    return depths


def _hopeless(
    function: Quasipolynomial, polynomial: Model, error: arb, earlier: arb, half: fmpq
) -> bool:
    """Whether the test would fail at the segment's centre too, because of the cell's width."""
    value, slope = polynomial.entries()[:2]
    if not 16 * error < value.size():
        short = all(delay.size() * half < 0.1 for delay in function.delays)
        return short and not 2 * error < earlier
    directions = value.terms[0].mid(), slope.terms[0].mid() * 1j, slope.terms[0].mid() * -1j
    return not any(_clears(value, acb(v)) for v in directions)


def _clears(value: Model, direction: acb) -> bool:
    turned = value * (1 / direction)
    return bool(turned.least() > 0)
