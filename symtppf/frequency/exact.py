"""What only algebra can tell of a quasi-polynomial on the imaginary axis: where it is exactly 0."""

from collections.abc import Iterator, Mapping
from functools import reduce

import sympy as sp

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.errors import NoAnswerError
from symtppf.model.description import WrittenDelay
from symtppf.model.formula import S
from symtppf.model.identities import is_identically_zero
from symtppf.model.quasi import DelayPolynomial, Monomial
from symtppf.model.typeset import brief

# SymPy's radicals for a higher degree take long, and then defeat the algebra.
_MAX_RADICAL_DEGREE = 4


class UndecidedError(NoAnswerError):
    """One margin could not be found. The message says why, and the others still stand."""


def from_coefficients(coefficients: Mapping[tuple[sp.Expr, int], sp.Expr]) -> DelayPolynomial:
    """The quasi-polynomial with these coefficients by delay and order. A delay may be negative."""
    return DelayPolynomial(
        Monomial(coefficient, order, (WrittenDelay(sp.expand(delay)),) if delay != 0 else ())
        for (delay, order), coefficient in coefficients.items()
    )


def mirrored(function: DelayPolynomial) -> DelayPolynomial:
    """q(−s), which on the axis is the conjugate of q(s)."""
    terms = function.merged().items()
    return from_coefficients({(-delay, k): (-1) ** k * c for (delay, k), c in terms})


def exact_sign(value: sp.Expr) -> int:
    """The sign of a real constant."""
    with precision(LOW_BITS):
        ball = to_ball(value).real
    if ball.contains(0) and not ball.is_zero():
        raise UndecidedError(f"{brief(value)} may or may not be 0")
    return (ball > 0) - (ball < 0)


def first_derivative_at(function: DelayPolynomial, frequency: sp.Expr) -> tuple[int, sp.Expr]:
    """The order and the value of the first derivative that is not 0 at s = i·``frequency``.

    >>> first_derivative_at(DelayPolynomial.polynomial(sp.S([1, 0, 1])), sp.S.One)
    (1, 2*I)
    """
    order = 0
    while is_zero := is_identically_zero(value := function.expr(sp.I * frequency)):
        function, order = function.derivative(), order + 1
    if is_zero is None:
        raise UndecidedError(f"a value at the frequency {float(frequency):.6g} may or may not be 0")
    return order, value


def axis_roots(function: DelayPolynomial, repeated: bool = False) -> Iterator[sp.Expr]:
    """Exact ω > 0 at which a polynomial factor of ``function`` vanishes, or does so ``repeated``ly.

    One that is missed can leave a margin undecided, but cannot make it wrong.
    """
    rows: dict[sp.Expr, list[sp.Expr]] = {}
    for (delay, order), coefficient in function.merged().items():
        rows.setdefault(delay, []).append(coefficient * S**order)
    shared = reduce(sp.gcd, (sp.Add(*row) for row in rows.values()))
    shared = sp.gcd(shared, shared.diff(S) if repeated else shared.xreplace({S: -S}))
    if not shared.has(S):
        return
    for factor, _ in sp.factor_list(shared)[1]:
        coefficients = sp.Poly(factor, S).all_coeffs()
        # An irreducible factor with a root on the axis, other than s itself, is even.
        if len(coefficients) > 2 and len(coefficients) % 2 and not any(coefficients[1::2]):
            signed = [c * (-1) ** (k // 2) for k, c in enumerate(coefficients)]
            yield from _positive_roots(sp.Poly(signed, S))


def _positive_roots(polynomial: sp.Poly) -> list[sp.Expr]:
    if all(c.is_Rational for c in polynomial.coeffs()):
        roots = polynomial.real_roots()
    elif polynomial.degree() <= _MAX_RADICAL_DEGREE:
        roots = list(sp.roots(polynomial))
    else:
        roots = []
    with precision(LOW_BITS):
        balls = {root: to_ball(root) for root in roots}
        return [root for root, ball in balls.items() if ball.imag.is_zero() and ball.real > 0]
