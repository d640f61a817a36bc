"""The checker's problem with a memory, for a search that tries the same segments many times."""

from functools import partial

from flint import acb, arb, ctx, fmpq

from symtppf.verify.functions import Monomials, Quasipolynomial
from symtppf.verify.models import Model, constant
from symtppf.verify.problem import Problem
from symtppf.verify.reading import Field

_KEPT_BALLS = 500_000  # of 256 bits, in the rows that later cells may use again

Kept = dict[object, tuple[Model, list[arb]]]


class Recalling(Quasipolynomial):
    """It gives the same balls as its parent, and shares the rows of its segments in ``kept``."""

    def __init__(
        self, lags: list[Model], c: list[Monomials], scale: acb, order: int, *, kept: Kept
    ) -> None:
        super().__init__(lags, c, scale, order)
        # The rows of a segment depend on nothing else than these, so other cells can share them.
        balls = [[term.real for term in delay.terms] for delay in self.delays]
        exactly = (tuple((x.mid().man_exp(), x.rad().man_exp()) for x in row) for row in balls)
        self._kept, self._shape = kept, (self.order, *self._lengths, *exactly)

    def on_segment(self, line: fmpq, middle: fmpq, half: fmpq) -> tuple[Model, arb]:
        center, key = acb(line, middle), (self._shape, line, middle, half)
        if key not in self._kept:
            size = len(self._kept) * sum(self._lengths) * (self.order + self.degree)
            if size * max(ctx.prec // 256, 1) > _KEPT_BALLS:
                self._kept.clear()
            self._kept[key] = self._rows(constant(center), acb(0, half), line)
        rows, errors = self._kept[key]
        return self.coefficients * rows, self._weighted(errors, abs(center) + half)


def recalling_problem(field: Field, evidence: Field) -> Problem:
    """The problem, whose functions share one memory."""
    problem = Problem(field, evidence)
    problem.expanded = partial(Recalling, kept={})  # type: ignore[assignment]
    return problem
