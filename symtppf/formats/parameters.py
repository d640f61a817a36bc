"""The values that a file gives its parameters, in a table ``[parameters]``."""

import graphlib
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import TypeAlias

import sympy as sp

from symtppf.errors import InputError, LimitError, warn
from symtppf.model.characteristic import CharacteristicEquation
from symtppf.model.matrix import ExactMatrix
from symtppf.model.parser import spelled
from symtppf.model.plant import Plant
from symtppf.model.reader import exact, located, substituted
from symtppf.model.symbols import symbol
from symtppf.model.system import DelaySystem
from symtppf.model.transfer_loop import TransferLoop

#: The models that a file can give.
FileModel: TypeAlias = Plant | DelaySystem | CharacteristicEquation | TransferLoop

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

    def __init__(self, table: Mapping[str, object]) -> None:
        self.table = {spelled(name.strip()): value for name, value in table.items()}
        if len(self.table) < len(table):
            raise InputError("parameters: one is given twice, by its letter and its name")
        self.formulas = {
            name: exact(value, where=f"parameters: {name}") for name, value in self.table.items()
        }

    def values(self, wanted: Iterable[sp.Symbol]) -> dict[str, object]:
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

    def put_into(self, model: FileModel, place: object) -> FileModel:
        """``model`` at these values. An error names ``place``."""
        with located(place):
            values = self.values(model.parameters)
            return model.subs(values) if values else model

    def put_into_matrix(self, matrix: ExactMatrix) -> ExactMatrix:
        """``matrix`` at these values."""
        values = self.values(matrix.parameters)
        return matrix.subs({symbol(name): value for name, value in values.items()})

    def warn_of_unused(self, wanted: Iterable[sp.Symbol], place: object) -> None:
        """Name the values that ``wanted`` do not rest on, which may be misspelt or misplaced."""
        unused, pending = set(self.table), {name.name for name in wanted}
        while reached := pending & unused:
            unused -= reached
            pending = {other for name in reached for other in self._needs(name)}
        if names := ", ".join(sorted(unused)):
            warn(f"{place}: nothing in the model uses the parameter {names:.200}")

    def _needs(self, name: str) -> set[str]:
        """The other parameters of the table in a formula. So k = "k" leaves k open."""
        used = {other.name for other in self.formulas[name].free_symbols}
        return {other for other in used if other in self.table and other != name}
