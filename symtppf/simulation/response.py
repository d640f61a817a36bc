"""The result of a simulation."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from symtppf import _style

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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

    def plot(self, ax: "Axes | None" = None, input_ax: "Axes | None" = None) -> "Axes":
        """Draw the states, or each agent's distance from the consensus, and return their axes.

        A new figure shows the inputs below them. With your own ``ax``, the inputs are drawn if you
        also give ``input_ax``. Imaginary parts are drawn pale.
        """
        has_inputs = self.inputs.shape[-2] > 0
        with _style.panels(ax, (2, 1) if has_inputs and input_ax is None else (1,)) as panels:
            ax, input_ax = panels[0], panels[1] if len(panels) > 1 else input_ax
            if self.errors is None:
                self._draw(ax, self.states, "state", "$x_{{{}}}$")
            else:
                self._draw(ax, _norms(self.errors), r"$\|x_i(t) - s(t)\|$", "agent {}")
            if input_ax is None or not has_inputs:
                return ax
            if self.errors is None:
                self._draw(input_ax, self.inputs, "input", "$u_{{{}}}$")
            else:
                self._draw(input_ax, _norms(self.inputs), r"$\|u_i(t)\|$", None)
            if ax.get_shared_x_axes().joined(ax, input_ax):
                ax.set_xlabel("")
        return ax

    def _draw(self, ax: "Axes", curves: np.ndarray, title: str, label: str | None) -> None:
        for index, curve in enumerate(curves):
            style = _style.line(index)
            ax.plot(self.time, curve.real, label=label and label.format(index + 1), **style)
            if np.iscomplexobj(curve):
                ax.plot(self.time, curve.imag, alpha=0.4, **style)
        ax.set(xlabel="$t$", ylabel=title)
        ax.margins(x=0)
        if label and len(curves) <= _style.MAX_LEGEND:
            _style.legend_above(ax)


def _norms(signals: np.ndarray) -> np.ndarray:
    """The length of each agent's vector, without overflow."""
    return np.hypot.reduce(abs(signals), axis=1)
