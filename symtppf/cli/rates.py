"""The picture of a tuning: the abscissa against γ, with every design that was reported."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import nan
from typing import TYPE_CHECKING

import numpy as np

import symtppf
from symtppf import _style
from symtppf.cli.terminal import progress
from symtppf.tuning.subject import Subject, search_range

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A curve has this many points, which look smooth at the size of the figure.
_CURVE_POINTS = 300
# It ends this far past γ_sup; without one, at this many times its best or typical γ.
_PAST_SUPREMUM, _PAST_BEST = 1.08, 4
# No more digits than these show in a picture, and more would be slow near a cusp.
_DIGITS = 4


@dataclass(frozen=True)
class Design:
    """What to draw of the design ``name``. A gain without γ has no ``controller``."""

    name: str
    controller: Subject | None
    gamma: float = nan
    abscissa: float = nan
    supremum: float = nan


def draw_rates(ax: "Axes", designs: Sequence[Design], variable: str = r"\gamma") -> None:
    """A curve for each controller, with a dot at its γ and a square at γ_sup; else a level.

    ``variable`` is the LaTeX of the parameter that stands for γ.
    """
    ax.axhline(0, **_style.ZERO_LINE)
    for design in designs:
        line, label = _style.design_line(ax, design.name), _style.DESIGNS.get(design.name)
        if design.controller is None:
            ax.axhline(design.abscissa, label=label, **line)
            continue
        with progress(f"drawing {design.name}"):
            curve = symtppf.sweep(design.controller, _gammas(design), digits=_DIGITS)
        label = label or design.name
        label += f", ${variable}$ = {design.gamma:.4g}" if np.isfinite(design.gamma) else ""
        ax.plot(curve.gamma, curve.abscissa, label=label, **line)
        ax.plot(design.gamma, design.abscissa, "o", color=line["color"], markersize=5)
        ax.plot(design.supremum, 0, "s", color=line["color"], markersize=5, markerfacecolor="white")
    ax.set(xlabel=f"${variable}$", ylabel=rf"$\lambda_{{\max}}({variable})$")
    _style.legend_above(ax, columns=3)
    ax.set_xlim(left=0)


def _gammas(design: Design) -> np.ndarray:
    assert design.controller is not None
    least, typical, *_ = search_range(design.controller)
    lengths = (
        _PAST_SUPREMUM * (design.supremum - least),
        _PAST_BEST * (design.gamma - least),
        _PAST_BEST * typical,
    )
    length = next(length for length in lengths if 0 < length < np.inf)
    grid = least + np.linspace(0, length, _CURVE_POINTS + 1)[1:]
    return np.union1d(grid, [design.gamma] if design.gamma > least else [])
