"""Edge weights, exact and in double precision, from the matrices and graphs that users have."""

from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

import numpy as np
import sympy as sp
from flint import arb
from scipy import sparse

from symtppf._sizes import has_more_entries
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.bounded import EPSILON
from symtppf.arithmetic.constants import is_real, nearest_double, sign
from symtppf.errors import InputError, InputTypeError, LimitError
from symtppf.model.matrix import EXACT_IN_DOUBLE, ExactMatrix
from symtppf.model.reader import exact

# Within these sizes, the products and squares that the eigenvalue solvers form stay doubles.
_SMALLEST, _LARGEST = 1e-100, 1e100
# Lists and ranges are read entry by entry. This many make a full matrix for 10,000 agents.
_MAX_LISTED = 10**8


@dataclass(frozen=True, eq=False)
class Weights:
    """The entries of a square matrix that are not zero, in row order.

    ``values`` holds them as doubles. Each stands for its shortest decimal, unless ``symbolic``
    holds the exact values. ``rounding`` is the relative rounding of the user's floats, or 0.
    """

    size: int
    rows: np.ndarray
    columns: np.ndarray
    values: np.ndarray
    symbolic: np.ndarray | None
    rounding: float

    def select(self, index: np.ndarray, sign: int = 1) -> "Weights":
        """The entries at ``index``, times ``sign``."""
        symbolic = None if self.symbolic is None else sign * self.symbolic[index]
        entries = self.rows[index], self.columns[index], sign * self.values[index]
        return Weights(self.size, *entries, symbolic, self.rounding)

    def sparse(self) -> sparse.csr_array:
        """The matrix in double precision."""
        return sparse.csr_array((self.values, (self.rows, self.columns)), (self.size, self.size))

    def expressions(self) -> list[sp.Expr]:
        """The entries as exact SymPy numbers."""
        if self.symbolic is not None:
            return list(self.symbolic)
        return [exact(value) for value in self.values.tolist()]

    def balls(self) -> np.ndarray:
        """The entries as real balls at the current precision."""
        if self.symbolic is not None:
            return np.array([to_ball(value).real for value in self.symbolic], dtype=object)
        distinct, index = np.unique(self.values, return_inverse=True)
        return np.array([arb(repr(value)) for value in distinct.tolist()], dtype=object)[index]


def from_laplacian(data: object) -> Weights:
    """The weights −lᵢⱼ of a Laplacian, once its signs and row sums are checked."""
    entries = _read(data, "laplacian")
    outside = entries.rows != entries.columns
    advice = "for a matrix of edge weights, use adjacency="
    _refuse(entries, outside & (entries.values > 0), "laplacian", f"must not be positive; {advice}")
    row = _unbalanced_row(entries)
    if row is not None:
        raise InputError(
            f"row {row + 1} of the laplacian sums to {entries.sparse()[[row]].sum():.3g} and not "
            f"exactly to 0: its diagonal entry must be minus the sum of the others; {advice}"
        )
    return entries.select(outside, -1)


def from_adjacency(data: object) -> Weights:
    """The weights αᵢⱼ of an adjacency matrix. Self-loops drop out of the Laplacian."""
    return _edges(_read(data, "adjacency"))


def from_graph(graph: Any) -> tuple[Weights, tuple[object, ...]]:
    """The weights and the nodes of a NetworkX graph. The head of an edge listens to its tail."""
    index = {node: k for k, node in enumerate(graph)}
    totals: dict[tuple[int, int], float | sp.Expr] = {}
    for tail, head, weight in graph.edges(data="weight", default=1):
        pair = index[head], index[tail]
        if type(weight) not in (int, float) or pair in totals:
            weight = exact(weight, where=f"the weight of the edge {tail!r} to {head!r}")
            weight += exact(totals.get(pair, 0))
        totals[pair] = weight
        if not graph.is_directed():
            totals[pair[::-1]] = weight
    pairs = sorted(totals)
    rows, columns = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
    values = np.array([totals[pair] for pair in pairs], dtype=object)
    return _edges(_entries(len(index), rows, columns, values, "adjacency")), tuple(index)


def _edges(entries: Weights) -> Weights:
    _refuse(entries, entries.values < 0, "adjacency", "must not be negative")
    return entries.select(entries.rows != entries.columns)


