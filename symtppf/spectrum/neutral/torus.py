"""Bounds on D(x) = 1 + Σ aₖ exp(−c hₖ − i mₖ·θ) over cells of x = (c, θ), in floating point.

The real part c is measured from some line, in units of the longest delay's inverse.
"""

from dataclasses import dataclass, replace

import numpy as np

from symtppf.arithmetic.bounded import EPSILON, Array

# Cells times terms. A round with this many takes about a tenth of a second.
_MAX_WORK = 2_000_000
# Below this half-width, the bound on a cell is mostly rounding.
_FINEST = 1e-14
# The cells of a round cost about the same up to this many.
_FIRST_CELLS = 256


@dataclass(frozen=True)
class Cells:
    """Boxes about the ``centers``, all with the same ``halves`` of their widths.

    Attributes:
        weights: The aₖ.
        rates: The derivatives of each term's exponent by c and by each θⱼ.
    """

    weights: Array
    rates: Array
    centers: Array
    halves: Array

    @classmethod
    def covering(cls, weights: Array, delays: Array, powers: Array, depth: float) -> "Cells":
        """The whole torus, for c from −``depth`` to 0."""
        rates = -np.column_stack([delays / delays.max(), 1j * powers])
        rank = powers.shape[1]
        # A little more than π, so that rounding leaves no gap where the torus closes.
        halves = np.array([depth / 2, *[3.15] * rank])
        cells = cls(weights, rates, np.array([[-depth / 2, *[0] * rank]]), halves)
        while len(cells.centers) < _FIRST_CELLS:
            cells = cells.halved(slice(None))
        return cells

    @property
    def is_workable(self) -> bool:
        """Whether another round is affordable, and can tell more."""
        return len(self.centers) * len(self.weights) <= _MAX_WORK and self.halves.max() > _FINEST

    def halved(self, kept: Array | slice) -> "Cells":
        """The ``kept`` cells, cut across the side along which the terms change most."""
        side = (self.halves * abs(self.rates).max(axis=0)).argmax()
        step = np.where(np.arange(len(self.halves)) == side, self.halves / 2, 0)
        centers = self.centers[kept]
        both = np.concatenate([centers - step, centers + step])
        return replace(self, centers=both, halves=self.halves - step)

    def sizes(self, floor: float = -np.inf) -> tuple[Array, Array]:
        """|D| amid each cell's part with c ≥ ``floor``, and a lower bound on that part."""
        centers, halves = self.centers.copy(), np.tile(self.halves, (len(self.centers), 1))
        cut = np.maximum(floor - (centers[:, 0] - halves[:, 0]), 0) / 2
        centers[:, 0] += cut
        halves[:, 0] = np.maximum(halves[:, 0] - cut, 0)
        speeds = abs(self.rates).T
        with np.errstate(all="ignore"):
            terms = self.weights * np.exp(centers @ self.rates.T)
            value, slopes, reach = 1 + terms.sum(axis=1), terms @ self.rates, halves @ speeds
            # Each cut has rounded a centre, and each exponent and the sum round again.
            rounding = EPSILON * (64 * (abs(centers) + halves) @ speeds + 8 * len(self.weights))
            curved = np.expm1(reach) - reach + rounding * np.exp(reach)
            rest = (abs(terms) * curved).sum(axis=1) + 4 * EPSILON
            # D stays clear of 0 if its shadow on some direction does. Near the rightmost zero, the
            # phases move D at right angles to the direction in which c does.
            bound = np.full(len(centers), -np.inf)
            for direction in (value, slopes[:, 0], 1j * slopes[:, 0]):
                turn = np.exp(-1j * np.angle(direction))
                swing = (abs((slopes * turn[:, None]).real) * halves).sum(axis=1)
                bound = np.fmax(bound, abs((value * turn).real) - swing - rest)
        return abs(value), bound


def least_size(cells: Cells) -> float:
    """A lower bound on |D| in the cells, at least half of the best one; 0 if none was found."""
    least = np.inf
    while cells.is_workable:
        sizes, bounds = cells.sizes()
        least = min(least, sizes.min() / 2)
        if not (open_cells := ~(bounds >= least)).any():
            return float(least)
        cells = cells.halved(open_cells)
    return 0.0
