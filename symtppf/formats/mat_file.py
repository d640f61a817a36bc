"""The variables of a MATLAB .mat file, as the values that a TOML file would hold."""

import io
import math
import zlib
from collections.abc import Iterator
from functools import cache, partial
from struct import unpack_from

import numpy as np

from symtppf.errors import InputError
from symtppf.formats.decoding import damage_reported
from symtppf.formats.variables import Variable, check_entries, numeric

# Codes of the MAT-file format: element types, then array classes and a flag.
_MATRIX, _COMPRESSED = 14, 15
_ELEMENTS = {*range(1, 8), 9, *range(12, 19)}
_ARRAYS, _SPARSE, _OPAQUE, _COMPLEX = range(4, 16), 5, 17, 0x800
_FILE_HEADER_BYTES = 128
# Enough for a variable's flags, its name and the name of its class.
_VARIABLE_HEADER_BYTES = 512
_NOT_NUMBERS = ("char", "struct", "object", "function", "unknown")
# No model is nested this deeply, and the limits keep a damaged file from exhausting the stack.
_DEEPEST_ELEMENT, _DEEPEST_CELL = 30, 4
_DAMAGED = "it is not a readable .mat file: it is damaged or cut short"


def read_mat(content: bytes) -> dict[str, Variable]:
    """The variables of the file, by name."""
    from scipy.io import loadmat, whosmat

    if content.startswith((b"MATLAB 7.3", b"\x89HDF", b"# ", b"Octave-1")):
        raise InputError("this kind of .mat file is not read; save it again with the option -v7")
    variables: dict[str, Variable] = {}
    if content[126:128] in (b"IM", b"MI"):
        order = "<" if content[126:128] == b"IM" else ">"
        _check_elements(memoryview(content)[_FILE_HEADER_BYTES:], order)
        content, variables = _without_objects(content, order)

    @cache
    def read(name: str, shape: tuple[int, ...]) -> object:
        check_entries(name, math.prod(shape))
        with damage_reported(".mat", "save it with -v7"):
            value = loadmat(io.BytesIO(content), variable_names=[name])[name]
        return _plain(value, name)

    with damage_reported(".mat", "save it with -v7"):
        listed = whosmat(io.BytesIO(content))
    for name, shape, kind in listed:
        if not name.startswith("__"):  # SciPy gives such a name to the store behind objects.
            variables[name] = Variable(
                partial(read, name, shape),
                None if kind in _NOT_NUMBERS else shape,
                is_struct=kind == "struct" and math.prod(shape) == 1,
            )
    return variables


def _without_objects(content: bytes, order: str) -> tuple[bytes, dict[str, Variable]]:
    """The file without objects such as ``string`` and ``ss``, and those by name.

    Their layout is not published, and SciPy's ``whosmat`` fails on a file that has one.
    """
    kept, objects = [content[:_FILE_HEADER_BYTES]], {}
    for kind, body, element in _elements(memoryview(content)[_FILE_HEADER_BYTES:], order):
        header = bytes(body[:_VARIABLE_HEADER_BYTES])
        if kind == _COMPRESSED:
            try:
                header = zlib.decompressobj().decompress(body, _VARIABLE_HEADER_BYTES)[8:]
            except zlib.error:
                raise InputError(_DAMAGED) from None
        # An object starts with its flags, its name, its type system and its class.
        parts = [bytes(part) for _, part, _ in _elements(memoryview(header), order)]
        if len(parts) < 4 or len(parts[0]) < 4 or _flags(parts[0], order) % 256 != _OPAQUE:
            kept.append(bytes(element))
            continue
        name, label = (part.decode("latin-1") for part in (parts[1], parts[3]))
        objects[name] = Variable.unreadable(
            f"{name} is a MATLAB {label} object, which is not read; save plain arrays, as from "
            "char(text), double(matrix) or [A, B] = ssdata(sys)"
        )
    return b"".join(kept), objects


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview, memoryview]]:
    """The type, the body and the whole of each element. The last may be cut short."""
    while len(data) >= 8:
        kind, size = unpack_from(f"{order}II", data)
        if kind >> 16:  # Up to four bytes are packed into the tag itself.
            kind, body, end = kind & 0xFFFF, data[4 : 4 + (kind >> 16)], 8
        else:
            body, end = data[8 : 8 + size], 8 + size + (0 if kind == _COMPRESSED else -size % 8)
        yield kind, body, data[:end]
        data = data[end:]


def _flags(data: bytes, order: str) -> int:
    return unpack_from(f"{order}I", data)[0]


def _check_elements(data: memoryview, order: str, depth: int = 0) -> None:
    """Walk the tags of a version 5 file, because SciPy's reader crashes on damaged ones."""
    flags = _flags(bytes(data[8:12]), order) if depth and len(data) >= 12 else 0
    kinds = []
    for kind, body, element in _elements(data, order):
        tag, size = unpack_from(f"{order}II", element)
        if (
            kind not in _ELEMENTS
            or (not tag >> 16 and size > len(body))
            or depth > _DEEPEST_ELEMENT
        ):
            raise InputError(_DAMAGED)
        if kind == _MATRIX:
            _check_elements(body, order, depth + 1)
        kinds.append(kind)
    if flags % 256 in _ARRAYS:
        needed = (6 if flags % 256 == _SPARSE else 4) + bool(flags & _COMPLEX)
        if len(kinds) < needed or _MATRIX in kinds or _COMPRESSED in kinds:
            raise InputError(_DAMAGED)


def _plain(value: object, name: str, depth: int = 0) -> object:
    """What SciPy read, with text as strings, cells as lists and a struct as `Variables`."""
    if not isinstance(value, np.ndarray):
        return value
    if value.dtype.kind == "U":
        return str(value.flat[0]) if value.size == 1 else [str(text) for text in value.flat]
    if value.dtype.kind == "O" and depth < _DEEPEST_CELL:
        cells = [[_plain(cell, name, depth + 1) for cell in row] for row in value]
        return [cell for row in cells for cell in row] if 1 in value.shape else cells
    if value.dtype.names and value.size == 1 and depth == 0:
        return {field: _field(value.flat[0][field], field) for field in value.dtype.names}
    if value.dtype.kind not in "biufc":
        raise InputError(f"{name} is not a numeric, character or cell array; convert it to one")
    return numeric(value)


def _field(value: np.ndarray, name: str) -> Variable:
    is_numbers = hasattr(value, "dtype") and value.dtype.kind in "biufcO"
    return Variable(partial(_plain, value, name, 1), value.shape if is_numbers else None)
