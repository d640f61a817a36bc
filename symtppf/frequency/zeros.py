"""All zeros of a real function of the frequency, by bisection in ball arithmetic.

An interval is done when the function keeps its sign there, or its slope does. A multiple zero must
be known exactly. If it has the order r, and the r-th derivative keeps its sign, then by Rolle's
theorem the interval holds no other.
"""

import heapq
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import sympy as sp
from flint import arb, fmpq

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import LOW_BITS, current_bits, precision
from symtppf.frequency.axis import Interval, RealPart, sign
from symtppf.frequency.exact import UndecidedError, axis_roots, first_derivative_at

# The first stretch ends here. No cut then falls on a round number, where users put their zeros.
_FIRST_END = fmpq(7_390_851_332_151_607, 2**53)
# Frequencies are searched over about the range of doubles.
_OCTAVES = 1000
# Two zeros that agree to this many bits are not told apart.
_CLOSEST_BITS = 200
# A search gives up after this many intervals, which take some seconds,
_MAX_INTERVALS = 20_000
# or after this many places that it could not settle.
_MAX_DOUBTS = 4


@dataclass
class Zero:
    """A zero of ``function``: the ``exact`` one, or else the only one in the ball ``known``.

    On that ball the function's slope has the sign ``direction``.
    """

    function: RealPart
    known: arb
    exact: sp.Expr | None = None
    direction: int = 0

    def frequency(self) -> arb:
        """A ball around it, as narrow as the current precision allows."""
        if self.exact is not None:
            return to_ball(self.exact).real
        while self.known.rel_accuracy_bits() < current_bits():
            # Newton's method for intervals, which cannot lose the zero.
            middle, radius = self.known.mid(), self.known.rad()
            slope, _ = self.function.around(middle, radius, 1)
            value = self.function(middle).real
            if sign(slope):
                narrower = self.known.intersection(middle - value / slope)
            else:  # The slope's ball is too wide, so the half that holds the zero is taken.
                side = sign(value) * self.direction
                half = middle.union(middle - side * radius)
                narrower = self.known.intersection(half) if side else self.known
            if not narrower.rad() < radius * 0.9:
                break
            self.known = narrower
        return self.known


class Search:
    """Looks for the zeros of ``function`` from ω = 0 upwards, an octave at a time.

    Attributes:
        end: The frequency that has been reached.
        doubts: The tiny intervals that may hold further zeros.
    """

    def __init__(self, function: RealPart, suspects: Iterable[sp.Expr]) -> None:
        self.function = function
        self.end = fmpq(0)
        self.doubts: list[Interval] = []
        self._intervals = 0
        self._exact: list[tuple[Zero, int]] = []
        for point in dict.fromkeys([*suspects, *axis_roots(function.symmetric, repeated=True)]):
            if order := first_derivative_at(function.symmetric, point)[0]:
                with precision(LOW_BITS + 2 * _CLOSEST_BITS):
                    self._exact.append((Zero(function, to_ball(point).real, point), order))

    def advance(
        self,
        is_needless: Callable[[Interval], bool] = lambda _: False,
        rank: Callable[[Interval], float] = lambda _: 0,
    ) -> Iterator[Zero]:
        """The zeros of the next octave, but for intervals that are needless; lowest rank first."""
        if self.end > 2**_OCTAVES:
            raise UndecidedError("crossovers could not be ruled out at high frequencies")
        octave = Interval(self.end, 2 * self.end or _FIRST_END)
        waiting = [(0.0, octave)]
        while waiting:
            _, interval = heapq.heappop(waiting)
            self._count()
            if is_needless(interval) or self.function.sign_on(interval):
                continue
            if (zeros := self._zeros_in(interval)) is not None:
                yield from zeros
            elif _is_tiny(interval):
                self.doubts.append(interval)
            else:
                for half in interval.halves():
                    heapq.heappush(waiting, (rank(half), half))
        self.end = octave.high

    def require_no_doubt(self) -> None:
        """Raise the error that names the first of the ``doubts``, if there is one."""
        if self.doubts:
            place = arb(self.doubts[0].middle).str(6, radius=False)
            raise UndecidedError(f"whether the frequency {place} is a crossover could not be told")

    def _count(self) -> None:
        self._intervals += 1
        if len(self.doubts) > _MAX_DOUBTS:
            self.require_no_doubt()
        if self._intervals > _MAX_INTERVALS:
            reached = arb(self.end).str(3, radius=False)
            raise UndecidedError(f"crossovers could not be ruled out above the frequency {reached}")

    def _zeros_in(self, interval: Interval) -> list[Zero] | None:
        """The one zero or none; None if the interval must be cut."""
        function = self.function
        with precision(LOW_BITS + 2 * _CLOSEST_BITS):
            low, high = arb(interval.low), arb(interval.high)
            inside = [pair for pair in self._exact if low <= pair[0].known <= high]
            whole = low.union(high)
        if inside:
            zero, order = inside[0]
            return [zero] if function.sign_on(interval, order) else None
        if not function.sign_on(interval, 1):
            return None
        ends = function.sign_at(interval.low) * function.sign_at(interval.high)
        if ends > 0:
            return []
        # A ball is a little wider than its interval, and must hold no second zero.
        wider = Interval(interval.low - interval.radius, interval.high + interval.radius)
        direction = function.sign_on(wider, 1) if ends else 0
        return [Zero(function, whole, direction=direction)] if direction else None


def _is_tiny(interval: Interval) -> bool:
    return interval.radius * 2**_CLOSEST_BITS < interval.high or interval.high * 2**_OCTAVES < 1
