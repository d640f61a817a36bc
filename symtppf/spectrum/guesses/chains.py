"""Guesses for the roots of one quasi-polynomial, given as a batch of one row.

Far from the origin, roots lie in chains along which a delayed term balances the undelayed one.
Along a chain with the delay h they are 2π/h apart, and Newton's method finds them from a grid.
"""

import numpy as np

from symtppf.arithmetic.bounded import Array
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.function.characteristic import Guesses, Rectangle
from symtppf.spectrum.function.root_bound import root_bound_in_floats
from symtppf.spectrum.guesses.pade import pade_roots

# High enough for the first few roots of each chain, and low enough to be well conditioned.
_PADE_ORDER = 8
# The grid's spacing times the longest delay: about two starts for each root of a chain.
_SPACING = 3
# The grid is shifted by this share of its spacing, off the real axis, which Newton cannot leave.
_GRID_SHIFT = 0.37
# More starts than this take over a minute. They are taken in slices that fit the processor's cache.
_MAX_STARTS, _SLICE = 2_000_000, 20_000
# Guesses count as one within this many length scales: settled ones, and the others.
_SAME_SETTLED, _SAME_LOOSE = 1e-6, 1e-2
# A point whose Newton step is under this many length scales, yet does not settle, creeps towards
# a multiple root.
_CREEPING = 0.02
# Heights are tried at this many distances from each undelayed root, from 0.05 / delay on.
_HEIGHTS, _NEAREST = 96, 0.05
# Terms that sum to less than this share of the largest make no chain, and need no fine grid.
_NEGLIGIBLE = 0.1
# The logarithm of the largest double, with room for a sum of such terms.
_LOG_RANGE = 600


def central_guesses(batch: Batch) -> Guesses:
    """The roots near the origin, and those near the roots of the undelayed term."""
    near = pade_roots(batch, _PADE_ORDER)[:, 0]
    near = near[~np.isnan(near)]
    far = near[:0]
    if batch.longest[0] > _PADE_ORDER / 2:
        far = _undelayed_roots(batch)
        far = far[abs(far) * batch.longest[0] > _PADE_ORDER]
    starts = np.concatenate([near, far])
    points, settled = (part[:, 0] for part in batch.newton(starts[:, None], steps=4))
    # Newton's method scatters the guesses of a cluster, and their number tells its size.
    keep = settled | (np.arange(len(starts)) < len(near))
    return Guesses(np.where(settled, points, starts)[keep], settled[keep])


def chain_guesses(batch: Batch, line: float, effort: int, box: Rectangle | None = None) -> Guesses:
    """Newton's method from a grid, where delayed terms can balance the undelayed one."""
    columns = [_undelayed_roots(batch)]
    x, total = line, 0
    while total < _MAX_STARTS:
        low, high, _, longest = _active_band(batch, x, box)
        spacing = _SPACING / longest / effort**2
        if batch.real:
            low, high = np.maximum(low[high > 0], 0), high[high > 0]
        if not low.size or (high - low).sum() > _MAX_STARTS * spacing:
            break
        steps = [np.arange(a, b + 1) for a, b in zip(low // spacing, high // spacing, strict=True)]
        columns.append(x + 1j * spacing * (np.unique(np.concatenate(steps)) + _GRID_SHIFT))
        if batch.real:
            columns.append(x + spacing * np.array([0, 0.5j, -0.5]))
        if box and x > box.right:
            break
        x += spacing
        total += len(steps) + len(columns[-1]) + len(columns[-2])
    starts = np.concatenate(columns)
    runs = [_converge(batch, part) for part in np.array_split(starts, len(starts) // _SLICE + 1)]
    points, settled = map(np.concatenate, zip(*runs, strict=True))
    if batch.real:
        points = np.where(points.imag < 0, points.conj(), points)
    grain = np.where(settled, _SAME_SETTLED, _SAME_LOOSE) * batch.length_scale[0]
    _, first = np.unique(np.round(points / grain) * grain, return_index=True)
    return Guesses(points[first], settled[first])


def _converge(batch: Batch, starts: Array) -> tuple[Array, Array]:
    """The points that settle, and those that creep. Settled ones drop out between rounds."""
    found, points = [], starts[:, None]
    for _ in range(5):
        points, settled = batch.newton(points, steps=6)
        found.append(points[settled])
        points = points[~settled[:, 0] & np.isfinite(points[:, 0])]
    value, slope = batch.evaluate(points)
    creeping = points[abs(value) < _CREEPING * batch.length_scale * abs(slope)]
    points = np.concatenate([*found, creeping])
    return points, np.arange(len(points)) < len(points) - len(creeping)


def roots_in_chains(batch: Batch, line: float) -> float:
    """About how many roots the chains have right of ``line``."""
    with np.errstate(all="ignore"):
        low, high, delay, _ = _active_band(batch, line)
        return float(np.nan_to_num(((high - low) * delay).sum() / (2 * np.pi), nan=np.inf))


def _undelayed_roots(batch: Batch) -> Array:
    return np.roots(batch.doubles[0][::-1, 0, 0]).astype(complex)


def _active_band(
    batch: Batch, x: float, box: Rectangle | None = None
) -> tuple[Array, Array, Array, float]:
    """Intervals of Im s where delayed terms can win on Re s = x, and the strongest one's delay.

    Last comes the longest delay whose term matters anywhere on that line.
    """
    coefficients, delays = (array[..., 0] for array in batch.doubles)
    if box:
        top = max(-box.bottom, box.top)
    else:
        sizes = np.exp(np.log(abs(coefficients)) - x * delays).sum(axis=1)[:, None]
        bound = root_bound_in_floats(sizes[:-1] / batch.leading_margin(sizes[-1]))[0]
        top = 2.5 * bound  # Heights are measured from other roots.
    if not np.log(top) < _LOG_RANGE / batch.degree:
        return np.array([-np.inf]), np.array([np.inf]), batch.longest, batch.longest[0]
    floor = _NEAREST / batch.longest[0]
    offsets = np.geomspace(floor, max(top, 2 * floor), _HEIGHTS)
    anchors = np.unique([0, *_undelayed_roots(batch).imag])
    heights = anchors[:, None] + np.concatenate([-offsets, [0], offsets])
    heights = np.unique(heights.clip(box.bottom, box.top) if box else heights)
    values = np.polynomial.polynomial.polyval(x + 1j * heights, coefficients)
    logs = np.log(abs(values)) - x * delays[:, None]
    active = np.logaddexp.reduce(logs[1:], axis=0) >= logs[0]
    cells = np.flatnonzero(active[:-1] | active[1:])
    strongest = delays[1:][logs[1:, cells].argmax(axis=0)]
    matters = (logs > logs.max(axis=0) + np.log(_NEGLIGIBLE / len(delays))).any(axis=1)
    longest = max(delays[matters].max(initial=0), strongest.max(initial=0)) or batch.longest[0]
    return heights[cells], heights[cells + 1], strongest, longest
