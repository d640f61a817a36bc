"""NumPy's .npy and .npz files. Pickles in them are never opened, because they can run code."""

import io
import math
import zipfile
from collections.abc import Callable
from functools import partial
from typing import IO

from numpy.lib import format as npy

from symtppf.formats.decoding import damage_reported
from symtppf.formats.variables import Variable, check_entries, numeric

_BYTES_PER_ENTRY = 16  # Those of a complex number. Long strings count as several entries.
# Every file of ``scipy.sparse.save_npz`` has these arrays.
_SPARSE_PARTS = {"format", "shape", "data"}
_reported = partial(damage_reported, "NumPy", "save it again")


def read_npy(content: bytes) -> Variable:
    """The one array of a .npy file."""
    return _array("the array", lambda: io.BytesIO(content))


def read_npz(content: bytes) -> dict[str, Variable] | Variable:
    """The arrays of a .npz file by name, or the one matrix of ``scipy.sparse.save_npz``."""
    with _reported():
        archive = zipfile.ZipFile(io.BytesIO(content))
    names = [name.removesuffix(".npy") for name in archive.namelist() if name.endswith(".npy")]
    variables = {name: _array(name, partial(archive.open, f"{name}.npy")) for name in names}
    if not variables.keys() >= _SPARSE_PARTS:
        return variables
    from scipy import sparse

    for name, variable in variables.items():
        check_entries(name, math.prod(variable.shape or ()))
    with _reported():
        matrix = sparse.load_npz(io.BytesIO(content))
        if hasattr(matrix, "check_format"):
            matrix.check_format()  # SciPy's compiled routines trust the indices.
    return Variable.of(matrix, matrix.shape)


def _array(name: str, opened: Callable[[], IO[bytes]]) -> Variable:
    with _reported(), opened() as file:
        is_first_version = npy.read_magic(file) == (1, 0)
        header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, _, dtype = header(file)
    if dtype.hasobject:
        return Variable.unreadable(
            f"{name} holds Python objects, which are not read because a pickle can run code; "
            "save numbers, or formulas as strings"
        )
    if dtype.kind not in "biufcUS":
        return Variable.unreadable(f"{name} is not an array of numbers or of strings")

    def read() -> object:
        check_entries(name, math.prod(shape) * math.ceil(dtype.itemsize / _BYTES_PER_ENTRY))
        with _reported(), opened() as file:
            array = npy.read_array(file, allow_pickle=False)
            return array.astype(str).tolist() if dtype.kind in "US" else numeric(array)

    return Variable(read, None if dtype.kind in "US" else shape or (1, 1))
