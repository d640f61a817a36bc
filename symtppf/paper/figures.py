"""The paper's four figures, sized for one column of a journal."""

import io
from typing import TYPE_CHECKING, Any

import numpy as np

from symtppf import _style
from symtppf.paper import example
from symtppf.paper.reproduction import Study
from symtppf.simulation.simulate import simulate
from symtppf.tuning.sweeps import sweep

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# One column of a journal, in inches, and its type, in points.
_WIDTH, _FONT_SIZE = 3.5, 9


def _figure(height: float, rows: int = 1) -> tuple["Figure", list["Axes"]]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(_WIDTH, height))
    figure.subplots_adjust(left=0.155, right=0.97, bottom=0.4 / height, top=0.97, hspace=0.1)
    return figure, list(figure.subplots(rows, sharex=True, squeeze=False).flat)


def _curves(ax: "Axes", time: np.ndarray, curves: np.ndarray, labels: list[str]) -> None:
    for index, (curve, label) in enumerate(zip(curves, labels, strict=True)):
        ax.plot(time, curve, label=label, **_style.line(index))


def abscissa_curves(study: Study) -> "Figure":
    """λ_max(γ) for both gains, with γ_opt and γ_sup marked."""
    figure, (ax,) = _figure(2.7)
    ax.axhline(0, **_style.ZERO_LINE)
    for tuned in study.gains:
        line = _style.design_line(ax, tuned.gain.name)
        colour = line["color"]
        best, rate = float(tuned.optimum.gamma), float(tuned.optimum.abscissa)
        last = float(tuned.supremum.gamma)
        gammas = np.union1d(np.linspace(0.002, last + 0.12, 200), [best, last])
        name = tuned.gain.name.upper()
        ax.plot(gammas, sweep(tuned.gain, gammas).abscissa, label=name, **line)
        ax.plot(best, rate, "o", color=colour, markersize=4)
        ax.plot(last, 0, "s", color=colour, markersize=4, markerfacecolor="white")
        text: dict[str, Any] = {"color": colour, "textcoords": "offset points"}
        optimum = rf"$\gamma_\mathrm{{opt}}$ = {best:.4f}, $\lambda_{{\max}}$ = −{-rate:.4f}"
        ax.annotate(optimum, (best, rate), (4, -11), ha="left" if best < 0.5 else "center", **text)
        supremum = rf"$\gamma_{{\sup}}$ = {last:.4f}"
        side = (7, 4) if last < 0.5 else (-4, 4)
        ax.annotate(supremum, (last, 0), side, ha="left" if last < 0.5 else "right", **text)
    ax.set(xlabel=r"$\gamma$", ylabel=r"$\lambda_{\max}(\gamma)$", xlim=(0, 1.2), ylim=(-0.42, 0.1))
    ax.legend(loc="lower left", ncols=2)
    return figure


def state_responses(study: Study) -> "Figure":
    """The states under each gain at its γ_opt, from `example.HISTORY`."""
    figure, panels = _figure(3.3, 2)
    panels[1].sharey(panels[0])
    for ax, tuned in zip(panels, study.gains, strict=True):
        best = float(tuned.optimum.gamma)
        response = simulate(tuned.gain.closed_loop(best), np.linspace(0, 40, 401), example.HISTORY)
        _curves(ax, response.time, response.states, [f"$x_{k}$" for k in (1, 2, 3, 4)])
        title = rf"{tuned.gain.name.upper()}, $\gamma$ = {best:.4f}"
        ax.text(0.97, 0.93, title, transform=ax.transAxes, ha="right", va="top")
        ax.set_ylabel("$x(t)$")
    panels[1].set_xlabel("$t$")
    panels[1].legend(loc="lower right", ncols=4)
    return figure


def network(study: Study) -> "Figure":
    """The six agents, with arrows along the flow of information."""
    figure, (ax,) = _figure(2.2)
    ax.set_position((0.02, 0.02, 0.96, 0.96))
    study.agents.network.plot(ax)
    return figure


def consensus_errors(study: Study) -> "Figure":
    """The state of agent 1 and the others' distances from it, from `example.AGENT_HISTORIES`."""
    figure, (top, bottom) = _figure(3.6, 2)
    loop = study.agents.closed_loop(example.CONSENSUS_GAMMA)
    response = simulate(loop, np.linspace(0, 120, 961), example.AGENT_HISTORIES)
    _curves(top, response.time, response.states[0], [f"$x_{{1,{k}}}$" for k in (1, 2, 3, 4)])
    assert response.errors is not None
    distances = np.linalg.norm(response.errors[1:] - response.errors[0], axis=1)
    _curves(bottom, response.time, distances, [f"$i$ = {i}" for i in range(2, 7)])
    top.set_ylabel("$x_1(t)$")
    top.legend(loc="upper left", ncols=4)
    top.margins(y=0.18)
    bottom.set(xlabel="$t$", ylabel=r"$\|x_i(t) - x_1(t)\|$", yscale="log")
    bottom.minorticks_off()
    bottom.legend(loc="lower left", ncols=2)
    return figure


_FIGURES = {
    "lambda_max": abscissa_curves,
    "state_responses": state_responses,
    "network": network,
    "consensus": consensus_errors,
}


def images(study: Study) -> dict[str, bytes]:
    """Each figure as PDF and as PNG, by file name. The same study gives the same bytes."""
    files = {}
    with _style.settings(_FONT_SIZE):
        for name, draw in _FIGURES.items():
            figure = draw(study)
            for kind, metadata in (("pdf", {"CreationDate": None}), ("png", None)):
                image = io.BytesIO()
                figure.savefig(image, format=kind, dpi=240, metadata=metadata)
                files[f"{name}.{kind}"] = image.getvalue()
    return files
