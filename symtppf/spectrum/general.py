"""A factor that need not be retarded: of a formula, or of a system with E, H or quadrature."""

from functools import partial

from symtppf.model.computed import Columns, Values
from symtppf.model.description import System
from symtppf.spectrum.estimators import quasi_polynomial
from symtppf.spectrum.factor import Factor, Point, is_real_at
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.function.formula_expansion import FormulaExpansion
from symtppf.spectrum.function.low_rank_expansion import LowRankExpansion
from symtppf.spectrum.function.quasi_polynomial import QuasiPolynomial
from symtppf.spectrum.function.shape import Shape, shape_of


class GeneralFactor(Factor):
    """A quasi-polynomial whose degree and kind can change with the parameters."""

    is_written_out, mirrored, multiplier = True, False, None

    def __init__(
        self, system: System, expansion: FormulaExpansion | LowRankExpansion, power: int
    ) -> None:
        self.system, self.expansion, self.power = system, expansion, power

    def function(self, point: Point, *, length_scale: float | None = None) -> QuasiPolynomial:
        return self.function_of(self.shape(point, as_written=False), point, length_scale)

    def shape(self, point: Point, as_written: bool) -> Shape:
        """Its terms at that point, with equal delays merged or ``as_written``."""
        return shape_of(self.expansion.spelling(as_written), partial(self.values, point))

    @property
    def has_fixed_chains(self) -> bool:
        """Whether the limits of its chains are known not to depend on the parameters."""
        return isinstance(self.expansion, FormulaExpansion) and self.expansion.has_fixed_top

    def difference_shapes(self, point: Point, as_written: bool) -> list[Shape]:
        """The factors of its terms of the highest degree, if those are known to split."""
        expansion = self.expansion
        if isinstance(expansion, LowRankExpansion):
            return []
        if self.shape(point, as_written).degree < expansion.degree:
            return []
        spellings = (part.spelling(as_written) for part in expansion.top_factors)
        shapes = [shape_of(spelling, partial(self.values, point)) for spelling in spellings]
        return [shape for shape in shapes if shape.leading]

    def difference_factors(self, point: Point) -> list[QuasiPolynomial]:
        """The same as functions."""
        return [self.function_of(shape, point) for shape in self.difference_shapes(point, False)]

    def function_of(
        self, shape: Shape, point: Point, length_scale: float | None = None
    ) -> QuasiPolynomial:
        """The function with that shape."""
        return quasi_polynomial(
            lambda: shape.terms(self.values(point)),
            shape.top,
            is_real_at(self.system, point),
            length_scale=length_scale,
            leading=shape.leading,
        )

    def other_function(self, point: Point) -> None:
        return None

    def batch(self, columns: Columns, points: int) -> Batch | None:
        """A row for each point, if it has one shape throughout that is not advanced."""
        if isinstance(self.expansion, LowRankExpansion):
            return None
        return self.expansion.in_floats(columns, points, self.system.is_real)

    def values(self, point: Point) -> Values:
        """The parameters at the current precision."""
        return self.system.domain.values(point())
