"""What a formula in parameters rests on: the side of each mode, real radicals, no zero divisor.

A factor of det(sI − A) keeps its roots on one side of the axis while the first column of its Routh
table is positive. A factor with roots on both sides is split, and each real part keeps its sign.
With ``slower_than``, the line Re s = −slower_than takes the place of the axis.
"""

from collections.abc import Iterable

import sympy as sp

from symtppf.arithmetic.constants import sign
from symtppf.model.symbols import gamma
from symtppf.symbolic.algebra import Polynomial, plus, times
from symtppf.symbolic.field import Element, Field
from symtppf.symbolic.forms import denominators, express, tidy
from symtppf.symbolic.modes import Modes, PolynomialFactor
from symtppf.symbolic.splitting import coefficients, split


def side_conditions(field: Field, modes: Modes) -> list[sp.Basic]:
    """What keeps each mode stable, or not stable, as it is at the sample point."""
    varying = (factor for factor in modes.factors if factor.coefficients is None or factor.varies)
    return [condition for factor in varying for condition in _sides(field, modes, factor)]


def gamma_conditions(field: Field, modes: Modes) -> list[sp.Basic]:
    """What keeps γ above −2 Re λ for each controlled mode that parameters may make stable."""
    conditions = []
    for factor in modes.factors:
        if not (factor.varies and _meets_the_line(modes, factor)):
            continue
        half, stable = field(gamma) / 2, modes.stable_roots(factor)
        if stable == {False}:
            conditions += _all_right(_shifted(coefficients(field, factor), half))
        elif False in stable:
            pieces = (p for p in split(field, factor) if not p.is_stable(modes, factor))
            conditions += [_positive(piece.rate + half) for piece in pieces]
    return conditions


def formula_conditions(field: Field, entries: Iterable[Element]) -> list[sp.Basic]:
    """What makes the entries real and finite.

    The design is continuous while its modes keep their sides, and grows without bound where
    controllability is lost. So only the denominators that survive cancellation matter.
    """
    return [
        *(_positive(radicand) for radicand in list(field.radicands.values())),
        *(_nonzero(divisor) for divisor in denominators(entries) if divisor.free_symbols - {gamma}),
    ]


def distinct(conditions: Iterable[sp.Basic]) -> tuple[sp.Basic, ...]:
    """The conditions once each, without those that always hold or that a stricter one implies."""
    kept = {condition: None for condition in conditions if condition is not sp.true}
    for weak, stricter in ((sp.Ge, sp.Gt), (sp.Le, sp.Lt)):
        unequal = {c.lhs for c in kept if isinstance(c, sp.Ne)}
        kept = dict.fromkeys(
            stricter(c.lhs, 0, evaluate=False) if isinstance(c, weak) and c.lhs in unequal else c
            for c in kept
        )
    strict = [condition.lhs for condition in kept if isinstance(condition, sp.Gt | sp.Lt)]
    nonzero = {part.as_base_exp()[0] for side in strict for part in sp.Mul.make_args(side)}
    implied = {sp.Ne: {*nonzero, *strict}, sp.Ge: set(strict), sp.Le: set(strict)}
    return tuple(c for c in kept if c.lhs not in implied.get(type(c), ()))


def _sides(field: Field, modes: Modes, factor: PolynomialFactor) -> list[sp.Basic]:
    shift = field(modes.slower_than if _meets_the_line(modes, factor) else sp.S.Zero)
    polynomial, stable = _shifted(coefficients(field, factor), shift), modes.stable_roots(factor)
    if stable == {True}:
        return [_positive(entry) for entry in _routh(polynomial)]
    if shift and stable == {False}:
        return _all_right(polynomial)
    if len(polynomial) == 3:
        constant, linear, _ = polynomial
        if True in stable:
            # The sign of the radical decides which of the two roots is the stable one.
            low, high = sorted(split(field, factor), key=lambda p: not p.is_stable(modes, factor))
            return [_positive(-constant), _positive(high.rate - low.rate)]
        return [_positive(constant, strict=False), _positive(-linear, strict=False)]
    if len(polynomial) > 2 and all(e.side > 0 for e in modes.eigenvalues if e.factor is factor):
        return _all_right(polynomial)
    conditions = []
    for piece in split(field, factor):
        left, rate = piece.is_stable(modes, factor), piece.rate + shift
        conditions.append(_positive(-rate) if left else _positive(rate, strict=bool(shift)))
        conditions += [_positive(piece.square)] if piece.square else []
    return conditions


def _meets_the_line(modes: Modes, factor: PolynomialFactor) -> bool:
    """Whether ``slower_than`` decides on any root of ``factor``."""
    own = (e for e in modes.eigenvalues if e.factor is factor)
    return modes.slower_than != 0 and any(e.slow or e.side < 0 for e in own)


def _shifted(polynomial: Polynomial, shift: Element) -> Polynomial:
    """The polynomial whose roots lie ``shift`` further right."""
    if not shift:
        return polynomial
    result = polynomial[-1:]
    for coefficient in polynomial[-2::-1]:
        result = plus(times(result, [-shift, shift.field.one]), [coefficient])
    return result


def _all_right(polynomial: Polynomial) -> list[sp.Basic]:
    """What keeps every root right of the axis."""
    mirrored = [c * (-1) ** k for k, c in enumerate(reversed(polynomial))][::-1]
    return [_positive(entry) for entry in _routh(mirrored)]


def _routh(polynomial: Polynomial) -> list[Element]:
    """The first column of Routh's table, which is positive exactly when all roots are stable."""
    upper, lower, column = polynomial[::-2], polynomial[-2::-2], []
    while lower:
        column.append(lower[0])
        ratio, padded = upper[0] / lower[0], [*lower[1:], lower[0].field.zero]
        upper, lower = lower, [a - ratio * b for a, b in zip(upper[1:], padded, strict=False)]
    return column


def _positive(element: Element, *, strict: bool = True) -> sp.Basic:
    """The condition ``element`` > 0, or ≥ 0, without the factors that are positive anyway."""
    value = express(tidy(element))
    if not value.free_symbols:
        return sp.true
    constant, varying = value.as_independent(*value.free_symbols, as_Add=False)
    parts = [part for part in sp.Mul.make_args(varying) if not _is_radical(part)]
    number, rest = sign(constant), sp.Mul(*(part for part in parts if not part.is_positive))
    if rest != 1 and sp.numer(rest) == 1 and not (rest.is_Pow and rest.exp.is_even):
        rest, strict = sp.denom(rest), True  # 1/T > 0 is written as T > 0.
    if rest.is_Pow and rest.exp.is_even:
        return _nonzero(rest.base) if strict or rest.exp < 0 else sp.true
    if rest.is_nonnegative and number > 0 and (rest.is_positive or not strict):
        return sp.true
    relation = ((sp.Gt, sp.Lt) if strict else (sp.Ge, sp.Le))[number < 0]
    return relation(rest, 0, evaluate=False)


def _is_radical(value: sp.Expr) -> bool:
    """Each radicand has its own condition, which makes the radical positive."""
    return value.is_Pow and value.exp.is_Rational and value.exp.q == 2


def _nonzero(value: sp.Expr) -> sp.Basic:
    if _is_radical(value) or value.is_positive:
        return sp.true
    return sp.Ne(value, 0, evaluate=False)
