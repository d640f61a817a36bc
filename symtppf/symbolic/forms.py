"""Elements as a person would print them: collected in γ, with the common factors outside.

Products of sines and cosines become sums, by the product-to-sum formulas, and products of
exponentials become one exponential.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, reduce
from math import prod

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symtppf.arithmetic.constants import sign
from symtppf.arithmetic.rationals import to_rational
from symtppf.symbolic.field import Element, Field
from symtppf.symbolic.ring import GAMMA, ONE, RING, ZERO, coefficients_in, used

# A wave is cos (0) or sin (1) of a sum of multiples of the field's angles.
Wave = tuple[int, tuple[int, ...]]
# The powers of the generators other than γ, exponentials and waves, and a coefficient.
_Monomial = tuple[tuple[int, ...], fmpq]
# A longer polynomial is only split into square-free parts, since factoring it may take long.
_FACTORED_TERMS = 200


def tidy(element: Element) -> Element:
    """``element`` reduced by cos² + sin² = 1, with no 0/0 left at γ = 0."""
    field = element.field
    element = field.fraction(element.num, element.den)
    num, den = element.num, element.den
    for slot in field.angles:
        circle = RING.gen(slot) ** 2 + RING.gen(slot - 1) ** 2 - 1
        num, den = num % circle, den % circle
    if field.has_root_objects:
        num, den = _without_zeros(field, num), _without_zeros(field, den)
    element = field.cancelled(num, den)
    num, den = element.num, element.den
    while not den.is_constant() and all(field.vanishes(p.subs({GAMMA: 0})) for p in (den, num)):
        num, den = num // RING.gen(GAMMA), den // RING.gen(GAMMA)
    constant = Element(field, _content(den))
    return field.cancelled(num, den / constant.num) / constant


def _without_zeros(field: Field, polynomial: fmpq_mpoly) -> fmpq_mpoly:
    terms = enumerate(coefficients_in(polynomial, GAMMA))
    kept = (c * RING.gen(GAMMA) ** k for k, c in terms if not field.vanishes(c))
    return sum(kept, ZERO)


def denominators(elements: Iterable[Element]) -> list[sp.Expr]:
    """The factors of the denominators that the parameters could make zero for every γ."""
    distinct = {str(element.den): element for element in elements}.values()
    factors = [(element.field, part) for element in distinct for part, _ in _factors(element.den)]
    covered = {slot for _, part in factors if len(part) == 1 for slot in used(part)}

    def may_vanish(part: fmpq_mpoly) -> bool:
        terms = coefficients_in(part, GAMMA)
        return len(terms) == 1 or not any(len(c) == 1 and covered >= set(used(c)) for c in terms)

    return [_collected(field, part)[1] for field, part in factors if may_vanish(part)]


def express(element: Element, outer: sp.Expr = sp.S.One) -> sp.Expr:
    """``element``, times ``outer``, as a SymPy expression."""
    field, num, den = element.field, element.num, element.den
    if num.is_constant() and den.is_constant():
        return to_rational(num.leading_coefficient()) * outer if element else sp.S.Zero
    scale, parts, exponent = fmpq(1), [outer], field.zero
    common = [(p, count) for p, count in _factors(_content(num)) if _is_plain(field, p)]
    common.append((RING.gen(GAMMA), int(num.term_content().degrees()[GAMMA])))
    below = _factors(den)
    rest = reduce(lambda left, item: left / item[0] ** item[1], common, num)
    scale /= reduce(lambda left, item: left / item[0] ** item[1], below, den).coefficient(0)
    for factor, count in (*common, *((factor, -count) for factor, count in below)):
        if len(factor) == 1 and (slot := used(factor)[0]) in field.exponents:
            exponent += field.exponents[slot] * count
        else:
            number, part = _collected(field, factor)
            scale *= number**count
            parts.append(part**count)
    if exponent and field.exponents.keys().isdisjoint(used(rest)):
        parts.append(sp.exp(express(exponent)))
        exponent = field.zero
    number, part = _collected(field, rest, exponent)
    return sp.Mul(to_rational(scale * number), part, *parts)


def _is_plain(field: Field, factor: fmpq_mpoly) -> bool:
    """Whether it reads better outside: a sum of exponentials does not."""
    return len(factor) == 1 or field.exponents.keys().isdisjoint(used(factor))


def _content(polynomial: fmpq_mpoly) -> fmpq_mpoly:
    """The greatest factor that is free of γ."""
    return reduce(fmpq_mpoly.gcd, coefficients_in(polynomial, GAMMA), ZERO)


def _factors(polynomial: fmpq_mpoly) -> list[tuple[fmpq_mpoly, int]]:
    """The factors that are not constant, with their multiplicities."""
    if polynomial.is_constant():
        return []
    small = len(polynomial) <= _FACTORED_TERMS
    monomial = polynomial.term_content()
    rest = polynomial / monomial
    found = (rest.factor() if small else rest.factor_squarefree())[1] + monomial.factor()[1]
    return [(factor, int(count)) for factor, count in found]


def _collected(
    field: Field, polynomial: fmpq_mpoly, offset: Element | None = None
) -> tuple[fmpq, sp.Expr]:
    """polynomial · e^offset, as a number and a sum with whole coefficients.

    Terms are grouped by the power of γ, then by their exponential and their sine or cosine.
    """
    slots = used(polynomial)
    angles = [slot for slot in field.angles if slot in slots or slot - 1 in slots]
    rates = [slot for slot in field.exponents if slot in slots]
    special = {GAMMA, *rates, *angles, *(slot - 1 for slot in angles)}
    plain = [slot for slot in slots if slot not in special]

    @cache
    def function(decays: tuple[int, ...], wave: Wave) -> tuple[int, sp.Expr]:
        rate, angle = _sum(field, field.exponents, rates, decays), wave[1]
        rate += offset or field.zero
        factor = sp.exp(express(rate)) if rate else sp.S.One
        if any(angle):
            factor *= (sp.cos, sp.sin)[wave[0]](express(_sum(field, field.angles, angles, angle)))
        return (-1, -factor) if factor.as_coeff_Mul()[0] == -1 else (1, factor)

    terms: dict[tuple[int, sp.Expr, tuple[int, ...]], fmpq] = defaultdict(fmpq)
    for powers, coefficient in polynomial.terms():
        decays, others = (tuple(int(powers[s]) for s in group) for group in (rates, plain))
        circular = tuple((int(powers[slot]), int(powers[slot - 1])) for slot in angles)
        for wave, weight in _waves(circular).items():
            flip, factor = function(decays, wave)
            if factor is not sp.S.Zero:
                terms[int(powers[GAMMA]), factor, others] += coefficient * weight * flip
    terms = {key: value for key, value in terms.items() if value}
    if not terms:
        return fmpq(1), sp.S.Zero
    scale = reduce(fmpq.gcd, terms.values(), fmpq(0))
    if terms[max(terms, key=lambda key: (key[0], key[2][::-1]))] < 0:
        scale = -scale
    groups: dict[int, dict[sp.Expr, list[_Monomial]]] = defaultdict(lambda: defaultdict(list))
    for (degree, factor, others), value in terms.items():
        groups[degree][factor].append((others, value / scale))
    bases = [field.values[slot] for slot in plain]

    def monomial(powers: Iterable[int], without: Iterable[int]) -> list[sp.Expr]:
        return [b ** (p - q) for b, p, q in zip(bases, powers, without, strict=True) if p != q]

    parts = []
    for degree, group in groups.items():
        outer, inner = _shared([term for items in group.values() for term in items]), []
        for factor, items in group.items():
            shared = _shared(items)
            summands = (sp.Mul(to_rational(c), *monomial(powers, shared)) for powers, c in items)
            inner.append(sp.Mul(sp.Add(*summands), factor, *monomial(shared, outer)))
        front = monomial(outer, [0] * len(bases))
        parts.append(sp.Mul(field.values[GAMMA] ** degree, *front, sp.Add(*inner)))
    return scale, sp.Add(*parts)


def _shared(terms: list[_Monomial]) -> list[int]:
    """The powers in the monomial that divides all terms."""
    return [min(column) for column in zip(*(powers for powers, _ in terms), strict=True)]


def _sum(
    field: Field, table: dict[int, Element], slots: list[int], counts: Iterable[int]
) -> Element:
    """Σ counts[k] · table[slots[k]]: the angle or the exponent of a product."""
    pairs = zip(slots, counts, strict=True)
    return sum((table[slot] * count for slot, count in pairs), field.zero)


@cache
def _waves(powers: tuple[tuple[int, int], ...]) -> dict[Wave, fmpq]:
    """Π cos(θₖ)^aₖ sin(θₖ)^bₖ as a sum of waves, for ``powers`` (aₖ, bₖ)."""
    index = next((k for k, pair in enumerate(powers) if any(pair)), None)
    if index is None:
        return {(0, (0,) * len(powers)): fmpq(1)}
    cosines, sines = powers[index]
    by_sine = not cosines
    lower = (0, sines - 1) if by_sine else (cosines - 1, sines)
    result: dict[Wave, fmpq] = defaultdict(fmpq)
    for (kind, angle), weight in _waves((*powers[:index], lower, *powers[index + 1 :])).items():
        for step in (1, -1):
            moved = (*angle[:index], angle[index] + step, *angle[index + 1 :])
            flip = (-step if kind else step) if by_sine else 1
            new_kind = kind ^ by_sine
            if moved < (mirror := tuple(-count for count in moved)):
                moved, flip = mirror, -flip if new_kind else flip
            if any(moved) or not new_kind:
                result[new_kind, moved] += weight * flip / 2
    return {wave: weight for wave, weight in result.items() if weight}


def square_root(element: Element) -> Element:
    """One of the two square roots, with the squares taken out of the radical."""
    field = element.field
    num, den = element.num, element.den
    outside = [prod((p ** (k // 2) for p, k in _factors(part)), start=ONE) for part in (num, den)]
    inside = num / outside[0] ** 2, den / outside[1] ** 2
    radicand = express(field.cancelled(*inside))
    number, rest = radicand.as_independent(*radicand.free_symbols, as_Add=False)
    number, rest = (number, rest) if radicand.free_symbols else (radicand, sp.S.One)
    if rest.free_symbols and sign(number) < 0:
        number, rest = -number, -rest
    root = sp.sqrt(number)
    if not (number.is_Rational or number.has(sp.CRootOf, sp.Function, sp.NumberSymbol)):
        root = sp.sqrtdenest(sp.sqrt(number.expand()))
    if inside[1].is_constant():
        rest = min(rest, rest.expand(), key=sp.count_ops)
    return field.fraction(*outside) * field(root) * field(sp.sqrt(rest))
