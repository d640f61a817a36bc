"""Counts the roots of a large system right of a line, in double precision.

Each inverse of Δ clears the stretch of the line on which E = Δ(s₀)⁻¹Δ(s) − I stays small. There
arg det Δ moves by about Im tr E. `Determinant.bearings` is the same step in balls.
"""

import numpy as np
import scipy

from symtppf._progress import report
from symtppf.arithmetic.bounded import EPSILON, Array
from symtppf.spectrum.counts.segments import wrapped
from symtppf.spectrum.function.dense import CONTRACTION, Dense

# What the rounding of an inverse may add to ‖E‖. Twice this is kept free.
_ROUNDING = 0.01
# The next probe is tried at this share of the last stride, as strides change slowly.
_NEXT_PROBE = 0.85


def count_by_inverses(dense: Dense, line: float, budget: int) -> int | None:
    """The number of roots right of ``line``; None if ``budget`` inverses cannot tell."""
    bottom, top = dense.heights(line)
    if not np.isfinite(top):
        return None
    pieces, stride = [], dense.length_scale / 16
    first_height, cleared = 0.0 if dense.real else bottom, 0.0
    stack = [(first_height, top)]
    while stack:
        low, high = stack.pop()
        middle = min((low + high) / 2, low + _NEXT_PROBE * stride)
        budget -= 1
        probe = _probe(dense, complex(line, middle)) if budget > 0 else None
        if probe is None or probe[0] < 45 * EPSILON * abs(middle):
            return None
        stride, phase, traces = probe
        start, end = max(low, middle - stride), min(high, middle + stride)
        moves = 1j * (np.array([[start], [end]]) - middle)
        changes = moves[:, 0] * traces[0] - np.expm1(-moves * dense.lags) @ traces[1:]
        pieces.append((start, *(phase + changes.imag)))
        cleared += end - start
        report("counting roots", cleared, top - first_height)
        stack += [part for part in ((end, high), (low, start)) if part[0] < part[1]]
    _, starts, ends = np.array(sorted(pieces)).T
    outer = _outer_phase(dense, complex(line, top))
    if dense.real:
        inner, first = 0.0, np.pi * np.round(starts[0] / np.pi)
    else:
        inner = first = _outer_phase(dense, complex(line, bottom))
    jumps = np.append(starts, outer) - np.append(first, ends)
    along = (ends - starts).sum() + wrapped(jumps).sum()
    return round((outer - inner - along) / (np.pi if dense.real else 2 * np.pi))


def _outer_phase(dense: Dense, s: complex) -> float:
    """arg det Δ, continued from the far right: no eigenvalue of Δ crosses the negative axis."""
    return float(np.angle(np.linalg.eigvals(dense.at(s))).sum())


def _probe(dense: Dense, s: complex) -> tuple[float, float, Array] | None:
    """How far Δ(s)⁻¹Δ stays near I along the line; arg det Δ(s); and its parts' traces."""
    matrix, lapack = dense.at(s), scipy.linalg.lapack
    factors, pivots, singular = lapack.zgetrf(matrix)
    if singular:
        return None
    swaps = (pivots != np.arange(dense.size)).sum()
    phase = np.angle(factors.diagonal()).sum() + np.pi * swaps
    inverse = lapack.zgetri(factors, pivots, lwork=64 * dense.size, overwrite_lu=True)[0]
    size = np.linalg.norm(inverse)
    condition = size * np.linalg.norm(matrix) * (1 + abs(s) * dense.longest)
    if not dense.size * EPSILON * condition < _ROUNDING:
        return None
    # Transposes have the same norms and traces, and real matrices need half the work.
    columns = np.ascontiguousarray(inverse.T)
    flipped = dense.lagging.transpose(0, 2, 1)
    parts = (flipped @ columns.view(float)).view(complex) if dense.real else flipped @ columns
    waves = np.exp(-s * dense.lags)
    sizes = np.array([np.linalg.norm(part) for part in parts]) * abs(waves)
    # ‖E‖ is bounded by its Taylor expansion, and also by the sizes of the delayed terms.
    slope = np.linalg.norm(columns + np.tensordot(dense.lags * waves, parts, 1))
    room, bend = CONTRACTION - 2 * _ROUNDING, sizes @ dense.lags**2
    stride = 2 * room / (slope + np.sqrt(slope**2 + 2 * room * bend))
    stride = max(stride, (room - 2 * sizes.sum()) / size)
    return stride, phase, np.append(inverse.trace(), waves * parts.trace(axis1=1, axis2=2))
