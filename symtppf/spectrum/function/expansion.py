"""What the ways to write det Δ out share: it is a polynomial in s and the zₖ = exp(−s τₖ)."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from itertools import product
from math import comb, prod
from typing import Any, NamedTuple, TypeVar

import numpy as np
import sympy as sp
from flint import acb, acb_poly, arb

from symtppf._cached import cached_property
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.bounded import Bounded
from symtppf.model.computed import Columns, Values
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.function.quasi_polynomial import QuasiTerms

# The exponent of each zₖ.
Powers = tuple[int, ...]
_Key = TypeVar("_Key")
_Part = TypeVar("_Part", acb_poly, Bounded)


def accumulate(sums: dict[_Key, Any], key: _Key, value: object) -> None:
    """Add ``value`` to the entry of ``sums``, which need not exist."""
    sums[key] = sums[key] + value if key in sums else value


def total_delay(powers: Powers, delays: Sequence[sp.Expr]) -> sp.Expr:
    """The delay of that product of the zₖ."""
    return sp.Add(*(n * delay for n, delay in zip(powers, delays, strict=True) if n))


class Spelling(NamedTuple):
    """Σ pₖ(s) exp(−s hₖ) of any kind, before it is known which terms vanish or come first.

    Attributes:
        delays: The hₖ.
        polynomials: Gives the pₖ at a point, at the current precision.
        powers: The product of delays as written that each term stands for, unless terms with the
            same delay have been added.
    """

    delays: tuple[sp.Expr, ...]
    polynomials: Callable[[Values], list[acb_poly]]
    powers: tuple[Powers, ...] | None


class Monomials:
    """The products of the zₖ that can occur, grouped by their total delay.

    zₖ occurs at most to the power of its matrix's rank, and a product has at most ``degree`` of
    them: the rank of all delayed matrices together.
    ``count`` bounds how many there are.
    """

    def __init__(self, delays: Sequence[sp.Expr], ranks: Sequence[int], degree: int) -> None:
        self.delays, self.degree = tuple(delays), degree
        self.ranks = [rank if delay != 0 else 0 for delay, rank in zip(delays, ranks, strict=True)]
        self.origin: Powers = (0,) * len(delays)
        lagging = sum(map(bool, self.ranks))
        self.count = min(prod(rank + 1 for rank in self.ranks), comb(degree + lagging, lagging))

    def times(self, powers: Powers, index: int) -> Powers | None:
        """``powers`` times z of that index; None if no such term survives in the determinant."""
        if self.delays[index] == 0:
            return powers
        if powers[index] >= self.ranks[index] or sum(powers) >= self.degree:
            return None
        return (*powers[:index], powers[index] + 1, *powers[index + 1 :])

    @cached_property
    def _groups(self) -> tuple[dict[Powers, int], list[Powers]]:
        """The number of each monomial's group, and the first monomial of each group."""
        level, places = {self.origin}, {self.origin: 0}
        totals, firsts = {sp.S.Zero: 0}, [self.origin]
        for _ in range(self.degree):
            following = (self.times(*pair) for pair in product(level, range(len(self.delays))))
            level = {powers for powers in following if powers and powers not in places}
            for powers in sorted(level):
                places[powers] = totals.setdefault(total_delay(powers, self.delays), len(totals))
                if len(firsts) < len(totals):
                    firsts.append(powers)
        return places, firsts

    def _collect(self, parts: Iterable[tuple[Powers, _Part]]) -> list[tuple[Powers, _Part]]:
        """One sum for each total delay, the undelayed one first."""
        places, firsts = self._groups
        sums: dict[int, _Part] = {}
        for powers, part in parts:
            accumulate(sums, places[powers], part)
        return [(firsts[place], sums[place]) for place in sorted(sums)]

    def in_balls(self, parts: Iterable[tuple[Powers, acb_poly]], values: Values) -> QuasiTerms:
        """The quasi-polynomial with these polynomials for the monomials."""
        sums = self._collect(parts)
        delays = [to_ball(delay, values).real for delay in self.delays]
        totals = [sum(map(operator.mul, powers, delays), arb(0)) for powers, _ in sums]
        return QuasiTerms(totals, [polynomial for _, polynomial in sums])

    def spelling(
        self, parts: Callable[[Values], Iterable[tuple[Powers, acb_poly]]], as_written: bool
    ) -> Spelling:
        """The `Spelling` of the function that has these ``parts`` at each point."""
        places, products = self._groups
        if as_written:
            products = list(places)
            places = {powers: place for place, powers in enumerate(products)}

        def polynomials(values: Values) -> list[acb_poly]:
            sums = [acb_poly() for _ in products]
            for powers, part in parts(values):
                sums[places[powers]] += part
            return sums

        delays = tuple(total_delay(powers, self.delays) for powers in products)
        return Spelling(delays, polynomials, tuple(products) if as_written else None)

    def in_floats(
        self, parts: Iterable[tuple[Powers, Bounded]], delays: Bounded, real: bool
    ) -> Batch:
        """The same for rows of coefficients, (rows, degree + 1), and of delays."""
        sums = self._collect(parts)
        powers = np.array([powers for powers, _ in sums], delays.error.dtype).T
        shape = np.broadcast_shapes(*(part.value.shape for _, part in sums))
        stacked = Bounded.stack([part for _, part in sums], shape)
        totals = Bounded(delays.value @ powers, delays.error @ powers)
        return Batch.build(stacked.arrange(lambda array: array.swapaxes(1, 2)), totals, real)


class Expansion(ABC):
    """A way to write out det Δ for a system without an integral. ``multiplier`` scales its gain."""

    monomials: Monomials

    @abstractmethod
    def in_balls(self, values: Values, multiplier: acb | None) -> QuasiTerms:
        """The terms at one point, at the current precision."""

    @abstractmethod
    def in_floats(self, columns: Columns, points: int) -> Batch:
        """A row for each point."""
