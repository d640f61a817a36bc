"""The gain leaves a plant's stable modes alone, so they can be factored out of the loop."""

from functools import lru_cache
from math import inf, nextafter

from flint import acb, acb_mat

from symtppf.model.precision import current_bits, precision
from symtppf.spectrum.family import Factor, FixedRoot
from symtppf.spectrum.feedback import Constants
from symtppf.symbolic.design import LowGain
from symtppf.symbolic.modes import Eigenvalue, Modes


def without_stable_modes(design: LowGain, constants: Constants) -> Constants:
    """The part of the loop that the gain acts on."""

    def reduced() -> tuple[acb_mat, list[acb_mat], acb_mat]:
        A, basis = design.ball_reduction()
        readout = (basis * basis.transpose()).solve(basis, nonstop=True).transpose()
        return A, [basis * B for B in constants()[1]], readout

    return reduced


def stable_roots(modes: Modes) -> list[FixedRoot]:
    """The stable eigenvalues, of a pair the upper one, rightmost first."""
    roots_of = lru_cache(maxsize=16)(lambda index, bits: modes.refined(modes.factors[index]))

    def fixed(eigenvalue: Eigenvalue) -> FixedRoot:
        factor, real = eigenvalue.factor, eigenvalue.ball.imag.is_zero()
        index = next(k for k, other in enumerate(modes.factors) if other is factor)

        def ball() -> acb:
            return next(root for e, root in roots_of(index, current_bits()) if e is eigenvalue)

        center = complex(eigenvalue.ball)
        ceiling = nextafter(float(eigenvalue.ball.real.upper()), inf)
        return FixedRoot(ball, Factor(factor.multiplicity, not real), center, ceiling)

    with precision(128):
        roots = [fixed(e) for e in modes.eigenvalues if e.side < 0 and not e.ball.imag < 0]
    return sorted(roots, key=lambda root: -root.ceiling)
