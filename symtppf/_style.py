"""The look of every figure, the paper's and the user's alike.

Curves differ in their dashes as well as in colour, so they survive print. Each design always has
the same line. A figure that we make gets our fonts too; axes that the user passes keep theirs.
Matplotlib is imported only when something is drawn.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, Any
from weakref import WeakSet

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Times-like fonts, embedded as TrueType, as journals ask.
_SETTINGS: Any = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "lines.linewidth": 1.1,
    "axes.linewidth": 0.6,
    "axes.xmargin": 0,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "legend.frameon": False,
    "legend.columnspacing": 1.0,
    "legend.handlelength": 1.8,
    "legend.handletextpad": 0.4,
    "pdf.fonttype": 42,
}
# In points, for a screen. The paper's figures are set smaller, for one column of a journal.
_FONT_SIZE = 12

# Okabe and Ito's colours, which readers with any common colour blindness tell apart.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00", "#56B4E9")
_DASHES = (
    *("-", "--", "-.", ":"),
    *((0, dashes) for dashes in [(5, 1, 1, 1, 1, 1), (9, 2), (2, 3), (9, 2, 3, 2), (1, 4)]),
    (0, (3, 1, 3, 1, 1, 3)),
)
# So many curves have dashes of their own. More get no legend, as it could not tell them apart.
MAX_LEGEND = len(_DASHES)
# The designs, in the order of their lines, with their names in a legend.
DESIGNS = {
    "tppf": "TPPF",
    "tpf": "TPF",
    "ppf": "PPF",
    "model_reduction": "model reduction",
    "best_horizon": "best horizon",
    "best_gain": "best gain",
}
# For the lines that mark 0.
ZERO_LINE: Mapping[str, Any] = {"color": "0.6", "linewidth": 0.6, "zorder": 1}
# A legend never takes more than this share of the axes' height from the curves.
_MAX_HEADROOM = 0.5

# The figures that we made, so that a second curve on one of them looks like the first.
_own_figures: WeakSet[object] = WeakSet()


@contextmanager
def settings(font_size: float = _FONT_SIZE) -> Iterator[None]:
    """Our settings of Matplotlib, for the figures that are made and saved inside."""
    import matplotlib

    with matplotlib.rc_context({**_SETTINGS, "font.size": font_size}):
        yield


@contextmanager
def panels(ax: "Axes | None", heights: Sequence[float] = (1,)) -> Iterator[list["Axes"]]:
    """Just ``ax``; or without it a new figure in our style, with panels one above the other."""
    if ax is not None:
        with settings() if ax.figure in _own_figures else nullcontext():
            yield [ax]
        return
    from matplotlib import pyplot

    # This loads the backend. Jupyter's then turns on the showing of figures, which the end of our
    # settings would undo for the rest of the notebook.
    pyplot.draw_if_interactive()
    with settings():
        figure = pyplot.figure(layout="constrained")
        _own_figures.add(figure)
        grid = figure.subplots(len(heights), sharex=True, squeeze=False, height_ratios=heights)
        for panel in grid.flat:  # Ticks are made when they are drawn, after the settings are gone.
            panel.tick_params(
                direction="in", labelsize=_FONT_SIZE, labelfontfamily=_SETTINGS["font.family"]
            )
        yield list(grid.flat)


def line(index: int) -> dict[str, Any]:
    """The colour and dashes of the curve with this number."""
    return {"color": _COLOURS[index % len(_COLOURS)], "linestyle": _DASHES[index % len(_DASHES)]}


def design_line(ax: "Axes", design: str | None) -> dict[str, Any]:
    """The line of a design; if it has none, or ``ax`` shows that already, the first free one."""
    own = [list(DESIGNS).index(design)] if design in DESIGNS else []
    taken = [str(curve.get_color()) for curve in ax.lines]
    free = (index for index in (*own, *range(len(_COLOURS))) if _COLOURS[index] not in taken)
    return line(next(free, len(taken)))


def overridden(style: Mapping[str, Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """``style`` with the user's options for a line, which may use short names such as ``ls``."""
    from matplotlib.cbook import normalize_kwargs
    from matplotlib.lines import Line2D

    return {**style, **normalize_kwargs(dict(options), Line2D)}


def legend_above(ax: "Axes", columns: int = 5) -> None:
    """A legend at the top of ``ax``, with room made for it, so that it covers no curve.

    The room is added to the data's limits, so whatever is drawn later still rescales the axes.
    """
    for count in range(columns, 0, -1):
        # The handles are long enough to show the longest pattern of dashes.
        legend = ax.legend(loc="upper right", ncols=count, frameon=False, handlelength=2.4)
        if legend.get_window_extent().width <= ax.bbox.width:
            break
    share = min((ax.bbox.y1 - legend.get_window_extent().y0) / ax.bbox.height, _MAX_HEADROOM)
    ax.relim()
    low, high = ax.dataLim.intervaly
    if ax.get_yscale() == "linear" and np.isfinite([low, high]).all():
        ax.update_datalim([(0, high + (high - low) * share / (1 - share))], updatex=False)
        ax.autoscale_view()


def label_points(ax: "Axes", points: Sequence[complex], labels: Mapping[int, str]) -> None:
    """Ring the points with these indices, and tie each to a label on its emptiest side."""
    ax.autoscale_view()
    pairs = np.array([(point.real, point.imag) for point in points]).reshape(-1, 2)
    # In typographic points, like the offsets of the labels.
    places = ax.transData.transform(pairs) @ np.array([1, 1j]) * 72 / ax.figure.dpi
    sides = 24 * np.exp(1j * np.pi * np.array([1, 3, -1, -3, 0, 4, 2, -2]) / 4)
    taken = places.tolist()
    for index, text in labels.items():
        spots = places[index] + sides
        room = np.minimum(abs(spots[:, None] - taken).min(axis=1), 0.99 * abs(sides[0]))
        pixels = spots * ax.figure.dpi / 72
        inside = [ax.bbox.padded(-10).contains(pixel.real, pixel.imag) for pixel in pixels]
        side = sides[np.argmax(room * inside)]
        taken.append(places[index] + side)
        x, y = pairs[index]
        ax.scatter(x, y, s=70, facecolors="none", edgecolors="black", linewidths=0.7)
        ax.annotate(
            text,
            (x, y),
            (side.real, side.imag),
            textcoords="offset points",
            ha="center",
            va="center",
            arrowprops={"arrowstyle": "-", "linewidth": 0.6, "shrinkA": 0, "shrinkB": 4},
        )
