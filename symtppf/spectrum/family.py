"""A system with parameters, as the root finder and the searches see it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from flint import acb, acb_poly, arb

from symtppf._cached import cached_property
from symtppf.errors import InputError, ProofError
from symtppf.kernels.bounded import Bounded
from symtppf.kernels.kernel import Kernel
from symtppf.model.balls import to_ball
from symtppf.spectrum.characteristic import Characteristic
from symtppf.spectrum.quasi import QuasiPolynomial, Terms
from symtppf.spectrum.table import Table

# A power up to this one changes by less than a factor of 3 across a cell of a scan.
_GENTLE_POWER = 8

# The values of the parameters, as balls at the current precision.
Point = Callable[[], Sequence[acb]]


def point_of(*values: Any) -> Point:
    """The point with these coordinates: SymPy numbers, or balls of radius 0."""
    return lambda: [acb(v) if isinstance(v, arb | acb) else to_ball(v) for v in values]


class Factor(NamedTuple):
    """How one function enters the characteristic function.

    It has a ``power``, negative for a divisor. If ``mirrored``, its complex conjugate is one too.
    """

    power: int = 1
    mirrored: bool = False


class FixedRoot(NamedTuple):
    """A stable root that no parameter moves. ``ball()`` encloses it at the current precision."""

    ball: Callable[[], acb]
    factor: Factor
    estimate: complex
    ceiling: float  # of its real part


class Family(ABC):
    """Characteristic functions that depend on real ``parameters``, each a product of factors.

    The linear factors of the ``fixed`` roots, rightmost first, have the indices −1, −2 and so on.
    ``formulas`` are the entries and delays through which the user let the parameters in. They have
    no default, for a scan that does not know them can step over a narrow spike.
    """

    parameters: tuple[Any, ...]
    formulas: tuple[Any, ...]
    factors: Sequence[Factor] = (Factor(),)
    fixed: Sequence[FixedRoot] = ()

    def factor(self, index: int) -> Factor:
        return self.factors[index] if index >= 0 else self.fixed[-1 - index].factor

    def any_function(self, point: Point, index: int, proving: bool = False) -> Characteristic:
        """`function`, for the fixed roots too."""
        if index >= 0:
            return self.function(point, index, proving)
        root = self.fixed[-1 - index]
        return QuasiPolynomial(
            lambda: Terms([arb(0)], [acb_poly([-root.ball(), 1])]), 1, not root.factor.mirrored
        )

    @abstractmethod
    def function(self, point: Point, index: int = 0, proving: bool = False) -> Characteristic:
        """That factor at that point."""

    def rigorous(self) -> "Family":
        """The same family, with data whose balls are proved."""
        return self

    def rough_function(self, point: Point, index: int) -> Characteristic | None:
        """The same from data with wide balls, if a bound on its abscissa is cheaper that way."""
        return None

    def second_function(self, point: Point, index: int) -> Characteristic | None:
        """The same function in another form, for when the first one fails."""
        return None

    def table(self, columns: Sequence[Bounded], points: int) -> Table | None:
        """A row for each point and factor, the factor running fastest; None if too large."""
        return None

    def series(self, center: acb, order: int, index: int) -> list[Terms]:
        """Taylor coefficients 0 to ``order`` of a factor in the one parameter, for proofs."""
        raise ProofError("this system cannot be expanded in its parameter, as a proof needs")

    def tail(self, start: arb, index: int) -> Terms | None:
        """A factor's terms, enclosed for all values of the parameter from ``start`` on."""
        return None

    @cached_property
    def sharp_parts(self) -> Kernel:
        """The parts of `formulas` that can have a spike or a pole: all but low polynomials."""
        parts = (part for formula in self.formulas for part in sp.preorder_traversal(formula))
        sharp = (part for part in parts if part.free_symbols and not _is_gentle(part))
        return Kernel(dict.fromkeys(sharp), self.parameters)

    def gain_range(self) -> tuple[float, float]:
        """A typical value of the one parameter, and how far up a search should look."""
        return 1.0, 1000.0

    def safe_gain(self, value: arb) -> bool:
        """Whether theory proves stability for all of (0, value]. False only means: not known."""
        return False


def _is_gentle(expr: Any) -> bool:
    if expr.is_Pow:
        return bool(expr.exp.is_Integer and 0 < expr.exp <= _GENTLE_POWER)
    return bool(expr.is_Symbol or expr.is_Add or expr.is_Mul)


class Substituted(Family):
    """``family`` with ``values``, which are formulas in new ``parameters``, for its own."""

    def __init__(self, family: Family, values: Sequence[Any], parameters: Sequence[Any]) -> None:
        self._family, self._values = family, tuple(values)
        self.parameters, self.factors, self.fixed = tuple(parameters), family.factors, family.fixed
        given = dict(zip(family.parameters, values, strict=True))
        self.formulas = (*values, *(formula.xreplace(given) for formula in family.formulas))

    @cached_property
    def _kernel(self) -> Kernel:
        return Kernel(self._values, self.parameters)

    def _inner(self, point: Point) -> Point:
        return (lambda: self._kernel.ball(*point())) if self.parameters else point_of(*self._values)

    def function(self, point: Point, index: int = 0, proving: bool = False) -> Characteristic:
        return self._family.function(self._inner(point), index, proving)

    def rigorous(self) -> Family:
        return Substituted(self._family.rigorous(), self._values, self.parameters)

    def rough_function(self, point: Point, index: int) -> Characteristic | None:
        return self._family.rough_function(self._inner(point), index)

    def second_function(self, point: Point, index: int) -> Characteristic | None:
        return self._family.second_function(self._inner(point), index)

    def table(self, columns: Sequence[Bounded], points: int) -> Table | None:
        values = as_rows(self._kernel.bounded(*columns), points)
        return self._family.table([values[:, k] for k in range(len(self._values))], points)


def as_rows(values: Bounded, points: int) -> Bounded:
    """``values``, which may be the same at all points, with one row for each."""
    return values.arrange(lambda array: np.broadcast_to(array, (points, array.shape[-1])))


class Delays:
    """Delays that may depend on parameters, checked to be real and not negative."""

    def __init__(self, delays: Sequence[Any], parameters: Sequence[Any]) -> None:
        self.expressions = tuple(delays)
        self.fixed = not any(delay.free_symbols for delay in delays)
        self._kernel = Kernel(delays, parameters)

    def ball(self, values: Sequence[acb]) -> list[arb]:
        if self.fixed:
            return [to_ball(delay).real for delay in self.expressions]
        balls = self._kernel.ball(*values)
        for delay, ball in zip(self.expressions, balls, strict=True):
            if ball.real < 0 or not ball.imag.contains(0):
                raise InputError(
                    f"the delay {delay} is {ball.str(6, radius=False)} here, and a delay must be "
                    "real and not negative; change the range of the parameter"
                )
        return [ball.real for ball in balls]

    def bounded(self, columns: Sequence[Bounded], points: int) -> Bounded:
        return as_rows(self._kernel.bounded(*columns), points)

    def for_series(self) -> list[arb]:
        """The delays of a proof, which covers a range of the parameter at once."""
        if not self.fixed:
            raise ProofError("a proof over a range needs delays that do not vary; drop prove=True")
        return self.ball(())
