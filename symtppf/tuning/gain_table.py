"""K(γ, h) = −e^(−γh) Bᵀ e^(−Aᵀh) P(γ) e^(−Ah) in doubles, for many pairs at once.

Solving for P in doubles would lose most digits. So P is enclosed in balls at a few γ of each
octave, and interpolated between them. Everything is in the coordinates of the controlled modes,
because e^(−Ah) overflows on a fast stable one.
"""

import numpy as np
from flint import acb, acb_mat
from numpy.polynomial import chebyshev
from scipy.linalg import expm

from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.constants import nearest_double
from symtppf.arithmetic.precision import LOW_BITS, ladder, precision
from symtppf.errors import NoAnswerError
from symtppf.symbolic.design import LowGain

# With one input P is a polynomial of degree 2n − 1, so up to 8 states these nodes give it exactly.
_NODES = chebyshev.chebpts1(16)
# A double's bits, and a few more.
_WANTED_BITS = 60
# P(γ) loses about 2n log₂(1/γ) bits, and no search of a useful γ loses this many.
_MAX_BITS = 1 << 14


class GainTable:
    """The gains of a design that controls at least one mode.

    Attributes:
        A: The state matrix of the controlled modes, whose state is ``basis @ x``.
        B: Their input matrices, one for each delay.
        basis: A gain of this table, times ``basis``, is the gain for the plant.
        least: Only a γ above this has a gain.
    """

    def __init__(self, design: LowGain) -> None:
        self._design, plant = design, design.plant
        self.least = design.least_gamma
        with precision(LOW_BITS):
            self.A, self.basis = map(_doubles, design.ball_reduction())
        self.B = self.basis @ np.array([matrix.double() for matrix in plant.input_matrices])
        delays = np.array([nearest_double(delay).real for delay in plant.delays])
        self._input = (self._backwards(delays) @ self.B).sum(axis=0)
        self._octaves: dict[int, Array] = {}

    def __call__(self, gammas: Array, horizons: Array) -> Array:
        """The gains for two flat arrays, with the shape (pairs, m, controlled modes)."""
        distinct, places = np.unique(horizons, return_inverse=True)
        with np.errstate(all="ignore"):
            back = self._backwards(distinct)[places]
            gains = (back @ self._input).swapaxes(1, 2) @ self._riccati(gammas) @ back
            return -np.exp(-gammas * horizons)[:, None, None] * gains

    def _backwards(self, times: Array) -> Array:
        return expm(-times[:, None, None] * self.A)

    def _riccati(self, gammas: Array) -> Array:
        fractions, octaves = np.frexp(gammas - self.least)
        terms = chebyshev.chebvander(4 * fractions - 3, len(_NODES) - 1)
        values = np.empty((len(gammas), self.A.size))
        for octave in np.unique(octaves).tolist():
            if octave not in self._octaves:
                nodes = self.least + np.ldexp((_NODES + 3) / 4, octave)
                exact = [self._enclosed(node).ravel() for node in nodes.tolist()]
                self._octaves[octave] = chebyshev.chebfit(_NODES, exact, len(_NODES) - 1)
            values[octaves == octave] = terms[octaves == octave] @ self._octaves[octave]
        return values.reshape(-1, *self.A.shape)

    def _enclosed(self, gamma: float) -> Array:
        """P_c, where the design's P is basisᵀ P_c basis."""
        for bits in ladder(LOW_BITS, _MAX_BITS):
            with precision(bits):
                P = self._design.ball_P(acb(gamma))
                if P.trace().rel_accuracy_bits() >= _WANTED_BITS:
                    inverse = np.linalg.pinv(self.basis)
                    return inverse.T @ _doubles(P) @ inverse
        raise NoAnswerError(f"the gain at γ = {gamma:.6g} cannot be computed")


def _doubles(matrix: acb_mat) -> Array:
    return np.array(matrix.real.tolist(), dtype=float)
