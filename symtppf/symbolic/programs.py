"""A gain as source code, in the form that keeps its digits.

In double precision, a short closed form is exported as it is, if it is accurate. Any other gain of
a plant without parameters becomes a table of the coefficients of N and d. For mpmath, the closed
form gives way to the gain's definition.
"""

from collections.abc import Sequence

import numpy as np
import sympy as sp
from flint import acb, acb_mat, arb
from mpmath import libmp

from symtppf.arithmetic.ball_tools import to_accuracy
from symtppf.arithmetic.numbers import raw
from symtppf.arithmetic.precision import bits_for, precision
from symtppf.errors import InputError
from symtppf.formats import mpmath_code
from symtppf.formats.accuracy import Accuracy, Function
from symtppf.formats.decimals import with_decimals
from symtppf.formats.export import check_language, source_code, valid_where
from symtppf.formats.tables import Table
from symtppf.model.symbols import gamma
from symtppf.symbolic.design import LowGain
from symtppf.symbolic.interpolation import gain_quotient
from symtppf.symbolic.printed import (
    UNMEASURED,
    accuracy,
    as_function,
    has_general_form,
    typical_gamma,
)

# Code that keeps this many digits is as good as doubles get. More would hold for fewer γ.
_GOOD_DIGITS = 12
# The bits of a double, and the digits that single one out.
_DOUBLE_BITS, _DOUBLE_DIGITS = 53, 17
# Newton's method in the exported code starts from a basis with this many digits.
_BASIS_DIGITS = 40


def gain_code(
    design: LowGain, horizon: sp.Expr, language: str, name: str, digits: int | None = None
) -> str:
    """A function of γ and the parameters. ``digits`` rounds its coefficients."""
    language = check_language(language)
    parameters = sorted({*design.plant.parameters, *horizon.free_symbols}, key=str)
    arguments = [gamma, *parameters]
    conditions = [*design.gain_conditions(horizon), *design.gamma_conditions]
    if language == "mpmath":
        if digits is not None:
            raise InputError("code for mpmath is exact, and takes no digits; set mpmath.mp.dps")
        return _for_mpmath(design, horizon, arguments, name, conditions)

    def kept(function: Function) -> Accuracy:
        most = min(_GOOD_DIGITS, max((digits or _DOUBLE_DIGITS) - 1, 1))
        return accuracy(design, horizon, function, lambda p: design.ball_gain(p, horizon), most)

    general = has_general_form(design, horizon)
    formula = design.short_gain(horizon) if general else design.gain(horizon)
    if formula is not None:
        formula = formula if digits is None else with_decimals(formula, digits)
        if parameters:
            return source_code(formula, arguments, language, name, conditions, [UNMEASURED])
        found = kept(_in_doubles(as_function(formula)))
        if digits or not general or found.digits >= _GOOD_DIGITS:
            return source_code(formula, arguments, language, name, conditions, [str(found)])
    sizes = (abs(complex(e.ball)) for e in design.modes.eigenvalues if e.side >= 0)
    scale = max(*sizes, min(typical_gamma(design, horizon), 1))
    quotient = gain_quotient(design, horizon, _DOUBLE_DIGITS)
    with precision(bits_for(2 * _DOUBLE_DIGITS)):
        table = Table(quotient, scale, digits)
    notes = [*valid_where(conditions, {}), str(kept(table))]
    return table.source(language, name, notes)


def _in_doubles(function: Function) -> Function:
    """Balls of 53 bits round as often as doubles do, and so bound their error."""

    def bounded(point: arb) -> list[arb]:
        with precision(_DOUBLE_BITS):
            return function(point)

    return bounded


def _for_mpmath(
    design: LowGain,
    horizon: sp.Expr,
    arguments: Sequence[sp.Symbol],
    name: str,
    conditions: Sequence[sp.Basic],
) -> str:
    plant = design.plant
    if len(arguments) > 1 or not design.modes.controlled:
        return mpmath_code.from_formula(design.gain(horizon), arguments, name, conditions)
    if (short := design.short_gain(horizon)) is not None and not short.has(sp.CRootOf):
        return mpmath_code.from_formula(short, arguments, name, conditions)
    inputs = list(zip(plant.B, plant.delays, strict=True))
    reduction = _reduction(design) if design.modes.stable else None
    return mpmath_code.from_definition(plant.A, inputs, horizon, reduction, name, conditions)


def _reduction(design: LowGain) -> tuple[list[int], list[list[str]]]:
    """A basis of the controlled modes: where it is the identity, and its other columns."""
    shape = design.modes.controlled, design.plant.states
    balls = to_accuracy(lambda: design.ball_reduction()[1].entries(), _DOUBLE_BITS)
    rest, columns = np.array([float(ball.real) for ball in balls]).reshape(shape), []
    while len(rest):  # Elimination with pivoting finds columns that are far from dependent.
        columns.append(pivot := int(np.argmax(abs(rest[0]))))
        rest = rest[1:] - np.outer(rest[1:, pivot], rest[0] / rest[0, pivot])
    columns.sort()

    def other_columns() -> list[acb]:
        rows = design.ball_reduction()[1].tolist()
        square = acb_mat([[row[k] for k in columns] for row in rows])
        others = acb_mat([[e for k, e in enumerate(row) if k not in columns] for row in rows])
        return square.solve(others, nonstop=True).entries()

    balls = to_accuracy(other_columns, bits_for(_BASIS_DIGITS))
    texts = [libmp.to_str(raw(ball.real), _BASIS_DIGITS) for ball in balls]
    return columns, np.reshape(texts, (shape[0], -1)).tolist()