def _read(data: Any, name: str) -> Weights:
    if isinstance(data, str):
        data = ExactMatrix(data, name)
    if isinstance(data, ExactMatrix):
        entries = _read(data.double() if data.in_doubles else data.sympy, name)
        return replace(entries, rounding=EPSILON * data.from_floats)
    if sparse.issparse(data):
        matrix = sparse.csr_array(data, copy=True)
    elif isinstance(data, np.ndarray) and data.dtype.kind in "biufc":
        matrix = np.asarray(data)
    elif has_more_entries(data, _MAX_LISTED):
        raise LimitError(f"the {name} is past the limit of {_MAX_LISTED} entries; make it sparse")
    else:
        matrix = np.array(data.tolist() if hasattr(data, "tolist") else data, dtype=object)
        if matrix.ndim == 0:
            raise InputTypeError(
                f"the {name} must be a matrix or a NetworkX graph, not {type(data).__name__}"
            )
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"the {name} must be square, with a row for each agent; its shape is {matrix.shape}"
        )
    if sparse.issparse(matrix):
        matrix.sum_duplicates()
        matrix = matrix.tocoo()
        return _entries(matrix.shape[0], matrix.row, matrix.col, matrix.data, name)
    rows, columns = np.nonzero(matrix != 0)
    return _entries(len(matrix), rows, columns, matrix[rows, columns], name)


def _entries(
    size: int, rows: np.ndarray, columns: np.ndarray, data: np.ndarray, name: str
) -> Weights:
    """The ``data`` at these places, held as doubles where those can stand for them."""
    if size == 0:
        raise InputError("the network has no agents; give at least one")
    kinds: set[Any] = set(map(type, data)) if data.dtype == object else {data.dtype.type}
    floats = [kind for kind in kinds if issubclass(kind, float | np.inexact)]
    rounding = max((float(np.finfo(kind).eps) for kind in floats), default=0.0)
    plain = all(issubclass(kind, float | Integral | np.bool_) for kind in kinds)
    only_doubles = kinds <= {float, np.float64}
    if only_doubles or (plain and all(abs(value) < EXACT_IN_DOUBLE for value in data.tolist())):
        entries = Weights(size, rows, columns, data.astype(float), None, rounding)
        nonzero = entries.values != 0
    else:
        places = (_place(name, row, column) for row, column in zip(rows, columns, strict=True))
        symbolic = np.array(list(map(_number, data, places)), dtype=object)
        values = np.array([nearest_double(number).real for number in symbolic])
        if any(isinstance(value, sp.Float) for value in data):
            rounding = max(rounding, EPSILON)
        entries = Weights(size, rows, columns, values, symbolic, rounding)
        nonzero = symbolic != 0
    magnitude = abs(entries.values)
    unusable = nonzero & ~((magnitude >= _SMALLEST) & (magnitude <= _LARGEST))
    _refuse(entries, unusable, name, f"must be 0 or of a size from {_SMALLEST:g} to {_LARGEST:g}")
    return entries.select(nonzero)


def _number(value: object, place: str) -> sp.Expr:
    number = exact(value, where=place)
    if number.free_symbols:
        raise InputError(f"{place} is {number}; a network takes numbers, not parameters")
    if not is_real(number):
        raise InputError(f"{place} is {number}, and must be real")
    return number


def _unbalanced_row(entries: Weights) -> int | None:
    """The first row whose sum is not 0: within rounding for floats, and otherwise exactly."""
    whole = entries.symbolic is None and (entries.values % 1 == 0).all()
    if entries.rounding or whole:
        sums, sizes, counts = (
            np.bincount(entries.rows, terms, entries.size)
            for terms in (entries.values, abs(entries.values), None)
        )
        # Each term may have been rounded once, and a few more roundings may have made the diagonal.
        wrong = abs(sums) > (counts + 4) * entries.rounding * sizes
        return int(wrong.argmax()) if wrong.any() else None
    rows: list[list[sp.Expr]] = [[] for _ in range(entries.size)]
    for row, entry in zip(entries.rows, entries.expressions(), strict=True):
        rows[row].append(entry)
    return next((row for row, terms in enumerate(rows) if sign(sp.Add(*terms))), None)


def _refuse(entries: Weights, wrong: np.ndarray, name: str, rule: str) -> None:
    """Raise an error about the first entry that is ``wrong``, if there is one."""
    if wrong.any():
        k = wrong.argmax()
        place = _place(name, entries.rows[k], entries.columns[k])
        raise InputError(f"{place} is {entries.values[k]:g}, and {rule}")


def _place(name: str, row: int, column: int) -> str:
    return f"the entry in row {row + 1}, column {column + 1} of the {name}"
