"""The sheets of an .xlsx workbook, each as the CSV text of one matrix."""

import csv
import io
import warnings
import zipfile
from functools import partial
from itertools import islice
from typing import Any

from symtppf.errors import InputError, LimitError
from symtppf.formats.csv_file import MatrixText
from symtppf.formats.decoding import MAX_BYTES, damage_reported
from symtppf.formats.variables import Variable
from symtppf.model.matrix import MAX_SIZE

# A matrix of the largest size, with room for titles and labels.
_MAX_CELLS_ACROSS = MAX_SIZE + 100
# Excel has no more rows than this, so a file that claims more is not read to its end.
_ROWS_OF_A_SHEET = 2**20

_Cells = list[tuple[object, ...]]


def read_xlsx(content: bytes) -> dict[str, Variable]:
    """The sheets that are not empty, by name. A formula stands for its saved value."""
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise InputError("reading .xlsx needs openpyxl; install it, or save as CSV") from None
    with damage_reported(".xlsx", "save it as CSV"):
        members = zipfile.ZipFile(io.BytesIO(content)).filelist
        if sum(member.file_size for member in members) > MAX_BYTES:
            raise LimitError(f"unpacked, the file is past the limit of {MAX_BYTES // 10**6} MB")
        # openpyxl warns of styles and extensions that it skips, none of which holds a value.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            values, formulas = (
                load_workbook(io.BytesIO(content), read_only=True, data_only=saved).worksheets
                for saved in (True, False)
            )
            sheets = {
                shown.title: (_rows(shown), _rows(typed))
                for shown, typed in zip(values, formulas, strict=True)
            }
    return {
        name: Variable(partial(_text, name, shown, typed), _shape(typed))
        for name, (shown, typed) in sheets.items()
        if all(_shape(typed))
    }


def _rows(sheet: Any) -> _Cells:
    sheet.reset_dimensions()  # Some programs state a wrong size, which would cut the matrix.
    rows = sheet.iter_rows(values_only=True)
    kept = list(islice(rows, _MAX_CELLS_ACROSS))
    beyond = (*(row[_MAX_CELLS_ACROSS:] for row in kept), *islice(rows, _ROWS_OF_A_SHEET))
    if any(cell is not None for row in beyond for cell in row):
        raise LimitError(f"sheet {sheet.title} is past the limit of {MAX_SIZE} rows and columns")
    return [row[:_MAX_CELLS_ACROSS] for row in kept]


def _shape(rows: _Cells) -> tuple[int, int]:
    widths = [sum(cell is not None for cell in row) for row in rows]
    return sum(map(bool, widths)), max(widths, default=0)


def _text(name: str, values: _Cells, typed: _Cells) -> MatrixText:
    from openpyxl.utils import get_column_letter

    for number, cells in enumerate(zip(values, typed, strict=True), 1):
        for column, (value, formula) in enumerate(zip(*cells, strict=True), 1):
            place = f"sheet {name}, cell {get_column_letter(column)}{number}"
            if value is None and formula is not None:
                raise InputError(f"{place} has a formula but no saved value; save it from Excel")
            if not isinstance(value, str | int | float | None):
                raise InputError(f"{place} is a date or time; type a fraction such as 1/2 as =1/2")
    text = io.StringIO()
    rows = ([int(cell) if isinstance(cell, bool) else cell for cell in row] for row in values)
    csv.writer(text, delimiter=";", lineterminator="\n").writerows(rows)
    return MatrixText(f"sep=;\n{text.getvalue()}")
