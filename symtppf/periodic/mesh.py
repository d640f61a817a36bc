"""Cutting a period into pieces on which polynomials follow the coefficients and the solutions."""

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from symtppf.arithmetic.bounded import UNDERFLOW, Array
from symtppf.arithmetic.piecewise import Basis, basis_of
from symtppf.errors import LimitError, NoAnswerError
from symtppf.model.time import PROBES

# Polynomials of this degree must match the coefficients to this share of their size. The degrees
# of the finer runs then take that to rounding.
_DEGREE, _MATCH = 14, 1e-7
# A piece that holds a kink or a jump is accepted once its error, times its share of the period, is
# this small. A pole never gets there within that many halvings.
_NEGLIGIBLE, _HALVINGS = 1e-12, 44
# Coefficients that need more pieces are noise.
_MAX_ROUGH_PIECES = 400
# A kink comes back after each delay, one derivative smoother. So many returns get a cut.
_RETURNS = 3
# More pieces than this take minutes, and gigabytes.
MAX_PIECES = 4000


def fitted_cuts(
    function: Callable[[Array], Sequence[Array]],
    period: float,
    probed: Sequence[Array],
    delays: Sequence[float] = (),
) -> Array:
    """Cuts from 0 to ``period``, between which each array of ``function`` is nearly a polynomial.

    ``probed`` is the function at `PROBES`. Kinks get a cut, and so do their echoes after the
    constant ``delays``.
    """
    sizes = [max(float(abs(array).max()), UNDERFLOW) for array in probed]

    def scaled(arrays: Sequence[Array]) -> Array:
        pairs = zip(arrays, sizes, strict=True)
        return np.hstack([array.reshape(len(array), -1) / size for array, size in pairs])

    def halved(cuts: Array) -> tuple[Array, Array]:
        return _halved(lambda times: scaled(function(times)), scaled(probed), cuts)

    cuts, kinks = halved(np.array([0, period]))
    if not kinks.size:
        return cuts
    # Halving leaves a trail of short pieces on either side of a kink, which a cut there spares.
    echoes = [kinks.mean(axis=1) + k * delay for delay in delays for k in range(1, _RETURNS + 1)]
    cuts = np.unique(np.concatenate([[0, period], kinks.ravel(), *np.mod(echoes, period)]))
    cuts = cuts[np.diff(cuts, prepend=-np.inf) > period * 2.0**-_HALVINGS]
    return halved(np.append(cuts[:-1], period))[0]


def _halved(function: Callable[[Array], Array], probed: Array, cuts: Array) -> tuple[Array, Array]:
    """The cuts after halving, and the two ends of each piece that holds a kink."""
    basis, period = basis_of(_DEGREE), cuts[-1]
    for _ in range(_HALVINGS):
        widths = np.diff(cuts)
        values = function(nodes_of(cuts, basis))[_by_piece(len(widths), _DEGREE)]
        misses = basis.tail(values.swapaxes(0, 1)).max(axis=1)
        # The probes see a narrow pulse that falls between the nodes.
        pieces, weights = located(cuts, period * PROBES, basis)
        np.maximum.at(
            misses, pieces, abs((weights[:, None] @ values[pieces])[:, 0] - probed).max(1)
        )
        rough = misses > _MATCH
        unfit = rough & (misses * widths > _NEGLIGIBLE * period)
        if not unfit.any():
            return cuts, np.column_stack([cuts[:-1], cuts[1:]])[rough]
        place = cuts[:-1][unfit][widths[unfit].argmin()]
        cuts = np.sort(np.concatenate([cuts, (cuts[:-1] + widths / 2)[unfit]]))
        if len(cuts) > _MAX_ROUGH_PIECES:
            break
    raise NoAnswerError(
        f"a matrix, delay or gain is unbounded, or too rough to follow, near t = {place:.6g}"
    )


def subdivided(cuts: Array, longest: float, parts: int = 1) -> Array:
    """``cuts`` with each piece cut evenly to at most ``longest``, and then into ``parts``."""
    if not cuts[-1] * parts <= MAX_PIECES * longest:
        raise LimitError(
            f"the solutions change on a time scale of {longest / parts:.2g}, so a period of "
            f"{cuts[-1]:.6g} is past the limit of {MAX_PIECES} pieces"
        )
    counts = [parts * max(math.ceil(width / longest), 1) for width in np.diff(cuts).tolist()]
    return np.interp(np.arange(sum(counts) + 1), np.cumsum([0, *counts]), cuts)


def nodes_of(cuts: Array, basis: Basis) -> Array:
    """All nodes in order. Two pieces share the one between them."""
    return np.append(cuts[:-1, None] + np.diff(cuts)[:, None] * basis.nodes[:-1], cuts[-1])


def located(cuts: Array, times: Array, basis: Basis) -> tuple[Array, Array]:
    """The piece of each time, counted on through all periods, and the weights of its nodes."""
    periods, phases = np.divmod(times, cuts[-1])
    pieces = np.minimum(cuts.searchsorted(phases, "right"), len(cuts) - 1) - 1
    weights = basis((phases - cuts[pieces]) / (cuts[pieces + 1] - cuts[pieces]))
    return pieces + (len(cuts) - 1) * periods.astype(int), weights


@cache
def _by_piece(pieces: int, degree: int) -> Array:
    """For each piece, the indices of its nodes."""
    return degree * np.arange(pieces)[:, None] + np.arange(degree + 1)


def perron_root(magnitudes: Array) -> float:
    """The spectral radius of a matrix without negative entries: a rate that no units can hide."""
    if not np.isfinite(magnitudes).all():
        return math.inf
    return float(abs(np.linalg.eigvals(magnitudes)).max())
