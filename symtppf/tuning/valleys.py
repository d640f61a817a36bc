"""The least value of a function of (log γ, h) whose valleys are narrow and end in cusps.

A grid finds the valleys. Nested grids then follow the deepest: for each of a few horizons the best
γ, and so a closer range of horizons. Methods that need slopes stall long before a cusp.
"""

from collections.abc import Callable

import numpy as np

from symtppf._progress import report
from symtppf.arithmetic.bounded import Array

#: Values at two arrays of one shape: the logarithms, and the horizons.
Landscape = Callable[[Array, Array], Array]

# This many of the deepest valleys are followed, by grids of 9 points that each zoom in 4 times.
_VALLEYS, _ZOOM = 4, 9
_OFFSETS, _SHRINK = np.linspace(-1, 1, _ZOOM), (_ZOOM - 1) / 2
# Dips on neighbouring horizons belong to one valley if they are fewer cells apart than this.
_SAME_VALLEY = 4
# Zooms along γ: to compare the valleys, and for each horizon of a valley that is followed.
_FIRST_ZOOMS, _ZOOMS = 3, 5


def deepest(
    landscape: Landscape, logs: Array, horizons: Array, rounds: int
) -> list[tuple[float, float]]:
    """The lowest pairs found from the even grid ``logs`` × ``horizons``, the best first.

    Each of the ``rounds`` places the horizon four times as closely.
    """
    cell, stride = logs[1] - logs[0], horizons[1] - horizons[0]
    center, horizon, depth = _floors(landscape, logs, horizons)
    width = np.full(len(center), (_SAME_VALLEY - 1) * cell)
    for finished in range(rounds if len(center) else 0):
        report("rounds", finished, rounds)
        heights = np.clip(horizon[:, None] + stride * _OFFSETS, horizons[0], horizons[-1])
        found = _along_gamma(
            landscape, center.repeat(_ZOOM), heights.ravel(), width.repeat(_ZOOM), _ZOOMS
        )
        centers, depths = (array.reshape(heights.shape) for array in found)
        best, index = depths.argmin(axis=1), np.arange(len(depths))
        center, horizon, depth = centers[index, best], heights[index, best], depths[index, best]
        # The next range of γ must hold the valley's floor on both neighbouring horizons.
        sides = centers[index[:, None], np.clip(best[:, None] + [-1, 1], 0, _ZOOM - 1)]
        width = np.maximum(1.5 * abs(sides - center[:, None]).max(axis=1), width / _SHRINK**2)
        stride /= _SHRINK
        if finished:  # What a valley can still gain about halves with each round.
            alive = depth <= depth.min() + 0.5**finished * abs(depth.min())
            center, horizon, width, depth = (a[alive] for a in (center, horizon, width, depth))
    return [(float(center[k]), float(horizon[k])) for k in np.argsort(depth)]


def _floors(landscape: Landscape, logs: Array, horizons: Array) -> tuple[Array, Array, Array]:
    """The logarithm, horizon and depth of the lowest point of each of the deepest valleys."""
    cell, grid = logs[1] - logs[0], landscape(*np.meshgrid(logs, horizons))
    padded = np.pad(grid, ((0, 0), (1, 1)), constant_values=np.inf)
    dips = (grid < padded[:, :-2]) & (grid <= padded[:, 2:])
    second_lowest = np.sort(np.where(dips, grid, np.inf))[:, 1:2]
    rows, columns = np.nonzero(dips & (grid <= second_lowest))
    if not len(rows):
        return np.zeros(0), np.zeros(0), np.zeros(0)
    widths = np.full(len(rows), cell)
    centers, depths = _along_gamma(landscape, logs[columns], horizons[rows], widths, _FIRST_ZOOMS)
    # A valley's floor is where no point on the next horizons continues it downwards.
    near = (abs(rows[:, None] - rows) == 1) & (
        abs(centers[:, None] - centers) < _SAME_VALLEY * cell
    )
    floors = np.flatnonzero(~(near & (depths < depths[:, None])).any(axis=1))
    chosen = floors[np.argsort(depths[floors])[:_VALLEYS]]
    return centers[chosen], horizons[rows[chosen]], depths[chosen]


def _along_gamma(
    landscape: Landscape, centers: Array, horizons: Array, widths: Array, zooms: int
) -> tuple[Array, Array]:
    """For each horizon, the best logarithm within its width of its centre, and the value there."""
    index = np.arange(len(centers))
    for _ in range(zooms):
        logs = centers[:, None] + widths[:, None] * _OFFSETS
        values = landscape(logs, np.broadcast_to(horizons[:, None], logs.shape))
        best = values.argmin(axis=1)
        centers, widths = logs[index, best], widths / _SHRINK
    return centers, values[index, best]
