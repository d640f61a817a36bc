"""Simple roots of a large system, by Newton's method on Δ(s)x = 0, in floats and in balls.

The unknowns are s and the null vector x. Errors come from residuals and condition numbers, which
is no proof, but needs no determinant.
"""

import operator
from math import inf
from typing import NamedTuple

import numpy as np
import scipy
from flint import acb, acb_mat, arb

from symtppf.arithmetic.ball_tools import log2_size
from symtppf.arithmetic.bounded import EPSILON, Array
from symtppf.spectrum.function.dense import Dense
from symtppf.spectrum.function.determinant import Matrices

# Δ is factored this many length scales off the root, where it is not exactly singular.
_OFF_ROOT = 1e-13
# After a step of this many length scales the root is right to rounding; after a longer one than
# the second, the iteration has left for another root.
_SETTLED, _LOST = 1e-9, 8
# A root counts as simple if Kantorovich's number, and its error in length scales, are below this.
_KANTOROVICH, _MAX_ERROR = 1e-5, 1e-7
# An estimate from a first-order condition number is multiplied by this.
_SAFETY = 16


class Eigenpair(NamedTuple):
    """A well-conditioned simple root, to within ``error``, and its null vectors."""

    root: complex
    vector: Array
    left: Array
    error: float


def eigenpair_in_floats(dense: Dense, s: complex) -> Eigenpair | None:
    """Two-sided inverse iteration from ``s``. None unless it finds a clearly simple root."""
    scale, functions = dense.length_scale, scipy.linalg.get_lapack_funcs
    s = s.real if dense.real and not s.imag else s
    right = left = dense.start_vector(dense.size)
    for _ in range(10):
        matrix = dense.at(s + _OFF_ROOT * scale)
        getrf, getrs = functions(("getrf", "getrs"), (matrix,))
        factors, pivots, singular = getrf(matrix)
        for _ in range(2):
            right = getrs(factors, pivots, dense.slope(s, right))[0]
            left = getrs(factors, pivots, left, trans=1)[0]
            right, left = right / np.linalg.norm(right), left / np.linalg.norm(left)
        steepness = left @ dense.slope(s, right)
        step = left @ (matrix @ right) / steepness - _OFF_ROOT * scale
        s -= step
        if singular or not abs(step) < _LOST * scale:
            return None
        if abs(step) < _SETTLED * scale + 64 * EPSILON * abs(s):
            break
    else:
        return None
    growth = abs(np.exp(-s * dense.delays)) * (1 + abs(s) * dense.delays)
    data = abs(s) + growth @ (abs(dense.matrices) @ abs(right)) @ abs(left)
    residual = abs(left @ (dense.at(s) @ right))
    error = _SAFETY * (residual + 4 * EPSILON * data) / abs(steepness)
    if dense.real and s.imag and abs(s.imag) < 4 * error + _SETTLED * scale:
        return eigenpair_in_floats(dense, complex(s.real))
    jacobian = _jacobian(dense, s, right)
    norm = np.linalg.norm(jacobian, 1)
    getrf, gecon = functions(("getrf", "gecon"), (jacobian,))
    inverse_size = scale / (gecon(getrf(jacobian)[0], norm)[0] * norm)
    if inverse_size**2 * EPSILON * norm / scale < _KANTOROVICH and error < _MAX_ERROR * scale:
        return Eigenpair(complex(s), right, left, float(error))
    return None


def extended_step(dense: Dense, pair: Eigenpair) -> tuple[complex, float]:
    """One more step in extended precision, and the error left, which is mostly the data's own."""
    s, right, left, error = pair
    wide = np.clongdouble if np.iscomplexobj(right) else np.longdouble
    waves = np.exp(-np.clongdouble(s) * dense.delays)
    x, y = right.astype(wide), left.astype(wide)
    parts = (dense.matrices @ x) @ y * waves
    steepness = left @ dense.slope(s, right)
    data = (abs(dense.matrices) @ abs(right)) @ abs(left) * abs(waves)
    rounding = 4 * dense.size * np.finfo(np.longdouble).eps * (abs(s) + data.sum())
    # Entries and delays were rounded to doubles, by half a unit.
    rounding += 0.6 * EPSILON * (data + abs(parts * s) * dense.delays).sum()
    step = (parts.sum() - s * (x @ y)) / steepness
    return complex(step), float(rounding / abs(steepness) + 10 * _KANTOROVICH * error)


def eigenpair_in_balls(
    dense: Dense, exact: Matrices, pair: Eigenpair, radius: arb
) -> tuple[acb, arb]:
    """The root and its error down to ``radius``: the Jacobian in doubles, the residual in balls."""
    root = pair.root.real if dense.real and not pair.root.imag else pair.root
    factors = scipy.linalg.lu_factor(_jacobian(dense, root, pair.vector))
    s, x = acb(pair.root), _column(pair.vector * dense.scaling)
    previous = inf
    while True:
        residual = x * s
        for matrix, delay in zip(*exact, strict=True):
            residual -= matrix * x * (-s * delay).exp()
        entries = list(map(operator.truediv, residual.entries(), dense.scaling.tolist()))
        # The residual may be far below the range of doubles, or exactly 0.
        unit = arb((1, int(max(-(2.0**40), *map(log2_size, entries)))))
        scaled = np.array([*(complex(entry / unit) for entry in entries), 0])
        noise = max(float(entry.rad() / unit) for entry in entries)
        step = scipy.linalg.lu_solve(factors, scaled if isinstance(root, complex) else scaled.real)
        size = unit * float(np.linalg.norm(step) * dense.length_scale)
        if noise > 2.0**-20:  # The residual is lost in rounding, whose effect scales the error.
            size += unit * (noise * pair.error / EPSILON / dense.length_scale)
        s = (s - unit * acb(complex(step[-1] * dense.length_scale))).mid()
        x = (x - _column(step[:-1] * dense.scaling) * unit).mid()
        error = _SAFETY / 2 * size
        if error < radius or not log2_size(size) < previous - 4:
            return s, error.max(radius / 1024).abs_upper()
        previous = log2_size(size)


def _jacobian(dense: Dense, s: complex, vector: Array) -> Array:
    """That of Δ(s)x = 0 and a normalisation of x, with s in length scales."""
    column, row = dense.length_scale * dense.slope(s, vector), dense.length_scale * vector.conj()
    return np.block([[dense.at(s), column[:, None]], [row, 0]])


def _column(values: Array) -> acb_mat:
    return acb_mat([[value] for value in values.tolist()])
