"""The characteristic function of a system with derivatives of any order, multiplied out exactly."""

from functools import reduce
from typing import NamedTuple

import sympy as sp
from flint import fmpq_mpoly

from symtppf.errors import LimitError, ProofError
from symtppf.model.description import System, Term
from symtppf.model.formula import Lag, S, expanded, held_product, held_sum
from symtppf.model.matrix import ExactMatrix
from symtppf.model.quasi import DelayPolynomial, advanced_by, least_delay
from symtppf.model.quotients import Ring, lowest_terms


class Equation(NamedTuple):
    """Σ pₖ(s) exp(−s ``delays[k]``) over the polynomial ``divisor``. The first delay is 0.

    The ``rows`` hold the pₖ, and all have the length of the first. The powers fall.
    """

    rows: list[list[sp.Expr]]
    delays: list[sp.Expr]
    divisor: list[sp.Expr]


def equation_of(system: System) -> Equation:
    """A function with the roots of a system that has no inputs."""
    try:
        function, divisor = _quotient(system)
    except LimitError:
        raise ProofError(
            "the characteristic function is too long to be stated in a certificate; drop prove=True"
        ) from None
    (function,) = advanced_by([function], least_delay(function))
    terms = function.merged()
    degree = max((order for _, order in terms), default=0)
    if (0, degree) not in terms:
        raise ProofError(
            "a certificate needs a term of the highest degree without a delay, and this equation "
            "is advanced or its least delay depends on the parameter; drop prove=True"
        )
    if divisor.degree > degree + 1:
        raise ProofError(
            "a certificate cannot state this integral equation, whose denominator's degree exceeds "
            "its numerator's by more than 1; drop prove=True"
        )
    delays = list(dict.fromkeys([sp.S.Zero, *(delay for delay, _ in terms)]))
    sign = -1 if terms[sp.S.Zero, degree].could_extract_minus_sign() else 1
    rows = [[sign * terms.get((h, j), sp.S.Zero) for j in range(degree, -1, -1)] for h in delays]
    return Equation(rows, delays, divisor.ascending()[::-1])


def _quotient(system: System) -> tuple[DelayPolynomial, DelayPolynomial]:
    """det Δ and its divisor, without the factors that they have in common as polynomials."""
    matrices = [_trees(part) for part in (system, system.divisor) if part]
    ring = Ring(tree for matrix in matrices for row in matrix for tree in row)
    top, *bottom = (ring.determinant([_cleared(ring, row) for row in rows]) for rows in matrices)
    function, divisor = lowest_terms(top, bottom[0] if bottom else ring.one)
    return ring.quasi(function), ring.quasi(divisor)


def _trees(system: System) -> list[list[sp.Expr]]:
    """The entries of Δ(s)."""
    span = range(system.states)
    mass = Term(system.mass or ExactMatrix(sp.eye(system.states)), order=1)
    parts: list[list[list[sp.Expr]]] = [[[] for _ in span] for _ in span]
    for sign, term in [(1, mass), *((-1, term) for term in system.state)]:
        if term.matrix.formula is None:
            raise ProofError("a certificate cannot state this system, for a matrix has no formula")
        wave = Lag(expanded(term.delay), 0) if term.delay != 0 else sp.S.One
        for (i, j), entry in term.matrix.formula.todok().items():
            parts[i][j].append(held_product(sign * entry * S**term.order, wave))
    return [[held_sum(*terms) for terms in row] for row in parts]


def _cleared(ring: Ring, row: list[sp.Expr]) -> list[fmpq_mpoly]:
    """A row times the denominators of its constants, which moves no root."""
    entries = [ring.quotient(tree) for tree in row]
    common = reduce(lambda a, b: a * b / a.gcd(b), (entry.bottom for entry in entries))
    return [ring.product(entry.top, common / entry.bottom) for entry in entries]
