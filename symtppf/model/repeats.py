"""Which equal exponentials of a formula are one delay, and which are two that happen to agree.

They are one, as in the entries of a matrix, except in a sum such as 1 + 0.7 e^(−s) − 0.5 e^(−s).
Its terms could have been added and were not. Like two rows of coefficients they stay apart, because
adding them would hide a strong abscissa above 0.
"""

from collections.abc import Iterator
from itertools import count

import sympy as sp

from symtppf.model.formula import Lag, varies
from symtppf.model.quotients import Ring


def with_repeats_apart(rows: list[list[sp.Expr]]) -> list[list[sp.Expr]]:
    """The trees, with a new copy of the `Lag` in each term that repeats an earlier one."""
    copies = count(1)
    return [[_apart(tree, copies) for tree in row] for row in rows]


def _apart(tree: sp.Expr, copies: Iterator[int]) -> sp.Expr:
    if isinstance(tree, Lag) or not tree.has(Lag):
        return tree
    parts = [_apart(part, copies) for part in tree.args]
    seen: set[tuple[Lag, int]] = set()
    for index, part in enumerate(parts if tree.is_Add else ()):
        factors = list(_factors(part))
        delayed = [factor for factor in factors if factor.has(Lag)]
        if len(delayed) != 1 or not isinstance(lag := delayed[0], Lag) or lag.length.free_symbols:
            continue
        own = {(lag, order) for order in _orders(part)}
        if not own.isdisjoint(seen):
            new = Lag(lag.length, next(copies))
            parts[index] = sp.Mul(*(new if f == lag else f for f in factors), evaluate=False)
        seen |= own
    return tree.func(*parts, evaluate=False)


def _factors(tree: sp.Expr) -> Iterator[sp.Expr]:
    if tree.is_Mul and varies(tree):
        for part in tree.args:
            yield from _factors(part)
    else:
        yield tree


def _orders(term: sp.Expr) -> set[int]:
    """The powers of s in p(s)·e^(−sτ); none unless p is a polynomial."""
    top, bottom = Ring([term]).quotient(term)
    return set() if bottom.degrees()[0] else {int(powers[0]) for powers in top.monoms()}
