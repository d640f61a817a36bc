"""Whether the input can move every mode that is not stable.

The test is rank [λI − A, Σ e^(−λτᵢ)Bᵢ] = n at each such eigenvalue λ, which is the Hautus test of
(A, B) without the matrix exponentials.
"""

from collections.abc import Sequence

import numpy as np
import sympy as sp
from flint import acb, acb_mat

from symtppf.arithmetic.ball_tools import diagonal
from symtppf.arithmetic.precision import LOW_BITS, ladder, precision
from symtppf.errors import UncontrollableError
from symtppf.model.plant import Plant
from symtppf.symbolic.modes import Eigenvalue, Modes
from symtppf.symbolic.rounding import DOUBLE_TOLERANCE, balancing, tolerance_of

# A margin above this is far beyond the rounding of doubles. A smaller one is tested in balls.
_CLEAR = 1e-9
# A rank test that fails at this precision counts as failed.
_MAX_BITS = 2048


def lost_modes(plant: Plant, modes: Modes) -> tuple[list[Eigenvalue], str]:
    """The modes to be controlled that the input cannot move, and words that qualify that."""
    active = [e for e in modes.eigenvalues if e.side >= 0 and not e.ball.imag < 0]
    margins = _margins(plant, modes, active, plant.delays)
    doubtful = [(e, margin) for e, margin in zip(active, margins, strict=True) if margin < _CLEAR]
    lost = [e for e, _ in doubtful if not _full_rank(plant, modes, e, plant.delays)]
    qualifier = ""
    if not lost and _is_rounded(plant):
        lost = [eigenvalue for eigenvalue, margin in doubtful if margin < DOUBLE_TOLERANCE]
        qualifier = ", to within the rounding of the data"
    return lost, qualifier


def require_controllable(plant: Plant, modes: Modes) -> None:
    """Raise an error that names the modes that no gain can stabilise, if there are any."""
    lost, qualifier = lost_modes(plant, modes)
    if not lost:
        return
    apart = _margins(plant, modes, lost, None)
    if min(apart) >= _CLEAR:
        cause = "The delays are the cause: the delayed inputs cancel there. Change a delay"
    elif all(eigenvalue.slow for eigenvalue in lost):
        cause = "It is stable, so a lower slower_than would leave it alone"
    else:
        cause = "Change B, add an input, or take the mode out of the model"
    aim = "speed up" if all(eigenvalue.slow for eigenvalue in lost) else "stabilise"
    raise UncontrollableError(
        f"(A, B) is not controllable{qualifier}: with B = Σ e^(−Aτᵢ)Bᵢ the input cannot move "
        f"{modes.named(lost)}, which no gain can then {aim}. {cause}"
    )


def _is_rounded(plant: Plant) -> bool:
    """Whether a matrix came from floats, or a delay has as many digits as a rounded float."""
    matrices = (plant.state_matrix, *plant.input_matrices)
    long = any(delay.is_Rational and min(delay.p, delay.q) > 10**12 for delay in plant.delays)
    return long or any(tolerance_of(matrix) for matrix in matrices)


def _weights(value: acb, modes: Modes, delays: Sequence[sp.Expr]) -> list[acb]:
    """The factors e^(−λτᵢ) at the eigenvalue ``value``."""
    return [(-value * modes.sample.ball(delay)).exp() for delay in delays]


def _margins(
    plant: Plant, modes: Modes, eigenvalues: list[Eigenvalue], delays: Sequence[sp.Expr] | None
) -> list[float]:
    """The distance from losing rank, in doubles, relative to the size of the terms.

    Without ``delays``, each Bᵢ counts as an input of its own.
    """
    places = [e.ball if e.rounded is None else e.rounded for e in eigenvalues]
    A, *inputs = map(modes.sample.doubles, (plant.state_matrix, *plant.input_matrices))
    with precision(LOW_BITS):
        if not all(np.isfinite(matrix).all() for matrix in (A, *inputs)):
            return [DOUBLE_TOLERANCE] * len(eigenvalues)
        scales, margins = balancing(A)[:, None], []
        for place in places:
            B, sizes = np.hstack(inputs), abs(np.hstack(inputs))
            if delays is not None:
                balls = _weights(place, modes, delays)
                largest = max(abs(ball).mid() for ball in balls)
                terms = [complex(w / largest) * M for w, M in zip(balls, inputs, strict=True)]
                B, sizes = np.sum(terms, axis=0), np.abs(terms).sum(axis=0)
            shift = complex(place) * np.eye(len(A))
            pencil = np.hstack([(shift - A) * scales.T, B]) / scales
            sizes = np.hstack([(abs(shift) + abs(A)) * scales.T, sizes]) / scales
            margins.append(_equilibrated_margin(pencil, sizes))
    return margins


def _equilibrated_margin(pencil: np.ndarray, sizes: np.ndarray) -> float:
    """The least singular value, once rows and columns are scaled to terms of size 1."""
    if not (np.isfinite(pencil).all() and np.isfinite(sizes).all()):
        return DOUBLE_TOLERANCE  # Doubles cannot tell, so balls will decide.
    for axis in (0, 1) * 8:
        total = sizes.sum(axis, keepdims=True)
        total[total == 0] = 1
        pencil, sizes = pencil / total, sizes / total
    return float(np.linalg.svd(pencil, compute_uv=False)[-1])


def _full_rank(
    plant: Plant, modes: Modes, eigenvalue: Eigenvalue, delays: Sequence[sp.Expr]
) -> bool:
    """True is proved. False means that the Gram determinant is zero to 2,048 bits."""
    for bits in ladder(last=_MAX_BITS):
        with precision(bits):
            value = next(root for e, root in modes.refined(eigenvalue.factor) if e is eigenvalue)
            pencil = diagonal([value] * plant.states) - modes.sample.matrix(plant.state_matrix)
            pairs = zip(_weights(value, modes, delays), plant.input_matrices, strict=True)
            terms = np.array([(w * modes.sample.matrix(M)).tolist() for w, M in pairs], object)
            sizes = [size.upper() or 1 for size in abs(terms).sum(axis=(0, 1))]
            B = acb_mat((terms.sum(axis=0) / np.array(sizes, dtype=object)).tolist())
            gram = pencil * pencil.conjugate().transpose() + B * B.conjugate().transpose()
            if not gram.det().contains(0):
                return True
    return False
