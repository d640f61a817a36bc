"""Results that are estimated: they carry their error, and print only the digits that it leaves."""

import math
from typing import NamedTuple

from symtppf._digits import DefaultDigits
from symtppf.arithmetic.numbers import Real, raw
from symtppf.arithmetic.precision import check_digits
from symtppf.errors import InputError, NoAnswerError

# Doubles hold no more.
_MOST_DIGITS = 15
# A call that names no digits stops refining at this many, and returns what it has by then.
_ENOUGH = 11


class Estimate(Real):
    """A number whose distance from the truth is estimated, not proved, to be below ``error``."""

    error: float

    def __repr__(self) -> str:
        return f"mpf('{self}') ({self.remark})"

    @property
    def remark(self) -> str:
        """What to print beside the number."""
        return f"estimated error {self.error:.0e}" if math.isfinite(self) else "estimated"

    def __reduce__(self) -> tuple[object, ...]:
        return estimate, (float(self), self.error, self.digits)


def estimate(value: float, error: float, digits: int) -> Estimate:
    """``value`` as a result that prints so many ``digits``."""
    result = object.__new__(Estimate)
    result._mpf_, result.digits, result.error = raw(value), digits, float(error)
    return result


def supported_digits(value: float, error: float) -> int:
    """The significant digits of ``value`` with ``error`` at most half a unit of the last."""
    if not error or not math.isfinite(value):
        return _MOST_DIGITS
    if not error < abs(value):
        return 0
    digits = math.floor(math.log10(abs(value))) + 1 - math.ceil(math.log10(2 * error))
    return min(max(digits, 0), _MOST_DIGITS)


class Wish(NamedTuple):
    """The ``digits`` that a call aims at. If the user named them, it ``insists``."""

    digits: int
    insists: bool

    @classmethod
    def of(cls, digits: int, prove: bool = False) -> "Wish":
        """From the arguments of a public call."""
        if prove:
            raise InputError(
                "results for a periodic system are estimated, and cannot be proved or certified; "
                "drop prove=True"
            )
        if isinstance(digits, DefaultDigits):
            return cls(int(digits), False)
        if (digits := check_digits(digits)) > _MOST_DIGITS:
            raise NoAnswerError(
                f"a periodic system is solved in doubles, so {digits} digits cannot be had; leave "
                "out digits to get as many as the error estimate supports, usually 10 to 13"
            )
        return cls(digits, True)

    def digits_of(self, value: float, error: float, scale: float) -> int:
        """`supported_digits`. A value that cannot be told from 0 is judged against ``scale``."""
        return supported_digits(value if abs(value) > error else scale, error)

    def is_met(self, value: float, error: float, scale: float) -> bool:
        """Whether more refinement is needless."""
        return self.digits_of(value, error, scale) >= (
            self.digits if self.insists else min(self.digits, _ENOUGH)
        )

    def result(self, value: float, error: float, name: str, scale: float = 0.0) -> Estimate:
        """``value`` with the digits wished, or if it does not insist, with those that it has."""
        digits = self.digits_of(value, error, scale)
        if self.insists and digits < self.digits:
            raise NoAnswerError(
                f"{name} is {value:.{max(digits, 1)}g} with an estimated error of {error:.0e}, so "
                f"it has {digits} digits, and {self.digits} cannot be had in doubles; ask for "
                "fewer, or leave out digits"
            )
        if not supported_digits(value, error):  # Not even its first digit is known.
            value, error = 0.0, error + abs(value)
        return estimate(value, error, max(min(digits, self.digits), 1))
