"""A small-gain bound that proves a loop stable for all γ in (0, ε]. See docs/proofs.md."""

from typing import Any

from flint import acb, arb

from symtppf.model.balls import to_ball
from symtppf.model.precision import precision

_BITS = (128, 512, 2048, 8192)


def small_gain_holds(gain: Any, epsilon: arb, law: str = "", room: arb | None = None) -> bool:
    """Whether the bound is below ``room``, 1 by default, for a static gain or the named ``law``."""
    plant, modes = gain.plant, gain.design.modes
    if not all(eigenvalue.side < 0 or eigenvalue.on_axis for eigenvalue in modes.eigenvalues):
        return False
    if law == "model_reduction" or not modes.marginal:
        return True
    for bits in _BITS:
        with precision(bits):
            n, horizon = arb(modes.marginal), to_ball(gain.horizon).real
            if law == "ppf":
                return bool(n * epsilon * horizon < 1)
            bound = n * n.sqrt() * epsilon * horizon * (epsilon * horizon / 2).exp()
            if not bound < (1 if room is None else room):
                return False
            P = gain.design.ball_P(acb(epsilon))
            for matrix, delay in zip(plant.input_matrices, plant.delays, strict=True):
                B, lag = matrix.ball(), to_ball(delay).real
                weight = (n * epsilon * (B.transpose() * P * B).trace()).abs_upper().sqrt()
                bound += weight * lag * (epsilon * lag / 2).exp()
            if P.trace().rel_accuracy_bits() > 40:
                return bool(bound < (1 if room is None else room))
    return False
