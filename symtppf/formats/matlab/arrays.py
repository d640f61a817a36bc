"""MATLAB's operators and matrix functions, on arrays of exact entries.

Whatever is not covered raises `InputError`, and the script's reader then treats the result as
unknown. Sizes and work are bounded, so no script can make it hang.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import sympy as sp

from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.constants import is_real
from symtppf.errors import InputError, LimitError
from symtppf.formats.parameters import check_length
from symtppf.model.expressions import FUNCTIONS, call, combine, power
from symtppf.model.matrix import MAX_SIZE, ExactMatrix

Value = Array | str | list["Value"]
"""An array has two dimensions and SymPy entries. A list is a cell array, or an array's pages."""

# A script may do some seconds of work. The unit is one operation on short rational numbers, and
# the next two constants give the rough cost of an operation on formulas and of a copy.
_MAX_WORK = 3_000_000
_WORK_PER_FORMULA = 100
_ENTRIES_COPIED_PER_STEP = 20
# A determinant of formulas has n! terms. FLINT inverts rational matrices of this size at once.
_LARGEST_INVERSE_OF_FORMULAS, _LARGEST_INVERSE = 4, 60

_ENTRYWISE: dict[str, Callable[..., sp.Expr]] = {
    "+": lambda a, b: combine(sp.Add, [a, b]),
    "-": lambda a, b: combine(sp.Add, [a, -b]),
    ".*": lambda a, b: combine(sp.Mul, [a, b]),
    "./": lambda a, b: combine(sp.Mul, [a, power(b, sp.S.NegativeOne)]),
    ".\\": lambda a, b: combine(sp.Mul, [b, power(a, sp.S.NegativeOne)]),
    ".^": power,
}
_OF_ONE_ENTRY: dict[str, Callable[[sp.Expr], sp.Expr]] = {
    **{name: partial(call, function) for name, function in FUNCTIONS.items()},
    "log10": lambda x: call(sp.log, x) / sp.log(10),
    "sind": lambda x: call(sp.sin, x * sp.pi / 180),
    "cosd": lambda x: call(sp.cos, x * sp.pi / 180),
    "deg2rad": lambda x: x * sp.pi / 180,
    **dict.fromkeys(("sym", "double", "full", "sparse"), lambda x: x),
}


def filled(rows: int, columns: int, entry: sp.Expr = sp.S.Zero) -> Array:
    """A matrix with ``entry`` everywhere."""
    check_shape(rows, columns)
    return np.full((max(rows, 0), max(columns, 0)), entry, dtype=object)


def check_shape(*lengths: int) -> None:
    if max(lengths) > MAX_SIZE:
        raise LimitError(f"it is past the limit of {MAX_SIZE} rows and columns")


def matrix(value: Value) -> Array:
    """``value``, which must be numbers."""
    if not isinstance(value, np.ndarray):
        raise InputError("it computes with text, a cell array or pages")
    return value


def whole_numbers(value: Value) -> list[int]:
    if not all(entry.is_Integer for entry in matrix(value).flat):
        raise InputError("a size or an index is not a whole number")
    return [int(entry) for entry in matrix(value).flat]


def whole_number(value: Value) -> int:
    (number,) = whole_numbers(value)
    return number


def joined(parts: Sequence[Value], axis: int) -> Array:
    """Matrices above each other (``axis`` 0), or side by side (1)."""
    arrays = [array for array in map(matrix, parts) if array.size]
    if len({array.shape[1 - axis] for array in arrays}) > 1:
        raise InputError(f"its {'rows differ in length' if axis == 0 else 'blocks do not fit'}")
    check_shape(sum(array.shape[axis] for array in arrays))
    return np.concatenate(arrays, axis) if arrays else filled(0, 0)


