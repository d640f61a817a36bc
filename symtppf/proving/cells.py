"""Covers a range of the parameter by cells, each as wide as the checker's tests allow."""

from collections.abc import Callable
from contextlib import suppress
from itertools import cycle
from math import floor

from flint import acb, arb, fmpq

from symtppf.errors import ProofError
from symtppf.model.description import Json, Record
from symtppf.proving.floors import discs_near
from symtppf.proving.lines import MAX_SEGMENTS, BlockedError, BlurredError, CrowdedError, cut_line
from symtppf.proving.neutral import Weights
from symtppf.proving.numerals import log2, rounded, text
from symtppf.verify.problem import Cell, Problem
from symtppf.verify.reading import MAX_ORDER, NotEstablishedError, afford, require

# A guess of the rightmost root at a value of the parameter.
Leader = Callable[[fmpq], acb]
# Evidence for the cell between two values. It raises NotEstablishedError if it finds none.
Attempt = Callable[[fmpq, fmpq], Record]

MAX_CELLS = 20_000
_LEAST_STEP = 2.0**-90
_GROWTH = 1.3, 1.3, 1.6, 2.0  # of the step, after so many successes in a row
# Of the abscissa, for a line that meets no round eigenvalue. A root that cancels may move across
# one such line, so the other is tried after a failure.
_SHARES = 0.437, 0.171
_AXIS = fmpq(0)
_NARROW = fmpq(1, 8)  # A cell of this relative width should not be blurred by its remainder.
_SPARE_SEGMENTS = 100
_PROBES = 32  # parts of a range, at whose ends the chains of a neutral equation are looked at first
_DESCENTS = 200  # halvings of the cell that starts at γ = 0


