"""Exact left Jordan chains of the controlled modes, from which `Stages` writes any gain.

Let p be an irreducible factor of det(xI − A), and λ any of its roots. If a row v has v p(A)ʲ = 0,
then with q(x) = p(x) / (x − λ) the rows v q(A)ʲ (A − λ)ᵃ, for a < j, are a chain. Their entries are
polynomials in λ modulo p, so one computation over the plant's own numbers serves every root.
"""

from collections.abc import Iterator
from math import factorial, lcm

import numpy as np
import sympy as sp
from flint import acb, acb_mat, arb
from mpmath import libmp

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.numbers import raw
from symtppf.arithmetic.precision import precision
from symtppf.errors import NoClosedFormError
from symtppf.formats.stages import MODE, VARIABLE, Chain, NearRoot
from symtppf.formats.widths import LONGEST_NUMBER
from symtppf.model.plant import Plant
from symtppf.symbolic import algebra as al
from symtppf.symbolic.algebra import Polynomial
from symtppf.symbolic.field import Field
from symtppf.symbolic.forms import express, tidy
from symtppf.symbolic.modes import Modes, PolynomialFactor
from symtppf.symbolic.splitting import coefficients

# The products of terms that the chains of one factor may cost: a few seconds.
_BUDGET = 2e7
# Past this degree of a simple factor, or these digits, its eigenvectors are not written out.
_WRITTEN_DEGREE, _WRITTEN_DIGITS = 4, 24
# Ample for telling the roots apart, and for showing that the rows are independent.
_BITS = 2048
# A root is shown to this many digits, or to more if another root has the same ones.
_ROOT_DIGITS = 8


def jordan_chains(plant: Plant, modes: Modes) -> tuple[Chain, ...]:
    """The chains of all controlled modes. NoClosedFormError if they cannot be written."""
    chains: list[Chain] = []
    with precision(_BITS):
        for factor in modes.factors:
            if False in modes.stable_roots(factor):
                chains += _chains(plant, modes, factor)
    return tuple(chains)


def longest_number(formula: sp.Basic) -> int:
    """About the digits of the longest numerator or denominator in ``formula``."""
    sizes = (max(abs(number.p), number.q).bit_length() for number in formula.atoms(sp.Rational))
    return int(max(sizes, default=0) * 0.302)


def _chains(plant: Plant, modes: Modes, factor: PolynomialFactor) -> list[Chain]:
    """The chains of one factor, written out unless they are long and any eigenvector serves."""
    balls = [ball for eigenvalue, ball in modes.refined(factor) if eigenvalue.side >= 0]
    balls.sort(key=lambda ball: (-float(ball.real), abs(float(ball.imag)), -float(ball.imag)))
    simple, degree = factor.multiplicity == 1, len(factor.coefficients or ()) - 1
    try:
        if simple and not 0 < degree <= _WRITTEN_DEGREE:
            raise NoClosedFormError("its eigenvectors are too long to write")
        rows = _Factor(plant, modes, factor).rows()
        digits = max(longest_number(sp.Tuple(*factor.coefficients or (), *r)) for r in rows)
        if digits > (_WRITTEN_DIGITS if simple else LONGEST_NUMBER):
            raise NoClosedFormError("its eigenvectors need too many digits")
        _check_complete(sp.Matrix.vstack(*(T for T, _ in rows)), balls, factor.multiplicity)
    except NoClosedFormError:
        if not simple:
            raise
        return [Chain(tuple(_near(ball, None, modes) for ball in balls))]
    roots = tuple(_root(ball, factor, modes) for ball in balls)
    return [Chain(roots, T, G) for T, G in rows]


def _check_complete(T: sp.Matrix, roots: list[acb], multiplicity: int) -> None:
    """A factor with irrational coefficients may split unnoticed, and rows would then be missing."""
    for root in roots:
        rows = acb_mat(*T.shape, [to_ball(entry, {MODE: root}) for entry in T])
        if T.rows != multiplicity or (rows * rows.conjugate().transpose()).det().contains(0):
            raise NoClosedFormError("the Jordan chains of A could not be found")


def _root(ball: acb, factor: PolynomialFactor, modes: Modes) -> sp.Expr | NearRoot:
    """The root in ``ball``: in radicals if the factor is linear or quadratic."""
    terms = factor.coefficients or ()
    if len(terms) == 2:
        return -terms[0]
    if len(terms) == 3:
        middle = -terms[1] / 2
        square = (middle**2 - terms[0]).expand()
        offset = sp.sqrt(square) if ball.imag.is_zero() else sp.I * sp.sqrt(-square)
        return next(r for r in (middle + offset, middle - offset) if to_ball(r).overlaps(ball))
    whole = lcm(*(term.as_coeff_Mul(rational=True)[0].q for term in terms))
    return _near(ball, sp.Add(*(whole * c * VARIABLE**k for k, c in enumerate(terms))), modes)


def _near(ball: acb, polynomial: sp.Expr | None, modes: Modes) -> NearRoot:
    """A root, with the digits that make it the eigenvalue nearest to what is shown."""
    others = [e.ball for e in modes.eigenvalues if not e.ball.overlaps(ball)]
    digits = _ROOT_DIGITS
    while any(abs(other - ball) < abs(ball) * arb(10) ** (2 - digits) for other in others):
        digits += 2

    def shown(part: arb) -> str:
        return "" if part.contains(0) else libmp.to_str(raw(part), digits).replace(".e", "e")

    real, imag = shown(ball.real), shown(ball.imag)
    sign = "+" if real and imag and not imag.startswith("-") else ""
    return NearRoot(polynomial, real or "0" * (not imag), sign + imag)


