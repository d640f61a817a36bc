"""The result of a simulation."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from symtppf import _style

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class _Panel(NamedTuple):
    """Signals that go below the states. A network shows the length of each agent's ``letter``."""

    ax: "Axes | None"
    signals: np.ndarray | None
    title: str
    label: str | None
    letter: str


@dataclass(frozen=True, eq=False, repr=False)
class Response:
    """A time response, with time on the last axis. It unpacks as ``time, states``.

    ``states`` has the shape (n, times) and ``inputs`` (m, times); a `DelaySystem` has m = 0.
    For a network both gain a first axis for the agent, ``consensus`` (n, times) is the trajectory
    that the agents agree on if the loop is stable, and ``errors`` is ``states − consensus``,
    accurate relative to its own size. ``accuracy`` estimates the largest relative error.

    Under an observer, ``estimates`` is x̂ and ``estimation_errors`` is x − x̂, both shaped like
    ``states``. Agent i of a network estimates its relative state Σⱼ lᵢⱼ xⱼ in place of x.

    A loop from `feedback` has its output y as ``outputs``, its ``reference`` r, and its control as
    ``inputs``, each of the shape (1, times). Its ``states`` are the output again. The control is
    left out if it holds impulses, or if the loop does not start at rest.

    Except in a network, ``scale`` is the size that ``accuracy`` is relative to, at each time. An
    input that is solved for apart from the state has its own, ``input_scale``.
    """

    time: np.ndarray
    states: np.ndarray
    inputs: np.ndarray
    accuracy: float
    consensus: np.ndarray | None = None
    errors: np.ndarray | None = None
    estimates: np.ndarray | None = None
    estimation_errors: np.ndarray | None = None
    reference: np.ndarray | None = None
    scale: np.ndarray | None = None
    input_scale: np.ndarray | None = None

    @property
    def outputs(self) -> np.ndarray | None:
        """The output of a loop from `feedback`, and else the states; None under an observer."""
        return self.states if self.estimates is None else None

    def __iter__(self) -> Iterator[np.ndarray]:
        return iter((self.time, self.states))

    def __repr__(self) -> str:
        agents = "" if self.errors is None else f"{len(self.states)} agents with "
        what = f"{self.states.shape[-2]} states" if self.reference is None else "an output"
        return (
            f"<Response of {agents}{what} at {len(self.time)} times "
            f"from {self.time[0]:g} to {self.time[-1]:g}>"
        )

    def plot(
        self,
        ax: "Axes | None" = None,
        input_ax: "Axes | None" = None,
        estimation_ax: "Axes | None" = None,
    ) -> "Axes":
        """Draw the states, or each agent's distance from the consensus, and return their axes.

        A loop from `feedback` shows its output and its reference. A new figure has an observer's
        estimation errors and the inputs below. With your own ``ax``, those are drawn if you also
        give ``estimation_ax`` and ``input_ax``. Estimates and imaginary parts are drawn pale.
        """
        input_label = "$u_{{{}}}$" if self.reference is None else "$u$"
        lower = [
            _Panel(estimation_ax, self.estimation_errors, r"$x - \hat x$", None, "e"),
            _Panel(input_ax, self.inputs, "input", input_label, "u"),
        ]
        lower = [panel for panel in lower if panel.signals is not None and panel.signals.size]
        heights = (2, *(1 for panel in lower if panel.ax is None))
        with _style.panels(ax, heights) as (top, *free):
            if self.errors is not None:
                self._draw(top, _norms(self.errors), r"$\|x_i(t) - s(t)\|$", "agent {}")
            elif self.reference is not None:
                top.plot(self.time, self.reference[0].real, ":", color="0.4", label="$r$")
                self._draw(top, self.states, "output", "$y$")
            else:
                for index, curve in enumerate(() if self.estimates is None else self.estimates):
                    top.plot(self.time, curve.real, alpha=0.3, **_style.line(index))
                self._draw(top, self.states, "state", "$x_{{{}}}$")
            above = top
            for panel in lower:
                below = panel.ax or (free.pop(0) if free else None)
                if below is None or panel.signals is None:
                    continue
                if self.errors is None:
                    self._draw(below, panel.signals, panel.title, panel.label)
                else:
                    self._draw(below, _norms(panel.signals), rf"$\|{panel.letter}_i(t)\|$", None)
                if above.get_shared_x_axes().joined(above, below):
                    above.set_xlabel("")
                above = below
        return top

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
