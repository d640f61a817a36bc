"""A matrix of exact entries, converted to each kind of arithmetic only on demand.

Entries that doubles can stand for are held in a NumPy array, so that a large numerical model never
passes through SymPy. Any other matrix is a tuple of SymPy expressions.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeGuard

import numpy as np
import sympy as sp
from flint import acb, acb_mat, arb, arb_mat, fmpq, fmpq_mat

from symtppf._cached import cached_property, remembered
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.constants import is_real, nearest_double
from symtppf.arithmetic.precision import current_bits
from symtppf.arithmetic.rationals import to_fmpq
from symtppf.errors import InputError, InputTypeError, LimitError
from symtppf.model.computed import Matrix, Values
from symtppf.model.matrix_text import check_rectangular, is_matrix_text, split_matrix
from symtppf.model.reader import Number, exact, located, substituted
from symtppf.model.typeset import literal

# The solvers are dense, so their time grows with the cube of the rows.
MAX_SIZE = 2_000
# A matrix with more rows or columns than this is shown by its shape alone.
MAX_SHOWN = 12
# Every whole number below this is a double.
EXACT_IN_DOUBLE = 2**53
# A numeral with 13 significant digits or more is taken for the printout of a float.
_PRINTED_DOUBLE = re.compile(r"[-+]?[0.]*[1-9](?:\.?\d){12,}(?:[eE][-+]?\d+)?")
# The attributes that a pickle holds. The others are caches.
_STORED = ("name", "shape", "from_floats", "_array")


class ExactMatrix(Matrix):
    """An immutable matrix. A flat list is a column, and a single value is 1 × 1.

    Floats stay in a NumPy array, where each stands for its shortest decimal. ``name`` is for
    messages. ``from_floats`` says whether the entries are rounded data; by default ``data`` tells.

    >>> matrix = ExactMatrix("[0 0.1; -pi 0]")
    >>> matrix.sympy.tolist(), matrix.double().tolist()
    ([[0, 1/10], [-pi, 0]], [[0.0, 0.1], [-3.141592653589793, 0.0]])
    """

    name: str
    shape: tuple[int, int]
    from_floats: bool
    _array: np.ndarray | None

    def __init__(self, data: object, name: str = "A", *, from_floats: bool | None = None) -> None:
        if isinstance(data, ExactMatrix):
            vars(self).update(vars(data), name=name)
            return
        with located(name):
            table = _table(data)
        self.name, self.shape = name, (table.shape[0], table.shape[1])
        self.from_floats = _has_floats(table) if from_floats is None else from_floats
        self._array = _doubles(table)
        if self._array is None:
            self.entries = tuple(
                exact(value, where=self._place(index)) for index, value in enumerate(table.flat)
            )

    @cached_property
    def entries(self) -> tuple[sp.Expr, ...]:
        """The SymPy entries, row by row."""
        return tuple(exact(x) if x else sp.S.Zero for x in self.double().ravel().tolist())

    @cached_property
    def sympy(self) -> sp.ImmutableMatrix:
        """The matrix in SymPy."""
        return sp.ImmutableMatrix(*self.shape, self.entries)

    @property
    def formula(self) -> sp.ImmutableMatrix:
        return self.sympy

    @property
    def pattern(self) -> np.ndarray:
        """Which entries may differ from zero."""
        if self._array is not None:
            return self._array != 0
        return np.array([entry != 0 for entry in self.entries]).reshape(self.shape)

    @property
    def rank(self) -> int:
        if self.shape[0] > 1 and self._rational is not None:
            return self._rational.rank()
        return int(min(self.pattern.any(axis=0).sum(), self.pattern.any(axis=1).sum()))

    @cached_property
    def parameters(self) -> frozenset[sp.Symbol]:
        if self._array is not None:
            return frozenset()
        return frozenset().union(*(entry.free_symbols for entry in self.entries))

    @cached_property
    def is_real(self) -> bool:
        if self._array is not None:
            return self._array.dtype.kind == "f"
        return all(map(is_real, self.entries))

    @cached_property
    def is_zero(self) -> bool:
        """Whether every entry is written as 0."""
        return not self.pattern.any()

    @property
    def in_doubles(self) -> bool:
        """Whether the entries are held as floats, each standing for its shortest decimal."""
        return self._array is not None

    def double(self, values: Callable[[], Values | None] = dict) -> np.ndarray:
        """Without parameters, the entries are rounded correctly and the array is read-only."""
        if self.parameters:
            return super().double(values)
        array = self._rounded if self._array is None else self._array
        array.flags.writeable = False
        return array

    @cached_property
    def _rounded(self) -> np.ndarray:
        array = np.array([nearest_double(entry) for entry in self.entries], dtype=complex)
        if not np.isfinite(array).all():
            place = self._place(int(np.argmin(np.isfinite(array))))
            raise LimitError(f"{place} is past the range of double precision; rescale the model")
        return (array.real.copy() if self.is_real else array).reshape(self.shape)

    def rational(self) -> fmpq_mat | None:
        """The matrix over the rationals, or None if an entry is not rational."""
        return self._rational

    @cached_property
    def _rational(self) -> fmpq_mat | None:
        if self._array is not None:
            return _shortest_decimals(self._array) if self.is_real else None
        if all(entry.is_Rational for entry in self.entries):
            return fmpq_mat(*self.shape, [to_fmpq(entry) for entry in self.entries])
        return None

    def ball(self, values: Values | None = None) -> acb_mat:
        """An enclosure at the current precision. It may be shared: do not change it."""
        if values and self.parameters:
            return acb_mat(*self.shape, [to_ball(entry, values) for entry in self.entries])
        # A search moves between a few precisions, and a large matrix of balls takes much memory.
        cache = vars(self).setdefault("_balls", {})
        return remembered(cache, current_bits(), self._enclosure, kept=4)

    def _enclosure(self) -> acb_mat:
        if self._array is None:
            return acb_mat(*self.shape, [to_ball(entry) for entry in self.entries])
        real = _decimal_balls(self._array.real)
        return real if self.is_real else real + _decimal_balls(self._array.imag) * acb(0, 1)

    def subs(
        self, values: Mapping[sp.Symbol, Number], floats: Collection[str] = ()
    ) -> "ExactMatrix":
        """The matrix with ``values`` for some parameters; those named in ``floats`` were floats."""
        used = {s: exact(v, where=str(s)) for s, v in values.items() if s in self.parameters}
        if not used:
            return self
        entries = [substituted(e, used, self._place(k)) for k, e in enumerate(self.entries)]
        rounded = any(s.name in floats or is_float(values[s]) for s in used)
        return self._like(entries, self.from_floats or rounded)

    def only_column(self, column: int) -> "ExactMatrix":
        """The matrix with zeros in all other columns."""
        table = self._held() * (np.arange(self.shape[1]) == column).astype(int)
        return ExactMatrix(table, self.name, from_floats=self.from_floats)

    def block(self, indices: np.ndarray) -> "ExactMatrix":
        """The square matrix of these rows and columns."""
        return ExactMatrix(self._held()[np.ix_(indices, indices)], self.name)

    def transpose(self) -> "ExactMatrix":
        """The transposed matrix, whose entries count as rounded if these do."""
        return ExactMatrix(self._held().T, self.name, from_floats=self.from_floats)

    def _held(self) -> np.ndarray:
        """The entries as they are held: as doubles, or else as SymPy objects."""
        whole = np.array(self.entries, object) if self._array is None else self._array
        return whole.reshape(self.shape)

    def __neg__(self) -> "ExactMatrix":
        return self._like([-entry for entry in self.entries], self.from_floats)

    def __add__(self, other: Matrix) -> Matrix:
        if not isinstance(other, ExactMatrix):
            return other if self.is_zero else super().__add__(other)
        if self.shape != other.shape:
            raise InputError(f"{self.name} and {other.name} have different shapes")
        if self.is_zero or other.is_zero:
            return other if self.is_zero else self
        entries = [a + b for a, b in zip(self.entries, other.entries, strict=True)]
        return self._like(entries, self.from_floats or other.from_floats)

    def _like(self, entries: list[sp.Expr], from_floats: bool) -> "ExactMatrix":
        """A matrix of this name and shape, from entries that need not be read again."""
        result = object.__new__(ExactMatrix)
        vars(result).update(name=self.name, shape=self.shape, from_floats=from_floats)
        vars(result).update(_array=None, entries=tuple(entries))
        return result

    def _place(self, index: int) -> str:
        row, column = divmod(index, self.shape[1])
        return f"{self.name}, row {row + 1}, column {column + 1}"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ExactMatrix):
            return NotImplemented
        if self._array is not None and other._array is not None:
            return np.array_equal(self._array, other._array)
        return self.shape == other.shape and self.entries == other.entries

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        # A few dozen entries are enough, and a large matrix would be slow to read exactly.
        step = self.shape[0] * self.shape[1] // 37 + 1
        if self._array is None:
            return hash((self.shape, self.entries[::step]))
        return hash((self.shape, tuple(map(exact, self._array.ravel()[::step].tolist()))))

    def __getstate__(self) -> dict[str, object]:
        kept = _STORED if self._array is not None else (*_STORED, "entries")
        return {key: getattr(self, key) for key in kept}

    def __repr__(self) -> str:
        if max(self.shape) > MAX_SHOWN:
            return f"<{self.shape[0]} × {self.shape[1]} matrix>"
        return f"[{', '.join(map(listing, self.sympy.tolist()))}]"


def listing(values: Iterable[sp.Expr]) -> str:
    """The list that a constructor would read as ``values``."""
    return f"[{', '.join(map(literal, values))}]"


def is_list(value: object) -> TypeGuard[Sequence[Any]]:
    """Whether ``value`` is an ordered collection, as opposed to one number or formula."""
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence | sp.Tuple) and not isinstance(value, str | bytes)


def check_size(shape: tuple[int, ...]) -> None:
    """Refuse a matrix that is empty or too large."""
    if not all(shape):
        raise InputError("the matrix is empty")
    if max(shape, default=1) > MAX_SIZE:
        raise LimitError(f"the matrix is past the limit of {MAX_SIZE} rows and columns")


def _table(data: Any) -> np.ndarray:
    """``data`` as a two-dimensional array of entries that are not yet read."""
    if is_matrix_text(data):
        data = split_matrix(data)
    elif isinstance(data, sp.MatrixBase) or (hasattr(data, "rows") and hasattr(data, "cols")):
        check_size((data.rows, data.cols))
        data = data.tolist()
    elif hasattr(data, "toarray"):
        check_size(data.shape)
        data = data.toarray()
    if hasattr(data, "mask") and np.ma.is_masked(data):
        raise InputError("the matrix has masked entries; fill them in")
    if hasattr(data, "__array__"):
        table = np.asarray(data)
    elif is_list(data):
        table = _nested(data)
    elif data is None or isinstance(data, Mapping | set):
        raise InputTypeError(f"expected a matrix such as [[0, 1], [-1, 0]], not {data!r:.40}")
    else:
        table = _nested([data])
    if table.ndim > 2:
        raise InputError(f"expected a matrix, not an array with {table.ndim} dimensions")
    check_size(table.shape)
    return table if table.ndim == 2 else table.reshape(-1, 1)


def _nested(data: Sequence[object]) -> np.ndarray:
    check_size((len(data),))
    rows = [row if is_list(row) else [row] for row in data]
    if len({is_list(row) for row in data}) > 1:
        raise InputError("it mixes rows with single entries; put each row in brackets")
    check_rectangular(rows)
    check_size((len(rows[0]),))
    entries = (entry for row in rows for entry in row)
    return np.fromiter(entries, dtype=object).reshape(len(rows), -1)


def is_float(value: object) -> bool:
    """Whether ``value`` is rounded data: a float, or the many digits printed from one."""
    if isinstance(value, sp.Basic):
        return not value.is_Rational and value.has(sp.Float)
    if isinstance(value, str | Decimal):
        return bool(_PRINTED_DOUBLE.fullmatch(str(value)))
    return isinstance(value, float | complex | np.inexact) or hasattr(value, "_mpf_")


def _has_floats(table: np.ndarray) -> bool:
    return any(map(is_float, table.flat)) if table.dtype == object else table.dtype.kind in "fc"


def _doubles(table: np.ndarray) -> np.ndarray | None:
    """``table`` in double precision, or None if that would change or hide an entry."""
    if table.dtype.kind == "O":
        kinds = set(map(type, table.flat))
        if not kinds <= {int, float, complex, np.float64, np.int64, np.complex128}:
            return None
        if any(abs(int(x)) >= EXACT_IN_DOUBLE for x in table.flat if type(x) in (int, np.int64)):
            return None
    elif table.dtype.kind in "iu":
        if np.abs(table.astype(float)).max() >= EXACT_IN_DOUBLE:
            return None
    elif table.dtype not in (np.float64, np.complex128):
        return None
    array = table.astype(complex, order="C")
    if not np.isfinite(array).all():
        return None
    return array if array.imag.any() else array.real + 0.0


def _shortest_decimals(array: np.ndarray) -> fmpq_mat:
    values = array.ravel().tolist()
    entries = [fmpq(*Decimal(repr(x)).as_integer_ratio()) if x else 0 for x in values]
    return fmpq_mat(*array.shape, entries)


def _decimal_balls(array: np.ndarray) -> acb_mat:
    """`_shortest_decimals` in balls. FLINT reads digits far quicker than Python makes fractions."""
    return acb_mat(
        arb_mat(*array.shape, [arb(repr(x)) if x else 0 for x in array.ravel().tolist()])
    )