class _Factor:
    """Rows whose entries are polynomials in λ: matrices with one row for each power of λ."""

    def __init__(self, plant: Plant, modes: Modes, factor: PolynomialFactor) -> None:
        self.plant, self.multiplicity = plant, factor.multiplicity
        self.field = Field(modes.sample, _BUDGET)
        self.A = al.converted(self.field, plant.state_matrix)
        self.p = coefficients(self.field, factor)
        self.degree = len(self.p) - 1

    def rows(self) -> list[tuple[sp.ImmutableMatrix, sp.ImmutableMatrix]]:
        """T and G of each chain."""
        chains = [self._scaled(self._chain(*head)) for head in self._heads()]
        return [(sp.ImmutableMatrix([*map(self._shown, c)]), self._input(c)) for c in chains]

    def _heads(self) -> Iterator[tuple[np.ndarray, int]]:
        """Rows v with their orders j, longest first, whose last rows v p(A)ʲ⁻¹ are independent."""
        unit = al.identity(self.field, self.plant.states)
        powers, kernels = [unit, al.apply(self.p, self.A, unit)], []
        for _ in range(self.multiplicity):
            kernels.append(_left_kernel(powers[-1]))
            if len(kernels[-1]) == self.degree * self.multiplicity:
                break
            powers.append(al.dot(powers[-1], powers[1]))
        ends = _Span()
        for order in range(len(kernels), 0, -1):
            for head in kernels[order - 1]:
                end = al.dot(head[None], powers[order - 1])
                if ends.add(end[0]):
                    for column in al.powers(self.A.T, end.T, self.degree)[1:]:
                        ends.add(column.T[0])
                    yield head, order

    def _chain(self, head: np.ndarray, order: int) -> list[np.ndarray]:
        row = np.full((self.degree, len(head)), self.field.zero)
        row[0] = head
        mode = [self.field.zero, self.field.one]
        for _ in range(order):
            # Horner's rule for row · q(A), whose coefficients come from dividing p by x − λ.
            result = term = row
            for coefficient in self.p[-2:0:-1]:
                term = self._times(term, mode) + row * coefficient
                result = al.dot(result, self.A) + term
            row = result
        chain = [row]
        while len(chain) < order:
            chain.append(al.dot(chain[-1], self.A) - self._times(chain[-1], mode))
        return chain

    def _times(self, row: np.ndarray, factor: Polynomial) -> np.ndarray:
        padding = [self.field.zero] * self.degree
        entries = (al.times(list(entry), factor, self.p) + padding for entry in row.T)
        return np.array([entry[: self.degree] for entry in entries], dtype=object).T

    def _scaled(self, chain: list[np.ndarray]) -> list[np.ndarray]:
        """The multiple of the chain that is shortest in print, among those with an entry 1."""
        entries = [list(entry) for entry in chain[-1].T if any(entry)]
        inverses = [al.euclid(entry, self.p) for entry in entries[: 12 // self.degree]]
        factors = [inverse for common, inverse in inverses if len(common) == 1]
        choices = [*([self._times(row, factor) for row in chain] for factor in factors), chain]
        return min(choices, key=lambda c: sum(len(f"{e.num}{e.den}") for r in c for e in r.flat))

    def _shown(self, row: np.ndarray) -> list[sp.Expr]:
        return [sp.Add(*(express(tidy(c)) * MODE**k for k, c in enumerate(e))) for e in row.T]

    def _input(self, chain: list[np.ndarray]) -> sp.ImmutableMatrix:
        """The rows of T B: the sum over the delays of e^(−λτ) Σ (−τ)ᵃ/a! T_(k+a) Bᵢ."""
        mode = -express(self.p[0]) if self.degree == 1 else MODE
        total = sp.zeros(len(chain), self.plant.inputs)
        for matrix, delay in zip(self.plant.input_matrices, self.plant.delays, strict=True):
            B = al.converted(self.field, matrix)
            seen = sp.Matrix([self._shown(al.dot(row, B)) for row in chain])
            steps = [(-delay) ** a / factorial(a) for a in range(len(chain))]
            back = sp.Matrix([[0] * k + steps[: len(chain) - k] for k in range(len(chain))])
            total += (back * seen).expand() * sp.exp(-mode * delay)
        return sp.ImmutableMatrix(total)


class _Span:
    """Rows in echelon form. Only their first ``width`` entries may be pivots."""

    def __init__(self, width: int | None = None) -> None:
        self._width = width
        self._rows: dict[int, np.ndarray] = {}

    def remainder(self, row: np.ndarray) -> np.ndarray:
        """``row`` without its part in the span."""
        for pivot, other in self._rows.items():
            row = row - other * row[pivot] if row[pivot] else row
        return row

    def add(self, row: np.ndarray) -> bool:
        """Add ``row``, and say whether the span has grown."""
        row = self.remainder(row)
        pivot = next((j for j, e in enumerate(row[: self._width]) if not e.vanishes()), None)
        if pivot is not None:
            self._rows[pivot] = row * row[pivot].field.inverse(row[pivot])
        return pivot is not None


def _left_kernel(matrix: np.ndarray) -> list[np.ndarray]:
    """A basis of the rows v with v · matrix = 0, by elimination on [matrix, I]."""
    size, span = len(matrix), _Span(len(matrix))
    rows = np.hstack([matrix, al.identity(matrix[0, 0].field, size)])
    return [span.remainder(row)[size:] for row in rows if not span.add(row)]
