"""Exact numbers as the short decimals and fractions of a certificate."""

from math import floor, log10

from flint import arb, fmpq, fmpz

from symtppf.model.description import Json


def exactly(ball: arb) -> fmpq:
    """The midpoint of a finite ball."""
    mantissa, exponent = ball.mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def log2(value: arb | fmpq) -> float:
    """About log₂|value|, whatever its size; −inf for 0 and inf for what is not finite."""
    size = arb(value).abs_upper()
    if size.is_zero() or not size.is_finite():
        return float("-inf" if size.is_zero() else "inf")
    mantissa, exponent = size.man_exp()
    return int(exponent) + log10(int(mantissa)) / log10(2)


def rounded(value: arb | fmpq, unit: arb | fmpq, direction: int = 0) -> fmpq:
    """A decimal within ``unit`` of ``value``: below it for the direction −1, above it for 1.

    >>> text(rounded(fmpq(2, 3), fmpq(1, 500), -1))
    '0.666'
    """
    step = fmpq(10) ** floor(log2(unit) * log10(2))
    count = (value if isinstance(value, fmpq) else exactly(value)) / step
    return step * (count.round() if not direction else direction * (direction * count).ceil())


def text(value: fmpq) -> str:
    """``value`` exactly: as a decimal if it is one, else as a fraction.

    >>> text(fmpq(-3, 8)), text(fmpq(1, 3)), text(fmpq(12, 10**30)), text(fmpq(100))
    ('-0.375', '1/3', '1.2e-29', '100')
    """
    places = value.q.bit_length()
    scaled = abs(value) * fmpz(10) ** places
    if value.q == 1 or scaled.q != 1:
        return str(value)
    digits, sign = str(scaled.p), "-" if value < 0 else ""
    exponent = len(digits) - places - 1
    if exponent < -6:
        return f"{sign}{digits[0]}.{digits[1:]}".rstrip("0").rstrip(".") + f"e{exponent}"
    digits = digits.rjust(places + 1, "0")
    return f"{sign}{digits[:-places]}.{digits[-places:]}".rstrip("0")


def texts(*values: fmpq) -> list[Json]:
    return [text(value) for value in values]
