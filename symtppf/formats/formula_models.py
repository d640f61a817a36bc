"""The models that a file gives by formulas in s: a characteristic function, or a loop."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import sympy as sp

from symtppf.errors import InputError, warn
from symtppf.formats.csv_file import MatrixText
from symtppf.formats.keys import DELAY_KEYS, NETWORK_KEYS, key_of
from symtppf.formats.selection import holds_model
from symtppf.formats.variables import Variable, Variables
from symtppf.model.characteristic import CharacteristicEquation, characteristic
from symtppf.model.parser import spelled
from symtppf.model.terms import listed_delays
from symtppf.model.transfer_loop import TransferLoop, feedback

# The key that marks each kind of model, and the keys that may stand beside it.
_COMPANIONS = {
    "characteristic": ("delays", "powers", "variable"),
    "P": ("C", "delays"),
}
# What a workspace may call a controller, or a further part of a loop.
_LOOP_LIKE_NAMES = ("c", "K", "H", "Gc", "PID", "controller")

Chosen = Mapping[str, str | Sequence[str]]


def check_companions(keys: Iterable[str | None]) -> None:
    """Refuse a file with keys of two kinds of model, of which one would go unread."""
    given = [key for key in keys if key not in (None, "version")]
    kind = next((key for key in _COMPANIONS if key in given), None)
    for key in given:
        if kind is None and key in ("powers", "variable"):
            raise InputError(f"the key {key} goes with the key characteristic, which is missing")
        if kind is not None and key not in (kind, *_COMPANIONS[kind]):
            raise InputError(
                f"the key {key} does not go with {kind}, which takes only "
                f"{', '.join(_COMPANIONS[kind])} and [parameters]"
            )


def holds_loop(names: Iterable[str]) -> bool:
    """Whether one of the names gives P, so that C is a controller and no output matrix."""
    return "P" in map(key_of, names)


def formula_variables(variables: Variables, chosen: Chosen, given: Collection[str]) -> Chosen:
    """The variables of a workspace that give a formula or a loop; none if it has another model.

    Only the keys' own names count, because a tau or an h is as likely to be within the formula.
    """
    named = {key_of(key) or key: names for key, names in chosen.items()}
    if (kind := _kind(variables, named)) is None:
        return {}
    for key in (kind, *_COMPANIONS[kind]):
        if key in variables and key != "delays":
            named.setdefault(key, key)
    used = {name for names in named.values() for name in _listed(names)}
    used |= {part for name in used & variables.keys() for part in variables[name].made_from}
    free = [name for name in variables if name not in used]
    delays = [name for name in free if name in ("delay", "delays")]
    takes_delays = (kind == "P" or "powers" in named) and "delays" not in (*named, *given)
    if takes_delays and delays:
        named["delays"] = delays[0]
        free.remove(delays[0])
    if left := [name for name in free if _may_belong(name, kind)]:
        warn(
            f"{', '.join(left)} {'was' if len(left) == 1 else 'were'} not used beside {kind}; "
            'choose a variable with --var delays=NAME, or variables={"delays": "NAME"} in Python'
            + (", and likewise for C" if kind == "P" else "")
        )
    return named


def _listed(names: str | Sequence[str]) -> Sequence[str]:
    return [names] if isinstance(names, str) else names


def _kind(variables: Variables, named: Chosen) -> str | None:
    if kinds := [kind for kind in _COMPANIONS if kind in named]:
        return kinds[0]
    if holds_model(variables) or named.keys() & {"A", "B", *NETWORK_KEYS}:
        return None
    if "characteristic" in variables:
        return "characteristic"
    return "P" if "P" in variables and _is_transfer_function(variables["P"]) else None


def _is_transfer_function(variable: Variable) -> bool:
    """Whether it is text, a pair or a formula in s. A matrix P may solve a Riccati equation."""
    value = "" if variable.fault else variable.read()
    if isinstance(value, sp.Expr):
        return "s" in map(str, value.free_symbols)
    return variable.shape == (1, 1) if isinstance(value, MatrixText) else type(value) in (str, list)


def _may_belong(name: str, kind: str) -> bool:
    return key_of(name) in DELAY_KEYS or (kind == "P" and name in _LOOP_LIKE_NAMES)


def formula_model(
    table: Mapping[str, Any], delays: Any, matrix: Callable[[object, str, int], Any]
) -> CharacteristicEquation | TransferLoop:
    """The model of the keys in ``table``. ``matrix`` reads the text or the file of a matrix."""
    listed = None if delays is None else listed_delays(delays)
    if "P" in table:
        if listed is not None and len(listed) != 1:
            raise InputError(f"a loop has one delay, not {len(listed)}; write others into P or C")
        delay = delays if listed is None else listed[0]
        P, C = (_transfer_function(table.get(key, 1)) for key in "PC")
        return feedback(P, C, 0 if delay is None else delay)
    powers, variable = (_cells(table.get(key)) for key in ("powers", "variable"))
    if delays is None and powers is None:
        return characteristic(_cells(table["characteristic"]), variable=variable)
    rows = matrix(table["characteristic"], "characteristic", len(listed or [delays]))
    order: Any = powers.strip().lower() if isinstance(powers, str) else powers
    return characteristic(rows, delays=delays, powers=order, variable=variable)


def _cells(value: Any) -> Any:
    """A sheet as its entries, or as its only one. Other values stay."""
    if not isinstance(value, MatrixText):
        return value
    rows = value.entries(None, semicolons=False)
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


def _transfer_function(value: Any) -> object:
    """A workspace holds each list of coefficients as a matrix with one row."""
    if isinstance(value, list):
        return [np.ravel(part) if isinstance(part, np.ndarray) else part for part in value]
    return _cells(value)


def refuse_parameter_as_delay(names: Iterable[str], parameters: Iterable[sp.Symbol]) -> None:
    """With P = "exp(-tau s)/s", the line tau = 2 would add a second dead time and set nothing."""
    for name in set(map(spelled, names)) & set(map(str, parameters)):
        raise InputError(
            f"{name} is a parameter of the formula, and also the key of a further delay; give its "
            "value under [parameters] or with --set, or rename one of the two"
        )
