"""A system given by its characteristic function: a formula, a matrix of them, or coefficients."""

import operator
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import Any, Literal

import numpy as np
import sympy as sp

from symtppf._cached import cached_property
from symtppf.errors import InputError, InputTypeError, LimitError
from symtppf.model import terms
from symtppf.model.description import Model, System
from symtppf.model.determinant import Entire, without_poles
from symtppf.model.domain import Domain
from symtppf.model.formula import (
    distinct_lags,
    held_product,
    held_sum,
    polynomial,
    read_formula,
    read_variable,
    varies,
)
from symtppf.model.matrix import MAX_SHOWN, is_list
from symtppf.model.matrix_text import check_rectangular, is_matrix_text, split_matrix
from symtppf.model.notation import usual_variable
from symtppf.model.quasi import system_from
from symtppf.model.quotients import MAX_DEGREE
from symtppf.model.reader import (
    MatrixLike,
    Number,
    Numbers,
    Substitution,
    exact,
    located,
    named_values,
    parameter_values,
)
from symtppf.model.repeats import with_repeats_apart
from symtppf.model.written import Formula, substituted_formulas

# Each entry is read as a formula, which takes a millisecond or more.
_MAX_ROWS = 100
# Square brackets with a comma or a semicolon between them. In LaTeX, \, and \; are spaces.
_LISTS_ENTRIES = re.compile(r"\[[^,;[]*(?<!\\)[,;].*\]", re.DOTALL)


@dataclass(frozen=True, repr=False)
class CharacteristicEquation(Model):
    """What `characteristic` gives. It stands wherever a `DelaySystem` does.

    Example:
        >>> characteristic("s + k exp(-s tau)").subs(k=2)
        characteristic('s + 2*exp(-s*tau)')
    """

    _entries: tuple[tuple[Formula, ...], ...]
    _entire: Entire = field(init=False, compare=False)

    def __post_init__(self) -> None:
        trees = [[entry.tree for entry in row] for row in self._entries]
        with located("the characteristic function"):
            object.__setattr__(self, "_entire", without_poles(trees))

    @cached_property
    def _domain(self) -> Domain:
        written = (entry.domain for row in self._entries for entry in row)
        found = (entry.domain for row in self._entire.rows for entry in row)
        return reduce(operator.and_, (*written, *found, self._entire.divisor.domain))

    @property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """The symbols that have no value yet, by name."""
        return self._domain.parameters

    def system(self) -> System:
        """The description from which the solvers start."""
        return system_from(*self._entire, self._domain)

    def subs(self, /, *pairs: Substitution, **values: Number) -> "CharacteristicEquation":
        """The equation with exact values, or other formulas, for some parameters.

        Delays that become equal still count as different ones for the strong abscissa.

        Args:
            *pairs: A dictionary from names or symbols, a list of pairs, or a name and its value.
            **values: The same as keywords.

        Raises:
            InputError: There is no such parameter, or the equation is not valid at these values.
        """
        given = parameter_values(named_values(pairs, values), self.parameters)
        found = iter(substituted_formulas([entry for row in self._entries for entry in row], given))
        return CharacteristicEquation(tuple(tuple(next(found) for _ in r) for r in self._entries))

    def __repr__(self) -> str:
        size, variable = len(self._entries), self._entries[0][0].variable
        texts = [[str(entry) for entry in row] for row in self._entries]
        shown = repr(texts[0][0] if size == 1 else texts)
        if size > MAX_SHOWN:
            shown = f"<{size} × {size} matrix>"
        return f"characteristic({shown}{'' if variable == 's' else f', variable={variable!r}'})"

    def _repr_latex_(self) -> str | None:
        rows, divisor = self._entire
        if len(rows) > MAX_SHOWN:
            return None
        variable = self._entries[0][0].variable
        shown = r" \\ ".join(" & ".join(entry.latex(variable) for entry in row) for row in rows)
        if len(rows) > 1:
            shown = rf"\det\left[\begin{{matrix}}{shown}\end{{matrix}}\right]"
        if divisor.degree:
            shown = rf"\frac{{{shown}}}{{{divisor.latex(variable)}}}"
        return rf"$\displaystyle {shown} = 0$"


def entries_of(equation: CharacteristicEquation) -> tuple[tuple[Formula, ...], ...]:
    """Its square matrix as the user wrote it, before any denominator is cleared.

    This is no method, because those of a public class are public too.
    """
    return equation._entries


