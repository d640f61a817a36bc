"""Many quasi-polynomials of one shape in floating point, with bounds on their coefficients."""

from dataclasses import dataclass

import numpy as np
from flint import acb

from symtppf._cached import cached_property
from symtppf.arithmetic.bounded import UNDERFLOW, Array, Bounded
from symtppf.arithmetic.newton import newton_in_floats
from symtppf.spectrum.function.characteristic import FAR_RIGHT_SHARE
from symtppf.spectrum.function.quasi_polynomial import QuasiTerms

# A row whose scaled coefficients are less accurate than this is left to ball arithmetic.
_MAX_ERROR = 1e-3
# A smaller unit than 2^−40 / delay would let the chains of roots overflow.
_LEAST_UNIT_BITS = 40
# The n-th power of the unit must stay a double, with room for the products made from it.
_RANGE_BITS = 900
# Scaled roots of the undelayed term are within 2 of the origin, so no longer scale is of use.
_LONGEST_SCALE = 4
# A delay may be off by this many units of rounding; the bounds on the exponentials allow for it.
_DELAY_ROUNDING = 8


@dataclass(frozen=True)
class Batch:
    """Row r is c(s) = Σₖ Σⱼ coefficients[j, k, r] sʲ exp(−s delays[k, r]), with s in ``unit[r]``.

    Term 0 is undelayed, and its last coefficient is 1. The unit is a power of two that brings all
    those of lower powers to at most 1, so nothing here depends on the user's time scale. Only for
    an advanced or a difference equation is that last coefficient 0, and the unit 1/delay.
    ``errors`` bound those of the coefficients, and ``delay_error`` that of any delay in its row.
    A row that is not ``valid`` means nothing.
    """

    coefficients: Array
    errors: Array
    delays: Array
    delay_error: Array
    unit: Array
    valid: Array
    real: bool

    @classmethod
    def build(
        cls, coefficients: Bounded, delays: Bounded, real: bool, monic: bool = True
    ) -> "Batch":
        """From arrays of shape (rows, terms, degree + 1) and (rows, terms)."""
        values, errors = (
            np.ascontiguousarray(a.T) for a in (coefficients.value, coefficients.error)
        )
        if real and np.iscomplexobj(values):
            values, errors = values.real, errors + abs(values.imag)
        lags, lag_errors = (np.ascontiguousarray(a.T) for a in (delays.value.real, delays.error))
        degree = len(values) - 1
        gaps = np.arange(degree, -1, -1)[:, None]
        with np.errstate(all="ignore"):
            longest, drift = lags.max(axis=0).astype(float), lag_errors.max(axis=0).astype(float)
            sizes = np.log2(abs(values[:-1]).sum(axis=1).astype(float)) / gaps[:-1]
            least = np.where(longest > 0, -np.log2(longest), -np.inf)
            exponent = np.maximum(sizes.max(axis=0), least - _LEAST_UNIT_BITS)
            exponent = exponent if monic else least
            exponent = np.where(np.isfinite(exponent), np.ceil(exponent), 0)
            unit = np.ldexp(1.0, np.maximum(exponent, -_RANGE_BITS // degree).astype(int))
            factors = np.where(gaps[::-1] > 0, 1 / unit, 1).astype(errors.dtype)
            scale = factors.cumprod(axis=0)[::-1, None]
            if not monic:
                scale = np.ldexp(scale, -np.frexp(abs(values * scale).max(axis=(0, 1)))[1])
            values, errors = values * scale, (errors * scale).astype(float) + UNDERFLOW
            valid = (errors < _MAX_ERROR).all(axis=(0, 1)) & (abs(values[:-1]) < 2).all(axis=(0, 1))
            valid &= drift <= _DELAY_ROUNDING * float(np.finfo(lags.dtype).eps) * longest
            valid &= (lags >= 0).all(axis=0)
            lags, drift = lags * unit, drift * unit
        if not valid.all():
            values[..., ~valid], errors[..., ~valid], lags[..., ~valid] = 0, 1, 0
        values[-1, 0], errors[-1, 0] = monic, UNDERFLOW
        return cls(values, errors, lags, drift, unit, valid, real)

    @classmethod
    def of(cls, terms: QuasiTerms, degree: int, real: bool) -> "Batch":
        """One function as one row."""
        degree = max(degree, 1)  # The schemes for a value and its slope need two coefficients.
        balls = [p[power] for p in terms.polynomials for power in range(degree + 1)]
        both = Bounded.from_balls([*balls, *map(acb, terms.delays)])
        rows = both[: len(balls)].reshaped(1, -1, degree + 1)
        return cls.build(
            rows, both[None, len(balls) :], real, terms.polynomials[0].degree() == degree
        )

    def __len__(self) -> int:
        return len(self.unit)

    def take(self, rows: Array | slice) -> "Batch":
        """The batch of these rows."""
        fields = self.coefficients, self.errors, self.delays, self.delay_error
        coefficients, errors, delays, drift = (field[..., rows] for field in fields)
        return Batch(
            coefficients, errors, delays, drift, self.unit[rows], self.valid[rows], self.real
        )

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @cached_property
    def doubles(self) -> tuple[Array, Array]:
        """Coefficients and delays, rounded to double precision."""
        kind = complex if np.iscomplexobj(self.coefficients) else float
        return self.coefficients.astype(kind), self.delays.astype(float)

    @cached_property
    def longest(self) -> Array:
        """Each row's longest delay."""
        return self.doubles[1].max(axis=0)

    @cached_property
    def length_scale(self) -> Array:
        """As for a `Characteristic`, in each row's unit."""
        return 1 / np.maximum(self.longest, 1 / _LONGEST_SCALE)

    def leading_margin(self, sizes: Array) -> Array:
        """What the delayed terms of the highest degree leave of sⁿ, or nan if they leave nothing.

        ``sizes`` bounds the sum of all terms of that degree, sⁿ among them.
        """
        margin = 2 * self.doubles[0][-1, 0].real - sizes
        return np.where(margin > 0, margin, np.nan)

    def evaluate(self, s: Array) -> tuple[Array, Array]:
        """c and c′ at ``s`` of shape (points, rows), in the precision of ``s``."""
        is_double = s.dtype == complex
        coefficients, delays = self.doubles if is_double else (self.coefficients, self.delays)
        value, slope = _horner(coefficients[:, :, None], s)
        lags = delays[1:, None]
        waves = np.exp(-lags * s)
        slope = slope[0] + ((slope[1:] - lags * value[1:]) * waves).sum(axis=0)
        return value[0] + (value[1:] * waves).sum(axis=0), slope

    def newton(self, s: Array, steps: int) -> tuple[Array, Array]:
        """Newton's method from ``s``, in steps of at most twice the length scale."""
        has_short_delays = (self.longest < 1 / _LONGEST_SCALE).any()

        def longest_step(points: Array) -> Array:
            scale = np.maximum(self.length_scale, FAR_RIGHT_SHARE * points.real)
            if has_short_delays:  # Their chains lie far out, where only 1/delay limits a step.
                scale = np.maximum(scale, 1 / np.maximum(self.longest, 8 / abs(points)))
            return 2 * scale

        return newton_in_floats(self.evaluate, s, longest_step, steps)


def _horner(coefficients: Array, s: Array) -> tuple[Array, Array]:
    coefficients = coefficients.astype(s.dtype)  # Once, and not in every operation.
    slope = coefficients[-1] + 0 * s
    value = slope * s + coefficients[-2]
    for coefficient in coefficients[-3::-1]:
        slope *= s
        slope += value
        value *= s
        value += coefficient
    return value, slope
