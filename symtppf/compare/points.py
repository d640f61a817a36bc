"""Exact points at which two formulas are defined, and their values there as balls."""

import random
from collections.abc import Sequence
from itertools import islice

import sympy as sp
from flint import acb

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import LOW_BITS, precision

ExactPoint = dict[sp.Symbol, sp.Rational]

# Conditions that this many random points all miss are given up, and the claim may stay undecided.
_TRIES = 400


def sample_points(
    symbols: Sequence[sp.Symbol], conditions: Sequence[sp.Basic], count: int
) -> list[ExactPoint]:
    """Up to ``count`` seeded points that meet the symbols' assumptions and the conditions.

    The first are short positive decimals, which are the easiest to try by hand.
    """
    generator, attempts = random.Random(0), range(_TRIES if symbols else 1)
    points = ({symbol: _draw(symbol, generator, k) for symbol in symbols} for k in attempts)
    with precision(2 * LOW_BITS):
        return list(islice((point for point in points if _meets(conditions, point)), count))


def values_at(entries: Sequence[sp.Expr], point: ExactPoint) -> list[acb]:
    """The entries at ``point``, at the current precision."""
    balls = {symbol: to_ball(value) for symbol, value in point.items()}
    return [to_ball(entry, balls) for entry in entries]


def real_domain(entries: Sequence[sp.Expr]) -> list[sp.Expr]:
    """The radicands and arguments of logarithms, which a real formula needs to be positive."""
    if any(entry.has(sp.I) for entry in entries):
        return []
    parts = set().union(*(entry.atoms(sp.Pow, sp.log) for entry in entries))
    needed = {part.args[0] for part in parts if not (part.is_Pow and part.exp.is_integer)}
    return sorted((part for part in needed if part.free_symbols), key=sp.default_sort_key)


def _draw(symbol: sp.Symbol, generator: random.Random, attempt: int) -> sp.Rational:
    """A random decimal. Later attempts have more digits, other sizes and either sign."""
    value = sp.Rational(generator.randint(1, 19 + 10 * attempt), 1 if symbol.is_integer else 10)
    if attempt > 2 and not symbol.is_integer:
        value *= sp.Rational(10) ** generator.choice((-2, -1, 0, 0, 1))
    negative = attempt > 2 and not symbol.is_nonnegative and generator.random() < 0.5
    return -value if negative or symbol.is_nonpositive else value


def _allowed(symbol: sp.Symbol, value: sp.Rational) -> bool:
    return all(getattr(value, f"is_{fact}") == holds for fact, holds in symbol.assumptions0.items())


def _meets(conditions: Sequence[sp.Basic], point: ExactPoint) -> bool:
    allowed = all(_allowed(*item) for item in point.items())
    return allowed and all(_certainly(condition, point) for condition in conditions)


def _certainly(condition: sp.Basic, point: ExactPoint) -> bool:
    """Whether balls show that ``condition`` holds at ``point``."""
    if isinstance(condition, sp.And | sp.Or):
        combine = all if isinstance(condition, sp.And) else any
        return combine(_certainly(part, point) for part in condition.args)
    if not condition.is_Relational:
        return condition is sp.true
    (gap,) = values_at([condition.lhs - condition.rhs], point)
    if isinstance(condition, sp.Ne):
        return gap.is_finite() and not gap.contains(0)
    if isinstance(condition, sp.Eq):
        return gap.is_zero()
    return gap.imag.contains(0) and (gap.real > 0 if ">" in condition.rel_op else gap.real < 0)
