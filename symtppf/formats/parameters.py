"""The values that a file gives its parameters, in a table ``[parameters]``."""

import graphlib
import warnings
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

import sympy as sp

from symtppf.errors import InputError, LimitError, SymtppfWarning
from symtppf.model.parser import spelled
from symtppf.model.reader import exact, substituted
from symtppf.model.symbols import symbol

# Each definition may double the length of the next, so a few lines could make an endless formula.
_MAX_PARTS = 2_000


def check_length(formula: sp.Expr) -> sp.Expr:
    """``formula``, unless definitions within definitions have made it too long to work with."""
    if formula.args and any(True for _ in islice(sp.preorder_traversal(formula), _MAX_PARTS, None)):
        raise LimitError(f"a formula grows past the limit of {_MAX_PARTS} parts")
    return formula


class Parameters:
    """Values, or formulas in each other, by name.

    >>> Parameters({"ω": "sqrt(k/m)", "k": 8, "m": 2}).values([symbol("omega")])
    {'omega': 2}
    """

    def __init__(self, table: Mapping[str, Any]) -> None:
        self.table = {spelled(name.strip()): value for name, value in table.items()}
        if len(self.table) < len(table):
            raise InputError("parameters: one is given twice, by its letter and its name")
        self.formulas = {
            name: exact(value, where=f"parameters: {name}") for name, value in self.table.items()
        }

    def values(self, wanted: Iterable[sp.Symbol]) -> dict[str, Any]:
        """The values of those ``wanted`` that the table has, as keywords for ``subs``."""
        needs = {name: self._needs(name) for name in self.formulas}
        known: dict[sp.Symbol, sp.Expr] = {}
        try:
            for name in graphlib.TopologicalSorter(needs).static_order():
                known[symbol(name)] = check_length(substituted(self.formulas[name], known, name))
        except graphlib.CycleError as error:
            circle = ", ".join(error.args[1][1:])
            raise InputError(f"parameters: {circle} are defined by each other") from None
        # A plain value is passed on as it was given, because a float marks rounded data.
        return {
            name.name: known[name] if needs[name.name] else self.table[name.name]
            for name in wanted
            if name in known
        }

    def reached_from(self, wanted: Iterable[sp.Symbol]) -> set[str]:
        """The names of ``wanted``, and of all that their formulas use."""
        reached, pending = set(), [name.name for name in wanted]
        while pending:
            name = pending.pop()
            if name not in reached:
                reached.add(name)
                pending += map(str, self.formulas.get(name, sp.S.Zero).free_symbols)
        return reached

    def warn_of_unused(self, wanted: Iterable[sp.Symbol], place: object) -> None:
        """Name the values that nothing uses, which may be misspelt or misplaced."""
        if unused := sorted(self.table.keys() - self.reached_from(wanted)):
            message = f"{place}: nothing in the model uses the parameter {', '.join(unused):.200}"
            warnings.warn(message, SymtppfWarning, stacklevel=5)

    def _needs(self, name: str) -> set[str]:
        """The other parameters of the table in a formula. So k = "k" leaves k open."""
        used = {other.name for other in self.formulas[name].free_symbols}
        return {other for other in used if other in self.table and other != name}
