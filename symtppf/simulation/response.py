"""The result of a simulation."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from symtppf._display import axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A longer legend covers the curves.
_MAX_LEGEND = 10


@dataclass(frozen=True, eq=False, repr=False)
class Response:
    """A time response, with time on the last axis. It unpacks as ``time, states``.

    ``states`` has the shape (n, times) and ``inputs`` (m, times); a `DelaySystem` has m = 0.
    For a network both gain a first axis for the agent, ``consensus`` (n, times) is the trajectory
    that the agents agree on if the loop is stable, and ``errors`` is ``states − consensus``,
    accurate relative to its own size. ``accuracy`` estimates the largest relative error.
    """

    time: np.ndarray
    states: np.ndarray
    inputs: np.ndarray
    accuracy: float
    consensus: np.ndarray | None = None
    errors: np.ndarray | None = None

    def __iter__(self) -> Iterator[np.ndarray]:
        return iter((self.time, self.states))

    def __repr__(self) -> str:
        agents = "" if self.errors is None else f"{len(self.states)} agents with "
        return (
            f"<Response of {agents}{self.states.shape[-2]} states at {len(self.time)} times "
            f"from {self.time[0]:g} to {self.time[-1]:g}>"
        )

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the states, or each agent's distance from the consensus, and return the axes.

        Imaginary parts are dashed.
        """
        ax = axes(ax)
        if self.errors is None:
            curves, label, title = self.states, "$x_{{{}}}$", "state"
        else:
            curves, label = np.hypot.reduce(abs(self.errors), axis=1), "agent {}"
            title = r"$\|x_i(t) - s(t)\|$"
        for k, curve in enumerate(curves, 1):
            (line,) = ax.plot(self.time, curve.real, label=label.format(k))
            if np.iscomplexobj(curve):
                ax.plot(self.time, curve.imag, "--", color=line.get_color())
        ax.set(xlabel="$t$", ylabel=title)
        ax.margins(x=0)
        if len(curves) <= _MAX_LEGEND:
            ax.legend(loc="upper right")
        return ax
