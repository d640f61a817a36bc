"""The whole-number relations among delays, which tie the phases of their terms together."""

from collections.abc import Sequence
from functools import lru_cache
from math import lcm
from typing import NamedTuple

import sympy as sp
from flint import arb, arb_mat, fmpq_mat, fmpz_mat

# A polynomial of this degree in one exponential has its roots found in about a second.
MAX_DEGREE = 5000
# Among several exponentials, a relation with a larger number makes the torus too fine to search.
_MAX_ENTRY = 16


class Lattice(NamedTuple):
    """Delay k is Σⱼ ``powers[k][j]`` bⱼ, for some base delays bⱼ.

    Unless it ``is_complete``, the bⱼ obey relations too long to use. Their phases are then taken
    as free, which can only move the chains of roots to the right.
    """

    powers: tuple[tuple[int, ...], ...]
    is_complete: bool

    @property
    def rank(self) -> int:
        return len(self.powers[0])

    @property
    def is_free(self) -> bool:
        """Whether each term has a phase of its own."""
        return self.rank == len(self.powers)

    def base(self, delays: Sequence[arb]) -> list[arb]:
        """The bⱼ for these values of the delays."""
        powers = arb_mat(self.powers)
        across = powers.transpose()
        return (across * powers).solve(across * arb_mat(len(delays), 1, delays)).entries()


@lru_cache(maxsize=64)
def lattice_of_delays(delays: tuple[sp.Expr, ...]) -> Lattice:
    """The relations that the formulas show. Unlike parts, such as 1, √2 and τ, are unrelated."""
    sums = [sp.expand(delay).as_coefficients_dict() for delay in delays]
    parts = list(dict.fromkeys(part for addends in sums for part in addends))
    rows = [[sp.Rational(addends.get(part, 0)) for part in parts] for addends in sums]
    scale = lcm(*(entry.q for row in rows for entry in row))
    return lattice_of(tuple(tuple(int(entry * scale) for entry in row) for row in rows))


@lru_cache(maxsize=64)
def lattice_of(rows: tuple[tuple[int, ...], ...]) -> Lattice:
    """The lattice of delays that are these combinations of unrelated ones."""
    relations = _relations(rows)
    whole = _obeying(relations, len(rows))
    if len(whole[0]) == 1 and max(abs(power) for (power,) in whole) <= MAX_DEGREE:
        return Lattice(tuple((abs(power),) for (power,) in whole), True)
    short = [relation for relation in relations if max(map(abs, relation)) <= _MAX_ENTRY]
    powers = _obeying(short, len(rows))
    return Lattice(powers, len(short) == len(relations))


def _relations(rows: Sequence[Sequence[int]]) -> list[list[int]]:
    """A short basis of the whole-number combinations of ``rows`` that give 0."""
    reduced, combinations = fmpz_mat(rows).lll(transform=True)
    pairs = zip(reduced.tolist(), combinations.tolist(), strict=True)
    basis = [combination for row, combination in pairs if not any(row)]
    return [list(map(int, row)) for row in fmpz_mat(basis).lll().tolist()] if basis else []


def _obeying(relations: list[list[int]], count: int) -> tuple[tuple[int, ...], ...]:
    """A matrix whose columns span all the lists of ``count`` numbers that obey the relations."""
    if not relations:
        return tuple(tuple(int(row == column) for column in range(count)) for row in range(count))
    return tuple(zip(*_relations(list(zip(*relations, strict=True))), strict=True))


def frequency_with(base: Sequence[arb], phases: Sequence[arb], bits: int) -> arb:
    """An ω for which each ω bⱼ is near its phase, modulo 2π: within 2^−bits if they are unrelated.

    The first phase is met exactly, after n turns. Finding the n that suits the others is a closest
    vector problem, solved by rounding in a reduced basis. It takes ``bits`` bits for each phase.
    """
    turn, rank = 2 * arb.pi(), len(base)
    scale = arb(2) ** (bits * rank)

    def whole(ball: arb) -> int:
        return int((ball * scale).mid().floor().unique_fmpz())

    ratios = [delay / base[0] for delay in base[1:]]
    rows = [[1, *map(whole, ratios)]]
    rows += [[whole(arb(row == column)) for column in range(rank)] for row in range(1, rank)]
    misses = [
        (phase - phases[0] * ratio) / turn for phase, ratio in zip(phases[1:], ratios, strict=True)
    ]
    basis = fmpz_mat(rows).lll()
    shares = fmpq_mat(basis.transpose()).solve(fmpq_mat(rank, 1, [0, *map(whole, misses)]))
    turns = sum(share.round() * basis[row, 0] for row, share in enumerate(shares.entries()))
    return (phases[0] + turn * turns) / base[0]
