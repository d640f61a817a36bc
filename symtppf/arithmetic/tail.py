"""Encloses a formula that decays exponentially, for all large values of its variable at once.

Each part is written as b xᵈ e^(rx), with a ball b that holds for all x from some start on. If r is
negative and x is past the peak of xᵈ e^(rx), that factor lies between 0 and its value at the start.
"""

from math import prod

import sympy as sp
from flint import acb, arb

from symtppf.arithmetic.balls import integer_power, to_ball


def tail_ball(expr: sp.Expr, variable: sp.Symbol, start: arb) -> acb:
    """A ball that holds ``expr`` for every value from ``start`` > 0 on; nan if none is found.

    >>> x = sp.Symbol("x")
    >>> ball = tail_ball(x**3 * sp.exp(-x) / (x - 1), x, arb(10))
    >>> ball.contains(1000 * arb(-10).exp() / 9), ball.contains(0), bool(abs(ball) < 0.01)
    (True, True, True)
    """
    if expr == 0:
        return acb(0)
    factor, degree, rate = _growth(expr, variable, start)
    decay = -to_ball(rate).real
    if not decay * start > max(degree, 0):  # From there on, x^degree exp(−decay x) falls.
        return acb("nan")
    return factor * (start**degree * (-decay * start).exp()).union(0)


def _growth(expr: sp.Expr, variable: sp.Symbol, start: arb) -> tuple[acb, int, sp.Expr]:
    """(b, d, r) such that ``expr`` lies in b x^d exp(r x) for all x ≥ start."""
    if not expr.has(variable):
        return to_ball(expr), 0, sp.S.Zero
    if expr == variable:
        return acb(1), 1, sp.S.Zero
    if isinstance(expr, sp.exp) and not (rate := expr.args[0].diff(variable)).has(variable):
        return to_ball(expr.subs(variable, 0)), 0, rate
    if expr.is_Pow and expr.exp.is_Integer:
        factor, degree, rate = _growth(expr.base, variable, start)
        return integer_power(factor, int(expr.exp)), degree * int(expr.exp), rate * expr.exp
    if expr.is_Add or expr.is_Mul:
        parts = (_growth(part, variable, start) for part in expr.args)
        factors, degrees, rates = zip(*parts, strict=True)
        if expr.is_Mul:
            return prod(factors), sum(degrees), sp.Add(*rates)
        if len(set(rates)) == 1:
            top = max(degrees)
            shares = (1 if d == top else (start ** (d - top)).union(0) for d in degrees)
            return sum(f * share for f, share in zip(factors, shares, strict=True)), top, rates[0]
    return acb("nan"), 0, sp.S.Zero
