"""The rational transfer function of a model from python-control, SciPy or SymPy's control package.

The models are known by their attributes, so none of those is imported. Nothing is cancelled.
"""

from typing import Any

import numpy as np
import sympy as sp
from flint import fmpq_mat

from symtppf.errors import InputError, InputTypeError, LimitError
from symtppf.model.formula import (
    held_power,
    held_product,
    held_sum,
    polynomial,
    read_formula,
    varies,
)
from symtppf.model.matrix import ExactMatrix, is_list
from symtppf.model.quotients import MAX_DEGREE
from symtppf.model.reader import exact


def is_rational_model(value: object) -> bool:
    """Whether ``value`` is for `rational_tree`, and no formula."""
    return is_list(value) or hasattr(value, "dt") or hasattr(value, "is_SISO")


def rational_tree(model: Any) -> sp.Expr:
    """The tree of a model, or of a pair of lists of coefficients by descending powers."""
    if is_list(model):
        if len(model) != 2 or not any(map(is_list, model)):
            raise InputError(
                "coefficients go in two lists, (numerator, denominator), by descending powers; "
                "other tuples of SciPy go in scipy.signal.lti(*tuple), and a matrix of transfer "
                "functions is not supported"
            )
        return _quotient(*map(_descending, model))
    if hasattr(model, "is_SISO"):
        return _from_sympy(model)
    if model.dt not in (None, 0):
        raise InputError("it is a discrete-time model; give one in continuous time")
    if hasattr(model, "A"):
        return _from_state_space(model)
    if hasattr(model, "ninputs") and hasattr(model, "den"):
        _require_one_channel(model.ninputs, model.noutputs)
        return _quotient(_descending(model.num[0][0]), _descending(model.den[0][0]))
    if hasattr(model, "den"):
        _require_one_channel(1, len(np.atleast_2d(model.num)))
        return _quotient(_descending(np.ravel(model.num)), _descending(model.den))
    if hasattr(model, "gain"):
        _require_one_channel(1, len(np.atleast_2d(model.zeros)))
        return _quotient(_with_roots(model.zeros, model.gain), _with_roots(model.poles, 1))
    raise InputTypeError(
        f"a {type(model).__name__} has no formula; give a transfer function or a state-space model"
    )


def _quotient(top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
    if bottom == 0:
        raise InputError("it divides by zero")
    if varies(bottom):
        return held_product(top, held_power(bottom, -1))
    if not varies(top):
        return top / bottom
    return top if bottom == 1 else held_product(top, 1 / bottom)


def _require_one_channel(inputs: int, outputs: int) -> None:
    if (inputs, outputs) != (1, 1):
        raise InputError(
            f"it is {outputs} × {inputs}, and must have one input and one output; write a larger "
            "loop as a matrix for characteristic, or use a Plant"
        )


def _require_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise LimitError(f"its degree is past the limit of {MAX_DEGREE}; use DelaySystem")


def _descending(coefficients: Any) -> sp.Expr:
    given = coefficients if is_list(coefficients) else [coefficients]
    _require_degree(len(given) - 1)
    return polynomial(exact(value) for value in reversed(given))


def _with_roots(roots: np.ndarray, gain: object) -> sp.Expr:
    _require_degree(np.size(roots))
    ascending = [exact(gain)]
    for root in map(exact, np.ravel(roots)):
        pairs = zip([0, *ascending], [*ascending, 0], strict=True)
        ascending = [sp.expand(lower - root * same) for lower, same in pairs]
    return polynomial(ascending)


def _from_state_space(model: Any) -> sp.Expr:
    _require_one_channel(*reversed(np.shape(model.D)))
    direct = exact(np.ravel(model.D)[0])
    if not np.size(model.A):
        return direct
    _require_degree(len(model.A))
    A, B, C = (_rational(getattr(model, name), name) for name in "ABC")
    # det(sI − A + BC) = det(sI − A)·(1 + C(sI − A)⁻¹B).
    poles, closed = _characteristic_polynomial(A), _characteristic_polynomial(A - B * C)
    top = (c + (direct - 1) * p for c, p in zip(closed, poles, strict=True))
    return _quotient(polynomial(top), polynomial(poles))


def _rational(data: np.ndarray, name: str) -> fmpq_mat:
    matrix = ExactMatrix(data, name).rational()
    if matrix is None:
        raise InputError(f"{name} has a complex entry; a state-space model must be real")
    return matrix


def _characteristic_polynomial(matrix: fmpq_mat) -> list[sp.Expr]:
    return [sp.Rational(int(c.p), int(c.q)) for c in matrix.charpoly().coeffs()]


def _from_sympy(model: Any) -> sp.Expr:
    _require_one_channel(model.num_inputs, model.num_outputs)
    return _quotient(*_connected(model))


def _connected(model: Any) -> tuple[sp.Expr, sp.Expr]:
    """The numerator and the denominator, whose roots are the modes of the connected blocks.

    SymPy's own ``doit`` would repeat in an inner loop the poles that this loop has moved.
    """
    kind = type(model).__name__
    if kind == "Feedback":
        (a, b), (c, d) = _connected(model.sys1), _connected(model.sys2)
        return _times(a, d), _plus(_times(b, d), _times(-model.sign, a, c))
    if kind in ("Series", "Parallel"):
        top, bottom = _connected(model.args[0])
        for a, b in map(_connected, model.args[1:]):
            top = _times(top, a) if kind == "Series" else _plus(_times(top, b), _times(a, bottom))
            bottom = _times(bottom, b)
        return top, bottom
    if not hasattr(model, "den"):
        raise InputTypeError(f"rewrite the {kind} as a TransferFunction")
    return read_formula(model.num, model.var.name), read_formula(model.den, model.var.name)


def _times(*factors: sp.Expr) -> sp.Expr:
    kept = [factor for factor in factors if factor != 1]
    return held_product(*kept) if any(map(varies, kept)) else sp.Mul(*kept)


def _plus(left: sp.Expr, right: sp.Expr) -> sp.Expr:
    return held_sum(left, right) if varies(left) or varies(right) else left + right