class Prover:
    """Finds evidence for ``problem``, with Taylor models of at most this ``order``."""

    def __init__(self, problem: Problem, order: int, leader: Leader, weights: Weights) -> None:
        self.weights = weights
        self.problem, self.order, self.leader = problem, min(order, MAX_ORDER), leader
        self.name = "γ" if problem.name == "gamma" else problem.name
        self._highest_order = min(self.order + 16, MAX_ORDER)
        self._most_segments: float = MAX_SEGMENTS
        self._shares = cycle(_SHARES)
        self._share = next(self._shares)

    def lines(self, low: fmpq, high: fmpq, line: fmpq) -> Record:
        """Evidence for the number of roots right of ``line``."""
        factors = self.problem.factors(Cell(low, high, self.order))
        return {"order": self.order, "lines": [cut_line(f, line) for f, _ in factors]}

    def require_countable(self, low: fmpq, high: fmpq, line: fmpq = _AXIS) -> None:
        """Stop at once if the chains of a neutral equation come too near the line in the range."""
        for k in range(_PROBES + 1 if low < high else 1):
            if not self.weights.allow(line, value := low + (high - low) * k / _PROBES):
                raise self.stop(
                    value,
                    f"{self.weights.obstacle(value)}, and the claim needs Re s = "
                    f"{float(arb(line)):.6g}; narrow the range, or drop prove=True",
                )

    def theory_holds(self, low: fmpq, high: fmpq) -> bool:
        try:
            self.problem.require_small_gain(low, high)
        except NotEstablishedError:
            return False
        return True

    def stable(self, low: fmpq, high: fmpq) -> Record:
        """Evidence that the system is stable all over the cell."""
        if self.theory_holds(low, high):
            return {"order": 1}
        require(low != 0 or not self.problem.from_zero, "the gain is not small")
        self.require_countable(high, high)
        factors, line = self.problem.factors(Cell(low, high, self.order)), _AXIS
        if any(power < 0 < f.degree for f, power in factors):  # Roots that cancel may be on it.
            abscissa = self.leader(low).real.max(self.leader(high).real)
            require(abscissa < 0, "the loop could not be proved stable there")
            abscissa = abscissa if abscissa.is_finite() else arb(-1)  # It has no roots.
            line = rounded(abscissa * self._share, abscissa / 100)
            while not self.weights.allow(2 * line, high):  # This ends, since they allow the axis.
                line /= 2
        try:
            lines = [cut_line(function, line, self._most_segments) for function, _ in factors]
        except CrowdedError:
            self._most_segments = min(1.5 * self._most_segments, MAX_SEGMENTS)
            raise
        except BlockedError as error:
            if isinstance(error, BlurredError) and high - low < abs(high) * _NARROW:
                self.order = min(self.order + 2, self._highest_order)
            self._share = next(self._shares)
            raise
        # A cell that needs far more segments than the last costs more than two narrower ones.
        self._most_segments = max(len(tree) for _, tree in lines) / 2 + _SPARE_SEGMENTS
        return {"order": self.order, "line": text(line), "lines": lines}

    def floor(
        self, low: fmpq, high: fmpq | None, guess: acb, level: fmpq, enough: fmpq | None = None
    ) -> tuple[arb, Record]:
        """A bound above ``level`` on the abscissa, or else above ``enough``, with its evidence."""
        factors = self.problem.factors(Cell(low, high, self.order))
        best: tuple[arb, Record] = arb("-inf"), {}
        for bound, evidence in discs_near(factors, guess, self.order):
            if bound > best[0]:
                best = bound, evidence | {"order": self.order}
            if bound > level:
                return best
        least = level if enough is None else enough
        hint = ", for no single root of a neutral equation need reach it" if self.weights else ""
        failure = f"an abscissa below {float(least):.10g} could not be ruled out{hint}"
        require(best[0] > least, failure)
        return best

    def unstable(self, low: fmpq, high: fmpq) -> Record:
        guess = self.leader((low + high) / 2)
        if not guess.real > 0:
            raise self.stop((low + high) / 2, "the loop could not be proved unstable there")
        return self.floor(low, high, guess, fmpq(0))[1]

    def stop(self, value: fmpq, reason: object) -> ProofError:
        return ProofError(f"the proof stops at {self.name} = {float(arb(value)):.15g}: {reason}")

    def first_cell(self, high: fmpq, attempt: Attempt) -> tuple[fmpq, Record]:
        """A cell from γ = 0, where the gain is not expanded but bounded."""
        for _ in range(_DESCENTS):
            with suppress(NotEstablishedError):
                return high, attempt(fmpq(0), high) | {"to": text(high)}
            high = rounded(high / 2, high / 50)
        raise self.stop(high, "the smallest γ could not be covered")

    def march(
        self, low: fmpq, high: fmpq, attempt: Attempt, before: fmpq | None, after: fmpq | None
    ) -> list[Json]:
        """Cells from ``low`` to ``high``. Trouble is expected so far ``before`` and ``after`` them.

        Steps are taken in log((p − a)/(b − p)), for those two points a and b. So cells shrink
        geometrically towards a crossing, and faster still while the attempts succeed.
        """
        cells: list[Json] = []
        if low == 0 and self.problem.from_zero:
            low, first = self.first_cell(high, attempt)
            cells.append(first)
        start = low - (before or (low if low > 0 else high - low))
        end = high + (after or high - low)

        def stretched(value: fmpq) -> arb:
            return arb((value - start) / (end - value)).log()

        step, streak = 0.5, 0
        while low < high:
            afford()
            cut = high
            if stretched(high) - stretched(low) > 1.2 * step:
                target = start + (end - start) / (1 + (-stretched(low) - step).exp())
                cut = rounded(target, (target - low).min(end - target) / 20)
                if low == 0:  # With exact ends, the checker sees that a delay starts at 0.
                    cut = fmpq(2) ** floor(log2(cut))
            try:
                cells.append(attempt(low, cut) | {"to": text(cut)})
                low, step = cut, step * _GROWTH[streak]
                streak = min(streak + 1, len(_GROWTH) - 1)
            except NotEstablishedError as error:
                step, streak = float(stretched(cut) - stretched(low)) / 2, 0
                if not step > _LEAST_STEP or len(cells) > MAX_CELLS:
                    raise self.stop(low, error) from None
        return cells
