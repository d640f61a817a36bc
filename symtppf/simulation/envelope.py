"""How large a signal of a run has been, which is what its error is measured against."""

from bisect import bisect_left

from symtppf.simulation.local_error import SMALLEST
from symtppf.simulation.signals import Signal


class Envelope:
    """The size of a signal in each step, from the ``first`` size, that of its history.

    A free response is measured against its last ``memory``, however far it has decayed. Under a
    ``signal`` it may be a small difference of large terms, so it is measured against its peak.
    """

    def __init__(self, first: float, memory: float, signal: Signal | None) -> None:
        self._memory, self._signal = memory, signal
        self.ends, self.sizes, self._peak = [0.0], [first], max(first, SMALLEST)

    def add(self, end: float, size: float) -> None:
        """Record a step."""
        self.ends.append(end)
        self.sizes.append(size)
        self._peak = max(self._peak, size)

    def scale(self, start: float) -> float:
        """The size that goes with the latest step, which began at ``start``."""
        if self._signal:
            return self._peak
        first = min(bisect_left(self.ends, start - self._memory), len(self.ends) - 1)
        return max(*self.sizes[first:], SMALLEST)

    def decay(self) -> float:
        """The present scale as a share of the peak."""
        return self.scale(self.ends[-1]) / self._peak

    def least_scale(self) -> float:
        """A function is known relative to its peak, and so is the response until it feels that."""
        if not (self._signal and self._signal.varies):
            return 0.0
        felt = bisect_left(self.ends, self._signal.peak + 2 * self._memory)
        return max(self.sizes[: felt + 1])
