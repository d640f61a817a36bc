"""One root followed as the parameter moves, and the solver for equations in that parameter."""

from collections.abc import Callable
from contextlib import suppress

import mpmath
from flint import acb, arb

from symtppf.arithmetic.ball_tools import log2_size, power_of_two
from symtppf.arithmetic.newton import newton_in_balls
from symtppf.arithmetic.numbers import exact_ball, to_mpmath
from symtppf.arithmetic.precision import GUARD_BITS, current_bits, mp_context, precision, rung
from symtppf.errors import SymtppfError
from symtppf.spectrum.factor import Factor, point_of
from symtppf.spectrum.function.characteristic import Characteristic
from symtppf.spectrum.order import ZERO_BITS

# From the last point's prediction Newton's method takes a few steps; this many mean it is lost.
_NEWTON_STEPS = 30
# It has converged when a step is below this share of the working bits: the next would be noise.
_CONVERGED_SHARE = 0.6
# A first step with fewer correct bits, and an error above this share of the root, is mostly noise.
_NOISY_BITS, _NOISY_SHARE = 30, 1e-12
# The secant method's points keep this many bits beyond the answer's.
SPARE_BITS = 96
# Beside a good guess, the second point is this share of the bracket away.
_NEAR_GUESS = 2.0**-12


class LostError(ArithmeticError):
    """An iteration has not converged. Callers then try another way."""


class Branch:
    """The centre of ``count`` roots of one factor: the nearby root of c's derivative count − 1.

    That is the root itself if it is simple, or has that multiplicity. It only guesses: whatever
    is found with it is confirmed afterwards by the root finder.
    """

    def __init__(self, factor: Factor, start: acb, count: int) -> None:
        self._factor, self.count = factor, count
        self._last = start
        self._previous: tuple[arb, acb] | None = None  # the last value, and the slope up to it

    def at(self, value: arb, function: Characteristic | None = None) -> acb:
        """The centre at that value of the parameter, to about the current precision.

        ``function`` is the factor at that value, if the caller has it already.
        """
        return self._solve(function or self._function(value), value)[0]

    def real_part(self, value: arb) -> arb:
        """The real part of `at`."""
        return self.at(value).real

    def lead_over(self, other: "Branch", value: arb) -> arb:
        """How far this branch lies right of ``other``."""
        function = self._function(value)
        theirs = function if other._factor is self._factor else other._function(value)
        return (self._solve(function, value)[0] - other._solve(theirs, value)[0]).real

    def spread(self, value: arb) -> acb:
        """The sum of the squared distances of the roots from the centre, up to a factor."""
        point, function = self._solve(self._function(value), value)
        taylor = function.taylor(point, self.count)
        return taylor[self.count - 2] / taylor[self.count]

    def speed(self, scale: arb, value: arb) -> arb:
        """The derivative of the real part, to a third of the current precision or better."""
        return derivative(self.at, value, scale).real

    def _function(self, value: arb) -> Characteristic:
        # Newton's method needs no length scale, and giving one saves the preparation for a search.
        return self._factor.function(point_of(value), length_scale=1.0)

    def _solve(self, function: Characteristic, value: arb) -> tuple[acb, Characteristic]:
        """The centre, and the function as it was used."""
        point, bits = self._last, current_bits()
        if not point.is_finite():  # An advanced equation has no rightmost root.
            raise LostError
        if self._previous:
            point = (point + self._previous[1] * (value - self._previous[0])).mid()
        if self.count == 1:
            radius = power_of_two(max(log2_size(point), -ZERO_BITS) - bits + SPARE_BITS / 2)
            if found := function.floats.simple_root(point, radius):
                return self._remembered(value, found[0]), function
        iterates = newton_in_balls(function.taylor, point, self.count)
        start, _, step = next(iterates)
        if step.rel_accuracy_bits() < _NOISY_BITS and not step.rad() < abs(point) * _NOISY_SHARE:
            function = self._factor.function(point_of(value))  # This one has its guard bits.
            iterates = newton_in_balls(function.taylor, point, self.count)
            start, _, step = next(iterates)
        for _ in range(_NEWTON_STEPS):
            if not step.is_finite():
                break
            point = (start - step).mid()
            if step.contains(0) or log2_size(step) < log2_size(point) - _CONVERGED_SHARE * bits:
                return self._remembered(value, point), function
            start, _, step = next(iterates)
        raise LostError

    def _remembered(self, value: arb, point: acb) -> acb:
        slope = (point - self._last) / (value - self._previous[0]) if self._previous else acb(0)
        self._last, self._previous = point, (value, slope.mid() if slope.is_finite() else acb(0))
        return point


def derivative(function: Callable[[arb], acb], value: arb, scale: arb) -> acb:
    """A central difference, whose step balances truncation against rounding."""
    step = (scale * arb((1, -(current_bits() // 3)))).mid()
    above, below = (value + step).mid(), (value - step).mid()
    return (function(above) - function(below)) / (above - below)


def solve(
    equation: Callable[[arb], arb],
    low: arb,
    high: arb,
    bits: int,
    overhead: float = 1,
    guess: float | None = None,
    lost_bits: float = 0,
) -> arb | None:
    """A zero of ``equation`` near the bracket, to ``bits`` bits, by the secant method in mpmath.

    The precision rises with the accuracy, to ``overhead`` times as many bits and the ``lost_bits``
    that the equation loses by cancellation. None on failure.
    """
    context = mp_context(bits + SPARE_BITS)
    first, second = to_mpmath(low, context), to_mpmath(high, context)
    left, right = sorted((2 * first - second, 2 * second - first))
    size = max(abs(first), abs(second))
    if guess is not None and min(first, second) < guess < max(first, second):
        first, second = guess + (second - first) * _NEAR_GUESS, context.mpf(guess)

    def residual(point: mpmath.mpf, accuracy: float) -> mpmath.mpf:
        # A value is used in two steps, which together gain under four times the accuracy.
        wanted = min(4 * max(accuracy, 8) + GUARD_BITS, bits + SPARE_BITS)
        with precision(rung(overhead * wanted + lost_bits)):
            value = equation(exact_ball(point))
        if not value.is_finite():
            raise LostError
        return to_mpmath(value, mp_context(bits + SPARE_BITS))  # The root finder shares it.

    with suppress(LostError, SymtppfError):
        accuracy = max(-context.mag((second - first) / size), 8)
        old, new = residual(first, accuracy), residual(second, accuracy)
        for _ in range(20 + 2 * bits.bit_length()):
            if not new:
                return exact_ball(second)
            if new == old:
                break
            step = new * (second - first) / (new - old)
            first, second = second, second - step
            if not left <= second <= right:
                break
            before, accuracy = accuracy, -context.mag(step / (abs(second) or size))
            # Once it converges fast, the next step is about the product of the last two.
            ahead = before - 16 if accuracy > 1.3 * before > 40 else 0
            if accuracy + ahead > bits:
                return exact_ball(second)
            old, new = new, residual(second, accuracy)
    return None


def nudged(value: arb, direction: int, bits: int, size: arb | None = None) -> arb:
    """``value``, moved in that direction by 2^−bits of itself, or of ``size``."""
    with precision(rung(bits + SPARE_BITS)):
        return (value + abs(value if size is None else size) * arb((direction, -bits))).mid()
