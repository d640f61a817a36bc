"""What plants and systems share: a list of matrices, each with its delay."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import sympy as sp

from symtppf.arithmetic.constants import is_real, sign
from symtppf.errors import InputError, InputTypeError, LimitError
from symtppf.model.matrix import MAX_SHOWN, ExactMatrix, is_list
from symtppf.model.matrix_text import is_matrix_text, split_matrix
from symtppf.model.reader import exact, located, substituted
from symtppf.model.time import TIME
from symtppf.model.typeset import brief, typeset

# A longer list is more likely a mistake, such as a grid of times, than a model.
MAX_DELAYS = 1_000


def listed_delays(delays: object) -> list[object] | None:
    """The items of ``delays``, or None if it is a single delay."""
    if delays is None:
        raise InputTypeError("delays is missing; give one delay or a list, with 0 for no delay")
    if isinstance(delays, str) and is_matrix_text(delays):
        with located("delays"):
            return [delay for row in split_matrix(delays) for delay in row]
    if isinstance(delays, sp.MatrixBase):
        return list(delays)
    if isinstance(delays, np.ndarray) and delays.ndim == 2 and 1 in delays.shape:
        return list(delays.flat)
    if is_list(delays) and len(delays) > MAX_DELAYS:
        raise LimitError(f"{len(delays)} delays are past the limit of {MAX_DELAYS}")
    return list(delays) if is_list(delays) else None


def read_delays(delays: object) -> tuple[sp.Expr, ...]:
    """One delay or a list of them, exact, real and not negative."""
    items = listed_delays(delays)
    if items == []:
        raise InputError("delays is empty; give at least one, with 0 for no delay")
    return tuple(
        read_delay(item, f"delays, entry {k}") for k, item in enumerate(items or [delays], 1)
    )


def read_delay(value: object, where: str) -> sp.Expr:
    """One delay. ``where`` names it in messages."""
    delay = exact(value, where=where)
    if not is_real(delay):
        raise InputError(f"{where}: a delay must be real, not {brief(delay)}")
    if delay.is_negative if delay.free_symbols else sign(delay) < 0:
        raise InputError(f"{where}: {brief(delay)} is negative; a delay must be zero or positive")
    return delay


def substituted_delays(
    delays: Iterable[sp.Expr], values: Mapping[sp.Symbol, sp.Expr]
) -> list[sp.Expr]:
    """``delays`` at exact ``values`` of their parameters."""
    return [substituted(delay, values, f"the delay {brief(delay)}") for delay in delays]


def one_per_delay(
    matrices: Any, delays: object, name: str, advice: str
) -> list[tuple[object, str]]:
    """The matrices that go with ``delays``, not yet read, each with its name for messages.

    ``advice`` ends the message if their numbers differ.
    """
    items = listed_delays(delays)
    count = 1 if items is None else len(items)
    several = is_list(matrices) and not (isinstance(matrices, np.ndarray) and matrices.ndim == 2)
    if count == 1:
        if several and len(matrices) == 1 and (items or _is_matrix(matrices[0])):
            return [(matrices[0], name)]
        if not (several and any(map(_is_matrix, matrices))):
            return [(matrices, name)]
    if not several or len(matrices) != count:
        given = f"{len(matrices)} matrices" if several else "one matrix"
        raise InputError(
            f"{name} has {given} but delays has {count}; give a list with one matrix per delay, "
            f"{advice}"
        )
    return [(matrix, f"{name} (matrix {number})") for number, matrix in enumerate(matrices, 1)]


def _is_matrix(value: object) -> bool:
    if is_list(value):
        return len(value) > 0 and is_list(value[0])
    return is_matrix_text(value) or len(getattr(value, "shape", ())) == 2


def check_square(matrix: ExactMatrix) -> int:
    """The order of ``matrix``, which must be square."""
    rows, columns = matrix.shape
    if rows != columns:
        raise InputError(f"{matrix.name} must be square, but its shape is {rows} × {columns}")
    return rows


def check_same_shape(matrices: tuple[ExactMatrix, ...]) -> None:
    """Refuse matrices of different shapes."""
    for matrix in matrices:
        if matrix.shape != matrices[0].shape:
            own, first = ("{} is {} × {}".format(m.name, *m.shape) for m in (matrix, matrices[0]))
            raise InputError(f"{own} but {first}; they must have the same shape")


def parameters_of(
    matrices: Iterable[ExactMatrix], delays: Iterable[sp.Expr], period: sp.Expr | None = None
) -> tuple[sp.Symbol, ...]:
    """The symbols in the matrices, the delays and the period, by name. With a period, t is none."""
    found = set().union(*(m.parameters for m in matrices), *(d.free_symbols for d in delays))
    if period is not None:
        found = (found | period.free_symbols) - {TIME}
    return tuple(sorted(found, key=lambda parameter: parameter.name))


# A matrix, or None for the identity, with the LaTeX of its signal and that signal's delay.
_Shown = tuple[ExactMatrix | None, str, sp.Expr]


def equation(right: Iterable[_Shown], left: Iterable[_Shown] = ()) -> str:
    """The differential equation with these terms, for Jupyter. By default x′ stands on the left."""
    derivatives = " + ".join(map(_term, left)) or r"\dot{x}(t)"
    return rf"$\displaystyle {derivatives} = {' + '.join(map(_term, right))}$"


def _term(term: _Shown) -> str:
    matrix, signal, delay = term
    if matrix is None:
        return f"{signal}(t)"
    if max(matrix.shape) > MAX_SHOWN:
        factor = r"\left[{} \times {}\right]".format(*matrix.shape)
    else:
        factor = typeset(matrix.sympy)
    lag = rf"\left({typeset(delay)}\right)" if delay.is_Add else typeset(delay)
    time = "t" if delay == 0 else f"t - {lag}"
    return rf"{factor} {signal}\left({time}\right)"
