"""The setting in which every name has a numerical value, and a formula's value is a ball.

The balls are rigorous. An integral is a Gauss sum and a derivative is a central difference, each
widened by a bound on its error that follows from the size of the function off the real axis. So
those functions must be analytic, which `Formal` checks. Call all of it inside ``precision``.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from typing import TypeAlias

from flint import acb, acb_mat, arb, fmpq

from symtppf.arithmetic.precision import current_bits
from symtppf.compare.algebra.notation import Definition
from symtppf.compare.algebra.setting import Setting, Signal, Value, is_plain

Ball: TypeAlias = acb | acb_mat
Mode: TypeAlias = tuple[acb, Ball]

# Gauss's rule errs by at most 64M/(15ρ^(2·nodes − 2)(ρ² − 1)) on [−1, 1], if |f| ≤ M inside the
# ellipse with foci ±1 whose half axes add up to ρ (Trefethen, Approximation Theory and
# Approximation Practice, Theorem 19.3). These values make that 1e-28 of M.
NODES, _ELLIPSE = 16, 8
# A central difference errs by at most M·step²/(radius³ − radius·step²), if |f| ≤ M on a disc of
# that radius. A smaller step would magnify the widths of the two values that it subtracts.
_STEP, _RADIUS = fmpq(1, 2**20), fmpq(1, 2)


def matrix(value: Ball) -> acb_mat:
    return value if isinstance(value, acb_mat) else acb_mat([[value]])


def collapsed(value: Ball) -> Ball:
    """A 1 × 1 matrix as a number, so that it multiplies a matrix of any size."""
    is_single = isinstance(value, acb_mat) and value.nrows() == value.ncols() == 1
    return value[0, 0] if is_single else value


def entrywise(function: Callable[[acb], Value], value: Ball) -> Ball:
    rows = matrix(value).tolist()
    return collapsed(acb_mat([[function(entry) for entry in row] for row in rows]))


def kron(left: acb_mat, right: acb_mat) -> acb_mat:
    rows = right.tolist()
    return acb_mat([[a * b for a in p for b in q] for p in left.tolist() for q in rows])


def around(centre: acb, radius: arb) -> acb:
    """A square that holds the disc."""
    spread = arb(0, 1) * radius
    return centre + acb(spread, spread)


def is_positive_definite(value: Ball) -> bool:
    """Whether a matrix that is known to be Hermitian certainly has positive leading minors."""
    rows = matrix(value).tolist()
    corners = (acb_mat([row[:k] for row in rows[:k]]) for k in range(1, len(rows) + 1))
    return all(corner.det().real > 0 for corner in corners)


def ball(value: Value) -> Ball:
    return acb(fmpq(value.numerator, value.denominator)) if is_plain(value) else collapsed(value)


@dataclass(frozen=True)
class Wave:
    """The signal Σ v·e^(λt), given by its modes (λ, v)."""

    modes: Sequence[Mode]

    def __call__(self, time: Value) -> Ball:
        first, *rest = (shape * (rate * ball(time)).exp() for rate, shape in self.modes)
        return sum(rest, first)


@cache
def _gauss_rule(bits: int) -> list[tuple[arb, arb]]:
    return [arb.legendre_p_root(NODES, k, weight=True) for k in range(NODES)]


class Balls(Setting):
    """Values are `acb` numbers and `acb_mat` matrices. What does not exist is NaN."""

    def __init__(self, values: Mapping[str, Value], definitions: Mapping[str, Definition]) -> None:
        self._is_bounding = False
        functions = {
            "exp": lambda value: self.lift(value).exp(),
            "inv": lambda value: self.inverse(self.lift(value)),
            "sqrt": lambda value: acb(self.lift(value).real.sqrt()),
            "norm": lambda value: self.norm(self.lift(value)),
            "trace": lambda value: matrix(self.lift(value)).trace(),
            "kron": lambda a, b: collapsed(kron(matrix(self.lift(a)), matrix(self.lift(b)))),
            "eye": lambda size: collapsed(acb_mat(int(size), int(size)) + 1),
            "Re": lambda value: entrywise(lambda entry: entry.real, self.lift(value)),
            "Im": lambda value: entrywise(lambda entry: entry.imag, self.lift(value)),
            **({} if "I" in definitions else {"I": 1}),
        }
        super().__init__({**functions, **values}, definitions)

    def lift(self, value: Value) -> Ball:
        # FLINT adds a number to the diagonal of a matrix, which is the meaning here too.
        return ball(value)

    def multiply(self, left: Ball, right: Ball) -> Ball:
        return collapsed(left * right)

    def inverse(self, value: Ball) -> Ball:
        if isinstance(value, acb_mat):
            return value.solve(value**0, nonstop=True)
        return 1 / value

    def transpose(self, value: Ball) -> Ball:
        return value.transpose() if isinstance(value, acb_mat) else value

    def squared_norm(self, value: Ball) -> acb:
        """Of a real matrix. For a vector it is Σvᵢ², which stays analytic off the real axis."""
        value = matrix(value)
        if 1 in (value.nrows(), value.ncols()):
            return sum(entry * entry for entry in value.entries())
        squares = (value.transpose() * value).eig(multiple=True, nonstop=True)
        return acb(reduce(arb.max, (square.real for square in squares)))

    def norm(self, value: Ball) -> acb:
        return acb(self.squared_norm(value).real.nonnegative_part().sqrt())

    def gauss_sum(self, integrand: Signal, low: acb, high: acb) -> Ball:
        middle, half = (low + high) / 2, (high - low) / 2
        rule = _gauss_rule(current_bits())
        first, *rest = (integrand(middle + half * node) * weight for node, weight in rule)
        return sum(rest, first) * half

    def integral(self, integrand: Signal, low: acb, high: acb) -> Ball:
        if self._is_bounding:  # A mean lies in any box that holds all the values.
            return integrand(low.union(high)) * (high - low)
        half = abs(high - low) / 2
        region = around((low + high) / 2, half * (_ELLIPSE + fmpq(1, _ELLIPSE)) / 2)
        share = half * fmpq(64, 15 * _ELLIPSE ** (2 * NODES - 2) * (_ELLIPSE**2 - 1))
        return self.gauss_sum(integrand, low, high) + self._error(integrand, region, share)

    def dot(self, signal: Signal) -> Signal:
        if isinstance(signal, Wave):
            return Wave([(rate, shape * rate) for rate, shape in signal.modes])
        return super().dot(signal)

    def derivative(self, signal: Signal, time: acb) -> Ball:
        region = around(time, arb(_RADIUS))
        if self._is_bounding:  # This is Cauchy's estimate.
            return self._error(signal, region, arb(1 / _RADIUS))
        difference = self.lift(signal(time + _STEP)) - self.lift(signal(time - _STEP))
        share = arb(_STEP**2 / (_RADIUS**3 - _RADIUS * _STEP**2))
        return difference / (2 * _STEP) + self._error(signal, region, share)

    def _error(self, function: Signal, region: acb, share: arb) -> Ball:
        """Balls about 0, whose radii are this share of the function's bound on the region."""
        outer, self._is_bounding = self._is_bounding, True
        try:
            bound = self.lift(function(region))
        finally:
            self._is_bounding = outer
        return entrywise(lambda entry: around(acb(0), entry.abs_upper() * share), bound)
