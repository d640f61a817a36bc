"""Finds every root right of some line: guesses are enclosed, and an independent count decides."""

from typing import NamedTuple

import numpy as np
from flint import acb

from symtppf.errors import LimitError, NoAnswerError
from symtppf.kernels.bounded import log2_size
from symtppf.model.precision import precision
from symtppf.spectrum.batch import dividing_line
from symtppf.spectrum.characteristic import Characteristic, Disc, Guesses
from symtppf.spectrum.contour import Rectangle, count_inside, enclosing_rectangle
from symtppf.spectrum.refine import RootSet, isolate, recentred, refine

MAX_ROOTS = 25_000
_SHARES = (0.5, 0.37, 0.61, 0.23)
_MAX_ROUNDS = 80
# A count in balls halves its way down from the fastest rate to 1/delay, ever more slowly.
_MAX_TIME_SCALES = 1e25
_MAX_RECTANGLES = 4000


class Found(NamedTuple):
    """``discs`` hold all the roots right of ``line``. ``others`` are guesses left of it."""

    discs: list[Disc]
    line: float
    others: np.ndarray


def search(function: Characteristic, want: int | None, edge: float | None = None) -> Found:
    """At least ``want`` distinct roots, if there are as many, or all those from ``edge`` on."""
    with precision(128):
        return _Search(function, want, edge).run()


def refuse_many(estimate: float, advice: str) -> None:
    """Raise if ``estimate`` roots are past the limit."""
    if not estimate <= MAX_ROOTS:
        amount = f"about {estimate:.2g}" if estimate < 1e300 else "astronomically many"
        raise LimitError(f"this takes {amount} roots, past the limit of {MAX_ROOTS}; {advice}")


