"""Stable modes that are too slow to be left alone, and what controlling them asks of γ.

The design's W is the integral of e^(−γt) e^(−At) B Bᵀ e^(−Aᵀt) over t > 0. That converges, and
P = W⁻¹ is positive definite, only if γ > −2 Re λ for every controlled mode λ.
"""

from dataclasses import replace
from functools import reduce

import mpmath
import sympy as sp
from flint import arb

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.constants import sign
from symtppf.arithmetic.precision import current_bits, ladder, precision
from symtppf.errors import InputError
from symtppf.model.reader import Number, real_number
from symtppf.model.typeset import brief
from symtppf.symbolic.modes import Eigenvalue, Modes

# A real part that this precision cannot tell from −slower_than counts as equal to it.
_MAX_BITS = 4096
# Modes whose real parts are this close, relatively, are named together.
_SAME_RATE = 1e-12


def read_slower_than(slower_than: Number | None) -> sp.Expr:
    """The rate below which a stable mode is controlled, exactly; 0 for None."""
    rate = sp.S.Zero if slower_than is None else real_number(slower_than, "slower_than")
    if sign(rate) < 0:
        raise InputError(
            f"slower_than is a rate of decay and cannot be negative; slower_than={brief(-rate)} "
            f"controls the modes with Re λ > {brief(rate)}"
        )
    return rate


def with_slow_modes(modes: Modes, slower_than: sp.Expr) -> Modes:
    """``modes``, with those controlled that have Re λ > −``slower_than``."""
    if slower_than == 0:
        return modes
    eigenvalues = tuple(
        replace(e, side=0, slow=True) if e.side < 0 and _is_slow(modes, e, slower_than) else e
        for e in modes.eigenvalues
    )
    return replace(modes, eigenvalues=eigenvalues, slower_than=slower_than)


def _is_slow(modes: Modes, eigenvalue: Eigenvalue, slower_than: sp.Expr) -> bool:
    real = eigenvalue.ball.real
    for bits in ladder(last=_MAX_BITS):
        with precision(bits):
            if not (gap := real + to_ball(slower_than).real).contains(0):
                return bool(gap > 0)
            real = _real_part(modes, eigenvalue)
    return False


def _real_part(modes: Modes, eigenvalue: Eigenvalue) -> arb:
    """Re λ to the current precision, even if the imaginary part is far larger."""
    wanted = current_bits()
    for extra in (0, *ladder(last=2 * _MAX_BITS)):
        with precision(wanted + extra):
            real = next(r for e, r in modes.refined(eigenvalue.factor) if e is eigenvalue).real
        if real.rel_accuracy_bits() >= wanted:
            break
    return real


def fixed_slow_modes(modes: Modes) -> list[Eigenvalue]:
    """Of the slow modes that no parameter moves, the leftmost."""
    return _with_extreme_rate([e for e in modes.eigenvalues if e.slow and not e.factor.varies], -1)


def least_gamma(modes: Modes) -> arb:
    """−2 min Re λ over the slow modes that no parameter moves, at the current precision; or 0."""
    return reduce(arb.max, (-2 * _real_part(modes, e) for e in fixed_slow_modes(modes)), arb(0))


def slowest_left_alone(modes: Modes) -> list[Eigenvalue]:
    """The rightmost of the modes that the gain does not move."""
    return _with_extreme_rate([e for e in modes.eigenvalues if e.side < 0], 1)


def advice(modes: Modes) -> str:
    """A sentence that names the slowest mode that is left alone, and how to control it."""
    slowest = slowest_left_alone(modes)
    mantissa, exponent = map(int, slowest[0].ball.real.mid().man_exp())
    # Rounded to two digits, a tenth more is still above the mode's own rate.
    enough = mpmath.nstr(-1.1 * mpmath.ldexp(mantissa, exponent), 2)
    option = "slower_than" if any(e.factor.varies for e in slowest) else f"slower_than={enough}"
    name = modes.named(slowest)
    return f"Stable modes are left alone; {option} would also control the slowest, {name}"


def _with_extreme_rate(eigenvalues: list[Eigenvalue], direction: int) -> list[Eigenvalue]:
    rates = [direction * eigenvalue.ball.real for eigenvalue in eigenvalues]
    top = reduce(arb.max, rates) if rates else arb(0)
    pairs = zip(eigenvalues, rates, strict=True)
    return [e for e, rate in pairs if not top - rate > _SAME_RATE * abs(top)]
