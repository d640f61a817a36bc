"""The abscissae at the points of a sweep or a map, also where the general formulas do not apply.

A loop with parameters is derived once, as a formula. That formula says nothing where an entry of
the model is undefined, and is wrong where the gain's conditions fail. It need not look wrong
there: in B·K, a factor 1/m of B cancels against the m of K. So such points are looked for first.
"""

from collections.abc import Sequence

import numpy as np

from symtppf.arithmetic.bounded import EPSILON, Array
from symtppf.arithmetic.numbers import Real, real_result
from symtppf.arithmetic.precision import bits_for
from symtppf.errors import UncontrollableError
from symtppf.model.description import Model, system_of
from symtppf.model.reader import Number, exact
from symtppf.model.terms import parameters_of
from symtppf.periodic.abscissa import abscissae
from symtppf.periodic.estimate import Wish
from symtppf.spectrum.abscissae import Abscissae
from symtppf.spectrum.factor import point_of
from symtppf.spectrum.family import Family
from symtppf.spectrum.rightmost import rightmost
from symtppf.spectrum.roots import spectral_abscissa
from symtppf.tuning.evaluate import precise_abscissa, quick_abscissae
from symtppf.tuning.subject import Subject, model_of, tunable, varying_system

# A double holds this many digits, so more are returned as mpmath numbers.
DOUBLE_DIGITS = 15
# The error of a point from floating point is below this share of a unit in its last digit.
_LAST_DIGIT_SHARE = 0.2
_UNDECIDED = "it is undecided at these digits; spectral_abscissa searches further"


def evaluate_chunk(
    subject: Subject,
    names: list[str],
    columns: Sequence[Array],
    digits: int,
    family: Family | None = None,
) -> tuple[Array, dict[int, str]]:
    """The abscissae, and for each index at which that is NaN, the reason.

    A caller in the same process may hand over the ``family`` of the subject.
    """
    family, points = family or tunable(subject, names), len(columns[0])
    domain = family.domain
    by_parameter = dict(zip(domain.parameters, columns, strict=True))
    result = np.full(points, np.nan)
    if digits > DOUBLE_DIGITS:
        result = np.array([real_result(np.nan, digits)] * points, dtype=object)
    ordinary = np.ones(points, dtype=bool)
    reasons: dict[int, str] = {}
    redesigns: dict[tuple[tuple[str, Number], ...], list[int]] = {}
    deciding = parameters_of((), (relation.lhs for relation in domain.conditions))
    for index in domain.doubtful(by_parameter).tolist():
        point = {parameter: exact(column[index]) for parameter, column in by_parameter.items()}
        if (entry := domain.undefined_formula(point)) is not None:
            ordinary[index], reasons[index] = False, f"{entry} is undefined"
        elif domain.broken_condition(point) is not None:
            ordinary[index] = False
            key = tuple((p.name, by_parameter[p][index]) for p in deciding)
            redesigns.setdefault(key, []).append(index)
    for values, indices in redesigns.items():
        rest = {p.name: column[indices] for p, column in by_parameter.items() if p not in deciding}
        try:
            special = subject.subs(dict(values))
            if rest:
                result[indices], gaps = evaluate_chunk(
                    special, list(rest), list(rest.values()), digits
                )
                reasons.update({indices[place]: reason for place, reason in gaps.items()})
            else:
                result[indices] = spectral_abscissa(model_of(special), digits)
        except UncontrollableError:
            reasons.update(dict.fromkeys(indices, "the plant is not controllable"))
    if ordinary.any():
        chosen = [column[ordinary] for column in columns]
        result[ordinary], undecided = _abscissae(subject, family, chosen, digits)
        reasons.update(dict.fromkeys(np.flatnonzero(ordinary)[undecided].tolist(), _UNDECIDED))
    return result, reasons


def _has_digits(values: Array, errors: Array, digits: int) -> Array:
    """Where the error is below 10^−digits of the value, and a small share of its last digit."""
    if digits >= DOUBLE_DIGITS:
        return np.zeros(len(values), bool)
    with np.errstate(all="ignore"):
        errors = errors + EPSILON / 2 * abs(values)  # The values were rounded to doubles.
        least = abs(values) - errors
        next_power = 10 ** (np.floor(np.log10(least)) + 1)
        return errors < 10.0**-digits * np.minimum(least, _LAST_DIGIT_SHARE * next_power)


def estimate_chunk(
    subject: Subject, names: list[str], columns: Sequence[Array], digits: int
) -> tuple[Array, dict[int, str]]:
    """The same for a periodic system, with a row (abscissa, estimated error) for each point."""
    return abscissae(varying_system(subject, names), columns, Wish.of(digits))


def _abscissae(
    subject: Subject, family: Family, columns: Sequence[Array], digits: int
) -> tuple[Array, list[int]]:
    """With the indices at which they are undecided."""
    undecided = []
    result, error, roots = quick_abscissae(family, columns)
    todo = ~_has_digits(result, error, digits)
    result = result if digits <= DOUBLE_DIGITS else result.astype(object)
    for index in np.flatnonzero(todo).tolist():
        values = [exact(column[index]) for column in columns]
        abscissa = precise_abscissa(family, values, digits, complex(roots[index]), error[index])
        if abscissa is None:
            point = dict(zip(family.domain.parameters, values, strict=True))
            abscissa = _abscissa_of_chains(model_of(subject).subs(point), digits)
        if abscissa is None:
            undecided.append(index)
        result[index] = real_result(np.nan, digits) if abscissa is None else abscissa
    return result, undecided


def _abscissa_of_chains(model: Model, digits: int) -> Real | None:
    """A family takes its delays as unrelated. At one point they have their true relations."""
    family = Family(system_of(model), is_one_of_many=True)
    top = rightmost(family, point_of(), bits_for(digits), 1)
    return Abscissae(family, top, digits).decided()
