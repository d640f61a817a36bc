"""A reference or a forcing from t = 0 on, as the integrator reads it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from symtppf._cached import cached_property
from symtppf.arithmetic.piecewise import Basis, Piecewise, approximate
from symtppf.simulation.arguments import History

# A function is first sampled on this many pieces, so a pulse of a 500th of the run is seen.
_FIRST_PIECES = 64
# A value is taken for a missed pulse if it is off by many tolerances, and by more than the rounding
# of a late time explains.
_MARGIN, _ROUNDING = 100, 1e-11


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


@dataclass(frozen=True)
class Drive:
    """The signal that was ``given``, for a run with these output ``times``."""

    given: History
    times: np.ndarray

    @cached_property
    def samples(self) -> np.ndarray:
        """Its values at the output times."""
        if self.given.varies:
            return self.given.values(self.times)
        return np.repeat(self.given.last[None], len(self.times), axis=0)

    def signal(self, basis: Basis, tolerance: float) -> Signal:
        """The whole of it, to a ``tolerance`` that is relative to its largest value."""
        given, stop = self.given, float(self.times[-1])
        if not (given.varies and stop):
            values = np.tile(given.last, (1, len(basis.nodes), 1, 1))
            return Signal(Piecewise(basis, np.zeros(1), np.ones(1), values), np.zeros(1))
        spans = list(pairwise(np.linspace(0, stop, _FIRST_PIECES + 1).tolist()))
        grids = (np.minimum(start + (end - start) * basis.nodes, end) for start, end in spans)
        sizes = [float(abs(given.values(grid)).max()) for grid in grids]
        # Each span has its own allowance of pieces, or a long square wave would pass for noise.
        parts = []
        for span, size in zip(spans, sizes, strict=True):
            own = tolerance * min(max(sizes) / size, 1e-3 / tolerance) if size else tolerance
            parts.append(self._part(span, basis, own))
        cuts = np.concatenate([*(part.cuts[:-1] for part in parts), [stop]])
        values = np.concatenate([part.values for part in parts])
        # Only a piece that holds a jump is further off, and no step reads that.
        errors = basis.tail(values.swapaxes(0, 1)).max(axis=(1, 2))
        errors = np.minimum(errors, tolerance * abs(values).max())
        return Signal(Piecewise(basis, cuts[:-1], cuts[1:], values), errors, True, spans[0][1])

    def _part(self, span: tuple[float, float], basis: Basis, tolerance: float) -> Piecewise:
        """One span, which is cut at each output time that shows a pulse between the nodes."""
        name = f"the {self.given.name}"
        part = approximate(self.given.values, span, basis, tolerance, name)
        inside = slice(self.times.searchsorted(span[0], "right"), self.times.searchsorted(span[1]))
        if not len(times := self.times[inside]):
            return part
        gaps = abs(part.at(0, times) - self.samples[inside]).max(axis=(1, 2))
        missed = times[gaps > (_MARGIN * tolerance + _ROUNDING) * abs(part.values).max()]
        if not len(missed):
            return part
        cuts = np.unique([*span, *missed]).tolist()
        return approximate(self.given.values, cuts, basis, tolerance, name)
