"""The eigenvalues of A: its exact factors, and the side of the axis that each root is on.

det(sI − A) is factored exactly, which gives the multiplicities. The roots of each factor are
enclosed in balls, and the precision rises until each ball is off the axis or is proved to be on it.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations

import sympy as sp
from flint import acb, acb_poly, arb, fmpq_poly

from symtppf._cached import cached_property
from symtppf.arithmetic.polynomial_roots import paired_off, simple_roots
from symtppf.arithmetic.precision import LOW_BITS, current_bits, ladder, precision
from symtppf.arithmetic.rationals import to_fmpq, to_rational
from symtppf.errors import InputError, LimitError, NoAnswerError, NoClosedFormError
from symtppf.model.matrix import ExactMatrix
from symtppf.model.plant import Plant
from symtppf.symbolic import algebra
from symtppf.symbolic.field import Field
from symtppf.symbolic.forms import express, tidy
from symtppf.symbolic.rounding import tolerance_of, within_rounding
from symtppf.symbolic.vanishing import ATTEMPTS, GenericPoint

# Each design needs the exact characteristic polynomial, whose cost grows fast with the size.
MAX_STATES = 200
# An eigenvalue that this precision cannot tell from the axis is controlled.
_MAX_BITS = 4096
# The products of terms that det(sI − A) may cost. Past them, it is enclosed in balls instead.
_BUDGET = 2e7
_INSEPARABLE = "the eigenvalues of A cannot be separated; write its irrational entries as decimals"


@dataclass(frozen=True, eq=False)
class PolynomialFactor:
    """A monic factor of det(sI − A), with simple roots that no other factor has.

    ``coefficients`` run from the constant up. They are None for the whole determinant of a
    matrix that holds too many irrational constants to expand.
    """

    coefficients: tuple[sp.Expr, ...] | None
    multiplicity: int
    matrix: ExactMatrix
    sample: GenericPoint

    @cached_property
    def rational(self) -> fmpq_poly | None:
        """The factor in FLINT, or None unless all its coefficients are rational."""
        if self.coefficients and all(c.is_Rational for c in self.coefficients):
            return fmpq_poly([to_fmpq(c) for c in self.coefficients])
        return None

    @property
    def varies(self) -> bool:
        """Whether the roots may depend on parameters."""
        if self.coefficients is None:
            return bool(self.matrix.parameters)
        return any(c.free_symbols for c in self.coefficients)

    @property
    def is_even(self) -> bool:
        """Whether the roots are their own mirror image in the imaginary axis."""
        return bool(self.coefficients and all(c == 0 for c in self.coefficients[-2::-2]))

    def ball(self) -> acb_poly:
        """The factor at the sample point, at the current precision."""
        if self.coefficients is None:
            return self.sample.matrix(self.matrix).charpoly()
        return acb_poly([self.sample.ball(c) for c in self.coefficients])

    def roots(self) -> list[acb]:
        """Disjoint balls of about the current precision. ValueError if there are none.

        A real root has an imaginary part of exactly 0, and no other ball meets the real axis.
        """
        if self.rational is not None:
            return simple_roots(self.rational)
        bits = current_bits()
        with precision(2 * bits + 16 * self.matrix.shape[0]):
            polynomial = self.ball()
            if polynomial.degree() == 1:
                return [acb(-polynomial[0].real)]
            tolerance = polynomial.root_bound() * arb(2) ** -bits
            if (roots := paired_off(polynomial.roots(tolerance, current_bits()))) is None:
                raise ValueError("a root may or may not be real")
            return roots


@dataclass(frozen=True)
class Eigenvalue:
    """A distinct eigenvalue. ``side`` is the sign of its real part.

    If only rounding keeps it off the axis, ``side`` is 0 and ``rounded`` is its place there.
    A ``slow`` one is stable, but the user wants it controlled, so its ``side`` is 0 too.
    ``on_axis`` says that its real part is proved to be exactly 0.
    """

    ball: acb
    factor: PolynomialFactor
    side: int
    on_axis: bool
    rounded: acb | None = None
    slow: bool = False

    def __str__(self) -> str:
        value = self.ball if self.rounded is None else self.rounded
        real, size = f"{float(value.real):.6g}", f"{abs(float(value.imag)):.6g}"
        if (off_axis := self.side or self.slow) and not float(value.real):  # Below any double.
            real = value.real.str(6, radius=False)
        if value.imag.contains(0) or abs(value.imag) < abs(self.ball - value):
            return real if off_axis else "0"
        return (f"{real} ± " if off_axis else "±") + ("i" if size == "1" else f"{size}i")


@dataclass(frozen=True, repr=False)
class Modes:
    """How many eigenvalues of A are ``stable``, ``marginal`` and ``unstable``.

    Stable ones with a real part above −``slower_than`` are controlled, and count as ``slow``.
    With parameters in A, these are the counts under the design's conditions.
    """

    eigenvalues: tuple[Eigenvalue, ...]
    factors: tuple[PolynomialFactor, ...]
    sample: GenericPoint
    slower_than: sp.Expr = sp.S.Zero

    @property
    def stable(self) -> int:
        """How many have a negative real part, and are left alone."""
        return self._count(-1)

    @property
    def marginal(self) -> int:
        """How many are on the imaginary axis, or cannot be told from it."""
        return self._count(0) - self.slow

    @property
    def slow(self) -> int:
        """How many have a negative real part, but are controlled."""
        return sum(e.factor.multiplicity for e in self.eigenvalues if e.slow)

    @property
    def unstable(self) -> int:
        """How many have a positive real part."""
        return self._count(1)

    @property
    def controlled(self) -> int:
        """How many are moved by the gain."""
        return self.slow + self.marginal + self.unstable

    @property
    def rounded(self) -> bool:
        """Whether an eigenvalue of floating-point data is marginal only to within rounding."""
        return any(eigenvalue.rounded is not None for eigenvalue in self.eigenvalues)

    def _count(self, side: int) -> int:
        return sum(e.factor.multiplicity for e in self.eigenvalues if e.side == side)

    def stable_roots(self, factor: PolynomialFactor) -> set[bool]:
        """For the roots of ``factor``: {True} if all are stable, {False} if none is, or both."""
        return {e.side < 0 for e in self.eigenvalues if e.factor is factor}

    def meeting(self, root: acb, factor: PolynomialFactor) -> list[Eigenvalue]:
        """The eigenvalues that ``root``, a ball around a root of ``factor``, may stand for."""
        return [e for e in self.eigenvalues if e.factor is factor and e.ball.overlaps(root)]

    def refined(self, factor: PolynomialFactor) -> list[tuple[Eigenvalue, acb]]:
        """The eigenvalues of ``factor``, each with a ball of the current precision or better."""
        for extra in (0, *ladder(last=_MAX_BITS)):
            with precision(current_bits() + extra), suppress(ValueError):
                pairs = [(self.meeting(root, factor), root) for root in factor.roots()]
                if all(len(met) == 1 for met, _ in pairs):
                    return [(met[0], root) for met, root in pairs]
        raise NoAnswerError(_INSEPARABLE)

    def named(self, eigenvalues: Iterable[Eigenvalue]) -> str:
        """The modes in words."""
        names = list({_name(eigenvalue): None for eigenvalue in eigenvalues})
        shown = ", ".join(names[:6]) + (", ..." if len(names) > 6 else "")
        return f"the mode{'s' if len(names) > 1 else ''} {shown}"

    def __repr__(self) -> str:
        slow = f", slow={self.slow}" if self.slow else ""
        return (
            f"Modes(stable={self.stable}{slow}, marginal={self.marginal}, unstable={self.unstable})"
        )


def _name(eigenvalue: Eigenvalue) -> str:
    coefficients = eigenvalue.factor.coefficients or ()
    if not any(coefficient.free_symbols for coefficient in coefficients):
        return f"λ = {eigenvalue}"
    if len(coefficients) == 2:
        return f"λ = {-coefficients[0]}"
    terms = (c * sp.Symbol("λ") ** k for k, c in enumerate(coefficients))
    return f"with {sp.Add(*terms)} = 0"


def find_modes(plant: Plant) -> Modes:
    """The eigenvalues of the plant's A, sorted by their side of the axis."""
    matrix = plant.state_matrix
    if plant.states > MAX_STATES:
        raise LimitError(f"a design takes at most {MAX_STATES} states; reduce the model first")
    sample = _real_sample(plant)
    factors = _factors(matrix, sample)
    try:
        eigenvalues = [eigenvalue for factor in factors for eigenvalue in _classified(factor)]
    except LimitError:
        raise
    except ValueError:
        raise NoAnswerError(_INSEPARABLE) from None
    if any(e.side for e in eigenvalues) and (tolerance := tolerance_of(matrix)):
        values = [(complex(e.ball), e.factor.multiplicity) for e in eigenvalues]
        doubles = sample.doubles(matrix) if matrix.parameters else matrix.double()
        for index, frequency in within_rounding(doubles, values, tolerance).items():
            eigenvalue = eigenvalues[index]
            if eigenvalue.side and not eigenvalue.factor.varies:
                eigenvalues[index] = replace(eigenvalue, side=0, rounded=acb(0, frequency))
            elif eigenvalue.side < 0:
                raise InputError(
                    f"the mode {_name(eigenvalue)} of the floating-point A is stable only by an "
                    "amount within rounding; write 0 for entries that are noise, give entries "
                    "that are meant exactly as fractions, or give the plant's parameters values"
                )
    return Modes(tuple(eigenvalues), tuple(factors), sample)


