"""Tells before any search for evidence where the roots of a neutral equation cannot be counted.

Lemma 3 of docs/proofs.md bounds the roots right of a line only if the delayed terms of the highest
degree together weigh less there than the undelayed one.
"""

from flint import arb, fmpq

from symtppf.model.description import Record
from symtppf.proving.numerals import exactly
from symtppf.verify.formulas import ZERO, evaluate, read
from symtppf.verify.models import constant
from symtppf.verify.reading import Field

# The segments of a line grow in number as 1/(1 − weight), and here take some seconds.
_MOST_WEIGHT = fmpq(999, 1000)
_BISECTIONS = 64


class Weights:
    """The delayed terms of the highest degree of ``problem``. It is false if there are none."""

    def __init__(self, problem: Record) -> None:
        field = Field(problem)
        name = field["parameter"].text() if "parameter" in field else None
        rows = field["rows"].items() if "rows" in field else []
        pairs = zip(rows, field["delays"].items(), strict=False)
        terms = [(read(row.items()[0], name), read(delay, name)) for row, delay in pairs]
        self._terms = [term for term in terms if term[0] != ZERO]

    def __bool__(self) -> bool:
        return len(self._terms) > 1

    def allow(self, line: fmpq, value: fmpq) -> bool:
        """Whether the roots right of ``line`` can be counted at that value of the parameter."""
        weight = sum((size * (-line * delay).exp() for size, delay in self._at(value)), arb(0))
        return not weight > _MOST_WEIGHT

    def edge(self, value: fmpq) -> fmpq | None:
        """About the least line that they allow; None if terms whose delay is 0 allow none."""
        terms = self._at(value)
        room = _MOST_WEIGHT - sum((size for size, delay in terms if not delay > 0), arb(0))
        delayed = [(size, delay) for size, delay in terms if size > 0 and delay > 0]
        if not (delayed and room > 0):
            return None
        # At the first line one term takes all the room, and at the second none more than its share.
        low, high = (
            max(exactly(((size * shares / room).log() / delay).mid()) for size, delay in delayed)
            for shares in (1, 2 * len(delayed))
        )
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            low, high = (low, middle) if self.allow(middle, value) else (middle, high)
        return high

    def obstacle(self, value: fmpq) -> str:
        """The words for a line that they do not allow."""
        if (edge := self.edge(value)) is None:
            return "this equation is neutral, and a certificate has no bound on its chains of roots"
        return (
            "this equation is neutral, and a certificate can count its roots only right of "
            f"Re s = {float(arb(edge)):.6g}, a bound on their chains"
        )

    def _at(self, value: fmpq) -> list[tuple[arb, arb]]:
        """The size of each delayed term beside the undelayed one, and its delay."""
        if not self:
            return []
        balls = ([evaluate(x, constant(value)).hull() for x in term] for term in self._terms)
        (leading, _), *others = balls
        return [(abs(coefficient / leading), delay.real) for coefficient, delay in others]
