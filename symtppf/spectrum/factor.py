"""One factor of a system's characteristic function, at any values of the parameters."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import lru_cache, partial

import numpy as np
import sympy as sp
from flint import acb, acb_poly, arb

from symtppf._cached import cached_property
from symtppf.arithmetic.ball_tools import float_above
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import LOW_BITS, current_bits, precision
from symtppf.model.computed import Matrix, Values
from symtppf.model.description import FixedRoot, Multiplier, System
from symtppf.spectrum.estimators import DenseEstimator, quasi_polynomial
from symtppf.spectrum.function.characteristic import Characteristic
from symtppf.spectrum.function.dense import Dense
from symtppf.spectrum.function.determinant import Determinant, Matrices
from symtppf.spectrum.function.expansion import Expansion
from symtppf.spectrum.function.full_expansion import FullExpansion
from symtppf.spectrum.function.low_rank_expansion import LowRankExpansion, has_low_rank
from symtppf.spectrum.function.quasi_polynomial import QuasiPolynomial, QuasiTerms

# The values of the parameters, in the order of their names, as balls at the current precision.
Point = Callable[[], Sequence[acb]]

# Up to this order, the coefficients of a determinant that is written out are well conditioned.
SMALL_ORDER = 12
# The multiplications that writing it out may take: by choice, and as a last resort.
_CHEAP, _LAST_RESORT = 3 * 10**6, 3 * 10**8
# With more states, distinct modes make the coefficients of a polynomial lose every digit of a
# double. The matrix then does better, unless its eigenvectors are worse conditioned than this.
_MANY_STATES, _WELL_CONDITIONED = 20, 1e4


@lru_cache(maxsize=8)
def _is_better_as_matrix(A: Matrix) -> bool:
    """Whether doubles find the eigenvalues of A far better than the roots of its polynomial."""
    if A.shape[0] <= _MANY_STATES:
        return False
    if A.parameters:
        return True
    with np.errstate(all="ignore"):
        return bool(np.linalg.cond(np.linalg.eig(A.double())[1]) < _WELL_CONDITIONED)


def point_of(*values: sp.Expr | arb | acb) -> Point:
    """The point with these coordinates: SymPy numbers, or balls."""
    return lambda: [acb(v) if isinstance(v, arb | acb) else to_ball(v) for v in values]


def is_real_at(system: System, point: Point) -> bool:
    """An entry such as sqrt(p) is real for some values only. False is always safe."""
    parts = system.domain.sharp_parts
    if not system.is_real:
        return False
    if not parts.expressions:
        return True
    with precision(2 * LOW_BITS):
        return all(ball.imag.is_zero() for ball in parts.ball(*point()))


class Factor(ABC):
    """A function, and how it enters the product.

    Attributes:
        power: Its exponent, which is negative for a divisor.
        mirrored: Whether its complex conjugate is a factor too.
        is_written_out: Whether `function` gives a `QuasiPolynomial`.
        multiplier: The eigenvalue of a coupling that it belongs to, if any.
    """

    power: int
    mirrored: bool
    is_written_out: bool
    multiplier: Multiplier | None

    @abstractmethod
    def function(self, point: Point, *, length_scale: float | None = None) -> Characteristic:
        """The function at that point. ``length_scale`` is as for `quasi_polynomial`."""

    @abstractmethod
    def other_function(self, point: Point) -> Characteristic | None:
        """The same in another form, for when the first one fails; None if there is no other."""


class FixedFactor(Factor):
    """s minus a root that no parameter moves, whose real part is below ``ceiling``."""

    is_written_out, multiplier = True, None

    def __init__(self, root: FixedRoot, copies: int) -> None:
        self.ball, self.estimate = root.ball, complex(root.rough)
        self.power, self.mirrored = copies * root.multiplicity, not root.rough.imag.is_zero()
        self.ceiling = float_above(root.rough.real)

    def function(self, point: Point, *, length_scale: float | None = None) -> Characteristic:
        def terms() -> QuasiTerms:
            return QuasiTerms([arb(0)], [acb_poly([-self.ball(), 1])])

        return quasi_polynomial(terms, 1, not self.mirrored, length_scale=length_scale)

    def other_function(self, point: Point) -> None:
        return None


class SystemFactor(Factor):
    """det Δ of a system without an integral, with its gain scaled by ``multiplier``."""

    def __init__(self, system: System, power: int, multiplier: Multiplier | None = None) -> None:
        self.system, self.power, self.multiplier = system, power, multiplier
        self.mirrored = multiplier is not None and not multiplier.is_real

    @cached_property
    def expansion(self) -> LowRankExpansion | FullExpansion:
        """The quickest way to write it out."""
        if has_low_rank(self.system) and not _is_better_as_matrix(self.system.state[0].matrix):
            return LowRankExpansion(self.system)
        return FullExpansion(self.system)

    @cached_property
    def is_written_out(self) -> bool:  # type: ignore[override]
        if isinstance(self.expansion, LowRankExpansion):
            return True
        if self.system.states <= SMALL_ORDER:
            return self.expansion.costs_less(_CHEAP)
        # With delays of rank one, it is a scalar equation of high order, and as such far quicker.
        if not self.expansion.costs_less(_LAST_RESORT) or self.expansion.monomials.degree > 1:
            return False
        return not any(_is_better_as_matrix(t.matrix) for t in self.system.state if t.delay == 0)

    def function(self, point: Point, *, length_scale: float | None = None) -> Characteristic:
        if isinstance(self.expansion, LowRankExpansion) or self.is_written_out:
            return self._written_out(self.expansion, point, length_scale)
        return self._determinant(self.expansion, point)

    def other_function(self, point: Point) -> Characteristic | None:
        expansion = None if self.is_written_out else self._slow_expansion(_LAST_RESORT)
        return self._written_out(expansion, point) if expansion else None

    def _slow_expansion(self, multiplications: int) -> Expansion | None:
        """A way to write out what is kept as a determinant, if one costs no more than that."""
        if has_low_rank(self.system):
            return LowRankExpansion(self.system)
        full = FullExpansion(self.system)
        return full if full.costs_less(multiplications) else None

    def scale(self) -> acb | None:
        """The multiplier at the current precision."""
        return self.multiplier.ball() if self.multiplier else None

    def _written_out(
        self, expansion: Expansion, point: Point, length_scale: float | None = None
    ) -> QuasiPolynomial:
        def terms() -> QuasiTerms:
            return expansion.in_balls(self.system.domain.values(point()), self.scale())

        degree, real = self.system.states, self.is_real(point)
        return quasi_polynomial(terms, degree, real, length_scale=length_scale)

    def _determinant(self, full: FullExpansion, point: Point) -> Determinant:
        def values() -> Values:
            return self.system.domain.values(point())

        def delays() -> list[arb]:
            return [to_ball(term.delay, values()).real for term in full.terms]

        @lru_cache(maxsize=3)
        def exact(bits: int) -> Matrices:
            return full.matrices(values(), self.scale()), delays()

        def source() -> Matrices:
            return exact(current_bits())

        with precision(LOW_BITS):
            lags = [max(float(delay), 0) for delay in delays()]
            multiplier = complex(self.multiplier.ball()) if self.multiplier else None
        matrices = full.scaled([term.matrix.double(values) for term in full.terms], multiplier)
        kind = np.real if self.is_real(point) else partial(np.asarray, dtype=complex)
        dense = Dense(list(map(kind, matrices)), lags)
        return Determinant(source, dense, DenseEstimator(dense, source))

    def is_real(self, point: Point) -> bool:
        """Whether its function is real there."""
        return not self.mirrored and is_real_at(self.system, point)
