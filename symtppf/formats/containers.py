"""Telling a file's format, and handing it to the reader for that."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeGuard

from symtppf.errors import InputError
from symtppf.formats.csv_file import MatrixText
from symtppf.formats.decoding import GREEK, WESTERN, decoded, read_bytes
from symtppf.formats.documents import read_document
from symtppf.formats.excel_file import read_xlsx
from symtppf.formats.mat_file import read_mat
from symtppf.formats.matlab.display import is_display, read_display
from symtppf.formats.matlab.script import read_script
from symtppf.formats.numpy_file import read_npy, read_npz
from symtppf.formats.variables import Variable, Variables

_TABLES = (".csv", ".tsv")
_OTHER_SPREADSHEETS = (".xls", ".xlsb", ".ods", ".numbers")
_MATRIX_FILES = (*_TABLES, ".txt", ".npy", ".npz", ".xlsx", *_OTHER_SPREADSHEETS)
# A line that ends in a semicolon is MATLAB, and never TOML.
_MATLAB_STATEMENT = re.compile(r"(?m)^[^#%\"\n]*[]}\w)'];[ \t]*(?:%.*)?$")
_ASSIGNMENT = re.compile(r"(?m)^[^#%\n]*=")

UNNAMED = "matrix"
"""The name of the one value of a file that holds nothing else."""


@dataclass(frozen=True)
class Container:
    """What a file holds, before it is known what belongs to the model."""

    variables: Variables
    is_document: bool = False
    parameters: Mapping[str, object] = field(default_factory=dict)
    stacked_by: str = ""
    """"MATLAB" or "SciPy" for a .mat file, whose cubes are read as their writer stacks them."""


def names_file(value: object) -> TypeGuard[str]:
    """Whether ``value`` is the name of a file that holds one matrix."""
    return isinstance(value, str) and value.strip().lower().endswith(_MATRIX_FILES)


class Opener:
    """Opens the files of one model. Text that is not Unicode is read in ``code_page``."""

    def __init__(self, code_page: str) -> None:
        self.code_page = code_page
        self.used_code_page = False

    def container(self, path: Path, *, is_matrix: bool = False) -> Container:
        """The file at ``path``. With ``is_matrix``, text is known to be one matrix."""
        content, suffix = read_bytes(path), path.suffix.lower()
        if suffix in _OTHER_SPREADSHEETS:
            raise InputError(f"{suffix} files are not read; save the sheet as .xlsx or as CSV")
        if suffix == ".mat" or content.startswith((b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT")):
            by_scipy = content.startswith(b"MATLAB 5.0 MAT-file Platform")
            return Container(read_mat(content), stacked_by="SciPy" if by_scipy else "MATLAB")
        is_zip = content.startswith(b"PK\x03\x04")
        if content.startswith(b"\x93NUMPY") or (suffix == ".npy" and not is_zip):
            return _unnamed(read_npy(content))
        if suffix == ".xlsx" or (is_zip and b"xl/workbook" in content):
            return Container(read_xlsx(content))
        if suffix == ".npz" or (is_zip and b".npy" in content):
            arrays = read_npz(content)
            return _unnamed(arrays) if isinstance(arrays, Variable) else Container(arrays)
        if is_zip:
            raise InputError("this kind of archive is not read; save a script as .m, not as .mlx")
        text = decoded(content, self.code_page)
        if not content.isascii():
            self.used_code_page |= decoded(content, WESTERN) != decoded(content, GREEK)
        if is_matrix or suffix in _TABLES:
            return _unnamed(Variable.of(MatrixText(text)))
        return _from_text(text, suffix)


def _unnamed(variable: Variable) -> Container:
    return Container({UNNAMED: variable})


def _from_text(text: str, suffix: str) -> Container:
    """TOML or JSON if it is that. Under any other suffix, the look of the text decides."""
    try:
        table, parameters = read_document(text, suffix)
    except InputError:
        if suffix in (".toml", ".json") or not text.strip() or text.lstrip().startswith("{"):
            raise
        if suffix != ".m" and not _ASSIGNMENT.search(text):
            return _unnamed(Variable.of(MatrixText(text)))
        if suffix != ".m" and is_display(text):
            return Container(read_display(text))
        if suffix != ".m" and not _MATLAB_STATEMENT.search(text):
            raise
    else:
        if suffix != ".m":
            return Container({name: Variable.of(v) for name, v in table.items()}, True, parameters)
    return Container(read_script(text))
