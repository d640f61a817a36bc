"""Reading and setting parts of a value, as in ``A(2, :)``, ``B(:, :, 2)`` and ``B{2}``."""

import numpy as np

from symtppf.arithmetic.bounded import Array
from symtppf.errors import InputError
from symtppf.formats.matlab.arrays import Value, filled, matrix, whole_numbers

Index = Value | None
"""None stands for a bare colon."""


def last_index(value: Value, position: int, count: int) -> int:
    """What ``end`` means at ``position`` among ``count`` indices of ``value``."""
    if count == 1:
        return matrix(value).size
    if count == 3:
        pages = value if isinstance(value, list) else [value]
        return (*matrix(pages[0]).shape, len(pages))[position]
    return matrix(value).shape[position]


def part(value: Value, indices: list[Index], *, braces: bool) -> Value:
    """``value(indices)``, or ``value{indices}``."""
    if braces or len(indices) == 3:
        items, place = _items(value, indices, braces)
        return items[place] if braces else part(items[place], indices[:2], braces=False)
    array = matrix(value)
    if len(indices) == 1 and indices[0] is None:
        return array.reshape(-1, 1, order="F")
    return array[np.ix_(*_rows_and_columns(array, indices))]


def with_part(value: Value, indices: list[Index], new: Value, *, braces: bool) -> Value:
    """A copy of ``value`` after ``value(indices) = new``. Like MATLAB, it grows with zeros."""
    if braces or len(indices) == 3:
        items, place = _items(value, indices, braces)
        if place > len(items):
            raise InputError("it skips a page or a cell")
        if not braces:
            blank = filled(*matrix(items[0]).shape) if items else filled(0, 0)
            new = with_part([*items, blank][place], indices[:2], new, braces=False)
        return [*items[:place], new, *items[place + 1 :]]
    array, block = matrix(value), matrix(new)
    if not array.size and [index is None for index in indices] == [True, True]:
        return block
    rows, columns = _rows_and_columns(array, indices)
    shape = len(rows), len(columns)
    is_vector = 1 in shape and 1 in block.shape and block.size == len(rows) * len(columns)
    if not (block.shape in (shape, (1, 1)) or is_vector) or not all(shape):
        raise InputError("the sizes of its two sides differ")
    result = filled(max(array.shape[0], max(rows) + 1), max(array.shape[1], max(columns) + 1))
    result[: array.shape[0], : array.shape[1]] = array
    result[np.ix_(rows, columns)] = block.reshape(shape) if is_vector else block
    return result


def _items(value: Value, indices: list[Index], braces: bool) -> tuple[list[Value], int]:
    """The cells or pages of ``value``, and the one that is meant, counted from 0."""
    if isinstance(value, list):
        items = value
    elif braces and matrix(value).size:
        raise InputError("it indexes a matrix with braces")
    else:
        items = [value] if matrix(value).size else []
    places = [_positions(index, 0) for index in (indices if braces else indices[2:])]
    if any(len(place) != 1 for place in places) or sum(place[0] > 0 for place in places) > 1:
        raise InputError("it takes other than one page, or one cell of a row")
    return items, max(place[0] for place in places)


def _rows_and_columns(array: Array, indices: list[Index]) -> tuple[list[int], list[int]]:
    if len(indices) == 2:
        return _positions(indices[0], array.shape[0]), _positions(indices[1], array.shape[1])
    if len(indices) != 1 or min(array.shape) > 1:
        raise InputError("a matrix is read with two indices, and a vector also with one")
    places = _positions(indices[0], array.size)
    if array.size == 1 and len(places) > 1 and max(places) == 0:
        raise InputError("it repeats an index")
    return (places, [0]) if array.shape[0] > 1 else ([0], places)


def _positions(index: Index, length: int) -> list[int]:
    if index is None:
        return list(range(length))
    numbers = whole_numbers(index)
    if min(numbers, default=1) < 1 or min(matrix(index).shape) > 1:
        raise InputError("an index is below 1, or is a matrix")
    return [number - 1 for number in numbers]