def characteristic(
    function: MatrixLike,
    *,
    delays: Numbers | None = None,
    powers: Literal["ascending", "descending"] | None = None,
    variable: str | sp.Symbol | None = None,
) -> CharacteristicEquation:
    """The system whose roots are the zeros of a quasi-polynomial, or of a quotient of two.

    Any name but the variable, e and pi is a real parameter. A pole is no root, and neither is a
    removable singularity such as that of (1 − exp(−s))/s, which stands for a distributed delay.

    Args:
        function: A formula or an equation, as text or in SymPy. A square matrix of formulas stands
            for its determinant. With ``delays``, it has a row of coefficients for each of them.
        delays: The delays τₖ of Σ pₖ(s) exp(−s τₖ), if ``function`` holds the coefficients.
        powers: Whether each row starts with the constant, "ascending", or ends with it,
            "descending". Tools differ in this, so there is no default.
        variable: The name of s. By default it is s, or λ in a formula that has no s.

    Returns:
        A model for the root finder, the searches and `simulate`.

    Raises:
        InputError: The formula cannot be read, is of another kind, or is 0 everywhere.
        LimitError: It is too long when multiplied out.

    Example:
        >>> characteristic("s^2 + s + 2 exp(-s tau)").parameters
        (tau,)
        >>> characteristic([[0, 1, 1], [2, 0, 0]], delays=[0, 1], powers="ascending")
        characteristic('s^2 + s + 2*exp(-s)')
    """
    name = read_variable(usual_variable(function) if variable is None else variable)
    if delays is None and powers is None:
        trees = with_repeats_apart(_read_matrix(function, name))
    else:
        trees = [[_from_coefficients(function, delays, powers)]]
    entries = tuple(tuple(Formula(tree, name) for tree in row) for row in trees)
    if not any(varies(tree) for row in trees for tree in row):
        raise InputError(
            f"the characteristic function does not depend on {name}; name another variable with "
            "variable=, and give delays= and powers= with rows of coefficients"
        )
    return CharacteristicEquation(entries)


def _read_matrix(function: Any, variable: str) -> list[list[sp.Expr]]:
    if isinstance(function, str) and _LISTS_ENTRIES.search(function):
        # Where commas part the entries, a space is a product, as in "2 exp(-s)".
        with located("the characteristic matrix"):
            function = split_matrix(function, spaces="," not in function)
    elif isinstance(function, sp.MatrixBase | np.ndarray):
        function = function.tolist()
    elif hasattr(function, "dt"):
        raise InputTypeError("a transfer function gives its closed loop with feedback(P, C, delay)")
    if not is_list(function):
        with located("the characteristic function"):
            return [[read_formula(function, variable)]]
    rows = [row if is_list(row) else [row] for row in function]
    check_rectangular(rows)
    if not rows or len(rows) != len(rows[0]):
        raise InputError(
            "a characteristic matrix must be square, with commas between its entries; rows of "
            "coefficients need delays= and powers="
        )
    if len(rows) > _MAX_ROWS:
        raise LimitError(f"the matrix is past the limit of {_MAX_ROWS} rows; use DelaySystem")
    trees: list[list[sp.Expr]] = [[] for _ in rows]
    for i, row in enumerate(rows):
        for j, entry in enumerate(row):
            with located(f"the characteristic matrix, row {i + 1}, column {j + 1}"):
                trees[i].append(read_formula(entry, variable))
    return trees


def _from_coefficients(table: Any, delays: Numbers | None, powers: object) -> sp.Expr:
    rows = _coefficient_rows(table)
    if not isinstance(powers, str) or powers not in ("ascending", "descending"):
        raise InputError(
            'rows of coefficients need powers="ascending" if each starts with the constant, or '
            'powers="descending" if it ends with it'
        )
    lengths = terms.read_delays(delays)
    if len(rows) != len(lengths):
        raise InputError(
            f"there are {len(rows)} rows of coefficients but {len(lengths)} delays; give one row "
            "for each delay, with the delay 0 for the row that has none"
        )
    parts = []
    for i, (row, lag) in enumerate(zip(rows, distinct_lags(lengths), strict=True), 1):
        if len(row) > MAX_DEGREE + 1:
            raise LimitError(f"the degree of row {i} is past the limit of {MAX_DEGREE}")
        values = [exact(value, where=f"row {i}, entry {j}") for j, value in enumerate(row, 1)]
        part = polynomial(values if powers == "ascending" else values[::-1])
        parts.append(part if lag.length == 0 else held_product(part, lag))
    return held_sum(*parts)


def _coefficient_rows(table: Any) -> Sequence[Sequence[Number]]:
    """The rows, which may differ in length. A flat list is one row."""
    if is_matrix_text(table):
        with located("the coefficients"):
            return split_matrix(table)
    if isinstance(table, sp.MatrixBase | np.matrix):
        return table.tolist()
    if not is_list(table):
        raise InputTypeError(
            "delays= and powers= go with rows of coefficients; a formula holds its own delays, "
            "as in exp(-2 s)"
        )
    if not any(map(is_list, table)):
        return [table]
    return [row if is_list(row) else [row] for row in table]
