"""The points at which a numerator and a denominator both vanish, for all values of the parameters.

(1 − e^(−s))/s has no pole at 0, so its numerator has a root there that the quotient lacks. Whether
a value is zero is decided exactly: a tiny numerator at a true pole means a true root beside it.
"""

from collections import defaultdict
from collections.abc import Iterable

import sympy as sp
from flint import acb, acb_poly, fmpq_mpoly

from symtppf.arithmetic.balls import integer_power, to_ball
from symtppf.arithmetic.precision import LOW_BITS, ladder, precision
from symtppf.errors import InputError, warn
from symtppf.model.formula import S
from symtppf.model.identities import is_identically_zero, is_nonzero, sample, vanishes
from symtppf.model.quasi import ONE, DelayPolynomial, Monomial
from symtppf.model.quotients import Ring
from symtppf.model.typeset import brief

# SymPy's radicals for a higher degree or a longer formula take long, and then defeat the algebra.
_MAX_RADICAL_DEGREE = 4
_MAX_OPERATIONS_TO_FACTOR = 60
# Isolating the roots of a polynomial exactly takes SymPy seconds from about this degree on.
_MAX_ISOLATED_DEGREE = 12
# Roots that these bits do not separate are left to algebra.
_MAX_ROOT_BITS = 5_000
# Terms that cancel to this share of their size, but not exactly, were probably rounded.
_NEAR_MISS = 1e-6


def irreducible_factors(ring: Ring, polynomials: Iterable[fmpq_mpoly]) -> list[DelayPolynomial]:
    """The distinct factors of ``polynomials`` that have s and no delay, highest degree first."""
    found = {
        str(factor): factor
        for polynomial in polynomials
        if polynomial.degrees()[0] > 0
        for factor, _ in ring.polynomial_part(polynomial).factor()[1]
    }
    factors = (ring.quasi(factor) for factor in found.values())
    return sorted((f for f in factors if f.degree), key=lambda factor: -factor.degree)


def common_polynomial(
    top: DelayPolynomial,
    bottom: DelayPolynomial,
    candidates: Iterable[DelayPolynomial],
    kept: DelayPolynomial = ONE,
) -> DelayPolynomial:
    """The polynomial of the zeros that ``top`` and ``bottom`` share, with their multiplicities.

    Only roots of the ``candidates`` are tried. The roots of ``kept`` are left out.
    """
    common = ONE
    for factor in candidates:
        if _shares_no_root(factor, top, bottom):
            continue
        roots, taken = _roots(factor), common * kept
        spare = [_order([top, bottom], root) - _order([taken], root) for root in roots]
        # A whole factor has real coefficients where its roots have none.
        whole = max(min(spare), 0) if len(roots) == factor.degree else 0
        for _ in range(whole):
            common *= factor
        for root, count in zip(roots, spare, strict=True):
            for _ in range(count - whole):
                common *= DelayPolynomial([Monomial(sp.S.One, 1), Monomial(-root)])
    return common


def _order(functions: list[DelayPolynomial], point: sp.Expr) -> int:
    """The least multiplicity of ``point`` as a root of the functions, which are not all zero."""
    order = 0
    while True:
        answers = [is_identically_zero(function.expr(point)) for function in functions]
        if False in answers:
            if True in answers:
                _warn_of_near_miss(functions[answers.index(False)], point)
            return order
        if None in answers:
            raise _undecided(f"s = {brief(point)}")
        functions = [function.derivative() for function in functions]
        order += 1


def _warn_of_near_miss(function: DelayPolynomial, point: sp.Expr) -> None:
    """Say so if ``function`` has a delay and is nearly 0, as 1 − 2.7182818 e^(−s) is at 1."""
    if point.free_symbols or function.domain.parameters or not function.written:
        return
    with precision(LOW_BITS):
        s = to_ball(point, {})
        # Each delay's polynomial is one term, for far to the left its own zero would seem near.
        by_delay: dict[sp.Expr, acb] = defaultdict(acb)
        for term in function.monomials:
            by_delay[term.delay] += ball_at(DelayPolynomial([term]), s, {})
        values = by_delay.values()
        is_near = abs(sum(values)) < _NEAR_MISS * sum(map(abs, values))
    if is_near:
        warn(
            f"the singularity at s = {brief(point)} is nearly removable but not exactly, which "
            "leaves a root beside it; if it belongs to a distributed delay, write its constants "
            "exactly, as exp(1/2) for 1.6487213"
        )


def _undecided(where: str) -> InputError:
    return InputError(
        f"whether its singularity at {where} is a pole or is removable could not be told; write "
        "the formula more simply, with its denominator in factors of degree 1 or 2"
    )


def _shares_no_root(factor: DelayPolynomial, *functions: DelayPolynomial) -> bool:
    """Whether balls show that at each root of ``factor`` one of the functions is not zero."""
    if factor.degree <= 2:
        return False  # Its exact roots are as quick.
    parameters = {p for part in (factor, *functions) for p in part.domain.parameters}
    for bits in ladder(growth=4):
        if bits > _MAX_ROOT_BITS:
            break
        with precision(bits):
            values = sample(parameters)
            polynomial = acb_poly([to_ball(c, values) for c in factor.ascending()])
            try:
                roots = polynomial.roots(tol=acb(2).real ** (-bits // 2), maxprec=4 * bits)
            except ValueError:
                continue
            if all(any(is_nonzero(ball_at(f, r, values)) for f in functions) for r in roots):
                return True
    return False


def ball_at(function: DelayPolynomial, s: acb, values: dict[sp.Symbol, acb]) -> acb:
    """The value of ``function`` at the current precision."""
    result = acb(0)
    for term in function.monomials:
        lag = (-s * to_ball(term.delay, values)).exp()
        result += to_ball(term.coefficient, values) * integer_power(s, term.order) * lag
    return result


def _roots(factor: DelayPolynomial) -> list[sp.Expr]:
    """The distinct roots, exactly."""
    coefficients = factor.ascending()
    if factor.degree == 1:
        return [-coefficients[0] / coefficients[1]]
    if factor.degree == 2:
        c, b, a = coefficients
        if vanishes(b * b - 4 * a * c):
            return [-b / (2 * a)]
        root = _square_root(b * b - 4 * a * c)
        return [(-b + root) / (2 * a), (-b - root) / (2 * a)]
    polynomial = sp.Poly(coefficients[::-1], S)
    if factor.degree <= _MAX_RADICAL_DEGREE:
        radicals = sp.roots(polynomial, cubics=False, quartics=False)
        if sum(radicals.values()) == factor.degree:
            return list(radicals)
    if factor.degree <= _MAX_ISOLATED_DEGREE and all(c.is_Rational for c in coefficients):
        return list(dict.fromkeys(polynomial.all_roots(radicals=False)))
    raise _undecided(f"the roots of {factor.text():.60}")


def _square_root(square: sp.Expr) -> sp.Expr:
    """Either root, with squares taken out whole: iω for −ω², where SymPy would give i|ω|."""
    if sp.count_ops(square) > _MAX_OPERATIONS_TO_FACTOR:
        return sp.sqrt(square)
    outside = inside = sp.S.One
    for factor in sp.Mul.make_args(sp.factor(square)):
        base, times = factor.as_base_exp()
        if times.is_Integer:
            outside *= base ** (times // 2)
            inside *= base ** (times % 2)
        else:
            inside *= factor
    return outside * sp.sqrt(inside)
