"""One root followed as the parameter moves, and the solver for equations in that parameter."""

from collections.abc import Callable
from itertools import chain, islice
from typing import Any

from flint import acb, arb

from symtppf.arithmetic.ball_tools import log2_size, power_of_two
from symtppf.arithmetic.newton import newton_in_balls
from symtppf.arithmetic.numbers import exact_ball, raw
from symtppf.arithmetic.precision import current_bits, mp_context, precision, rung
from symtppf.errors import SymtppfError
from symtppf.spectrum.factor import Factor, point_of
from symtppf.spectrum.function.characteristic import Characteristic

_NEWTON_STEPS = 30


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

    def at(self, value: arb) -> acb:
        """The centre at that value of the parameter, to about the current precision."""
        return self._solve(self._function(value), value)[0]

    def real_part(self, value: arb) -> arb:
        return self.at(value).real

    def lead_over(self, other: "Branch", value: arb) -> arb:
        """How far this branch lies right of ``other``."""
        function = self._function(value)
        theirs = function if other._factor is self._factor else other._function(value)
        return (self._solve(function, value)[0] - other._solve(theirs, value)[0]).real

    def spread(self, value: arb) -> acb:
        """The sum of the squared distances of the roots from the centre, up to a factor."""
        return self._solve(self._function(value), value, with_spread=True)[1]

    def velocity(self, value: arb, scale: arb) -> acb:
        """The centre's derivative, to a third of the current precision or better."""
        return derivative(self.at, value, scale)

    def _predicted(self, value: arb) -> acb:
        if self._previous is None:
            return self._last
        place, slope = self._previous
        return (self._last + slope * (value - place)).mid()

    def _remember(self, value: arb, point: acb) -> None:
        slope = (point - self._last) / (value - self._previous[0]) if self._previous else acb(0)
        self._last, self._previous = point, (value, slope.mid() if slope.is_finite() else acb(0))

    def _function(self, value: arb) -> Characteristic:
        # Newton's method needs no length scale, and giving one saves the preparation for a search.
        return self._factor.function(point_of(value), length_scale=1.0)

    def _solve(
        self, function: Characteristic, value: arb, with_spread: bool = False
    ) -> tuple[acb, acb]:
        count, point, bits = self.count, self._predicted(value), current_bits()
        if count == 1:
            radius = power_of_two(max(log2_size(point), -1000) - bits + 48)
            if found := function.floats.simple_root(point, radius):
                self._remember(value, found[0])
                return found[0], acb(0)
        iterates = newton_in_balls(function.taylor, point, count)
        _, _, step = first = next(iterates)
        if step.rel_accuracy_bits() < 30 and not step.rad() < abs(point) * 1e-12:
            function = self._factor.function(point_of(value))  # This one has its guard bits.
            iterates = newton_in_balls(function.taylor, point, count)
            first = next(iterates)
        for start, _, step in islice(chain([first], iterates), _NEWTON_STEPS):
            if not step.is_finite():
                break
            point = (start - step).mid()
            if step.contains(0) or log2_size(step) < log2_size(point) - 0.6 * bits:
                self._remember(value, point)
                if not with_spread:
                    return point, acb(0)
                taylor = function.taylor(point, count)
                return point, taylor[count - 2] / taylor[count]
        raise LostError


def derivative(function: Callable[[arb], Any], value: arb, scale: arb) -> Any:
    """A central difference with a step that suits the current precision."""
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
) -> arb | None:
    """A zero of ``equation`` near the bracket, to ``bits`` bits, by the secant method in mpmath.

    The precision rises with the accuracy, to ``overhead`` times as many bits. None on failure.
    """
    context = mp_context(bits + 96)
    first, second = (context.make_mpf(raw(end)) for end in (low, high))
    left, right = 2 * first - second, 2 * second - first
    size = max(abs(first), abs(second))
    if guess is not None and min(first, second) < guess < max(first, second):
        first, second = guess + (second - first) / 4096, context.mpf(guess)

    def residual(point: Any, accuracy: float) -> Any:
        with precision(rung(overhead * min(4 * accuracy + 64, bits + 96))):
            value = equation(exact_ball(point))
        if not value.is_finite():
            raise LostError
        context.prec = bits + 96  # The root finder shares this context.
        return context.make_mpf(raw(value))

    try:
        accuracy = max(-context.mag((second - first) / size), 8)
        old, new = residual(first, accuracy), residual(second, accuracy)
        for _ in range(20 + 2 * bits.bit_length()):
            if not new:
                return exact_ball(second)
            if new == old:
                return None
            step = new * (second - first) / (new - old)
            first, second = second, second - step
            if not min(left, right) <= second <= max(left, right):
                return None
            before, accuracy = accuracy, -context.mag(step / (abs(second) or size))
            # Once it converges fast, the next step is about the product of the last two.
            if accuracy + (before - 16 if accuracy > 1.3 * before > 40 else 0) > bits:
                return exact_ball(second)
            old, new = new, residual(second, max(accuracy, 8))
    except (LostError, SymtppfError):
        pass
    return None
