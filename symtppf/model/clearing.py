"""A formula as one numerator over one denominator, with the zeros that the two have in common."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import sympy as sp
from flint import fmpq_mpoly

from symtppf.errors import InputError, warn
from symtppf.model.description import WrittenDelay
from symtppf.model.formula import Lag, S, held_power, held_product, lag, varies
from symtppf.model.quasi import ONE, DelayPolynomial, Written, total
from symtppf.model.quotients import Quotient, Ring, lowest_terms
from symtppf.model.removable import common_polynomial, irreducible_factors

# Delays are compared as multiples of a common step, if none is more than this many steps long.
_MAX_STEPS = 20_000
# A resultant is quick while the product of the two numbers of terms and degrees is below this.
_MAX_RESULTANT_WORK = 20_000


class Cleared(NamedTuple):
    """A quotient whose two parts, each divided by the polynomial ``divisor``, have no pole."""

    numerator: DelayPolynomial
    denominator: DelayPolynomial
    divisor: DelayPolynomial


def cleared(ring: Ring, quotient: Quotient, written: Quotient | None = None) -> Cleared:
    """``quotient`` in plain form, whose two parts share only the divisor's roots.

    They also share, as factors that stay, the common roots of the two polynomials ``written``.
    """
    top, bottom = quotient
    scale = ring.constant_part(bottom)
    numerator, denominator = ring.quasi(top, scale), ring.quasi(bottom, scale)
    if not denominator.merged():
        raise InputError("it divides by zero")
    hidden = ring.quasi(written.top.gcd(written.bottom)) if written else ONE
    if not numerator.merged():
        return Cleared(DelayPolynomial(), ring.quasi(written.bottom) if written else ONE, ONE)

    if not ring.has_delay(bottom):
        candidates = irreducible_factors(ring, [bottom])
    elif not ring.has_delay(top):
        candidates = irreducible_factors(ring, [top])
    else:
        candidates = irreducible_factors(ring, [top, bottom, ring.variables[S], *ring.parts])
        numerator, denominator, more = _in_common_steps(ring, quotient, numerator, denominator)
        candidates += more
    if not (ring.has_delay(top) or ring.has_delay(bottom)) and _is_rational(ring):
        candidates = []  # Here lowest terms leave no common root.

    # Lowest terms miss a common factor that takes a relation to see, as s − √2 is of s² − 2.
    kept = ONE
    if written and not _is_rational(ring):
        rest = lowest_terms(*written)
        poles = irreducible_factors(ring, [rest.bottom])
        kept = common_polynomial(ring.quasi(rest.top), ring.quasi(rest.bottom), poles)
    divisor = common_polynomial(numerator, denominator, candidates, kept)
    return Cleared(numerator * hidden, denominator * hidden, divisor)


def written_polynomials(ring: Ring, tree: sp.Expr) -> Quotient:
    """The polynomials that stand as factors above and below the main fraction bar of a tree.

    One that the other factors need is left out: the lower s of s·(1 − e^(−s))/s is an integral's.
    """
    top = bottom = ring.one
    others = []
    for factor, times in _factors(tree, 1):
        divides = any(part.exp < 0 and varies(part.base) for part in factor.atoms(sp.Pow))
        if factor.has(S) and not factor.has(Lag) and not divides:
            polynomial = ring.quotient(factor).top
            if polynomial.is_zero():
                continue
            power = ring.power(polynomial / ring.constant_part(polynomial), abs(times))
            if times > 0:
                top = ring.product(top, power)
            else:
                bottom = ring.product(bottom, power)
        elif varies(factor):
            others.append(held_power(factor, times))
    rest = ring.quasi(ring.quotient(held_product(*others)).top)
    for factor, _ in top.gcd(bottom).factor()[1] if rest.merged() else ():
        plain = ring.quasi(factor)
        needed = common_polynomial(rest, ring.quasi(bottom), [plain])
        bottom /= factor ** (needed.degree // plain.degree)
    return Quotient(top, bottom)


def _factors(tree: sp.Expr, times: int) -> Iterator[tuple[sp.Expr, int]]:
    if tree.is_Mul:
        for part in tree.args:
            yield from _factors(part, times)
    elif tree.is_Pow and varies(tree):
        yield from _factors(tree.base, times * int(tree.exp))
    else:
        yield tree, times


def _is_rational(ring: Ring) -> bool:
    return all(constant.is_Symbol for constant in ring.constants)


def _in_common_steps(
    ring: Ring, quotient: Quotient, numerator: DelayPolynomial, denominator: DelayPolynomial
) -> tuple[DelayPolynomial, DelayPolynomial, list[DelayPolynomial]]:
    """The two without a factor that their delays hide, as 1 − e^(−s) is of 1 − e^(−2s).

    The list holds polynomials at whose roots they may still both vanish.
    """
    powers = _as_powers(ring)
    if powers is None:
        warn(
            "the delays of the formula have too many digits to tell whether its numerator and its "
            "denominator have roots in common; if they do, those are reported as roots"
        )
        return numerator, denominator, []
    trees = [ring.tree(part, powers) for part in quotient]
    fine = Ring(
        trees, max_power=_MAX_STEPS * max(quotient.top.degrees() + quotient.bottom.degrees())
    )
    top, bottom = map(fine.quotient, trees)
    shared = top.top.gcd(bottom.top)
    reduced = fine.multiply(top, Quotient(bottom.bottom, bottom.top))
    steps = {step: sp.exp(step.args[0]) for step in fine.constants if isinstance(step, _Growth)}
    # From here on, the variables stand for their values again.
    fine.variables = {steps.get(leaf, leaf): x for leaf, x in fine.variables.items()}
    candidates = irreducible_factors(fine, [shared, *reduced, *_resultant(fine, reduced)])
    if fine.has_delay(shared):
        numerator, denominator = (fine.quasi(part).rewritten(_as_one) for part in reduced)
    return numerator, denominator, candidates


class _Growth(sp.Function):
    """exp of its argument, in a form whose powers SymPy leaves alone."""


def _as_powers(ring: Ring) -> dict[sp.Expr, sp.Expr] | None:
    """Each exponential as a product of powers of independent ones; None if those are too high."""
    exponents: dict[sp.Expr, tuple[Callable, sp.Expr]] = {
        leaf: (lag, leaf.length) for leaf in ring.lags
    }
    for leaf in ring.constants:
        if leaf is sp.E or isinstance(leaf, sp.exp):
            exponents[leaf] = _Growth, sp.expand_mul(leaf.as_base_exp()[1])
    multiples = {
        leaf: {(kind, unit): k for unit, k in exponent.as_coefficients_dict().items() if k}
        for leaf, (kind, exponent) in exponents.items()
    }
    steps: dict[tuple, sp.Rational] = {}
    for parts in multiples.values():
        for key, multiple in parts.items():
            steps[key] = sp.gcd(steps.get(key, sp.S.Zero), multiple)
    powers = {}
    for leaf, parts in multiples.items():
        counts = {key: multiple / steps[key] for key, multiple in parts.items()}
        if max(map(abs, counts.values()), default=0) > _MAX_STEPS:
            return None
        factors = (held_power(kind(u * steps[kind, u]), k) for (kind, u), k in counts.items())
        powers[leaf] = held_product(*factors)
    return powers


def _resultant(ring: Ring, quotient: Quotient) -> list[fmpq_mpoly]:
    """With one exponential, a polynomial that vanishes wherever both parts do, if that is quick."""
    top, bottom = quotient
    if len(ring.lags) != 1 or not (ring.has_delay(top) and ring.has_delay(bottom)):
        return []
    sizes = (len(top), len(bottom), top.degrees()[1] ** 2, bottom.degrees()[1] ** 2)
    if math.prod(map(int, sizes)) > _MAX_RESULTANT_WORK:
        return []
    return [top.resultant(bottom, ring.context.names()[1])]


def _as_one(written: Written) -> Written:
    return (WrittenDelay(total(written)),) if written else ()
