"""Formulas in the time t: their period, their values in doubles, and what they must satisfy.

A model with a period takes t for the time. The period ∞ says that t is the time, and that the
formulas need not repeat.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache

import numpy as np
import sympy as sp

from symtppf.arithmetic.bounded import EPSILON, Array
from symtppf.arithmetic.constants import is_real, nearest_double, sign
from symtppf.errors import InputError, LimitError
from symtppf.model.reader import Number, exact, substituted
from symtppf.model.symbols import symbol
from symtppf.model.typeset import brief, literal

TIME = symbol("t")

#: A double for each parameter.
Point = Mapping[sp.Symbol, float]

#: Where formulas are looked at, as shares of the period. The count is prime and the grid is offset,
#: so that no harmonic, and no kink at a round time, falls in step with it.
PROBES = (np.arange(251) + 0.382) / 251
# A period that is right to the last digits of a double, such as 2 * math.pi, counts as right.
_MISMATCH = 64 * EPSILON
# Each round looks at this many points between the neighbours of the best so far. Six rounds narrow
# a cell by 10^9, which leaves no error in the value of a smooth extreme.
_ZOOM, _ZOOMS = np.linspace(-1, 1, 65), 6
# So many local extremes of a grid are looked at closely.
_RIVALS = 8
_NEVER = ("inf", "infinity", "oo", "∞")


class UndefinedError(InputError):
    """A formula has no finite value at some time."""


def read_period(period: Number | None) -> sp.Expr | None:
    """None, ∞, a positive number, or a formula in parameters."""
    if period is None:
        return None
    if isinstance(period, str | float | sp.Expr) and str(period).strip().lower() in _NEVER:
        return sp.oo
    value = exact(period, where="period")
    if TIME in value.free_symbols:
        raise InputError("the period must not depend on the time t")
    if not is_real(value) or (value.is_nonpositive if value.free_symbols else sign(value) <= 0):
        raise InputError(f"the period must be a positive real number, not {brief(value)}")
    return value


def substituted_period(
    period: sp.Expr | None, values: Mapping[sp.Symbol, sp.Expr]
) -> sp.Expr | None:
    """``period`` at exact ``values`` of its parameters."""
    if period is None or not period.free_symbols:
        return period
    return substituted(period, values, "the period")


def period_argument(period: sp.Expr | None) -> str:
    """The end of a constructor's call that gives ``period``."""
    if period is None:
        return ""
    return ", period='inf'" if period is sp.oo else f", period={literal(period)}"


def require_no_period(period: sp.Expr | None, work: str) -> None:
    """Refuse a model with a period for ``work`` that needs constant matrices and delays."""
    if period is not None:
        raise InputError(
            f"{work} needs constant matrices and delays, and this model has a period. A periodic "
            "plant takes tpf and tppf, with their roots, tuning and simulation"
        )


def common_period(first: sp.Expr | None, second: sp.Expr | None) -> sp.Expr | None:
    """The least period of two things together; ∞ if their ratio is not seen to be rational."""
    if first is None or second is None or first == second:
        return second if first is None else first
    if sp.oo in (first, second):
        return sp.oo
    ratio = first / second
    if not ratio.free_symbols and abs(nearest_double(ratio) - 1) <= _MISMATCH:
        return first
    return first * ratio.q if ratio.is_Rational else sp.oo


def values_of(formulas: tuple[sp.Expr, ...], times: Array, point: Point) -> Array:
    """The formulas at ``times``, along a new last axis. UndefinedError if one has no value."""
    function, parameters = _compiled(formulas)
    with np.errstate(all="ignore"):
        columns = function(times, *(np.float64(point[name]) for name in parameters))
    values = np.empty((*times.shape, len(formulas)), np.result_type(float, *columns))
    for index, column in enumerate(columns):
        values[..., index] = column
    if not np.isfinite(values).all():
        *place, index = np.argwhere(~np.isfinite(values))[0]
        when = f" at t = {times[tuple(place)]:.6g}" * formulas[index].has(TIME)
        raise UndefinedError(f"{brief(formulas[index])} is undefined{when}")
    return values


