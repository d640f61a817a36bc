"""The coefficients of N and d in e^(−γh) N(γ)/d(γ), as balls, for any plant without parameters.

On the r controlled modes, P = −χ(N)S⁻¹, where S has entries of degree r − 1 in γ. So d = det S is
a denominator of P and of every gain, and with one input d = 1. The values of N and d on a circle
give their coefficients by a Fourier transform, and Euclid's algorithm cancels what they share.

A coefficient is taken for 0 if its ball holds 0 and is far smaller than every other coefficient.
That is no proof, so what is printed from here is measured against the gain itself.
"""

from collections.abc import Callable
from functools import reduce

import sympy as sp
from flint import acb, acb_mat, acb_poly, arb, arb_poly, fmpq

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import MAX_BITS, bits_for, ladder, precision
from symtppf.errors import NoClosedFormError
from symtppf.formats.quotient import Quotient
from symtppf.symbolic.design import LowGain

# Beyond the digits asked, a coefficient must be known to these bits, and a zero be this far below.
_SPARE_BITS = 160
# The circle's radius is no simple number, so that it meets no root of d.
_RADIUS = fmpq(1009, 997)


class _TooFewBits(Exception):
    """The precision cannot tell which coefficients are zero."""


def gain_quotient(design: LowGain, horizon: sp.Expr, digits: int) -> Quotient:
    """The gain for a horizon, with more than ``digits`` digits in each coefficient."""
    return _quotient(design, lambda point: design.ball_gain(point, horizon), horizon, digits)


def riccati_quotient(design: LowGain, digits: int) -> Quotient:
    """P, with more than ``digits`` digits in each coefficient."""
    return _quotient(design, design.ball_P, sp.S.Zero, digits)


def _quotient(
    design: LowGain, function: Callable[[acb], acb_mat], decay: sp.Expr, digits: int
) -> Quotient:
    wanted = bits_for(digits) + _SPARE_BITS
    # Common factors come from eigenvalues that repeat or mirror each other. Dense data have none,
    # and there Euclid's algorithm would need thousands of bits to find that out.
    first, *others = design.modes.factors
    is_dense = not others and first.multiplicity == 1 and not first.is_even
    for bits in ladder(wanted + 512, MAX_BITS + wanted, growth=2):
        with precision(bits):
            try:
                shape, polynomials = _interpolated(design, function, decay)
                *numerators, denominator = _cancelled(polynomials, wanted, is_dense)
            except _TooFewBits:
                continue
            return Quotient(shape, tuple(numerators), denominator, decay)
    raise NoClosedFormError("the coefficients of the gain cancel past every precision; rescale A")


def _interpolated(
    design: LowGain, function: Callable[[acb], acb_mat], decay: sp.Expr
) -> tuple[tuple[int, int], list[arb_poly]]:
    """The shape; and the numerators, row by row, followed by the denominator."""
    order, several = design.modes.controlled, design.plant.inputs > 1
    # An even number of points, past the degree. Those below the axis mirror those above it.
    count = 2 * order + 2 if not several else order * (order - 1) + 2
    determinant = _determinant(design) if several and order else lambda _: acb(1)
    rate, samples = to_ball(decay), []
    for k in range(count // 2 + 1):
        point = acb(fmpq(2 * k, count)).exp_pi_i() * _RADIUS
        value, scale = function(point), determinant(point)
        samples.append([*(value * (scale * (point * rate).exp())).entries(), scale])
    polynomials = []
    for upper in zip(*samples, strict=True):
        transform = acb.dft([*upper, *(value.conjugate() for value in upper[-2:0:-1])])
        polynomials.append(arb_poly([c.real / count / _RADIUS**k for k, c in enumerate(transform)]))
    return (value.nrows(), value.ncols()), polynomials


def _determinant(design: LowGain) -> Callable[[acb], acb]:
    """det S as a function of γ, where S = Σ χᵢ₊ⱼ₊₁ AⁱBBᵀNʲ and N = −Aᵀ − γ."""
    plant, (A, basis) = design.plant, design.ball_reduction()
    B = acb_mat(A.nrows(), plant.inputs)
    for matrix, delay in zip(plant.input_matrices, plant.delays, strict=True):
        B += (A * -to_ball(delay)).exp() * (basis * matrix.ball())
    chi: acb_poly = A.charpoly()
    tails = [B]
    for coefficient in chi.coeffs()[-2:0:-1]:
        tails.append(A * tails[-1] + B * coefficient)

    def determinant(point: acb) -> acb:
        total, right = A * 0, B
        for tail in reversed(tails):
            total += tail * right.transpose()
            right = -(A * right) - right * point
        return total.det()

    return determinant


def _cancelled(polynomials: list[arb_poly], wanted: int, coprime: bool) -> list[arb_poly]:
    """The same quotients in lowest terms, with a monic denominator, which comes last."""
    polynomials = _cleaned(polynomials, wanted)
    if polynomials[-1].degree() < 0:
        raise _TooFewBits
    # A mixture with unrelated weights has no factor but those that all numerators share.
    weighted = (p * arb(k + 1).cos() for k, p in enumerate(polynomials[:-1]))
    common, rest = polynomials[-1], reduce(arb_poly.__add__, weighted)
    if coprime:
        common = arb_poly([1])
    while common.degree() > 0 and (rest := _stripped(rest, common, wanted)).degree() >= 0:
        rest = _monic(rest)
        common, rest = rest, common % rest
    common = _monic(common) * polynomials[-1].coeffs()[-1]
    return _cleaned([polynomial // common for polynomial in polynomials], wanted)


def _monic(polynomial: arb_poly) -> arb_poly:
    *lower, lead = polynomial.coeffs()
    return arb_poly([*(coefficient / lead for coefficient in lower), 1])


def _stripped(remainder: arb_poly, divisor: arb_poly, wanted: int) -> arb_poly:
    """A remainder of Euclid's algorithm, without the coefficients that are zero."""
    return _cleaned([remainder, divisor], wanted)[0]


def _cleaned(polynomials: list[arb_poly], wanted: int) -> list[arb_poly]:
    """The polynomials with exact zeros, if every other coefficient has ``wanted`` bits."""
    balls = [ball for polynomial in polynomials for ball in polynomial.coeffs()]
    known = [ball for ball in balls if not ball.contains(0)]
    if not known or any(ball.rel_accuracy_bits() < wanted for ball in known):
        raise _TooFewBits
    least = min(ball.abs_lower() for ball in known) * arb(2) ** -wanted
    if not all(abs(ball) < least for ball in balls if ball.contains(0)):
        raise _TooFewBits
    return [arb_poly([0 if c.contains(0) else c for c in p.coeffs()]) for p in polynomials]
