"""A characteristic function over a whole range of a parameter, as a Taylor model in balls."""

from flint import acb, acb_poly, arb

from symtppf.spectrum.family import Family
from symtppf.spectrum.quasi import QuasiPolynomial, Terms, expand


class Cover(QuasiPolynomial):
    """Every ball that its methods return holds for all values of the parameter in a ball.

    The function is Σ cₗ(s) qˡ, with the ``orders`` cₗ and any q in the ball ``offset``. Each cₗ is
    expanded in s before the sum over l is taken, which keeps the cancellation near a cluster.
    """

    def __init__(self, orders: list[Terms], offset: acb, degree: int) -> None:
        self._orders, self._offset = orders, offset
        columns = zip(*(terms.polynomials for terms in orders), strict=True)
        whole = Terms(orders[0].delays, [self._sum(list(column)) for column in columns])
        # It is real for the whole ball only if no coefficient has any imaginary part.
        real = all(c.imag.is_zero() for p in whole.polynomials for c in p.coeffs())
        super().__init__(lambda: whole, degree, real, proving=True)

    @classmethod
    def over(
        cls, family: Family, factor: int, low: arb, high: arb, like: QuasiPolynomial
    ) -> "Cover":
        """A factor over an interval. The last order is the remainder, taken over all of it."""
        interval, order = low.union(high), like.degree + 2
        orders = family.series(acb(interval.mid()), order - 1, factor)
        orders.append(family.series(acb(interval), order, factor)[order])
        cover = cls(orders, acb(interval - interval.mid()), like.degree)
        cover.reach = like.reach
        return cover

    @property
    def central(self) -> Terms:
        """The function at the middle of the interval."""
        return self._orders[0]

    def taylor(self, center: acb, order: int, scale: acb | int = 1) -> list[acb]:
        """The Taylor coefficients of ``scale`` times the function."""
        waves = self.central.waves(center, order)
        rows = [
            acb_poly(expand(terms.polynomials, waves, center, order)) * scale
            for terms in self._orders
        ]
        total = self._sum(rows)
        return [total[power] for power in range(order + 1)]

    def remainder(self, center: acb, radius: arb, order: int) -> arb:
        return self.terms().remainder(center, radius, order)

    def _sum(self, polynomials: list[acb_poly]) -> acb_poly:
        total = polynomials[-1]
        for polynomial in polynomials[-2::-1]:
            total = total * self._offset + polynomial
        return total
