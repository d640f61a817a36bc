"""The abscissae at the points of a sweep or a map, also where the general formulas do not apply.

A loop with parameters is derived once, as a formula. That formula says nothing where an entry of
the model is undefined, and is wrong where the gain's conditions fail. It need not look wrong
there: in B·K, a factor 1/m of B cancels against the m of K. So such points are looked for first.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from symtppf.controllers.predictor import IntegralSystem
from symtppf.errors import InputError, LimitError, UncontrollableError
from symtppf.kernels.bounded import Bounded
from symtppf.kernels.kernel import Kernel
from symtppf.model import arithmetic
from symtppf.model.precision import precision, real_result
from symtppf.model.reader import exact
from symtppf.model.system import DelaySystem
from symtppf.spectrum.family import Family
from symtppf.spectrum.roots import spectral_abscissa
from symtppf.spectrum.table import Array
from symtppf.tuning.evaluate import precise_abscissa, quick_abscissae, tunable

DOUBLE_DIGITS = 15
# The signs of the left side that satisfy each relation, whose right side is 0. The sign 0 is never
# trusted: a value that cannot be told from 0 may lie on either side of it.
_SIGNS = {"!=": (-1, 1), ">": (1,), ">=": (1,), "<": (-1,), "<=": (-1,)}


def evaluate_chunk(
    subject: Any, names: list[str], columns: Sequence[Array], digits: int
) -> tuple[Array, dict[int, str]]:
    """The abscissae, and for each index at which that is NaN, the reason."""
    family, domain = tunable(subject, names), _Domain(subject)
    by_parameter = dict(zip(family.parameters, columns, strict=True))
    result = np.full(len(columns[0]), np.nan)
    if digits > DOUBLE_DIGITS:
        result = np.array([real_result(np.nan, digits)] * len(result), dtype=object)
    ordinary = np.ones(len(result), dtype=bool)
    reasons: dict[int, str] = {}
    redesigns: dict[tuple[Any, ...], list[int]] = {}
    for index in domain.doubtful(by_parameter).tolist():
        point = {parameter: exact(column[index]) for parameter, column in by_parameter.items()}
        if (entry := domain.undefined_entry(point)) is not None:
            ordinary[index], reasons[index] = False, f"{entry} is undefined"
        elif not domain.gain_holds(point):
            ordinary[index] = False
            key = tuple((p.name, by_parameter[p][index]) for p in domain.design_parameters)
            redesigns.setdefault(key, []).append(index)
    for values, indices in redesigns.items():
        rest = {p.name: column[indices] for p, column in by_parameter.items()}
        try:
            result[indices] = _redesigned(subject, dict(values), rest, digits)
        except UncontrollableError:
            reasons.update(dict.fromkeys(indices, "the plant is not controllable"))
    if ordinary.any():
        result[ordinary] = _abscissae(family, [column[ordinary] for column in columns], digits)
    return result, reasons


def _redesigned(
    subject: Any, values: Mapping[str, Any], columns: Mapping[str, Array], digits: int
) -> Array:
    """The abscissae at points that share the ``values`` for which the gain is designed anew."""
    if isinstance(subject, IntegralSystem):
        special: Any = IntegralSystem(subject.loop.subs(**values), subject.reduced.subs(**values))
    else:
        special = subject.subs(**values)
    names = [name for name in columns if name not in values]
    if not names:
        return np.array([spectral_abscissa(special, digits)], dtype=object)
    return _abscissae(tunable(special, names), [columns[name] for name in names], digits)


def _abscissae(family: Family, columns: Sequence[Array], digits: int) -> Array:
    result, error, roots = quick_abscissae(family, columns)
    todo = ~(error < 0.2 * 10.0 ** -min(digits, 20) * abs(result)) | (digits >= DOUBLE_DIGITS)
    result = result if digits <= DOUBLE_DIGITS else result.astype(object)
    for index in np.flatnonzero(todo):
        values = [exact(column[index]) for column in columns]
        result[index] = precise_abscissa(
            family, values, digits, complex(roots[index]), error[index]
        )
    return result


class _Domain:
    """Where the formulas of a system, a closed loop or a controller hold."""

    def __init__(self, subject: Any) -> None:
        entries: list[sp.Expr] = []
        self.conditions: tuple[Any, ...] = ()
        self.design_parameters: tuple[sp.Symbol, ...] = ()
        if isinstance(subject, DelaySystem):
            matrices, entries = list(subject.matrices), list(subject.delays)
        else:
            holder: Any = subject.loop if isinstance(subject, IntegralSystem) else subject
            controller = getattr(holder, "controller", holder)
            gain, matrices = getattr(controller, "gain", controller), []
            for plant in (holder.plant, controller.plant):
                matrices += [plant.state_matrix, *plant.input_matrices]
                entries += plant.delays
            entries += [gain.horizon, getattr(holder, "gamma", sp.S.One)]
            self.design_parameters = gain.plant.parameters
            self.conditions = gain.conditions if self.design_parameters else ()
        entries += [entry for matrix in matrices if matrix.parameters for entry in matrix.entries]
        varying = dict.fromkeys(entry for entry in entries if entry.free_symbols)
        self.entries = [entry for entry in varying if not entry.is_polynomial()]

    def doubtful(self, columns: Mapping[sp.Symbol, Array]) -> Array:
        """The indices of the points that floating point cannot confirm to be ordinary."""
        formulas = (*(condition.lhs for condition in self.conditions), *self.entries)
        if not formulas:
            return np.zeros(0, dtype=int)
        values = map(Bounded.from_doubles, columns.values())
        found = _kernel(formulas, tuple(columns)).bounded(*values)
        ordinary = (np.isfinite(found.value) & np.isfinite(found.error)).all(axis=1)
        for index, condition in enumerate(self.conditions):
            value, error = found.value[:, index], found.error[:, index]
            ordinary &= (abs(value.real) > error) & (value.imag == 0)
            ordinary &= np.isin(np.sign(value.real), _SIGNS[condition.rel_op])
        return np.flatnonzero(~ordinary)

    def undefined_entry(self, point: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr | None:
        """An entry of the model that has no value at ``point``, if there is one."""
        return next((entry for entry in self.entries if _value(entry, point) is None), None)

    def gain_holds(self, point: Mapping[sp.Symbol, sp.Expr]) -> bool:
        """Whether the conditions of the general gain hold at ``point`` with room to spare."""
        for condition in self.conditions:
            value = _value(condition.lhs, point)
            if value is None or not arithmetic.is_real(value):
                return False
            if arithmetic.sign(value) not in _SIGNS[condition.rel_op]:
                return False
        return True


@lru_cache(maxsize=8)
def _kernel(formulas: tuple[sp.Expr, ...], parameters: tuple[sp.Symbol, ...]) -> Kernel:
    return Kernel(formulas, parameters)


def _value(formula: sp.Expr, point: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr | None:
    """``formula`` at ``point``, exactly; None where it is undefined."""
    try:
        with precision(64):
            return arithmetic.substitute(formula, point)
    except LimitError:
        raise
    except InputError:
        return None