def value_of(formula: sp.Expr, point: Point) -> float:
    """A real formula that does not depend on the time. ∞ stays."""
    return math.inf if formula is sp.oo else float(values_of((formula,), np.zeros(1), point)[0, 0])


@lru_cache(maxsize=256)
def _compiled(formulas: tuple[sp.Expr, ...]) -> tuple[Callable[..., list[Array]], list[sp.Symbol]]:
    parameters = sorted(set().union(*(f.free_symbols for f in formulas)) - {TIME}, key=str)
    # No name that a user chose gets into the code.
    names = {name: sp.Symbol(f"x{k}", real=True) for k, name in enumerate((TIME, *parameters))}
    rounded = [_rounded(formula).xreplace(names) for formula in formulas]
    function = sp.lambdify(list(names.values()), rounded, "numpy", docstring_limit=0)
    return function, parameters


def _rounded(formula: sp.Expr) -> sp.Expr:
    """``formula`` with doubles for its constants, whose own terms may cancel."""
    if formula.is_Symbol or (formula.is_Integer and abs(formula) < 2**53):
        return formula
    if formula.free_symbols:
        return formula.func(*map(_rounded, formula.args))
    if not np.isfinite(value := complex(nearest_double(formula))):
        raise LimitError(f"{brief(formula)} is past the range of doubles; rescale the model")
    return sp.Float(value.real, 20) + sp.I * sp.Float(value.imag, 20)


def largest(function: Callable[[Array], Array], grid: Array) -> tuple[float, float]:
    """The largest value of ``function`` between the ends of an even ``grid``, and its place."""
    values = function(grid)
    padded = np.concatenate([[-np.inf], values, [-np.inf]])
    peaks = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
    places, width = grid[peaks[np.argsort(-values[peaks])[:_RIVALS]]], grid[1] - grid[0]
    for _ in range(_ZOOMS):
        around = np.clip(places[:, None] + width * _ZOOM, grid[0], grid[-1])
        values = function(around)
        places = around[np.arange(len(around)), values.argmax(axis=1)]
        width *= _ZOOM[1] - _ZOOM[0]
    return float(values.max()), float(places[values.max(axis=1).argmax()])


def over_a_period(period: float) -> Array:
    """An even grid that covers one period."""
    return period * np.append(PROBES, 1 + PROBES[0])


def require_period(formulas: Iterable[sp.Expr], period: float, point: Point) -> None:
    """Refuse a formula in t that does not have this period."""
    if not (varying := tuple(formula for formula in formulas if formula.has(TIME))):
        return
    times = period * PROBES
    values = values_of(varying, np.array([times, times + period, times - period]), point)
    # Rounding the time moves a value by its slope times the period, which its variation bounds.
    noise = abs(values[0]).max(axis=0) + len(times) * abs(np.diff(values[0], axis=0)).max(axis=0)
    mismatch = abs(values[1:] - values[0]).max(axis=(0, 1))
    for index in np.flatnonzero(mismatch > _MISMATCH * noise):
        raise InputError(
            f"{brief(varying[index])} does not have the period {period:.16g}: it changes by up to "
            f"{mismatch[index]:.2g} from one period to the next. Give the period exactly, as in "
            '"2pi", or give period="inf" to simulate a system that does not repeat'
        )


def require_nonnegative(name: str, formula: sp.Expr, grid: Array, point: Point) -> None:
    """Refuse a delay or its like that is negative at some time within the ``grid``."""
    if formula.has(TIME):
        size = abs(values_of((formula,), grid, point)).max()
        depth, time = largest(lambda t: -values_of((formula,), t, point)[..., 0], grid)
        when = f"at t = {time:.6g}"
    else:
        size, depth, when = 0, -value_of(formula, point), "here"
    if depth > 8 * EPSILON * size:  # A delay may touch 0, as 1 + sin t does.
        raise InputError(f"{name} {brief(formula)} is {-depth:.6g} {when}; it must not be negative")