class _Search:
    def __init__(self, function: Characteristic, want: int | None, edge: float | None) -> None:
        self.function, self.want, self.edge = function, want, edge
        self.roots = RootSet(function.real)
        self.pending = Guesses(np.zeros(0, complex), np.zeros(0, bool))
        self.reach = function.reach / (1 if edge is None else 16)
        self.anchor = 0.0  # the rightmost place that the line may take
        self.effort, self.looked_right = 0, False

    def run(self) -> Found:
        function = self.function
        self._queue(recentred(function, function.guesses(None, 0)))
        if self.edge is not None:
            refuse_many(function.census(self.edge), "move right_of to the right, or use count=")
            self._queue(function.guesses(self.edge - self.reach, 1))
        misses = 0
        for _ in range(_MAX_ROUNDS):
            line, enough = self._settle(_SHARES[misses % len(_SHARES)])
            discs = self._right_of(line)
            held = sum(disc.multiplicity for disc in discs)
            if enough and function.finite and held == function.degree:
                return Found(discs, -np.inf, self.pending.points[:0])
            if not enough and self._extend(line):
                continue
            crowded = 4 * held + 200
            total = function.quick_count(line, 1000 + 100 * crowded)
            if total is None or total > crowded:
                if (estimate := function.census(line)) > crowded and self._thin_out(line, estimate):
                    continue
                refuse_many(
                    estimate, "they crowd too closely on the rightmost one to be told apart"
                )
            if total is None:
                total = self._slow_count(line, 5000 + 100 * max(held, int(estimate)))
            if total is None or any(disc.real.contains(line) for disc in self.roots):
                if (misses := misses + 1) > len(_SHARES):
                    break
            elif total < held:
                break
            elif total > held:
                self._look_harder(line, total)
            elif enough:
                rest = [complex(disc.center) for disc in self.roots if disc.real < line]
                others = np.concatenate([rest, self.pending.points])
                return Found(discs, line, others[np.argsort(-others.real)])
            else:
                self.edge, self.effort = self._further_left(line), 1
                self._queue(function.guesses(self.edge - self.reach, 1))
        raise NoAnswerError(
            f"the roots right of Re s = {line:.6g} could not be counted and matched; "
            "the system may be too stiff, or its roots too crowded there"
        )

    def _slow_count(self, line: float, budget: int) -> int | None:
        """In doubles if they do, else in balls."""
        if (count := self.function.quick_count(line, 20 * budget)) is not None:
            return count
        box = enclosing_rectangle(self.function, line)
        if box.top > _MAX_TIME_SCALES * max(self.function.reach, line):
            raise LimitError(
                f"the longest delay times the fastest rate is past the limit of "
                f"{_MAX_TIME_SCALES:g}; check the units of the delays"
            )
        return count_inside(self.function, box, budget) if np.isfinite(box).all() else None

    def _extend(self, line: float) -> bool:
        """Before any count, guess as far left as the wanted number of roots needs."""
        if self.edge is not None or self.function.finite:
            return False
        self.edge = self._further_left(line)
        self._queue(self.function.guesses(self.edge - self.reach, 1))
        return True

    def _thin_out(self, line: float, estimate: float) -> bool:
        """Many roots lie right of ``line``: guess the rightmost of them, or else move closer."""
        if self.want is not None and not self.looked_right:
            self.looked_right = True
            self._queue(self.function.guesses(self._line_with(self.want + 2, line), 1))
            return True
        if self.function.census(self.anchor) > estimate / 2:
            return False
        self.reach = min(self.reach, self.anchor - line) / 4
        return self.reach > 1e-13 * self.function.reach

    def _further_left(self, line: float) -> float:
        """A line with about the missing number of roots between it and ``line``."""
        target = 1.1 * (self.want or 0) + 2
        if self._right_of(line):
            target = max(target, 1.3 * self.function.census(line) + 2)
        return self._line_with(target, line)

    def _line_with(self, target: float, start: float) -> float:
        """A line with about ``target`` roots on its right."""
        census, high, step = self.function.census, start, self.function.reach / 2
        while census(high) >= target:
            high, step = high + step, 2 * step
        for _ in range(60):
            if census(high - step) >= target:
                break
            high, step = high - step, 2 * step
        low = high - step
        while census(low) > 1.3 * target + 4 and high - low > 1e-13 * abs(low):
            middle = (low + high) / 2
            low, high = (middle, high) if census(middle) >= target else (low, middle)
        return low

    def _right_of(self, line: float) -> list[Disc]:
        return [disc for disc in self.roots if float(disc.center.real) > line]

    def _queue(self, guesses: Guesses) -> None:
        points, settled = map(np.concatenate, zip(self.pending, guesses, strict=True))
        keep = np.isfinite(points)
        if self.function.real:
            keep &= ~settled | (points.imag >= -self._blur(points))
        order = np.flatnonzero(keep)[np.argsort(-points.real[keep], kind="stable")]
        self.pending = Guesses(points[order], settled[order])

    def _blur(self, points: np.ndarray) -> np.ndarray:
        """How far from the real axis the guess of a real root may lie."""
        return 1e-7 * abs(points) + 1e-14 * self.function.reach

    def _settle(self, share: float) -> tuple[float, bool]:
        """A line with no open guess right of it, and whether the roots there would be enough."""
        while True:
            line, enough = self._line(share)
            if not self._open(self.pending.points.real > line):
                return line, enough

    def _open(self, chosen: np.ndarray) -> bool:
        """Enclose the chosen pending guesses. False if there is none."""
        points, settled = self.pending
        alive = np.ones(len(points), bool)
        for index in np.flatnonzero(chosen).tolist():
            if alive[index]:
                alive[index] = False
                for disc in self._enclose(complex(points[index]), not settled[index]):
                    if not settled[index]:
                        self._strike(disc, points, alive & ~settled, alive, index)
        self.pending = Guesses(points[alive], settled[alive])
        return bool(chosen.any())

    def _look_harder(self, line: float, total: int) -> None:
        """The count has found more roots than the guesses."""
        near = np.arange(len(self.pending.points)) < 2 * self.function.degree + 8
        self.effort += 1
        # A guess may have fallen on the wrong side of the line.
        if self.effort <= 2:
            self._open(near & ~self.pending.settled)
            if sum(disc.multiplicity for disc in self._right_of(line)) < total:
                self._queue(self.function.guesses(line, self.effort))
        elif self.effort > 3 or not self._open(near):
            self._subdivide(line, total)

    def _strike(
        self, disc: Disc, points: np.ndarray, loose: np.ndarray, alive: np.ndarray, used: int
    ) -> None:
        """Drop the other guesses that the same cluster scattered."""
        center = complex(disc.center)
        spread = 4 * abs(points[used] - center)
        paired = self.function.real and center.imag != 0
        for place, spare in [(center, 1), (center.conjugate(), 0)][: 1 + paired]:
            distance = np.where(loose & alive, abs(points - place), np.inf)
            nearest = np.argsort(distance)[: disc.multiplicity - spare]
            alive[nearest[distance[nearest] <= spread]] = False

    def _line(self, share: float) -> tuple[float, bool]:
        points, settled = self.pending
        known = np.array([float(disc.center.real) for disc in self.roots])
        twice = self.function.real & settled & (points.imag > self._blur(points))
        reals = np.sort(np.concatenate([known, points.real, points.real[twice]]))[::-1]
        if self.want is not None and len(reals) >= self.want:
            reals, enough = reals[self.want - 1 :], True
            if self.edge is not None and reals[0] < self.edge:
                reals, enough = np.concatenate([[self.edge], reals]), False
        elif self.edge is not None:
            reals = np.concatenate([[self.edge], reals[reals < self.edge]])
            enough = self.want is None
        else:
            reals, enough = reals[-1:] if len(reals) else np.zeros(1), self.function.finite
        self.anchor = float(reals[0])
        # Conjugates and ties are no places for a line.
        reach = max(self.reach, 1e-13 * abs(reals[0]))
        wide = np.append(reals[:-1] - reals[1:] > 1e-13 * (abs(reals[1:]) + 1e-3 * reach), True)
        return float(dividing_line(reals[wide], reach, share)), enough

    def _enclose(self, guess: complex, retry: bool) -> list[Disc]:
        """The new discs that ``guess`` leads to. On a known root, ``retry`` without the known."""
        function = self.function
        if function.real and abs(guess.imag) < 1e-14 * abs(guess):
            guess = complex(guess.real)
        disc = isolate(function, acb(guess))
        new = self._add(disc)
        if retry and not new:
            known = self.roots.near(guess.imag, 16 * function.reach)
            new = self._add(isolate(function, acb(guess), known)) if known else []
        return new

    def _add(self, disc: Disc | None) -> list[Disc]:
        if disc is None:
            return []
        if sum(other.multiplicity for other in self.roots.meeting(disc)) >= disc.multiplicity:
            return []
        floor = float(np.log2(self.function.reach)) - 100

        def goal(disc: Disc) -> float:
            return max(log2_size(disc.center) - (30 if disc.multiplicity == 1 else 70), floor)

        return [leaf for leaf in refine(self.function, disc, goal) if self.roots.add(leaf)]

    def _subdivide(self, line: float, total: int) -> None:
        """The slow and sure way: halve the rectangles that hold a root not yet found."""
        function = self.function
        stack = [(enclosing_rectangle(function, line), total)]
        for _ in range(_MAX_RECTANGLES):
            while stack and self._held(stack[-1][0]) >= stack[-1][1]:
                stack.pop()
            if not stack:
                return
            box, count = stack[-1]
            middle = complex((box.left + box.right) / 2, (box.bottom + box.top) / 2)
            small = box.top - box.bottom < 16 * function.reach
            if small and self._enclose(middle, retry=True):
                continue
            for share in _SHARES[1:]:
                first, second = _halves(box, share)
                if (part := count_inside(function, first, 5000 + 100 * total)) is not None:
                    stack[-1:] = [(second, count - part), (first, part)]
                    break
            else:
                break
        raise NoAnswerError(f"some of the {total} roots right of Re s = {line:.6g} were not found")

    def _held(self, box: Rectangle) -> int:
        return sum(
            disc.multiplicity
            for disc in self.roots
            if box.left < disc.center.real < box.right and box.bottom < disc.center.imag < box.top
        )


def _halves(box: Rectangle, share: float) -> tuple[Rectangle, Rectangle]:
    if box.right - box.left > box.top - box.bottom:
        cut = box.right - share * (box.right - box.left)
        return box._replace(left=cut), box._replace(right=cut)
    cut = box.top - share * (box.top - box.bottom)
    return box._replace(bottom=cut), box._replace(top=cut)
