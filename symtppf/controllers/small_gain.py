"""A small-gain bound that proves a loop stable for all γ in (0, ε]. docs/proofs.md derives it."""

import sympy as sp
from flint import acb, arb

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import LOW_BITS, ladder, precision
from symtppf.symbolic.design import LowGain

# P(ε) loses about 2n log₂(1/ε) bits. A plant that needs more than this gets no bound.
_MAX_BITS = 8192
# With this many correct bits in P, more precision would not change the verdict.
_ENOUGH_BITS = 40


def theory_applies(design: LowGain) -> bool:
    """Whether every mode is proved to be stable or exactly on the axis, as the paper assumes."""
    return all(e.side < 0 or e.on_axis for e in design.modes.eigenvalues)


def small_gain_holds(design: LowGain, horizon: sp.Expr, epsilon: arb, room: arb) -> bool:
    """Whether the bound η(ε) for a static gain with this horizon is below ``room``."""
    if not theory_applies(design):
        return False
    if not design.modes.marginal:
        return True
    for bits in ladder(LOW_BITS, _MAX_BITS):
        with precision(bits):
            n, h = arb(design.modes.marginal), to_ball(horizon).real
            bound = n * n.sqrt() * epsilon * h * (epsilon * h / 2).exp()
            if not bound < room:
                return False
            P = design.ball_P(acb(epsilon))
            for matrix, delay in zip(design.plant.input_matrices, design.plant.delays, strict=True):
                B, lag = matrix.ball(), to_ball(delay).real
                weight = (n * epsilon * (B.transpose() * P * B).trace()).abs_upper().sqrt()
                bound += weight * lag * (epsilon * lag / 2).exp()
            if P.trace().rel_accuracy_bits() > _ENOUGH_BITS:
                return bool(bound < room)
    return False
