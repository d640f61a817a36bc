"""The variables of a MATLAB .mat file, as the values that a TOML file would hold."""

import io
import math
from collections.abc import Callable
from struct import unpack_from
from typing import Any

import numpy as np

from symtppf.errors import InputError, LimitError
from symtppf.model.matrix import MAX_SIZE

_MAX_ENTRIES = 4 * MAX_SIZE**2
# Codes of the MAT-file format: element types, then array classes and a flag.
_MATRIX, _COMPRESSED = 14, 15
_ELEMENTS = {*range(1, 8), 9, *range(12, 19)}
_ARRAYS, _SPARSE, _COMPLEX = range(4, 16), 5, 0x800


def read_mat(content: bytes, is_key: Callable[[str], bool]) -> dict[str, Any]:
    """The variables whose names are keys, or else those fields of the file's only struct."""
    from scipy.io import loadmat, whosmat

    if content.startswith((b"MATLAB 7.3", b"\x89HDF", b"# ", b"Octave-1")):
        raise InputError("this kind of .mat file is not read; save it again with the option -v7")
    if content[126:128] in (b"IM", b"MI"):
        _check_elements(memoryview(content)[128:], "<" if content[126:128] == b"IM" else ">")
    listing = _guarded(whosmat, content)
    wanted = [item for item in listing if is_key(item[0])]
    structs = [item for item in listing if item[2] == "struct" and math.prod(item[1]) == 1]
    if not wanted and len(structs) != 1:
        found = ", ".join(item[0] for item in listing[:20]) or "none"
        raise InputError(f"expected the variables A, B and delays, but found: {found}")
    for name, shape, _ in wanted:
        if math.prod(shape) > _MAX_ENTRIES:
            raise LimitError(f"{name} is past the limit of {MAX_SIZE} rows and columns")
    names = [item[0] for item in wanted or structs]
    variables = _guarded(loadmat, content, variable_names=names)
    if not wanted:
        struct = variables[names[0]].flat[0]
        names = [field for field in struct.dtype.names or () if is_key(field)]
        variables = {field: struct[field] for field in names}
    # A workspace may well hold both A and an unrelated a.
    kept = [name for name in names if name.upper() == name or name.upper() not in names]
    return {name: _plain(variables[name], name) for name in kept}


def unstacked(array: Any, count: int, states: int | None, by_scipy: bool) -> Any:
    """The ``count`` matrices that a numeric array holds; anything else unchanged.

    MATLAB stacks matrices along the last axis, and ``scipy.io.savemat`` a list along the first.
    """
    if not isinstance(array, np.ndarray) or (count == 1 and array.ndim < 3):
        return array
    if array.ndim != 3:
        return list(array.flat) if array.size == count and states in (None, 1) else array
    readings = [
        stack
        for stack in (np.moveaxis(array, 2, 0), array)
        if stack.shape[:2] == (count, states or stack.shape[2])
    ]
    if len(readings) == 2 and by_scipy and not np.array_equal(readings[0], readings[1]):
        raise InputError(
            "its matrices may be stacked along the first axis or the last; "
            "save them as a cell array, or as numbered variables such as B1 and B2"
        )
    return list(readings[0] if readings else np.moveaxis(array, 2, 0))


def _check_elements(data: memoryview, order: str, depth: int = 0) -> None:
    """Walk the tags of a version 5 file, because SciPy's reader crashes on damaged ones."""
    flags = unpack_from(f"{order}I", data, 8)[0] if depth and len(data) >= 12 else 0
    damaged = InputError("it is not a readable .mat file: it is damaged or cut short")
    kinds = []
    while len(data) >= 8:
        kind, size = unpack_from(f"{order}II", data)
        kind, size = (kind & 0xFFFF, 0) if kind >> 16 else (kind, size)
        if kind not in _ELEMENTS or size > len(data) - 8 or depth > 30:
            raise damaged
        if kind == _MATRIX:
            _check_elements(data[8 : 8 + size], order, depth + 1)
        kinds.append(kind)
        data = data[8 + size + (0 if kind == _COMPRESSED else -size % 8) :]
    if flags % 256 in _ARRAYS:
        needed = (6 if flags % 256 == _SPARSE else 4) + bool(flags & _COMPLEX)
        if len(kinds) < needed or _MATRIX in kinds or _COMPRESSED in kinds:
            raise damaged


def _guarded(reader: Callable[..., Any], content: bytes, **options: Any) -> Any:
    try:
        return reader(io.BytesIO(content), **options)
    except Exception as error:  # SciPy reports a damaged file by many kinds of exception.
        raise InputError(f"it is not a readable .mat file ({error}); save it with -v7") from None


def _plain(value: Any, name: str, depth: int = 0) -> Any:
    if not isinstance(value, np.ndarray):
        return value
    if value.dtype.kind == "U":
        return str(value.flat[0]) if value.size == 1 else [str(text) for text in value.flat]
    if value.dtype.kind == "O" and depth < 3:
        cells = [[_plain(cell, name, depth + 1) for cell in row] for row in value]
        return [cell for row in cells for cell in row] if 1 in value.shape else cells
    if value.dtype.kind not in "biufc":
        raise InputError(f"{name} is not a numeric, character or cell array; convert it to one")
    value = value.astype(int) if value.dtype.kind == "b" else value
    return value.flat[0] if value.size == 1 else value
