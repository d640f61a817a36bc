"""A reference or a forcing from t = 0 on, as the integrator reads it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from symtppf.arithmetic.piecewise import Basis, Piecewise, approximate
from symtppf.simulation.arguments import History

# A function is first sampled on this many pieces, so a pulse of a 500th of the run is seen.
_FIRST_PIECES = 64


@dataclass(frozen=True)
class Signal:
    """Polynomial ``pieces``, and the error of each. ``varies`` says that it is no constant.

    Rounding blurs the place of a jump as it does a time of the size ``span``.
    """

    pieces: Piecewise
    errors: np.ndarray
    varies: bool = False
    span: float = 0.0

    @property
    def peak(self) -> float:
        """A time by which it has reached half of its largest size."""
        sizes = abs(self.pieces.values).max(axis=(1, 2, 3))
        return float(self.pieces.cuts[1 + (sizes >= sizes.max() / 2).argmax()]) * self.varies

    def noise(self, start: float, end: float) -> float:
        """The largest error between two times."""
        first, last = self.pieces.cuts.searchsorted([start, end])
        return float(self.errors[max(first - 2, 0) : last + 1].max())


def signal_of(given: History, stop: float, basis: Basis, tolerance: float) -> Signal:
    """``given`` from 0 to ``stop``, to a ``tolerance`` that is relative to its largest value."""
    if not (given.varies and stop):
        values = np.tile(given.last, (1, len(basis.nodes), 1, 1))
        return Signal(Piecewise(basis, np.zeros(1), np.ones(1), values), np.zeros(1))
    spans = list(pairwise(np.linspace(0, stop, _FIRST_PIECES + 1).tolist()))
    grids = (np.minimum(start + (end - start) * basis.nodes, end) for start, end in spans)
    sizes = [float(abs(given.values(grid)).max()) for grid in grids]
    # Each span has its own allowance of pieces, so that a long square wave does not pass for noise.
    parts = []
    for span, size in zip(spans, sizes, strict=True):
        own = tolerance * min(max(sizes) / size, 1e-3 / tolerance) if size else tolerance
        parts.append(approximate(given.values, span, basis, own, f"the {given.name}"))
    cuts = np.concatenate([*(part.cuts[:-1] for part in parts), [stop]])
    values = np.concatenate([part.values for part in parts])
    # Only a piece that holds a jump is further off, and no step reads that.
    errors = basis.tail(values.swapaxes(0, 1)).max(axis=(1, 2))
    errors = np.minimum(errors, tolerance * abs(values).max())
    return Signal(Piecewise(basis, cuts[:-1], cuts[1:], values), errors, True, spans[0][1])