class Calculator:
    """The operations of one script, which share a budget of work."""

    def __init__(self) -> None:
        self.work = 0.0

    def spend(self, work: float) -> None:
        self.work += work
        if self.work > _MAX_WORK:
            raise LimitError("the script computes too much; save the model in a .mat file")

    def stored(self, value: Value) -> Value:
        """``value``, once the memory that it takes is paid for."""
        self.spend(1 + getattr(value, "size", 0) / _ENTRIES_COPIED_PER_STEP)
        for part in value if isinstance(value, list) else ():
            self.stored(part)
        return value

    def step(self, operation: Callable[..., sp.Expr], *entries: sp.Expr) -> sp.Expr:
        result = check_length(operation(*entries))
        self.spend(_words(result) if result.is_Rational else _WORK_PER_FORMULA)
        return result

    def entrywise(self, operation: Callable[..., sp.Expr], *values: Value) -> Array:
        arrays = [matrix(value) for value in values]
        try:
            operands = np.broadcast(*arrays)
        except ValueError:
            raise InputError("the sizes of its matrices do not fit") from None
        self.spend(operands.size)
        results = (self.step(operation, *entries) for entries in operands)
        return np.fromiter(results, dtype=object).reshape(operands.shape)

    def binary(self, sign: str, left: Value, right: Value) -> Array:
        a, b = matrix(left), matrix(right)
        if sign == "*" and 1 not in (a.size, b.size):
            return self.product(a, b)
        if sign == "/" and b.size != 1:
            return self.product(a, self.inverse(b))
        if sign == "\\" and a.size != 1:
            return self.product(self.inverse(a), b)
        if sign == "^" and (a.size, b.size) != (1, 1):
            exponent, result = whole_number(b), self.diagonal(filled(1, len(a), sp.S.One))
            base = self.inverse(a) if exponent < 0 else a
            for _ in range(abs(exponent)):
                result = self.product(result, base)
            return result
        return self.entrywise(_ENTRYWISE.get(sign) or _ENTRYWISE[f".{sign}"], a, b)

    def transposed(self, value: Value, *, conjugate: bool) -> Value:
        if not conjugate:
            return matrix(value).T
        return self.entrywise(lambda x: x if is_real(x) else sp.conjugate(x), value).T

    def product(self, a: Array, b: Array) -> Array:
        if a.shape[1] != b.shape[0]:
            raise InputError("the sizes of its matrices do not fit")
        self.spend(1 + a.size + b.size)
        result = filled(a.shape[0], b.shape[1])
        for k in range(len(b)):
            rows, columns = np.flatnonzero(a[:, k]), np.flatnonzero(b[k])
            block = np.ix_(rows, columns)
            terms = self.entrywise(_ENTRYWISE[".*"], a[rows, k][:, None], b[k, columns][None])
            result[block] = self.entrywise(_ENTRYWISE["+"], result[block], terms)
        return result

    def inverse(self, a: Array) -> Array:
        size = len(a)
        if a.shape != (size, size):
            raise InputError("it inverts a matrix that is not square")
        if np.count_nonzero(a) == np.count_nonzero(a.diagonal()):
            return self.diagonal(self.binary("./", filled(1, 1, sp.S.One), a.diagonal()[None]))
        rational = ExactMatrix(a).rational() if size <= _LARGEST_INVERSE else None
        if rational is not None:
            self.spend(size**3 * max(map(_words, a.flat)))
            if rational.det() == 0:
                raise InputError("it inverts a singular matrix")
            entries = [sp.Rational(int(x.p), int(x.q)) for x in rational.inv().entries()]
            return np.array(entries, dtype=object).reshape(size, size)
        if size > _LARGEST_INVERSE_OF_FORMULAS:
            raise LimitError("the matrix is too large to be inverted exactly")
        adjugate = np.hstack([self.cofactors(a, row) for row in range(size)])
        return self.binary("./", adjugate, filled(1, 1, self.determinant(a)))

    def cofactors(self, a: Array, row: int) -> Array:
        """The cofactors of one row's entries, as a column."""
        minors = (np.delete(np.delete(a, row, 0), column, 1) for column in range(len(a)))
        return np.array([[(-1) ** k * self.determinant(m)] for k, m in enumerate(minors, row)])

    def determinant(self, a: Array) -> sp.Expr:
        return a[0, 0] if len(a) == 1 else self.product(a[:1], self.cofactors(a, 0))[0, 0]

    def diagonal(self, a: Array, offset: int = 0) -> Array:
        """MATLAB's diag: the matrix with a vector on a diagonal, or a diagonal of a matrix."""
        if 1 not in a.shape:
            return a.diagonal(offset)[:, None]
        result = filled(a.size + abs(offset), a.size + abs(offset))
        np.fill_diagonal(result[max(-offset, 0) :, max(offset, 0) :], a.ravel())
        return result

    def steps(self, *limits: Value) -> Array:
        """The row ``first:last`` or ``first:step:last``."""
        if not all(matrix(x).size == 1 and matrix(x)[0, 0].is_Rational for x in limits):
            raise InputError("the ends of a range are not plain numbers")
        first, *middle, last = (matrix(limit)[0, 0] for limit in limits)
        (step,) = middle or [sp.S.One]
        result = filled(1, math.floor((last - first) / step) + 1 if step else 0)
        result[0] = [first + k * step for k in range(result.size)]
        return result

    def function(self, name: str, arguments: list[Value]) -> Value:
        """The value of one of the built-in functions that describe matrices."""
        match name, arguments:
            case _, [a] if name in _OF_ONE_ENTRY:
                return self.entrywise(_OF_ONE_ENTRY[name], a)
            case "zeros" | "ones" | "eye" | "cell", [_, *_]:
                return self.constant(name, [n for a in arguments for n in whole_numbers(a)])
            case "diag", [a, *offset] if len(offset) <= 1:
                return self.diagonal(matrix(a), *map(whole_number, offset))
            case "blkdiag", [first, *others]:
                result = matrix(first)
                for block in map(matrix, others):
                    upper = joined([result, filled(len(result), block.shape[1])], 1)
                    lower = joined([filled(len(block), result.shape[1]), block], 1)
                    result = matrix(self.stored(joined([upper, lower], 0)))
                return result
            case "kron", [a, b]:
                check_shape(*np.multiply(matrix(a).shape, matrix(b).shape))
                blocks = ([self.binary("*", filled(1, 1, x), b) for x in row] for row in matrix(a))
                return joined([joined(row, 1) for row in blocks], 0)
            case "inv", [a]:
                return self.inverse(matrix(a))
            case "transpose", [a]:
                return matrix(a).T
            case "cat", [axis, *parts] if whole_number(axis) in (1, 2):
                return joined(parts, whole_number(axis) - 1)
            case "cat", [axis, *parts] if whole_number(axis) == 3:
                return [matrix(part) for part in parts]
            case "size", [a]:
                return np.array([[sp.Integer(length) for length in matrix(a).shape]])
            case "size", [a, axis] if whole_number(axis) in (1, 2):
                return filled(1, 1, sp.Integer(matrix(a).shape[whole_number(axis) - 1]))
            case "numel", [a]:
                return filled(1, 1, sp.Integer(matrix(a).size))
            case "length", [a] if matrix(a).size:
                return filled(1, 1, sp.Integer(max(matrix(a).shape)))
        raise InputError(f"{name}(...) is not among the functions that are read")

    def constant(self, name: str, lengths: list[int]) -> Value:
        """The value of ``zeros``, ``ones``, ``eye`` or ``cell``."""
        rows, columns, *pages = lengths * 2 if len(lengths) == 1 else lengths
        check_shape(*lengths)
        if name == "cell":
            if pages or 1 not in (rows, columns):
                raise InputError("its cell array is not one row or one column")
            return [filled(0, 0)] * (rows * columns)
        page = filled(rows, columns, sp.Integer(name == "ones"))
        if name == "eye":
            np.fill_diagonal(page, sp.S.One)
        if len(pages) > 1:
            raise InputError("it has more than three dimensions")
        return [page] * pages[0] if pages and pages[0] != 1 else page


def _words(number: sp.Rational) -> int:
    """The length of a fraction in machine words."""
    return 1 + (int(number.p).bit_length() + int(number.q).bit_length()) // 64
