"""A characteristic function for every value of one unknown in a ball, as a polynomial in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

from flint import acb, acb_poly

from symtppf.spectrum.function.quasi_polynomial import QuasiPolynomial, QuasiTerms


@dataclass(frozen=True, eq=False)
class TaylorModel(QuasiPolynomial):
    """Σ cₗ(s) qˡ, with the ``orders`` cₗ. Its balls hold for every q in the ball ``offset``.

    ``terms`` is that sum. But `taylor` expands each cₗ in s first, which keeps the cancellation
    near a cluster of roots.
    """

    orders: list[QuasiTerms]
    offset: acb

    def taylor(self, center: acb, order: int, factor: acb | int = 1) -> list[acb]:
        """The Taylor coefficients of ``factor`` times the function."""
        waves = self.orders[0].waves(center, order)
        rows = [acb_poly(terms.taylor_with(waves, center, order)) * factor for terms in self.orders]
        total = _horner(rows, self.offset)
        return [total[power] for power in range(order + 1)]


def summed(orders: list[QuasiTerms], offset: acb) -> QuasiTerms:
    """The ``terms`` of a `TaylorModel`."""
    columns = zip(*(terms.polynomials for terms in orders), strict=True)
    return QuasiTerms(orders[0].delays, [_horner(column, offset) for column in columns])


def _horner(polynomials: Sequence[acb_poly], offset: acb) -> acb_poly:
    return reduce(lambda total, polynomial: total * offset + polynomial, reversed(polynomials))
