"""Guesses for the roots of a large system: shift-invert Arnoldi on its collocation operator.

The history is a polynomial on Chebyshev points, and the roots are the eigenvalues of its
derivative. Solving with that operator takes one inverse of Δ at the shift, of order n only.
"""

from functools import cache

import numpy as np
import scipy
from numpy.polynomial import chebyshev

from symtppf.arithmetic.bounded import EPSILON, Array
from symtppf.spectrum.function.dense import Dense

# Polynomials of this degree follow exp(sθ) within 0.55 × degree / delay of the shift.
_NODES, _RANGE_PER_NODE = 14, 0.55
# Arnoldi steps at the least effort. About a third of them converge to roots.
_STEPS = 70
# Each window costs an inverse; a search that needs more is refused for its number of roots.
_MAX_WINDOWS = 4000
# Shifts keep this many length scales from the rightmost undelayed root, and from the line, for a
# shift on a root makes Δ singular. The first is wider, as the delays move the roots.
_FIRST_OFFSET, _LINE_OFFSET = 0.23, 0.03
# A Ritz value with this relative residual is close enough for Newton's method.
_CONVERGED = 1e-4


def arnoldi_guesses(dense: Dense, line: float | None, effort: int) -> Array:
    """Roots near the real axis; or, given a line, window by window as far up as roots can lie."""
    if not dense.longest:
        return np.linalg.eigvals(dense.undelayed).astype(complex)
    if line is None:
        rightmost = np.linalg.eigvals(dense.undelayed).real.max()
        return _window(dense, max(rightmost, 0) + _FIRST_OFFSET * dense.length_scale, _STEPS)[0]
    bottom, top = dense.heights(line)
    height = 0.0 if dense.real else bottom
    found = [np.zeros(0, complex)]
    while height < top and len(found) < _MAX_WINDOWS:
        shift = complex(line + _LINE_OFFSET * dense.length_scale, height)
        roots, covered = _window(dense, shift, _STEPS * effort * effort)
        found.append(roots)
        height += max(covered, (top - bottom) / _MAX_WINDOWS)
    return np.concatenate(found)


def _window(dense: Dense, shift: complex, steps: int) -> tuple[Array, float]:
    """The converged Ritz values about ``shift``, and the distance within which all converged."""
    span = max(dense.longest, 1e-3 / dense.length_scale)  # A shorter one is lost in rounding.
    integral, to_coefficients = _collocation()
    # A function on the history is its value at 0 plus the integral of its derivative.
    at_delays = chebyshev.chebvander(1 - 2 * dense.lags / span, _NODES) @ to_coefficients
    weighted = dense.lagging * np.exp(-shift * dense.lags)[:, None, None]
    weighted = np.hstack([np.zeros((dense.size, 0)), *weighted])
    inverse = scipy.linalg.inv(-dense.at(shift), check_finite=False)
    size = dense.size * (_NODES + 1)
    steps = min(steps, size)
    basis = np.zeros((steps + 1, size), inverse.dtype)
    hessenberg = np.zeros((steps + 1, steps), inverse.dtype)
    start = dense.start_vector(size)
    basis[0] = start / np.linalg.norm(start)
    for step in range(steps):
        given = basis[step].reshape(_NODES + 1, -1)
        history = span / 2 * (integral @ given[1:])
        vector = (history + inverse @ (given[0] - weighted @ (at_delays @ history).ravel())).ravel()
        for _ in range(2):  # Gram-Schmidt twice keeps the basis orthogonal to rounding.
            overlap = (basis[: step + 1] @ vector.conj()).conj()
            vector -= overlap @ basis[: step + 1]
            hessenberg[: step + 1, step] += overlap
        hessenberg[step + 1, step] = length = np.linalg.norm(vector)
        if not length > 45 * EPSILON * abs(hessenberg[: step + 1, step]).max():
            steps = step + 1  # The subspace is invariant.
            break
        basis[step + 1] = vector / length
    values, vectors = np.linalg.eig(hessenberg[:steps, :steps])
    converged = abs(hessenberg[steps, steps - 1] * vectors[-1]) < _CONVERGED * abs(values)
    offsets, valid = 1 / values.astype(complex), _RANGE_PER_NODE * _NODES / span
    covered = min(valid, abs(offsets[~converged]).min(initial=np.inf))
    return shift + offsets[converged & (abs(offsets) < valid)], covered


@cache
def _collocation() -> tuple[Array, Array]:
    """On Chebyshev points from 1 to −1: integration from 1, and values to coefficients."""
    points = np.cos(np.pi * np.arange(_NODES + 1) / _NODES)
    fit = np.linalg.inv(chebyshev.chebvander(points[1:], _NODES - 1))
    values = chebyshev.chebvander(points, _NODES)
    return values @ chebyshev.chebint(fit, lbnd=1), np.linalg.inv(values)
