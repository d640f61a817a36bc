"""The answer to a claim, and how it shows itself."""

from dataclasses import dataclass

import sympy as sp
from flint import acb, arb

from symtppf._display import html_table
from symtppf.compare.algebra.balls import Ball
from symtppf.compare.algebra.instances import Instance
from symtppf.compare.algebra.notation import TIME

# The digits shown of a side of the claim, and of a value that was solved from a hypothesis.
SIDE_DIGITS, VALUE_DIGITS = 6, 12
# Drawn values are fractions with denominators below this. Anything finer was solved for.
_DRAWN_DENOMINATOR = 2**16


@dataclass(frozen=True, repr=False)
class Outcome:
    """The answer of `Algebra.check`. It is truthy only if the claim is proved.

    ``holds`` is True (proved), False (a counterexample was confirmed) or None (undecided).
    ``step`` is the comparison of a chain that is false, or else the first that is undecided.
    ``counterexample`` gives each name a SymPy value; a signal's is a formula in t. Fractions are
    exact, and decimals are rounded from an enclosure of a value that meets the hypotheses exactly.
    ``values`` shows both sides there, and ``reason`` says why a claim is undecided.
    """

    holds: bool | None
    step: str = ""
    counterexample: dict[str, sp.Basic] | None = None
    values: tuple[str, str] | None = None
    reason: str = ""

    def __bool__(self) -> bool:
        return self.holds is True

    def _headline(self) -> str:
        return {True: "proved", False: "false", None: "undecided"}[self.holds]

    def _rows(self) -> list[tuple[str, str]]:
        rows = [("step", self.step), ("reason", self.reason)]
        for name, value in (self.counterexample or {}).items():
            rows.append((f"{name}(t)" if value.free_symbols else name, _written(value)))
        if self.values:
            rows += zip(("left side", "right side"), self.values, strict=True)
        return [row for row in rows if row[1]]

    def __repr__(self) -> str:
        return "\n".join([self._headline(), *(f"  {key}: {text}" for key, text in self._rows())])

    def _repr_html_(self) -> str:
        return html_table(["verdict", self._headline()], self._rows())


def _written(value: sp.Basic) -> str:
    return str(value.tolist() if value.is_Matrix else value)


def _real(ball: arb, digits: int) -> sp.Expr:
    if ball.is_exact() and (exact := ball.fmpq()).q < _DRAWN_DENOMINATOR:
        return sp.Rational(int(exact.p), int(exact.q))
    if ball.contains(0):
        return sp.Integer(0)
    known = max(1, min(digits, int(ball.rel_accuracy_bits() * 0.3) - 1))
    return sp.Float(ball.mid().str(known, radius=False), known)


def _exported(value: Ball, digits: int) -> sp.Basic:
    if isinstance(value, acb):
        return _real(value.real, digits) + sp.I * _real(value.imag, digits)
    return sp.ImmutableMatrix([[_exported(x, digits) for x in row] for row in value.tolist()])


def refuted(step: str, instance: Instance, left: Ball, right: Ball) -> Outcome:
    """The outcome for a confirmed counterexample. Call it inside ``precision``."""
    values: dict[str, sp.Basic] = {name: sp.Integer(n) for name, n in instance.sizes.items()}
    values |= {name: _exported(x, VALUE_DIGITS) for name, x in instance.constants.items()}
    for name, modes in instance.signals.items():
        first, *rest = (
            _exported(shape, VALUE_DIGITS) * sp.exp(_exported(rate, VALUE_DIGITS) * sp.Symbol(TIME))
            for rate, shape in modes
        )
        values[name] = sum(rest, first)
    for digits in (SIDE_DIGITS, 3 * SIDE_DIGITS, 6 * SIDE_DIGITS):
        sides = _written(_exported(left, digits)), _written(_exported(right, digits))
        if sides[0] != sides[1]:
            break
    return Outcome(False, step, values, sides)