def _real_sample(plant: Plant) -> GenericPoint:
    """The first sample at which the plant is real."""
    matrices = [m for m in (plant.state_matrix, *plant.input_matrices) if m.parameters]
    entries = [*(entry for matrix in matrices for entry in matrix.entries), *plant.delays]
    for sample in map(GenericPoint, range(ATTEMPTS)):
        with precision(LOW_BITS):
            balls = [sample.ball(entry) for entry in entries if entry.free_symbols]
        if all(ball.is_finite() and ball.imag.contains(0) for ball in balls):
            return sample
    raise InputError("no values of the parameters were found that make the plant real; use .subs()")


def _factors(matrix: ExactMatrix, sample: GenericPoint) -> list[PolynomialFactor]:
    """The factors of det(sI − A), of which no two share a root."""

    def record(coefficients: Iterable[sp.Expr], multiplicity: int) -> PolynomialFactor:
        return PolynomialFactor(tuple(coefficients), multiplicity, matrix, sample)

    def records(found: list[tuple[algebra.Polynomial, int]]) -> list[PolynomialFactor]:
        return [record(map(express, map(tidy, p)), count) for p, count in found]

    if (rational := matrix.rational()) is not None:
        monic = [(p / p.leading_coefficient(), k) for p, k in rational.charpoly().factor()[1]]
        return [record(map(to_rational, p.coeffs()), count) for p, count in monic]
    try:
        found = algebra.characteristic_factors(algebra.converted(Field(sample, _BUDGET), matrix))
        factors = records(found)
        return factors if _separated(factors) else records(_coprime(found))
    except NoClosedFormError:
        return [PolynomialFactor(None, 1, matrix, sample)]


