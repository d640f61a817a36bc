"""Derivatives of a history, from which an equation of higher order starts."""

import numpy as np
import scipy
from numpy.polynomial import chebyshev

from symtppf.arithmetic.bounded import EPSILON
from symtppf.errors import NoAnswerError
from symtppf.simulation.arguments import History

# The history is sampled at this many points. It is resolved if half as many would have done.
_POINTS = 64
# Chebyshev coefficients below this share of the history may be its rounding.
_NOISE = 4 * EPSILON
# On a window that was halved more often, rounding would leave few digits of a slope.
_HALVINGS = 16


def derivatives(
    history: History, time: float, highest: int, window: float, leaning: int
) -> np.ndarray:
    """The derivatives of orders 0 to ``highest`` at ``time``, one in each row.

    They are those of a Chebyshev series between ``time`` and ``time + window``, or nearer. Its
    first term that is lost in rounding is taken at its largest, with the sign ``leaning``.
    """
    value = history.at(time)[0]
    if not (highest and history.varies):
        return np.vstack([value, np.zeros((highest, len(value)))])
    points = np.cos(np.pi * (np.arange(_POINTS) + 0.5) / _POINTS)
    for _ in range(_HALVINGS):
        values = history.values(time + window * (1 - points) / 2)[:, 0]
        series = scipy.fft.dct(values, axis=0) / _POINTS
        noise = abs(series[_POINTS // 2 :]).max(axis=0)
        # Rounding the argument changes the value by its slope times as much.
        if (noise <= _NOISE * (abs(values).max(axis=0) + abs(series[1] * time / window))).all():
            kept = np.logical_or.accumulate((abs(series) > 2 * noise)[::-1])[::-1]
            series *= kept
            series[kept.sum(axis=0), np.arange(len(value))] = 2 * noise * leaning
            orders = range(1, highest + 1)
            slopes = (chebyshev.chebder(series, k, -2 / window).sum(axis=0) for k in orders)
            return np.vstack([value, *slopes])
        window /= 2
    raise NoAnswerError(
        f"an equation of higher order needs derivatives of the history at t = {time:.6g}, and it "
        "is too rough or noisy there; smooth it, or give the system in first order, by DelaySystem"
    )