def _separated(factors: list[PolynomialFactor]) -> bool:
    """Whether the balls around all their roots are disjoint."""
    with precision(LOW_BITS), suppress(ValueError):
        roots = [root for factor in factors for root in factor.roots()]
        return not any(a.overlaps(b) for a, b in combinations(roots, 2))
    return False


def _coprime(todo: list[tuple[algebra.Polynomial, int]]) -> list[tuple[algebra.Polynomial, int]]:
    """Split the factors that share roots through a relation between irrational entries."""
    done: list[tuple[algebra.Polynomial, int]] = []
    while todo:
        polynomial, count = todo.pop()
        if len(polynomial) == 1:
            continue
        if len(common := algebra.euclid(algebra.derivative(polynomial), polynomial)[0]) > 1:
            todo += [(common, count), (algebra.divide(polynomial, common)[0], count)]
            continue
        for index, (other, again) in enumerate(done):
            if len(common := algebra.euclid(polynomial, other)[0]) > 1:
                del done[index]
                todo.append((common, count + again))
                todo.append((algebra.divide(polynomial, common)[0], count))
                todo.append((algebra.divide(other, common)[0], again))
                break
        else:
            done.append((polynomial, count))
    return done


def _classified(factor: PolynomialFactor) -> list[Eigenvalue]:
    """A root that 4,096 bits cannot tell from the axis is controlled, like one that is on it.

    It is proved to be on it if the factor is even and its mirror image can be no other root.
    """
    for bits in ladder(last=_MAX_BITS):
        with precision(bits):
            try:
                roots = factor.roots()
            except ValueError:
                if bits == _MAX_BITS:
                    raise
                continue
            sides = [(root.real > 0) - (root.real < 0) for root in roots]
            mirrors = [-root.conjugate() for root in roots if root.real.contains(0)]
            on_axis = factor.is_even and all(sum(map(m.overlaps, roots)) == 1 for m in mirrors)
            if on_axis or not mirrors:
                break
    pairs = zip(roots, sides, strict=True)
    return [Eigenvalue(root, factor, side, on_axis and not side) for root, side in pairs]
